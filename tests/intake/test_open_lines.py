"""Open and delivered quantities, statuses, and what a reading says of each line."""

from datetime import date
from decimal import Decimal

import pytest

from scheduler.intake import OrderLine
from tests.intake.files import A1, HEADER, case, quantities, read, terms, told

DUE = date(2025, 3, 14)


def test_what_has_been_delivered_is_not_planned_again():
    reading = case("delivered-qty.csv")
    assert [each[:3] for each in terms(reading)] == [("SO-1", 1000, 10000), ("SO-3", 600, 7000)]
    assert told(reading.skipped) == 'Row 3: "SO-2" is delivered: nothing is open of the 800.'
    assert quantities(case("delivered-qty.csv", keep_closed=True)) == {"SO-1": 1000, "SO-2": 800, "SO-3": 600}
    whole = case("delivered-qty.csv", columns=[("delivered_quantity", "none")])
    assert quantities(whole) == {"SO-1": 5000, "SO-2": 800, "SO-3": 600}


@pytest.mark.parametrize(
    ("headings", "partly", "fully"),
    [
        *((each, "60", "100") for each in ("Qty Shipped", "Delivered", "已交數量", "Gelieferte Menge", "Qté livrée")),
        *((each, "40", "0") for each in ("Open Qty", "Pending Quantity", "Outstanding", "未交数量", "Qty to Deliver")),
        ("Order Lines/Delivered Quantity", "60.0", "120"),
        ("Quantity Fulfilled/Received", "60", "100"),
        ("Remaining qty", "40", "-"),
        ("Balance qty", "40", "-5"),
        ("Shipped qty,Open qty", "60,40", "100,0"),
        ("Shipped qty,Cancelled qty", "50,10", "70,30"),
    ],
)
def test_each_way_of_saying_what_is_left(headings, partly, fully):
    reading = read(f"{HEADER},{headings}", f"A1,100,500,{DUE},{partly}", f"A2,100,500,{DUE},{fully}")
    assert terms(reading) == [("A1", 40, 200, DUE)]
    assert [(line.order_id, line.closed) for line in reading.closed_lines] == [("A2", "delivered")]


@pytest.mark.parametrize("choices", [{}, {"columns": [("quantity", "B")]}, {"columns": [("open_quantity", "B")]}])
def test_an_open_quantity_alone_is_the_quantity(choices):
    reading = read("Order,Open Quantity,Amount,Due", f"X,700,6300,{DUE}", f"Y,0,0,{DUE}", **choices)
    assert terms(reading) == [("X", 700, 6300, DUE)]
    assert reading.lines == (
        OrderLine(2, "X", "X", due_date=DUE, quantity_is_open=True, open_quantity=700, whole_revenue=Decimal(6300)),
    )
    assert [line.order_id for line in reading.closed_lines] == ["Y"]


def test_delivered_parts_are_not_taken_off_an_open_quantity_or_an_open_amount():
    reading = read("Order,Open Qty,Shipped Qty,Open Amount,Due", f"X,40,60,200,{DUE}")
    assert terms(reading) == [("X", 40, 200, DUE)]
    assert (reading.lines[0].ordered_quantity, reading.lines[0].whole_revenue) == (100, 500)


def test_a_kept_line_with_nothing_open_is_planned_as_ordered_if_that_is_known():
    assert quantities(read("Order,Open Qty,Shipped Qty,Amount,Due", f"X,0,60,9,{DUE}", keep_closed=True)) == {"X": 60}
    unknown = read("Order,Open Qty,Amount,Due", f"X,0,9,{DUE}", keep_closed=True)
    assert (unknown.accepted(), "left out all the same" in told(unknown.warnings)) == ((), True)


@pytest.mark.parametrize("value", [200, 500])
def test_a_price_tells_whether_the_amount_is_the_whole_lines_or_the_open_parts(value):
    reading = read("Order,Ordered Quantity,Balance Quantity,Rate,Value,Due", f"X,100,40,5,{value},{DUE}")
    assert (terms(reading), reading.lines[0].whole_revenue) == ([("X", 40, 200, DUE)], 500)


def test_the_date_of_a_delivery_closes_nothing_but_is_pointed_out():
    reading = read(f"{HEADER},Shipped Date", f"A1,100,500,{DUE},2025-03-01", f"A2,1,5,{DUE},1900-01-01")
    assert len(reading.accepted()) == 2
    assert "A delivery is dated in row 2." in told(reading.warnings)


