"""Mounts the board's script, hands it the drawing, and acts on its gestures."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from functools import cache, partial
from pathlib import Path
from typing import Any
from uuid import uuid4

import streamlit as st

from scheduler.domain import Decision, InputError, Plan, Result
from scheduler.planning.moves import Move, Moves
from scheduler.planning.proposals import Price
from scheduler.ui.board.drawing import day_number, moves_drawing, numbered_day, plan_drawing
from scheduler.ui.board.state import Board

_FOLDER = Path(__file__).parent
_OVERTAKEN = "The plan changed meanwhile. Try again on the new one."
_DRAWINGS_KEPT = 4  # a drag can outlast the plan on which it began


@dataclass(frozen=True)
class _Drawing:
    """`text` is JSON already, so that a click on a large plan costs neither side a new encoding."""

    result: Result
    source: object
    version: str
    text: str


def show_canvas(board: Board, price: Price | None) -> None:
    """The shown plan, or the plan around a move once that has its `price`."""
    proposal, key = board.memory.proposal, f"{board.key}-canvas"
    if proposal and price:
        drawing, changed = _drawing(board, price.after, proposal.move.in_force, price.before.plan), "Would move"
    else:
        drawing = _drawing(board, proposal.before if proposal else board.result, board.decisions, board.released)
        changed = "Changed since release"
    moves = None if proposal else board.moves()
    _component()(
        key=key,
        data={
            "view": f"{board.key}/{board.session.scenario.id}",
            "version": drawing.version,
            "plan": drawing.text,
            "changedMeans": changed,
            "today": day_number(date.today()),
            "selected": board.memory.selected,
            "moves": moves_drawing(moves) if moves else None,
            "mode": "priced" if price else "pricing" if proposal else "edit" if board.decided else "read",
            "answered": board.memory.gesture,
        },
        on_gesture_change=partial(_act, board, key),
    )


@cache
def _component() -> Callable[..., Any]:
    """Streamlit takes one script, so the modules travel as text, and loader.js links them in the browser."""
    modules = {path.name: path.read_text(encoding="utf-8") for path in sorted((_FOLDER / "script").glob("*.js"))}
    loader = modules.pop("loader.js")
    return st.components.v2.component(
        "shaftplan_board",
        html=(_FOLDER / "canvas.html").read_text(encoding="utf-8"),
        css=(_FOLDER / "canvas.css").read_text(encoding="utf-8"),
        js=f"const MODULES = {json.dumps(modules)};\n{loader}",
    )


def _drawing(board: Board, result: Result, decisions: tuple[Decision, ...], earlier: Plan | None) -> _Drawing:
    kept, currency = _kept_drawings(board), board.session.scenario.currency
    source = result.plan, result.problem, decisions, earlier, currency
    drawing = next((each for each in kept if each.source == source), None)
    if drawing is None:
        text = json.dumps(plan_drawing(result, decisions, earlier, currency), separators=(",", ":"))
        drawing = _Drawing(result, source, uuid4().hex, text)
    kept[:] = [drawing, *(each for each in kept if each is not drawing)][:_DRAWINGS_KEPT]
    return drawing


def _kept_drawings(board: Board) -> list[_Drawing]:
    kept: list[_Drawing] = st.session_state.setdefault(f"{board.key}-drawings", [])
    return kept


def _act(board: Board, key: str) -> None:
    gesture = st.session_state[key].get("gesture")
    if not gesture or gesture["number"] == board.memory.gesture:
        return
    board.memory.gesture = gesture["number"]
    board.select(gesture["order"] if gesture["order"] in board.result.problem.orders_by_id else None)
    if gesture["kind"] == "select":
        return
    if seen := next((each.result for each in _kept_drawings(board) if each.version == gesture["version"]), None):
        board.propose(partial(_move, gesture), seen)
    else:
        board.memory.refusal = _OVERTAKEN


def _move(gesture: dict[str, Any], moves: Moves) -> Move:
    when = numbered_day(gesture["day"])
    if gesture["kind"] != "run":
        return moves.finish_by(when) if gesture["kind"] == "finish" else moves.not_before(when)
    origin = numbered_day(gesture["fromDay"]), gesture["fromShaft"]
    for run in moves.runs:
        if (run[0].date, run[0].shaft) == origin:
            return moves.pin(run, gesture["shaft"], when)
    raise InputError(_OVERTAKEN)
