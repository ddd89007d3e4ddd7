"""Checks a plan against the rules, from its tasks alone. It shares no logic with the solver."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from scheduler.domain.order import Order
from scheduler.domain.plan import Plan, Task
from scheduler.domain.plant import SideProgress
from scheduler.domain.problem import Problem


@dataclass(frozen=True)
class Violation:
    """A broken rule: its short name, and a sentence that says where."""

    rule: str
    message: str


def check(problem: Problem, plan: Plan) -> list[Violation]:
    """Every rule that `plan` breaks; none for a valid plan."""
    return list(_Checker(problem, plan).violations())


class _Checker:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem, self.plan, self.settings = problem, plan, problem.settings
        self.progress = {(done.order_id, done.side): done for done in problem.progress}
        self.load = Counter(task.date for task in plan.tasks)
        self.next_day = {day: self._working_day_after(day) for day in self.load}
        self.tasks: dict[tuple[str, str, int], list[Task]] = defaultdict(list)
        for task in plan.tasks:
            self.tasks[task.order_id, task.side, task.stage].append(task)

    def violations(self) -> Iterator[Violation]:
        yield from self._work_is_known()
        yield from self._days_are_within_capacity()
        yield from self._shafts_exist_and_run()
        yield from self._one_task_a_shaft_and_day()
        yield from self._pinned_and_frozen_work_stays()
        for order in self.problem.orders:
            for side in order.side_names:
                done = self.progress.get((order.order_id, side))
                first, second = (self.tasks.get((order.order_id, side, stage), []) for stage in (1, 2))
                where = f"Order {order.order_id} side {side}"
                yield from self._stage1_is_whole(where, order, first, done)
                yield from self._stage2_makes_the_quantity(where, order, second, done)
                if first and second and second[0].date <= first[-1].date:
                    yield Violation("stage order", f"{where}: stage 2 runs on {second[0].date}, before stage 1 ends.")
                yield from self._side_is_within_its_jigs(where, order, second)
                yield from self._work_waits_for_material(
                    where, order, second if self._goes_on(done) else first + second
                )
            yield from self._order_ends_in_time(order)

    def _work_is_known(self) -> Iterator[Violation]:
        for order_id, side, stage in self.tasks:
            if order_id not in self.problem.orders_by_id:
                yield Violation("unknown work", f"Order {order_id} (side {side}, stage {stage}) is not in the book.")
            elif side not in self.problem.orders_by_id[order_id].side_names or stage not in (1, 2):
                yield Violation("unknown work", f"Order {order_id} has no side {side}, stage {stage}.")

    def _days_are_within_capacity(self) -> Iterator[Violation]:
        for day, load in self.load.items():
            allowed = self.problem.calendar.shafts(day, self.settings.capacity)
            if day < self.settings.start:
                yield Violation("before start", f"There is work on {day}, before the start on {self.settings.start}.")
            elif not allowed:
                yield Violation("day off", f"There is work on {day}, which is not a working day.")
            elif load > allowed:
                yield Violation("capacity", f"{load} shafts run on {day}, where at most {allowed} may.")

    def _shafts_exist_and_run(self) -> Iterator[Violation]:
        for shaft in sorted({task.shaft for task in self.plan.tasks}):
            if not 1 <= shaft <= self.settings.capacity:
                yield Violation("unknown shaft", f"There is no shaft {shaft}: the plant has {self.settings.capacity}.")
        if troubled := {outage.shaft for outage in self.problem.outages}:
            for task in self.plan.tasks:
                if task.shaft in troubled and self.problem.is_out(task.shaft, task.date):
                    yield Violation("outage", f"Shaft {task.shaft} has work on {task.date}, while it is out.")

    def _one_task_a_shaft_and_day(self) -> Iterator[Violation]:
        for task, following in pairwise(self.plan.tasks):
            if task.shaft == following.shaft and task.date == following.date:
                yield Violation("double booking", f"Shaft {task.shaft} has two tasks on {task.date}.")

    def _pinned_and_frozen_work_stays(self) -> Iterator[Violation]:
        pinned, frozen_until = set(self.problem.pinned), self.problem.frozen_until
        for task in sorted(pinned.difference(self.plan.tasks)) if pinned else ():
            yield Violation(
                "pin", f"Order {task.order_id} has left shaft {task.shaft} on {task.date}, its pinned place."
            )
        for task in self.plan.tasks:
            if frozen_until is None or task.date > frozen_until:
                break
            goes_on = task.stage == 1 and self._goes_on(self.progress.get((task.order_id, task.side)))
            if task not in pinned and not goes_on:
                yield Violation("frozen day", f"Order {task.order_id} is new on shaft {task.shaft} on {task.date}.")

    def _stage1_is_whole(
        self, where: str, order: Order, tasks: Sequence[Task], done: SideProgress | None
    ) -> Iterator[Violation]:
        needed = self.settings.stage1_days_of(order)
        if done and (done.stage1_finished or done.stage1_days_done >= needed):
            needed = 0
        elif done and (days := self._days_under_way(done)):
            needed = len(days)
            if tasks and (tasks[0].date, tasks[0].shaft) != (days[0], done.shaft):
                yield Violation("under way", f"{where}: stage 1 must go on, on shaft {done.shaft} on {days[0]}.")
        if len(tasks) != needed:
            yield Violation("stage 1 length", f"{where}: stage 1 has {len(tasks)} days instead of {needed}.")
        for task, following in pairwise(tasks):
            if following.shaft != task.shaft or following.date != self.next_day[task.date]:
                yield Violation("stage 1 break", f"{where}: stage 1 pauses or changes shaft after {task.date}.")
                break
        if any(task.quantity for task in tasks):
            yield Violation("quantity", f"{where}: stage 1 makes no parts, so its quantity must be 0.")

    def _stage2_makes_the_quantity(
        self, where: str, order: Order, tasks: Sequence[Task], done: SideProgress | None
    ) -> Iterator[Violation]:
        quantity = order.quantity - (done.quantity_made if done else 0)
        output = order.daily_output or self.settings.daily_output
        needed = (quantity + output - 1) // output
        made = [task.quantity for task in tasks]
        if len(made) != needed:
            yield Violation("stage 2 length", f"{where}: stage 2 has {len(made)} shaft-days instead of {needed}.")
        elif sum(made) != quantity:
            yield Violation("quantity", f"{where}: stage 2 makes {sum(made):,} instead of {quantity:,}.")
        if made and not 1 <= min(made) <= max(made) <= output:
            yield Violation("quantity", f"{where}: each shaft-day of stage 2 must make from 1 to {output:,}.")

    def _side_is_within_its_jigs(self, where: str, order: Order, tasks: Sequence[Task]) -> Iterator[Violation]:
        if (jigs := self.settings.max_shafts_of(order)) and len(tasks) > jigs:
            for day, shafts in Counter(task.date for task in tasks).items():
                if shafts > jigs:
                    yield Violation(
                        "jig limit", f"{where} runs on {shafts} shafts on {day}, but its jigs allow {jigs}."
                    )

    def _work_waits_for_material(self, where: str, order: Order, tasks: Sequence[Task]) -> Iterator[Violation]:
        if order.material_date and tasks and (day := min(tasks).date) < order.material_date:
            yield Violation("material date", f"{where} runs on {day}, before its material on {order.material_date}.")

    def _order_ends_in_time(self, order: Order) -> Iterator[Violation]:
        if (day := self.plan.completion_dates.get(order.order_id)) is None:
            return
        name, limit, shipping = order.order_id, self.settings.max_days_late, self.settings.shipping_days_of(order)
        days_late = (day - order.due_date).days + shipping
        if order.must_be_on_time and days_late > 0:
            shipped = f", with {shipping} days of shipping to come" if shipping else ""
            yield Violation("must be on time", f"Order {name} is due {order.due_date}, but ends on {day}{shipped}.")
        if order.finish_by and day > order.finish_by:
            yield Violation("finish by", f"Order {name} must finish by {order.finish_by}, but ends on {day}.")
        if limit is not None and days_late > limit and name not in self.problem.exempt_from_limit:
            yield Violation("lateness limit", f"Order {name} is {days_late} days late, but the limit is {limit}.")

    def _goes_on(self, done: SideProgress | None) -> bool:
        return bool(self._days_under_way(done))

    def _days_under_way(self, done: SideProgress | None) -> list[date]:
        """The days on which a stage 1 under way goes on; none if there is none, or if it loses its shaft."""
        if done is None or done.stage1_finished or not done.stage1_days_done or done.shaft is None:
            return []
        needed = self.settings.stage1_days_of(self.problem.orders_by_id[done.order_id])
        days = self.problem.working_days(max(0, needed - done.stage1_days_done))
        lost = done.shaft > self.settings.capacity or any(self.problem.is_out(done.shaft, day) for day in days)
        return [] if lost else days

    def _working_day_after(self, day: date) -> date | None:
        return next((later for later in self.problem.calendar.working_days(day) if later > day), None)
