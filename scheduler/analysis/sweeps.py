"""The least penalty over a range of one or two settings."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, wait
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import filterfalse, product
from math import inf, prod
from threading import Event
from typing import Any

from scheduler.analysis.carry import best_known, shared
from scheduler.analysis.effort import Effort, ignore
from scheduler.analysis.fewest_shafts import FewestShafts, fewest_shafts
from scheduler.analysis.variants import Plant, released_plan, variant
from scheduler.domain import ConflictError, InputError, Plan, Problem, Result, Settings
from scheduler.domain.errors import UndecidedError
from scheduler.solver.runtime.spare_worker import keeping_worker

VARIABLE_SETTINGS = ("capacity", "stage1_days", "daily_output", "penalty_rate", "max_shafts", "max_days_late")
MAX_POINTS = 2_500
CANCEL_CHECK_SECONDS = 0.2

Value = int | Decimal | None  # None lifts a limit
Outcome = Result | InputError


@dataclass(frozen=True)
class SweepPoint:
    """`result` is None where these settings have no plan, and `reason` then says why.

    `conflicting` names the orders whose last allowed days or pins are proven not to fit together. `changeovers` is None
    unless the plan has been refined: before that, its count is a matter of chance.
    """

    settings: Settings
    result: Result | None
    reason: str = ""
    conflicting: tuple[str, ...] = ()
    changeovers: int | None = None


@dataclass(frozen=True)
class Sweep:
    """The points that have finished, in the order of the `varied` values, the last setting changing fastest.

    `fewest_shafts` is found last, and only where capacity alone is varied.
    """

    varied: Mapping[str, tuple[Value, ...]]
    points: tuple[SweepPoint, ...]
    fewest_shafts: FewestShafts | None = None

    @property
    def size(self) -> int:
        """The number of points when all have finished."""
        return prod(len(values) for values in self.varied.values())

    @property
    def results(self) -> list[Result]:
        return [point.result for point in self.points if point.result]


@keeping_worker()
def sweep(
    problem: Plant,
    vary: Mapping[str, Iterable[Value | float]],
    *,
    known: Iterable[Result] = (),
    executor: Executor | None = None,
    time_limit: float = 30.0,
    seed: int = 0,
    model: str = "auto",
    on_progress: Callable[[Sweep], None] = ignore,
    cancel: Event | None = None,
    refine: bool = True,
) -> Sweep:
    """Solves `problem` for each combination of values, as in `sweep(problem, {"capacity": [40, 45, 50]})`.

    Points share their plans and bounds, also with the `known` results, such as those of an earlier and shorter sweep.
    `time_limit` is for one point. Points run one after another, or all at once on an `executor`. `on_progress` gets
    the sweep so far after each, in the caller's thread. A cancelled sweep returns the points that have finished.
    Without `refine` it is quicker, and counts no changeovers.
    """
    effort = Effort(time_limit, seed, model, cancel)
    grid = _Grid(problem, _checked(problem.settings, vary), known)
    solver = _PointSolver(effort, refine, released_plan(problem))
    for settings, outcome in _on_executor(grid, solver, executor) if executor else _in_turn(grid, solver):
        grid.record(settings, outcome, refined=refine and not effort.cancelled)
        on_progress(grid.sweep())
    grid.fill_gaps()
    fewest = None
    if list(grid.varied) == ["capacity"] and not effort.cancelled:
        fewest = fewest_shafts(problem, grid.sweep().results, effort)
        if fewest.result:
            grid.share(fewest.result)
    if refine:
        grid.refine_the_rest(solver)
    return replace(grid.sweep(), fewest_shafts=fewest)


def in_rising_order(values: Iterable[Value]) -> list[Value]:
    """No limit comes after every limit."""
    return sorted(values, key=lambda value: inf if value is None else value)


def _checked(settings: Settings, vary: Mapping[str, Iterable[Any]]) -> dict[str, tuple[Value, ...]]:
    if not 1 <= len(vary) <= 2:
        raise InputError(f"Vary one or two settings, not {len(vary)}.")
    varied = {}
    for name, values in vary.items():
        if name not in VARIABLE_SETTINGS:
            raise InputError(f'"{name}" cannot be varied. Choose from {", ".join(VARIABLE_SETTINGS)}.')
        varied[name] = tuple(dict.fromkeys(getattr(replace(settings, **{name: value}), name) for value in values))
        if not varied[name]:
            raise InputError(f"Give at least one value for {name}.")
    if (size := Sweep(varied, ()).size) > MAX_POINTS:
        raise InputError(f"The sweep has {size:,} points; the limit is {MAX_POINTS:,}. Take larger steps.")
    return varied


@dataclass(frozen=True)
class _PointSolver:
    effort: Effort
    refine: bool
    released: Plan | None

    def __call__(self, problem: Problem, known: Sequence[Result]) -> Outcome:
        effort = self.effort
        try:
            if not self.refine:
                return effort.search(problem, known)
            found = effort.limited_to(effort.time_limit - effort.seconds_for_refining).search(problem, known)
        except ConflictError as error:
            return error
        return effort.refined(found, self.released)


class _Grid:
    def __init__(self, plant: Plant, varied: dict[str, tuple[Value, ...]], known: Iterable[Result]) -> None:
        self.plant, self.varied, self.given = plant, varied, list(known)
        self.results: dict[Settings, Result] = {}
        self.errors: dict[Settings, InputError] = {}
        self.refined: dict[Settings, Plan] = {}
        self.all = [self._settings(values) for values in product(*varied.values())]
        for result in self.given:
            if (settings := result.problem.settings) in self.all and result.problem == self.problem(settings):
                self.record(settings, result)

    @property
    def known(self) -> list[Result]:
        return [*self.given, *self.results.values()]

    def coarse_to_fine(self) -> list[Settings]:
        """Ends first, then midpoints. The shape shows early, and each point has a plan and a bound to start from."""
        ranks = {name: _bisection_ranks(in_rising_order(values)) for name, values in self.varied.items()}
        return sorted(self.all, key=lambda settings: max(ranks[name][getattr(settings, name)] for name in ranks))

    def problem(self, settings: Settings) -> Problem | InputError:
        try:
            return variant(self.plant, settings)
        except InputError as error:
            return error

    def record(self, settings: Settings, outcome: Outcome, refined: bool = False) -> None:
        if isinstance(outcome, Result):
            if refined:
                self.refined[settings] = outcome.plan
            # Points that ran side by side did not know of each other.
            self.results[settings] = shared([outcome], self.known)[0]
            self.share(self.results[settings])
        elif settings not in self.results:
            self.errors[settings] = outcome

    def share(self, news: Result) -> None:
        self.results = dict(zip(self.results, shared(list(self.results.values()), [news]), strict=True))

    def fill_gaps(self) -> None:
        """A point that ran out of time before it met the last allowed days may fit another's plan."""
        for settings in list(self.errors):
            problem = self.problem(settings)
            if isinstance(problem, Problem) and (found := best_known(problem, self.known)):
                del self.errors[settings]
                self.record(settings, found)

    def refine_the_rest(self, solver: _PointSolver) -> None:
        """A point that has taken a cheaper plan from another needs refining again, which may lower its penalty too."""
        effort = solver.effort
        while not effort.cancelled and (settings := next(filterfalse(self._is_refined, self.results), None)):
            self.record(settings, effort.refined(self.results[settings], solver.released), not effort.cancelled)

    def sweep(self) -> Sweep:
        finished = (settings for settings in self.all if settings in self.results or settings in self.errors)
        return Sweep(self.varied, tuple(map(self._point, finished)))

    def _point(self, settings: Settings) -> SweepPoint:
        if result := self.results.get(settings):
            return SweepPoint(settings, result, changeovers=result.changeovers if self._is_refined(settings) else None)
        error = self.errors[settings]
        proven = isinstance(error, ConflictError) and not isinstance(error, UndecidedError)
        return SweepPoint(settings, None, str(error), getattr(error, "order_ids", ()) if proven else ())

    def _is_refined(self, settings: Settings) -> bool:
        return self.refined.get(settings) is self.results[settings].plan

    def _settings(self, values: Sequence[Any]) -> Settings:
        return replace(self.plant.settings, **dict(zip(self.varied, values, strict=True)))


