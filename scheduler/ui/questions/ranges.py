"""The fields in which the planner chooses what to vary, and over which values."""

from dataclasses import dataclass
from decimal import Decimal
from math import prod
from typing import Any

import streamlit as st

from scheduler.analysis.sweeps import VARIABLE_SETTINGS, Value
from scheduler.domain import SETTING_FIELDS, InputError, Settings
from scheduler.reports.answers import SETTING_TITLES

Varied = dict[str, tuple[Value, ...]]

MOST_POINTS = 150
_LINE_STEPS, _MAP_STEPS = 5, 2  # to each side of the present value
_PERCENT = "penalty_rate"
_USUAL_FOR_NO_LIMIT = {"max_shafts": (2, 12, 2), "max_days_late": (14, 84, 14)}  # from, to and step


@dataclass(frozen=True)
class Span:
    """One row of fields, as typed. A penalty rate is in percent."""

    name: str
    first: float
    last: float
    step: float

    def values(self) -> tuple[Value, ...]:
        first, last, step = (Decimal(f"{number:.13g}") for number in (self.first, self.last, self.step))
        if last < first:
            raise InputError(f"{SETTING_TITLES[self.name]}: the range ends at {last}, below its start at {first}.")
        steps = int((last - first) / step)
        numbers = (first + step * index for index in range(min(steps, MOST_POINTS) + 1))
        return tuple(number / 100 if self.name == _PERCENT else int(number) for number in numbers)


def choose_spans(settings: Settings, scenario_id: int) -> list[Span]:
    """Draws a row of fields for each of one or two settings, into the current container."""
    with st.container(horizontal=True, width="content"):  # on a narrow screen, a setting wraps with its fields
        first = _choose_setting("Vary", list(VARIABLE_SETTINGS), "sweep-first")
        steps = _MAP_STEPS if st.session_state.get(f"sweep-second-{first}") else _LINE_STEPS
        spans = [_span_fields(first, settings, steps, scenario_id)]
    others = ["", *(name for name in VARIABLE_SETTINGS if name != first)]
    with st.container(horizontal=True, width="content"):
        if second := _choose_setting("And also", others, f"sweep-second-{first}"):
            spans.append(_span_fields(second, settings, _MAP_STEPS, scenario_id))
    return spans


def varied(spans: list[Span]) -> Varied:
    values = {span.name: span.values() for span in spans}
    if prod(map(len, values.values())) > MOST_POINTS:
        raise InputError(f"That makes more than {MOST_POINTS} points. Take a larger step or a shorter range.")
    return values


def _choose_setting(label: str, names: list[str], key: str) -> str:
    return st.selectbox(
        label,
        names,
        format_func=lambda name: SETTING_TITLES.get(name, "Nothing else"),
        key=key,
        width=190,
        persist_state="session",
    )


def _span_fields(name: str, settings: Settings, steps: int, scenario_id: int) -> Span:
    least, most = _limits(name)
    usual = dict(zip(("From", "To", "Step"), _usual_range(name, settings, steps), strict=True))
    smallest_step = 0.001 if name == _PERCENT else 1
    typed = []
    for label, value in usual.items():
        # Set once, so that adopting a point does not move the range that it was chosen from.
        key = f"sweep-{scenario_id}-{name}-{steps}-{label}"
        typed.append(
            st.number_input(
                label,
                smallest_step if label == "Step" else least,
                most,
                st.session_state.setdefault(f"{key}-usual", round(value, 9)),
                step=0.1 if name == _PERCENT else 1,
                format="%g" if name == _PERCENT else "%d",
                key=key,
                width=76,
                persist_state="session",
            )
        )
    return Span(name, *typed)


def _limits(name: str) -> tuple[Any, Any]:
    field = SETTING_FIELDS[name]
    return (0.0, field.most * 100.0) if name == _PERCENT else (field.least, field.most)


def _usual_range(name: str, settings: Settings, steps: int) -> tuple[Any, Any, Any]:
    """About a fifth to each side of the present value. A rate or a limit goes all the way down."""
    (least, most), now = _limits(name), getattr(settings, name)
    if now is None:
        return _USUAL_FOR_NO_LIMIT[name]
    if name == _PERCENT:
        now = float(now * 100)
        step = max(0.001, round((now or 1.0) / steps, 3))
    else:
        step = max(1, round(now / steps / (1 if name in _USUAL_FOR_NO_LIMIT else 5)))
    first = now - step * min(steps, int((now - least) / step + 1e-9))
    return first, min(most, first + 2 * steps * step), step
