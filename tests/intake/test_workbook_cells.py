"""What a workbook's cell says beside its value: formulas, errors, formats and the year that dates count from."""

import io
import re
import zipfile
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
import xlwt

from scheduler.intake import read_orders
from tests.intake.files import A1, A2, SHEET, case, ods, question, terms, told, xls, xlsx

RATED = [[*SHEET[0], "Penalty rate (%)"], [*A1, 1], [*A2, 2]]


def rewritten(data, change):
    """The workbook with `change(name, content)` for each of its parts."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(file, "w") as after:
        for name in before.namelist():
            after.writestr(name, change(name, before.read(name)))
    return file.getvalue()


def with_prefixes(name, xml):
    if not re.fullmatch(r"xl/(workbook|styles|worksheets/\w+)\.xml", name):
        return xml
    return re.sub(rb"<(/?)(?=\w+[ />])", rb"<\1x:", xml).replace(b" xmlns=", b" xmlns:x=")


def ods_with(*cells):
    """A book whose rates are these cells."""
    data, cells = ods([RATED[0], [*A1, "HERE"], [*A2, "HERE"]]), iter(cells)
    place = rb"<table:table-cell [^>]*><text:p>HERE</text:p></table:table-cell>"
    return rewritten(data, lambda _, xml: re.sub(place, lambda _: next(cells).encode(), xml))


def test_revenues_that_were_never_calculated_are_refused_with_both_ways_out():
    asked = question(case("formulas-cached-zero.xlsx"))
    assert "Open the workbook in Excel and save it" in asked.message
    assert asked.choice == "price_times_quantity"
    assert [each[2] for each in terms(case("formulas-cached-zero.xlsx", price_times_quantity=True))] == [12000, 10000]


def test_a_formula_without_a_value_and_an_error_are_faults_that_name_the_cell():
    assert told(case("rate-never-calculated.xlsx").faults).startswith('Row 2, penalty_rate: "=0.1" is a formula')
    assert [(each.row, each.field) for each in case("error-cells.xls").faults] == [
        (2, "penalty_rate"),
        (2, "must_be_on_time"),
    ]


def by_openpyxl():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in (*RATED[:2], [*A2, "=1+1"], [None, "=SUM(B2:B3)"]):
        book.active.append(row)
    book.save(file)
    return file.getvalue()


def by_xlsxwriter():
    return xlsx({"S": RATED}, lambda book: book.worksheets()[0].write_formula("E3", "=1+1"))


@pytest.mark.parametrize(
    "write",
    [
        by_openpyxl,
        by_xlsxwriter,
        lambda: rewritten(by_xlsxwriter(), with_prefixes),
        lambda: xls([*RATED[:2], [*A2, xlwt.Formula("1+1")]]),
        lambda: ods_with("<table:table-cell/>", '<table:table-cell table:formula="of:=1+1"/>'),
    ],
    ids=["openpyxl", "xlsxwriter", "prefixed", "xls", "ods"],
)
def test_each_writer_of_uncalculated_formulas(write):
    (fault,) = read_orders(write()).faults
    assert (fault.row, fault.field) == (3, "penalty_rate")
    assert "never been calculated" in fault.message


def test_a_calculated_formula_counts_even_if_it_gives_zero_or_nothing():
    def change(book):
        sheet = book.worksheets()[0]
        sheet.write_formula("C2", "=B2*5", None, 500)
        sheet.write_formula("C3", "=B3*0", None, 0)
        sheet.write_formula("E3", '=IF(1,"",2)', None, "EMPTY")

    data = rewritten(xlsx({"S": RATED}, change), lambda _, xml: xml.replace(b"EMPTY", b""))
    first, second = read_orders(data).accepted()
    assert (first.revenue, second.revenue, second.penalty_rate) == (500, 0, None)


def test_an_error_is_no_id():
    data = xlsx({"S": SHEET}, lambda book: book.worksheets()[0].write_formula("A3", "=NA()", None, "#N/A"))
    assert 'Row 3, Order: "#N/A" is an error' in told(read_orders(rewritten(data, with_prefixes)).faults)


def formatted(write, rows, column, *codes):
    """A workbook in which the cells of one column have these formats."""

    def change(book):
        for row, code in enumerate(codes, start=1):
            if write is xls:
                book.get_sheet(0).write(row, column, rows[row][column], xlwt.easyxf(num_format_str=code))
            else:
                book.worksheets()[0].write(row, column, rows[row][column], book.add_format({"num_format": code}))

    return read_orders(xls(rows, change) if write is xls else xlsx({"S": rows}, change))


@pytest.mark.parametrize("write", [xlsx, xls])
def test_currencies_in_the_cells_formats_are_told_apart(write):
    assert '"$" and "EUR"' in told(formatted(write, SHEET, 2, '"$"#,##0.00', "#,##0.00\\ [$€-407]").warnings)
    assert formatted(write, SHEET, 2, "[$EUR]\\ #,##0", '#,##0\\ "€";[Red]-0').warnings == ()


def test_dollars_and_yen_are_not_added_up_silently():
    assert '"$" and "¥"' in told(case("currency-cell-format.xlsx").warnings)


@pytest.mark.parametrize("write", [xlsx, xls])
def test_a_rate_formatted_as_a_percentage_is_not_divided_again(write):
    reading = formatted(write, [RATED[0], [*A1, 0.015], [*A2, 1.5]], 4, "0.0%", '0.0"%"')
    assert [order.penalty_rate for order in reading.accepted()] == [Decimal("0.015")] * 2


def test_an_ods_percentage():
    cell = '<table:table-cell office:value-type="percentage" office:value="0.015"/>'
    assert read_orders(ods_with(cell, cell)).accepted()[1].penalty_rate == Decimal("0.015")


def test_a_date_as_a_number_counts_from_the_workbooks_first_year():
    assert terms(case("serial-1904.xlsx"))[1][3] == date(2027, 3, 1)
    old_mac = xls([SHEET[0], [*A1[:3], 45730 - 1462]], lambda book: book.set_dates_1904(True))
    assert terms(read_orders(old_mac)) == [A1]


def test_a_rate_merged_over_several_lines_holds_for_each():
    data = xlsx({"S": [RATED[0], A1, A2]}, lambda book: book.worksheets()[0].merge_range("E2:E3", 2))
    assert [order.penalty_rate for order in read_orders(data).accepted()] == [Decimal("0.02")] * 2


def test_a_password_is_named_as_the_cause():
    assert "protected by a password" in question(case("password.xlsx")).message
    entry = b"<manifest:encryption-data/></manifest:manifest>"
    locked_ods = rewritten(ods(SHEET), lambda _, xml: xml.replace(b"</manifest:manifest>", entry))
    # The record of an .xls that names its code page becomes the one that announces a password.
    locked_xls = xls(SHEET).replace(b"\x42\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x01\x00", 1)
    for data in (locked_ods, locked_xls):
        assert "protected by a password" in question(read_orders(data)).message
