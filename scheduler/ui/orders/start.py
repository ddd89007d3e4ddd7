"""Says where the orders do not fit the plan's start date or the plant, and offers a start that fits."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

import streamlit as st

from scheduler.domain import InputError, Order, Settings
from scheduler.domain.limits import FIRST_YEAR, LAST_YEAR
from scheduler.planning.ways_out import fresh_start
from scheduler.replanning.notes import name_orders
from scheduler.replanning.progress.work_done import StartBeforeReleaseError
from scheduler.ui.session import Session, current_session
from scheduler.ui.text import plain
from scheduler.wording import count, day

_LONG_WAIT = timedelta(days=365)


def check_fit(session: Session) -> None:
    scenario = session.scenario
    try:
        orders, missing = scenario.problem().orders, scenario.situation.missing
    except StartBeforeReleaseError as error:
        session.show_input_error(error)
        return
    except InputError as error:
        st.warning(plain(f"These orders cannot be planned yet. {error}"), icon=":material/warning:")
        return
    if missing:
        st.warning(plain(f"Under way, but no longer in the book: {name_orders(missing)}."), icon=":material/warning:")
    start, running = scenario.settings.start, scenario.plant.released or scenario.plant.corrections
    overdue = sum(order.due_date < start for order in orders)
    if overdue:
        which = (
            "Every order is"
            if overdue == len(orders)
            else f"{count(overdue, 'order')} {'is' if overdue == 1 else 'are'}"
        )
        told = f"{which} due before the plan starts on {day(start)}, and so will be late."
    elif orders and not running and min(order.due_date for order in orders) - start > _LONG_WAIT:
        told = f"The plan starts on {day(start)}, more than a year before the first order is due."
    else:
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        (st.warning if overdue == len(orders) else st.info)(told, icon=":material/event_busy:")
        fitting = next(scenario.calendar.working_days(_fitting_month(orders, scenario.settings)))
        # A running plant's start date only moves on, unless the book is so old that it must be another plant's.
        if not running and fitting != start:
            st.button(f"Start on {day(fitting)}", on_click=_start_on, args=(fitting,), type="primary")
        elif running and overdue == len(orders):
            help = "Plan these orders in an empty plant, without the released plan and the progress."
            st.button(f"Start afresh on {day(fitting)}", help=help, on_click=_start_afresh_on, args=(fitting,))


def _fitting_month(orders: Sequence[Order], settings: Settings) -> date:
    """The first of the latest month from which each order, taken alone, can be on time in five-day weeks."""

    def latest_start(order: Order) -> int:
        shaft_days = order.sides * -(-order.quantity // (order.daily_output or settings.daily_output))
        shafts = min(settings.capacity, order.sides * (settings.max_shafts_of(order) or settings.capacity))
        working_days = settings.stage1_days_of(order) + -(-shaft_days // shafts)
        return order.due_date.toordinal() - settings.shipping_days_of(order) - working_days * 7 // 5

    earliest, latest = date(FIRST_YEAR, 1, 1).toordinal(), date(LAST_YEAR, 1, 1).toordinal()
    return date.fromordinal(max(earliest, min(latest, *map(latest_start, orders)))).replace(day=1)


def _start_afresh_on(start: date) -> None:
    session = current_session()
    way = fresh_start(session.scenario)
    session.take_way_out(
        way._replace(changes={**way.changes, "settings": replace(session.scenario.settings, start=start)})
    )


def _start_on(start: date) -> None:
    session = current_session()
    session.save(settings=replace(session.scenario.settings, start=start), undo="Move the start date")
    session.reset_widgets()
