"""Totals that look like orders, and the file's own grand total."""

import pytest

from tests.intake.files import HEADER, case, quantities, read, told

DUE = "2025-03-14"
LINES = [HEADER, f"A1,100,500,{DUE}", f"A2,200,900,{DUE}"]


def test_subtotals_under_merged_cells_are_no_orders():
    assert quantities(case("merged-order-total.xlsx")) == {"SO-1/1": 200, "SO-1/2": 300, "SO-2": 400}


@pytest.mark.parametrize("label", ["Order Total", "Subtotal", "Total A", "小计", "Zwischensumme", ""])
def test_a_subtotal_that_repeats_its_orders_id_and_date(label):
    rows = f"A,100,500,{DUE},Disc", f"A,50,70,{DUE},Ring", f"A,150,570,{DUE},{label}", f"B,9,90,{DUE},Disc"
    assert quantities(read(f"{HEADER},Product", *rows)) == {"A/1": 100, "A/2": 50, "B": 9}


def test_a_labelled_subtotal_that_does_not_add_up_is_a_fault():
    reading = read(f"{HEADER},Product", f"A,100,500,{DUE},Disc", f"A,150,570,{DUE},Order total")
    assert "Row 3: This is labelled as a total" in told(reading.faults)


def test_a_customer_or_a_part_may_be_called_total():
    rows = f"A,100,500,{DUE},Total,Disc", f"A,100,500,{DUE},Total,Ring", f"A,7,9,{DUE},Total,Total reflection prism"
    assert len(read(f"{HEADER},Customer,Product", *rows, f"B,207,1009,{DUE},Total SA,").accepted()) == 4


def test_the_rows_of_groups_are_totals_also_within_each_other():
    assert quantities(case("odoo-grouped.xlsx")) == {"S0001": 800, "S0002": 500, "S0003": 300}
    rows = "Alder (2),310,1450,", "  March (1),110,550,", LINES[1], ",10,50,", "  April (1),,,", LINES[2]
    assert quantities(read(HEADER, *rows)) == {"A1/1": 100, "A1/2": 10, "A2": 200}


def test_groups_without_a_count_and_a_customers_total_with_a_date():
    assert list(quantities(read(HEADER, "Alder,300,1400,", *LINES[1:], "Birch,7,70,", f"B,7,70,{DUE}"))) == [
        "A1",
        "A2",
        "B",
    ]
    rows = f"{LINES[1]},Alder", f"{LINES[2]},Alder", f",300,1400,{DUE},Total for Alder", f"B,7,70,{DUE},Birch"
    assert list(quantities(read(f"{HEADER},Customer", *rows))) == ["A1", "A2", "B"]


def test_an_order_that_only_looks_like_a_group_is_a_fault():
    assert [fault.row for fault in read(HEADER, "A0 (2),7,70,", *LINES[1:]).faults] == [2]


def test_an_orders_first_row_may_hold_the_sum_of_its_lines():
    rows = f"A,150,570,{DUE},", ",100,500,,Disc", ",50,70,,Ring"
    assert quantities(read(f"{HEADER},Product", *rows)) == {"A/1": 100, "A/2": 50}


@pytest.mark.parametrize(
    ("footer", "words"),
    [
        ("Total,350,1400,", "Qty: The file's total in row 4 is 350, but the lines that were read add up to 300."),
        (
            '合计,,"1,650.50",',
            "Amount: The file's total in row 4 is 1,650.50, but the lines that were read add up to 1,400",
        ),
    ],
)
def test_a_grand_total_that_differs_is_said(footer, words):
    reading = read(*LINES, footer)
    assert len(reading.accepted()) == 2
    assert words in told(reading.warnings)


@pytest.mark.parametrize(
    "rows",
    [
        [*LINES, "Total,300,1400,"],
        [*LINES, "Average,150,700,"],
        [*LINES, "Subtotal,,1400,", "Total incl. VAT,,1666,"],
        [HEADER, "Total,300,1400,", *LINES[1:]],
        [*LINES[:2], "Subtotal,100,500,", LINES[2], "Subtotal,200,900,"],
        [*LINES[:2], "Subtotal,100,500,", LINES[2], "Subtotal,200,900,", "Total,300,1400,"],
        [HEADER, f"A1,100,500.40,{DUE}", LINES[2], "Total,300,1400,"],
    ],
)
def test_a_total_that_agrees_is_not_mentioned(rows):
    assert read(*rows).warnings == ()


def test_a_grand_total_after_subtotals_is_compared_too():
    assert "is 999" in told(read(*LINES[:2], "Subtotal,100,500,", LINES[2], "Total,999,,").warnings)


def test_closed_lines_count_in_the_total_and_faulty_ones_that_are_left_out_do_not():
    closed = read(f"{HEADER},Status", f"{LINES[1]},Closed", f"{LINES[2]},Open", "Total,300,1400,,")
    assert "total" not in told(closed.warnings)
    rows = *LINES, "A3,50,100,TBD", "Total,350,1500,"
    assert "total" not in told(read(*rows).warnings)
    assert "add up to 300" in told(read(*rows, skip_faulty=True).warnings)
