"""The plan that this tab showed last, and how the penalty has changed since the inputs before it."""

from decimal import Decimal
from typing import NamedTuple

import streamlit as st

from scheduler.domain import SETTING_FIELDS, Problem, Result
from scheduler.store import KeptPlan
from scheduler.ui.session import Session
from scheduler.ui.text import plain
from scheduler.wording import field_value

_STATE_KEY = "last_plan"


class _Before(NamedTuple):
    """The penalty for the inputs before, and words for those inputs, such as "with capacity 50"."""

    penalty: Decimal
    inputs: str


class _Shown(NamedTuple):
    scenario_id: int
    plan: KeptPlan
    before: _Before | None


def last_plan(session: Session) -> KeptPlan | None:
    shown = _shown(session)
    return shown.plan if shown else None


def remember_plan(session: Session, plan: KeptPlan) -> None:
    shown = _shown(session)
    before = shown.before if shown else None
    if shown and (old := shown.plan.result).problem != plan.result.problem:
        before = _Before(old.total_penalty, _inputs_before(old.problem, plan.result.problem))
    st.session_state[_STATE_KEY] = _Shown(session.scenario.id, plan, before)


def show_penalty_change(session: Session, result: Result, searching: bool) -> None:
    """It takes up the rest of the row, even while it has nothing to say."""
    shown, sentence = _shown(session), ""
    if shown and shown.before:
        rise, inputs = result.total_penalty - shown.before.penalty, plain(shown.before.inputs)
        opening, amount = "So far the penalty is" if searching else "The penalty is", plain(session.money(abs(rise)))
        change = f":red[**{amount} more**] than" if rise > 0 else f":green[**{amount} less**] than"
        sentence = f"{opening} {change if rise else '**the same** as'} {inputs}."
    with st.container(key="penalty-change"):
        st.markdown(sentence)


def _shown(session: Session) -> _Shown | None:
    shown: _Shown | None = st.session_state.get(_STATE_KEY)
    return shown if shown and shown.scenario_id == session.scenario.id else None


def _inputs_before(old: Problem, new: Problem) -> str:
    changed = [name for name in SETTING_FIELDS if getattr(old.settings, name) != getattr(new.settings, name)]
    same_otherwise = (old.orders, old.calendar, old.outages) == (new.orders, new.calendar, new.outages)
    if len(changed) != 1 or not same_otherwise or (field := SETTING_FIELDS[changed[0]]).kind in ("choice", "machines"):
        return "before the last change"
    value = getattr(old.settings, field.name)
    if value is None:
        return f"before you set the {field.noun}"
    return f"with {field.label.lower()} {field_value(field, value)}"
