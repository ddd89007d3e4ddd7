"""From a release, through progress and an outage, to the new plan and its list for the shop floor."""

import csv
import re
from dataclasses import replace

from tests.browser.tables import type_over
from tests.replanning.plants import RELEASED, SETTINGS, X, Y, aug, on

QUANTITY_MADE = 5  # its place among the progress table's columns


def type_date(page, label, digits):
    page.get_by_test_id("stDateInput").filter(has_text=label).last.get_by_role("spinbutton").first.click()
    page.keyboard.type(digits)
    page.get_by_role("heading", level=1).click()  # the date is sent when the field is left


def type_in_first_row(page, column, text):
    """The table is drawn on a canvas, so its cells are reached with the keyboard."""
    page.get_by_test_id("stDataFrame").click(position={"x": 30, "y": 50})
    for index in range(column + 1):
        page.locator(f"#glide-cell-{index}-0[aria-selected=true]").wait_for(state="attached")
        if index < column:
            page.keyboard.press("ArrowRight")
    type_over(page, text)


def release(page, note):
    page.get_by_role("button", name="Release this plan").click()
    page.get_by_label("Note (optional)").fill(note)
    page.get_by_role("dialog").get_by_role("button", name="Release").click()


def test_release_progress_outage_new_plan(seed, workspace, page, visit, settle, expect):
    # With two shafts, the only plan without a penalty works X this week and Y the next.
    seed(orders=(X, replace(Y, due_date=aug(15))), settings=SETTINGS)
    visit(page, "Schedule")
    expect(page.get_by_text("No better plan exists")).to_be_visible()
    release(page, "The first week")
    expect(page.get_by_role("link", name="Released: see the lists")).to_be_visible()

    visit(page, "Replan")
    type_date(page, "Start date", "20240813")
    expect(page.locator("#glide-cell-7-0")).to_have_text("Stage 1, 2 days to go")
    settle(page)
    page.get_by_role("button", name="Upload progress").click()
    report = b"order_id,side,stage1_days_done,shaft,quantity_made\nX,B,,,120\n"
    page.locator("input[type=file]").set_input_files({"name": "p.csv", "mimeType": "text/csv", "buffer": report})
    page.get_by_role("button", name="Use this progress").click()
    expect(page.get_by_role("button", name="Clear 1 correction")).to_be_visible()
    settle(page)
    type_in_first_row(page, QUANTITY_MADE, "500")
    expect(page.get_by_text("500 cannot be made, as the order is for 100")).to_be_visible()
    settle(page)
    type_in_first_row(page, QUANTITY_MADE, "40")
    expect(page.locator("#glide-cell-7-0")).to_have_text("Stage 2, 60 to make")

    shaft = workspace.scenario().situation.progress["Y", "B"].shaft
    visit(page, "Calendar")
    page.get_by_role("tab", name="Shaft outages").click()
    page.get_by_role("combobox", name="Shafts").click()
    page.get_by_role("option", name=str(shaft), exact=True).click()
    page.keyboard.press("Escape")
    type_date(page, "First day", "20240812")
    type_date(page, "Last day", "20240814")
    page.get_by_role("button", name="Add the outage").click()
    expect(page.get_by_text("No shaft is out")).to_have_count(0)

    visit(page, "Schedule")
    expect(page.get_by_text("No better plan exists")).to_be_visible()
    page.get_by_role("button", name="Review and release").click()
    expect(page.get_by_text("Penalty as released")).to_be_visible()
    expect(page.get_by_text("Order Y side B starts stage 1 again")).to_be_visible()
    expect(page.get_by_text("Work that stays")).to_be_visible()
    release(page, "After the breakdown")
    page.get_by_role("link", name="Released: see the lists").click()
    page.get_by_role("radio", name="Week").click()
    expect(page.get_by_text("Out of service, Mon 12 Aug 2024 to Wed 14 Aug 2024")).to_be_visible()
    expect(page.get_by_text("Tue 13 Aug 2024 to Sun 18 Aug 2024").first).to_be_visible()
    settle(page)

    released = workspace.scenario().plant.released.result
    made = {(done.order_id, done.side): done.quantity_made for done in released.problem.progress}
    assert made == {("X", "A"): 150, ("X", "B"): 120, ("Y", "A"): 40}
    assert [each.note for each in workspace.releases()] == ["After the breakdown", "The first week"]
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").click()
    rows = list(csv.DictReader(download.value.path().read_text(encoding="utf-8-sig").splitlines()))
    assert sum(int(row["quantity"]) for row in rows if row["order_id"] == "X") == 30
    assert all(row["first_day"] > "2024-08-14" for row in rows if row["shaft"] == str(shaft))

    page.emulate_media(media="print")
    expect(page.get_by_role("button", name="Print")).to_be_hidden()
    pages = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert pages == [(b"594", b"841")]  # one sheet of A4, in points


def test_an_entry_is_taken_back_and_the_next_export_is_taken_in(seed, workspace, page, visit, settle, expect):
    seed(orders=(X, Y), settings=on(7).settings, plant=RELEASED.state)
    visit(page, "Replan")
    for typed, status in (("40", "Stage 2, 110 to make"), ("0", "Stage 1, 1 day to go")):
        type_in_first_row(page, QUANTITY_MADE, typed)
        expect(page.locator("#glide-cell-7-0")).to_have_text(status)
        settle(page)
    assert workspace.scenario().plant == RELEASED.state

    visit(page, "Orders")
    export = b"Order,Open Quantity,Amount,Due\ny,100,5000,2024-08-14\nZ,50,70,2024-08-30\n"
    page.locator("input[type=file]").set_input_files({"name": "e.csv", "mimeType": "text/csv", "buffer": export})
    expect(page.get_by_text("First answer the question below")).to_be_visible()
    settle(page)
    type_date(page, "Start date", "20240812")
    expect(page.get_by_text("Finished, and no longer open: order X")).to_be_visible()
    page.get_by_role("button", name="Replace the orders").click()
    expect(page.get_by_text("for 150 parts")).to_be_visible()
    assert [order.order_id for order in workspace.scenario().orders] == ["Y", "Z"]
    visit(page, "Shop floor")
    expect(page.get_by_text("It lacks work that is now in the book: order Z").first).to_be_visible()
