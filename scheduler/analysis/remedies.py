"""Small changes to the plant, ranked by the penalty that each saves."""

from calendar import SATURDAY
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import islice
from threading import Event

from scheduler.analysis.carry import shared
from scheduler.analysis.difference import Difference, Estimate
from scheduler.analysis.effort import Effort, ignore
from scheduler.analysis.variants import Plant, variant
from scheduler.domain import CalendarDay, InputError, Problem, Result, Settings, WorkCalendar
from scheduler.domain.limits import MAX_SHAFTS
from scheduler.solver.runtime.spare_worker import keeping_worker
from scheduler.wording import day

USUAL_SATURDAYS = 4


@dataclass(frozen=True)
class Remedy:
    """The `settings` and `calendar` that it takes. Where those have no plan, `difference` is None: see `reason`."""

    name: str
    settings: Settings
    calendar: WorkCalendar
    difference: Difference | None = None
    reason: str = ""

    @property
    def saving(self) -> Estimate | None:
        return -self.difference.added_penalty if self.difference else None


@keeping_worker()
def rank_remedies(
    problem: Plant,
    extra_days: Iterable[date] | None = None,
    *,
    known: Iterable[Result] = (),
    time_limit: float = 30.0,
    seed: int = 0,
    model: str = "auto",
    on_progress: Callable[[tuple[Remedy, ...]], None] = ignore,
    cancel: Event | None = None,
) -> tuple[Remedy, ...]:
    """One more shaft, one day less of stage 1, and working each of `extra_days`, the largest saving first.

    `extra_days` defaults to the next four Saturdays off on which a late order is still unfinished. `known` results,
    such as the present plan, are built on. `time_limit` is for one solve.
    """
    effort, earlier = Effort(time_limit, seed, model, cancel), list(known)
    base = effort.search(variant(problem), earlier)
    days = _saturdays_that_could_help(base) if extra_days is None else extra_days
    ranking = _Ranking(base)
    for remedy in list(_candidates(problem.settings, problem.calendar, days)):
        if effort.cancelled:
            break
        try:
            changed = variant(problem, remedy.settings, remedy.calendar)
            ranking.add(remedy, effort.search(changed, [*earlier, ranking.base]))
        except InputError as error:
            ranking.refused.append(replace(remedy, reason=str(error)))
        on_progress(ranking.ranked())
    if ranking.results and not effort.cancelled:
        # The remedies' searches went on from the present plan, so some of what they found may need no remedy at all.
        best = min(ranking.results, key=lambda result: result.total_penalty)
        ranking.share(effort.search(base.problem, [ranking.base], start_from=best.plan))
    return ranking.ranked()


def days_off(problem: Problem, end: date) -> Iterator[date]:
    """From the start until the day before `end`."""
    days = (problem.settings.start + timedelta(offset) for offset in range((end - problem.settings.start).days))
    return (each for each in days if not problem.calendar.is_working(each))


def first_saturdays(days: Iterable[date]) -> list[date]:
    return list(islice((each for each in days if each.weekday() == SATURDAY), USUAL_SATURDAYS))


def _saturdays_that_could_help(result: Result) -> list[date]:
    end = max((row.completion_date for row in result.lateness if row.days_late), default=date.min)
    return first_saturdays(days_off(result.problem, end))


def _candidates(settings: Settings, calendar: WorkCalendar, extra_days: Iterable[date]) -> Iterator[Remedy]:
    if settings.capacity < MAX_SHAFTS:
        yield Remedy("One more shaft", replace(settings, capacity=settings.capacity + 1), calendar)
    if settings.stage1_days:
        yield Remedy("One day less of stage 1", replace(settings, stage1_days=settings.stage1_days - 1), calendar)
    for extra in dict.fromkeys(extra_days):
        yield Remedy(f"Work on {day(extra)}", settings, calendar.with_days([CalendarDay(extra, working=True)]))


class _Ranking:
    def __init__(self, base: Result) -> None:
        self.base = base
        self.remedies: list[Remedy] = []
        self.results: Sequence[Result] = []
        self.refused: list[Remedy] = []

    def add(self, remedy: Remedy, result: Result) -> None:
        self.remedies.append(remedy)
        self.results = [*self.results, result]
        self.share(result)

    def share(self, news: Result) -> None:
        self.base, *self.results = shared([self.base, *self.results], [news])

    def ranked(self) -> tuple[Remedy, ...]:
        pairs = sorted(zip(self.remedies, self.results, strict=True), key=lambda pair: pair[1].total_penalty)
        return (*(replace(remedy, difference=Difference(self.base, result)) for remedy, result in pairs), *self.refused)