def _bisection_ranks(values: Sequence[Value]) -> dict[Value, int]:
    order, spans = [0, len(values) - 1], [(0, len(values) - 1)]
    for first, last in spans:
        if last - first > 1:
            order.append(middle := (first + last) // 2)
            spans.extend([(first, middle), (middle, last)])
    return {values[index]: rank for rank, index in enumerate(order)}


def _in_turn(grid: _Grid, solver: _PointSolver) -> Iterator[tuple[Settings, Outcome]]:
    for settings in grid.coarse_to_fine():
        if solver.effort.cancelled:
            return
        problem = grid.problem(settings)
        yield settings, problem if isinstance(problem, InputError) else solver(problem, grid.known)


def _on_executor(grid: _Grid, solver: _PointSolver, executor: Executor) -> Iterator[tuple[Settings, Outcome]]:
    remote = replace(solver, effort=replace(solver.effort, cancel=None))  # an Event cannot be sent to another process
    futures = {}
    try:
        for settings in grid.coarse_to_fine():
            if isinstance(problem := grid.problem(settings), InputError):
                yield settings, problem
            else:
                start = best_known(problem, grid.known)
                futures[executor.submit(remote, problem, [start] if start else grid.given[-1:])] = settings
        while futures and not solver.effort.cancelled:
            for future in wait(futures, CANCEL_CHECK_SECONDS, FIRST_COMPLETED).done:
                yield futures.pop(future), future.result()
    finally:
        for future in futures:
            future.cancel()
