"""One browser tab's view of the workspace."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Unpack, cast

import streamlit as st

from scheduler import wording
from scheduler.domain import InputError, Problem
from scheduler.planning.ways_out import WayOut
from scheduler.store import Changes, Scenario, ScenarioName, StaleError, Workspace
from scheduler.ui.shell_empty import needs_orders
from scheduler.ui.widgets.ways_out import show_with_ways_out

STATE_KEY = "shaftplan-session"


@dataclass(frozen=True)
class Unsaved:
    """A change that could not be saved. It is held until the planner saves it after all or lets it go."""

    scenario_id: int
    changes: Changes
    undo: str
    error: InputError


class Session:
    def __init__(self, workspace: Workspace, scenario: Scenario) -> None:
        self.workspace = workspace
        self.scenario = scenario
        self.unsaved: Unsaved | None = None
        self.just_deleted: ScenarioName | None = None
        self.failure: InputError | None = None
        self._notices: list[str] = []
        self._generation = 0
        # Streamlit starts a thread for each thing that the planner does, while the last one may still be running.
        self._lock = threading.RLock()
        self._this_action = threading.local()

    def begin_run(self) -> None:
        """Catch up with other tabs."""
        with self._lock:
            seen = self.scenario
            try:
                self.scenario = self.workspace.scenario(seen.id)
            except StaleError:
                self._leave_deleted()
            if (self.scenario.id, self.scenario.revision) != (seen.id, seen.revision):
                self.notify("Updated with changes from another tab.")
                self.reset_widgets()
                self._this_action.seen = seen

    def problem_or_stop(self) -> Problem:
        """The scenario's problem. Where there is none, the page says why and ends."""
        if not self.scenario.orders:
            needs_orders()
            st.stop()
        try:
            return self.scenario.problem()
        except InputError as error:
            self.show_input_error(error)
            st.stop()

    def show_input_error(self, error: InputError) -> None:
        """Say what is wrong with the scenario, and offer the changes that could mend it."""
        show_with_ways_out(error, self.scenario, self.take_way_out)

    def take_way_out(self, way: WayOut) -> None:
        self.save(way.label, **way.changes)
        self.reset_widgets()

    def save(self, undo: str | None = None, **changes: Unpack[Changes]) -> bool:
        """Save parts of the scenario, as a step that Undo calls `undo`. If that fails, the shell says why."""
        if all(value == getattr(self.scenario, name) for name, value in changes.items()):
            return True
        # Every save is a step, or Undo after a slider's move would take back something much older.
        undo = undo or f"Change the {' and '.join(changes)}"
        with self._lock:
            # A save may overwrite only what was on the screen when the planner acted.
            base: Scenario = getattr(self._this_action, "seen", None) or self.scenario
            try:
                self.scenario = self.workspace.save(base, undo, **changes)
            except InputError as error:
                self.unsaved = Unsaved(base.id, changes, undo, error)
                self.reset_widgets()
                return False
            if self.scenario.revision > base.revision + 1:
                self.reset_widgets()  # another tab has changed other parts
            self._this_action.seen = self.just_deleted = None
            return True

    def save_anyway(self) -> None:
        """Save the held change over what is there now. The step can be undone, so neither version is lost."""
        held, self.unsaved = self.unsaved, None
        if held is None:
            return
        try:
            if held.scenario_id != self.scenario.id:
                self._show(self.workspace.restore(held.scenario_id))
        except InputError as error:
            self.unsaved = Unsaved(held.scenario_id, held.changes, held.undo, error)
            return
        self.save(held.undo, **held.changes)
        self.reset_widgets()

    def discard_unsaved(self) -> None:
        self.unsaved = None

    def take_step(self, redo: bool) -> None:
        """Undo or redo the next step. That is looked up now, since two quick clicks may share one drawing."""
        with self._lock, self.reporting_failure():
            to_undo, to_redo = self.workspace.next_steps(self.scenario.id)
            if step := to_redo if redo else to_undo:
                self._show(self.workspace.take_step(self.scenario, step))
                self.notify(f"{'Redone' if redo else 'Undone'}: {step.label}.")

    def switch(self, scenario_id: int) -> None:
        with self.reporting_failure():
            self._show(self.workspace.scenario(scenario_id))
            self.just_deleted = None
            self.workspace.mark_opened(scenario_id)

    def delete_scenario(self) -> None:
        with self.reporting_failure():
            self.workspace.delete(self.scenario.id)
            self._leave_deleted()

    def restore(self, scenario_id: int) -> None:
        with self.reporting_failure():
            self.switch(self.workspace.restore(scenario_id).id)

    def money(self, amount: Decimal) -> str:
        """The amount in the scenario's currency, as plain text."""
        return wording.money(amount, self.scenario.currency)

    def download_name(self, what: str, day: date | None = None) -> str:
        """The name of a download such as "schedule.csv", with the scenario and `day`, by default the start date."""
        return wording.download_name(self.scenario.name, what, day or self.scenario.settings.start)

    def key(self, name: str) -> str:
        """A widget's key, which changes whenever the widget must show the scenario's value afresh."""
        return f"{name}-{self._generation}"

    def while_current(self, callback: Callable[..., object]) -> Callable[..., None]:
        """`callback` as the `on_change` of a widget with a `key()`, to be ignored once that widget is replaced.

        A browser that lags sends a replaced widget's old value once more, and Streamlit takes that for a change.
        """
        generation = self._generation

        def if_current(*arguments: object) -> None:
            if generation == self._generation:
                callback(*arguments)

        return if_current

    def reset_widgets(self) -> None:
        self._generation += 1

    def notify(self, text: str) -> None:
        """Show plain text in a toast on the next run."""
        self._notices.append(text)

    def take_notices(self) -> list[str]:
        notices, self._notices = self._notices, []
        return notices

    @contextmanager
    def reporting_failure(self) -> Iterator[None]:
        """For callbacks, which cannot draw: an InputError from the block is shown under the page's title."""
        try:
            yield
        except InputError as error:
            self.failure = error

    def _leave_deleted(self) -> None:
        self.just_deleted = ScenarioName(self.scenario.id, self.scenario.name)
        self._show(self.workspace.scenario())

    def _show(self, scenario: Scenario) -> None:
        with self._lock:
            self.scenario = scenario
            self._this_action.seen = None
            self.reset_widgets()


def current_session() -> Session:
    """This tab's session. Raises WorkspaceError if the workspace cannot be opened."""
    if STATE_KEY not in st.session_state:
        workspace = Workspace.open()
        asked_for = {str(each.id): each.id for each in workspace.scenarios()}.get(st.query_params.get("scenario", ""))
        st.session_state[STATE_KEY] = Session(workspace, workspace.scenario(asked_for))
    return cast(Session, st.session_state[STATE_KEY])
