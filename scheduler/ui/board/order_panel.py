"""The selected order: its dates, its shafts, its penalty, and why it is late."""

from collections.abc import Iterator
from itertools import groupby

import streamlit as st

from scheduler.domain import Lateness, Result, Settings, Task
from scheduler.domain.values import days_after
from scheduler.reports.shafts import machine_title, number_ranges
from scheduler.ui.board.state import Board
from scheduler.ui.questions.why_late import show_why_order_is_late
from scheduler.ui.text import plain
from scheduler.wording import count, day

_MOST_NAMED = 6


def show_order(board: Board, order_id: str) -> None:
    result = board.result
    row = next(row for row in result.lateness if row.order.order_id == order_id)
    order = row.order
    if row.days_late:
        outcome = f":red[**{count(row.days_late, 'day')} late · {plain(board.session.money(row.penalty))}**]"
    else:
        outcome = ":green[**On time**]"
    about = [order.customer, order.part, count(order.quantity, "part"), board.session.money(order.revenue)]
    st.markdown(f"**Order {plain(order_id)}** · {outcome}  \n{plain(' · '.join(filter(None, about)))}")
    st.markdown("  \n".join(f":gray[{label}] {text}" for label, text in _dates(board, row)))
    show_why_order_is_late(board.session, result, order_id)


def show_whereabouts(result: Result, order_id: str) -> None:
    tasks = [task for task in result.plan.tasks if task.order_id == order_id]
    lines = []
    for (side, stage), group in groupby(sorted(tasks, key=_side_and_stage), _side_and_stage):
        work = list(group)
        first, last = work[0].date, work[-1].date
        dates = day(first) if first == last else f"{day(first).removesuffix(f' {last.year}')} to {day(last)}"
        where = _shafts(sorted({task.shaft for task in work}), result.problem.settings)
        lines.append(f"**Side {side}, stage {stage}** · {plain(where)}  \n{dates}")
    st.caption("  \n".join(lines))


def _dates(board: Board, row: Lateness) -> Iterator[tuple[str, str]]:
    # The book's own order, since the problem's has the hand decisions in it, which are listed apart.
    order = board.decided.undecided.orders_by_id[row.order.order_id] if board.decided else row.order
    yield "Due date", day(order.due_date) + (", must be on time" if order.must_be_on_time else "")
    yield "Complete on", day(row.completion_date)
    if shipping := board.result.problem.settings.shipping_days_of(order):
        yield "Delivered on", day(days_after(row.completion_date, shipping))
    if order.material_date:
        yield "Material date", day(order.material_date)
    if order.finish_by:
        yield "Finish by", day(order.finish_by)


def _side_and_stage(task: Task) -> tuple[str, int]:
    return task.side, task.stage


def _shafts(shafts: list[int], settings: Settings) -> str:
    """Such as "shaft 4 (M1)" or "7 shafts: 1–5, 9, 12"."""
    ranges = number_ranges(shafts).split(", ")
    listed = ", ".join(ranges[:_MOST_NAMED]) + (" and more" if len(ranges) > _MOST_NAMED else "")
    text = f"shaft {listed}" if len(shafts) == 1 else f"{count(len(shafts), 'shaft')}: {listed}"
    machines = list(dict.fromkeys(machine_title(name) for name in map(settings.machine_of, shafts) if name))
    if len(machines) > _MOST_NAMED:
        return f"{text} ({count(len(machines), 'machine')})"
    return f"{text} ({', '.join(machines)})" if machines else text
