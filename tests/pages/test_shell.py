"""The frame round every page: saving, undo, two tabs, scenarios, and a workspace that cannot be opened."""

import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest

from scheduler.store import Workspace, WorkspaceError
from scheduler.ui.shell_navigation import PAGES
from tests.store.example import LENS, PARTS, SETTINGS, parts_of

MONDAY, TUESDAY = date(2024, 8, 5), date(2024, 8, 6)


def click(app, label):
    next(button for button in app.button if button.label == label).click().run()
    assert not app.exception


def click_day(app, day):
    app.button(key=f"day-{day}").click().run()


def closed_days(workspace):
    return [day.date for day in workspace.scenario().calendar.days]


def text_of(elements):
    return re.sub(r"\\(.)|\u2060", r"\1", " ".join(element.value for element in elements))


@pytest.fixture
def app(seed, open_app):
    seed(settings=SETTINGS)
    return open_app("Calendar")


def test_every_file_in_pages_is_in_the_navigation():
    files = (Path(__file__).parents[2] / "pages").glob("*.py")
    assert {f"pages/{file.name}" for file in files} == {page.path for page in PAGES.values()}


@pytest.mark.parametrize("page", PAGES)
def test_every_page_opens_on_an_empty_workspace(open_app, page):
    app = open_app(page)
    assert (app.title[0].value, len(app.error)) == (page, 0)
    assert "Saved" in text_of(app.caption)


def test_undo_and_redo(app, workspace):
    assert app.button(key="shell-undo").disabled
    click_day(app, MONDAY)
    assert app.button(key="shell-undo").help.endswith("Close Mon 5 Aug 2024")
    click(app, "Undo")
    assert closed_days(workspace) == []
    click(app, "Redo")
    assert closed_days(workspace) == [MONDAY]


def test_undo_takes_back_a_save_that_gave_no_name(app, workspace):
    click_day(app, MONDAY)
    app.session_state["shaftplan-session"].save(settings=replace(SETTINGS, capacity=9))
    assert app.run().button(key="shell-undo").help.endswith("Change the settings")
    click(app, "Undo")
    assert (workspace.scenario().settings, closed_days(workspace)) == (SETTINGS, [MONDAY])


@pytest.mark.parametrize(("choice", "kept"), [("Use my version", MONDAY), ("Keep the other tab's", TUESDAY)])
def test_two_tabs_change_the_same_part(app, open_app, workspace, choice, kept):
    click_day(open_app("Calendar"), TUESDAY)
    click_day(app, MONDAY)
    assert closed_days(workspace) == [TUESDAY]
    assert "Another tab has changed the calendar" in text_of(app.warning)
    assert "Saved" not in text_of(app.caption)
    click(app, choice)
    assert (closed_days(workspace), len(app.warning)) == ([kept], 0)


def test_undo_leaves_alone_what_another_tab_has_done_since(app, open_app, workspace):
    click_day(app, MONDAY)
    click_day(open_app("Calendar"), TUESDAY)
    click(app, "Undo")
    assert "changed in another tab" in text_of(app.error)
    assert closed_days(workspace) == [MONDAY, TUESDAY]


def test_saving_over_another_tab_can_be_undone(app, open_app, workspace):
    click_day(open_app("Calendar"), TUESDAY)
    click_day(app, MONDAY)
    click(app, "Use my version")
    click(app, "Undo")
    assert closed_days(workspace) == [TUESDAY]


def test_a_tab_that_has_caught_up_may_save(app, open_app, workspace):
    click_day(open_app("Calendar"), TUESDAY)
    assert "another tab" in text_of(app.run().toast)
    click_day(app, MONDAY)
    assert closed_days(workspace) == [MONDAY, TUESDAY]


def test_two_tabs_change_different_parts(app, seed, workspace):
    seed(orders=(LENS,))
    click_day(app, MONDAY)
    assert (workspace.scenario().orders, closed_days(workspace), len(app.warning)) == ((LENS,), [MONDAY], 0)


def test_a_save_in_the_pages_body_cannot_overwrite_what_the_same_run_has_just_loaded(app, seed, workspace):
    session = app.session_state["shaftplan-session"]
    seed(orders=(LENS,))
    session.begin_run()
    assert not session.save(orders=(replace(LENS, quantity=1),))
    assert workspace.scenario().orders == (LENS,)


def test_a_replaced_widgets_callback_is_ignored(app):
    session, calls = app.session_state["shaftplan-session"], []
    callback = session.while_current(calls.append)
    callback("before")
    session.reset_widgets()
    callback("after")
    assert calls == ["before"]


def test_a_change_to_a_scenario_that_another_tab_has_deleted_can_still_be_saved(app, workspace):
    workspace.create("Other")
    workspace.delete(1)
    click_day(app, MONDAY)
    assert "deleted in another tab" in text_of(app.warning)
    click(app, "Bring it back and save")
    assert [day.date for day in workspace.scenario(1).calendar.days] == [MONDAY]
    assert workspace.scenario(2).calendar.days == ()


def test_a_failed_save_is_shown_and_can_be_tried_again(app, workspace, monkeypatch):
    def full_disk(*_, **__):
        raise WorkspaceError("The disk is full.")

    with monkeypatch.context() as patch:
        patch.setattr(Workspace, "save", full_disk)
        click_day(app, MONDAY)
    assert "not saved.** The disk is full." in text_of(app.warning)
    click(app, "Try again")
    assert closed_days(workspace) == [MONDAY]


def test_a_deleted_scenario_comes_back_with_one_click(seed, open_app, workspace):
    seed(**PARTS)
    workspace.create("Other")
    app = open_app("Calendar")
    click(app, "Delete")
    assert [each.name for each in workspace.scenarios()] == ["Other"]
    click(app, "Bring it back")
    assert (workspace.scenario().name, parts_of(workspace.scenario())) == ("Main plan", PARTS)


def test_switching_shows_the_other_scenario_here_and_in_the_next_tab(app, open_app, workspace):
    other = workspace.save(workspace.create("Other"), settings=replace(SETTINGS, start=date(2031, 3, 1)))
    next(box for box in app.run().selectbox if box.label == "Scenario").set_value(other.id).run()
    for tab in (app, open_app("Calendar")):
        assert "Start" in tab.button(key="day-2031-03-01").label


@pytest.mark.parametrize("page", ["Calendar", "Schedule"])
def test_a_damaged_workspace_is_explained_and_left_alone(home, open_app, page):
    path = home / "workspace.sqlite"
    path.write_bytes(b"not a database at all")
    app = open_app(page)
    assert f"{path} is damaged" in text_of(app.error)
    assert path.read_bytes() == b"not a database at all"
    path.unlink()
    click(app, "Try again")
    assert app.title[0].value == page


def name_it(app, action, name, confirm):
    click(app, action)
    app.run()  # as a better plan does, at any moment
    next(field for field in app.get("dialog")[0].text_input).set_value(name)
    click(app, confirm)


def test_copy_rename_and_new(app, workspace):
    click_day(app, MONDAY)
    name_it(app, "Copy", "Copy", "Make the copy")
    name_it(app, "Rename", "Holiday", "Save the name")
    assert (workspace.scenario().name, closed_days(workspace)) == ("Holiday", [MONDAY])
    name_it(app, "New", "main plan", "Create")
    assert "already" in text_of(app.error)
    name_it(app, "New", "Blank", "Create")
    assert [each.name for each in workspace.scenarios()] == ["Main plan", "Holiday", "Blank"]
    assert (closed_days(workspace), len(app.get("dialog"))) == ([], 0)
