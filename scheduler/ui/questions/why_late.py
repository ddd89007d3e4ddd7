"""Why an order is late, and what having it on time would cost."""

from decimal import Decimal
from functools import partial

import streamlit as st

from scheduler.analysis import Difference, why_order_is_late
from scheduler.domain import InputError, Result
from scheduler.planning.questions import THOROUGH_SECONDS, price_on_time
from scheduler.reports import answers
from scheduler.store import Workspace
from scheduler.ui import jobs
from scheduler.ui.questions.marks import mark_on_time
from scheduler.ui.questions.widgets import show_range
from scheduler.ui.session import Session
from scheduler.ui.text import plain, show_error
from scheduler.wording import count, day

_SLOT = "on-time"
_MOST_SLIPS = 5


def show_why_order_is_late(session: Session, result: Result, order_id: str) -> None:
    """The reason for one order, and what having it on time would cost. Nothing is drawn if it is on time."""
    current = _is_current(session, result)
    if late := why_order_is_late(result, order_id, session.scenario.situation if current else None):
        st.markdown(plain(answers.reason(late, result.problem)))
        if late.gives_way and current:
            _offer_on_time(session, result, order_id)


def _is_current(session: Session, result: Result) -> bool:
    try:
        return session.scenario.problem() == result.problem
    except InputError:
        return False


def _offer_on_time(session: Session, result: Result, order_id: str) -> None:
    key = (result.problem, order_id)
    # Looking at another order must not cancel the search for this one's answer.
    if st.session_state.get(_SLOT) == order_id and (job := jobs.current(_SLOT, key)):
        _show_cost(session, job, order_id)
    else:
        st.button("What would on time cost?", on_click=_ask, args=(session.workspace, result, order_id))


def _ask(workspace: Workspace, result: Result, order_id: str) -> None:
    st.session_state[_SLOT] = order_id
    jobs.start(_SLOT, (result.problem, order_id), partial(price_on_time, workspace, result, order_id), THOROUGH_SECONDS)


def _show_cost(session: Session, job: jobs.Job[Difference], order_id: str) -> None:
    jobs.show_progress(job, "Planning with it on time")
    if job.error:
        show_error(job.error)
    if not (cost := job.value):
        return

    def money(amount: Decimal) -> str:
        return plain(session.money(amount))

    lines = [
        f"- Order {plain(slip.order_id)} slips to {day(slip.after.completion_date)}: {money(slip.added_penalty)} more"
        for slip in cost.slips[:_MOST_SLIPS]
    ]
    if len(cost.slips) > _MOST_SLIPS:
        lines.append(f"- and {count(len(cost.slips) - _MOST_SLIPS, 'more order')}")
    if saved := -sum((change.added_penalty for change in cost.changes if not change.slips), Decimal()):
        lines.append(f"- Orders that end sooner save {money(saved)}")
    with st.container(border=True, gap="xsmall"):
        st.markdown(f"On time, it adds **{money(cost.added_penalty.value)}** to the total penalty.")
        show_range(cost.added_penalty, session.scenario.currency)
        st.markdown("\n".join(lines) if cost.slips else "No other order slips.")
        st.button("Make it on time", icon=":material/flag:", on_click=mark_on_time, args=(session, order_id))
