"""The fewest shafts at which no order is late."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from scheduler.analysis.effort import Effort
from scheduler.analysis.lateness import out_of_reach
from scheduler.analysis.threshold import narrow
from scheduler.analysis.variants import Plant, variant
from scheduler.domain import ConflictError, InputError, Problem, Result
from scheduler.domain.errors import UndecidedError
from scheduler.domain.limits import MAX_SHAFTS

# Large, so that a bound on the real penalty is still above zero after it has been scaled to this one.
LATE_ORDER_COST = Decimal(10_000)


@dataclass(frozen=True)
class FewestShafts:
    """`result` has no late order, on the fewest shafts found. With fewer than `at_least`, some order must be late.

    `out_of_reach` names the orders that are late with any number of shafts, even alone in the plant.
    """

    result: Result | None
    at_least: int
    out_of_reach: tuple[str, ...] = ()

    @property
    def shafts(self) -> int | None:
        return _shafts(self.result) if self.result else None

    @property
    def proven(self) -> bool:
        return self.at_least == (self.shafts or MAX_SHAFTS + 1)


def fewest_shafts(plant: Plant, known: Sequence[Result], effort: Effort) -> FewestShafts:
    """Searches all numbers of shafts, for one time limit. `known` are results for this plant, on any number."""
    search = _Search(plant, known)
    if not search.best.result and (hopeless := search.out_of_reach()):
        return FewestShafts(None, MAX_SHAFTS + 1, hopeless)
    narrow(search.open_counts, search.test, effort, max((result.problem.shaft_days for result in known), default=0))
    return search.best


class _Search:
    def __init__(self, plant: Plant, known: Sequence[Result]) -> None:
        self.plant, self.known = plant, list(known)
        on_time = [result for result in known if not result.late_orders]
        fewest = min(on_time, key=_shafts, default=None)
        too_few = [_shafts(result) for result in known if result.lower_bound]
        most = max((shafts for shafts in too_few if not fewest or shafts < _shafts(fewest)), default=0)
        self.best = FewestShafts(fewest, most + 1)

    def out_of_reach(self) -> tuple[str, ...]:
        try:
            problem = self._problem(MAX_SHAFTS)
        except InputError:
            return ()
        return tuple(out_of_reach(problem, problem.orders))

    def open_counts(self) -> range:
        # Until some number is enough, look only so far ahead: a plant of 2,000 shafts is slow to plan.
        horizon = min(4 * max(self.best.at_least, self.plant.settings.capacity), MAX_SHAFTS + 1)
        return range(self.best.at_least, self.best.shafts or horizon)

    def test(self, shafts: int, effort: Effort) -> None:
        try:
            problem = self._problem(shafts)
        except InputError:  # too few to hold the pinned work, or to end within the limit of working days
            self.best = replace(self.best, at_least=shafts + 1)
            return
        try:
            result = effort.search(_lateness_alone(problem), self.known, enough=lambda result: result.lower_bound > 0)
        except UndecidedError:
            return
        except ConflictError:  # too few for the "finish by" dates
            self.best = replace(self.best, at_least=shafts + 1)
            return
        self.known.append(result)
        if not result.late_orders:
            self.best = replace(self.best, result=Result(problem, result.plan))
        elif result.lower_bound:
            self.best = replace(self.best, at_least=shafts + 1)

    def _problem(self, shafts: int) -> Problem:
        return variant(self.plant, replace(self.plant.settings, capacity=shafts))


def _shafts(result: Result) -> int:
    return result.problem.settings.capacity


def _lateness_alone(problem: Problem) -> Problem:
    """Every late order costs something here, also one with no revenue. So a penalty of 0 means that none is late.

    Such a plan also keeps the marks and the lateness limit, which would only make the first plan harder to find.
    """
    orders = (
        replace(order, revenue=LATE_ORDER_COST, penalty_rate=Decimal(1), must_be_on_time=False)
        for order in problem.orders
    )
    return replace(problem, orders=tuple(orders), settings=replace(problem.settings, max_days_late=None))
