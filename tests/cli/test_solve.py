"""`solve` writes a plan's files, all or none, and never over what it reads."""

import errno
import json
import os
import signal
from dataclasses import replace
from pathlib import Path

import pytest

import scheduler.solver
from scheduler.domain import Result
from scheduler.reports.csv_files import orders_csv
from tests.domain.example import PLAN, PROBLEM, X, Y

pytestmark = pytest.mark.usefixtures("example_files")

SETTINGS = "--start 2024-08-01 --stage1-days 2 --capacity 3"
SOLVE = f"solve orders.csv --out plan {SETTINGS}"
FILES = ["lateness.csv", "plan.xlsx", "schedule.csv", "summary.json"]


def contents(folder="plan"):
    return {path.name: path.read_bytes() for path in sorted(Path(folder).iterdir())}


def summary():
    return json.loads(Path("plan/summary.json").read_bytes())


@pytest.fixture
def earlier_output():
    Path("plan").mkdir()
    for name in FILES:
        Path("plan", name).write_bytes(b"earlier")
    return contents()


@pytest.fixture
def searches(monkeypatch):
    """Puts the example's plan in the place of the search, and lists the options of each call."""
    calls = []

    def solve(problem, **options):
        calls.append(options)
        return Result(problem, PLAN)

    monkeypatch.setattr(scheduler.solver, "solve", solve)
    return calls


@pytest.mark.parametrize("model", ["auto", "pooled", "per-shaft"])
def test_the_best_plan_is_written_and_passes_check(shaftplan, model):
    # Two shafts give 10 of the 14 shaft-days by the last due date, so one order is late, and X costs less.
    status, out, _ = shaftplan(SOLVE, "--capacity 2 --time-limit 120 --model", model)
    assert (status, list(contents())) == (0, FILES)
    assert (summary()["status"], summary()["total_penalty"], summary()["late_orders"]) == ("optimal", 10, 1)
    assert "Total penalty: 10.00. No better plan exists." in out
    assert shaftplan("check orders.csv plan/schedule.csv", SETTINGS, "--capacity 2")[:2] == (0, "10.00\n")


def test_an_empty_book_gives_an_empty_plan(shaftplan):
    Path("orders.csv").write_bytes(orders_csv([]))
    assert shaftplan(SOLVE).status == 0
    assert (summary()["status"], summary()["total_penalty"]) == ("optimal", 0)


def test_a_formula_like_chinese_id_survives_solve_and_check(shaftplan):
    Path("orders.csv").write_bytes(orders_csv([replace(X, order_id="=鏡片")]))
    assert shaftplan(SOLVE).status == 0
    assert ",'=鏡片," in Path("plan/schedule.csv").read_text("utf-8-sig")
    assert shaftplan("check orders.csv plan/schedule.csv", SETTINGS)[:2] == (0, "0.00\n")


def test_outages_and_progress_are_planned_with_and_checked(shaftplan):
    Path("outages.csv").write_bytes(b"shaft,first_day,last_day\n1,2024-08-01,2024-08-31\n")
    Path("progress.csv").write_bytes(
        b"order_id,side,stage1_days_done,shaft,quantity_made\nX,A,2,,150\nX,B,2,,150\nY,A,2,,40\nY,B,1,3,0\n"
    )
    status, _, err = shaftplan(SOLVE, "--outages outages.csv --progress progress.csv")
    assert (status, "left out: order X" in err) == (0, True)
    rows = Path("plan/schedule.csv").read_text("utf-8-sig").splitlines()[1:]
    assert rows == ["2024-08-01,3,Y,B,1,0", "2024-08-02,3,Y,B,2,40"]
    assert shaftplan("check orders.csv plan/schedule.csv", SETTINGS)[:2] == (0, "0.00\n")


def test_a_fresh_plan_is_not_checked_against_an_earlier_plans_progress(shaftplan, searches, earlier_output):
    Path("plan/progress-at-start.csv").write_bytes(b"order_id,side,stage1_days_done\nX,A,2\n")
    assert shaftplan(SOLVE).status == 0
    assert shaftplan("check orders.csv plan/schedule.csv", SETTINGS)[:2] == (0, "23.46\n")


def test_the_search_gets_its_flags_and_what_is_left_of_the_time(shaftplan, searches):
    shaftplan(SOLVE, "--time-limit 1000 --seed 7 --model pooled")
    (options,) = searches
    assert (options["seed"], options["model"]) == (7, "pooled")
    assert 500 < options["time_limit"] < 1000


def test_a_log_gets_the_solvers_status_but_no_running_progress(shaftplan, monkeypatch):
    def solve(problem, on_status, on_progress, **_):
        on_status("Preparing the search.")
        on_status("")
        on_progress(Result(problem, PLAN))
        return Result(problem, PLAN)

    monkeypatch.setattr(scheduler.solver, "solve", solve)
    assert shaftplan(SOLVE).err == "Preparing the search.\n"


