"""Reuses a plan and its bound for a related problem, so that no answer is worse than what is already known."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import islice

from scheduler.analysis.bounds import carried_bound
from scheduler.domain import SETTING_FIELDS, BrokenPlanError, Plan, Problem, Result, Task
from scheduler.domain.merging import merged
from scheduler.domain.pricing import price
from scheduler.domain.result import NO_PENALTY

# A plan costs the same whatever these settings are.
_PLANT_SETTINGS = {"stage1_days", "daily_output", "capacity", "max_shafts", "max_days_late"}


def best_known(problem: Problem, known: Sequence[Result]) -> Result | None:
    """The cheapest of the `known` plans that fits `problem`, with the best bound that holds for it."""
    for source in sorted(known, key=lambda source: _price_in(problem, source)):
        if carried := _carried(source, problem):
            return with_bound(carried, best_bound(problem, known))
    return None


def best_bound(problem: Problem, known: Iterable[Result]) -> Decimal:
    return max((carried_bound(source, problem) for source in known), default=NO_PENALTY)


def improved(result: Result, source: Result) -> Result:
    """`result` with the plan and the bound of `source` where they hold and are better; else `result` itself."""
    if result.status == "optimal":
        return result
    problem = result.problem
    if _price_in(problem, source) < result.total_penalty:
        result = merged(result, _carried(source, problem))
    return with_bound(result, carried_bound(source, problem))


def shared(results: Sequence[Result], news: Iterable[Result]) -> list[Result]:
    """`results`, each improved by the `news` and by whatever that changes in the others."""
    best, waiting = list(results), list(news)
    while waiting:
        source = waiting.pop()
        for index, result in enumerate(best):
            best[index] = improved(result, source)
            if best[index] is not result:
                waiting.append(best[index])
    return best


def with_bound(result: Result, bound: Decimal) -> Result:
    return result.with_proof(bound, result.seconds) if bound > result.lower_bound else result


def _price_in(problem: Problem, source: Result) -> Decimal:
    """What the completion dates of `source` would cost in `problem`."""
    ours, theirs = problem.settings, source.problem.settings
    same_terms = all(getattr(ours, name) == getattr(theirs, name) for name in SETTING_FIELDS.keys() - _PLANT_SETTINGS)
    if same_terms and problem.orders == source.problem.orders:
        return source.total_penalty
    if not problem.orders_by_id.keys() <= source.plan.completion_dates.keys():
        return Decimal("Infinity")
    return sum((row.penalty for row in price(problem, source.plan)), NO_PENALTY)


def _carried(source: Result, problem: Problem) -> Result | None:
    """The plan of `source`, cut down to the work that `problem` needs, if the checker accepts that."""
    if source.problem == problem:
        return source
    tasks = source.plan.tasks
    if len(tasks) < problem.shaft_days:
        return None
    old = _by_stage(task for task in tasks if task.shaft <= problem.settings.capacity)
    fixed = _by_stage(problem.committed)
    kept = list(problem.committed)
    for order in problem.orders:
        for side in order.side_names:
            left, first, second = problem.work_left(order, side), (order.order_id, side, 1), (order.order_id, side, 2)
            if not fixed[first]:
                kept += _stage1(problem, old[first][: left.stage1_days])
            slots = _open_slots(problem, old[second], fixed[second])[: left.stage2_days - len(fixed[second])]
            quantity = left.quantity - sum(task.quantity for task in fixed[second])
            kept += _stage2(slots, quantity, problem.daily_output(order))
    try:
        return Result(problem, Plan(tuple(kept))) if len(kept) == problem.shaft_days else None
    except BrokenPlanError:
        return None


def _by_stage(tasks: Iterable[Task]) -> defaultdict[tuple[str, str, int], list[Task]]:
    grouped: defaultdict[tuple[str, str, int], list[Task]] = defaultdict(list)
    for task in tasks:
        grouped[task.order_id, task.side, task.stage].append(task)
    return grouped


def _stage1(problem: Problem, tasks: Sequence[Task]) -> list[Task]:
    """The same start and shaft, on the working days of `problem`."""
    days = islice(problem.calendar.working_days(tasks[0].date), len(tasks)) if tasks else ()
    return [tasks[0]._replace(date=day) for day in days]


def _open_slots(problem: Problem, tasks: Sequence[Task], pinned: Sequence[Task]) -> list[Task]:
    taken, frozen_until = {(task.date, task.shaft) for task in pinned}, problem.frozen_until
    return [
        task
        for task in tasks
        if (task.date, task.shaft) not in taken and (frozen_until is None or task.date > frozen_until)
    ]


def _stage2(slots: Sequence[Task], quantity: int, output: int) -> list[Task]:
    """Full days first, leaving at least one part for each later one."""
    tasks = []
    for done, slot in enumerate(slots, 1):
        tasks.append(slot._replace(quantity=min(output, quantity - (len(slots) - done))))
        quantity -= tasks[-1].quantity
    return tasks
