"""Whether an order could be complete by a day with the plant to itself, but for work that is pinned or under way.

This decides who is exempt from the lateness limit, so it is exact. It tries each pair of starts for the stage 1s, the
earliest first. With those fixed, stage 2 fits just when each side fits by itself and both fit together.
"""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import product
from typing import NamedTuple

from scheduler.domain.facts import Facts
from scheduler.domain.order import Order, Side


class _Need(NamedTuple):
    """What one side has still to place. Days are counted in working days from the start."""

    first_day: int
    stage1_days: int
    stage2_days: int
    jigs: int
    pinned_days: tuple[int, ...]  # a day for each pinned stage-2 task, which uses a jig


class EmptyPlant:
    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._calendar = facts.calendar.working_days(facts.settings.start)
        self._dates: list[date] = []
        self._free: list[int] = []  # by day
        self._shafts: list[int] = []  # by day: a bit for each free shaft
        self._held: dict[date, list[int]] = defaultdict(list)
        self._committed: dict[tuple[str, Side, int], list[date]] = defaultdict(list)
        for task in facts.committed:
            self._held[task.date].append(task.shaft)
            self._committed[task.order_id, task.side, task.stage].append(task.date)
        self._answers: dict[tuple[tuple[_Need, ...], int], bool] = {}

    def can_complete(self, order: Order, last_day: date) -> bool:
        sides = order.side_names
        committed = (self._committed.get((order.order_id, side, stage), ()) for side in sides for stage in (1, 2))
        if last_day < self._facts.first_day(order) or any(days and days[-1] > last_day for days in committed):
            return False
        # A far date is nearly always met long before it comes, so shorter stretches of the calendar are tried first.
        days = 64
        while True:
            self._extend(days)
            end = min(days, bisect_right(self._dates, last_day))
            needs = tuple(self._need(order, side, end) for side in sides)
            if (needs, end) not in self._answers:
                self._answers[needs, end] = self._fits(needs, end)
            if self._answers[needs, end] or end < days:
                return self._answers[needs, end]
            days *= 2

    def _extend(self, days: int) -> None:
        facts, capacity = self._facts, self._facts.settings.capacity
        troubled = {outage.shaft for outage in facts.outages if outage.shaft <= capacity}
        while len(self._dates) < days and (day := next(self._calendar, None)):
            held = self._held.get(day, [])
            taken = {*held, *(shaft for shaft in troubled if facts.is_out(shaft, day))}
            free = min(facts.calendar.shafts(day, capacity) - len(held), capacity - len(taken))
            self._dates.append(day)
            self._free.append(0 if facts.frozen_until and day <= facts.frozen_until else free)
            self._shafts.append(2**capacity - 1 - sum(1 << shaft - 1 for shaft in taken))

    def _need(self, order: Order, side: Side, end: int) -> _Need:
        facts, left = self._facts, self._facts.work_left(order, side)
        stage1, stage2 = (self._committed.get((order.order_id, side, stage), []) for stage in (1, 2))
        first_day = bisect_left(self._dates, facts.first_day(order))
        return _Need(
            first_day=min(end, max(first_day, bisect_right(self._dates, stage1[-1]) if stage1 else 0)),
            stage1_days=0 if stage1 else left.stage1_days,
            stage2_days=left.stage2_days - len(stage2),
            jigs=facts.settings.max_shafts_of(order) or facts.settings.capacity,
            pinned_days=tuple(bisect_left(self._dates, day) for day in stage2),
        )

    def _fits(self, needs: Sequence[_Need], end: int) -> bool:
        first = min(need.first_day for need in needs)
        if sum(need.stage1_days + need.stage2_days for need in needs) > sum(self._free[first:end]):
            return False
        places = [list(self._stage1_places(need, end)) for need in needs]
        if not all(places) or not self._stage2_fits(needs, [each[0][0] for each in places], self._free[:end]):
            return False
        for choice in product(*places):
            free = self._free[:end]
            starts = [start for start, _ in choice]
            for need, start in zip(needs, starts, strict=True):
                for day in range(start, start + need.stage1_days):
                    free[day] -= 1
            overlap = len(needs) == 2 and abs(starts[0] - starts[1]) < min(need.stage1_days for need in needs)
            if overlap and (choice[0][1] | choice[1][1]).bit_count() < 2:
                continue
            if min(free, default=0) >= 0 and self._stage2_fits(needs, starts, free):
                return True
        return False

    def _stage1_places(self, need: _Need, end: int) -> Iterator[tuple[int, int]]:
        """Each start that leaves time for stage 2, and the shafts that are free throughout."""
        if not need.stage1_days:
            yield need.first_day, 0
            return
        for start in range(need.first_day, end - need.stage1_days + need.stage2_days // -need.jigs + 1):
            shafts = -1
            for day in range(start, start + need.stage1_days):
                shafts &= self._shafts[day] if self._free[day] else 0
            if shafts:
                yield start, shafts

    @staticmethod
    def _stage2_fits(needs: Sequence[_Need], starts: Sequence[int], free: list[int]) -> bool:
        together = [0] * len(free)
        for need, start in zip(needs, starts, strict=True):
            pinned, room = Counter(need.pinned_days), 0
            for day in range(start + need.stage1_days, len(free)) if need.stage2_days else ():
                room += (width := min(free[day], need.jigs - pinned[day]))
                together[day] += width
            if room < need.stage2_days:
                return False
        return sum(map(min, free, together)) >= sum(need.stage2_days for need in needs)
