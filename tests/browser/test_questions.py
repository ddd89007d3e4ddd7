"""A comparison, a sweep and a quote, as a planner makes them."""

import pytest

from tests.analysis.cases import crowded


def shows(page, text):
    page.get_by_text(text).wait_for()


@pytest.fixture(autouse=True)
def _book(seed):
    seed(orders=crowded().orders, settings=crowded().settings)


def test_a_copy_takes_a_point_of_a_sweep_and_is_compared(page, visit, settle, workspace):
    original = workspace.scenario().name
    visit(page, "What if")
    page.get_by_role("button", name="Copy").click()
    page.get_by_role("textbox", name="Name").fill("More shafts")
    page.get_by_role("button", name="Make the copy").click()
    shows(page, "Both have the same least penalty.")

    page.get_by_role("tab", name="Try a range").click()
    page.get_by_role("button", name="Chart the penalty").click()
    shows(page, "Each point is proven")
    settle(page)
    page.locator(".scatterlayer .point").nth(3).click(force=True)
    shows(page, "Now planning with 4 shafts.")

    page.get_by_role("tab", name="Compare scenarios").click()
    shows(page, f"“More shafts” costs 10.01 less than “{original}”. Proven.")
    assert [workspace.scenario(each.id).settings.capacity for each in workspace.scenarios()] == [2, 4]


def test_a_quote_becomes_an_order(page, visit, settle, workspace):
    visit(page, "Promise")
    for name, value in (("Quantity", "100"), ("Revenue", "500")):
        page.get_by_role("spinbutton", name=name).fill(value)
    page.get_by_role("button", name="Find the date").click()
    shows(page, "Proven: every earlier date adds penalty.")
    settle(page)

    page.get_by_role("button", name="Add the order, due Thu 15 Aug 2024").click()
    shows(page, "Added order New-1")
    added = workspace.scenario().orders[-1]
    assert (added.quantity, added.revenue, str(added.due_date)) == (100, 500, "2024-08-15")


def test_enquiries_go_from_an_upload_to_the_book_and_back(page, visit, settle, workspace):
    rows = "RFQ;Qty;Amount;Date asked;Margin\nR-1;200;9000;2024-08-12;900\nR-2;200;9000;2024-08-12;25\n"
    visit(page, "Promise")
    page.get_by_role("tab", name="Enquiries").click()
    page.get_by_role("button", name="Upload or paste").click()
    page.locator("input[type=file]").set_input_files(
        {"name": "rfq.csv", "mimeType": "text/csv", "buffer": rows.encode()}
    )
    page.get_by_role("button", name="Add to the list").click()
    page.get_by_role("button", name="Choose the enquiries").click()
    shows(page, "Proven: no other choice is better.")
    settle(page)

    with page.expect_download() as download:
        page.get_by_role("button", name="Download the answer").click()
    assert download.value.path().read_text("utf-8-sig").splitlines() == [
        "order_id,customer,quantity,revenue,due_date,margin,taken,completion_date,date_to_offer",
        "R-1,,200,9000.00,2024-08-12,900.00,yes,2024-08-12,",
        "R-2,,200,9000.00,2024-08-12,25.00,no,,2024-08-22",
    ]

    page.get_by_role("button", name="Add 1 order to the book").click()
    shows(page, "Added 1 order to the book.")
    scenario = workspace.scenario()
    assert [order.order_id for order in scenario.orders] == ["X", "Y", "R-1"]
    assert [each.order.order_id for each in scenario.enquiries] == ["R-2"]
    assert str(workspace.result_for(scenario.problem()).plan.completion_dates["R-1"]) == "2024-08-12"

    page.get_by_role("button", name="Undo").click()
    shows(page, "Undone: Add 1 order from the enquiries.")
    assert (len(workspace.scenario().orders), len(workspace.scenario().enquiries)) == (2, 2)
