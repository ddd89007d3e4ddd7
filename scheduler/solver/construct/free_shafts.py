"""The shafts left on each day while a draft is built."""

from scheduler.solver.model.instance import Instance


class _Counts:
    """Counts by day, with a byte a day that is 1 where any are left: `find` then tests a stretch at C speed."""

    def __init__(self, counts: list[int]) -> None:
        self.left = counts
        self._open = bytearray(count > 0 for count in counts)

    def take(self, first: int, end: int, count: int) -> None:
        for day in range(first, end):
            self.left[day] -= count
            self._open[day] = self.left[day] > 0

    def has_room(self, first: int, end: int) -> bool:
        return end <= len(self._open) and self._open.find(0, first, end) < 0


class FreeShafts:
    def __init__(self, instance: Instance) -> None:
        self._shafts = _Counts(instance.free.tolist())
        self._lanes = [_Counts(counts) for counts in instance.lanes.counts.tolist()]

    def on(self, day: int) -> int:
        return self._shafts.left[day]

    def take(self, day: int, count: int) -> None:
        self._shafts.take(day, day + 1, count)

    def take_stage1(self, start: int, days: int, lane: int) -> None:
        self._shafts.take(start, start + days, 1)
        self._lanes[lane].take(start, start + days, 1)

    def fits_stage1(self, start: int, days: int, lane: int) -> bool:
        return self._shafts.has_room(start, start + days) and self._lanes[lane].has_room(start, start + days)

    def lane_for_stage1(self, start: int, days: int) -> int | None:
        """Lane 0 comes last, since its shafts are of use for longest."""
        return next((lane for lane in reversed(range(len(self._lanes))) if self.fits_stage1(start, days, lane)), None)
