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
