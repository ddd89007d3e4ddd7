"""An editable table whose edits are saved at once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar
from uuid import uuid4

import pandas as pd
import streamlit as st

from scheduler.domain import InputError
from scheduler.ui.session import Session
from scheduler.ui.text import plain

T = TypeVar("T")


@dataclass
class _Draft(Generic[T]):
    """The editor reports all edits since it was drawn, so it must go on getting the rows that it began with."""

    began_with: tuple[T, ...]
    saved: tuple[T, ...]
    generation: str
    error: InputError | None = None
    table: pd.DataFrame | None = None
    token: str = field(default_factory=lambda: uuid4().hex)


def saved_table(
    session: Session,
    name: str,
    rows: tuple[T, ...],
    *,
    table: Callable[[Sequence[T]], pd.DataFrame],
    edited: Callable[[T | None, Mapping[str, Any]], T],
    save: Callable[[tuple[T, ...]], bool],
    **options: Any,
) -> bool:
    """Draws `table(rows)` with the `options` of a data editor. Gives whether every edit is saved.

    `edited` makes a row from an earlier one, if any, and its changed cells. It and `save` may raise InputError. The
    edit then stays in the table, because the next one may put it right.
    """
    slot, generation = f"{name}-draft", session.key(name)
    draft: _Draft[T] | None = st.session_state.get(slot)
    is_drawn = draft is not None and f"{name}-table-{draft.token}" in st.session_state
    if draft is None or not is_drawn or (draft.saved, draft.generation) != (rows, generation):
        draft = st.session_state[slot] = _Draft(rows, rows, generation)
    shown, key = draft, f"{name}-table-{draft.token}"

    def save_edits() -> None:
        if shown is not st.session_state[slot]:
            return  # a lagging browser can still report on a table that has been replaced
        try:
            changed = _after_edits(shown.began_with, st.session_state[key], edited)
            if save(changed):
                shown.saved, shown.error = changed, None
        except InputError as error:
            shown.error = error

    options = {"num_rows": "dynamic", "hide_index": True, "placeholder": "", **options}
    # Other data would make it a new editor, which has forgotten the edits.
    if draft.table is None or (draft.saved is draft.began_with and not draft.error):
        draft.table = table(draft.began_with)
    st.data_editor(draft.table, key=key, on_change=session.while_current(save_edits), **options)
    # Below the table, which would otherwise move while the planner types a new row.
    if draft.error:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.warning(f"**Your last edits are not saved yet.** {plain(draft.error)}", icon=":material/edit:")
            st.button("Discard them", on_click=session.reset_widgets)
    return draft.error is None


def _after_edits(
    rows: Sequence[T], edits: Mapping[str, Any], edited: Callable[[T | None, Mapping[str, Any]], T]
) -> tuple[T, ...]:
    """Raises InputError with a line for each faulty row."""
    changed = {int(position): cells for position, cells in edits["edited_rows"].items()}
    deleted = set(edits["deleted_rows"])
    kept = [(row, changed.get(position, {})) for position, row in enumerate(rows) if position not in deleted]
    after, faults = [], []
    for before, cells in [*kept, *((None, cells) for cells in edits["added_rows"] if any(cells.values()))]:
        try:
            after.append(before if before and not cells else edited(before, cells))
        except InputError as error:
            faults.append(str(error))
    if faults:
        raise InputError("\n".join(faults))
    return tuple(after)
