"""The sliders and fields for the plant's settings. Each change is saved at once."""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

import streamlit as st

from scheduler.domain import Settings, limits
from scheduler.ui.schedule.binding import bound
from scheduler.ui.session import Session, current_session


@dataclass(frozen=True)
class _Dial:
    """A setting with a slider and a field. The slider ends at `usual_most` until a larger value is typed."""

    field: str
    label: str
    help: str
    least: int
    usual_most: int
    most: int
    step: float = 1
    percent: bool = False

    def shown(self, settings: Settings) -> Any:
        value = getattr(settings, self.field)
        return float(value * 100) if self.percent else value

    def stored(self, shown: Any) -> Any:
        # Twelve digits drop the noise that a slider's binary fractions have.
        return Decimal(f"{round(shown, 12):.12g}") / 100 if self.percent else shown

    def slider_end(self, value: float) -> int:
        end = self.usual_most
        while end <= value:
            end *= 2
        return min(end, self.most)


_DIALS = (
    _Dial("capacity", "Capacity, in shafts", "How many shafts can run on a day.", 1, 100, limits.MAX_SHAFTS),
    _Dial(
        "stage1_days",
        "Days of stage 1 (a)",
        "Stage 1 of a side holds one shaft for this many working days in a row.",
        0,
        20,
        limits.MAX_WORKING_DAYS,
    ),
    _Dial(
        "daily_output",
        "Daily output (b)",
        "How many parts one shaft grinds in a day of stage 2. An order's own daily output overrides it.",
        1,
        300,
        limits.MAX_QUANTITY,
    ),
    _Dial(
        "penalty_rate",
        "Penalty rate, in % (r)",
        "The share of an order's revenue that each period late costs. An order's own rate overrides it.",
        0,
        5,
        limits.MAX_PENALTY_RATE * 100,
        step=0.1,
        percent=True,
    ),
)
_NAMES = {
    "start": "the start",
    "capacity": "the capacity",
    "stage1_days": "the days of stage 1",
    "daily_output": "the daily output",
    "penalty_rate": "the penalty rate",
    "penalty_period": "the penalty period",
}


def settings_sidebar(session: Session) -> None:
    settings = session.scenario.settings
    with st.sidebar:
        st.date_input(
            "Start date",
            min_value=date(limits.FIRST_YEAR, 1, 1),
            max_value=date(limits.LAST_YEAR, 12, 31),
            format="YYYY-MM-DD",
            help="The first date that can be worked.",
            **bound("start", settings.start, partial(_save, "start")),
        )
        for dial in _DIALS:
            _slider_and_field(dial, settings)
        st.number_input(
            "Penalty period, in days",
            1,
            limits.MAX_PENALTY_PERIOD,
            help="Calendar days. A period that has begun costs in full: with 7, one day late costs a week.",
            **bound("penalty_period", settings.penalty_period, partial(_save, "penalty_period")),
        )


def _slider_and_field(dial: _Dial, settings: Settings) -> None:
    value, number = dial.shown(settings), float if dial.percent else int
    # The slider keeps its scale while it is the slider that moves, so that the handle stays where it was dropped.
    slider = bound(f"{dial.field}_slider", value, partial(_save_dial, dial))
    if slider["key"] not in st.session_state:
        st.session_state[f"{dial.field}_end"] = dial.slider_end(value)
    with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
        st.slider(
            dial.label,
            number(dial.least),
            number(st.session_state[f"{dial.field}_end"]),
            step=number(dial.step),
            format="%g" if dial.percent else "%d",
            help=dial.help,
            **slider,
        )
        st.number_input(
            f"{dial.label}, exact value",
            number(dial.least),
            number(dial.most),
            step=number(dial.step),
            format="%g" if dial.percent else "%d",
            label_visibility="collapsed",
            width=68,
            **bound(f"{dial.field}_typed", value, partial(_save_dial, dial)),
        )


def _save_dial(dial: _Dial, shown: Any) -> None:
    _save(dial.field, dial.stored(shown), f"{shown:g}%" if dial.percent else f"{shown:,}")


def _save(field: str, value: Any, text: str = "") -> None:
    session = current_session()
    settings = replace(session.scenario.settings, **{field: value})
    session.save(settings=settings, undo=f"Set {_NAMES[field]} to {text or value}")
