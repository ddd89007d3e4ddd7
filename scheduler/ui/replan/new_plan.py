"""The new plan beside the released one, for a last look before it is released."""

import streamlit as st

from scheduler.domain import Result
from scheduler.planning.releasing import is_released
from scheduler.replanning.difference import PlanDifference, plan_difference
from scheduler.ui.board import show_board
from scheduler.ui.replan.release import offer_release
from scheduler.ui.replan.tables import show_table
from scheduler.ui.schedule.headline import show_headline
from scheduler.ui.schedule.planning import plan_area, plan_row, plan_with_progress
from scheduler.ui.session import Session
from scheduler.ui.widgets.figures import figure, figure_row
from scheduler.wording import count, money_heading


def review_new_plan(session: Session) -> None:
    row, situation = plan_row(), session.scenario.situation
    shown = plan_with_progress(session, row)
    if (result := shown.result) is None:
        return
    is_new = shown.current and not is_released(session.scenario, result)
    with row:
        offer_release(session, shown, reviewed=True)
    difference = plan_difference(situation, result) if is_new and situation.state.released else None
    with plan_area(shown):
        if difference:
            _show_figures(session, result, difference)
        else:
            show_headline(result)
        released = situation.released_plan if difference else None
        show_board(session, result, "replan", editable=shown.current, released=released)
        if difference:
            _show_moves(difference, session.scenario.currency)


def _show_moves(difference: PlanDifference, currency: str) -> None:
    st.subheader("Orders whose finish moves", anchor=False)
    if not difference.moves:
        st.markdown("None. Every order finishes on the same day as in the released plan.")
        return
    rows = [
        {
            "Order": move.order.order_id,
            "Change": _change(move.days_later),
            "Due date": move.order.due_date,
            "Old finish": move.released_date,
            "New finish": move.new_date,
            money_heading("Old penalty", currency): move.released_penalty if move.released_date else None,
            money_heading("New penalty", currency): move.new_penalty,
        }
        for move in difference.moves
    ]
    show_table(rows, "The orders that the new plan finishes on another day")


def _show_figures(session: Session, result: Result, difference: PlanDifference) -> None:
    rise = difference.new_penalty - difference.released_penalty
    days = [move.days_later for move in difference.moves]
    later, new = sum(each > 0 for each in days if each), days.count(None)
    with figure_row("difference"):
        figure(
            "Penalty as released",
            session.money(difference.released_penalty),
            "What the released plan's finishes cost, for the orders that are still to finish.",
        )
        figure("New penalty", session.money(difference.new_penalty))
        figure("Difference", f"{session.money(abs(rise))} {'more' if rise > 0 else 'less'}" if rise else "None")
        figure("Orders", f"{later:,} later, {len(days) - later - new:,} earlier, {new:,} new")
        figure(
            "Work that stays",
            f"{int(difference.share_kept * 100)}%",  # down, so that 100% means that nothing moves
            f"{difference.shaft_days_kept:,} of the released plan's {difference.shaft_days:,} shaft-days from the "
            "start date on keep their shaft and date.",
        )
        figure("Changeovers", f"{result.changeovers:,}")


def _change(days_later: int | None) -> str:
    if days_later is None:
        return "New order"
    return f"{count(abs(days_later), 'day')} {'later' if days_later > 0 else 'earlier'}"
