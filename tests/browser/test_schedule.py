"""The first-time path in a real browser."""

from datetime import date
from decimal import Decimal
from pathlib import Path
from zipfile import ZipFile

from scheduler.domain import CalendarDay, Order, Problem, Result, Settings, WorkCalendar
from scheduler.intake import read_orders
from tests.browser.board import BoardDriver
from tests.browser.plans import download, downloaded_plan, figure, rows

MONDAY, HOLIDAY = date(2024, 8, 5), date(2024, 8, 7)
ORDERS = (
    Order("004170", 100, Decimal(1000), date(2024, 8, 19)),
    Order("鏡片", 60, Decimal(5000), date(2024, 8, 15)),
)
BOOK = "Due date;Order;Quantity;Revenue\n19.08.2024;004170;100;1000,00\n15.08.2024;鏡片;60;5000,00\n"
SHOP_BOOK = Path(__file__).parents[2] / "benchmarks" / "books" / "shop-120.csv"


def field(page, label):
    # Streamlit keeps a replaced widget, hidden, until the run ends.
    return page.get_by_label(f"{label}, exact value").filter(visible=True)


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
    expect(BoardDriver(page).root).to_be_in_viewport()

    plan = downloaded_plan(page)
    calendar = WorkCalendar(days=(CalendarDay(HOLIDAY, working=False),))
    checked = Result(Problem(ORDERS, Settings(MONDAY, stage1_days=7, capacity=2), calendar), plan)
    assert checked.total_penalty == Decimal("20.00")
    assert [
        (row["order_id"], row["completion_date"], row["penalty"]) for row in rows(download(page, "Lateness CSV"))
    ] == [("004170", "2024-08-27", "20.00"), ("鏡片", "2024-08-15", "0.00")]
    with ZipFile(download(page, "Excel workbook")) as workbook:
        assert any("鏡片".encode() in workbook.read(name) for name in workbook.namelist())


def test_a_book_with_jigs_and_material_dates_goes_from_upload_to_release(seed, workspace, page, visit, settle, expect):
    settings = Settings(date(2024, 8, 1))
    seed(settings=settings)
    visit(page, "Orders")
    page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(SHOP_BOOK)
    expect(page.get_by_text("120 orders", exact=True)).to_be_visible()
    page.get_by_test_id("stTopNavLink").filter(has_text="Schedule", visible=True).click()
    page.get_by_role("button", name="Release this plan").click()  # it is offered once the search has ended
    page.get_by_role("dialog").get_by_label("Note").fill("First plan")
    page.get_by_role("dialog").get_by_test_id("stBaseButton-primaryFormSubmit").click()
    expect(page.get_by_role("link", name="Released: see the lists")).to_be_visible()
    settle(page)

    orders = read_orders(SHOP_BOOK.read_bytes(), SHOP_BOOK.name).accepted()
    checked, released = Result(Problem(orders, settings), downloaded_plan(page)), workspace.scenario().plant.released
    assert (released.result.plan, released.note) == (checked.plan, "First plan")
    expect(figure(page, "Total penalty")).to_have_text(f"{checked.total_penalty:,}")
    expect(figure(page, "Changeovers")).to_have_text(f"{checked.changeovers:,}")
