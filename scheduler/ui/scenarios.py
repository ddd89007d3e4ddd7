"""Switching, making, renaming, deleting, exporting and importing scenarios."""

from collections.abc import Callable
from typing import NoReturn

import streamlit as st

from scheduler.store.exchange import SUFFIX
from scheduler.store.scenarios import MAX_NAME_LENGTH
from scheduler.ui.session import Session, current_session
from scheduler.ui.text import errors_shown, plain

OPEN_DIALOG = "scenario-dialog"


def scenario_menu(session: Session) -> None:
    """The button in every page's header."""
    label = plain(_shortened(session.scenario.name))
    # A new key closes the menu once the scenario has changed.
    menu = st.popover(label, icon=":material/folder_open:", key=session.key("scenario-menu"), on_change="rerun")
    with menu, st.container(width=330):
        _controls(session, "menu")
    # From the state and not from the click, or each better plan that redraws the page would close the dialog.
    if dialog := st.session_state.get(OPEN_DIALOG):
        dialog(session)


def manage_scenarios(session: Session) -> None:
    """The same controls as a row, for a page that is about scenarios."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _controls(session, "row")


def _controls(session: Session, place: str) -> None:
    workspace, scenario = session.workspace, session.scenario
    names = dict(workspace.scenarios())
    key = session.key(f"scenario-{place}-choice")
    st.selectbox(
        "Scenario",
        names,
        index=list(names).index(scenario.id) if scenario.id in names else 0,
        format_func=names.__getitem__,
        key=key,
        on_change=session.while_current(lambda: _switch(session, st.session_state[key])),
        help="A scenario is a set of orders, calendar and settings, with its plan. Copy one to try something out.",
        width=330,
    )

    def button_for(dialog: Callable[[Session], None], label: str, icon: str) -> None:
        key = f"scenario-{place}-{label.lower()}"
        st.button(label, icon=f":material/{icon}:", key=key, on_click=_open, args=(dialog,))

    with st.container(horizontal=True, width="content"):
        button_for(_copy, "Copy", "content_copy")
        button_for(_rename, "Rename", "edit")
        button_for(_new, "New", "add")
        st.download_button(
            "Export",
            lambda: workspace.export_scenario(scenario),
            file_name=session.download_name(f"scenario{SUFFIX}"),
            mime="application/octet-stream",
            icon=":material/download:",
            key=f"scenario-{place}-export",
            on_click="ignore",
        )
        button_for(_import, "Import", "upload")
        st.button(
            "Delete",
            icon=":material/delete:",
            key=f"scenario-{place}-delete",
            disabled=len(names) == 1,
            on_click=session.delete_scenario,
        )
        if workspace.deleted():
            button_for(_restore, "Restore", "restore_from_trash")


def _switch(session: Session, scenario_id: int) -> None:
    if scenario_id != session.scenario.id:
        session.switch(scenario_id)


def _open(dialog: Callable[[Session], None]) -> None:
    st.session_state[OPEN_DIALOG] = dialog
    st.session_state[current_session().key("scenario-menu")] = False


def _close() -> None:
    st.session_state.pop(OPEN_DIALOG, None)


def _finish() -> NoReturn:
    _close()
    st.rerun()


@st.dialog("Copy the scenario", on_dismiss=_close)
def _copy(session: Session) -> None:
    wish = session.workspace.free_name(f"{session.scenario.name} copy")
    _ask_name(session, wish, "Make the copy", lambda name: session.workspace.create(name, session.scenario).id)


@st.dialog("New scenario", on_dismiss=_close)
def _new(session: Session) -> None:
    st.caption("It starts with no orders, no holidays and the usual settings.")
    wish = session.workspace.free_name("New scenario")
    _ask_name(session, wish, "Create", lambda name: session.workspace.create(name).id)


@st.dialog("Rename the scenario", on_dismiss=_close)
def _rename(session: Session) -> None:
    def rename(name: str) -> int:
        session.workspace.rename(session.scenario.id, name)
        return session.scenario.id

    _ask_name(session, session.scenario.name, "Save the name", rename)


def _ask_name(session: Session, wish: str, action: str, act: Callable[[str], int]) -> None:
    with st.form("scenario-name", border=False):
        name = st.text_input("Name", wish, max_chars=MAX_NAME_LENGTH)
        if st.form_submit_button(action, type="primary"):
            with errors_shown():
                session.switch(act(name))
                _finish()


@st.dialog("Import a scenario", on_dismiss=_close)
def _import(session: Session) -> None:
    st.caption("It is added beside your scenarios, and replaces none of them.")
    if upload := st.file_uploader(f"A {SUFFIX} file that Shaftplan exported", key=session.key("scenario-file")):
        with errors_shown():
            imported = session.workspace.import_scenario(upload.getvalue())
            session.switch(imported.id)
            session.notify(f'Imported "{imported.name}".')
            _finish()


@st.dialog("Restore a deleted scenario", on_dismiss=_close)
def _restore(session: Session) -> None:
    for gone in session.workspace.deleted():
        if st.button(plain(gone.name), icon=":material/restore_from_trash:", key=f"restore-{gone.id}", width="stretch"):
            session.restore(gone.id)
            _finish()


def _shortened(name: str, most: int = 24) -> str:
    return name if len(name) <= most else f"{name[: most - 1]}…"
