"""One run of Shaftplan, of one of its MILPs or of a dispatch rule."""

import pickle
import sys
import time
from pathlib import Path

from scheduler.solver import dispatch, solve, warm_up


def main(asked: Path, answered: Path) -> None:
    problem, method, time_limit, seed = pickle.loads(asked.read_bytes())
    warm_up()
    began = time.perf_counter()
    if method in ("earliest-due", "longest"):
        result = dispatch(problem, method)
    else:
        result = solve(problem, time_limit=time_limit, seed=seed, model=method)
    seconds = time.perf_counter() - began
    answered.write_bytes(pickle.dumps((result.plan.tasks, result.lower_bound, seconds)))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
