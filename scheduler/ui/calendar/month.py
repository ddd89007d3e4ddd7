"""The month view: what is due and how full the plant is on each day. A click closes a day or works it."""

from calendar import monthrange
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Literal

import streamlit as st

from scheduler import wording
from scheduler.domain import Order, WorkCalendar, limits
from scheduler.domain.holiday_notes import half_days, holiday_notes
from scheduler.domain.values import days_after
from scheduler.domain.work_calendar import WEEKDAYS
from scheduler.store import Scenario
from scheduler.ui.calendar import edits
from scheduler.ui.calendar.workload import Workload, workload
from scheduler.ui.session import Session
from scheduler.ui.text import plain

MONTHS_OFFERED = range(-12, 37)
LONGEST_UNCUT_NAME = 24
MOST_ORDERS_NAMED = 8

Load = tuple[int, int]  # the shafts that are busy on a day, and those that can run


def shown_month(session: Session) -> date:
    """The first day of the month on show: the start's, until the planner turns the page."""
    month: date = st.session_state.get(_month_key(session), session.scenario.settings.start.replace(day=1))
    return month


def turn_to(session: Session, day: date) -> None:
    if limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
        st.session_state[_month_key(session)] = day.replace(day=1)


def show_month(session: Session) -> None:
    month = shown_month(session)
    days = _days_of(month)
    work = workload(session)
    loads = {day: (work.busy[day], session.scenario.problem().shafts_on(day)) for day in days if day in work.busy}
    st.html(f"<style>{Path(__file__).with_suffix('.css').read_text(encoding='utf-8')}{_load_bars(loads)}</style>")
    _toolbar(session, month, sum(map(session.scenario.calendar.is_working, days)))
    with st.grid(len(WEEKDAYS), min_column_width=60, wrap=False, gap="xxsmall", key="month"):
        for weekday in WEEKDAYS:
            st.caption(weekday.title(), text_alignment="center")
        for _ in range(month.weekday()):
            st.space(1)
        for day in days:
            _day_button(session, day, work.due.get(day, ()), loads.get(day))
    st.caption(
        "**Click a day to close it, or to work it.** Shaded days are not worked. :material/edit: marks a day that you "
        f"changed. {_legend(work)}"
    )


def show_holiday_notes(session: Session) -> None:
    """For the month on show, and for all days from the start date to the last one with work or an order due."""
    month, work = _days_of(shown_month(session)), workload(session)
    start = session.scenario.settings.start
    # A mistyped due date must not make the page look up centuries of holidays.
    last = min(max([start, *work.busy, *work.due]), days_after(start, limits.MAX_DAYS))
    with st.container():
        for note in holiday_notes(session.scenario.calendar, min(start, month[0]), max(last, month[-1])):
            st.warning(plain(note), icon=":material/event_busy:")


def _days_of(month: date) -> list[date]:
    return edits.dates_from(month, month.replace(day=monthrange(month.year, month.month)[1]))


def _load_bars(loads: Mapping[date, Load]) -> str:
    return "".join(f".st-key-day-{day} {{ --load: {_percent(load)}%; }}" for day, load in loads.items())


def _percent(load: Load) -> int:
    """Rounded down, so that 100 means no shaft is free."""
    busy, available = load
    return max(1, 100 * busy // max(busy, available))


def _legend(work: Workload) -> str:
    if not work.busy:
        return "The load appears once the Schedule page has a plan." if work.due else ""
    source = "estimated until the Schedule page has planned these days" if work.is_estimate else "in the present plan"
    return f"The bar is the load: the share of the shafts that are busy, {source}."


def _toolbar(session: Session, month: date, working_days: int) -> None:
    start = session.scenario.settings.start
    months = sorted({month, *(_months_on(start, offset) for offset in MONTHS_OFFERED)})
    key = f"month-choice-{month}"

    def turn() -> None:
        if st.session_state[key] != month:  # a browser that lags sends an earlier month's box once more
            turn_to(session, st.session_state[key])

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Earlier", icon=":material/chevron_left:", on_click=turn_to, args=(session, _months_on(month, -1)))
        st.selectbox(
            "Month",
            months,
            index=months.index(month),
            format_func=lambda first: f"{first:%B %Y}",
            key=key,
            on_change=turn,
            label_visibility="collapsed",
            width=190,
        )
        st.button(
            "Later",
            icon=":material/chevron_right:",
            icon_position="right",
            on_click=turn_to,
            args=(session, _months_on(month, 1)),
        )
        st.markdown(f"**{wording.count(working_days, 'working day')}**", text_alignment="right", width="stretch")


def _day_button(session: Session, day: date, due: Sequence[Order], load: Load | None) -> None:
    calendar = session.scenario.calendar
    mark = " :material/edit:" if calendar.single_day(day) else ""
    note = " · ".join(_notes(session.scenario, day))
    due_mark = f" :orange-badge[{len(due):,} due]" if due else ""
    load_mark = f" *{_percent(load)}%*" if load else ""
    st.button(
        f"**{day.day}**{mark}{due_mark}{load_mark} {plain(note)}",
        key=f"day-{day}",
        type=_look(calendar, day),
        help=plain(_details(note, due, load)) or None,
        width="stretch",
        wrap=True,
        on_click=_toggle,
        args=(session, day),
    )


def _details(note: str, due: Sequence[Order], load: Load | None) -> str:
    """What does not fit on the day's button. An ordinary day has no tooltip, which would cover the week above it."""
    if not due and len(note) <= LONGEST_UNCUT_NAME:
        return ""
    lines = [note] if note else []
    if load:
        lines.append(f"Busy: {load[0]:,} of {wording.count(load[1], 'shaft')}")
    lines.extend(f"Due: {order.order_id}, {wording.count(order.quantity, 'part')}" for order in due[:MOST_ORDERS_NAMED])
    if len(due) > MOST_ORDERS_NAMED:
        lines.append(f"and {len(due) - MOST_ORDERS_NAMED:,} more")
    return "\n".join(lines)


def _look(calendar: WorkCalendar, day: date) -> Literal["primary", "secondary", "tertiary"]:
    """month.css tells days apart by the button's type: a key of each kind would drop the keyboard's focus."""
    if not calendar.is_working(day):
        return "tertiary"
    single = calendar.single_day(day)
    return "primary" if single and single.capacity else "secondary"


def _notes(scenario: Scenario, day: date) -> list[str]:
    calendar, capacity = scenario.calendar, scenario.settings.capacity
    single, name = calendar.single_day(day), " ".join(calendar.name(day).split())
    notes = ["Start date"] if day == scenario.settings.start else []
    if single and single.capacity:
        notes.append(wording.count(calendar.shafts(day, capacity), "shaft"))
    elif single and not name:
        notes.append("Working" if single.working else "Closed")
    out = {each.shaft for each in scenario.outages if each.first_day <= day <= each.last_day and each.shaft <= capacity}
    if out and calendar.is_working(day):
        notes.append(f"{wording.count(len(out), 'shaft')} out")
    if half_day := half_days(calendar, day, day).get(day):
        return [*notes, "Half day", half_day]
    return [*notes, name] if name else notes


def _toggle(session: Session, day: date) -> None:
    calendar = edits.toggled(session.scenario.calendar, day)
    session.save(calendar=calendar, undo=f"{'Work' if calendar.is_working(day) else 'Close'} {wording.day(day)}")


def _months_on(day: date, months: int) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, 1)


def _month_key(session: Session) -> str:
    return f"calendar-month-{session.scenario.settings.start}"