def test_a_price_is_taken_times_what_is_left():
    reading = read("Order,Qty,Delivered Qty,Price,Due", f"X,100,60,5,{DUE}", price_times_quantity=True)
    assert (terms(reading), reading.lines[0].whole_revenue) == ([("X", 40, 200, DUE)], 500)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("Shipped", cell) for cell in ("2025-03-01", "20250301", "no", "0", "40%", "")),
        *(("Outstanding", cell) for cell in ("$40", "500.00")),
        ("Shipped amount", "40"),
        ("Qty to Ship", "0"),
        ("Invoiced Qty", "100"),
    ],
)
def test_a_column_that_is_no_delivered_quantity_takes_nothing_off(heading, cell):
    assert terms(read(f"{HEADER},{heading}", f"A1,100,500,{DUE},{cell}")) == [A1]


def test_doubtful_quantities_are_said():
    header = f"{HEADER},Open qty,Status"
    reading = read(header, f"A1,100,500,{DUE},,", f"A2,100,500,{DUE},40,Shipped")
    assert quantities(reading) == {"A1": 100, "A2": 40}
    assert "open quantity is blank" in told(reading.warnings)
    assert "The status says delivered" in told(reading.warnings)
    assert "140 cannot be open of the 100" in told(read(header, f"A1,100,500,{DUE},140,").faults)


def test_shipped_orders_are_left_out_and_listed_unless_they_are_kept():
    reading = case("status-shipped.csv")
    assert list(quantities(reading)) == ["SO-1"]
    assert [each.row for each in reading.skipped] == [3, 4]
    assert [each.choice for each in reading.warnings] == ["keep_closed"]
    kept = case("status-shipped.csv", keep_closed=True)
    assert [line.closed for line in kept.lines] == ["", "delivered", "delivered"]
    assert len(kept.accepted()) == 3


@pytest.mark.parametrize(
    ("heading", "cells", "reason"),
    [
        ("Status", "Cancelled|CANCELED|Void|storniert|Annulée|Cancelado|已取消|作廢", "cancelled"),
        ("Status", "Closed|4 - Closed|Completed|Done|Abgeschlossen|Cerrado|已关闭|手工关闭|自動結案", "closed"),
        (
            "Status",
            "Fully Shipped|Invoiced|To Bill|Shipped & Invoiced|Geliefert|Livré|Entregue|已出貨|出荷済",
            "delivered",
        ),
        ("Status", "Open|To Deliver|Not shipped|Unshipped|Ready to ship|To be delivered|In Process|未结案|C|", ""),
        ("Status", "Partially Shipped|Pending Billing/Partially Fulfilled|部分出货|On Hold|Cancellation requested", ""),
        ("Invoice Status", "Fully Invoiced", ""),
        ("Payment status", "Completed", ""),
        ("Delivery Status", "Fully Delivered", "delivered"),
        ("Shipped", "Yes|X|1", "delivered"),
        ("Closed", "Y|TRUE", "closed"),
        ("Closed", "N|", ""),
        ("Reason for rejection", "Z1", "cancelled"),
        ("单据状态,关闭状态", "已审核,已关闭", "closed"),
        ("Order Status,Line Status", "Open,Cancelled", "cancelled"),
    ],
)
def test_what_a_status_means(heading, cells, reason):
    for cell in cells.split("|"):
        reading = read(f"{HEADER},{heading}", f"A1,100,500,{DUE},{cell}")
        assert [line.closed for line in (*reading.lines, *reading.closed_lines)] == [reason], cell
        assert len(reading.accepted()) == (not reason)


@pytest.mark.parametrize(("status", "words"), [("Partly delivered", "no column says how"), ("On hold", "in doubt")])
def test_a_status_that_settles_nothing_is_pointed_out(status, words):
    assert words in told(read(f"{HEADER},Status", f"A1,100,500,{DUE},{status}").warnings)


def test_a_closed_line_need_not_be_readable_and_does_not_rename_its_siblings():
    reading = read(f"{HEADER},Line,Status", "A,0,,TBD,010,Cancelled", f"A,5,50,{DUE},020,Open")
    assert quantities(reading) == {"A/020": 5}
    assert [(line.order_number, line.line_number) for line in reading.lines] == [("A", "20")]


def test_an_orders_status_holds_for_its_lines_but_a_lines_does_not():
    rows = f"A,1,10,{DUE},Cancelled", ",5,70,,", f"B,2,30,{DUE},"
    assert list(quantities(read(f"{HEADER},Status", *rows))) == ["B"]
    assert list(quantities(read(f"{HEADER},Line status", *rows))) == ["A/2", "B"]


def test_a_reading_tells_made_up_line_numbers_missing_columns_and_unread_lines():
    reading = read(f"{HEADER},Jigs", f"A,1,10,{DUE},", f"A,2,30,{DUE},", f"B,x,30,{DUE},", skip_faulty=True)
    assert [(line.order_id, line.line_number, line.quantity_is_open) for line in reading.lines] == [
        ("A/1", None, False),
        ("A/2", None, False),
    ]
    assert reading.given_fields == {"order_id", "quantity", "revenue", "due_date", "max_shafts"}
    assert [line.order_id for line in reading.unread_lines] == ["B"]
