"""Uploading a table of any kind: what was understood is shown, and can be changed, before anything is taken."""

from collections.abc import Callable, Sequence
from dataclasses import fields, is_dataclass
from itertools import islice
from typing import Any, TypeVar

import streamlit as st

from scheduler.domain import ORDER_FIELDS, Field, Machine, Order
from scheduler.intake import Finding, Kind, ListedRun, ProgressRow
from scheduler.ui.orders.choices import ask, show_choices
from scheduler.ui.orders.mending import mend_rows
from scheduler.ui.orders.pending import Pending
from scheduler.ui.replan.tables import show_table
from scheduler.ui.text import plain
from scheduler.wording import count, field_value

T = TypeVar("T")

_PREVIEW_ROWS = 200


def upload_table(kind: Kind[T], *, key: str, label: str, action: str) -> tuple[T, ...] | None:
    """An uploader, then the preview. Returns the records once: in the run in which the planner presses `action`."""
    pending: Pending[T] | None = st.session_state.get(key)
    if pending is None:
        file_box(key, label, lambda data, name: st.session_state.update({key: Pending(kind, data, name)}))
        return None
    with st.container(border=True):
        buttons = preview_title(pending)
        show_findings(pending)
        show_records(pending)
        if confirmed(buttons, key, action, ready=pending.reading.is_complete):
            return pending.reading.records
    return None


def file_box(key: str, label: str, take: Callable[[bytes, str], None], label_visible: bool = True) -> None:
    """Hands a file to `take`, and is then empty again. Any suffix will do: the content says what a file is."""
    counter = f"{key}-uses"
    uses = st.session_state.setdefault(counter, 0)
    box = f"{key}-box-{uses}"

    def uploaded() -> None:
        if uses == st.session_state[counter] and (file := st.session_state[box]):
            st.session_state[counter] += 1
            take(file.getvalue(), file.name)

    st.file_uploader(label, key=box, on_change=uploaded, label_visibility="visible" if label_visible else "collapsed")


def preview_title(pending: Pending[Any]) -> Any:
    """The file's name and state. Returns the place beside them, for the buttons."""
    reading = pending.reading
    faulty = len({fault.row for fault in reading.faults})
    rows = count(_row_count(reading.records), "row")
    if reading.questions:
        state = "Nothing has been changed yet."
    elif faulty:
        state = f"{rows} read, and {faulty:,} to mend or leave out."
    else:
        state = f"{rows} read. Check the columns, then confirm."
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f":material/description: **{plain(pending.name)}**", width="content")
        st.caption(state)
        return st.container(horizontal=True, width="content", vertical_alignment="center")


def confirmed(place: Any, key: str, action: str, ready: bool) -> bool:
    """Whether the planner has just pressed `action`. That and Cancel both end the upload under `key`."""
    place.button("Cancel", key=f"{key}-cancel", on_click=st.session_state.pop, args=(key, None))
    if place.button(action, key=f"{key}-confirm", type="primary", disabled=not ready) and ready:
        del st.session_state[key]
        return True
    return False


def show_findings(pending: Pending[Any]) -> None:
    """Open questions, the choices, faulty rows, warnings and skipped rows."""
    reading = pending.reading
    # Each part has a place of its own, so that one which comes or goes does not reset the widgets in the others.
    with st.container():
        ask(pending)
    with st.container():
        show_choices(pending)
    with st.container():
        mend_rows(pending)
    with st.container():
        if reading.warnings:
            st.info(_lines(reading.warnings), icon=":material/info:")
        if reading.skipped:
            with st.expander(f"{count(len({each.row for each in reading.skipped}), 'row')} skipped, and why"):
                st.markdown(_lines(reading.skipped, most=100))


def show_records(pending: Pending[T], taken: Sequence[T] | None = None) -> None:
    """The first records as they would be taken, or else the first rows as they stand in the file."""
    reading = pending.reading
    understood = reading.understood
    if reading.records:
        all_rows = (row for record in taken or reading.records for row in _preview_rows(record, pending.kind))
        rows = list(islice(all_rows, _PREVIEW_ROWS))
        in_use = [title for title in rows[0] if any(row[title] is not None for row in rows)]
        show_table([{title: row[title] for title in in_use} for row in rows], "The rows as they were understood")
        if (total := _row_count(reading.records)) > _PREVIEW_ROWS:
            st.caption(f"The first {_PREVIEW_ROWS} of {total:,} rows.")
    elif understood.first_rows:
        titles = [understood.column_title(column) for column in range(len(understood.headings))]
        cells = [{title: str(row.cell(at)) for at, title in enumerate(titles)} for row in understood.first_rows]
        st.caption("The first rows, as they stand in the file")
        show_table(cells, "The first rows of the file")


def _preview_rows(record: Any, kind: Kind[Any]) -> list[dict[str, object]]:
    """A side's progress from a shop-floor list takes a row for each of its runs."""
    row = _labelled(record, kind)
    return [
        row | {"Shaft": run.shaft, "From": run.first_day, "To": run.last_day, "Planned": run.planned, "Made": run.made}
        for run in _runs(record)
    ] or [row]


def _row_count(records: Sequence[object]) -> int:
    return sum(len(_runs(record)) or 1 for record in records)


def _runs(record: object) -> Sequence[ListedRun]:
    return record.runs if isinstance(record, ProgressRow) else ()


def _labelled(record: Any, kind: Kind[Any]) -> dict[str, object]:
    assert is_dataclass(record)
    values = {each.name: getattr(record, each.name) for each in fields(record) if each.name in kind.by_key}
    if isinstance(record, Machine):
        values = {"machine": record.name, **values}
    elif isinstance(record, Order):
        values = {name: _of_an_order(ORDER_FIELDS[name], value) for name, value in values.items()}
    return {kind.by_key[key].label: _shown(value) for key, value in values.items()}


def _of_an_order(field: Field, value: Any) -> object:
    if value == field.default:
        return None
    return field_value(field, value) if field.kind == "rate" else value


def _shown(value: Any) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return None if value == "" else value


def _lines(findings: Sequence[Finding], most: int = 10) -> str:
    more = [f"… and {len(findings) - most:,} more."] if len(findings) > most else []
    return plain("\n".join([*map(str, findings[:most]), *more]))
