"""The hand decisions that follow from moving an order's start, its finish or one of its runs."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from scheduler.domain import Decision, InputError, Problem, Task
from scheduler.domain.alone import EmptyPlant
from scheduler.domain.runs import Run
from scheduler.planning.fences import Fences, fence_at, refuse
from scheduler.replanning.decisions import apply_decisions, lay_out
from scheduler.wording import day


class Move(NamedTuple):
    """A new decision, all that are stored once it is made, those of them that are in force, and their problem."""

    decision: Decision
    decisions: tuple[Decision, ...]
    in_force: tuple[Decision, ...]
    problem: Problem


class Moves(Fences):
    """The moves of one order. One that meets a fence, or would break another decision, raises InputError."""

    def finish_by(self, last_day: date) -> Move:
        refuse(self.finish_fences, last_day)
        return self._move(Decision("finish_by", self.order.order_id, last_day), self._without("finish_by"))

    def not_before(self, first_day: date) -> Move:
        refuse(self.start_fences, first_day)
        if first_day == self.problem.settings.start:
            raise InputError("No work begins before the start date anyway. Choose a later day.")
        return self._move(Decision("not_before", self.order.order_id, first_day), self._without("not_before"))

    def pin(self, run: Run, shaft: int, first_day: date) -> Move:
        if lock := self.lock(run):
            raise InputError(lock)
        if not 1 <= shaft <= self.problem.settings.capacity:
            raise InputError(f"There is no shaft {shaft}: the plant has {self.problem.settings.capacity}.")
        if not self.problem.calendar.is_working(first_day):
            raise InputError(f"{day(first_day)} is a day off.")
        side, stage = run[0].side, run[0].stage
        days = self.problem.calendar.working_days(first_day)
        moved = [task._replace(date=its_day, shaft=shaft) for task, its_day in zip(run, days, strict=False)]
        for task in moved:
            refuse([*self.run_fences(side, stage), *self.plant_fences], task.date, shaft, run)
        stage1 = moved if stage == 1 else self._stage1_before(moved[0])
        tasks = stage1 if stage == 1 else stage1 + moved
        others = [rest for each in self._stored if (rest := self._after_moving(each, run, stage1))]
        return self._move(Decision("pin", self.order.order_id, tasks[0].date, tuple(tasks)), others)

    def _stage1_before(self, first: Task) -> list[Task]:
        """The stage 1 to pin with a run that begins with `first`: where it is now if it can stay, else just before."""
        stage1 = [task for task in self._tasks if (task.side, task.stage) == (first.side, 1)]
        if not stage1 or stage1[-1].date < first.date:
            return stage1
        fences = [*self.run_fences(first.side, 1), *self.plant_fences]
        shafts = sorted(range(1, self.problem.settings.capacity + 1), key=lambda shaft: abs(shaft - first.shaft))
        begins = self._working_day_before(first.date, len(stage1))
        days = [task.date for task in lay_out(self.problem, stage1[0]._replace(date=begins), len(stage1))]
        for shaft in shafts:
            if not any(fence_at(fences, each, shaft) for each in days):
                return [stage1[0]._replace(date=each, shaft=shaft) for each in days]
        raise InputError(f"No shaft is free for its stage 1 just before {day(first.date)}. Move that stage 1 first.")

    def _after_moving(self, decision: Decision, run: Run, stage1: Sequence[Task]) -> Decision | None:
        """What is left of a stored decision once `run` has moved, and its side's stage 1 lies at `stage1`."""
        if not any((task.order_id, task.side) == (run[0].order_id, run[0].side) for task in decision.tasks):
            return decision
        if decision.tasks[-1].stage == 1:
            return None if run[0].stage == 1 else decision
        left = {(task.date, task.shaft) for task in run}
        rest = [task for task in decision.tasks if task.stage == 2 and (task.date, task.shaft) not in left]
        tasks = (*stage1, *rest)
        return replace(decision, day=tasks[0].date, tasks=tasks) if rest else None

    def _move(self, decision: Decision, others: Iterable[Decision]) -> Move:
        decisions = (*others, decision)
        decided = apply_decisions(self._decided.undecided, decisions)
        troubled = {each.decision for each in self._decided.standings if not each.in_force or each.needs_attention}
        for standing in decided.standings:
            if standing.needs_attention and standing.decision == decision:
                raise InputError(standing.remark)
            if standing.needs_attention and standing.decision not in troubled:
                raise InputError(f"That would break a hand decision on order {standing.decision.order_id}.")
        order = decided.problem.orders_by_id[self.order.order_id]
        limit = decided.problem.last_allowed_day(order)
        if limit and not EmptyPlant(decided.problem).can_complete(order, limit):
            raise InputError(f"It could no longer finish by {day(limit)}, as it must.")
        if order.order_id in decided.problem.exempt_from_limit - self.problem.exempt_from_limit:
            raise InputError("It could no longer keep the lateness limit.")
        return Move(decision, decisions, decided.in_force, decided.problem)

    @property
    def _stored(self) -> list[Decision]:
        return [each.decision for each in self._decided.standings]

    def _without(self, kind: str) -> list[Decision]:
        return [each for each in self._stored if (each.kind, each.order_id) != (kind, self.order.order_id)]