def test_overdue_orders_are_pointed_out(shaftplan, searches):
    Path("orders.csv").write_bytes(orders_csv([replace(X, due_date=X.due_date.replace(year=2020)), Y]))
    assert "overdue at the start, 2024-08-01: 1 order" in shaftplan(SOLVE).err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--capacity 0", "--capacity"),
        ("--capacity 2.5", '"2.5" is not a whole number'),
        ("--stage1-days -1", "--stage1-days"),
        ("--penalty-rate 1%", '"1%" is not a plain number'),
        ("--penalty-rate nan", "--penalty-rate"),
        ("--start 01/08/2024", "year-month-day"),
        ("--country Narnia", '--country: "Narnia"'),
        ("--weekend sonntag", '--weekend: "sonntag"'),
        ("--calendar missing.csv", "no file missing.csv"),
        ("--calendar plan", "is a folder"),
        ("--outages orders.csv", "orders.csv"),
        ("--time-limit 0", "above 0"),
        ("--time-limit inf", "above 0"),
        ("--seed -1", "--seed"),
        ("--cap 3", "--cap"),
        ("--out orders.csv", "is a file, not a folder"),
    ],
)
def test_a_bad_flag_exits_2_before_any_search(shaftplan, searches, earlier_output, flags, words):
    status, out, err = shaftplan(SOLVE, flags)
    assert (status, out, searches, contents()) == (2, "", [], earlier_output)
    assert words in err


def test_a_bad_book_makes_no_folder_and_sends_no_control_character_to_the_terminal(shaftplan):
    Path("orders.csv").write_bytes(b"order_id,quantity,revenue,due_date\nX,lots\x1b[2J,1,2024-08-01\n")
    status, _, err = shaftplan(SOLVE)
    assert (status, Path("plan").exists(), "\x1b" in err) == (2, False, False)


def test_marks_that_cannot_be_met_are_bad_input(shaftplan, earlier_output):
    Path("orders.csv").write_bytes(orders_csv([replace(X, due_date=PROBLEM.settings.start, must_be_on_time=True)]))
    status, _, err = shaftplan(SOLVE)
    assert (status, contents(), "X" in err) == (2, earlier_output, True)


def test_an_input_is_never_written_over(shaftplan, earlier_output):
    Path("orders.csv").replace("plan/lateness.csv")
    before = contents()
    status, _, err = shaftplan("solve plan/lateness.csv --out plan/../plan", SETTINGS)
    assert (status, contents(), "reads that file" in err) == (2, before, True)


def test_a_full_disk_leaves_every_earlier_file(shaftplan, searches, earlier_output, monkeypatch):
    write_bytes = Path.write_bytes

    def fail_on_the_workbook(path, data):
        if path.suffix == ".xlsx":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(path, data)

    monkeypatch.setattr(Path, "write_bytes", fail_on_the_workbook)
    status, _, err = shaftplan(SOLVE)
    assert (status, contents(), "No space left" in err) == (2, earlier_output, True)


def test_a_file_that_excel_holds_open_is_named(shaftplan, earlier_output, monkeypatch):
    open_file = Path.open

    def locked(path, mode="r", *more, **options):
        if path.name == "plan.xlsx" and mode != "rb":
            raise PermissionError
        return open_file(path, mode, *more, **options)

    monkeypatch.setattr(Path, "open", locked)
    status, _, err = shaftplan(SOLVE)
    assert (status, contents()) == (2, earlier_output)
    assert "plan.xlsx: it is read-only, or open in another program" in err


@pytest.mark.parametrize(("presses", "written"), [(1, True), (2, False)])
def test_ctrl_c_keeps_the_best_plan_and_twice_gives_up(shaftplan, earlier_output, monkeypatch, presses, written):
    def solve(problem, cancel, **_):
        for _ in range(presses):
            signal.raise_signal(signal.SIGINT)
        assert cancel.is_set()
        return Result(problem, PLAN)

    monkeypatch.setattr(scheduler.solver, "solve", solve)
    assert shaftplan(SOLVE).status == 130
    assert (contents() != earlier_output) is written


def test_drafts_that_a_killed_command_left_are_removed(shaftplan):
    Path("plan").mkdir()
    for name in (".draft-12-schedule.csv", ".draft-12-old.mps", ".draft-34-running.mps", ".draft-notes.txt"):
        Path("plan", name).touch()
    for name in (".draft-12-old.mps", ".draft-notes.txt"):
        os.utime(Path("plan", name), (0, 0))
    assert shaftplan("solve orders.csv --start 2024-08-01 --out plan").status == 0
    assert {path.name for path in Path("plan").glob(".*")} == {".draft-34-running.mps", ".draft-notes.txt"}
