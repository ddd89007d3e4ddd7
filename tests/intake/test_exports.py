"""Whole files, as spreadsheets and ERPs write them."""

from datetime import date
from decimal import Decimal

import pytest

from scheduler.intake import ReadingError, read_orders
from tests.intake.files import A1, A2, EXPORTS, question, read, terms, told

FIVE_ORDERS = [
    ("004170", 1900, Decimal("12823.50"), date(2024, 8, 20)),
    ("SO-17", 800, Decimal(62311), date(2024, 9, 2)),
    ("NA", 12500, Decimal("1093904.25"), date(2024, 9, 13)),
    ("SO-19", 40, Decimal(980), date(2024, 8, 30)),
    ("SO-20", 1300, Decimal(0), date(2024, 10, 7)),
]


@pytest.mark.parametrize("path", sorted(EXPORTS.glob("[a-z]*.*")), ids=lambda path: path.name)
def test_each_export_gives_the_same_orders_without_a_warning(path):
    reading = read_orders(path.read_bytes())
    assert terms(reading) == FIVE_ORDERS
    assert reading.warnings == ()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("day-or-month", ['"03/04/2025" can be 3 April 2025 or 4 March 2025']),
        ("due-date-missing", ["Row 3, due_date: The cell is blank", 'Row 4, due_date: "TBD" is not a date']),
        ("impossible-date", ['Row 3, due_date: "2025-02-31" is not a date. February 2025 has 28 days.']),
        ("negative-quantity", ['Row 3, quantity: "-200" is negative']),
        ("no-revenue-column", ["No column is headed as the revenue"]),
        ("only-order-date", ["No column is headed as the due date", '"Order Date"']),
    ],
)
def test_a_refusal_gives_its_cause_and_the_value(name, words):
    with pytest.raises(ReadingError) as refusal:
        read_orders((EXPORTS / "refused" / f"{name}.csv").read_bytes(), "book.csv").accepted()
    assert all(each in str(refusal.value) for each in ["book.csv", *words])


@pytest.mark.parametrize(
    "header",
    [
        "ORDER_ID, Quantity ,revenue,DueDate",
        "Order #,Qty (pcs),Amount (EUR),Due date (yyyy-mm-dd)",
        "SO Number,Ordered Qty.,Total Sales Value USD,Customer Requested Delivery Date",
        "SalesOrderNumber,OrderedSalesQuantity,LineAmount,RequestedShippingDate",
        "Sales order,Quantity,Net amount,Confirmed ship date",
        "Document No.,Quantity,Line Amount Excl. VAT,Shipment Date",
        "Sales Doc.,Order Qty,Net Val.,Req.dlv.dt",
        "VBAK-VBELN,VBAP-KWMENG,VBAP-NETWR,VBEP-EDATU",
        "ID,Quantity (Items),Amount (Items),Delivery Date (Items)",
        "name,order_line/product_uom_qty,order_line/price_subtotal,commitment_date",
        "*(基本信息)单据编号,*(订单明细)销售数量,(订单明细)价税合计,*(订单明细)要货日期",
        "订单号,数量,原币价税合计,预发货日期",
        "訂單單號,訂單數量,金額（元）,預交日",
        "訂單編號 Order No.,數量 Qty,金額 Amount,交期 Due",
        "受注番号,数量,金額,納期",
        "k,q(k),v(k),u(k)",
        "Order,Qty (0.000),Amount,Due",
        "Auftrag,Menge,Nettowert,Liefertermin",
        "Ｏｒｄｅｒ,Ｑｔｙ,Ａｍｏｕｎｔ,Ｄｕｅ",
        '"Order\nNo",Qty:,Revenue*,"Due\r\nDate"',
    ],
)
def test_usual_headings_are_known(header):
    assert terms(read(header, "A1,100,500,2025-03-14")) == [A1]


@pytest.mark.parametrize(
    "heading",
    [
        "Date",
        "Order Date",
        "Date (order)",
        "Document Date",
        "Invoice Due Date",
        "Payment due",
        "Actual Delivery Date",
        "Delivery Date (actual)",
        "Delivered",
        "Creation date",
        "Customer order date",
        "订单日期",
        "日期",
        "实际交货日期",
    ],
)
def test_no_other_date_is_taken_for_the_due_date(heading):
    assert question(read(f"Order,Qty,Amount,{heading}", "A1,100,500,2025-03-14")).field == "due_date"


@pytest.mark.parametrize(
    "heading",
    ["Unit Price", "Price", "Rate", "Net Price", "单价", "Order Lines/Unit Price", "price_unit", "Amount per unit"],
)
def test_a_unit_price_is_offered_times_quantity_and_never_taken(heading):
    lines = f"Order,Qty,{heading},Due", "A1,100,5.00,2025-03-14"
    assert question(read(*lines)).choice == "price_times_quantity"
    assert terms(read(*lines, price_times_quantity=True)) == [A1]


@pytest.mark.parametrize(
    "heading", ["Value (per unit)", "Amount/pc", "Tax amount", "VAT total", "Amount (tax)", "金额(每件)", "Cost"]
)
def test_no_other_amount_is_taken_for_the_revenue(heading):
    assert question(read(f"Order,Qty,{heading},Due", "A1,100,5,2025-03-14")).field == "revenue"


