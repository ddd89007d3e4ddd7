"""Totals, notes, orders of several lines, and faulty rows."""

from datetime import date

import pytest

from scheduler.intake import ORDERS, Repairs, read_table
from tests.intake.files import A1, A2, HEADER, question, read, terms, told

LINES = [HEADER, "A1,100,500,2025-03-14", "A2,200,900,2025-04-20"]


def ids(reading):
    return [order.order_id for order in reading.accepted()]


@pytest.mark.parametrize(
    "footer",
    [
        *("Total,300,1400,", "Grand Total:,,1400,", "合 计,300,1400,", ",300,1400,Total", ",300,1400,", ",,1400,"),
        *("Total (2 orders),300,1400,-", "Total,300,1400,2025-04-20", "Summe,999,999,", "Average,150,700,"),
        *("Printed by Shaftplan on Monday", "2 rows", "# end", "制表人：,,审核人：,", "Exported:,2025-03-01"),
        *("Generated,2025-03-01", HEADER),
    ],
)
def test_a_total_or_a_note_is_skipped_and_the_planner_is_told(footer):
    reading = read(*LINES, footer)
    assert terms(reading) == [A1, A2]
    assert [each.row for each in reading.skipped] == [4]


@pytest.mark.parametrize("row", ["A3", "SO 17,,,", "A3,TBD,TBD,TBD", "TOTAL-17,5,5,", ",299,1400,", ",310,1500,"])
def test_a_row_that_may_be_an_order_is_never_skipped(row):
    reading = read(*LINES, row)
    assert {fault.row for fault in reading.faults} == {4}
    assert reading.skipped == ()


def test_a_row_of_units_below_the_headings_is_skipped():
    assert terms(read(HEADER, ",pcs,$,", *LINES[1:])) == [A1, A2]


def test_a_second_table_with_its_columns_in_another_order_is_refused():
    reading = read(*LINES, "", "Order,Amount,Qty,Due,Customer", "A3,500,100,2025-03-14,Acme")
    assert question(reading).message.startswith('Row 5 begins a second table, with "Amount" under "Qty"')


def test_subtotals_without_a_label_are_not_taken_for_lines():
    rows = "A0,7,70,2025-03-01", ",7,70,", "A1,60,300,2025-03-14", "A1,40,200,2025-03-14", ",100,500,", ",107,570,"
    assert ids(read(HEADER, *rows)) == ["A0", "A1/1", "A1/2"]


def test_a_line_without_an_id_continues_the_order_above():
    reading = read(f"{HEADER},Customer", "A1,100,500,2025-03-14,Acme", ",20,90,,", ",30,70,2025-05-01,", LINES[2])
    assert [(order.order_id, order.quantity, order.due_date, order.customer) for order in reading.accepted()] == [
        ("A1/1", 100, date(2025, 3, 14), "Acme"),
        ("A1/2", 20, date(2025, 3, 14), "Acme"),
        ("A1/3", 30, date(2025, 5, 1), "Acme"),
        ("A2", 200, date(2025, 4, 20), ""),
    ]
    assert "continue the order above: rows 3 and 4" in told(reading.warnings)
    assert '"A1" has several lines' in told(reading.warnings)


def test_a_line_that_names_a_product_is_no_total_whatever_its_figures():
    rows = "A1,100,500,2025-03-14,Lens", ",100,500,,Prism", ",200,1000,,Mirror"
    assert ids(read(f"{HEADER},Product", *rows)) == ["A1/1", "A1/2", "A1/3"]


@pytest.mark.parametrize("line", [",300,50,", ",900,9000,"])
def test_a_last_line_is_no_total_for_being_large_or_for_one_figure(line):
    assert ids(read(*LINES, line)) == ["A1", "A2/1", "A2/2"]


def test_a_line_that_is_the_sum_of_those_above_is_asked_about():
    rows = "A1,100,500,2025-03-14", ",200,1000,", ",300,1500,", LINES[2]
    assert told(read(HEADER, *rows).faults).startswith("Row 4, Order: This may be a total")


def test_an_orders_heading_passes_its_id_and_date_to_its_lines():
    assert terms(read(HEADER, "A1,,,2025-03-14", ",100,500,", "A2,,,2025-04-20", ",200,900,")) == [A1, A2]


def test_a_first_line_without_an_id_is_a_fault():
    assert told(read(HEADER, ",100,500,2025-03-14").faults) == "Row 2, Order: The cell is blank. Fill in the order id."


def test_a_line_below_a_faulty_order_is_not_put_under_an_earlier_one():
    reading = read(HEADER, LINES[1], "A2,x,900,2025-04-20", ",5,5,", skip_faulty=True)
    assert terms(reading) == [A1, ("A2/2", 5, 5, A2[3])]


def test_lines_take_the_exports_own_numbers_and_never_another_orders_id():
    assert ids(read(f"{HEADER},Line no", "A,1,1,2025-03-14,20", "A,2,2,2025-03-14,30")) == ["A/20", "A/30"]
    assert ids(read(f"{HEADER},Item", "A,1,1,2025-03-14,20.0", "A,2,2,2025-03-14,30.0")) == ["A/20", "A/30"]
    assert ids(read(HEADER, "A,1,1,2025-03-14", "A/1,3,3,2025-03-14", "A,2,2,2025-03-14")) == ["A/2", "A/1", "A/3"]


@pytest.mark.parametrize(
    ("extra", "rows", "words"),
    [
        ("Note", ["A1,1,1,2025-03-14,", "A1,1,1,2025-03-14,"], "Identical rows were all kept, and may be duplicates"),
        ("Note", ["A1,1,90,2025-03-14,", "A1,2,90,2025-03-14,"], "the whole order's total"),
        ("Currency", ["A1,1,1,2025-03-14,JPY", "A2,1,1,2025-03-14,EUR"], "not converted"),
        ("Penalty rate", ["A1,1,1,2025-03-14,2", "A2,1,1,2025-03-14,"], "above 50% in row 2"),
        ("Note", ["4.5E+11,1,1,2025-03-14,", "A2,1,1,2025-03-14,"], "rounded long ids"),
    ],
)
def test_oddities_are_read_with_a_warning(extra, rows, words):
    reading = read(f"{HEADER},{extra}", *rows)
    assert len(reading.accepted()) == 2
    assert words in told(reading.warnings)


FAULTY = "\n".join([*LINES, "A3,x,-1,2025-03-14", "A4,5,5,soon"])


def test_all_faults_are_reported_together():
    faults = read(FAULTY).faults
    assert [(fault.row, fault.column) for fault in faults] == [(4, "Qty"), (4, "Amount"), (5, "Due")]


def test_faulty_rows_are_left_out_only_on_purpose_and_are_listed():
    reading = read(FAULTY, skip_faulty=True)
    assert terms(reading) == [A1, A2]
    assert {each.row for each in reading.skipped} == {4, 5}
    assert "Left out on purpose: rows 4 and 5" in told(reading.warnings)


def test_rows_can_be_mended_or_left_out_one_by_one():
    assert read(FAULTY).faulty_cells[5] == {"order_id": "A4", "quantity": "5", "revenue": "5", "due_date": "soon"}
    repairs = Repairs({5: {"due_date": " 1 May 2025"}}, left_out=frozenset({4}))
    assert terms(read_table(ORDERS, FAULTY.encode(), repairs=repairs)) == [A1, A2, ("A4", 5, 5, date(2025, 5, 1))]
