"""What the new plan must leave alone: frozen days, pinned orders and shafts that are out."""

from dataclasses import replace

import streamlit as st

from scheduler.domain import limits
from scheduler.replanning import Situation
from scheduler.ui.calendar.outages import add_outage, edit_outages
from scheduler.ui.replan.progress import show_notes
from scheduler.ui.session import Session, current_session
from scheduler.wording import day


def choose_holds(session: Session) -> None:
    situation = session.scenario.situation
    freeze, pin = st.columns(2, border=True)
    with freeze:
        _choose_freeze(session, situation)
    with pin:
        _choose_pins(session, situation)
    with st.container():  # so that a note which comes or goes does not reset the form below
        show_notes(situation)
    st.subheader("Outages", anchor=False)
    st.caption("Enter past breakdowns too. The work that they stopped is then not counted as done.")
    add_outage(session)
    edit_outages(session)


def _choose_freeze(session: Session, situation: Situation) -> None:
    st.subheader("Freeze days", anchor=False)
    key = session.key("freeze_days")
    st.number_input(
        "Working days to freeze, from the start date",
        0,
        limits.MAX_WORKING_DAYS,
        situation.state.freeze_days,
        key=key,
        on_change=session.while_current(_save_freeze),
        args=(key,),
        disabled=situation.state.released is None,
    )
    if situation.state.released is None:
        st.caption("Release a plan first. Its next days can then be frozen.")
    elif situation.frozen_until:
        st.caption(f"Up to and including {day(situation.frozen_until)}, work stays as released and none is added.")
    else:
        st.caption("Frozen days stay as released, even where a change would cost less.")


def _choose_pins(session: Session, situation: Situation) -> None:
    st.subheader("Pin orders", anchor=False)
    key, pinned = session.key("pinned_orders"), situation.state.pinned_orders
    ahead = situation.released_plan.completion_dates if situation.released_plan else {}
    st.multiselect(
        "Orders to keep where they are",
        dict.fromkeys([*(order.order_id for order in situation.orders if order.order_id in ahead), *pinned]),
        pinned,
        key=key,
        on_change=session.while_current(_save_pins),
        args=(key,),
        placeholder="Choose orders",
        select_all=False,  # or Enter would pin every order that matches what was typed
        disabled=situation.state.released is None,
    )
    st.caption("A pinned order keeps the shafts and days that it has in the released plan.")


def _save_freeze(key: str) -> None:
    session = current_session()
    session.save(plant=replace(session.scenario.plant, freeze_days=st.session_state[key]), undo="Freeze days")


def _save_pins(key: str) -> None:
    session = current_session()
    session.save(plant=replace(session.scenario.plant, pinned_orders=st.session_state[key]), undo="Pin orders")
