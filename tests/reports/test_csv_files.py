"""The CSV files and summary.json have the documented form, and read back unchanged."""

import codecs
import csv
import io
import json
from dataclasses import replace
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.domain import CalendarDay, Machine, Outage, Plan, Problem, Result, WorkCalendar
from scheduler.intake import read_calendar, read_orders, read_outages, read_schedule
from scheduler.reports.csv_files import calendar_csv, lateness_csv, orders_csv, outages_csv, schedule_csv, table_csv
from scheduler.reports.summary import summary_json
from scheduler.text_guard import guard, unguard
from tests.domain.example import PLAN, PROBLEM, SETTINGS, X, Y, aug, result_with_y_named

AWKWARD_IDS = [
    "=1+1",
    "'=1+1",
    "+86",
    "-A1",
    "@SUM(A1)",
    "＝1",
    "'t Hooft",
    "004170",
    "NA",
    "鏡片-7",
    'a,"b";c',
    "<b>x</b>",
]
RESULT = Result(PROBLEM, PLAN, Decimal("11.73"), seconds=1.5)


def lines(data):
    assert data.startswith(codecs.BOM_UTF8)
    return data.decode("utf-8-sig").splitlines()


def test_the_schedule_has_a_row_for_each_shaft_day():
    rows = lines(schedule_csv(RESULT))
    assert rows[:2] == ["date,shaft,order_id,side,stage,quantity", "2024-08-01,1,X,A,1,0"]
    assert (rows[-1], len(rows)) == ("2024-08-08,3,Y,B,2,40", 15)


def test_lateness_has_a_row_for_each_order():
    assert lines(lateness_csv(RESULT)) == [
        "order_id,quantity,revenue,due_date,completion_date,days_late,periods_late,penalty",
        "X,150,1000.00,2024-08-06,2024-08-06,0,0,0.00",
        "Y,40,2345.50,2024-08-07,2024-08-08,1,1,23.46",
    ]


def test_machines_delivery_dates_and_parts_come_last_where_they_are_in_use():
    settings = replace(SETTINGS, shipping_days=2, machines=(Machine("Left, old", 2),))
    result = Result(Problem((replace(X, part="L-7"), Y), settings), PLAN)
    schedule, lateness = lines(schedule_csv(result)), lines(lateness_csv(result))
    assert schedule[:2] == ["date,shaft,order_id,side,stage,quantity,machine", '2024-08-01,1,X,A,1,0,"Left, old"']
    assert schedule[-1] == "2024-08-08,3,Y,B,2,40,"
    assert lateness[0].endswith(",penalty,delivery_date,part")
    assert lateness[1] == "X,150,1000.00,2024-08-06,2024-08-06,2,1,10.00,2024-08-08,L-7"


def test_an_empty_book_gives_headers_alone():
    empty = Result(Problem((), SETTINGS), Plan())
    assert [len(lines(write(empty))) for write in (schedule_csv, lateness_csv)] == [1, 1]


def test_only_the_optional_columns_in_use_are_written():
    assert lines(orders_csv([X])) == ["order_id,quantity,revenue,due_date", "X,150,1000.00,2024-08-06"]
    assert lines(orders_csv([X, replace(Y, penalty_rate=Decimal(0))])) == [
        "order_id,quantity,revenue,due_date,penalty_rate",
        "X,150,1000.00,2024-08-06,",
        "Y,40,2345.50,2024-08-07,0.00",
    ]


@pytest.mark.parametrize(
    ("amount", "text"), [("1E+3", "1000.00"), ("1.2345", "1.2345"), ("1.500", "1.50"), ("-2", "-2.00")]
)
def test_an_amount_is_plain_and_never_rounded(amount, text):
    assert lines(table_csv(["amount"], [[Decimal(amount)]])) == ["amount", text]


@pytest.mark.parametrize("text", AWKWARD_IDS)
def test_text_reads_back_unchanged_from_every_file(text):
    order = replace(
        X, order_id=text, customer=text, daily_output=7, penalty_rate=Decimal("0.025"), must_be_on_time=True
    )
    assert read_orders(orders_csv([order, Y])).accepted() == (order, Y)
    days = (CalendarDay(aug(1), False, name=text), CalendarDay(aug(3), True, 20))
    assert read_calendar(calendar_csv(days)).accepted() == days
    result = result_with_y_named(text)
    assert read_schedule(schedule_csv(result)).accepted() == result.plan.tasks


def test_outages_read_back_unchanged():
    outages = (Outage(3, aug(1), aug(9)), Outage(1, aug(2), aug(2)))
    assert read_outages(outages_csv(outages)).accepted() == outages


@settings(derandomize=True, deadline=None, max_examples=300)
@given(st.text("'=+-@＝ \t\r\n\",;a1鏡", max_size=6))
def test_no_cell_is_a_formula_and_any_text_comes_back(text):
    _, (cell, _) = csv.reader(io.StringIO(table_csv(["a", "b"], [[text, 1]]).decode("utf-8-sig"), newline=""))
    assert not cell.lstrip().startswith(tuple("=+-@＝"))
    assert unguard(cell) == text


@pytest.mark.parametrize("text", ["SO-1", "a=b", "'t Hooft", "004170", ""])
def test_ordinary_text_is_left_alone(text):
    assert guard(text) == unguard(text) == text


def test_the_summary():
    assert json.loads(summary_json(RESULT, seed=3)) == {
        "status": "feasible",
        "total_penalty": 23.46,
        "lower_bound": 11.73,
        "gap": 0.5,
        "late_orders": 1,
        "seconds": 1.5,
        "settings": {
            "start": "2024-08-01",
            "stage1_days": 2,
            "daily_output": 100,
            "penalty_rate": 0.01,
            "penalty_period": 7,
            "capacity": 3,
            "country": None,
            "weekend": "sat,sun",
            "seed": 3,
            "max_shafts": None,
            "shipping_days": 0,
            "max_days_late": None,
            "prefer": "fewest-changeovers",
            "machines": [],
        },
        "notes": [],
        "changeovers": 5,
    }


def test_the_summary_gives_the_countrys_weekend():
    summary = json.loads(summary_json(Result(Problem((), SETTINGS, WorkCalendar("SA")), Plan())))
    assert summary["settings"]["weekend"] == "fri,sat"
