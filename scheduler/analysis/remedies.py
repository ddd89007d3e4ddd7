"""Small changes to the plant, ranked by the penalty that each saves."""

from calendar import SATURDAY
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from itertools import islice
from threading import Event

from scheduler.analysis.carry import shared
from scheduler.analysis.difference import Difference, Estimate
from scheduler.analysis.effort import Effort, ignore
from scheduler.analysis.order_remedies import Named, earlier_material, one_more_jig
from scheduler.analysis.variants import Plant, variant
from scheduler.domain import CalendarDay, InputError, Order, Problem, Result, Settings, WorkCalendar
from scheduler.domain.limits import MAX_SHAFTS
from scheduler.solver.runtime.spare_worker import keeping_worker
from scheduler.wording import day

USUAL_SATURDAYS = 4
ORDERS_FOR_EACH_REMEDY = 3
FEWEST_ORDERS_SCREENED = 8


@dataclass(frozen=True)
class Remedy:
    """The `settings` and `calendar` that it takes, and the `orders` that it changes.

    Where those have no plan, `difference` is None, and `reason` says why.
    """

    name: str
    settings: Settings
    calendar: WorkCalendar
    difference: Difference | None = None
    reason: str = ""
    orders: tuple[Order, ...] = ()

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
    """One more shaft, one day less of stage 1, more jigs, earlier material and each of `extra_days`, the best first.

    One more jig is tried for all orders at once. That and earlier material are also tried for the few single orders
    where they save most. `extra_days` defaults to the next four Saturdays off on which a late order is still
    unfinished. `known` results, such as the present plan, are built on. `time_limit` is for one solve.
    """
    effort, earlier = Effort(time_limit, seed, model, cancel), list(known)
    base = effort.search(variant(problem), earlier)
    days = _saturdays_that_could_help(base) if extra_days is None else extra_days
    ranking = _Ranking(base)

    def candidates() -> Iterator[Remedy]:
        yield from _for_the_plant(problem, base.problem, list(days))
        for remedies in (one_more_jig, earlier_material) if base.total_penalty else ():
            for remedy, screened in _screened(problem, remedies(problem, ranking.base), ranking, effort):
                earlier.append(screened)
                yield remedy

    for remedy in candidates():
        if effort.cancelled:
            break
        try:
            changed = variant(problem, remedy.settings, remedy.calendar, remedy.orders)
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


def _for_the_plant(plant: Plant, problem: Problem, extra_days: Iterable[date]) -> Iterator[Remedy]:
    settings, calendar = plant.settings, plant.calendar
    orders = [order for order in plant.orders if order.order_id in problem.orders_by_id]
    if settings.capacity < MAX_SHAFTS:
        yield Remedy("One more shaft", replace(settings, capacity=settings.capacity + 1), calendar)
    own = tuple(replace(order, stage1_days=order.stage1_days - 1) for order in orders if order.stage1_days)
    if settings.stage1_days or own:
        shorter = replace(settings, stage1_days=max(0, settings.stage1_days - 1))
        yield Remedy("One day less of stage 1", shorter, calendar, orders=own)
    if any((settings.max_shafts_of(order) or MAX_SHAFTS) < settings.capacity for order in orders):
        own = tuple(replace(order, max_shafts=_one_more(order.max_shafts)) for order in orders if order.max_shafts)
        wider = replace(settings, max_shafts=_one_more(settings.max_shafts))
        yield Remedy("One more jig for every order", wider, calendar, orders=own)
    for extra in dict.fromkeys(extra_days):
        yield Remedy(f"Work on {day(extra)}", settings, calendar.with_days([CalendarDay(extra, working=True)]))


def _one_more(jigs: int | None) -> int | None:
    return jigs and min(jigs + 1, MAX_SHAFTS)


def _screened(
    plant: Plant, changes: Sequence[Named], ranking: "_Ranking", effort: Effort
) -> list[tuple[Remedy, Result]]:
    """The few that save most, of as many as short solves can try within one time limit."""
    clock, brief = effort.start_clock(), effort.limited_to(effort.time_limit / FEWEST_ORDERS_SCREENED)
    tried: list[tuple[Remedy, Result]] = []
    for name, order in changes:
        if effort.cancelled or (not clock.left and len(tried) >= ORDERS_FOR_EACH_REMEDY):
            break
        with suppress(InputError):  # it has ended an exemption from the lateness limit, and so is no remedy
            result = brief.search(variant(plant, orders=[order]), [ranking.base])
            ranking.share(result)
            tried.append((Remedy(name, plant.settings, plant.calendar, orders=(order,)), result))
    base = ranking.base
    # A stable sort, so that those which have shown no saving yet stay in the order of their promise.
    tried.sort(key=lambda each: min(each[1].total_penalty, base.total_penalty))
    hopeful = [each for each in tried if each[1].lower_bound < base.total_penalty]
    return hopeful[:ORDERS_FOR_EACH_REMEDY] or tried[:1]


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
