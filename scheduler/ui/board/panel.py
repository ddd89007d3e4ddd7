"""The panel beside the board: a move's price, or the selected order, or the dearest late orders."""

import streamlit as st

from scheduler.domain import Order
from scheduler.planning.proposals import Price
from scheduler.ui import jobs
from scheduler.ui.board.by_hand import offer_decision, show_decisions
from scheduler.ui.board.order_panel import show_order, show_whereabouts
from scheduler.ui.board.proposal import show_proposal
from scheduler.ui.board.state import Board
from scheduler.ui.text import plain, show_error
from scheduler.ui.widgets.binding import renewed
from scheduler.wording import count

_MOST_LATE_ORDERS = 8


def show_panel(board: Board, pricing: jobs.Job[Price] | None) -> None:
    memory = board.memory
    if memory.proposal and pricing:
        with st.container(border=True, gap="xsmall", key=f"board-price-{board.key}"):
            show_proposal(board, memory.proposal, pricing)
        return
    with st.container(gap="xsmall"):
        _search(board)
        with st.container(gap="xsmall"):
            if memory.refusal:
                show_error(memory.refusal)
            if memory.selected:
                show_order(board, memory.selected)
            else:
                _show_dearest(board)
        with st.container(gap="xsmall"):
            standings = board.decided.standings if board.decided else ()
            own = [each for each in standings if memory.selected in (None, each.decision.order_id)]
            show_decisions(board.session, own, board.key)
        if moves := board.moves():
            offer_decision(board, moves)
        if memory.selected:
            show_whereabouts(board.result, memory.selected)


def _search(board: Board) -> None:
    orders, selected = board.result.problem.orders_by_id, board.memory.selected
    key, chosen = renewed(f"{board.key}-search", lambda shown: shown == selected, board.select)
    st.session_state[key] = selected  # a box with a default could not be emptied
    st.selectbox(
        "Find an order",
        list(orders),
        index=None,
        format_func=lambda order_id: _searched_text(orders[order_id]),
        placeholder="Find an order, customer or part",
        filter_mode="contains",
        label_visibility="collapsed",
        key=key,
        on_change=chosen,
    )


def _searched_text(order: Order) -> str:
    return " · ".join(filter(None, (order.order_id, order.customer, order.part)))


def _show_dearest(board: Board) -> None:
    late = sorted((row for row in board.result.lateness if row.days_late), key=lambda row: -row.penalty)
    st.markdown("**Dearest late orders**" if late else ":green[**No order is late.**]")
    with st.container(gap=None, key=f"board-late-{board.key}"):
        for row in late[:_MOST_LATE_ORDERS]:
            order_id, penalty = row.order.order_id, board.session.money(row.penalty)
            st.button(
                f"**{plain(order_id)}** :gray[{count(row.days_late, 'day')}] :red[{plain(penalty)}]",
                key=f"{board.key}-late-{order_id}",
                type="tertiary",
                width="stretch",
                on_click=board.select,
                args=(order_id,),
            )
    if len(late) > _MOST_LATE_ORDERS:
        st.caption(f"Also late: {count(len(late) - _MOST_LATE_ORDERS, 'order')}.")
