"""When a new order can be promised, and what an earlier date would cost."""

from collections.abc import Callable, Container
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import count, takewhile
from threading import Event
from time import monotonic

from scheduler.analysis.carry import best_known, improved
from scheduler.analysis.difference import Difference, price_change
from scheduler.analysis.effort import Effort, ignore
from scheduler.analysis.threshold import narrow
from scheduler.domain import ConflictError, Order, Plan, Problem, Result
from scheduler.domain.errors import UndecidedError
from scheduler.solver import dispatch, earliest_dates


@dataclass(frozen=True)
class Quote:
    """`earliest` holds the new order, due on the earliest date found that adds no penalty. `asked` has it due as asked.

    Any date before `not_before` is proven to add penalty, or to be out of reach.
    """

    order_id: str
    earliest: Difference
    not_before: date
    asked: Difference | None = None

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
) -> Quote:
    """The earliest date at which a new order adds no penalty to `book`, and what it adds if due on `due_date`.

    Each of the two answers takes at most `time_limit`. `on_progress` gets a first quote at once, then each better one.
    """
    order_id = order_id or free_order_id(book.problem.orders_by_id)
    order = Order(order_id, quantity, revenue, due_date or book.problem.settings.start)
    effort = Effort(time_limit, seed, model, cancel)
    enquiry = _Enquiry(book, order, due_date is not None, on_progress)
    if due_date is not None:
        enquiry.price_asked_date(effort)
    enquiry.bring_date_forward(effort)
    return enquiry.quote


def free_order_id(taken: Container[str]) -> str:
    return next(order_id for number in count(1) if (order_id := f"New-{number}") not in taken)


class _Enquiry:
    """Keeps the best plan for the book, and one of the same penalty that has the new order on time as well."""

    def __init__(self, book: Result, order: Order, has_date: bool, on_progress: Callable[[Quote], None]) -> None:
        self.book, self.order, self.on_progress = book, order, on_progress
        self.not_before = earliest_dates(self._problem(order.due_date))[order.order_id]
        self.earliest = self._promise(self._fitted_into_idle_time())
        self.asked = best_known(self._problem(order.due_date), [self.earliest, book]) if has_date else None
        self.quote = self._quote()
        on_progress(self.quote)

    def price_asked_date(self, effort: Effort) -> None:
        problem = self._problem(self.order.due_date)
        self._learn_both(price_change(self.book, problem, effort, self._learn_both, self.earliest))

    def bring_date_forward(self, effort: Effort) -> None:
        started = monotonic()
        if self.asked is None and self.book.status != "optimal":
            # The dates tried below go on from the book's plan. What time alone would gain is not theirs.
            self._learn_book(effort.limited_to(effort.time_limit / 4).search(self.book.problem, [self.book]))
        rest = effort.limited_to(effort.time_limit - (monotonic() - started))
        narrow(self._open_dates, self._try, rest, self.book.problem.shaft_days)

    def _open_dates(self) -> list[date]:
        days = self.book.problem.calendar.working_days(self.not_before)
        return list(takewhile(lambda day: day < self.quote.earliest_date, days))

    def _try(self, due_date: date, effort: Effort) -> None:
        target = self.book.total_penalty
        try:
            result = effort.search(
                self._problem(due_date, marked=True),
                [self.earliest, self.book],
                enough=lambda result: not result.lower_bound <= target < result.total_penalty,
            )
        except UndecidedError:
            return
        except ConflictError:
            self._rule_out(due_date)
            self._report()
        else:
            self._learn(result)

    def _learn_both(self, difference: Difference) -> None:
        self._learn(difference.after)
        self._learn_book(difference.before)

    def _learn_book(self, book: Result) -> None:
        self.book = improved(self.book, book)
        if self.book.total_penalty < self.earliest.total_penalty:
            self.earliest = self._promise(self._fitted_into_idle_time())
        self._report()

    def _learn(self, result: Result) -> None:
        """Takes what a result with the new order says about the book, the earliest date and the asked one."""
        self.book = improved(self.book, result)
        if result.lower_bound > self.book.total_penalty:
            self._rule_out(result.problem.orders_by_id[self.order.order_id].due_date)
        self.earliest = min(self.earliest, self._promise(result.plan), key=self._merit)
        self.asked = self.asked and improved(self.asked, result)
        self._report()

    def _rule_out(self, due_date: date) -> None:
        following = next(self.book.problem.calendar.working_days(due_date + timedelta(1)))
        self.not_before = max(self.not_before, following)

    def _merit(self, promise: Result) -> tuple[Decimal, date]:
        return promise.total_penalty, promise.plan.completion_dates[self.order.order_id]

    def _report(self) -> None:
        earlier, self.quote = self.quote, self._quote()
        if self.quote != earlier:
            self.on_progress(self.quote)

    def _quote(self) -> Quote:
        self.earliest = improved(self.earliest, self.book)
        self.asked = self.asked and improved(improved(self.asked, self.earliest), self.book)
        asked = Difference(self.book, self.asked) if self.asked else None
        return Quote(self.order.order_id, Difference(self.book, self.earliest), self.not_before, asked)

    def _fitted_into_idle_time(self) -> Plan:
        """The book's plan as it stands, with the new order in the shaft-days that it leaves free."""
        return dispatch(replace(self._problem(self.not_before), pinned=self.book.plan.tasks), "earliest-due").plan

    def _promise(self, plan: Plan) -> Result:
        """`plan`, with the new order due on the day that it ends."""
        return Result(self._problem(plan.completion_dates[self.order.order_id]), plan)

    def _problem(self, due_date: date, marked: bool = False) -> Problem:
        order = replace(self.order, due_date=due_date, must_be_on_time=marked)
        return replace(self.book.problem, orders=(*self.book.problem.orders, order))
