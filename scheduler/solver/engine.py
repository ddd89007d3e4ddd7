"""Improves a draft and its bound until they meet or time ends."""

from collections.abc import Callable

from scheduler.solver.best import Best
from scheduler.solver.clock import Clock
from scheduler.solver.draft import Draft
from scheduler.solver.options import deadline_options
from scheduler.solver.proof import Bound, MilpJob
from scheduler.solver.workers import Died, Finished, Worker


def optimise(best: Best, clock: Clock, seed: int, model: str, report: Callable[[], None]) -> None:
    instance = best.instance
    horizon = min(instance.horizon, int(best.draft.completion.max()) + instance.stage1_days + 6)
    ladder = [(horizon, 9)] * (model == "auto") + [(horizon, None), (instance.horizon, None)]
    with Worker() as worker:
        for horizon, thresholds in ladder:
            options = deadline_options(instance, best.earliest, horizon, best.penalty)
            worker.run(MilpJob(instance, options, best.penalty, thresholds))
            running = True
            while running:
                if best.settled or not clock.left:
                    return
                for message in worker.receive(min(0.05, clock.left)):
                    if isinstance(message, Draft):
                        best.offer(message)
                    elif isinstance(message, Bound):
                        best.raise_bound(message.value)
                    elif isinstance(message, Finished):
                        running = False
                    elif isinstance(message, Died):
                        best.notes.append(f"The worker stopped: {message.cause}.")
                        return
                report()
