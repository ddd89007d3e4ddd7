"""Machines, their outages and holiday notes, from the flags to the plan's files."""

import csv
import json
from pathlib import Path

import pytest

from scheduler.cli import build_parser
from scheduler.domain import SETTING_FIELDS

pytestmark = pytest.mark.usefixtures("example_files", "machines_file")

PLANT = "--start 2024-08-01 --stage1-days 2 --machines machines.csv"


@pytest.fixture
def machines_file(example_files):
    Path("machines.csv").write_bytes(b"machine,shafts\nLeft,1\nRight,2\n")


def summary():
    return json.loads(Path("plan/summary.json").read_bytes())


def test_every_setting_has_a_flag():
    assert vars(build_parser().parse_args(["check", "orders.csv", "schedule.csv"])).keys() >= SETTING_FIELDS.keys()


def test_machines_give_the_capacity_name_the_shafts_and_can_be_out(shaftplan):
    Path("outages.csv").write_bytes(b"machine,first_day,last_day,reason\nRight,2024-08-01,2024-08-02,Service\n")
    status, out, _ = shaftplan("solve orders.csv --out plan --outages outages.csv", PLANT)
    assert (status, summary()["settings"]["capacity"]) == (0, 3)
    assert f"Changeovers: {summary()['changeovers']}." in out
    rows = list(csv.DictReader(Path("plan/schedule.csv").read_text("utf-8-sig").splitlines()))
    assert {(row["shaft"], row["machine"]) for row in rows} == {("1", "Left"), ("2", "Right"), ("3", "Right")}
    assert min(row["date"] for row in rows if row["machine"] == "Right") == "2024-08-05"
    checked = shaftplan("check orders.csv plan/schedule.csv --outages outages.csv --changeovers", PLANT)
    assert checked == (0, f"{summary()['total_penalty']:.2f}\n{summary()['changeovers']}\n", "")


def test_a_capacity_that_differs_from_the_machines_wins_and_is_pointed_out(shaftplan):
    assert "no machine has shafts 4–5" in shaftplan("check orders.csv schedule.csv --capacity 5", PLANT).err
    assert shaftplan("check orders.csv schedule.csv --capacity 2", PLANT).status == 1


@pytest.mark.parametrize("flag", ["--max-shafts 0", "--shipping-days -5", "--max-days-late -1", "--prefer calm"])
def test_a_bad_value_names_its_flag(shaftplan, flag):
    status, _, err = shaftplan("check orders.csv schedule.csv", flag)
    assert (status, flag.split()[0] in err) == (2, True)


def test_a_year_without_all_its_holidays_is_named(shaftplan):
    err = shaftplan("solve orders.csv --out plan --start 2070-03-03 --country CN").err
    assert "China are known for 2070" in err
    assert any("2070" in note for note in summary()["notes"])
