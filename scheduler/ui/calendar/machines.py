"""Naming the plant's machines, and saying how many shafts each has."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from scheduler import wording
from scheduler.domain import InputError, Machine, Settings
from scheduler.domain.machines import shafts_by_machine
from scheduler.reports.shafts import number_ranges, shafts_in_words
from scheduler.ui.calendar import edits
from scheduler.ui.replan.tables import show_table
from scheduler.ui.session import Session
from scheduler.ui.text import show_error

LONGEST_NAME = 60


def edit_machines(session: Session) -> None:
    """Unlike other tables, this one waits for a button: half a list of machines would cut the plant's capacity."""
    settings = session.scenario.settings
    st.caption(
        "A row for each machine: type them, or paste them from Excel. Shafts are numbered from 1 in this order, "
        "and their sum becomes the capacity. To delete a row, tick it and press Delete."
    )
    table_place, figures = st.columns(2, gap="medium")
    with table_place:
        typed = _table(session)
    with figures:
        try:
            machines = edits.typed_machines(typed)
            changed = edits.with_machines(settings, machines)
        except InputError as error:
            show_error(error)
            changed = settings
        else:
            _describe(settings, changed if machines != settings.machines else settings)
        st.button(
            "Save the machines",
            type="primary",
            disabled=changed.machines == settings.machines,
            on_click=save_machines,
            args=(session, changed.machines, "Change the machines"),
        )


def save_machines(session: Session, machines: Sequence[Machine], undo: str) -> None:
    scenario = session.scenario
    with session.reporting_failure():
        settings = edits.with_machines(scenario.settings, machines)
        outages = edits.following_machines(scenario.outages, scenario.settings.machines, machines)
        if session.save(settings=settings, outages=outages, undo=undo):
            session.notify(f"Saved {_in_words(machines)}." if machines else "The machines' names are removed.")
            session.reset_widgets()


def _table(session: Session) -> list[tuple[str, str]]:
    """The name and the shafts in each row, as typed."""
    rows = [(machine.name, str(machine.shafts)) for machine in session.scenario.settings.machines]
    columns = {
        "machine": st.column_config.TextColumn("Machine", max_chars=LONGEST_NAME),
        # As text, because a column of numbers would drop a typed minus sign and save the rest.
        "shafts": st.column_config.TextColumn("Shafts", width="small"),
    }
    table = st.data_editor(
        pd.DataFrame(rows or [("", "")], columns=list(columns), dtype=str),
        num_rows="dynamic",
        hide_index=True,
        column_config=columns,
        placeholder="",
        key=session.key("machines"),
    )
    return list(table.fillna("").itertuples(index=False, name=None))


def _describe(saved: Settings, shown: Settings) -> None:
    if shown != saved:
        change = f" The capacity will go from {saved.capacity:,} to {shown.capacity:,}."
        st.info(f"Not saved yet.{change if shown.capacity != saved.capacity else ''}", icon=":material/edit:")
    if not shown.machines:
        st.markdown("No machines are named, so plans and lists show the shafts by number alone.")
        return
    numbers = shafts_by_machine(shown.machines)
    st.markdown(f"**{_in_words(shown.machines)}**")
    rows = [{"Machine": name, "Shaft numbers": number_ranges(shafts)} for name, shafts in numbers.items()]
    show_table(rows, "The numbers of each machine's shafts", most=8)
    named = sum(map(len, numbers.values()))
    if named != shown.capacity:
        odd = shafts_in_words(range(min(named, shown.capacity) + 1, max(named, shown.capacity) + 1))
        effect = "no machine has" if named < shown.capacity else "plans leave out"
        st.warning(f"The capacity on the Schedule page is {shown.capacity:,}, so {effect} {odd}.")


def _in_words(machines: Sequence[Machine]) -> str:
    shafts = sum(machine.shafts for machine in machines)
    return f"{wording.count(len(machines), 'machine')} with {wording.count(shafts, 'shaft')}"
