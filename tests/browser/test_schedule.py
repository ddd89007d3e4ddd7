"""The first-time path, and the Gantt chart, in a real browser."""

import csv
from datetime import date, timedelta
from decimal import Decimal
from zipfile import ZipFile

import pytest

from scheduler.domain import CalendarDay, Order, Plan, Problem, Result, Settings, Task, WorkCalendar

MONDAY, HOLIDAY = date(2024, 8, 5), date(2024, 8, 7)
ORDERS = (
    Order("004170", 100, Decimal(1000), date(2024, 8, 19)),
    Order("鏡片", 60, Decimal(5000), date(2024, 8, 15)),
)
BOOK = "Due date;Order;Quantity;Revenue\n19.08.2024;004170;100;1000,00\n15.08.2024;鏡片;60;5000,00\n"


@pytest.fixture
def expect(browser):
    from playwright.sync_api import expect

    return expect


def figure(page, label):
    return page.get_by_test_id("stMetric").filter(has_text=label).get_by_test_id("stMetricValue")


def field(page, label):
    # Streamlit keeps a replaced widget or chart, hidden, until the run ends.
    return page.get_by_label(f"{label}, exact value").filter(visible=True)


def download(page, label):
    with page.expect_download() as started:
        page.get_by_role("button", name=label).click()
    return started.value.path()


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def task(row):
    day, shaft, order_id, side, stage, quantity = (row[column] for column in Task._fields)
    return Task(date.fromisoformat(day), int(shaft), order_id, side, int(stage), int(quantity))


def test_from_an_upload_through_a_holiday_and_a_slider_to_the_downloaded_files(seed, page, visit, settle, expect):
    seed(settings=Settings(MONDAY))
    visit(page, "Orders")
    upload = {"name": "book.csv", "mimeType": "text/csv", "buffer": BOOK.encode()}
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(upload)
    page.get_by_role("button", name="Use these orders").click()
    page.get_by_role("link", name="Next: mark the holidays").click()

    holiday = page.locator(f".st-key-day-{HOLIDAY} button:visible")
    holiday.click()
    expect(holiday).to_contain_text("Closed")
    page.get_by_role("link", name="Next: see the schedule").click()
    expect(figure(page, "Total penalty")).to_have_text("50.00")  # stage 1 alone lasts until the second order is due

    # On two shafts the orders run one after the other, for a + 1 working days each.
    field(page, "Capacity, in shafts").fill("2")
    page.keyboard.press("Enter")
    expect(figure(page, "Total penalty")).to_have_text("70.00")
    page.get_by_role("slider", name="Days of stage 1 (a)").press("ArrowLeft")
    expect(figure(page, "Total penalty")).to_have_text("20.00")  # it would be 10.00 without the holiday
    expect(field(page, "Days of stage 1 (a)")).to_have_value("7")
    expect(page.get_by_text("No better plan exists.", exact=True)).to_be_visible()
    settle(page)
    expect(page.locator(".st-key-gantt_chart .barlayer .point").last).to_be_in_viewport()

    plan = Plan(tuple(map(task, rows(download(page, "Schedule CSV")))))
    calendar = WorkCalendar(days=(CalendarDay(HOLIDAY, working=False),))
    checked = Result(Problem(ORDERS, Settings(MONDAY, stage1_days=7, capacity=2), calendar), plan)
    assert checked.total_penalty == Decimal("20.00")
    assert [
        (row["order_id"], row["completion_date"], row["penalty"]) for row in rows(download(page, "Lateness CSV"))
    ] == [("004170", "2024-08-27", "20.00"), ("鏡片", "2024-08-15", "0.00")]
    with ZipFile(download(page, "Excel workbook")) as workbook:
        assert any("鏡片".encode() in workbook.read(name) for name in workbook.namelist())


def test_a_click_on_the_overview_moves_the_chart_whose_labels_stay_text(seed, page, visit, settle, expect):
    long_order = Order("<b>x</b>", 20_000, Decimal(1000), MONDAY + timedelta(400))
    seed(orders=(long_order,), settings=Settings(MONDAY, capacity=2))
    visit(page, "Schedule")
    expect(page.get_by_text("No better plan exists.", exact=True)).to_be_visible()
    chart = page.locator(".st-key-gantt_chart:visible")
    expect(chart).to_contain_text("Aug 2024")
    expect(chart).to_contain_text("<b>x</b> A")
    settle(page)

    overview = page.locator(".st-key-gantt_overview:visible .nsewdrag")
    overview.hover()
    expect(page.locator(".hovertext")).to_contain_text("Click to go to")
    overview.click()
    expect(chart).to_contain_text("Jan 2025")
