"""The places that are closed to an order's work when it is moved by hand, each with its reason.

The board's script is given the fences, so that it can refuse a place during a drag without knowing any rule.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from itertools import islice, takewhile
from typing import NamedTuple

from scheduler.domain import InputError, Result, Side, Task
from scheduler.domain.alone import EmptyPlant
from scheduler.domain.runs import Run, runs_of
from scheduler.domain.values import days_after
from scheduler.replanning.decisions import Decided
from scheduler.wording import count, day

_YEARS_AHEAD = 2  # of the plan's end. Work is moved no further, since a later day is most likely a mistyped year


class Fence(NamedTuple):
    """Days that are closed to a move, on one shaft or on all."""

    first_day: date
    last_day: date
    reason: str
    shaft: int | None = None


class Fences:
    """For one order of `result`, which is a plan for `decided.problem`."""

    def __init__(self, result: Result, decided: Decided, order_id: str) -> None:
        self.problem, self.order = result.problem, result.problem.orders_by_id[order_id]
        self._decided = decided
        self._tasks = [task for task in result.plan.tasks if task.order_id == order_id]
        self.first_day, self.last_day = self._tasks[0].date, self._tasks[-1].date
        self._horizon = days_after(result.plan.tasks[-1].date, 366 * _YEARS_AHEAD)
        self._held = set(decided.undecided.committed)
        self._committed = set(self.problem.committed)

    def is_for(self, decided: Decided, order_id: str) -> bool:
        return self._decided is decided and self.order.order_id == order_id

    @cached_property
    def runs(self) -> list[Run]:
        runs = runs_of(self.problem, self._tasks, lambda task: (task in self._held, task in self._committed))
        return sorted(runs, key=lambda run: (run[0].side, run[0].stage, run[0].date, run[0].shaft))

    def lock(self, run: Run) -> str | None:
        """Why `run` cannot be moved at all."""
        if run[0].stage == 1 and self.problem.work_left(self.order, run[0].side).shaft is not None:
            return "This stage 1 is under way, so it cannot move."
        return "This work is frozen or pinned on the Replan page." if run[0] in self._held else None

    @cached_property
    def finish_fences(self) -> list[Fence]:
        plant = EmptyPlant(self.problem)
        earliest = _first_day_that(lambda last: plant.can_complete(self.order, last), self._start, self.last_day)
        has_pins = any(task.order_id == self.order.order_id for task in self.problem.pinned)
        alone = "With its pinned work" if has_pins else "Even alone in the plant"
        fences = [_before(earliest, f"{alone}, it cannot finish before {day(earliest)}.")]
        undecided = self._decided.undecided
        if limit := undecided.last_allowed_day(undecided.orders_by_id[self.order.order_id]):
            fences.append(_after(limit, f"It must finish by {day(limit)} anyway."))
        return fences

    @cached_property
    def start_fences(self) -> list[Fence]:
        material = self._decided.undecided.orders_by_id[self.order.order_id].material_date
        fences = self._ends_of_time
        if material:
            fences.append(_before(material, f"Its material comes on {day(material)}."))
        under_way = {side for side in self.order.side_names if self.problem.work_left(self.order, side).shaft}
        pinned = (task for task in self._tasks if task in self._committed)
        if first := next((task for task in pinned if task.stage == 2 or task.side not in under_way), None):
            fences.append(_after(first.date, f"Some of its work is frozen or pinned on {day(first.date)}."))
        if (limit := self.problem.last_allowed_day(self.order)) and limit < self._horizon:
            plant = EmptyPlant(self.problem)

            def is_too_late(first_day: date) -> bool:
                return not plant.can_complete(replace(self.order, material_date=first_day), limit)

            too_late = _first_day_that(is_too_late, self.first_day, days_after(limit, 1))
            fences.append(Fence(too_late, date.max, f"It could no longer finish by {day(limit)}, as it must."))
        return fences

    @cached_property
    def plant_fences(self) -> list[Fence]:
        """What keeps any run from a place."""
        problem, fences = self.problem, []
        if problem.frozen_until:
            fences.append(Fence(self._start, problem.frozen_until, f"Frozen until {day(problem.frozen_until)}."))
        for outage in problem.outages:
            why = f" ({outage.reason})" if outage.reason else ""
            reason = f"Shaft {outage.shaft} is out until {day(outage.last_day)}{why}."
            fences.append(Fence(outage.first_day, outage.last_day, reason, outage.shaft))
        for run in runs_of(problem, problem.committed):
            first, last = run[0], run[-1]
            reason = f"Order {first.order_id} side {first.side} holds shaft {first.shaft} until {day(last.date)}."
            fences.append(Fence(first.date, last.date, reason, first.shaft))
        for full, load in Counter(task.date for task in problem.committed).items():
            if load >= problem.shafts_on(full):
                fences.append(Fence(full, full, f"Pinned work holds every shaft that can run on {day(full)}."))
        return fences

    def run_fences(self, side: Side, stage: int) -> list[Fence]:
        """What keeps that stage of that side from a day."""
        fences = self._ends_of_time
        if first_day := self.order.material_date:
            is_decided = self._decided.undecided.orders_by_id[self.order.order_id].material_date != first_day
            words = "A hand decision keeps it from starting before" if is_decided else "Its material comes on"
            fences.append(_before(first_day, f"{words} {day(first_day)}."))
        fences += self._stage1_fences(side) if stage == 1 else self._stage2_fences(side)
        if (limit := self.problem.last_allowed_day(self.order)) and limit < self._horizon:
            last = limit if stage == 2 else self._working_day_before(limit, self._fewest_stage2_days(side))
            fences.append(_after(last, f"It could no longer finish by {day(limit)}, as it must."))
        return fences

    def _stage1_fences(self, side: Side) -> Iterator[Fence]:
        if pinned := self._committed_work(side, 2):
            yield Fence(pinned[0].date, date.max, f"Its stage 2 is pinned from {day(pinned[0].date)}.")

    def _stage2_fences(self, side: Side) -> Iterator[Fence]:
        if stage1 := self._committed_work(side, 1):
            yield Fence(date.min, stage1[-1].date, f"Its stage 1 is under way or pinned until {day(stage1[-1].date)}.")
        elif days := self.problem.work_left(self.order, side).stage1_days:
            opens = max(self.problem.first_day(self.order), days_after(self.problem.frozen_until or date.min, 1))
            *_, end = islice(self.problem.calendar.working_days(opens), days)
            yield Fence(date.min, end, f"Stage 1 comes first, and cannot end before {day(end)}.")
        jigs = self.problem.settings.max_shafts_of(self.order)
        for full, in_use in Counter(task.date for task in self._committed_work(side, 2)).items():
            if in_use == jigs:
                yield Fence(full, full, f"It has {count(in_use, 'jig')}, pinned elsewhere on {day(full)}.")

    @property
    def _start(self) -> date:
        return self.problem.settings.start

    @property
    def _ends_of_time(self) -> list[Fence]:
        return [
            _before(self._start, f"The plan starts on {day(self._start)}."),
            _after(self._horizon, f"That is more than {_YEARS_AHEAD} years after the plan's end. Check the year."),
        ]

    def _committed_work(self, side: Side, stage: int) -> list[Task]:
        return [task for task in self._tasks if (task.side, task.stage) == (side, stage) and task in self._committed]

    def _fewest_stage2_days(self, side: Side) -> int:
        settings = self.problem.settings
        width = min(settings.capacity, settings.max_shafts_of(self.order) or settings.capacity)
        return -(-self.problem.work_left(self.order, side).stage2_days // width)

    def _working_day_before(self, last_day: date, days: int) -> date:
        """The working day that has that many more up to and including `last_day`; before the start if there is none."""
        last_day = min(last_day, self._horizon)
        working = list(takewhile(last_day.__ge__, self.problem.calendar.working_days(self._start)))
        return working[-days - 1] if days < len(working) else days_after(self._start, -1)


def _before(first_allowed: date, reason: str) -> Fence:
    return Fence(date.min, days_after(first_allowed, -1), reason)


def _after(last_allowed: date, reason: str) -> Fence:
    return Fence(days_after(last_allowed, 1), date.max, reason)


def _first_day_that(holds: Callable[[date], bool], first: date, last: date) -> date:
    """Found by halving, so `holds` must stay true once it is. It is taken to be true on `last`."""
    return first + timedelta(bisect_left(range((last - first).days), True, key=lambda n: holds(first + timedelta(n))))


def fence_at(fences: Iterable[Fence], when: date, shaft: int | None, run: Run = ()) -> Fence | None:
    """A run is not kept from what it holds itself. The script's `refusal` looks a place up in the same way."""
    has_day = bool(run) and run[0].date <= when <= run[-1].date
    for fence in fences:
        is_own = has_day and fence.shaft in (None, run[0].shaft)
        if fence.first_day <= when <= fence.last_day and fence.shaft in (None, shaft) and not is_own:
            return fence
    return None


def refuse(fences: Iterable[Fence], when: date, shaft: int | None = None, run: Run = ()) -> None:
    """Raises InputError, with the reason, if the place is closed."""
    if fence := fence_at(fences, when, shaft, run):
        raise InputError(fence.reason)
