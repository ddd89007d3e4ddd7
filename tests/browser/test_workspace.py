"""Refreshes, restarts, tabs, deep links and scenario files, in a real browser."""

from scheduler.domain import CalendarDay, WorkCalendar
from scheduler.ui.shell_navigation import PAGES
from tests.store.example import LENS, SETTINGS, august

MARKUP = "<b>x</b> [a](b) **c** :red[d] :smile: $e$ www.f.com g@h.org -> `i`"


def day(page, number):
    return page.locator(f".st-key-day-{august(number)} button:visible")


def button(page, name):
    return page.locator("button:visible", has=page.get_by_text(name, exact=True))


def test_every_page_opens_from_a_deep_link_and_loads_nothing_from_elsewhere(server, page, visit, expect):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    # The first one is asked of a server that has never run app.py.
    for name in reversed(PAGES):
        visit(page, name)
        expect(page.get_by_role("heading", level=1)).to_have_text(name)
        expect(page.get_by_test_id("stTopNavLink").filter(visible=True)).to_have_count(len(PAGES))
        assert page.title() == f"{name} · Shaftplan"
    page.goto("/")
    expect(page.get_by_role("heading", level=1)).to_have_text("Orders")
    assert [url for url in asked if not url.startswith((server.url, "blob:", "data:"))] == []


def test_work_outlasts_a_refresh_and_a_killed_server(seed, workspace, server, page, visit, expect):
    seed(orders=(LENS,), settings=SETTINGS)
    visit(page, "Calendar")
    day(page, 5).click()
    expect(day(page, 5)).to_contain_text("Closed")
    page.reload()
    expect(day(page, 5)).to_contain_text("Closed")
    day(page, 10).click()
    expect(day(page, 10)).to_contain_text("Working")

    server.restart()
    visit(page, "Calendar")
    expect(day(page, 10)).to_contain_text("Working")
    button(page, "Undo").click()
    expect(day(page, 10)).not_to_contain_text("Working")
    scenario = workspace.scenario()
    assert (scenario.orders, scenario.calendar.days) == ((LENS,), (CalendarDay(august(5), False),))


def test_two_tabs(seed, workspace, page, new_page, visit, expect):
    seed(settings=SETTINGS)
    other = new_page()
    visit(page, "Calendar")
    visit(other, "Calendar")
    day(other, 6).click()
    expect(day(other, 6)).to_contain_text("Closed")
    day(page, 5).click()
    expect(page.get_by_text("Your last change is not saved")).to_be_visible()
    expect(day(page, 6)).to_contain_text("Closed")
    button(page, "Use my version").click()
    expect(day(page, 5)).to_contain_text("Closed")
    assert workspace.scenario().calendar.days == (CalendarDay(august(5), False),)

    # Each tab keeps its own scenario, through a refresh too.
    button(page, "Main plan").click()
    button(page, "Copy").click()
    button(page, "Make the copy").click()
    expect(button(page, "Main plan copy")).to_be_visible()
    button(other, "Later").click()
    other.wait_for_url("**/Calendar?scenario=1")
    other.reload()
    expect(button(other, "Main plan")).to_be_visible()
    assert workspace.scenario().name == "Main plan copy"


def test_the_bar_of_pages_works_after_a_page_with_a_sidebar(seed, page, settle, expect):
    seed(orders=(LENS,), settings=SETTINGS)
    page.goto("/Schedule")
    expect(page.get_by_test_id("stSidebar")).to_contain_text("Capacity")
    for name in ("Calendar", "Orders"):
        page.get_by_test_id("stTopNavLink").filter(has_text=name, visible=True).click()
        expect(page.get_by_role("heading", level=1)).to_have_text(name)
        settle(page)
        assert page.get_by_role("heading", level=1).bounding_box()["x"] < 100


def test_a_scenario_goes_out_as_a_file_and_comes_back(seed, workspace, page, visit, expect, tmp_path):
    calendar = WorkCalendar(days=(CalendarDay(august(5), False, name=MARKUP),))
    seed(orders=(LENS,), settings=SETTINGS, calendar=calendar)
    visit(page, "Calendar")
    assert day(page, 5).text_content().replace("\u2060", "").endswith(MARKUP)
    button(page, "Main plan").click()
    with page.expect_download() as download:
        button(page, "Export").click()
    assert download.value.suggested_filename.startswith("Main-plan-scenario-20")
    button(page, "Import").click()
    chooser = page.get_by_role("dialog").locator("input[type=file]")
    chooser.set_input_files({"name": "orders.csv", "mimeType": "text/csv", "buffer": b"order_id"})
    expect(page.get_by_text("not a scenario that Shaftplan exported")).to_be_visible()
    chooser.set_input_files(download.value.path())
    expect(button(page, "Main plan 2")).to_be_visible()
    imported = workspace.scenario()
    assert (imported.name, imported.orders, imported.calendar) == ("Main plan 2", (LENS,), calendar)
