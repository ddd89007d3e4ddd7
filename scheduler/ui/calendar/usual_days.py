"""The country, its region and the weekend: the days off that need no marking."""

from dataclasses import replace
from functools import cache

import holidays
import streamlit as st
from holidays.registry import COUNTRIES

from scheduler.domain.work_calendar import WEEKDAYS
from scheduler.ui.calendar import edits
from scheduler.ui.calendar.month import shown_month
from scheduler.ui.session import Session
from scheduler.ui.text import plain

# The `holidays` package names a country by its module only. These do not come out right by capitalising that.
_SPELLINGS = {"HK": "Hong Kong", "CD": "DR Congo"}
_SMALL_WORDS = {"and", "da", "of", "the"}


def choose_country(session: Session) -> None:
    country, _, region = (session.scenario.calendar.country or "").partition("-")
    countries = _countries()
    _choice(session, "Public holidays", countries, country, prefix="", blank="No country")
    if not country:
        return
    if regions := _regions(country):
        _choice(session, "Region", regions, region, prefix=country, blank="The whole country")
    year = shown_month(session).year
    if not holidays.country_holidays(country, years=year):
        st.warning(plain(f"No holidays of {countries[country]} are known for {year}. Mark them by hand."))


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
        session.save(calendar=replace(session.scenario.calendar, country=code), undo="Change the public holidays")
        session.reset_widgets()  # the regions and the weekend follow the country

    options = {"": blank} | names
    st.selectbox(
        label, options, list(options).index(chosen), options.__getitem__, key=key, on_change=session.while_current(save)
    )


@cache
def _countries() -> dict[str, str]:
    names = {code: _SPELLINGS.get(code) or _spelled(module) for module, (_, code, *_) in COUNTRIES.items()}
    return dict(sorted(names.items(), key=lambda country: country[1]))


def _spelled(module: str) -> str:
    return " ".join(word if word in _SMALL_WORDS else word.title() for word in module.split("_"))


@cache
def _regions(country: str) -> dict[str, str]:
    aliases = holidays.country_holidays(country).get_subdivision_aliases()
    names = {code: max([code, *others], key=len) for code, others in aliases.items()}
    return dict(sorted(names.items(), key=lambda region: region[1]))
