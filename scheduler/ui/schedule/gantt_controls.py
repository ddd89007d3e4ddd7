"""The controls that choose what the Gantt chart shows."""

from datetime import date
from typing import Any, NamedTuple

import streamlit as st

from scheduler.domain import Result
from scheduler.reports.charts.timeline import days_after
from scheduler.reports.charts.window import Window
from scheduler.ui.schedule.binding import bound

_TO_THE_END = "To the end"
_SPANS = {"1 week": 7, "2 weeks": 14, "4 weeks": 28, "8 weeks": 56, "13 weeks": 91, _TO_THE_END: None}
_SHORT_PLAN_DAYS = 65  # working days that are readable all at once
_SMALL_PLANT, _SHAFTS_AT_ONCE = 75, 50


class View(NamedTuple):
    highlight: str | None
    window: Window
    is_part: bool


class GanttControls:
    """The defaults follow from the problem and not from the plan, so that a better plan does not move the view."""

    def __init__(self, result: Result, key: str) -> None:
        self._result, self._settings, self._key = result, result.problem.settings, key
        self._window = Window.whole(result)
        self._order_key = f"{key}_order"
        self._from_key = f"{key}_from_{self._settings.start}"
        self._shafts_key = f"{key}_shafts_{self._settings.capacity}"

    def show(self) -> View:
        with st.container(horizontal=True, vertical_alignment="center"):
            highlight, first, days, shafts = self._order(), self._first_day(), self._days(), self._shafts()
        last = days_after(first, days - 1) if days else max(self._result.plan.last_date or first, days_after(first, 6))
        self._window = Window(first, last, *shafts)
        is_part = bool(days) or first > self._settings.start or self._window.shafts < self._settings.capacity
        return View(highlight, self._window, is_part)

    def go_to_click(self, chart_key: str) -> None:
        for point in st.session_state[chart_key].selection.points[:1]:
            day, shaft = point["customdata"]
            self._go_to(date.fromisoformat(day), shaft)

    def _go_to_order(self) -> None:
        """Show where the highlighted order begins, unless some of its work is in view."""
        order_id, plan = st.session_state[self._order_key], self._result.plan
        begins = next((task for task in plan.tasks if task.order_id == order_id), None)
        if begins and not any(task.order_id == order_id for task in self._window.tasks(plan)):
            self._go_to(begins.date, begins.shaft)

    def _go_to(self, day: date, shaft: int) -> None:
        st.session_state[self._from_key] = day
        last = min(self._settings.capacity, shaft + self._window.shafts - 1)
        st.session_state[self._shafts_key] = (last - self._window.shafts + 1, last)

    def _order(self) -> str | None:
        return st.selectbox(
            "Highlight an order",
            list(self._result.problem.orders_by_id),
            index=None,
            placeholder="Highlight an order",
            key=self._order_key,
            on_change=self._go_to_order,
            label_visibility="collapsed",
            width=210,
            persist_state="session",
        )

    def _first_day(self) -> date:
        start = self._settings.start
        st.caption("From", width="content")
        first: date | None = st.date_input(
            "First day in view",
            min_value=start,
            max_value=start.replace(year=start.year + 200, day=1),
            format="YYYY-MM-DD",
            label_visibility="collapsed",
            width=130,
            **_movable(self._from_key, start),
        )
        return first or start

    def _days(self) -> int | None:
        working_days = self._result.problem.shaft_days / self._settings.capacity + self._settings.stage1_days
        usual = _TO_THE_END if working_days <= _SHORT_PLAN_DAYS else "4 weeks"
        span = st.selectbox(
            "Time in view",
            list(_SPANS),
            index=list(_SPANS).index(usual),
            key=f"{self._key}_span_{usual}",
            label_visibility="collapsed",
            width=140,
            persist_state="session",
        )
        return _SPANS[span]

    def _shafts(self) -> tuple[int, int]:
        capacity = self._settings.capacity
        if capacity == 1:
            return 1, 1
        st.caption("Shafts", width="content")
        usual = 1, capacity if capacity <= _SMALL_PLANT else _SHAFTS_AT_ONCE
        shafts: tuple[int, int] = st.slider(
            "Shafts in view", 1, capacity, label_visibility="collapsed", **_movable(self._shafts_key, usual)
        )
        return shafts


def _movable(name: str, usual: object) -> dict[str, Any]:
    """The arguments of a widget whose value is kept under `name`, where a jump can set it too."""
    return bound(name, st.session_state.get(name, usual), lambda chosen: st.session_state.update({name: chosen}))
