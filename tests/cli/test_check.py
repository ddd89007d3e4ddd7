"""`check` prices a valid schedule, and lists the rules that another breaks."""

from pathlib import Path

import pytest

from scheduler.cli import check

pytestmark = pytest.mark.usefixtures("example_files")

CHECK = "check orders.csv schedule.csv --start 2024-08-01 --stage1-days 2 --capacity 3"


@pytest.mark.parametrize(
    ("flags", "penalty"),
    [
        ("", "23.46"),
        ("--penalty-rate 0.1", "234.55"),
        ("--penalty-rate 0", "0.00"),
        ("--shipping-days 7", "56.91"),
        ("--max-shafts 2 --max-days-late 1 --prefer earliest-finish", "23.46"),
        ("--changeovers", "23.46\n5"),
    ],
)
def test_a_valid_schedule_prints_its_penalty_alone(shaftplan, flags, penalty):
    assert shaftplan(CHECK, flags)[:2] == (0, f"{penalty}\n")


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--capacity 2", "There is no shaft 3"),
        ("--weekend fri", "2024-08-02, which is not a working day"),
        ("--country CH --weekend sat,sun", "2024-08-01, which is not a working day"),
        ("--calendar calendar.csv", "3 shafts run on 2024-08-05"),
        ("--outages outages.csv", "Shaft 2 has work on 2024-08-06"),
        ("--daily-output 150", "2 shaft-days instead of 1"),
        ("--max-shafts 1", "jig"),
        ("--max-days-late 0", "Order Y"),
    ],
)
def test_a_broken_rule_exits_1(shaftplan, flags, words):
    Path("calendar.csv").write_bytes(b"date,working,capacity,name\n2024-08-05,yes,2,\n")
    Path("outages.csv").write_bytes(b"shaft,first_day,last_day\n2,2024-08-06,2024-08-06\n")
    status, out, _ = shaftplan(CHECK, flags)
    assert status == 1
    assert words in out


@pytest.mark.parametrize("row", ["2024-08-09,1,Z,A,2,1", "2024-08-09,0,X,A,2,1", "2024-08-09,1,X,A,3,1"])
def test_work_that_cannot_be_is_a_broken_rule_and_not_bad_input(shaftplan, row):
    Path("schedule.csv").write_bytes(Path("schedule.csv").read_bytes() + row.encode())
    assert shaftplan(CHECK).status == 1


def test_a_rule_broken_many_times_does_not_hide_the_others(shaftplan, monkeypatch):
    monkeypatch.setattr(check, "SHOWN_PER_RULE", 1)
    assert shaftplan(CHECK, "--stage1-days 3 --capacity 2").out.count("stage 1 has") == 1
    assert "stage 1 length: and 3 more" in shaftplan(CHECK, "--stage1-days 3").out


def test_a_file_that_is_no_schedule_is_bad_input(shaftplan):
    assert shaftplan("check orders.csv orders.csv")[:2] == (2, "")
