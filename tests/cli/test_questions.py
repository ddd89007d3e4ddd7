"""`shaftplan sweep` and `shaftplan quote`."""

import json
from pathlib import Path

import pytest

from scheduler.reports.csv_files import orders_csv
from tests.analysis.cases import crowded, marking

BOOK = "orders.csv --start 2024-08-01 --stage1-days 2 --capacity 2"


@pytest.fixture(autouse=True)
def _book(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("orders.csv").write_bytes(orders_csv(crowded().orders))


def test_a_sweep_prints_a_row_for_each_value_in_the_order_given(shaftplan):
    status, out, err = shaftplan("sweep", BOOK, "--vary capacity=5,2")
    assert status == 0
    assert out == "capacity,total_penalty,lower_bound,late_orders,changeovers\n5,0.00,0.00,0,4\n2,10.01,10.01,1,4\n"
    assert "Nothing is late with 4 shafts, and that is proven" in err


def test_two_settings_take_ranges_and_either_spelling(shaftplan):
    out = shaftplan("sweep", BOOK, "--vary a=1:2 --vary penalty-rate=0.02:0.045:0.02").out
    assert out.splitlines() == [
        "stage1_days,penalty_rate,total_penalty,lower_bound,late_orders,changeovers",
        "1,0.02,20.02,20.02,1,4",
        "1,0.04,40.04,40.04,1,4",
        "2,0.02,20.02,20.02,1,4",
        "2,0.04,40.04,40.04,1,4",
    ]


def test_a_point_without_a_plan_has_blank_figures_and_a_reason(shaftplan):
    Path("orders.csv").write_bytes(orders_csv(marking(crowded(), "X").orders))
    status, out, err = shaftplan("sweep", BOOK, "--vary stage1_days=2,3")
    assert (status, out.splitlines()[1:]) == (0, ["2,30.03,30.03,1,4", "3,,,,"])
    assert "No plan with 3 days of stage 1" in err
    assert shaftplan("sweep", BOOK, "--vary stage1_days=3")[:2] == (2, "")


def test_the_limits_can_be_varied_and_lifted(shaftplan):
    status, out, err = shaftplan("sweep", BOOK, "--vary max-days-late=5,6,none --vary max-shafts=1")
    assert (status, out.splitlines()[1:]) == (0, ["5,1,,,,", "6,1,10.01,10.01,1,4", ",1,10.01,10.01,1,4"])
    assert "No plan with a lateness limit of 5 days and 1 jig" in err


def test_a_quoted_order_has_its_own_fields(shaftplan):
    own = "--sides 1 --own-stage1-days 0 --own-max-shafts 1 --material-date 2024-09-02 --shipping-days 9"
    answer = json.loads(shaftplan("quote", BOOK, "--quantity 200 --revenue 500", own).out)
    assert answer["earliest_date"] == "2024-09-12"


def test_a_quote_gives_the_earliest_date(shaftplan):
    answer = json.loads(shaftplan("quote", BOOK, "--quantity 100 --revenue 500").out)
    assert (answer["earliest_date"], answer["earliest_date_proven"]) == ("2024-08-15", True)
    assert "added_penalty" not in answer


def test_a_quote_prices_the_date_asked(shaftplan):
    answer = json.loads(shaftplan("quote", BOOK, "--quantity 200 --revenue 90000 --due 2024-08-06").out)
    assert (answer["added_penalty"], answer["added_penalty_range"], answer["own_penalty"]) == (40.04, [40.04] * 2, 0)
    assert [slip["order_id"] for slip in answer["slips"]] == ["Y", "X"]


def test_a_quote_starts_from_the_plants_state(shaftplan):
    Path("orders.csv").write_text("order_id,quantity,revenue,due_date\nX,200,1000,2024-09-30\n", encoding="utf-8")
    Path("progress.csv").write_text("order_id,side,stage1_days_done,shaft\nX,A,1,1\nX,B,1,2\n", encoding="utf-8")
    dates = [
        json.loads(shaftplan("quote", BOOK, "--quantity 100 --revenue 500", state).out)["earliest_date"]
        for state in ("", "--progress progress.csv")
    ]
    assert dates == ["2024-08-05", "2024-08-06"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("sweep --vary shafts=1,2", "Vary capacity, stage1-days"),
        ("sweep --vary capacity=", "not a setting with values"),
        ("sweep --vary capacity=1.5", '"1.5" is not a whole number'),
        ("sweep --vary capacity=0,1", "from 1 to 2,000, not 0"),
        ("sweep --vary capacity=5:1", "not a range"),
        ("sweep --vary capacity=5:5:0", "not a range"),
        ("sweep --vary r=0:nan", "not a range"),
        ("sweep --vary r=0:1e999999999", "not a range"),
        ("sweep --vary r=nan", "penalty rate must be"),
        ("sweep --vary b=1:99999999999", "not a range"),
        ("sweep --vary a=1 --vary stage1-days=2", "one setting twice"),
        ("sweep --vary a=1 --vary b=2 --vary r=0", "one or two settings"),
        ("sweep --vary capacity=none", "not a whole number"),
        ("quote --quantity 5 --revenue 5 --sides 3", "number of sides must be"),
        ("quote --quantity 0 --revenue 5", "quantity must be"),
        ("quote --quantity 5 --revenue -1", "revenue must be"),
        ("quote --quantity 999999999999 --revenue 1", "shaft-days; the limit is"),
        ("quote --quantity 5 --revenue 1 --due 31/12/2024", "not a date"),
    ],
)
def test_bad_input_is_refused_with_its_cause(shaftplan, arguments, message):
    status, out, err = shaftplan(arguments, BOOK)
    assert (status, out) == (2, "")
    assert message in err
