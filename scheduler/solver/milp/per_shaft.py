"""The per-shaft MILP, which defines the problem. The numbers are those of its rules in docs/model.md.

It has three binaries for each day, side and shaft, so only tiny problems are solved with it.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

from pulp import LpBinary, LpInteger, LpMinimize, LpProblem, LpVariable, lpSum

from scheduler.domain import Order, Plan, Problem, Side, Task
from scheduler.solver.construct.quantities import with_quantities

Place = tuple[int, int]  # working day and shaft


@dataclass(frozen=True)
class _SideVariables:
    """One side's x, y0, y1, t and w. A side past stage 1 has neither x nor y0."""

    order: Order
    side: Side
    stage1_days: int
    stage2_days: int
    starts: dict[Place, LpVariable]
    in_stage1: dict[Place, LpVariable]
    in_stage2: dict[Place, LpVariable]
    ready_day: LpVariable
    days_late: LpVariable
    periods_late: LpVariable


class PerShaftModel:
    """Every order must be complete within `horizon` working days."""

    def __init__(self, problem: Problem, horizon: int) -> None:
        self._problem = problem
        self._dates = problem.working_days(horizon)
        self._days = range(horizon)
        self._shafts = range(1, problem.settings.capacity + 1)
        self._places = list(product(self._days, self._shafts))
        self._model = LpProblem("per_shaft", LpMinimize)
        self._sides = [
            self._side_variables(f"{number}{side}", order, side)
            for number, order in enumerate(problem.orders)
            for side in order.side_names
        ]
        self._periods_late = {
            order.order_id: self._model.add_variable(f"c_{number}", 0, cat=LpInteger)
            for number, order in enumerate(problem.orders)
        }

    def build(self) -> LpProblem:
        """The model, with the penalty in money as its objective."""
        self._one_start_a_shaft_and_day()
        self._one_task_a_shaft_and_day()
        self._shafts_within_capacity()
        for side in self._sides:
            if side.stage1_days:
                self._stage1_starts_once(side)
                self._stage1_runs_unbroken(side)
                self._stage1_runs_nowhere_else(side)
                self._stage2_waits_for_stage1(side)
            self._stage2_makes_the_quantity(side)
            self._side_is_within_its_jigs(side)
            self._work_waits_for_material(side)
            self._work_ends_by_the_last_allowed_day(side)
            self._days_late_follow_the_last_work(side)
            self._periods_late_round_up(side)
            self._order_is_as_late_as_its_sides(side)
        self._nothing_runs_on_shafts_out_or_days_frozen()
        self._committed_work_stays()
        return self._minimise_penalty()

    def plan(self, values: Mapping[str, float]) -> Plan:
        """The plan that `values`, by variable name, stand for."""
        tasks = (
            Task(self._dates[day], shaft, side.order.order_id, side.side, stage, 0)
            for side in self._sides
            for stage, variables in ((1, side.in_stage1), (2, side.in_stage2))
            for (day, shaft), variable in variables.items()
            if values.get(variable.name, 0) > 0.5
        )
        return with_quantities(self._problem, tasks)

    def _side_variables(self, name: str, order: Order, side: Side) -> _SideVariables:
        left = self._problem.work_left(order, side)

        def binaries(letter: str, needed: int) -> dict[Place, LpVariable]:
            return {
                (day, shaft): self._model.add_variable(f"{letter}_{day}_{name}_{shaft}", cat=LpBinary)
                for day, shaft in (self._places if needed else ())
            }

        return _SideVariables(
            order,
            side,
            left.stage1_days,
            left.stage2_days,
            starts=binaries("x", left.stage1_days),
            in_stage1=binaries("y0", left.stage1_days),
            in_stage2=binaries("y1", left.stage2_days),
            ready_day=self._model.add_variable(f"ready_{name}", 0),
            days_late=self._model.add_variable(f"t_{name}", 0, cat=LpInteger),
            periods_late=self._model.add_variable(f"w_{name}", 0, cat=LpInteger),
        )

    def _work_at(self, place: Place) -> list[LpVariable]:
        return [stage[place] for side in self._sides for stage in (side.in_stage1, side.in_stage2) if stage]

    def _minimise_penalty(self) -> LpProblem:
        """(1)"""
        self._model += lpSum(
            float(self._problem.penalty_per_period(order)) * self._periods_late[order.order_id]
            for order in self._problem.orders
        )
        return self._model

    def _one_start_a_shaft_and_day(self) -> None:
        """(2)"""
        for place in self._places:
            if starts := [side.starts[place] for side in self._sides if side.starts]:
                self._model += lpSum(starts) <= 1

    def _one_task_a_shaft_and_day(self) -> None:
        """(3)"""
        for place in self._places if self._sides else ():
            self._model += lpSum(self._work_at(place)) <= 1

    def _stage1_starts_once(self, side: _SideVariables) -> None:
        """(4)"""
        self._model += lpSum(side.starts.values()) == 1

    def _stage1_runs_unbroken(self, side: _SideVariables) -> None:
        """(5) and (6), with a as M. The window has exactly a days: one more would let stage 1 skip a day."""
        length = side.stage1_days
        for (day, shaft), start in side.starts.items():
            if day + length > len(self._days):
                start.upBound = 0  # its window would run past the horizon, and so escape the rule
                continue
            days_run = lpSum(side.in_stage1[day + offset, shaft] for offset in range(length))
            self._model += days_run >= length - length * (1 - start)
            self._model += days_run <= length + length * (1 - start)

    def _stage1_runs_nowhere_else(self, side: _SideVariables) -> None:
        """(7)"""
        for shaft in self._shafts:
            days_run = lpSum(side.in_stage1[day, shaft] for day in self._days)
            self._model += days_run <= side.stage1_days * lpSum(side.starts[day, shaft] for day in self._days)

    def _stage2_waits_for_stage1(self, side: _SideVariables) -> None:
        """(8), with the horizon as M. Its right-hand side is named once, or each row would hold every x of the side."""
        self._model += side.ready_day == lpSum((day + side.stage1_days) * x for (day, _), x in side.starts.items())
        for (day, _), runs in side.in_stage2.items():
            self._model += len(self._days) * (1 - runs) + day * runs >= side.ready_day

    def _stage2_makes_the_quantity(self, side: _SideVariables) -> None:
        """(9)"""
        if side.stage2_days:
            self._model += lpSum(side.in_stage2.values()) == side.stage2_days

    def _shafts_within_capacity(self) -> None:
        """(10)"""
        for day, date in enumerate(self._dates if self._sides else ()):
            running = lpSum(runs for shaft in self._shafts for runs in self._work_at((day, shaft)))
            self._model += running <= self._problem.calendar.shafts(date, len(self._shafts))

    def _days_late_follow_the_last_work(self, side: _SideVariables) -> None:
        """(11), counted from delivery."""
        shipping_days = self._problem.settings.shipping_days_of(side.order)
        for (day, _), runs in side.in_stage2.items():
            if (days_late := (self._dates[day] - side.order.due_date).days + shipping_days) > 0:
                self._model += days_late * runs <= side.days_late

    def _periods_late_round_up(self, side: _SideVariables) -> None:
        """(12)"""
        period = self._problem.settings.penalty_period
        self._model += period * side.periods_late - (period - 1) <= side.days_late
        self._model += side.days_late <= period * side.periods_late

    def _order_is_as_late_as_its_sides(self, side: _SideVariables) -> None:
        """(13)"""
        self._model += side.periods_late <= self._periods_late[side.order.order_id]

    def _side_is_within_its_jigs(self, side: _SideVariables) -> None:
        """(14)"""
        jigs = self._problem.settings.max_shafts_of(side.order)
        if jigs and jigs < min(side.stage2_days, len(self._shafts)):
            for day in self._days:
                self._model += lpSum(side.in_stage2[day, shaft] for shaft in self._shafts) <= jigs

    def _work_waits_for_material(self, side: _SideVariables) -> None:
        """(15). A stage 1 under way is committed work, which is allowed again further on."""
        first_day = self._problem.first_day(side.order)
        for (day, _), runs in (*side.in_stage1.items(), *side.in_stage2.items()):
            if self._dates[day] < first_day:
                runs.upBound = 0

    def _work_ends_by_the_last_allowed_day(self, side: _SideVariables) -> None:
        """(16). It is a row and not a bound, so that it holds for committed work too."""
        last_day = self._problem.last_allowed_day(side.order)
        if too_late := [runs for (day, _), runs in side.in_stage2.items() if last_day and self._dates[day] > last_day]:
            self._model += lpSum(too_late) == 0

    def _nothing_runs_on_shafts_out_or_days_frozen(self) -> None:
        frozen_until = self._problem.frozen_until
        for day, shaft in self._places:
            date = self._dates[day]
            if self._problem.is_out(shaft, date) or (frozen_until and date <= frozen_until):
                for runs in self._work_at((day, shaft)):
                    runs.upBound = 0

    def _committed_work_stays(self) -> None:
        """Pinned work and each stage 1 under way run where they are, on frozen days too."""
        sides = {(side.order.order_id, side.side): side for side in self._sides}
        days = {date: day for day, date in enumerate(self._dates)}
        for task in self._problem.committed:
            side = sides[task.order_id, task.side]
            runs = (side.in_stage1 if task.stage == 1 else side.in_stage2)[days[task.date], task.shaft]
            runs.lowBound = runs.upBound = 1
