"""The enquiries that are taken and declined, and the click that adds those taken to the book."""

from collections.abc import Callable, Sequence

import streamlit as st

from scheduler.analysis import Acceptance
from scheduler.domain import Enquiry
from scheduler.planning.enquiries import Answer, taking
from scheduler.planning.questions import keep
from scheduler.reports import answers
from scheduler.reports.choice_csv import choice_csv
from scheduler.ui.questions.widgets import csv_download, show_notes, show_order_changes, side_by_side
from scheduler.ui.replan.tables import show_table
from scheduler.ui.session import Session
from scheduler.ui.text import plain
from scheduler.ui.widgets.figures import figure, figure_row
from scheduler.wording import count, money_heading


def show_answer(session: Session, answer: Answer, on_added: Callable[[], None]) -> None:
    chosen, currency = answer.chosen, session.scenario.currency
    with figure_row("choice"):
        figure("Taken", f"{len(chosen.taken):,} of {len(chosen.enquiries):,}")
        figure("Margin", session.money(chosen.margin))
        figure("Added penalty", session.money(chosen.added_penalty), "The rise in the penalty of the book's orders.")
        figure("Net gain", session.money(chosen.net_gain), "The margin less the added penalty.")
        st.button(
            f"Add {count(len(chosen.taken), 'order')} to the book" if chosen.taken else "Nothing to add",
            type="primary",
            icon=":material/add:",
            help='They get the mark "must be on time", and come with this plan. Undo takes that back.',
            disabled=not chosen.taken,
            on_click=_add,
            args=(session, answer, on_added),
        )
    if answer.free and answer.question != answer.question.unforced:
        st.info(plain(answers.cost_of_forcing(chosen, answer.free, currency)), icon=":material/balance:")
    left, right = side_by_side("choice")
    with left:
        _show_taken(chosen, currency)
    with right:
        _show_declined(answer, currency)
    if slips := chosen.difference.slips:
        st.markdown(f"**{count(len(slips), 'order')} of the book would slip.**")
        show_order_changes(chosen.difference.changes, "Ends now", "Would end", currency)
    else:
        st.markdown("No order of the book would slip.")
    show_notes(answers.choice_notes(chosen))
    csv_download(session, "Download the answer as CSV", "enquiries.csv", choice_csv(chosen))


def _show_taken(chosen: Acceptance, currency: str) -> None:
    st.markdown("**Take**")
    taken, ends = _among(chosen, chosen.taken), chosen.result.plan.completion_dates
    if rows := [_row(chosen, each, currency) | {"Would end": ends[each.order.order_id]} for each in taken]:
        show_table(rows, "The enquiries that are taken")
    else:
        st.caption("None of them.")


def _show_declined(answer: Answer, currency: str) -> None:
    st.markdown("**Decline**")
    chosen, rows = answer.chosen, []
    for enquiry in _among(chosen, chosen.declined):
        offer = chosen.offers.get(enquiry.order.order_id)
        why = answers.why_declined(chosen, enquiry, answer.question.no_added_penalty)
        rows.append(_row(chosen, enquiry, currency) | {"Date to offer": offer and offer.earliest_date, "Why": why})
    if rows:
        show_table(rows, "The enquiries that are declined")
    else:
        st.caption("None of them.")
    if chosen.offers:
        st.caption(answers.about_offers(chosen))


def _among(chosen: Acceptance, order_ids: Sequence[str]) -> list[Enquiry]:
    wanted = set(order_ids)
    return [each for each in chosen.enquiries if each.order.order_id in wanted]


def _row(chosen: Acceptance, enquiry: Enquiry, currency: str) -> dict[str, object]:
    order = enquiry.order
    return {
        "Enquiry": order.order_id,
        **({"Customer": order.customer} if any(each.order.customer for each in chosen.enquiries) else {}),
        money_heading("Margin", currency): chosen.margins[order.order_id],
        "Date asked": order.due_date,
    }


def _add(session: Session, answer: Answer, on_added: Callable[[], None]) -> None:
    chosen, scenario = answer.chosen, session.scenario
    if scenario.enquiries != answer.question.enquiries:  # a second click, or an edit that this answer has not seen
        return
    orders = count(len(chosen.taken), "order")
    keep(session.workspace, chosen.result)
    if session.save(f"Add {orders} from the enquiries", **taking(scenario, chosen)):
        session.notify(f"Added {orders} to the book.")
        on_added()
