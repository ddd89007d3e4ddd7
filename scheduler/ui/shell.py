"""The frame round every page: navigation, the title, the scenario, and whether all is saved."""

import gc
from pathlib import Path

import streamlit as st

from scheduler.store import StaleError, Step, WorkspaceError
from scheduler.ui import jobs
from scheduler.ui.scenarios import scenario_menu
from scheduler.ui.session import Session, Unsaved, current_session
from scheduler.ui.shell_empty import empty_state, needs_orders
from scheduler.ui.shell_navigation import PageName, go_to, link_to, navigation
from scheduler.ui.text import plain, show_error

__all__ = ["empty_state", "go_to", "link_to", "needs_orders", "open_page"]

ASSETS = Path(__file__).parent
PART_NAMES = {"columns": "column choices", "plant": "plant's state"}
# A large plan is 50,000 small objects. At Python's own thresholds, collecting takes a third of the time to its picture.
_COLLECTION_THRESHOLDS = 50_000, 2, 2


def open_page(title: PageName, sentence: str = "") -> Session:
    """The first call of every page. After a restart a deep link runs a page without app.py, so this does it all."""
    gc.set_threshold(*_COLLECTION_THRESHOLDS)
    st.set_page_config(f"{title} · Shaftplan", str(ASSETS / "icon.svg"), layout="wide")
    st.logo(str(ASSETS / "logo.svg"), icon_image=str(ASSETS / "logo.svg"))
    st.html(ASSETS / "shell.css")
    navigation()
    jobs.begin_run()
    try:
        session = current_session()
        session.begin_run()
        _keep_scenario_in_address(session)
        # One container, whatever it holds: the page's own elements then keep their places and their state.
        with st.container():
            _header(session, title, sentence)
            _messages(session)
    except WorkspaceError as error:
        st.title("The workspace cannot be opened", anchor=False)
        show_error(error)
        st.button("Try again", on_click=st.session_state.clear)
        st.stop()
    return session


def _keep_scenario_in_address(session: Session) -> None:
    """A refresh then finds this tab's scenario, whichever one another tab has opened."""
    wanted = str(session.scenario.id)
    shown = st.query_params.get("scenario")
    if shown != wanted and (shown or len(session.workspace.scenarios()) > 1):
        st.query_params["scenario"] = wanted


def _header(session: Session, title: str, sentence: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", key="shell-header"):
        st.title(title, anchor=False, width="content")
        st.caption(sentence)
        with st.container(horizontal=True, vertical_alignment="center", width="content"):
            if session.unsaved:
                st.badge("Not saved", icon=":material/warning:", color="orange")
            else:
                st.caption(":material/check: Saved", width="content")
            undo, redo = session.workspace.next_steps(session.scenario.id)
            _step_button(session, "Undo", undo)
            _step_button(session, "Redo", redo)
            scenario_menu(session)


def _step_button(session: Session, action: str, step: Step | None) -> None:
    st.button(
        action,
        key=f"shell-{action.lower()}",
        icon=f":material/{action.lower()}:",
        type="tertiary",
        help=plain(f"{action}: {step.label}") if step else None,
        disabled=step is None,
        on_click=session.take_step,
        args=(action == "Redo",),
    )


def _messages(session: Session) -> None:
    if session.failure:
        show_error(session.failure)
        session.failure = None
    if session.unsaved:
        _offer_to_save(session, session.unsaved)
    elif gone := session.just_deleted:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(plain(f'The scenario "{gone.name}" was deleted.'), icon=":material/delete:")
            st.button("Bring it back", on_click=session.restore, args=(gone.id,))
    for notice in session.take_notices():
        st.toast(plain(notice))


def _offer_to_save(session: Session, unsaved: Unsaved) -> None:
    error = unsaved.error
    if isinstance(error, StaleError) and error.parts:
        parts = " and ".join(PART_NAMES.get(part, part) for part in error.parts)
        why = f"Another tab has changed the {parts} of this scenario, and you now see its version."
        save, discard = "Use my version", "Keep the other tab's"
    elif isinstance(error, StaleError):
        why, save, discard = str(error), "Bring it back and save", "Discard my change"
    else:
        why, save, discard = str(error), "Try again", "Discard my change"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.warning(f"**Your last change is not saved.** {plain(why)}", icon=":material/warning:")
        st.button(save, on_click=session.save_anyway)
        st.button(discard, on_click=session.discard_unsaved)
