"""The shafts left on each day while a draft is built or changed."""

from collections.abc import Iterator

from scheduler.solver.instance import Instance


class _Counts:
    """Counts by day, with a byte a day that is 1 where any are left: `find` then looks for runs at C speed."""

    def __init__(self, counts: list[int]) -> None:
        self.left = counts
        self.open = bytearray(count > 0 for count in counts)

    def add(self, first: int, end: int, count: int) -> None:
        for day in range(first, end):
            self.left[day] += count
            self.open[day] = self.left[day] > 0


class Room:
    def __init__(self, instance: Instance) -> None:
        self._days = instance.stage1_days
        self._run = b"\x01" * instance.stage1_days
        self._shafts = _Counts(instance.free.tolist())
        self._lanes = [_Counts(counts) for counts in instance.lanes.counts.tolist()]

    def shafts(self, day: int) -> int:
        return self._shafts.left[day]

    def next_free_day(self, first: int) -> int:
        """The first day from `first` on with a shaft left, or -1."""
        return self._shafts.open.find(1, first)

    def take(self, day: int, count: int) -> None:
        """A negative count gives shafts back."""
        self._shafts.add(day, day + 1, -count)

    def take_stage1(self, start: int, lane: int, count: int = 1) -> None:
        self._shafts.add(start, start + self._days, -count)
        self._lanes[lane].add(start, start + self._days, -count)

    def fits_stage1(self, start: int, lane: int) -> bool:
        return self._shafts.open.startswith(self._run, start) and self._lanes[lane].open.startswith(self._run, start)

    def lane_for_stage1(self, start: int) -> int | None:
        """Lane 0 comes last, since its shafts are of use for longest."""
        return next((lane for lane in reversed(range(len(self._lanes))) if self.fits_stage1(start, lane)), None)

    def earliest_stage1(self) -> tuple[int, int] | None:
        """The first start at which a stage 1 fits, and its lane."""
        return min(self.earliest_stage1_by_lane(), key=lambda place: (place[0], -place[1]), default=None)

    def earliest_stage1_by_lane(self) -> Iterator[tuple[int, int]]:
        first = self._shafts.open.find(self._run)
        for lane, counts in enumerate(self._lanes):
            start = first
            while start >= 0 and (in_lane := counts.open.find(self._run, start)) != start:
                start = self._shafts.open.find(self._run, in_lane) if in_lane >= 0 else -1
            if start >= 0:
                yield start, lane
