"""The price of a move, which the planner keeps or takes back."""

from dataclasses import replace

import streamlit as st

from scheduler.domain import Lateness
from scheduler.planning.proposals import Price, Proposal
from scheduler.replanning.decisions import describe
from scheduler.ui import jobs
from scheduler.ui.board.state import Board
from scheduler.ui.schedule.planning import adopt_plan
from scheduler.ui.text import plain, show_error
from scheduler.wording import count, day, quality

_SLOT = "proposal"
_POLL_SECONDS = 0.25
_PATIENCE_SECONDS = 1.5  # waiting this long for the first price is quicker than asking again
_MOST_SLIPS = 6
# The headline and the buttons above the board are for the plan before the move, which the board no longer shows.
_SET_ASIDE = "<style>.st-key-plan-row, .st-key-figures-headline { opacity: 0.4; pointer-events: none; }</style>"


def follow_pricing(board: Board) -> jobs.Job[Price] | None:
    """The job that prices the board's proposal, if it has one."""
    proposal = board.memory.proposal
    if proposal is None:
        jobs.cancel(_SLOT)
        return None
    return jobs.current(_SLOT, proposal) or jobs.start(_SLOT, proposal, proposal, patience=_PATIENCE_SECONDS)


def show_proposal(board: Board, proposal: Proposal, job: jobs.Job[Price]) -> None:
    price = job.value
    st.html(_SET_ASIDE)
    st.markdown(f"**{plain(describe(proposal.move.decision))}**")
    # Nothing of changing height comes before the buttons, or a new price would move them under the pointer.
    if price or not job.error:
        added = board.session.money(price.after.total_penalty - price.before.total_penalty) if price else "…"
        may_fall = price is not None and job.running and price.after.status != "optimal"
        st.metric("Added penalty, at most" if may_fall else "Added penalty", plain(added))
    else:
        show_error(job.error)
    with st.container(horizontal=True, gap="xsmall"):
        st.button("Keep it", type="primary", disabled=price is None, on_click=_keep, args=(board, proposal, price))
        st.button("Take it back", on_click=board.take_back)
    with st.container():
        if job.running:
            _watch(proposal, job)
    if price:
        _show_total(board, proposal, price)
        _show_slips(board, price)


def _show_total(board: Board, proposal: Proposal, price: Price) -> None:
    money, before, after = board.session.money, price.before, price.after
    added = after.total_penalty - before.total_penalty
    sentences = [f"The total {'becomes' if added else 'stays'} {money(after.total_penalty)}."]
    sentences.append("No plan with this decision costs less." if after.status == "optimal" else f"{quality(after)}.")
    if added < 0 and proposal.only_adds:
        sentences.append("The saving is not the decision's doing: the plan before was not yet the best.")
    st.caption(plain(" ".join(sentences)))


def _show_slips(board: Board, price: Price) -> None:
    dearer = [(old, new) for old, new in price.later if new.periods_late > old.periods_late]
    lines = [_slip(board, old, new) for old, new in dearer[:_MOST_SLIPS]]
    if len(dearer) > _MOST_SLIPS:
        lines.append(f"- and {count(len(dearer) - _MOST_SLIPS, 'more order')}")
    st.markdown("\n".join(["**Who slips**", *lines]) if lines else "No order's penalty rises.")
    sentences = []
    if saved := -sum(change.added_penalty for change in price.changes if not change.slips):
        sentences.append(f"Orders that finish sooner save {board.session.money(saved)}.")
    if free := len(price.later) - len(dearer):
        sentences.append(f"Later at no cost: {count(free, 'order')}.")
    moved, size = price.shaft_days_moved, len(price.after.plan.tasks)
    sentences.append(f"Work that moves: {moved:,} of {count(size, 'shaft-day')}." if moved else "No work moves.")
    st.caption(plain(" ".join(sentences)))


def _slip(board: Board, old: Lateness, new: Lateness) -> str:
    added = board.session.money(new.penalty - old.penalty)
    return f"- **{plain(new.order.order_id)}** to {day(new.completion_date)}, {plain(added)} more"


@st.fragment(run_every=_POLL_SECONDS)
def _watch(proposal: Proposal, shown: jobs.Job[Price]) -> None:
    if shown.value is None:
        doing = "Planning the rest around it"
    else:
        doing = "Moving less" if shown.value.after.status == "optimal" else "Looking for a cheaper way"
    st.caption(f":shimmer[{doing}…]")
    job = jobs.current(_SLOT, proposal)
    if job is None or not job.running or job.reports > shown.reports:
        st.rerun()


def _keep(board: Board, proposal: Proposal, price: Price) -> None:
    if board.memory.proposal is proposal:  # a double click keeps it once
        board.take_back()
        plant = replace(board.session.scenario.plant, decisions=proposal.move.decisions)
        adopt_plan(board.session, price.after, describe(proposal.move.decision), plant=plant)
