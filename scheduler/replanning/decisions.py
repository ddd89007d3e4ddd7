"""What the planner's hand decisions add to a problem, as far as each can still be kept."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import islice
from typing import NamedTuple

from scheduler.domain import ConflictError, Decision, Order, Problem, Task
from scheduler.domain.alone import EmptyPlant
from scheduler.wording import count, day


class Standing(NamedTuple):
    """How a decision stands today. `remark` says why it is not in force, or what it has lost."""

    decision: Decision
    in_force: bool
    remark: str = ""
    needs_attention: bool = False


@dataclass(frozen=True)
class Decided:
    """`problem` is `undecided` with the decisions in it. `standings` has an entry for each, in their order."""

    undecided: Problem
    problem: Problem
    standings: tuple[Standing, ...] = ()

    @property
    def in_force(self) -> tuple[Decision, ...]:
        return tuple(each.decision for each in self.standings if each.in_force)

    @property
    def notes(self) -> tuple[str, ...]:
        """A sentence for each decision that is not kept as the planner made it."""
        return tuple(
            f'The hand decision "{describe(each.decision)}" is {"kept in part" if each.in_force else "set aside"}. '
            f"{each.remark}"
            for each in self.standings
            if each.needs_attention
        )


def apply_decisions(problem: Problem, decisions: Sequence[Decision], finished: Collection[str] = ()) -> Decided:
    """Never raises: what time or a changed book has overtaken is trimmed or set aside. `finished` holds order ids."""
    decided, standings = problem, {}
    # Whether an order can finish by a day depends on the other two kinds, so they go first.
    for decision in sorted(decisions, key=lambda decision: decision.kind == "finish_by"):
        if decision.order_id in finished:
            standings[decision] = Standing(decision, False, "The order is finished.")
        elif decision.order_id not in problem.orders_by_id:
            standings[decision] = _set_aside(decision, "The order is no longer in the book.")
        else:
            apply = {"finish_by": _finish_by, "not_before": _not_before, "pin": _pin}[decision.kind]
            decided, standings[decision] = apply(decided, decided.orders_by_id[decision.order_id], decision)
    return Decided(problem, decided, tuple(standings[decision] for decision in decisions))


def describe(decision: Decision) -> str:
    """Such as "SO-7: finish by Fri 9 Aug 2024"."""
    if decision.kind != "pin" or not decision.tasks:
        words = "finish by" if decision.kind == "finish_by" else "not before"
        return f"{decision.order_id}: {words} {day(decision.day)}"
    # A pinned run has its stage 1 with it, but it is the run that the planner placed.
    first = next(task for task in decision.tasks if task.stage == decision.tasks[-1].stage)
    return f"{decision.order_id}: side {first.side}, stage {first.stage} on shaft {first.shaft} from {day(first.date)}"


def lay_out(problem: Problem, first: Task, days: int) -> list[Task]:
    """The task `first` on that many working days in a row."""
    return [first._replace(date=each) for each in islice(problem.calendar.working_days(first.date), days)]


def _finish_by(problem: Problem, order: Order, decision: Decision) -> tuple[Problem, Standing]:
    if decision.day < problem.settings.start:
        return problem, _set_aside(decision, "That day has passed.")
    if not EmptyPlant(problem).can_complete(order, decision.day):
        return problem, _set_aside(decision, "The order cannot be complete by then, even alone in the plant.")
    tightened = replace(order, finish_by=min(decision.day, order.finish_by or date.max))
    return _with_order(problem, tightened), Standing(decision, True)


def _not_before(problem: Problem, order: Order, decision: Decision) -> tuple[Problem, Standing]:
    if decision.day <= problem.settings.start:
        return problem, Standing(decision, False, "That day has come.")
    tightened = replace(order, material_date=max(decision.day, order.material_date or date.min))
    try:
        return _with_order(problem, tightened), Standing(decision, True)
    except ConflictError:
        return problem, _set_aside(decision, "Some of the order's work is frozen or pinned before that day.")


def _pin(problem: Problem, order: Order, decision: Decision) -> tuple[Problem, Standing]:
    if not decision.tasks or decision.tasks[0].side not in order.side_names:
        return problem, _set_aside(decision, "The order no longer has that side.")
    side = decision.tasks[0].side
    left = problem.work_left(order, side)
    is_run = decision.tasks[-1].stage == 2
    if not (left.stage2_days if is_run else left.stage1_days and left.shaft is None):
        return problem, Standing(decision, False, "That work has begun, or is no longer needed.")
    if is_run and decision.tasks[-1].date < problem.settings.start:
        return problem, Standing(decision, False, "Those days have passed.")

    held = [task for task in problem.committed if (task.order_id, task.side) == (order.order_id, side)]
    stage1 = [task for task in held if task.stage == 1]
    if left.stage1_days and not stage1:
        if decision.tasks[0].stage != 1:
            return problem, _set_aside(decision, "The side now needs a stage 1 first.")
        stage1 = lay_out(problem, decision.tasks[0], left.stage1_days)
        if obstacle := next(filter(None, (_obstacle(problem, order, task) for task in stage1)), None):
            return problem, _set_aside(decision, obstacle)
    elif not is_run and stage1[0] != decision.tasks[0]:
        return problem, _set_aside(decision, "That stage 1 is frozen or pinned elsewhere.")

    run, lost = _what_can_run(problem, order, decision, held, stage1[-1].date if stage1 else date.min)
    if lost and not run:
        return problem, _set_aside(decision, lost[0])
    pinned = replace(problem, pinned=(*problem.pinned, *(task for task in (*stage1, *run) if task not in held)))
    remark = f"It loses {count(len(lost), 'day')}. {lost[0]}" if lost else ""
    return pinned, Standing(decision, True, remark, needs_attention=bool(lost))


def _what_can_run(
    problem: Problem, order: Order, decision: Decision, held: Sequence[Task], stage1_end: date
) -> tuple[list[Task], list[str]]:
    """The decision's stage-2 tasks that can stay, and a reason for each that cannot."""
    left, output = problem.work_left(order, decision.tasks[0].side), problem.daily_output(order)
    placed = {(task.date, task.shaft): task for task in held if task.stage == 2}
    days, quantity = left.stage2_days - len(placed), left.quantity - sum(task.quantity for task in placed.values())
    run: list[Task] = []
    lost: list[str] = []
    for task in decision.tasks:
        if task.stage == 1 or task.date < problem.settings.start:
            continue
        if (task.date, task.shaft) in placed:
            run.append(placed[task.date, task.shaft])
        elif not days:
            lost.append("The side has less left to make.")
        elif task.date <= stage1_end:
            lost.append(f"Its stage 1 now lasts until {day(stage1_end)}.")
        elif obstacle := _obstacle(problem, order, task):
            lost.append(obstacle)
        else:
            # What is left over must fit the side's other days, each of which makes from 1 to `output` parts.
            days -= 1
            made = min(max(task.quantity, quantity - days * output), output, quantity - days)
            quantity -= made
            run.append(task._replace(quantity=made))
    return run, lost


