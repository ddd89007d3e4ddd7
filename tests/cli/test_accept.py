"""`shaftplan accept`."""

import json
from pathlib import Path

import pytest

PLANT = "--start 2024-08-05 --stage1-days 0 --capacity 1"
FILES = f"book.csv enquiries.csv {PLANT}"
HEADINGS = "order_id,quantity,revenue,due_date,sides,margin\n"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    """Either of E0 and E1 makes the book's order a week late, for 100. Together they earn 130."""
    monkeypatch.chdir(tmp_path)
    Path("book.csv").write_text("order_id,quantity,revenue,due_date,sides\nB,200,10000,2024-08-06,1\n", "utf-8")
    rows = "E0,100,600,2024-08-05,1,\nE1,100,600,2024-08-06,1,70\nE2,900,600,2024-08-06,1,\n"
    Path("enquiries.csv").write_text(HEADINGS + rows, "utf-8")


def test_it_prints_the_choice_and_its_proof(shaftplan):
    status, out, _ = shaftplan("accept", FILES)
    answer = json.loads(out)
    assert (status, answer["taken"], answer["declined"], answer["proven"]) == (0, ["E0", "E1"], ["E2"], True)
    assert [answer[key] for key in ("margin", "added_penalty", "net_gain", "most_net_gain")] == [130, 100, 30, 30]
    assert [slip["order_id"] for slip in answer["slips"]] == ["B"]


@pytest.mark.parametrize("flags", ["--margin-rate 0.04", "--no-added-penalty"])
def test_a_lower_margin_or_the_other_aim_declines_them(shaftplan, flags):
    answer = json.loads(shaftplan("accept", FILES, flags).out)
    assert (answer["taken"], answer["net_gain"], answer["most_net_gain"], answer["proven"]) == ([], 0, 0, True)


def test_dates_are_offered_when_asked_for(shaftplan):
    offers = json.loads(shaftplan("accept", FILES, "--no-added-penalty --offer-dates").out)["offers"]
    assert offers == {"E0": "2024-08-07", "E1": "2024-08-07", "E2": "2024-08-19"}


def test_the_plan_that_it_writes_fits_the_book_that_it_writes(shaftplan):
    assert json.loads(shaftplan("accept", FILES, "--out plan").out)["taken"] == ["E0", "E1"]
    assert json.loads(Path("plan/summary.json").read_text("utf-8"))["total_penalty"] == 100
    assert shaftplan("check plan/orders.csv plan/schedule.csv", PLANT).status == 0
    assert "Total penalty: 100.00" in shaftplan("solve plan/orders.csv --out again", PLANT).out


def test_it_starts_from_the_plants_state(shaftplan):
    Path("progress.csv").write_text("order_id,side,quantity_made\nB,A,100\n", "utf-8")
    answer = json.loads(shaftplan("accept", FILES, "--progress progress.csv").out)
    assert (answer["taken"], answer["added_penalty"]) == (["E1"], 0)


@pytest.mark.parametrize(
    ("rows", "flags", "message"),
    [
        ("E0,many,600,2024-08-05,1,\n", "", "enquiries.csv cannot be read"),
        ("E0,100,600,2024-08-05,1,-5\n", "", "margin"),
        ("E0,9000000,600,2024-08-05,1,\n", "", "and all the enquiries together are too much to plan"),
        ("B,100,600,2024-08-05,1,\n", "", "Enquiry B has the id of an order in the book"),
        ("E0,100,600,2024-08-05,1,\n", "--margin-rate 10", "from 0 to 1, not 10"),
        ("E0,100,600,2024-08-05,1,\n", "--out book.csv", "is a file, not a folder"),
    ],
)
def test_bad_input_is_refused_with_its_cause(shaftplan, rows, flags, message):
    Path("enquiries.csv").write_text(HEADINGS + rows, "utf-8")
    status, out, err = shaftplan("accept", FILES, flags)
    assert (status, out) == (2, "")
    assert message in err
