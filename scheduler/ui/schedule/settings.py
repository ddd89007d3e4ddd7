"""The sidebar of the plant's settings. Each change is saved at once.

The figures that a planner tries out most are in view. Every other declared setting is folded away, with a widget that
follows from its kind.
"""

from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from functools import partial
from typing import Any

import streamlit as st

from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS, Field, Settings, limits
from scheduler.ui.session import Session, current_session
from scheduler.ui.widgets.binding import bound
from scheduler.wording import field_value

_LONGEST_CURRENCY = 8
_HEADROOM = 1.2  # a slider leaves room to drag it up from a typed value


@dataclass(frozen=True)
class _Dial:
    """A setting with a slider and a box to type in. The slider ends at `usual_most` until a large value is typed."""

    field: Field
    label: str
    usual_most: int

    @property
    def most(self) -> int:
        return self.field.most * 100 if self.field.kind == "rate" else self.field.most

    def slider_end(self, value: float) -> int:
        end = self.usual_most
        while end < value * _HEADROOM:
            end *= 2
        return min(end, self.most)


_DIALS = (
    _Dial(SETTING_FIELDS["capacity"], "Capacity, in shafts", 100),
    _Dial(SETTING_FIELDS["stage1_days"], "Days of stage 1 (a)", 20),
    _Dial(SETTING_FIELDS["daily_output"], "Daily output (b)", 300),
    _Dial(SETTING_FIELDS["penalty_rate"], "Penalty rate, in % (r)", 5),
)
_IN_VIEW = {"start", "max_shafts", *(dial.field.name for dial in _DIALS)}
_LABELS = {
    "max_shafts": "Jigs for each side",
    "penalty_period": "Penalty period, in days",
    "max_days_late": "Lateness limit, in days",
    "prefer": "At equal penalty, prefer",
}
_MORE_HELP = {
    "penalty_period": "A period that has begun costs in full: with 7, one day late costs a week.",
    "max_days_late": "An order that could not meet it even alone in the plant is exempt.",
}


def settings_sidebar(session: Session) -> None:
    settings = session.scenario.settings
    with st.sidebar:
        _widget(SETTING_FIELDS["start"], settings)
        for dial in _DIALS:
            _slider_and_box(dial, settings)
        _widget(SETTING_FIELDS["max_shafts"], settings)
        with st.expander("More settings"):
            for field in SETTING_FIELDS.values():
                if field.name not in _IN_VIEW:
                    _widget(field, settings)
            st.text_input(
                "Currency",
                max_chars=_LONGEST_CURRENCY,
                placeholder="Such as $ or EUR",
                help="It is shown with every amount. Nothing is converted.",
                **bound("currency", session.scenario.currency, _save_currency),
            )


def _widget(field: Field, settings: Settings) -> None:
    label, help = _LABELS.get(field.name, field.label), _help(field)
    binding = bound(field.name, _shown(field, settings), partial(_save, field))
    match field.kind:
        case "date":
            first, last = date(limits.FIRST_YEAR, 1, 1), date(limits.LAST_YEAR, 12, 31)
            st.date_input(label, min_value=first, max_value=last, format="YYYY-MM-DD", help=help, **binding)
        case "whole" if field.may_be_none:  # a number box that has been given a value cannot be emptied again
            st.text_input(label, max_chars=9, placeholder="No limit", help=help, **binding)
        case "whole":
            st.number_input(label, field.least, field.most, help=help, **binding)
        case "money" | "rate":
            st.number_input(label, float(field.least), format="%g", help=help, **binding)
        case "choice":
            index = field.choices.index(binding.pop("value"))
            st.radio(
                label,
                field.choices,
                index,
                lambda choice: field_value(field, choice).capitalize(),
                help=help,
                **binding,
            )
        case "flag":
            st.toggle(label, help=help, **binding)
        case "text":
            st.text_input(label, help=help, **binding)
        case "machines":
            pass  # they need a table, which is on the Calendar page


def _slider_and_box(dial: _Dial, settings: Settings) -> None:
    field, value = dial.field, _shown(dial.field, settings)
    number, step, format = (float, 0.1, "%g") if field.kind == "rate" else (int, 1, "%d")
    # The slider keeps its scale while it is the slider that moves, so that the handle stays where it was dropped.
    slider = bound(f"{field.name}_slider", value, partial(_save, field))
    if slider["key"] not in st.session_state:
        st.session_state[f"{field.name}_end"] = dial.slider_end(value)
    least, end = number(field.least), number(st.session_state[f"{field.name}_end"])
    with st.container(horizontal=True, wrap=False, vertical_alignment="bottom"):
        st.slider(dial.label, least, end, step=step, format=format, help=_help(field), **slider)
        st.number_input(
            f"{dial.label}, exact value",
            least,
            number(dial.most),
            step=step,
            format=format,
            label_visibility="collapsed",
            width=68,
            **bound(f"{field.name}_typed", value, partial(_save, field)),
        )


def _help(field: Field) -> str:
    overridden = "An order's own value overrides it." if field.name in ORDER_FIELDS else ""
    return " ".join(filter(None, [field.help, _MORE_HELP.get(field.name), overridden]))


def _shown(field: Field, settings: Settings) -> Any:
    value = getattr(settings, field.name)
    if field.kind == "whole" and field.may_be_none:
        return "" if value is None else str(value)
    return float(value * 100 if field.kind == "rate" else value) if isinstance(value, Decimal) else value


def _stored(field: Field, shown: Any) -> Any:
    value = shown
    if isinstance(shown, float):
        # Twelve digits drop the noise that a slider's binary fractions have.
        value = Decimal(f"{round(shown, 12):.12g}") / (100 if field.kind == "rate" else 1)
    elif field.kind == "whole" and isinstance(shown, str):
        typed = shown.strip()
        value = int(typed) if typed.isdecimal() else typed or None
    return field.checked(f"The {field.noun}", value)


def _save(field: Field, shown: Any) -> None:
    session = current_session()
    with session.reporting_failure():
        value = _stored(field, shown)
        undo = f"Clear the {field.noun}" if value is None else f"Set the {field.noun} to {field_value(field, value)}"
        session.save(settings=replace(session.scenario.settings, **{field.name: value}), undo=undo)


def _save_currency(currency: str) -> None:
    current_session().save(currency=currency.strip(), undo="Change the currency")
