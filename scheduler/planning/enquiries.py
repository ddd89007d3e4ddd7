"""The Promise page's choice of enquiries: the searches that make up its answer, and what taking it changes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

from scheduler.analysis import Acceptance, accept, offer_dates
from scheduler.analysis.effort import Effort
from scheduler.domain import Enquiry, Problem
from scheduler.planning.jobs import Control
from scheduler.planning.questions import THOROUGH_SECONDS, keep, plan_for
from scheduler.store import Changes, Scenario, Workspace

LEAST_SECONDS_FOR_OFFERS, SECONDS_FOR_ONE_OFFER, MOST_SECONDS_FOR_OFFERS = 10.0, 2.0, 45.0


@dataclass(frozen=True)
class Question:
    problem: Problem
    enquiries: tuple[Enquiry, ...]
    margin_rate: Decimal
    no_added_penalty: bool

    @property
    def unforced(self) -> "Question":
        return replace(self, enquiries=tuple(replace(each, forced=None) for each in self.enquiries))

    @property
    def seconds_for_book(self) -> float:
        """Enough for a first answer: the choice goes on improving the book's plan."""
        return Effort(THOROUGH_SECONDS).first_look(self.problem).time_limit

    @property
    def longest_seconds(self) -> float:
        choosing = THOROUGH_SECONDS * (1 if self == self.unforced else 2)
        return self.seconds_for_book + choosing + _seconds_for_offers(len(self.enquiries))


@dataclass(frozen=True)
class Answer:
    """`free` is the choice with nothing forced in or out. It is None while that is not known."""

    question: Question
    chosen: Acceptance
    free: Acceptance | None = None


def choose_enquiries(workspace: Workspace, question: Question, last: Answer | None, control: Control[Answer]) -> Answer:
    """First the choice, then what forcing has cost, then dates for the declined. `last` is the answer before this."""
    book = plan_for(workspace, question.problem, question.seconds_for_book, control.cancel)
    search = partial(
        accept,
        margin_rate=question.margin_rate,
        no_added_penalty=question.no_added_penalty,
        time_limit=THOROUGH_SECONDS,
        cancel=control.cancel,
    )
    free = last.free if last and last.question.unforced == question.unforced else None

    def report(so_far: Acceptance) -> None:
        if so_far.taken or control.value:  # the search starts from declining everything, which is no answer yet
            control.report(Answer(question, so_far))

    earlier = free if question == question.unforced and free else last and last.chosen
    chosen = search(book, question.enquiries, start_from=earlier.result if earlier else None, on_progress=report)
    keep(workspace, chosen.difference.before)
    if question == question.unforced:
        free = chosen
    elif not (free and free.proven) and not control.cancel.is_set():
        control.report(Answer(question, chosen))
        control.say("Comparing with a free choice")
        start = free if free and free.net_gain > chosen.net_gain else chosen
        free = search(chosen.difference.before, question.unforced.enquiries, start_from=start.result)
    control.report(Answer(question, chosen, free))
    control.say("Finding dates for the declined enquiries")
    chosen = offer_dates(
        chosen,
        time_limit=_seconds_for_offers(len(chosen.declined)),
        on_progress=lambda so_far: control.report(Answer(question, so_far, free)),
        cancel=control.cancel,
    )
    return Answer(question, chosen, free)


def taking(scenario: Scenario, chosen: Acceptance) -> Changes:
    """The enquiries taken move into the book, in the order in which their plan has them. The declined ones stay."""
    new = (row.order for row in chosen.difference.newcomers)
    left = tuple(each for each in scenario.enquiries if each.order.order_id not in chosen.taken)
    return {"orders": (*scenario.orders, *new), "enquiries": left}


def with_enquiries(listed: Sequence[Enquiry], new: Sequence[Enquiry]) -> tuple[Enquiry, ...]:
    """A new enquiry takes the place of a listed one with its id, and stays forced in or out if that was."""
    by_id = {each.order.order_id: each for each in listed}
    for enquiry in new:
        old = by_id.get(enquiry.order.order_id)
        by_id[enquiry.order.order_id] = replace(enquiry, forced=old.forced) if old else enquiry
    return tuple(by_id.values())


def _seconds_for_offers(declined: int) -> float:
    return min(max(LEAST_SECONDS_FOR_OFFERS, SECONDS_FOR_ONE_OFFER * declined), MOST_SECONDS_FOR_OFFERS)
