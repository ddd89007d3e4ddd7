"""The calendar, outages, progress and schedules go through the same reader as orders."""

from dataclasses import replace
from datetime import date

import pytest

from scheduler.domain import CalendarDay, Machine, Outage, Plan, Result, Task
from scheduler.intake import (
    Choices,
    ListedRun,
    ProgressRow,
    read_calendar,
    read_machines,
    read_outages,
    read_progress,
    read_schedule,
)
from scheduler.reports.csv_files import calendar_csv, outages_csv, schedule_csv
from tests.domain.example import PLAN, PROBLEM
from tests.intake.files import question, told, xlsx

DAYS = (CalendarDay(date(2025, 3, 4), False, None, "=Total shutdown"), CalendarDay(date(2025, 3, 15), True, 20))
OUTAGE = Outage(3, date(2025, 3, 4), date(2025, 3, 14))
SCHEDULE = "date,shaft,order_id,side,stage,quantity\n"
MACHINES = (Machine("M1", 2), Machine("M2", 3))
LIST = "shaft,first_day,last_day,order_id,customer,side,stage,quantity,changeover,machine,made\n"


def test_what_shaftplan_writes_reads_back():
    assert read_calendar(calendar_csv(DAYS)).accepted() == DAYS
    assert read_outages(outages_csv([OUTAGE])).accepted() == (OUTAGE,)
    assert Plan(read_schedule(schedule_csv(Result(PROBLEM, PLAN))).accepted()) == PLAN


def test_a_calendar_from_a_spreadsheet():
    rows = [["Works calendar"], ["Day", "Working day?", "Shafts", "Holiday"], *(vars(day).values() for day in DAYS)]
    assert read_calendar(xlsx({"S": rows})).accepted() == DAYS


def test_a_bare_list_of_dates_is_taken_as_days_off_only_on_request():
    data = b"Date;Name\n25.12.2025;Christmas"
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
        (read_machines, "machine,shafts\nM1,2\nm1,3", "is also in row 2"),
        (read_machines, "machine,shafts\nM1,0", "must be 1 or more"),
        (read_progress, LIST + "1,2025-03-04,2025-03-04,X,,A,2,9,no,,5\n" * 2, "Shaft 1 on 2025-03-04 is also in"),
    ],
)
def test_faults_name_their_place(read, text, words):
    assert words in told(read(text.encode()).faults)


def test_machines_from_a_spreadsheet():
    rows = [["機台", "軸數"], ["M1", 2], ["M2", 3], ["合計", 5]]
    assert read_machines(xlsx({"S": rows})).accepted() == MACHINES


def test_a_whole_machine_can_be_out_beside_a_single_shaft():
    data = b"shaft,machine,first_day,last_day,reason\n,m1,2025-03-04,2025-03-14,Service\n3,M2,2025-03-04,2025-03-14,"
    whole = (replace(OUTAGE, shaft=shaft, reason="Service") for shaft in (1, 2))
    assert read_outages(data, machines=MACHINES).accepted() == (*whole, OUTAGE)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (",M9", 'There is no machine "M9". The machines are "M1" and "M2".'),
        ("1,M2", 'Shaft 1 is not on "M2", which has shafts 3 to 5.'),
        (",", "Fill in the shaft or the machine."),
    ],
)
def test_an_outage_needs_a_shaft_or_a_machine_that_exists(cells, words):
    data = f"shaft,machine,first_day,last_day\n{cells},2025-03-04,2025-03-14".encode()
    assert words in told(read_outages(data, machines=MACHINES).faults)


def test_an_outage_of_a_machine_needs_the_machines():
    assert "Give the machines first" in question(read_outages(b"machine,from,to\nM1,2025-03-04,2025-03-14")).message


def test_a_schedules_machines_are_not_taken_for_its_shafts():
    reading = read_schedule(f"{SCHEDULE[:-1]},machine\n2025-03-04,3,X,A,2,5,1".encode())
    assert (reading.accepted()[0].shaft, reading.warnings) == (3, ())


def test_a_filled_in_shop_floor_list_gives_each_sides_runs():
    rows = "1,2025-03-04,2025-03-05,X,,A,2,200,yes,M1,150\n3,2025-03-04,2025-03-04,X,,A,2,100,no,M2,"
    fourth, fifth = date(2025, 3, 4), date(2025, 3, 5)
    runs = ListedRun(2, 1, fourth, fifth, 2, 200, 150), ListedRun(3, 3, fourth, fourth, 2, 100, None)
    assert read_progress((LIST + rows).encode()).accepted() == (ProgressRow("X", "A", row=2, runs=runs),)
    assert "nothing under" in question(read_progress((LIST + rows.replace("150", "")).encode())).message


def test_a_lone_column_of_a_list_is_no_concern_of_a_progress_file():
    data = b"order_id,side,stage,quantity,made\nX,A,grinding,500,40"
    assert read_progress(data).accepted() == (ProgressRow("X", "A", quantity_made=40, row=2),)
