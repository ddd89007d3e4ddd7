"""Making a hand decision without a drag, and the list of those that are made."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import streamlit as st

from scheduler.domain import Decision, InputError, limits
from scheduler.domain.runs import Run
from scheduler.planning.moves import Move, Moves
from scheduler.replanning.decisions import Standing, describe
from scheduler.ui.board.state import Board
from scheduler.ui.session import Session
from scheduler.ui.text import plain
from scheduler.wording import day

_KINDS = {"finish_by": "Finish by", "not_before": "Not before", "pin": "Pin"}


def offer_decision(board: Board, moves: Moves) -> None:
    key = f"{board.key}-by-hand"
    with st.expander("Decide by hand", icon=":material/pan_tool_alt:", key=key):
        kind = st.radio(
            "Decision",
            list(_KINDS),
            format_func=_KINDS.__getitem__,
            horizontal=True,
            label_visibility="collapsed",
            key=f"{key}-kind",
        )
        key = f"{key}-{kind}-{moves.order.order_id}"
        run, usual = None, moves.last_day if kind == "finish_by" else moves.first_day
        if kind == "pin":
            if (run := _choose_run(moves, key)) is None:
                return
            key, usual = f"{key}-{run[0]}", run[0].date
        # In a form, Enter in a field asks for the price.
        with st.form(key, border=False):
            with st.container(horizontal=True, wrap=False, gap="xsmall"):
                st.date_input(
                    "First day" if run else "Day",
                    usual,
                    date(limits.FIRST_YEAR, 1, 1),
                    max(usual, date(limits.LAST_YEAR, 12, 31)),
                    format="YYYY-MM-DD",
                    key=f"{key}-day",
                )
                if run:
                    st.number_input("Shaft", value=run[0].shaft, key=f"{key}-shaft", width=70)
            st.form_submit_button("See the price", on_click=board.propose, args=(_Asked(kind, run, key),))


def show_decisions(session: Session, standings: Sequence[Standing], key: str) -> None:
    if standings:
        st.markdown("**Hand decisions**")
    for number, (decision, in_force, remark, _) in enumerate(standings):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center", gap="xsmall"):
            text = plain(describe(decision))
            lines = [text if in_force else f":gray[~~{text}~~]", *([f":gray[{plain(remark)}]"] if remark else [])]
            st.markdown("  \n".join(lines), width="stretch")
            st.button(
                "Remove",
                key=f"{key}-remove-{number}-{hash(decision)}",
                type="tertiary",
                on_click=_remove,
                args=(session, decision),
            )


class _Asked:
    """The move in the form. Its fields are read only once the form is sent."""

    def __init__(self, kind: str, run: Run | None, key: str) -> None:
        self._kind, self._run, self._key = kind, run, key

    def __call__(self, moves: Moves) -> Move:
        if (when := st.session_state[f"{self._key}-day"]) is None:
            raise InputError("Choose a day.")
        if self._run:
            return moves.pin(self._run, st.session_state[f"{self._key}-shaft"], when)
        return moves.finish_by(when) if self._kind == "finish_by" else moves.not_before(when)


def _choose_run(moves: Moves, key: str) -> Run | None:
    runs = {_name(run): run for run in moves.runs if not moves.lock(run)}
    if not runs:
        st.caption("All its work is under way, frozen or pinned on the Replan page.")
        return None
    return runs[st.selectbox("Work to pin", list(runs), key=f"{key}-run")]


def _name(run: Run) -> str:
    first = run[0]
    return f"{first.side}, stage {first.stage}, shaft {first.shaft}, {day(first.date)}"


def _remove(session: Session, decision: Decision) -> None:
    plant = session.scenario.plant
    others = tuple(each for each in plant.decisions if each != decision)
    session.save(f'Remove "{describe(decision)}"', plant=replace(plant, decisions=others))
