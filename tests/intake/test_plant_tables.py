"""The calendar, outages, progress and schedules go through the same reader as orders."""

from datetime import date

import pytest

from scheduler.domain import CalendarDay, Outage, Plan, Result, Task
from scheduler.intake import Choices, ProgressRow, read_calendar, read_outages, read_progress, read_schedule
from scheduler.reports.csv_files import calendar_csv, outages_csv, schedule_csv
from tests.domain.example import PLAN, PROBLEM
from tests.intake.files import question, told, xlsx

DAYS = (CalendarDay(date(2025, 3, 4), False, None, "=Total shutdown"), CalendarDay(date(2025, 3, 15), True, 20))
OUTAGE = Outage(3, date(2025, 3, 4), date(2025, 3, 14))
SCHEDULE = "date,shaft,order_id,side,stage,quantity\n"


def test_what_shaftplan_writes_reads_back():
    assert read_calendar(calendar_csv(DAYS)).accepted() == DAYS
    assert read_outages(outages_csv([OUTAGE])).accepted() == (OUTAGE,)
    assert Plan(read_schedule(schedule_csv(Result(PROBLEM, PLAN))).accepted()) == PLAN


def test_a_calendar_from_a_spreadsheet():
    rows = [["Works calendar"], ["Day", "Working day?", "Shafts", "Holiday"], *(vars(day).values() for day in DAYS)]
    assert read_calendar(xlsx({"S": rows})).accepted() == DAYS


def test_a_bare_list_of_holidays_is_taken_as_days_off_only_on_request():
    data = b"Date;Holiday\n25.12.2025;Christmas"
    assert question(read_calendar(data)).field == "working"
    christmas = CalendarDay(date(2025, 12, 25), False, None, "Christmas")
    assert read_calendar(data, "", Choices(columns=[("working", "none")])).accepted() == (christmas,)


def test_an_outages_last_day_settles_the_order_of_its_first():
    assert read_outages(b"Machine\tFrom\tTo\n3\t04/03/2025\t14/03/2025").accepted() == (OUTAGE,)


def test_progress_tells_a_blank_from_zero():
    data = b"order_id,side,stage1_days_done,shaft,quantity_made\n007,a,3,2,0\n\n007,Side B,,,40"
    assert read_progress(data).accepted() == (
        ProgressRow("007", "A", 3, 2, 0, row=2),
        ProgressRow("007", "B", None, None, 40, row=4),
    )


def test_progress_needs_some_column_that_tells_progress():
    assert "No column" in question(read_progress(b"order_id,side,pieces so far\nA1,A,40")).message


def test_a_schedule_that_breaks_the_rules_is_left_for_the_checker():
    tasks = read_schedule((SCHEDULE + "2025-03-04,0,X,A,3,-5\n" * 2).encode()).accepted()
    assert tasks == (Task(date(2025, 3, 4), 0, "X", "A", 3, -5),) * 2


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (read_calendar, "date,working\n2025-03-04,perhaps", 'Row 2, working: "perhaps" is neither yes nor no'),
        (read_calendar, "date,working\n2025-03-04,", "Row 2, working: The cell is blank"),
        (read_calendar, "date,working,name\n,,Day of the founders", "Row 2, date: The cell is blank"),
        (read_calendar, "date,working,capacity\n2025-03-04,no,5", "A day off cannot have 5 shafts"),
        (read_calendar, "date,working\n2025-03-04,no\n2025-03-04,yes", "Row 3, date: 2025-03-04 is also in row 2"),
        (read_outages, "shaft,first_day,last_day\n3,2025-03-14,2025-03-04", "is before the first day"),
        (read_outages, "shaft,first_day,last_day\n0,2025-03-04,2025-03-14", "must be 1 or more"),
        (read_progress, "order_id,side,shaft\nA1,C,1", '"C" is not a side'),
        (read_progress, "order_id,side,quantity_made\n,,40", "Row 2, order_id: The cell is blank"),
        (read_progress, "order_id,side,shaft\nA1,A,1\nA1,A,2", "is also in row 2"),
        (read_schedule, SCHEDULE + "2025-03-04,one,X,A,1,0", 'Row 2, shaft: "one" is not a number'),
    ],
)
def test_faults_name_their_place(read, text, words):
    assert words in told(read(text.encode()).faults)
