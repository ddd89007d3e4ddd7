"""What may be released: only a plan that has been refined against the release in force.

A search, a sweep, a question, a hand decision and an imported file can all bring a plan. Whichever did, the plan gets
the mark that `release` asks for from `refined` alone.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from threading import Event

from scheduler.domain import InputError, Result
from scheduler.domain.merging import merged
from scheduler.replanning import PlantState
from scheduler.replanning.outdated import why_outdated
from scheduler.solver import refine_plan
from scheduler.store import NO_RELEASE, KeptPlan, Scenario

REFINING_SECONDS = 6.0


def refined(scenario: Scenario, plan: KeptPlan, cancel: Event, on_status: Callable[[str], None]) -> KeptPlan:
    """`plan` at no higher penalty, as close as can be to the released plan, and then as the settings prefer.

    If `cancel` is set before that is done, `plan` comes back as it was.
    """
    if is_releasable(scenario, plan):
        return plan
    result, released = plan.result, scenario.situation.released_plan
    # An agreed plan has been kept close to the one that the planner saw. Only a release weighs more than that.
    if released is not None or not plan.agreed:
        if cancel.is_set():
            return plan
        result = merged(
            refine_plan(
                result, stay_close_to=released, time_limit=REFINING_SECONDS, cancel=cancel, on_status=on_status
            ),
            result,
        )
        if cancel.is_set():
            return plan
    return replace(plan, result=result, refined_for=scenario.release_id or NO_RELEASE)


def is_releasable(scenario: Scenario, plan: KeptPlan) -> bool:
    """No plan is closer to the released one than that plan itself, so it needs no mark."""
    return plan.refined_for == (scenario.release_id or NO_RELEASE) or is_in_force(scenario, plan.result)


def is_in_force(scenario: Scenario, result: Result) -> bool:
    """Whether the plan is just what is left of the released one."""
    return result.plan == scenario.situation.released_plan


def is_released(scenario: Scenario, result: Result) -> bool:
    """Whether releasing `result` would change nothing."""
    released = scenario.plant.released
    if released is None or scenario.plant.corrections or released.result.plan != result.plan:
        return False
    return released.result.problem.settings == scenario.settings and not why_outdated(scenario.situation)


def release(scenario: Scenario, plan: KeptPlan, now: datetime, note: str = "") -> PlantState:
    """The plant's state once `plan` is released. Raises InputError if it is for other inputs, or is not refined."""
    state = scenario.situation.release(plan.result, now, note.strip())
    if not is_releasable(scenario, plan):
        raise InputError("This plan has not been kept close to the released one yet. Wait for that, then release.")
    return state