def _obstacle(problem: Problem, order: Order, task: Task) -> str | None:
    """Why `task` cannot join the work that is pinned or under way."""
    when = day(task.date)
    that_day = [other for other in problem.committed if other.date == task.date]
    if task.date < problem.settings.start:
        return f"It was to begin on {when}, before the start date."
    if task.date < problem.first_day(order):
        return f"The order cannot begin before {day(problem.first_day(order))}."
    if not problem.calendar.is_working(task.date):
        return f"{when} is a day off."
    if task.shaft > problem.settings.capacity:
        return f"The plant has {count(problem.settings.capacity, 'shaft')}."
    if problem.is_out(task.shaft, task.date):
        return f"Shaft {task.shaft} is out on {when}."
    if other := next((other for other in that_day if other.shaft == task.shaft), None):
        return f"Order {other.order_id} holds shaft {task.shaft} on {when}."
    if len(that_day) >= problem.shafts_on(task.date):
        return f"Every shaft that can run on {when} is held by other work."
    jigs_in_use = sum((other.order_id, other.side) == (task.order_id, task.side) for other in that_day)
    if jigs_in_use == problem.settings.max_shafts_of(order):
        return f"All its jigs are in use on {when}."
    return None


def _with_order(problem: Problem, order: Order) -> Problem:
    return replace(problem, orders=tuple(order if each.order_id == order.order_id else each for each in problem.orders))


def _set_aside(decision: Decision, reason: str) -> Standing:
    return Standing(decision, False, reason, needs_attention=True)
