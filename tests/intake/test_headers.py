"""Headings that take two rows."""

import pytest

from scheduler.intake import read_orders
from tests.intake.files import A1, case, quantities, read, terms, told


def test_a_heading_merged_over_two_others():
    reading = case("two-row-header.xlsx")
    assert quantities(reading) == {"SO-1": 800, "SO-2": 500}
    assert [each.field for each in reading.warnings] == ["delivered_quantity"]
    chosen = case("two-row-header.xlsx", columns=[("delivered_quantity", "Quantity Shipped")])
    assert quantities(chosen) == {"SO-1": 700, "SO-2": 450}


@pytest.mark.parametrize(
    ("upper", "lower", "row"),
    [
        ("Order,Quantity,,Amount,Due", ",Reserved,Ordered,,", "A1,7,100,500,2025-03-14"),
        ("Order,Quantity,Quantity,Amount,Due", ",Reserved,Ordered,,", "A1,7,100,500,2025-03-14"),
        (",Quantity,,,", "Order,Reserved,Ordered,Amount,Due", "A1,7,100,500,2025-03-14"),
        ("Order,Qty,Amount,,Date,", ",,Tax,Net,Order,Due", "A1,100,95,500,2025-01-02,2025-03-14"),
        (",Invoiced,,Ordered,,", "Order,Qty,Amount,Qty,Amount,Due", "A1,7,35,100,500,2025-03-14"),
        ("Order,Order,Net,Due", "No.,Qty,Value,Date", "A1,100,500,2025-03-14"),
        ("Order,Qty,Amount,Due", ",pcs,k€,", "A1,100,0.5,2025-03-14"),
        ("单号,数量,,金额,交期", ",库存,订单,,", "A1,7,100,500,2025-03-14"),
        ("Open orders", "Order,Qty,Amount,Due", "A1,100,500,2025-03-14"),
        ("Customer,Alder", "Order,Qty,Amount,Due", "A1,100,500,2025-03-14"),
    ],
)
def test_two_rows_of_headings_are_read_together(upper, lower, row):
    assert terms(read(upper, lower, row)) == [A1]


def test_two_rows_of_headings_in_html():
    page = """<table><tr><th rowspan=2>Order<th colspan=2>Quantity<th rowspan=2>Amount<th rowspan=2>Due
        <tr><th>Reserved<th>Ordered<tr><td>A1<td>7<td>100<td>500<td>2025-03-14</table>"""
    assert terms(read_orders(page.encode())) == [A1]


def test_a_group_without_the_quantity_is_asked_about():
    reading = read("Order,Quantity,,Amount,Due", ",Reserved,Scrapped,,", "A1,7,100,500,2025-03-14")
    assert "No column is headed as the quantity" in told(reading.questions)
