"""Makes small files for the reader, and boils its answers down."""

import io
from datetime import date
from decimal import Decimal
from pathlib import Path

import pandas as pd
import xlsxwriter
import xlwt

from scheduler.intake import Choices, read_orders

EXPORTS = Path(__file__).parent / "exports"
CASES = Path(__file__).parent / "cases"
HEADER = "Order,Qty,Amount,Due"
A1 = ("A1", 100, Decimal(500), date(2025, 3, 14))
A2 = ("A2", 200, Decimal(900), date(2025, 4, 20))
SHEET = [HEADER.split(","), A1, A2]


def read(*lines, **choices):
    return read_orders("\n".join(lines).encode(), "orders.csv", Choices(**choices))


def case(name, reader=read_orders, **choices):
    return reader((CASES / name).read_bytes(), name, Choices(**choices))


def quantities(reading):
    return {order.order_id: order.quantity for order in reading.accepted()}


def terms(reading):
    """The four required values of each order of a reading that must be complete."""
    return [(order.order_id, order.quantity, order.revenue, order.due_date) for order in reading.accepted()]


def told(findings):
    return "\n".join(map(str, findings))


def question(reading):
    """The one question of a reading, which then gives no records."""
    assert reading.records == ()
    (only,) = reading.questions
    return only


def xlsx(sheets, change=lambda book: None):
    """A workbook with these rows, by sheet name. `change` gets it before it is closed."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yyyy", "strings_to_formulas": False}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        change(book)
    return file.getvalue()


def xls(rows, change=lambda book: None):
    book, file = xlwt.Workbook(), io.BytesIO()
    sheet, as_date = book.add_sheet("Orders", cell_overwrite_ok=True), xlwt.easyxf(num_format_str="D/M/YY")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell, *([as_date] if hasattr(cell, "year") else []))
    change(book)
    book.save(file)
    return file.getvalue()


def ods(rows):
    file = io.BytesIO()
    pd.DataFrame(dict(enumerate(row)) for row in rows).to_excel(file, engine="odf", header=False, index=False)
    return file.getvalue()
