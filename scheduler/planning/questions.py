"""How long the pages' questions search, which stored plans they start from, and which they leave behind.

Each function runs as a job. It gives a quick answer first, and then looks closer at whatever is not yet proven.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from threading import Event
from typing import Any, NamedTuple

from scheduler import analysis
from scheduler.analysis import Comparison, Difference, Quote, Remedy, Sweep
from scheduler.analysis.carry import improved
from scheduler.analysis.effort import Effort
from scheduler.analysis.sweeps import Value
from scheduler.domain import InputError, Problem, Result
from scheduler.planning.jobs import Control
from scheduler.planning.releasing import is_releasable, refined
from scheduler.replanning import Situation
from scheduler.store import KeptPlan, Scenario, Workspace

# Seconds for one solve: a first look at everything, and then a second one at whatever is not yet proven.
QUICK_SECONDS = 3.0
THOROUGH_SECONDS = 15.0

_COUNTING = "Counting the changeovers"


class Compared(NamedTuple):
    """The changeovers of the two plans mean something only once both are `refined`."""

    comparison: Comparison
    refined: bool = False


class NewOrder(NamedTuple):
    """What a quote is asked for. `fields` are further fields of an order."""

    quantity: int
    revenue: Decimal
    due_date: date | None
    fields: Mapping[str, Any]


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
        workspace.keep_result(result)


def problem_to_compare(scenario: Scenario) -> Problem:
    if not scenario.orders:
        raise InputError(f"“{scenario.name}” has no orders yet. Add some on the Orders page, or compare another.")
    try:
        return scenario.problem()
    except InputError as error:
        raise _without_plan(scenario, error) from error


def compare_scenarios(workspace: Workspace, first: Scenario, second: Scenario, control: Control[Compared]) -> Compared:
    results: list[Result] = []
    for seconds in (QUICK_SECONDS, THOROUGH_SECONDS):
        for scenario in (first, second):
            try:
                results.append(plan_for(workspace, scenario.problem(), seconds, control.cancel, *results))
            except InputError as error:
                raise _without_plan(scenario, error) from error
        comparison = analysis.compare(*results[-2:])
        control.report(Compared(comparison))
        if control.cancel.is_set():
            break
    control.say(_COUNTING)
    before, after = (
        _as_on_schedule(workspace, scenario, result, control)
        for scenario, result in ((first, comparison.before), (second, comparison.after))
    )
    both_refined = is_releasable(first, before) and is_releasable(second, after)
    return Compared(Comparison(before.result, after.result), both_refined)


def sweep_settings(
    workspace: Workspace,
    situation: Situation,
    vary: dict[str, tuple[Value, ...]],
    last: Sweep | None,
    control: Control[Sweep],
) -> Sweep:
    """`last` is the sweep before this one, whose points may be this one's too."""
    present = workspace.result_for(situation.problem)
    given = [*(last.results if last else ()), *([present] if present else ())]
    swept = Sweep(vary, ())

    def report(earlier: Sweep, so_far: Sweep) -> None:
        if earlier.points:
            done = sum(point.changeovers is not None or point.result is None for point in so_far.points)
            control.say(f"Looking closer, and counting changeovers: {done} of {so_far.size} points")
            # A point without a plan keeps its place until it has been tried again.
            newest = {point.settings: point for point in (*earlier.points, *so_far.points)}
            so_far = replace(earlier, points=tuple(newest.values()))
        else:
            done = len(so_far.points)
            control.say(f"{done} of {so_far.size} points")
        control.advance(done / so_far.size)
        control.report(so_far)

    for seconds in (QUICK_SECONDS, THOROUGH_SECONDS):
        fewest = swept.fewest_shafts
        swept = analysis.sweep(
            situation,
            vary,
            known=[*given, *swept.results, *([fewest.result] if fewest and fewest.result else [])],
            time_limit=seconds,
            on_progress=partial(report, swept),
            cancel=control.cancel,
            refine=seconds == THOROUGH_SECONDS,
        )
        swept = replace(swept, fewest_shafts=swept.fewest_shafts or fewest)
        if control.cancel.is_set():
            break
        control.report(swept)
    if present:
        for result in swept.results:
            present = improved(present, result)
        keep(workspace, present)
    return swept


def rank_remedies(
    workspace: Workspace, situation: Situation, days: Sequence[date], control: Control[tuple[Remedy, ...]]
) -> tuple[Remedy, ...]:
    rank = partial(analysis.rank_remedies, situation, days, cancel=control.cancel)
    present = plan_for(workspace, situation.problem, QUICK_SECONDS, control.cancel)
    remedies = rank(known=[present], time_limit=QUICK_SECONDS, on_progress=control.report)
    control.report(remedies)
    control.say("Looking closer")
    differences = [remedy.difference for remedy in remedies if remedy.difference]
    found = [result for each in differences for result in (each.before, each.after)]
    closer = rank(known=[present, *found], time_limit=THOROUGH_SECONDS) if not control.cancel.is_set() else ()
    remedies = remedies if control.cancel.is_set() and len(closer) < len(remedies) else closer
    if remedies and remedies[0].difference:
        keep(workspace, remedies[0].difference.before)
    return remedies


def price_on_time(workspace: Workspace, result: Result, order_id: str, control: Control[Difference]) -> Difference:
    cost = analysis.cost_of_on_time(
        result, order_id, time_limit=THOROUGH_SECONDS, on_progress=control.report, cancel=control.cancel
    )
    keep(workspace, cost.before)
    keep(workspace, cost.after)
    return cost


def quote_order(workspace: Workspace, problem: Problem, new: NewOrder, order_id: str, control: Control[Quote]) -> Quote:
    answer = analysis.quote(
        plan_for(workspace, problem, QUICK_SECONDS, control.cancel),
        new.quantity,
        new.revenue,
        new.due_date,
        order_id=order_id,
        time_limit=THOROUGH_SECONDS,
        on_progress=control.report,
        cancel=control.cancel,
        **new.fields,
    )
    keep(workspace, answer.earliest.before)
    return answer


def _as_on_schedule(workspace: Workspace, scenario: Scenario, result: Result, control: Control[Compared]) -> KeptPlan:
    """The plan as the scenario's Schedule page shows it, so that both pages count the same changeovers."""
    plan = KeptPlan(result).merged_with(workspace.kept_plan(result.problem))
    plan = refined(scenario, plan, control.cancel, lambda status: control.say(status or _COUNTING))
    with suppress(InputError):
        workspace.keep_plan(plan)
    return plan


def _without_plan(scenario: Scenario, error: InputError) -> InputError:
    return InputError(f"“{scenario.name}” has no plan. {error}")
