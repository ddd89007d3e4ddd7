"""A column's numbers are read with one decimal mark, and where that mark is unknown the reader asks."""

from decimal import Decimal

import pytest

from tests.intake.files import question, read, terms, told


def book(quantities, amounts, separator="\t", header="Order,Qty,Amount,Due", **choices):
    rows = [
        header.split(","),
        *([f"A{n}", *pair, "2025-03-14"] for n, pair in enumerate(zip(quantities, amounts, strict=True))),
    ]
    return read(*(separator.join(f'"{cell}"' for cell in row) for row in rows), **choices)


def amounts(*cells, **options):
    return book(["1"] * len(cells), cells, **options)


def revenues(reading):
    return [revenue for _, _, revenue, _ in terms(reading)]


@pytest.mark.parametrize(
    "cell",
    [
        *("1234567.5", "1234567,50", "1,234,567.50", "1.234.567,5", "1 234 567,50", "1\u202f234\u00a0567.50"),
        *("1'234'567.50", "1’234’567.5", "12,34,567.50", "１，２３４，５６７．５０", "1.2345675E+06", "+1234567.500"),
        *("$1,234,567.50", "NT$ 1,234,567.50", "1.234.567,50 €", "EUR 1.234.567,50", "￥1,234,567.50", "1234567.5元"),
        *(
            "CHF 1'234'567.50",
            "1 234 567,50 zł",
            "R$ 1.234.567,50",
            "\\1,234,567.50",
            "₹12,34,567.50",
            '=""1234567.5""',
        ),
        "'1234567.50",
    ],
)
def test_usual_ways_to_write_an_amount(cell):
    assert revenues(amounts(cell)) == [Decimal("1234567.50")]


@pytest.mark.parametrize(
    ("cell", "value"), [(" $-   ", 0), ("980,-", 980), ("0,125", "0.125"), ("1234.567", "1234.567")]
)
def test_amounts_that_only_look_doubtful(cell, value):
    assert revenues(amounts(cell)) == [Decimal(value)]


@pytest.mark.parametrize(
    "cell", ["n/a", "-", "12k", "1,23,4", "1.2.3", "12 34", "5%", "NaN", "inf", "#REF!", "10-20", "2³"]
)
def test_what_is_no_number_is_a_fault(cell):
    assert f'Row 3, Amount: "{cell}" is not a number' in told(amounts("5", cell).faults)


@pytest.mark.parametrize("cell", ["-5", "5-", "(5.00)", "−5", "-$5", "$(5.00)", "▲5"])
def test_a_negative_amount_is_a_fault(cell):
    assert "is negative" in told(amounts(cell).faults)


@pytest.mark.parametrize(
    ("cell", "words"), [("0", "must be 1 or more"), ("2.5", "not a whole number"), ("1e20", "too large")]
)
def test_a_quantity_is_a_whole_number_of_parts(cell, words):
    assert words in told(book([cell], ["1"]).faults)


def test_a_quantity_may_carry_its_unit():
    assert [order.quantity for order in book(["1,900 pcs", "40 ST", "7片"], "111").accepted()] == [1900, 40, 7]


@pytest.mark.parametrize(
    ("quantities", "cells", "separator", "expected"),
    [
        (["1", "1"], ["1.234", "5,50"], "\t", ["1234", "5.5"]),
        (["1", "1"], ["1.234", "5.50"], "\t", ["1.234", "5.5"]),
        (["1900.0"], ["1.234"], "\t", ["1.234"]),
        (["1.900"], ["1.234"], ";", ["1234"]),
        (["1"], ["12,823"], ",", ["12823"]),
        (["1", "1"], ["12.823", "62311"], ",", ["12.823", "62311"]),
        (["1", "1"], ["12.500", "980"], ";", ["12500", "980"]),
        (["1"], ["12.823 €"], ";", ["12823"]),
        (["1"], ["$12,823"], "\t", ["12823"]),
    ],
)
def test_the_column_and_its_neighbours_settle_the_mark(quantities, cells, separator, expected):
    assert revenues(book(quantities, cells, separator)) == list(map(Decimal, expected))


@pytest.mark.parametrize(
    ("quantities", "cells", "separator"),
    [
        (["1"], ["1.234"], ";"),
        (["1"], ["1,234"], "\t"),
        (["1"], ["1.234"], ","),
        (["800.000", "40.000"], ["1", "1"], "\t"),
        (["1.500"], ["1"], ","),
        (["1", "1", "1"], ["1.234", "5,50", "5.50"], ";"),
    ],
)
def test_a_mark_that_nothing_settles_is_asked(quantities, cells, separator):
    assert question(book(quantities, cells, separator)).choice == "number_format"


def test_the_planners_choice_settles_the_mark():
    assert revenues(amounts("1.234", number_format="decimal-comma")) == [1234]
    assert revenues(amounts("1.234", number_format="decimal-point")) == [Decimal("1.234")]


def test_a_clean_file_has_a_decimal_point():
    reading = amounts("1.234", "1.500", separator=",", header="order_id,quantity,revenue,due_date")
    assert revenues(reading) == [Decimal("1.234"), Decimal("1.5")]
    assert reading.warnings == ()


def test_a_cell_with_the_other_mark_is_a_fault_and_is_not_read_on_its_own():
    assert [fault.row for fault in amounts("5,50", "6,50", "7.50").faults] == [4]


def test_several_currencies_get_a_warning():
    assert '"$" and "EUR"' in told(amounts("$5", "5 €").warnings)
    assert amounts("EUR 5", "5 €").warnings == ()
