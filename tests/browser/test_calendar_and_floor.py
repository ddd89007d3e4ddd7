"""What is typed on the Calendar page is what gets saved, and the shop floor's lists print on their own."""

import re
from dataclasses import replace

import pytest

from scheduler.domain import Machine, Outage, Settings
from tests.browser.tables import commit, editor_of, open_editor
from tests.replanning.plants import RELEASED, SETTINGS, X, Y, aug

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect


def type_in_first_row(page, settle, column, text):
    """Key by key, as a planner does: a cell's editor may drop a key that it does not like."""
    settle(page)
    page.locator(".dvn-scroller:visible").click(position={"x": 60, "y": 50}, delay=100)
    for _ in range(column):
        page.keyboard.press("ArrowRight", delay=100)
    settle(page)
    editor = open_editor(page)
    editor.fill("")
    editor.press_sequentially(text, delay=100)
    commit(editor)


def test_typing_a_shaft_chooses_that_shaft_and_a_minus_sign_is_never_dropped(seed, workspace, page, visit, settle):
    seed(settings=Settings(aug(5)))
    visit(page, "Calendar")
    page.get_by_role("radio", name="Short").click()
    page.get_by_label("Shafts that run").fill("-5")
    page.get_by_role("button", name="Shorten these days").click()
    expect(page.get_by_text("at least 1 shaft, not -5")).to_be_visible()
    assert workspace.scenario().calendar.days == ()

    page.get_by_role("tab", name="Shaft outages").click()
    page.get_by_role("combobox", name="Shafts").press_sequentially("3")
    expect(page.get_by_role("option", name="30")).to_be_visible()
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Add the outage").click()
    expect(page.get_by_text("Double-click a cell")).to_be_visible()
    assert workspace.scenario().outages == (Outage(3, aug(5), aug(5)),)

    type_in_first_row(page, settle, 0, "-5")
    expect(page.get_by_text('"-5" does not name shafts')).to_be_visible()
    assert workspace.scenario().outages == (Outage(3, aug(5), aug(5)),)


def test_machines_are_typed_into_a_table(seed, workspace, page, visit, settle):
    seed(settings=Settings(aug(5)))
    visit(page, "Calendar")
    page.get_by_role("tab", name="Machines").click()
    type_in_first_row(page, settle, 0, "Left")
    expect(page.get_by_text("has no number of shafts yet")).to_be_visible()
    type_in_first_row(page, settle, 1, "-5")
    expect(page.get_by_text('"-5" is not a number of shafts')).to_be_visible()
    type_in_first_row(page, settle, 1, "3")
    expect(page.get_by_text("The capacity will go from 50 to 3")).to_be_visible()
    page.get_by_role("button", name="Save the machines").click()
    expect(page.get_by_text("Saved 1 machine with 3 shafts")).to_be_visible()
    assert workspace.scenario().settings == Settings(aug(5), capacity=3, machines=(Machine("Left", 3),))


def test_the_list_prints_alone_and_a_machine_to_a_page(seed, page, visit):
    def printed_pages():
        return len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True)))

    settings = replace(SETTINGS, machines=(Machine("Left", 1), Machine("Right", 1)))
    seed(orders=(X, Y), settings=settings, plant=RELEASED.state)
    visit(page, "Shop floor")
    assert printed_pages() == 1
    with page.expect_download() as download:
        page.get_by_role("button", name="Excel").click()
    assert download.value.suggested_filename == "Main-plan-shop-floor-2024-08-05.xlsx"
    assert download.value.path().read_bytes().startswith(b"PK")
    page.get_by_text("A machine to a page").click()
    expect(page.get_by_role("heading", name="Right: Shop-floor list")).to_be_visible()
    assert printed_pages() == 2


def test_outages_are_edited_exported_and_removed_in_their_table(seed, workspace, page, visit, settle):
    seed(settings=SETTINGS, outages=(Outage(1, aug(5), aug(6)), Outage(2, aug(7), aug(8), "Bearing")))
    visit(page, "Calendar")
    page.get_by_role("tab", name="Shaft outages").click()
    type_in_first_row(page, settle, 0, "1-2")
    table = page.locator('[data-testid="stDataFrame"]:visible')
    expect(table.locator("canvas table")).to_have_attribute("aria-rowcount", "4")

    settle(page)
    width = table.bounding_box()["width"]
    table.dblclick(position={"x": width / 2, "y": 50})
    editor_of(page).fill("2024-08-20")
    commit(editor_of(page))
    expect(table.locator("#glide-cell-2-0")).to_have_text("2024-08-20")
    settle(page)
    assert workspace.scenario().outages[:2] == (Outage(1, aug(5), aug(20)), Outage(2, aug(5), aug(6)))

    table.click(position={"x": width * 0.91, "y": 50}, delay=100)
    expect(table.locator("canvas table")).to_have_attribute("aria-rowcount", "3")
    page.get_by_text("Import or export the outages file").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Export the outages").click()
    assert download.value.path().read_text("utf-8-sig").split() == [
        "shaft,first_day,last_day,reason",
        "2,2024-08-05,2024-08-06,",
        "2,2024-08-07,2024-08-08,Bearing",
    ]
