"""Makes small files for the reader, and boils its answers down."""

import io
from datetime import date
from decimal import Decimal
from pathlib import Path

import xlsxwriter

from scheduler.intake import Choices, read_orders

EXPORTS = Path(__file__).parent / "exports"
HEADER = "Order,Qty,Amount,Due"
A1 = ("A1", 100, Decimal(500), date(2025, 3, 14))
A2 = ("A2", 200, Decimal(900), date(2025, 4, 20))
SHEET = [HEADER.split(","), A1, A2]


def read(*lines, **choices):
    return read_orders("\n".join(lines).encode(), "orders.csv", Choices(**choices))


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
