"""Saving, conflicts between tabs, undo, and the list of scenarios."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from scheduler.domain import InputError
from scheduler.replanning import PlantState
from scheduler.store import StaleError, Workspace, database, history, scenarios
from tests.store.example import CALENDAR, LENS, PARTS, RELEASE, RESULT, RUSH, SETTINGS, parts_of


def test_a_new_workspace_needs_no_set_up(home, monkeypatch):
    monkeypatch.setenv("SHAFTPLAN_HOME", str(home / "not yet" / "計畫 #1%20"))
    workspace = Workspace.open()
    assert workspace.path == home / "not yet" / "計畫 #1%20" / "workspace.sqlite"
    assert workspace.path.is_file()
    assert (workspace.scenario().name, workspace.scenario().problem().orders) == ("Main plan", ())


def test_without_shaftplan_home_it_is_in_the_users_data_folder(home, monkeypatch):
    monkeypatch.delenv("SHAFTPLAN_HOME")
    monkeypatch.setattr(database, "user_data_path", lambda name, appauthor: home / "data" / name)
    assert Workspace.open().path == home / "data" / "shaftplan" / "workspace.sqlite"


def test_every_part_comes_back_after_a_restart(seed):
    seed(**PARTS)
    assert parts_of(Workspace.open().scenario()) == PARTS


def test_the_problem_starts_from_the_plants_state(seed):
    problem = seed(**PARTS).problem()
    assert [order.order_id for order in problem.orders] == ["004170", "=1+1", "R"]
    assert {done.side: done.quantity_made for done in problem.progress} == {"A": 100, "B": 40}
    assert problem.pinned


def test_saving_what_is_there_makes_no_step(workspace, seed):
    saved = seed(orders=(LENS,))
    assert workspace.save(saved, "Nothing", orders=(LENS,)).revision == saved.revision
    assert workspace.next_steps(saved.id) == (None, None)


def test_a_tab_cannot_overwrite_what_it_has_not_seen(workspace):
    seen = workspace.scenario()
    workspace.save(seen, orders=(LENS,))
    with pytest.raises(StaleError) as refusal:
        workspace.save(seen, orders=(RUSH,), settings=SETTINGS)
    assert refusal.value.parts == ("orders",)
    assert (workspace.scenario().orders, workspace.scenario().settings) == ((LENS,), seen.settings)


def test_tabs_that_change_different_parts_or_agree_both_succeed(workspace):
    seen = workspace.scenario()
    workspace.save(seen, orders=(LENS,))
    merged = workspace.save(seen, calendar=CALENDAR, orders=(LENS,))
    assert (merged.orders, merged.calendar) == ((LENS,), CALENDAR)


def test_racing_tabs_lose_no_order(home):
    def add(number):
        workspace = Workspace.open()
        while True:
            seen = workspace.scenario()
            try:
                return workspace.save(seen, orders=(*seen.orders, replace(LENS, order_id=str(number))))
            except StaleError:
                continue

    with ThreadPoolExecutor(4) as tabs:
        list(tabs.map(add, range(12)))
    workspace = Workspace.open()
    assert sorted(int(order.order_id) for order in workspace.scenario().orders) == list(range(12))
    assert len(workspace.scenarios()) == 1


def test_undo_walks_back_and_redo_forward_across_a_restart(workspace):
    first = workspace.save(workspace.scenario(), "First", orders=(LENS,))
    second = workspace.save(first, "Second", orders=(RUSH,))
    workspace.save(second, settings=SETTINGS)
    workspace, seen = Workspace.open(), []
    for direction in (0, 0, 1, 1):
        step = workspace.next_steps(first.id)[direction]
        seen.append((step.label, workspace.take_step(workspace.scenario(), step).orders))
    assert seen == [("Second", (LENS,)), ("First", ()), ("First", (LENS,)), ("Second", (RUSH,))]
    assert workspace.scenario().settings == SETTINGS


def test_redo_brings_back_edits_made_after_the_step(workspace):
    replaced = workspace.save(workspace.scenario(), "Replace", orders=(LENS,))
    edited = workspace.save(replaced, orders=(LENS, RUSH))
    undone = workspace.take_step(edited, workspace.next_steps(edited.id)[0])
    assert workspace.take_step(undone, workspace.next_steps(edited.id)[1]).orders == (LENS, RUSH)


def test_a_new_step_ends_redo(workspace):
    saved = workspace.save(workspace.scenario(), "First", orders=(LENS,))
    undone = workspace.take_step(saved, workspace.next_steps(saved.id)[0])
    workspace.save(undone, "Other", orders=(RUSH,))
    undo, redo = workspace.next_steps(saved.id)
    assert (undo.label, redo) == ("Other", None)


@pytest.mark.parametrize("label", [None, "Theirs"])
def test_undo_does_not_overwrite_another_tab(workspace, label):
    seen = workspace.save(workspace.scenario(), "Mine", orders=(LENS,))
    step, _ = workspace.next_steps(seen.id)
    workspace.save(seen, label, orders=(RUSH,))
    with pytest.raises(StaleError):
        workspace.take_step(seen, step)
    assert workspace.scenario().orders == (RUSH,)


def test_only_the_latest_steps_are_kept(workspace, monkeypatch):
    monkeypatch.setattr(history, "STEPS_KEPT", 2)
    for capacity in range(1, 6):
        saved = workspace.save(workspace.scenario(), "Step", settings=replace(SETTINGS, capacity=capacity))
    while step := workspace.next_steps(saved.id)[0]:
        saved = workspace.take_step(saved, step)
    assert saved.settings.capacity == 3


def test_a_copy_has_the_inputs_and_the_plan_and_goes_its_own_way(workspace, seed):
    original = seed(**PARTS)
    workspace.keep_result(RESULT, original.id)
    copy = workspace.create("Copy", like=original)
    assert (parts_of(copy), workspace.last_result(copy.id)) == (PARTS, RESULT)
    workspace.save(copy, orders=())
    assert parts_of(workspace.scenario(original.id)) == PARTS
    assert len(workspace.releases()) == 1


@pytest.mark.parametrize(("name", "cause"), [(" ", "a name"), ("main  PLAN", "already"), ("x" * 61, "has 61")])
def test_a_bad_name_is_refused(workspace, name, cause):
    other = workspace.create("Other")
    with pytest.raises(InputError, match=cause):
        workspace.create(name)
    with pytest.raises(InputError, match=cause):
        workspace.rename(other.id, name)
    assert [each.name for each in workspace.scenarios()] == ["Main plan", "Other"]


def test_a_name_stays_text(workspace):
    name = "'); DROP TABLE parts; --"
    workspace.rename(workspace.scenario().id, name)
    assert Workspace.open().scenario().name == name


def test_a_free_name_fits_the_limit(workspace):
    workspace.create("x" * 60)
    assert workspace.free_name("x" * 70) == "x" * 58 + " 2"


def test_the_scenario_opened_last_opens_first(workspace):
    other = workspace.create("Other")
    assert workspace.scenario().name == "Main plan"
    workspace.mark_opened(other.id)
    assert Workspace.open().scenario().name == "Other"


def test_a_deleted_scenario_comes_back_whole_even_if_its_name_is_taken(workspace, seed):
    gone = seed(**PARTS)
    workspace.keep_result(RESULT, gone.id)
    workspace.create("Other")
    workspace.delete(gone.id)
    with pytest.raises(StaleError, match="deleted"):
        workspace.save(gone, orders=())
    workspace.create("Main plan")
    back = Workspace.open().restore(gone.id)
    assert (back.name, parts_of(back), workspace.last_result(back.id)) == ("Main plan 2", PARTS, RESULT)


def test_the_only_scenario_cannot_be_deleted(workspace):
    with pytest.raises(InputError, match="only scenario"):
        workspace.delete(workspace.scenario().id)


def test_only_the_latest_deleted_scenarios_are_kept(workspace, monkeypatch):
    monkeypatch.setattr(scenarios, "DELETED_KEPT", 2)
    for name in "abc":
        workspace.delete(workspace.create(name).id)
    assert [gone.name for gone in workspace.deleted()] == ["c", "b"]


def test_a_release_is_listed_once_and_outlives_undo(workspace):
    saved = workspace.save(workspace.scenario(), "Release", plant=PlantState(RELEASE))
    saved = workspace.save(saved, plant=PlantState(RELEASE, freeze_days=2))
    assert workspace.take_step(saved, workspace.next_steps(saved.id)[0]).release_id is None
    (listed,) = workspace.releases()
    assert (listed.scenario_name, listed.start, str(listed.total_penalty)) == ("Main plan", SETTINGS.start, "30.01")
    assert workspace.load_release(listed.id) == RELEASE


def test_a_refused_save_releases_nothing(workspace):
    seen = workspace.scenario()
    workspace.save(seen, plant=PlantState(freeze_days=1))
    with pytest.raises(StaleError):
        workspace.save(seen, plant=PlantState(RELEASE))
    assert workspace.releases() == []
