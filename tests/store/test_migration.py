"""A workspace of format 1 is backed up and upgraded whole, and the stored keys stay as they are."""

import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS
from scheduler.replanning.outdated import why_outdated
from scheduler.store import Workspace, WorkspaceError, migration, plan_documents
from tests.store.example import PLAN, PROBLEM

FORMATS = Path(__file__).parent / "formats"


def contents(path):
    with closing(sqlite3.connect(path)) as db:
        return db.execute("PRAGMA user_version").fetchone(), list(db.iterdump())


@pytest.fixture
def old(home):
    return shutil.copyfile(FORMATS / "workspace-1.sqlite", home / "workspace.sqlite")


def test_the_old_file_is_backed_up_once_however_many_tabs_open_it(old, home):
    before = contents(old)
    with ThreadPoolExecutor() as tabs:
        list(tabs.map(Workspace.open, [old] * 3))
    (backup,) = set(home.iterdir()) - {old}
    assert (backup.name, contents(backup), contents(old)[0]) == ("workspace-format-1-backup.sqlite", before, (2,))


def test_an_earlier_backup_is_not_overwritten(old, home):
    (earlier := home / "workspace-format-1-backup.sqlite").write_text("Last year's")
    Workspace.open()
    assert earlier.read_text() == "Last year's"
    assert contents(home / "workspace-format-1-backup-2.sqlite")[0] == (1,)


def test_a_stored_plan_is_still_found_by_its_problem(old, monkeypatch):
    monkeypatch.setattr(plan_documents, "_holidays_version", lambda: "0.111")  # that of the stored file
    assert Workspace.open().result_for(PROBLEM).plan == PLAN


@pytest.mark.parametrize(
    ("scenario_id", "country", "penalty", "changes"),
    [(1, "SE", 520, ("The calendar has changed for Thu 24 Dec 2026 and 1 more day.",)), (2, "NYSE", 470, ())],
)
def test_a_release_under_a_calendar_that_now_reads_otherwise_opens_whole(home, scenario_id, country, penalty, changes):
    # When this file was saved, Sweden worked on Christmas Eve, and a stock market passed for a country.
    shutil.copyfile(FORMATS / "workspace-1-calendars.sqlite", home / "workspace.sqlite")
    scenario = Workspace.open().scenario(scenario_id)
    released = scenario.plant.released.result
    assert (scenario.calendar.country, len(scenario.orders), released.total_penalty) == (country, 4, penalty)
    assert date(2026, 12, 24) in {task.date for task in released.plan.tasks}
    assert why_outdated(scenario.situation) == changes


@pytest.mark.parametrize("step", ["back_up", "upgrade"])
def test_an_upgrade_that_fails_leaves_the_file_as_it_was(old, monkeypatch, step):
    def fail_afterwards(*arguments, real=getattr(migration, step)):  # noqa: B008
        real(*arguments)
        raise OSError("No space left on device")

    before = old.read_bytes()
    monkeypatch.setattr(migration, step, fail_afterwards)
    with pytest.raises(WorkspaceError, match="No space left"):
        Workspace.open()
    assert old.read_bytes() == before


def test_a_release_from_the_old_workspace_is_not_listed_twice_after_its_export_is_imported(old):
    workspace = Workspace.open()
    workspace.import_scenario(workspace.export_scenario(workspace.scenario()))
    assert len(workspace.releases()) == 1


@pytest.mark.parametrize(
    ("fields", "stored"),
    [
        (
            ORDER_FIELDS,
            dict.fromkeys(["order_id", "quantity", "revenue", "due_date", "daily_output", "penalty_rate"])
            | dict.fromkeys(["max_shafts", "stage1_days", "shipping_days", "material_date", "finish_by"])
            | {"customer": "", "must_be_on_time": False, "sides": 2, "part": ""},
        ),
        (
            SETTING_FIELDS,
            dict.fromkeys(["start", "max_shafts", "max_days_late"])
            | {"stage1_days": 8, "daily_output": 100, "penalty_rate": Decimal("0.01"), "penalty_period": 7}
            | {"capacity": 50, "shipping_days": 0, "prefer": "fewest-changeovers", "machines": ()},
        ),
    ],
)
def test_no_stored_key_is_renamed_and_no_default_changes_without_a_migration(fields, stored):
    assert {name: fields[name].default for name in stored} == stored
