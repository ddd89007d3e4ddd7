"""Where each side stands on a later morning, if the plant followed its plan as far as it could."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta

from scheduler.domain import Outage, SideProgress, Task, WorkCalendar
from scheduler.replanning.progress.baseline import Baseline, SideKey, has_begun, key_of
from scheduler.replanning.state import Correction


class Follower:
    """Works through a baseline day by day.

    A stage 1 under way goes on before anything else. A planned task is then done if its day was worked, its shaft was
    free and running, and its side was ready. So whatever the corrections and outages, no impossible work is assumed.
    """

    def __init__(
        self, baseline: Baseline, calendar: WorkCalendar, outages: Sequence[Outage], stage1_days: Callable[[str], int]
    ) -> None:
        """`stage1_days` gives the days of stage 1 for an order's id."""
        self.progress = {key_of(done): baseline.settled(done) for done in baseline.progress}
        self.last_made = dict(baseline.last_made)
        self.broken_off: dict[SideKey, Outage] = {}
        self.missed: list[Task] = []
        self.last_ran = {setup.shaft: (setup.order_id, setup.side) for setup in baseline.setups}
        self._counted: dict[tuple[date, int | None, SideKey], int] = {}
        self._baseline, self._calendar, self._outages, self._stage1_days = baseline, calendar, outages, stage1_days
        self._mounted = {done.shaft: key for key, done in self.progress.items() if done.shaft is not None}
        self._begun_before = {key for key, done in self.progress.items() if has_begun(done)}
        self._under_way = {key for key, done in self.progress.items() if is_in_stage1(done)}

    def run_until(self, today: date, corrections: Iterable[Correction]) -> None:
        """A correction dated after `today` counts from `today`: what the planner has reported is never dropped."""
        tasks: dict[date, list[Task]] = defaultdict(list)
        for task in self._baseline.plan.tasks:
            if task.date >= today:
                break
            tasks[task.date].append(task)
        start = min(self._baseline.start, today)
        reported: dict[date, list[Correction]] = defaultdict(list)
        for correction in corrections:
            if correction.one_shaft_day:
                self._counted[shaft_day_of(correction)] = correction.progress.quantity_made
            else:
                reported[min(max(correction.as_of, start), today)].append(correction)
        for offset in range((today - start).days + 1):
            day = start + timedelta(offset)
            for correction in reported.get(day, ()):
                self._correct(correction)
            if day < today and (self._under_way or day in tasks):
                self._work(day, tasks.get(day, []))

    def deliver(self, key: SideKey, quantity: int, made_by: date) -> None:
        """What is delivered has been made, on `made_by` at the latest, whatever the plan says."""
        done = self.progress.get(key) or SideProgress(*key)
        if done.quantity_made < quantity:
            self.broken_off.pop(key, None)
            self._record(replace(done, quantity_made=quantity, stage1_finished=True))
            self.last_made[key] = made_by
        elif done.quantity_made == quantity and key in self.last_made:
            self.last_made[key] = min(self.last_made[key], made_by)

    def _correct(self, correction: Correction) -> None:
        done, key = correction.progress, key_of(correction.progress)
        before = self.progress.get(key) or SideProgress(*key)
        if correction.finished_on:
            self.last_made[key] = correction.finished_on
        elif done.quantity_made > before.quantity_made:
            self.last_made[key] = last_working_day_before(self._calendar, correction.as_of)
        if has_begun(done):
            self.broken_off.pop(key, None)
        else:
            self.last_ran = {shaft: ran for shaft, ran in self.last_ran.items() if ran != key}
        if done.shaft is not None and done.shaft != before.shaft:
            self.last_ran[done.shaft] = key
        self.missed = [task for task in self.missed if key_of(task) != key]
        self._record(done)

    def _work(self, day: date, tasks: Sequence[Task]) -> None:
        if self._counted:
            tasks = self._take_counts(day, tasks)
        if not self._calendar.is_working(day):
            self.missed.extend(task for task in tasks if task.stage == 2)
            return
        out = {outage.shaft: outage for outage in self._outages if outage.first_day <= day <= outage.last_day}
        in_stage1 = set(self._under_way)
        taken = self._continue_stage1(out)
        for task in tasks:
            key = key_of(task)
            done = self.progress.get(key) or SideProgress(*key)
            is_free = task.shaft not in out and task.shaft not in taken
            if task.stage == 2:
                if is_free and self._is_ready(done) and key not in in_stage1:
                    self._make(done, task)
                else:
                    self.missed.append(task)
            elif not has_begun(done) and key not in self.broken_off:
                if is_free:
                    self._add_stage1_day(replace(done, shaft=task.shaft))
                elif task.shaft in out:
                    self.broken_off[key] = out[task.shaft]

    def _take_counts(self, day: date, tasks: Sequence[Task]) -> list[Task]:
        """Makes what a shop-floor list reports of these tasks, and returns the others."""
        others = []
        for task in tasks:
            made = self._counted.get((day, task.shaft, key_of(task)))
            if made is None:
                others.append(task)
            else:
                self._make(self.progress.get(key_of(task)) or SideProgress(*key_of(task)), task._replace(quantity=made))
        return others

    def _continue_stage1(self, out: Mapping[int, Outage]) -> set[int | None]:
        """Gives each stage 1 under way another day, or breaks it off. Returns the shafts that this takes."""
        taken = set()
        for key in sorted(self._under_way):
            done = self.progress[key]
            if done.shaft is not None and done.shaft in out:
                self.broken_off[key] = out[done.shaft]
                self._record(SideProgress(*key))
            else:
                taken.add(done.shaft)
                self._add_stage1_day(done)
        return taken

    def _add_stage1_day(self, done: SideProgress) -> None:
        days = done.stage1_days_done + 1
        length = self._baseline.stage1_lengths.get(key_of(done)) or self._stage1_days(done.order_id)
        if done.shaft is not None:
            self.last_ran[done.shaft] = key_of(done)
        self._record(replace(done, stage1_days_done=days, stage1_finished=days >= length))

    def _is_ready(self, done: SideProgress) -> bool:
        key = key_of(done)
        needs_no_stage1 = key not in self._baseline.stage1_lengths and key not in self._begun_before
        return done.stage1_finished or needs_no_stage1

    def _make(self, done: SideProgress, task: Task) -> None:
        made = min(done.quantity_made + task.quantity, self._baseline.quantities[task.order_id])
        if made > done.quantity_made:
            self._record(replace(done, shaft=task.shaft, quantity_made=made, stage1_finished=True))
            self.last_made[key_of(task)] = task.date
            self.last_ran[task.shaft] = key_of(task)

    def _record(self, done: SideProgress) -> None:
        key = key_of(done)
        self.progress[key] = done
        if done.shaft is not None:
            # A side past stage 1 names a shaft only until another side is set up there.
            other = self.progress[self._mounted.get(done.shaft, key)]
            if key_of(other) != key and other.shaft == done.shaft and not is_in_stage1(other):
                self.progress[key_of(other)] = replace(other, shaft=None)
            self._mounted[done.shaft] = key
        if is_in_stage1(done):
            self._under_way.add(key)
        else:
            self._under_way.discard(key)


def shaft_day_of(count: Correction) -> tuple[date, int | None, SideKey]:
    """The day, shaft and side that a count from a shop-floor list is for."""
    return count.as_of - timedelta(1), count.progress.shaft, key_of(count.progress)


def is_in_stage1(done: SideProgress) -> bool:
    return done.stage1_days_done > 0 and not done.stage1_finished


def last_working_day_before(calendar: WorkCalendar, day: date) -> date:
    earlier = (day - timedelta(offset) for offset in range(1, (day - date.min).days + 1))
    return next(filter(calendar.is_working, earlier))
