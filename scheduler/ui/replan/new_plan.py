"""The new plan beside the released one, for a last look before it is released."""

import streamlit as st

from scheduler.domain import Result
from scheduler.planning.releasing import is_released
from scheduler.replanning import Situation
from scheduler.replanning.difference import PlanDifference, plan_difference
from scheduler.ui.replan.release import offer_release
from scheduler.ui.replan.tables import show_table
from scheduler.ui.schedule.charts import show_gantt
from scheduler.ui.schedule.headline import show_headline
from scheduler.ui.schedule.planning import plan_area, plan_row, plan_with_progress
from scheduler.ui.session import Session
from scheduler.wording import count, money


def review_new_plan(session: Session) -> None:
    row, situation = plan_row(), session.scenario.situation
    shown = plan_with_progress(session, row)
    if (result := shown.result) is None:
        return
    is_new = shown.current and not is_released(session.scenario, result)
    with row:
        offer_release(session, shown, reviewed=True)
    with plan_area(shown):
        if is_new and situation.state.released:
            _show_difference(situation, result)
        else:
            show_headline(result)
            show_gantt(result, "replan")


def _show_difference(situation: Situation, result: Result) -> None:
    difference = plan_difference(situation, result)
    _show_figures(difference)
    show_gantt(result, "replan", situation.released_plan)
    st.subheader("Orders whose dates move", anchor=False)
    if not difference.moves:
        st.markdown("None. Every order is complete on the date that was released.")
        return
    rows = [
        {
            "Order": move.order.order_id,
            "Change": _change(move.days_later),
            "Due date": move.order.due_date,
            "Released date": move.released_date,
            "New date": move.new_date,
            "Released penalty": move.released_penalty if move.released_date else None,
            "New penalty": move.new_penalty,
        }
        for move in difference.moves
    ]
    show_table(rows, "The orders that the new plan completes on another date")


def _show_figures(difference: PlanDifference) -> None:
    rise = difference.new_penalty - difference.released_penalty
    days = [move.days_later for move in difference.moves]
    later, new = sum(each > 0 for each in days if each), days.count(None)
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        st.metric(
            "Penalty as released",
            money(difference.released_penalty),
            help="What the released completion dates cost, for the orders that are still to finish.",
            width="content",
        )
        st.metric("New penalty", money(difference.new_penalty), width="content")
        change = f"{money(abs(rise))} {'more' if rise > 0 else 'less'}" if rise else "None"
        st.metric("Difference", change, width="content")
        st.metric("Orders", f"{later:,} later, {len(days) - later - new:,} earlier, {new:,} new", width="content")
        st.metric(
            "Work that stays",
            f"{int(difference.share_kept * 100)}%",  # down, so that 100% means that nothing moves
            help=f"{difference.shaft_days_kept:,} of the released plan's {difference.shaft_days:,} shaft-days from "
            "today on keep their shaft and date.",
            width="content",
        )


def _change(days_later: int | None) -> str:
    if days_later is None:
        return "New order"
    return f"{count(abs(days_later), 'day')} {'later' if days_later > 0 else 'earlier'}"