def test_a_price_for_so_many_pieces_is_divided_and_a_discount_is_mentioned():
    header = "Sales order,Quantity,Unit price,Price unit,Discount %,Due"
    reading = read(header, "A1,100,5000,1000,0,2025-03-14", "A2,200,4.5,,10,2025-04-20", price_times_quantity=True)
    assert terms(reading) == [A1, A2]
    assert "leaves out the discount in row 3" in told(reading.warnings)


def test_the_amount_is_preferred_to_a_price_beside_it():
    assert terms(read("Order,Price,Qty,Total,Due", "A1,5,100,500,2025-03-14")) == [A1]


def test_two_due_dates_are_asked_about_unless_they_agree_or_one_is_empty():
    header = "Order,Qty,Amount,Requested ship date,Confirmed ship date"
    differing = header, "A1,100,500,2025-03-01,2025-03-14"
    assert '"Requested ship date" or "Confirmed ship date"' in question(read(*differing)).message
    assert terms(read(*differing, columns=[("due_date", "confirmed ship date")])) == [A1]
    assert terms(read(*differing, columns=[("due_date", "E")])) == [A1]
    assert terms(read(header, "A1,100,500,2025-03-14,2025-03-14")) == [A1]
    assert terms(read(header, "A1,100,500,,2025-03-14")) == [A1]


def test_the_net_amount_is_taken_and_its_rival_named():
    reading = read("Order,Qty,Total,Untaxed Amount,Due", "A1,100,595,500,2025-03-14")
    assert terms(reading) == [A1]
    assert told(reading.warnings) == 'The revenue was taken from "Untaxed Amount", not "Total".'


def test_a_lines_values_beat_the_orders_but_its_id_does_not():
    header = "ID (Items),ID,Delivery Date,Net Total,Quantity (Items),Amount (Items),Delivery Date (Items)"
    assert terms(read(header, "7f3a,A1,2025-06-30,1400,100,500,2025-03-14")) == [A1]


@pytest.mark.parametrize("key", ["__export__.sale_order_7_ab12", "695f24f7-f362-ea11-a813-000d3a86fa27"])
def test_an_erps_internal_key_is_the_last_choice_for_an_id(key):
    header = "id,name,quantity,totalAmountIncludingTax,totalAmountExcludingTax,requestedDeliveryDate"
    assert terms(read(header, f"{key},A1,100,595,500,2025-03-14")) == [A1]


def test_the_orders_own_number_beats_a_purchase_order_or_a_row_count():
    header = "No.,PO / SO #,ID,Line Item Quantity,Line Item Value,Scheduled Delivery Date,Delivered to Client Date"
    assert terms(read(header, "1,PO-9,A1,100,500,14-Mar-25,2-Apr-25")) == [A1]


@pytest.mark.parametrize(
    ("quantity", "amount", "cells"),
    [("Qty (K)", "Amount (k€)", "0.1,0.5"), ("数量", "金额(万元)", "100,0.05"), ("Qty", "Revenue ($000)", "100,.5")],
)
def test_a_unit_in_the_heading_scales_the_numbers(quantity, amount, cells):
    reading = read(f"Order,{quantity},{amount},Due", f"A1,{cells},2025-03-14")
    assert terms(reading) == [A1]
    assert "multiplied by" in told(reading.warnings)


def test_a_file_without_headings_is_read_by_column_letters():
    lines = "A1\t100\t500\t2025-03-14", "A2\t200\t900\t2025-04-20"
    assert [each.field for each in read(*lines).questions] == ["order_id", "quantity", "revenue", "due_date"]
    columns = {"order_id": "a", "quantity": "B", "revenue": "3", "due_date": "Column D"}
    assert terms(read(*lines, columns=columns.items())) == [A1, A2]


def test_orders_without_ids_can_be_named_by_row():
    reading = read("Qty,Amount,Due", "100,500,2025-03-14", columns=[("order_id", "none")])
    assert terms(reading) == [("Row 2", *A1[1:])]


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ({"revenue": "Sum"}, 'There is no column "Sum"'),
        ({"colour": "A"}, '"colour" is not a field'),
        ({"revenue": "Qty", "quantity": "Qty"}, "cannot hold both"),
        ({"quantity": "none"}, "needs a column"),
    ],
)
def test_a_wrong_choice_of_column_is_named(columns, words):
    assert words in question(read("Order,Qty,Amount,Due", "A1,1,1,2025-03-14", columns=columns.items())).message


def test_optional_columns_are_read_and_blank_means_the_setting():
    header = "order_id,quantity,revenue,due_date,customer,daily_output,penalty_rate,must_be_on_time"
    first, second = read(header, "A1,1,1,2025-03-14,Acme,80,0.015,Yes", "A2,1,1,2025-03-14,,,,").accepted()
    assert list(vars(first).values())[4:8] == ["Acme", 80, Decimal("0.015"), True]
    assert list(vars(second).values())[4:8] == ["", None, None, False]


@pytest.mark.parametrize(("heading", "cell"), [("Penalty rate", "1,5 %"), ("Penalty rate (%)", "1,5"), ("r", "0,015")])
def test_a_rate_may_be_a_percentage(heading, cell):
    (order,) = read(f"Order;Qty;Amount;Due;{heading}", f"A1;1;1;2025-03-14;{cell}").accepted()
    assert order.penalty_rate == Decimal("0.015")
