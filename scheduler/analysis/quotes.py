"""When a new order can be promised, and what an earlier date would cost."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import count, takewhile
from threading import Event
from typing import Any

from scheduler.analysis.bounds import carried_bound
from scheduler.analysis.carry import best_known, improved
from scheduler.analysis.difference import Difference, price_change
from scheduler.analysis.effort import Effort, ignore
from scheduler.analysis.threshold import narrow
from scheduler.analysis.variants import with_added
from scheduler.domain import ConflictError, Order, Plan, Problem, Result
from scheduler.domain.errors import UndecidedError
from scheduler.domain.values import days_after
from scheduler.solver import dispatch, earliest_dates


@dataclass(frozen=True)
class Quote:
    """`earliest` holds the new order, due on the earliest date found that adds no penalty. `asked` has it due as asked.

    Dates are those of delivery. Any date before `not_before` is proven to add penalty, or to be out of reach. Where the
    date asked has no plan, because of a last allowed day, `asked` is None and `refusal` says why.
    """

    order_id: str
    earliest: Difference
    not_before: date
    asked: Difference | None = None
    refusal: str = ""

    @property
    def earliest_date(self) -> date:
        return self.earliest.after.problem.orders_by_id[self.order_id].due_date

    @property
    def proven(self) -> bool:
        """Whether `earliest_date` adds nothing to the best possible plan, and every date before it would."""
        return self.not_before == self.earliest_date and self.earliest.added_penalty.proven


def quote(
    book: Result,
    quantity: int,
    revenue: Decimal,
    due_date: date | None = None,
    *,
    order_id: str | None = None,
    time_limit: float = 30.0,
    seed: int = 0,
    model: str = "auto",
    on_progress: Callable[[Quote], None] = ignore,
    cancel: Event | None = None,
    **fields: Any,
) -> Quote:
    """The earliest date at which a new order adds no penalty to `book`, and what it adds if due on `due_date`.

    `fields` are any further fields of the new order; `finish_by` binds only for the date asked. Each of the two answers
    takes at most `time_limit`. `on_progress` gets a first quote at once, then each better one.
    """
    order_id = order_id or free_order_id(book.problem.orders_by_id)
    order = Order(order_id, quantity, revenue, due_date or book.problem.settings.start, **fields)
    effort = Effort(time_limit, seed, model, cancel)
    search = DateSearch(book, order, due_date is not None, on_progress)
    search.price_asked_date(effort)
    if due_date is None and book.status != "optimal":
        # The dates tried below go on from the book's plan. What time alone would gain is not theirs.
        clock = effort.start_clock()
        search.learn_book(effort.limited_to(time_limit / 4).search(book.problem, [book]))
        effort = effort.limited_to(clock.left)
    search.bring_date_forward(effort)
    return search.quote


def free_order_id(taken: Container[str]) -> str:
    return next(order_id for number in count(1) if (order_id := f"New-{number}") not in taken)


def fitted_into_idle_time(book: Result, order: Order) -> Plan:
    """The book's plan as it stands, with the order in the shaft-days that it leaves free, however late that is."""
    return dispatch(replace(with_added(book.problem, [order]), pinned=book.plan.tasks), "earliest-due").plan


class DateSearch:
    """Keeps the best plan for the book, and one of the same penalty that has the new order on time as well.

    It works in days of completion. Only a Quote adds the days of shipping.
    """

    def __init__(self, book: Result, order: Order, has_date: bool, on_progress: Callable[[Quote], None]) -> None:
        self.book, self.order, self.on_progress = book, order, on_progress
        self.shipping_days = book.problem.settings.shipping_days_of(order)
        self.as_asked = with_added(book.problem, [order]) if has_date else None
        self.asked: Result | None = None
        self.refusal = ""
        self.not_before = earliest_dates(with_added(book.problem, [order]))[order.order_id]
        self.earliest = self._promise(fitted_into_idle_time(book, order))
        self._learn_asked(self.earliest)
        self.quote = self._quote()
        on_progress(self.quote)

    def price_asked_date(self, effort: Effort) -> None:
        if self.as_asked is None:
            return
        try:
            self._learn_both(price_change(self.book, self.as_asked, effort, self._learn_both, self.earliest))
        except ConflictError as error:
            self.refusal = str(error)
            self._report()

    def bring_date_forward(self, effort: Effort) -> None:
        narrow(self._open_days, self._try, effort, self.book.problem.shaft_days)

    def learn_book(self, book: Result) -> None:
        self.book = improved(self.book, book)
        if self.book.total_penalty < self.earliest.total_penalty:
            self.earliest = self._promise(fitted_into_idle_time(self.book, self.order))
        self._report()

    def _open_days(self) -> list[date]:
        days, best = self.book.problem.calendar.working_days(self.not_before), self._completion(self.earliest.plan)
        return list(takewhile(lambda day: day < best, days))

    def _try(self, completion: date, effort: Effort) -> None:
        target = self.book.total_penalty
        try:
            result = effort.search(
                self._problem(completion, must_be_on_time=True),
                [self.earliest, self.book],
                enough=lambda result: not result.lower_bound <= target < result.total_penalty,
            )
        except UndecidedError:
            return
        except ConflictError:
            self._rule_out(completion)
            self._report()
        else:
            self._learn(result)

    def _learn_both(self, difference: Difference) -> None:
        self._learn(difference.after)
        self.learn_book(difference.before)

    def _learn(self, result: Result) -> None:
        """Takes what a result with the new order says about the book, the earliest date and the asked one."""
        self.book = improved(self.book, result)
        on_time = result.problem.last_day_within(result.problem.orders_by_id[self.order.order_id], 0)
        if carried_bound(result, self._problem(on_time, must_be_on_time=True)) > self.book.total_penalty:
            self._rule_out(on_time)
        self.earliest = min(self.earliest, self._promise(result.plan), key=self._merit)
        self._learn_asked(result)
        self._report()

    def _learn_asked(self, source: Result) -> None:
        if self.as_asked:
            self.asked = improved(self.asked, source) if self.asked else best_known(self.as_asked, [source])

    def _rule_out(self, completion: date) -> None:
        following = next(self.book.problem.calendar.working_days(completion + timedelta(1)))
        self.not_before = max(self.not_before, following)

    def _merit(self, promise: Result) -> tuple[Decimal, date]:
        return promise.total_penalty, self._completion(promise.plan)

    def _completion(self, plan: Plan) -> date:
        return plan.completion_dates[self.order.order_id]

    def _report(self) -> None:
        earlier, self.quote = self.quote, self._quote()
        if self.quote != earlier:
            self.on_progress(self.quote)

    def _quote(self) -> Quote:
        self.earliest = improved(self.earliest, self.book)
        self.asked = self.asked and improved(improved(self.asked, self.earliest), self.book)
        asked = Difference(self.book, self.asked) if self.asked else None
        not_before = days_after(self.not_before, self.shipping_days)
        earliest = Difference(self.book, self.earliest)
        return Quote(self.order.order_id, earliest, not_before, asked, "" if asked else self.refusal)

    def _promise(self, plan: Plan) -> Result:
        """`plan`, with the new order due on the day that it is delivered."""
        return Result(self._problem(self._completion(plan), self.order.must_be_on_time), plan)

    def _problem(self, completion: date, must_be_on_time: bool) -> Problem:
        due_date = days_after(completion, self.shipping_days)
        order = replace(self.order, due_date=due_date, must_be_on_time=must_be_on_time, finish_by=None)
        return with_added(self.book.problem, [order])
