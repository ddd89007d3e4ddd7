"""The workbook, as two independent readers see it."""

from dataclasses import replace
from datetime import date, datetime
from io import BytesIO

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from scheduler.domain import CalendarDay, Machine, Outage, Plan, Problem, Result, WorkCalendar
from scheduler.reports.colours import order_colours, pale
from scheduler.reports.workbook import grid, lists, workbook_xlsx
from tests.domain.example import PLAN, PROBLEM, SETTINGS, X, Y, aug, result_with_y_named


def opened(result, currency=""):
    return openpyxl.load_workbook(BytesIO(workbook_xlsx(result, currency)))


def summary(book):
    return dict(book["Summary"].values)


@pytest.fixture(scope="module")
def book():
    calendar = WorkCalendar(days=(CalendarDay(aug(1), True, 2, "Maintenance"),))
    return opened(Result(replace(PROBLEM, calendar=calendar, outages=(Outage(2, aug(8), aug(20)),)), PLAN))


def test_the_summary_has_the_figures_and_settings(book):
    assert book.sheetnames == ["Summary", "Lateness", "Shafts by day", "Schedule"]
    expected = {
        "Total penalty": 23.46,
        "Late orders": 1,
        "Last finish": datetime(2024, 8, 8),
        "Changeovers": 5,
        "Jigs": "No limit",
        "Start date": datetime(2024, 8, 1),
        "Penalty rate per period (r)": 0.01,
        "Capacity in shafts": 3,
        "Thu 1 Aug 2024": "2 shafts: Maintenance",
        "Shaft 2 is out": "Thu 8 Aug 2024 to Tue 20 Aug 2024",
    }
    assert expected.items() <= summary(book).items()


def test_lateness_has_real_dates_numbers_and_totals(book):
    rows = list(book["Lateness"].values)
    assert rows[2] == ("Y", 40, 2345.5, datetime(2024, 8, 7), datetime(2024, 8, 8), 1, 1, 23.46)
    assert rows[-1] == ("Total", 190, 3345.5, None, None, 1, 1, 23.46)


def test_the_schedule_is_the_plan():
    reader = CalamineWorkbook.from_filelike(BytesIO(workbook_xlsx(Result(PROBLEM, PLAN))))
    assert reader.get_sheet_by_name("Schedule").to_python()[1:] == [list(task) for task in PLAN.tasks]


def test_the_grid_shows_each_task_days_off_outages_and_late_work(book):
    _, dates, *shafts = book["Shafts by day"].values
    assert dates == ("Shaft", *(datetime(2024, 8, day) for day in range(1, 9)))
    assert shafts == [
        (1, "X A1", "X A1", None, None, "X A2", "Y A1", "Y A1", "Y A2!"),
        (2, "X B1", "X B1", None, None, "X B2", "X B2", None, "out"),
        (3, None, None, None, None, "X A2", "Y B1", "Y B1", "Y B2!"),
    ]


def test_the_grid_has_the_charts_colours(book):
    colours = order_colours(PROBLEM.orders)
    fills = ["#" + book["Shafts by day"][cell].fill.fgColor.rgb[2:].lower() for cell in ("B3", "F3", "I3")]
    assert fills == [pale(colours["X"]), colours["X"], colours["Y"]]


def test_headers_are_frozen_and_printed_on_every_page(book):
    sheets = [book[name] for name in ("Lateness", "Shafts by day", "Schedule")]
    assert [sheet.freeze_panes for sheet in sheets] == ["A2", "B3", "A2"]
    assert [sheet.print_title_rows for sheet in sheets] == ["$1:$1", "$2:$2", "$1:$1"]
    assert all(sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in sheets)


@pytest.mark.parametrize("text", ["=1+1", "{=1+1}", "<b>x</b>", "<r>x</r>", "004170", "https://a.example", "鏡片 & 7"])
def test_an_id_stays_text(text):
    book = opened(result_with_y_named(text))
    cells = [book["Lateness"]["A3"], book["Schedule"]["C15"], book["Shafts by day"]["G3"]]
    assert [cell.value for cell in cells] == [text, text, f"{text} A1"]
    assert all(cell.data_type == "s" and cell.hyperlink is None for cell in cells)


def test_a_date_that_excel_does_not_have_is_written_out():
    book = opened(Result(replace(PROBLEM, orders=(replace(X, due_date=date(1899, 1, 1)), Y)), PLAN))
    assert book["Lateness"]["D2"].value == "1899-01-01"


def test_an_empty_book_gives_a_workbook():
    assert summary(opened(Result(Problem((), SETTINGS), Plan())))["Orders"] == 0


@pytest.mark.parametrize(("sheet_rows", "tasks", "last_day"), [(15, 14, None), (14, 12, "Wed 7 Aug")])
def test_a_schedule_longer_than_a_sheet_ends_with_a_whole_day_and_says_so(monkeypatch, sheet_rows, tasks, last_day):
    monkeypatch.setattr(lists, "MAX_ROWS", sheet_rows)
    book = opened(Result(PROBLEM, PLAN))
    assert book["Schedule"].max_row == 1 + tasks
    assert last_day in summary(book)["Note"] if last_day else "Note" not in summary(book)


@pytest.mark.parametrize(("limit", "value"), [("MAX_COLUMNS", 6), ("MAX_CELLS", 16)])
def test_a_grid_larger_than_a_sheet_ends_early_and_says_so(monkeypatch, limit, value):
    monkeypatch.setattr(grid, limit, value)
    book = opened(Result(PROBLEM, PLAN))
    assert book["Shafts by day"].max_column == 6
    assert "ends on Mon 5 Aug 2024" in summary(book)["Note"]


@pytest.fixture(scope="module")
def shop():
    """X is complete on its due date, and takes a day to ship."""
    orders = (replace(X, customer="Acme", part="L-7", shipping_days=1, material_date=aug(1)), Y)
    settings = replace(SETTINGS, machines=(Machine("=M1", 2), Machine("2", 1)), max_shafts=2)
    outages = [Outage(shaft, aug(3), aug(4), "Service") for shaft in (1, 2)]
    return opened(Result(Problem(orders, settings, outages=outages), PLAN), "EUR")


def test_lateness_shows_delivery_and_the_fields_that_orders_fill(shop):
    titles, row, *_ = shop["Lateness"].values
    assert list(zip(titles, row, strict=True))[4:] == [
        ("Complete on", datetime(2024, 8, 6)),
        ("Days late", 1),
        ("Weeks late", 1),
        ("Penalty (EUR)", 10),
        ("Customer", "Acme"),
        ("Shipping days", 1),
        ("Material date", datetime(2024, 8, 1)),
        ("Delivered on", datetime(2024, 8, 7)),
        ("Part", "L-7"),
    ]


def test_every_sheet_names_the_machines(shop):
    rows = list(shop["Shafts by day"].values)[2:]
    assert [row[:2] for row in rows] == [("=M1", 1), ("=M1", 2), ("2", 3)]
    assert shop["Shafts by day"].freeze_panes == "C3"
    assert {(row[1], row[-1]) for row in shop["Schedule"].values} == {
        ("Shaft", "Machine"),
        (1, "=M1"),
        (2, "=M1"),
        (3, "2"),
    }
    expected = {"=M1": "Shafts 1–2", "Machine 2": "Shaft 3", "=M1 is out": "Sat 3 Aug 2024 to Sun 4 Aug 2024: Service"}
    assert expected.items() <= summary(shop).items()


def test_the_grid_marks_work_that_cannot_be_shipped_in_time(shop):
    assert [cell.value for cell in shop["Shafts by day"][4][6:8]] == ["X B2", "X B2!"]
