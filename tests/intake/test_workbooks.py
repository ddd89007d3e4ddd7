""".xlsx, .xls and .ods, and the HTML and XML that pass for them."""

from datetime import datetime
from decimal import Decimal

import pytest

from scheduler.intake import Choices, read_orders
from tests.intake.files import A1, A2, SHEET, ods, question, terms, told, xls, xlsx


@pytest.mark.parametrize("write", [lambda rows: xlsx({"Orders": rows}), xls, ods], ids=["xlsx", "xls", "ods"])
def test_each_kind_of_workbook_with_a_margin_and_a_title(write):
    rows = [[""], ["", "Open orders"], *(["", *row] for row in SHEET), ["", "A3", "x", 1, A1[3]]]
    reading = read_orders(write(rows))
    assert [(order.order_id, order.quantity, order.revenue, order.due_date) for order in reading.records] == [A1, A2]
    assert told(reading.faults).startswith('Row 6, Qty: "x"')
    assert reading.understood.columns["order_id"] == 1


def test_stored_numbers_need_no_format_even_beside_text_in_another():
    rows = [
        SHEET[0],
        [4170, 1900, 1.234, datetime(2025, 3, 14, 16)],
        ["B", "1.900", "1.234,50", 45730],
        ["C", 1, 0.1 + 0.2, 45730],
    ]
    assert terms(read_orders(xlsx({"S": rows}))) == [
        ("4170", 1900, Decimal("1.234"), A1[3]),
        ("B", 1900, Decimal("1234.5"), A1[3]),
        ("C", 1, Decimal("0.3"), A1[3]),
    ]


def test_what_excel_shows_counts_leading_zeros_errors_and_hidden_rows():
    def change(book):
        sheet = book.worksheets()[0]
        sheet.write("A2", 4170, book.add_format({"num_format": "000000"}))
        sheet.set_row(1, options={"hidden": True})
        sheet.write("E1", "Daily output")
        sheet.write_formula("E3", "=1/0", None, "#DIV/0!")

    reading = read_orders(xlsx({"R&D": SHEET}, change))
    assert [order.order_id for order in reading.records] == ["004170"]
    assert told(reading.faults).startswith('Row 3, Daily output: "#DIV/0!" is not a number')
    assert "hidden or filtered out" in told(reading.warnings)


def test_a_figure_merged_over_several_lines_is_not_counted_for_each():
    def change(book):
        book.worksheets()[0].merge_range("C2:C3", 1400)

    assert [fault.row for fault in read_orders(xlsx({"S": [SHEET[0], A1, [*A2[:2], None, A2[3]]]}, change)).faults] == [
        3
    ]


def test_a_merged_date_holds_for_each_row_that_it_covers():
    def change(book):
        book.worksheets()[0].merge_range("D2:D3", "14 March 2025")

    assert terms(read_orders(xlsx({"S": [SHEET[0], A1[:3], A2[:3]]}, change))) == [A1, (*A2[:3], A1[3])]


def test_the_one_sheet_with_orders_is_found():
    sheets = {"Notes": [["Read me"]], "Empty": [], "Blank form": SHEET[:1], "Old": SHEET[:2], "Book": SHEET}
    reading = read_orders(xlsx(sheets, lambda book: book.get_worksheet_by_name("Old").hide()))
    assert (reading.understood.sheet, terms(reading)) == ("Book", [A1, A2])


def test_several_sheets_with_orders_are_asked_about():
    data = xlsx({"March": SHEET[:2], "April": [SHEET[0], A2]})
    assert '"March" or "April"' in question(read_orders(data)).message
    assert (
        terms(read_orders(data, "", Choices(sheet="april"))) == terms(read_orders(data, "", Choices(sheet="2"))) == [A2]
    )
    assert 'no sheet "May"' in question(read_orders(data, "", Choices(sheet="May"))).message


@pytest.mark.parametrize(
    "data", [xlsx({"S": SHEET})[:900], xls(SHEET)[:1500], b"PK\x03\x04"], ids=["xlsx", "xls", "zip"]
)
def test_a_damaged_workbook_is_refused(data):
    assert "damaged" in question(read_orders(data)).message


def test_an_html_table_called_xls():
    page = """<html><body><table><tr><td colspan=4>Open orders</td></tr>
        <tr><th>Order<th>Qty<th>Due<br>date<th>Amount
        <tr><td>A1</td><td>&nbsp;100</td><td rowspan="2">14/03/2025</td><td><b>500</b></td></tr>
        <tr><td>A&amp;B</td><td>1</td><td>2</td></tr></table></body></html>"""
    assert terms(read_orders(page.encode())) == [A1, ("A&B", 1, 2, A1[3])]


def test_excel_2003_xml():
    def cell(kind, text, more=""):
        return f'<Cell{more}><Data ss:Type="{kind}">{text}</Data></Cell>'

    headings = "".join(cell("String", text) for text in ("Order", "Note", "Qty", "Amount", "Due"))
    figures = cell("Number", 100, ' ss:Index="3"') + cell("Number", 1.234) + cell("DateTime", "2025-03-14T00:00:00.000")
    book = (
        f'<?xml version="1.0"?><Workbook><Worksheet ss:Name="S"><Table><Row>{headings}</Row>'
        f"<Row>{cell('String', 'A1')}{figures}</Row></Table></Worksheet></Workbook>"
    )
    assert terms(read_orders(book.encode())) == [("A1", 100, Decimal("1.234"), A1[3])]
