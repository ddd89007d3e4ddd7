"""The country, its region and the weekend: the days off that need no marking."""

from dataclasses import replace

import streamlit as st

from scheduler.domain.countries import country_names, region_names
from scheduler.domain.work_calendar import WEEKDAYS
from scheduler.ui.calendar import edits
from scheduler.ui.session import Session


def choose_country(session: Session) -> None:
    code = session.scenario.calendar.country
    country, _, region = (code or "").partition("-")
    _choice(session, "Public holidays", country_names(code), country, prefix="", blank="No country")
    if country and (regions := region_names(country)):
        _choice(session, "Region", regions, region, prefix=country, blank="The whole country")


def choose_weekend(session: Session) -> None:
    calendar, start = session.scenario.calendar, session.scenario.settings.start
    key = session.key("weekend")

    def save() -> None:
        chosen = frozenset(st.session_state[key])
        # The usual weekend is not stored, so that it goes on following the country.
        usual = edits.weekend_of(replace(calendar, weekend=None), start)
        with session.reporting_failure():
            changed = replace(session.scenario.calendar, weekend=None if chosen == usual else chosen)
            session.save(calendar=changed, undo="Change the weekend")
        if session.failure:
            session.reset_widgets()

    st.pills(
        "Weekend",
        range(len(WEEKDAYS)),
        selection_mode="multi",
        wrap=True,
        default=sorted(edits.weekend_of(calendar, start)),
        format_func=lambda weekday: WEEKDAYS[weekday].title(),
        key=key,
        on_change=session.while_current(save),
    )


def _choice(session: Session, label: str, names: dict[str, str], chosen: str, prefix: str, blank: str) -> None:
    key = session.key(f"calendar-{label}")

    def save() -> None:
        code = "-".join(filter(None, (prefix, st.session_state[key]))) or None
        with session.reporting_failure():
            session.save(calendar=replace(session.scenario.calendar, country=code), undo="Change the public holidays")
        session.reset_widgets()  # the regions and the weekend follow the country

    options = {"": blank} | names
    st.selectbox(
        label, options, list(options).index(chosen), options.__getitem__, key=key, on_change=session.while_current(save)
    )
