"""`replan` goes on from a schedule on disk, its own output included."""

import csv
import json
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from scheduler.reports.csv_files import orders_csv, schedule_csv
from tests.replanning.plants import RELEASED, X, Y, aug

PLANT = "--stage1-days 3 --capacity 2"
PROGRESS = "order_id,side,stage1_days_done,shaft,quantity_made\n"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_bytes(orders_csv([X, Y]))
    Path("5").mkdir()
    Path("5/schedule.csv").write_bytes(schedule_csv(RELEASED.state.released.result))


@pytest.fixture
def replan(shaftplan):
    """`replan(5, 9)` goes on from the plan of 5 August, in the folder "5", and writes the folder "9"."""

    def run(start, today, flags=""):
        dates = f"--start 2024-08-{start:02} --today 2024-08-{today:02}"
        return shaftplan(f"replan orders.csv {start}/schedule.csv {dates} --out {today} {PLANT} {flags}")

    return run


def rows(path):
    return list(csv.DictReader(Path(path).read_text(encoding="utf-8-sig").splitlines()))


def work(folder):
    """For each side, its days of stage 1 and its quantity."""
    days, parts = Counter(), Counter()
    for row in rows(f"{folder}/schedule.csv"):
        days[row["order_id"] + row["side"]] += row["stage"] == "1"
        parts[row["order_id"] + row["side"]] += int(row["quantity"])
    return {side: (days[side], parts[side]) for side in days}


def write(name, text):
    Path(name).write_text(text, encoding="utf-8")


def test_with_nothing_changed_nothing_moves(replan):
    Path("orders.csv").write_bytes(orders_csv([X, replace(Y, due_date=aug(30))]))  # so that no plan is cheaper
    outcome = replan(5, 9)
    assert rows("9/schedule.csv") == [row for row in rows("5/schedule.csv") if row["date"] >= "2024-08-09"]
    assert "Unchanged: 10 of 10 shaft-days. Dates move for 0 orders." in outcome.out
    assert json.loads(Path("9/summary.json").read_bytes())["settings"]["start"] == "2024-08-09"


def test_a_chain_of_replans_loses_nothing_and_each_passes_check(replan, shaftplan):
    write("progress.csv", PROGRESS + "X,A,,,70\n")
    steps = [
        (5, 7, "--freeze 9", {"XA": (1, 150), "XB": (1, 150), "YA": (3, 100), "YB": (3, 100)}),
        (7, 9, "--freeze 9 --progress progress.csv", {"XA": (0, 80), "XB": (0, 50), "YA": (3, 100), "YB": (3, 100)}),
        (9, 13, "--freeze 9", {"YA": (2, 100), "YB": (2, 100)}),
        (13, 15, "", {"YA": (0, 100), "YB": (0, 100)}),
        (15, 20, "", {}),
        (20, 21, "", {}),
    ]
    for start, today, flags, expected in steps:
        outcome = replan(start, today, flags)
        assert outcome.status == 0, outcome.err
        assert work(today) == expected
        checked = shaftplan(f"check orders.csv {today}/schedule.csv --start 2024-08-{today:02} {PLANT}")
        assert float(checked.out) == json.loads(Path(f"{today}/summary.json").read_bytes())["total_penalty"]
    finished = [(row["order_id"], row["completion_date"], row["penalty"]) for row in rows("21/finished.csv")]
    assert finished == [("X", "2024-08-09", "0.00"), ("Y", "2024-08-15", "50.00")]


def test_a_finished_order_stays_finished_through_an_export_that_lacks_it(replan):
    Path("orders.csv").write_bytes(orders_csv([Y]))
    replan(5, 12, "--freeze 9")
    Path("orders.csv").write_bytes(orders_csv([X, Y]))
    replan(12, 13)
    assert work(13) == {"YA": (2, 100), "YB": (2, 100)}


@pytest.mark.parametrize(("first", "second"), [(6, 7), (9, 12)])
def test_a_schedule_copied_on_its_own_still_shows_the_work_under_way(replan, first, second):
    replan(5, first, "--freeze 9")
    replan(first, second)
    expected = work(second)
    shutil.rmtree(str(second))
    for path in Path(str(first)).iterdir():
        if path.name != "schedule.csv":
            path.unlink()
    assert replan(first, second).status == 0
    assert work(second) == expected


def test_an_outage_since_the_previous_plan_restarts_stage_1(replan):
    write("outages.csv", "shaft,first_day,last_day\n1,2024-08-06,2024-08-06\n")
    outcome = replan(5, 8, "--outages outages.csv")
    assert (work(8)["XA"], work(8)["XB"]) == ((3, 150), (0, 150))
    assert "Order X side A starts stage 1 again" in outcome.err


def test_a_grown_order_keeps_its_progress(replan):
    Path("orders.csv").write_bytes(orders_csv([replace(X, quantity=300), Y]))
    replan(5, 9)
    assert work(9)["XA"] == (0, 200)


def test_an_order_under_way_is_dropped_only_on_request(replan):
    Path("orders.csv").write_bytes(orders_csv([Y]))
    refused = replan(5, 7)
    assert refused.status == 2
    assert "Under way, but missing from orders.csv: order X" in refused.err
    assert replan(5, 7, "--drop X").status == 0
    assert set(work(7)) == {"YA", "YB"}


@pytest.mark.parametrize(
    ("today", "flags", "cause"),
    [
        (2, "", "--today, 2024-08-02, lies before --start"),
        (9, "--start 2024-08-06", "has work on 2024-08-05, before --start"),
        (9, "--freeze -1", "working days to freeze must be"),
        (9, "--pin Q", "has no work of order Q"),
        (9, "--drop X", "still in orders.csv: order X"),
        (9, "--pin Y --outages outages.csv", "Order Y side A is pinned to shaft 1 on 2024-08-13"),
        (9, "--progress progress.csv", "Row 2, order X side A: 999 cannot be made"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(replan, today, flags, cause):
    write("outages.csv", "shaft,first_day,last_day\n1,2024-08-13,2024-08-13\n")
    write("progress.csv", PROGRESS + "X,A,3,,999\n")
    outcome = replan(5, today, flags)
    assert (outcome.status, Path(str(today)).exists()) == (2, False)
    assert cause in outcome.err


@pytest.mark.parametrize(
    ("row", "cause"), [("2024-08-05,1,Y,A,1,0", "two tasks"), ("2024-08-16,1,Y,A,3,0", "cannot have been worked")]
)
def test_a_previous_schedule_that_nobody_could_follow_is_refused(replan, row, cause):
    with Path("5/schedule.csv").open("a", encoding="utf-8") as schedule:
        schedule.write(row + "\n")
    assert cause in replan(5, 9).err
