"""The plans that answers start from and leave behind. Jobs call these, so they do not use Streamlit."""

from contextlib import suppress
from threading import Event

from scheduler.analysis.effort import Effort
from scheduler.domain import InputError, Problem, Result
from scheduler.solver import solve
from scheduler.store import Workspace

# Seconds for one solve: a first look at everything, and then a second one at whatever is not yet proven.
QUICK_SECONDS = 3.0
THOROUGH_SECONDS = 15.0


def plan_for(workspace: Workspace, problem: Problem, seconds: float, cancel: Event, *related: Result) -> Result:
    """The workspace's plan for `problem`, searched further unless it has already had about that long."""
    kept = workspace.result_for(problem)
    if kept and (kept.status == "optimal" or kept.seconds >= seconds / 2):
        return kept
    found = Effort(seconds, cancel=cancel).search(problem, [*related, kept] if kept else related)
    keep(workspace, found)
    return found


def keep(workspace: Workspace, result: Result) -> None:
    """Store what an answer has found, so that the Schedule page never shows a dearer plan than the answer did."""
    with suppress(InputError):  # the answer stands without its plan, which can be found again
        kept = workspace.result_for(result.problem)
        if kept and kept.total_penalty <= result.total_penalty:
            if result.lower_bound > kept.lower_bound or result.seconds > kept.seconds:
                workspace.keep_result(kept.with_proof(result.lower_bound, result.seconds))
        else:
            workspace.keep_result(_tidied(result))


def _tidied(result: Result) -> Result:
    """A plan that was carried from another problem can leave shafts idle. The solver pulls its work earlier."""
    found = solve(result.problem, time_limit=0, start_from=result.plan)
    return found.with_proof(max(found.lower_bound, result.lower_bound), result.seconds)
