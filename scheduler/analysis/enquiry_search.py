"""The search for the best set of enquiries, and the bound on what any set can gain.

The solver minimises the penalty plus a cost for each enquiry that it declines. That cost is a *weight* times the
enquiry's margin. At a weight of 1 the optimum has the most net gain. The aim of no added penalty is a constraint, which
is relaxed in Lagrange's way: if the solver's bound at weight w is B, a choice with the base penalty P declines at least
(B - P) / w of margin. That holds at any weight, and is tight once the weight is so small that no added penalty pays.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from scheduler.analysis.carry import best_known, improved, with_bound
from scheduler.analysis.effort import Effort, Stop
from scheduler.analysis.lateness import out_of_reach
from scheduler.analysis.variants import with_added
from scheduler.domain import ConflictError, Enquiry, Lateness, Order, Problem, Result
from scheduler.domain.money import to_cents
from scheduler.domain.pricing import exact_penalty
from scheduler.domain.result import NO_PENALTY
from scheduler.solver import Selection, select_orders
from scheduler.wording import day

# Each is a share of the time that is left when that step begins.
SHARE_FOR_FORCED = 0.25
SHARE_FOR_BASE = 0.35
SHARE_FOR_BOUND = 0.25
SHARE_FOR_PAID_LATENESS = 0.2

MARGIN_LOST_TO_GAP = Fraction(1, 10)


class Choice(NamedTuple):
    """The best plans found without the enquiries and with those taken, and what is proven about the choice."""

    book: Result
    result: Result
    most_net_gain: Decimal
    proven: bool
    out_of_reach: Mapping[str, date]


class EnquirySearch:
    """`base` is the best plan for the book with the enquiries forced in, and `best` that for the best choice so far."""

    def __init__(
        self,
        book: Result,
        enquiries: Sequence[Enquiry],
        margins: Mapping[str, Decimal],
        no_added_penalty: bool,
        on_progress: Callable[[Choice], None],
    ) -> None:
        self.book = self.base = self.best = book
        self.margins, self.no_added_penalty, self.on_progress = margins, no_added_penalty, on_progress
        orders = {each.order.order_id: replace(each.order, must_be_on_time=True) for each in enquiries}
        self.out_of_reach = out_of_reach(with_added(book.problem, orders.values()), orders.values())
        self.forced = [orders[each.order.order_id] for each in enquiries if each.forced]
        open_ids = (each.order.order_id for each in enquiries if each.forced is None)
        self.optional = [orders[order_id] for order_id in open_ids if order_id not in self.out_of_reach]
        self.bounds: dict[Fraction, Fraction] = {}  # the solver's, by weight
        self.reported: Choice | None = None

    def run(self, effort: Effort, start_from: Result | None) -> Choice:
        clock = effort.start_clock()

        def share(of_the_rest: float) -> Effort:
            return effort.limited_to(clock.left * of_the_rest)

        if self.forced:
            self._force_in(share(SHARE_FOR_FORCED if self.optional else 1), start_from)
        if start_from:
            self._resume(start_from)
        self._report()
        if self._held_to.status != "optimal":
            self._choose_quickly(share(1).first_look(self.base.problem))
            # Unless that plan gets a turn of its own, the time spent on the choice would hide some added penalty.
            if not effort.cancelled:
                turn = share(SHARE_FOR_BASE if self._is_open(effort) else 1)
                self._learn_base(turn.search(self._held_to.problem, [self._held_to]))
                self._report()
        if self.no_added_penalty:
            self._find_most_margin(share)
        elif self._is_open(effort):
            self._select(Fraction(1), share(1))
        return self._report()

    @property
    def _held_to(self) -> Result:
        """The plan from which the aim counts added penalty."""
        return self.base if self.no_added_penalty else self.book

    def _choose_quickly(self, effort: Effort) -> None:
        if self._is_open(effort) and self.no_added_penalty:
            self._select_within_paid_lateness(effort)
        elif self._is_open(effort):
            self._select(Fraction(1), effort)

    def _find_most_margin(self, share: Callable[[float], Effort]) -> None:
        # Nothing can be proven without the base's own optimum. Then one short search gives a bound, and the rest of the
        # time goes into a good choice.
        if self.base.status != "optimal" and self._is_open(effort := share(SHARE_FOR_BOUND)):
            self._select(self._weight_for_gap(), effort)
        while self._is_open(effort := share(SHARE_FOR_PAID_LATENESS if self.base.status == "optimal" else 1)):
            if not self._select_within_paid_lateness(effort):
                break
        weight: Fraction | None = Fraction(1)
        while weight and self._is_open(effort := share(1)) and effort.time_limit:
            weight = self._select(weight, effort)

    def _is_open(self, effort: Effort) -> bool:
        return bool(self.optional) and not effort.cancelled and not self._choice().proven

    def _force_in(self, effort: Effort, start_from: Result | None) -> None:
        for order in self.forced:
            if earliest := self.out_of_reach.get(order.order_id):
                raise ConflictError(
                    f"Enquiry {order.order_id} is forced in, but cannot be ready in time even alone in the plant: it "
                    f"can be delivered on {day(earliest)} at the earliest. Give it later dates, or do not force it.",
                    [order.order_id],
                )
        known = [self.book, *([start_from] if start_from else [])]
        self.base = self.best = effort.search(with_added(self.book.problem, self.forced), known)
        self.book = improved(self.book, self.base)

    def _resume(self, earlier: Result) -> None:
        if carried := best_known(self._problem_with(earlier.problem.orders_by_id), [earlier]):
            self._learn(carried)

    def _select_within_paid_lateness(self, effort: Effort) -> bool:
        """Holds each order to the penalty that it has now, so that the search weighs margins only against each other.

        It proves nothing, since orders could also trade places at the same total. It ends early, and gives True, if it
        comes upon a cheaper plan for the base: the orders must then be held to that.
        """
        held_to, stop = self.best, Stop(effort.cancel)
        rows = (row for row in held_to.lateness if row.order.order_id in self.base.problem.orders_by_id)
        held = [_held_to_its_penalty(held_to.problem, row) for row in rows]

        def learn(selection: Selection) -> None:
            found = selection.result
            self._learn(Result(self._problem_with(found.problem.orders_by_id), found.plan))
            if self.base.total_penalty < held_to.total_penalty:
                stop.set()

        problem = replace(self.base.problem, orders=(*held, *self.optional))
        self._solve(problem, Fraction(1), replace(effort, cancel=stop), learn)
        return self.base.total_penalty < held_to.total_penalty

    def _select(self, weight: Fraction, effort: Effort) -> Fraction | None:
        """Searches at that weight. Gives a smaller one to go on with, if it finds that added penalty pays at this."""
        stop, smaller = Stop(effort.cancel), None

        def learn(selection: Selection) -> None:
            nonlocal smaller
            self.bounds[weight] = max(self.bounds.get(weight, Fraction()), selection.lower_bound)
            self._learn(selection.result)
            if self.no_added_penalty and self.base.status == "optimal":
                smaller = self._weight_against(selection.result, weight) or smaller
            if smaller or self._choice().proven:
                stop.set()

        self._solve(with_added(self.base.problem, self.optional), weight, replace(effort, cancel=stop), learn)
        return smaller

    def _solve(self, problem: Problem, weight: Fraction, effort: Effort, learn: Callable[[Selection], None]) -> None:
        learn(
            select_orders(
                problem,
                {order.order_id: weight * Fraction(self.margins[order.order_id]) for order in self.optional},
                time_limit=effort.time_limit,
                seed=effort.seed,
                start_from=self.best.plan,
                on_progress=learn,
                cancel=effort.cancel,
            )
        )

    def _weight_for_gap(self) -> Fraction:
        """A small weight keeps added penalty from paying, but the bound then loses the base's gap divided by it."""
        gap = Fraction(self.base.total_penalty - self.base.lower_bound)
        margin = sum(Fraction(self.margins[order.order_id]) for order in self.optional)
        return Fraction(1, max(1, int(MARGIN_LOST_TO_GAP * margin / gap)))

    def _weight_against(self, rival: Result, weight: Fraction) -> Fraction | None:
        """Half the weight at which `rival` ties with the best choice, if it adds penalty and wins at this `weight`."""
        added, more_margin = _exact(rival) - _exact(self.best), Fraction(self._margin(rival) - self._margin(self.best))
        return added / more_margin / 2 if 0 < added <= weight * more_margin else None

    def _learn(self, result: Result) -> None:
        """Takes a plan for the book with some of the enquiries."""
        self._learn_base(result)
        if self._merit(result) > self._merit(self.best):
            self.best = result
        elif result.problem.orders_by_id.keys() == self.best.problem.orders_by_id.keys():
            self.best = improved(self.best, result)
        self._report()

    def _learn_base(self, source: Result) -> None:
        self.book = improved(self.book, source)
        self.base = improved(improved(self.base, source), self.book) if self.forced else self.book
        self.best = max(self.best, self.base, key=self._merit)

    def _merit(self, result: Result) -> tuple[Decimal, Decimal]:
        """Of two choices with the same net gain, the better has the less penalty."""
        if not self.no_added_penalty:
            return self._margin(result) - result.total_penalty, -result.total_penalty
        adds_penalty = result.total_penalty > self.base.total_penalty or _exact(result) > _exact(self.base)
        return Decimal(-1) if adds_penalty else self._margin(result), -result.total_penalty

    def _report(self) -> Choice:
        choice = self._choice()
        if choice != self.reported:
            self.reported = choice
            self.on_progress(choice)
        return choice

    def _choice(self) -> Choice:
        book, base, best = self.book, self.base, with_bound(self.best, self.base.lower_bound)
        margin = self._margin(best)
        whole = sum((self.margins[order.order_id] for order in (*self.forced, *self.optional)), NO_PENALTY)
        # The book's best penalty is at most that of its plan, so a bound on the gain may count from there.
        if self.no_added_penalty:
            declined = (ceil((bound - _exact(base)) / weight * 100) for weight, bound in self.bounds.items())
            most_margin = whole - Decimal(max([0, *declined])) / 100
            most = most_margin - max(NO_PENALTY, base.lower_bound - book.total_penalty)
            proven = margin == most_margin and base.status == "optimal"
        else:
            least_cost = max(base.lower_bound, to_cents(self.bounds.get(Fraction(1), Fraction())))
            most = whole - max(NO_PENALTY, least_cost - book.total_penalty)
            proven = best.total_penalty + whole - margin == least_cost
        for weight, bound in self.bounds.items():  # a cheaper plan for this choice would beat the solver's bound
            best = with_bound(best, to_cents(max(Fraction(), bound - weight * Fraction(whole - margin))))
        return Choice(book, best, most, proven or not self.optional, self.out_of_reach)

    def _margin(self, result: Result) -> Decimal:
        taken = result.problem.orders_by_id
        return sum((margin for order_id, margin in self.margins.items() if order_id in taken), NO_PENALTY)

    def _problem_with(self, order_ids: Collection[str]) -> Problem:
        return with_added(self.base.problem, (order for order in self.optional if order.order_id in order_ids))


def _exact(result: Result) -> Fraction:
    late = (row for row in result.lateness if row.days_late)
    return sum((exact_penalty(result.problem, row.order, row.completion_date) for row in late), Fraction())


def _held_to_its_penalty(problem: Problem, row: Lateness) -> Order:
    """The order free of charge, but bound to finish within the periods that it pays for."""
    order = row.order
    if not problem.penalty_per_period(order):
        return order
    paid_until = problem.last_day_within(order, row.periods_late * problem.settings.penalty_period)
    return replace(order, penalty_rate=Decimal(0), finish_by=min(paid_until, order.finish_by or date.max))
