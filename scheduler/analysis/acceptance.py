"""Which of a list of enquiries to take."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from threading import Event

from scheduler.analysis.difference import Difference
from scheduler.analysis.effort import Effort, ignore
from scheduler.analysis.enquiry_search import Choice, EnquirySearch
from scheduler.analysis.quotes import DateSearch, Quote
from scheduler.analysis.variants import with_added
from scheduler.domain import Enquiry, InputError, Order, Problem, Result
from scheduler.domain.money import to_cents
from scheduler.domain.result import NO_PENALTY
from scheduler.domain.values import exact_number
from scheduler.solver.runtime.spare_worker import keeping_worker

USUAL_MARGIN_RATE = Decimal("0.1")


@dataclass(frozen=True)
class Acceptance:
    """`difference` leads from the book's plan to one with the enquiries taken, each marked "must be on time".

    No choice that meets the aim gains more than `most_net_gain`, and `proven` says that none is better than this one.
    `margins` is by id. `out_of_reach` has the earliest delivery of each enquiry that could not be on time even alone.
    `offers`, once `offer_dates` has filled it, has a later date for each declined enquiry.
    """

    enquiries: tuple[Enquiry, ...] = field(repr=False)
    margins: Mapping[str, Decimal] = field(repr=False)
    difference: Difference = field(repr=False)
    most_net_gain: Decimal
    proven: bool
    out_of_reach: Mapping[str, date] = field(default_factory=dict)
    offers: Mapping[str, Quote] = field(default_factory=dict, repr=False)

    @property
    def result(self) -> Result:
        """The plan for the book with the enquiries that are taken."""
        return self.difference.after

    @cached_property
    def taken(self) -> tuple[str, ...]:
        return tuple(order_id for order_id in self.margins if order_id in self.result.problem.orders_by_id)

    @cached_property
    def declined(self) -> tuple[str, ...]:
        return tuple(order_id for order_id in self.margins if order_id not in self.result.problem.orders_by_id)

    @property
    def margin(self) -> Decimal:
        return sum((self.margins[order_id] for order_id in self.taken), NO_PENALTY)

    @property
    def added_penalty(self) -> Decimal:
        """Between the best plans found. `difference.added_penalty` has its proven range."""
        return self.result.total_penalty - self.difference.before.total_penalty

    @property
    def net_gain(self) -> Decimal:
        return self.margin - self.added_penalty


@keeping_worker()
def accept(
    book: Problem | Result,
    enquiries: Iterable[Enquiry | Order],
    *,
    margin_rate: Decimal | float = USUAL_MARGIN_RATE,
    no_added_penalty: bool = False,
    start_from: Result | None = None,
    time_limit: float = 30.0,
    seed: int = 0,
    model: str = "auto",
    on_progress: Callable[[Acceptance], None] = ignore,
    cancel: Event | None = None,
) -> Acceptance:
    """The enquiries with the most margin less added penalty, each delivered by its date.

    With `no_added_penalty`, those with the most margin that add nothing to the penalty of the book and the enquiries
    forced in. An enquiry without a margin earns `margin_rate` times its revenue. `start_from` may be the `result` of an
    earlier answer. `time_limit` is for all of it, the plan for a `book` that has none included. Raises ConflictError
    if the enquiries forced in cannot all be on time.
    """
    effort = Effort(time_limit, seed, model, cancel)
    listed = tuple(each if isinstance(each, Enquiry) else Enquiry(each) for each in enquiries)
    margins = margins_of(listed, margin_rate)
    _refuse_misfits(book if isinstance(book, Problem) else book.problem, listed)
    clock = effort.start_clock()
    if isinstance(book, Problem):
        book = effort.first_look(book).search(book, [])  # the search gives it a longer turn after a first choice

    def answer(choice: Choice) -> Acceptance:
        difference = Difference(choice.book, choice.result)
        return Acceptance(listed, margins, difference, choice.most_net_gain, choice.proven, choice.out_of_reach)

    search = EnquirySearch(book, listed, margins, no_added_penalty, lambda choice: on_progress(answer(choice)))
    return answer(search.run(effort.limited_to(clock.left), start_from))


@keeping_worker()
def offer_dates(
    acceptance: Acceptance,
    *,
    time_limit: float = 30.0,
    seed: int = 0,
    model: str = "auto",
    on_progress: Callable[[Acceptance], None] = ignore,
    cancel: Event | None = None,
) -> Acceptance:
    """Adds `offers`: for each declined enquiry by itself, the earliest date that adds no penalty to those taken.

    Each first gets a safe date. The rest of `time_limit` goes into bringing those forward, the largest margin first.
    """
    effort = Effort(time_limit, seed, model, cancel)
    clock = effort.start_clock()
    orders = {each.order.order_id: each.order for each in acceptance.enquiries}
    searches: dict[str, DateSearch] = {}

    def so_far() -> Acceptance:
        return replace(acceptance, offers={order_id: search.quote for order_id, search in searches.items()})

    for order_id in sorted(acceptance.declined, key=lambda order_id: -acceptance.margins[order_id]):
        if not effort.cancelled:
            searches[order_id] = DateSearch(acceptance.result, orders[order_id], False, ignore)
            on_progress(so_far())
    for done, search in enumerate(searches.values()):
        search.bring_date_forward(effort.limited_to(clock.left / (len(searches) - done)))
        on_progress(so_far())
    return so_far()


def margins_of(enquiries: Iterable[Enquiry], margin_rate: Decimal | float) -> dict[str, Decimal]:
    """By id, to the cent."""
    rate = Fraction(exact_number("The margin rate, a share of the revenue,", margin_rate, 1))
    return {
        each.order.order_id: to_cents(
            Fraction(each.order.revenue) * rate if each.margin is None else Fraction(each.margin)
        )
        for each in enquiries
    }


def refuse_ids_in_use(enquiries: Sequence[Enquiry], order_ids: Container[str]) -> None:
    """`order_ids` should include past orders: an enquiry with such an id would inherit the work done on that order."""
    for order_id, count in Counter(each.order.order_id for each in enquiries).items():
        if order_id in order_ids:
            raise InputError(
                f"Enquiry {order_id} has the id of an order in the book, or of one that has left it. Give it another, "
                "or remove it."
            )
        if count > 1:
            raise InputError(f"{count} enquiries have the id {order_id}. Give each its own.")


def _refuse_misfits(book: Problem, enquiries: Sequence[Enquiry]) -> None:
    refuse_ids_in_use(enquiries, book.orders_by_id)
    try:
        with_added(book, (each.order for each in enquiries))
    except InputError as error:
        raise InputError(f"The book and all the enquiries together are too much to plan. {error}") from error
