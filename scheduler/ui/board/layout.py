"""Puts the canvas, the panel and the tables together, so that a selection reaches them all."""

from pathlib import Path

import streamlit as st

from scheduler.domain import Plan, Result
from scheduler.ui.board.canvas import show_canvas
from scheduler.ui.board.panel import show_panel
from scheduler.ui.board.proposal import follow_pricing
from scheduler.ui.board.state import Board
from scheduler.ui.questions.marks import choose_marks
from scheduler.ui.schedule.charts import show_by_order, show_load
from scheduler.ui.schedule.lateness import show_lateness
from scheduler.ui.session import Session


def show_board(
    session: Session,
    result: Result,
    key: str,
    *,
    editable: bool = False,
    released: Plan | None = None,
    with_tables: bool = False,
) -> None:
    """Only the plan for the scenario's present inputs is `editable`. Work that differs from `released` is marked."""
    st.html(Path(__file__).with_name("layout.css"))
    _show(Board(session, result, key, editable, released), with_tables)


@st.fragment
def _show(board: Board, with_tables: bool) -> None:
    """A gesture runs only this again, unless it changes the scenario."""
    if board.is_outdated:
        st.rerun()
    pricing = follow_pricing(board)
    with st.container(horizontal=True, key=f"board-row-{board.key}"):
        with st.container(key=f"board-canvas-{board.key}"):
            show_canvas(board, pricing.value if pricing else None)
        with st.container(key=f"board-panel-{board.key}"):
            show_panel(board, pricing)
    if with_tables:
        _show_tables(board)


def _show_tables(board: Board) -> None:
    # Only the open tab is drawn, which matters on a large plan that is redrawn as it improves.
    lateness, by_order, load = st.tabs(
        ["Lateness", "By order", "Daily load"], key=f"{board.key}-tables", on_change="rerun"
    )
    currency = board.session.scenario.currency
    if lateness.open:
        with lateness:
            show_lateness(board.result, currency, f"{board.key}-lateness", board.memory.selected, board.select)
            if board.decided:
                choose_marks(board.session, board.result)
    if by_order.open:
        with by_order:
            show_by_order(board.result, currency, board.memory.selected)
    if load.open:
        with load:
            show_load(board.result)
