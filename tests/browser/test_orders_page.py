"""A planner uploads an untidy export, mends it in place, and then edits the book."""

from datetime import date
from pathlib import Path

import pytest

from scheduler.intake import read_orders
from tests.browser.tables import type_over

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

EXPORT = """Open orders
Order No.;Customer;Qty;Amount;Due
004170;<b>Côté</b>;1.900;12.823,50 €;03/04/2025
=1+1;Acme;many;900,00 €;05/06/2025
B7;Acme;5;10,00 €;TBD
Total;;1.905;13.733,50 €;
"""


def select(page, row, column, settle):
    """Select a cell of the first table, counting from the first that holds a value."""
    settle(page)
    page.locator(".dvn-scroller").first.click(position={"x": 50, "y": 50 + 32 * row}, delay=100)
    for _ in range(column):
        page.keyboard.press("ArrowRight", delay=100)
    settle(page)


def test_an_export_is_mended_taken_edited_and_downloaded(page, visit, settle, workspace):
    visit(page, "Orders")
    file = {"name": "export.csv", "mimeType": "text/csv", "buffer": EXPORT.encode("cp1252")}
    page.locator("input[type=file]").set_input_files(file)
    page.get_by_role("button", name="Day first").click()
    expect(page.get_by_text("1 row read, and 2 to mend or leave out.")).to_be_visible()

    select(page, 0, 3, settle)
    type_over(page, "2.500")
    page.get_by_role("button", name="Leave out 1 row").click()
    expect(page.get_by_text("Every row is mended or left out.")).to_be_visible()
    assert workspace.scenario().orders == ()
    page.get_by_role("button", name="Use these orders").click()
    expect(page.get_by_text("for 4,400 parts, worth 13,723.50")).to_be_visible()

    # Two edits in a row: a data editor that is fed its own output loses the second.
    for row, quantity, total in ((0, "100", "2,600"), (1, "50", "150")):
        select(page, row, 2, settle)
        type_over(page, quantity)
        expect(page.get_by_text(f"for {total} parts")).to_be_visible()
    page.get_by_role("button", name="Undo").click()
    expect(page.get_by_text("for 2,600 parts")).to_be_visible()

    page.reload()
    settle(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Download the orders").click()
    orders = read_orders(Path(download.value.path()).read_bytes()).accepted()
    assert [(order.order_id, order.customer, order.quantity, order.due_date) for order in orders] == [
        ("004170", "<b>Côté</b>", 100, date(2025, 4, 3)),
        ("=1+1", "Acme", 2500, date(2025, 6, 5)),
    ]
