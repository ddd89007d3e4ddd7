"""The table in which the planner corrects the progress that was assumed."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from scheduler.domain import InputError, Order, Side, SideProgress
from scheduler.replanning import ProgressRow, Situation
from scheduler.replanning.progress.baseline import SideKey, has_begun, key_of
from scheduler.replanning.progress.following import is_in_stage1
from scheduler.reports.csv_files import table_csv
from scheduler.ui.replan.saving_progress import FILE_COLUMNS, ask_to_confirm, save_progress, upload_progress
from scheduler.ui.replan.tables import ROW_PIXELS, TOOL_PIXELS, table_height
from scheduler.ui.session import Session, current_session
from scheduler.ui.shell import empty_state
from scheduler.ui.text import errors_shown, plain, show_error
from scheduler.wording import count, day

_COUNTS = FILE_COLUMNS[2:]

_SHOWN, _REFUSED = "progress_shown", "progress_refused"
_ROWS_IN_VIEW = 12


def edit_progress(session: Session) -> None:
    situation = session.scenario.situation
    assumed = situation.with_corrections(())
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_instruction(situation), width="stretch")
        with_earlier = bool(situation.baseline.finished) and st.toggle("With orders finished earlier")
        sides, restarting = _sides_shown(assumed, with_earlier), _restarting(situation)
        corrected = {key_of(each.progress) for each in situation.state.corrections}
        if len(sides) > _ROWS_IN_VIEW and corrected and st.toggle("Corrected only"):
            sides = [(order, side) for order, side in sides if (order.order_id, side) in corrected] or sides
        table = pd.DataFrame([_row(situation, assumed, restarting, order, side) for order, side in sides])
        _offer_tools(session, table, len(corrected))
        st.space(3 * TOOL_PIXELS)
    if not sides:
        empty_state("Nothing is left to make", "Upload the next orders, and plan again.")
        return
    # Edits are remembered by row number, so they may only outlive a run while the rows stay the same.
    key = st.session_state[_SHOWN] = session.key(f"progress-{situation.today}-{hash(tuple(sides))}")
    refused_key, error = st.session_state.get(_REFUSED, (None, None))
    with st.container():
        if refused_key == key and st.session_state.get(key, {}).get("edited_rows"):
            show_error(f"Not saved yet. {error}")
        ask_to_confirm(session)
    _edit(table, key, sides)
    show_notes(situation)


def show_notes(situation: Situation) -> None:
    with errors_shown():
        for note in situation.notes:
            st.warning(plain(note), icon=":material/info:")


def _instruction(situation: Situation) -> str:
    if situation.state.released:
        return "This morning, if the released plan was followed. **Change only what went differently.**"
    return "If some work is already under way this morning, enter how far it has come. Otherwise, skip this step."


def _sides_shown(assumed: Situation, with_earlier: bool) -> list[tuple[Order, Side]]:
    """Running work comes first. Corrections have no say, so that no row moves while the planner types."""
    earlier = {each.order.order_id for each in assumed.baseline.finished}.intersection(assumed.completion_dates)
    running = [done.order_id for done in assumed.progress.values() if done.quantity_made or is_in_stage1(done)]
    rank = dict.fromkeys(assumed.under_way, 2) | dict.fromkeys(running, 0) | dict.fromkeys(assumed.completion_dates, 1)
    orders = [order for order in assumed.known_orders.values() if with_earlier or order.order_id not in earlier]
    orders.sort(key=lambda order: rank.get(order.order_id, 3))
    return [(order, side) for order in orders for side in order.side_names]


def _restarting(situation: Situation) -> Collection[SideKey]:
    try:
        return situation.restarting
    except InputError:  # the table is where the planner mends that, and the notes below it name the error
        return ()


def _row(
    situation: Situation, assumed: Situation, restarting: Collection[SideKey], order: Order, side: Side
) -> dict[str, object]:
    key, stage1_days = (order.order_id, side), situation.settings.stage1_days_of(order)
    done, planned = (each.progress.get(key) or SideProgress(*key) for each in (situation, assumed))
    status, planned_status = _status(done, order, stage1_days), _status(planned, order, stage1_days)
    finished_on, planned_on = situation.finish_dates.get(key), assumed.finish_dates.get(key)
    has_moved = is_in_stage1(done) and done.shaft != planned.shaft
    is_corrected = has_moved or (status, finished_on) != (planned_status, planned_on)
    if planned_on:
        planned_status += f" on {day(planned_on)}"
    elif has_moved and is_in_stage1(planned):
        planned_status += f", on shaft {planned.shaft}"
    return {
        "order_id": order.order_id,
        "side": side,
        "quantity": order.quantity,
        "stage1_days_done": stage1_days - done.stage1_days_left(stage1_days),
        "shaft": done.shaft,
        "quantity_made": done.quantity_made,
        "finished_on": finished_on,
        "status": "Stage 1 starts again" if key in restarting else status,
        "corrected_from": planned_status if is_corrected else "",
    }


def _status(done: SideProgress, order: Order, stage1_days: int) -> str:
    if not has_begun(done):
        return "Not started"
    if left := done.stage1_days_left(stage1_days):
        return f"Stage 1, {count(left, 'day')} to go"
    to_make = order.quantity - done.quantity_made
    return f"Stage 2, {to_make:,} to make" if to_make else "Finished"


def _edit(table: pd.DataFrame, key: str, sides: Sequence[tuple[Order, Side]]) -> None:
    config = st.column_config
    st.data_editor(
        # A column of whole numbers would drop a typed decimal point, and take the digits that are left.
        table.astype({**dict.fromkeys(_COUNTS, "float64"), "finished_on": "datetime64[s]"}),
        key=key,
        on_change=_save_edits,
        args=(key, sides),
        hide_index=True,
        height=table_height(len(table), most=_ROWS_IN_VIEW),
        row_height=ROW_PIXELS,
        placeholder="",
        disabled=["order_id", "side", "quantity", "status", "corrected_from"],
        column_config={
            "order_id": config.TextColumn("Order"),
            "side": config.TextColumn("Side"),
            "quantity": config.NumberColumn("Ordered", format="%,d"),
            "stage1_days_done": config.NumberColumn(
                "Stage 1 days done", format="%d", help="0 if it has not started, and all its days once it is finished."
            ),
            "shaft": config.NumberColumn("Shaft", format="%d", help="A stage 1 under way goes on, on this shaft."),
            "quantity_made": config.NumberColumn("Quantity made", format="%,d", help="Of this side, in all."),
            "finished_on": config.DateColumn("Finished on", format="D MMM YYYY", help="The day of its last part."),
            "status": config.TextColumn("Status"),
            "corrected_from": config.TextColumn("Corrected from"),
        },
        alt="How far each side of each order has come",
    )


def _offer_tools(session: Session, table: pd.DataFrame, corrected_sides: int) -> None:
    if st.button("Upload progress", icon=":material/upload:"):
        upload_progress()
    st.download_button(
        "Download this table",
        lambda: table_csv(FILE_COLUMNS, _file_rows(table)),
        session.download_name("progress.csv"),
        "text/csv",
        icon=":material/download:",
        help="To fill in and upload again. Rows that are left out stay as they are here.",
        on_click="ignore",
        disabled=table.empty,
    )
    if corrected_sides:
        st.button(f"Clear {count(corrected_sides, 'correction')}", icon=":material/restart_alt:", on_click=_clear)


def _file_rows(table: pd.DataFrame) -> Iterable[Iterable[object]]:
    for order_id, side, days, shaft, made in table[FILE_COLUMNS].itertuples(index=False):
        yield order_id, side, days, None if pd.isna(shaft) else int(shaft), made


def _save_edits(key: str, sides: Sequence[tuple[Order, Side]]) -> None:
    """Impossible edits stay in the table, unsaved, because the next edit may be the one that makes them possible."""
    if key != st.session_state[_SHOWN]:
        return  # a browser that lags sends a replaced table's edits once more
    session = current_session()
    edits = [(*sides[int(index)], cells) for index, cells in st.session_state[key]["edited_rows"].items()]
    # A date says that the side is finished, so clearing it takes that entry back.
    undated = {(order.order_id, side) for order, side, cells in edits if not cells.get("finished_on", True)}
    situation = session.scenario.situation
    situation = situation.with_corrections(
        each for each in situation.state.corrections if not (each.finished_on and key_of(each.progress) in undated)
    )
    try:
        save_progress(session, situation, [_edited_row(*edit) for edit in edits], "Correct the progress")
    except InputError as error:
        st.session_state[_REFUSED] = (key, error)
    else:
        st.session_state.pop(_REFUSED, None)


def _edited_row(order: Order, side: Side, cells: Mapping[str, Any]) -> ProgressRow:
    """A count that the planner has emptied means none."""
    if odd := [cells[name] for name in _COUNTS if cells.get(name) and cells[name] != int(cells[name])]:
        raise InputError(f"Order {order.order_id} side {side}: {odd[0]} is not a whole number.")
    days, made = (int(cells[name] or 0) if name in cells else None for name in ("stage1_days_done", "quantity_made"))
    shaft, finished_on = cells.get("shaft"), cells.get("finished_on")
    return ProgressRow(
        order.order_id,
        side,
        stage1_days_done=days,
        shaft=None if shaft is None else int(shaft),
        quantity_made=made,
        finished_on=date.fromisoformat(finished_on[:10]) if finished_on else None,
    )


def _clear() -> None:
    session = current_session()
    session.save(plant=replace(session.scenario.plant, corrections=()), undo="Clear the corrections")
    session.reset_widgets()
