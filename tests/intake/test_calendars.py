"""Ranges of days, and holiday lists in the layouts that governments publish."""

from datetime import date

import pytest

from scheduler.intake import Choices, read_calendar
from tests.intake.files import case, question, told


def days(reading):
    return {day.date.isoformat(): day.working for day in reading.accepted()}


def calendar(text, **choices):
    return read_calendar(text.encode(), "", Choices(**choices))


def test_a_range_closes_each_of_its_days():
    assert days(case("calendar-range.csv", read_calendar)) == {f"2027-01-{day}": False for day in range(11, 16)}


@pytest.mark.parametrize(
    "text",
    [
        "From,To,Working\n2027-01-11,2027-01-12,no",
        "Von;Bis;Arbeitsfrei\n11.01.2027;12.01.2027;ja",
        "开始日期,结束日期,是否上班\n2027/1/11,2027/1/12,否",
        "date,working\n2027-01-11 to 2027-01-12,no",
        "date,working\n2027/1/11~2027/1/12,no",
        "date,days,working\n2027-01-11,2,no",
        "date,until,working\n2027-01-11,,no\n2027-01-12,2027-01-12,no",
        "date,start,end,working\n2027-01-11,08:00,17:00,no\n2027-01-12,08:00,17:00,no",
    ],
)
def test_each_way_of_writing_a_range(text):
    assert days(calendar(text)) == {"2027-01-11": False, "2027-01-12": False}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("2027-01-11,2027-01-10,no", "is before the first day"),
        ("2027-01-11,2127-01-10,no", "more than 3,660 days after"),
        ("2027-01-11,2027-01-15,no\n2027-01-13,,yes", "2027-01-13 is also in row 2"),
    ],
)
def test_a_range_that_cannot_be_is_a_fault(rows, words):
    assert words in told(calendar(f"date,end date,working\n{rows}").faults)


@pytest.mark.parametrize("columns", [(), (("date", "A"), ("working", "是否放假"))])
def test_taiwans_office_calendar(columns):
    assert list(days(case("calendar-taiwan-office.csv", read_calendar, columns=columns)).values()) == [
        *(True, True, False, False)
    ]


@pytest.mark.parametrize("columns", [(), (("working", "B"),)])
@pytest.mark.parametrize(
    ("heading", "off", "worked"),
    [
        ("isHoliday", "是", "否"),
        ("isOffDay", "true", "false"),
        ("Holiday", "yes", "no"),
        ("Closed", "1", "0"),
        ("Day off?", "off", "working"),
        ("Working", "closed", "open"),
    ],
)
def test_a_column_of_days_off_is_not_inverted(heading, off, worked, columns):
    reading = calendar(f"Date,{heading}\n2027-01-11,{off}\n2027-01-09,{worked}", columns=columns)
    assert days(reading) == {"2027-01-11": False, "2027-01-09": True}


@pytest.mark.parametrize(
    ("text", "encoding", "name"),
    [
        ("国民の祝日・休日月日,国民の祝日・休日名称\n1955/1/1,元日\n2027/1/1,元日", "cp932", "元日"),
        ("date,annee,zone,nom_jour_ferie\n1955-01-01,1955,M,1er\n2027-01-01,2027,M,1er", "utf-8", "1er"),
        ("Date,Day,Holiday\n1955-01-01,Saturday,New Year\n2027-01-01,Friday,New Year", "utf-8", "New Year"),
        ("Date,Holiday Name,Jurisdiction\n19550101,New Year,act\n20270101,New Year,act", "utf-8", "New Year"),
    ],
)
def test_an_official_list_of_holidays_old_years_and_all(text, encoding, name):
    reading = read_calendar(text.encode(encoding))
    assert [(day.date, day.working, day.name) for day in reading.accepted()] == [
        (date(year, 1, 1), False, name) for year in (1955, 2027)
    ]
    assert told(reading.warnings) == "This is a list of holidays, so every date was taken as a day off."


def test_a_list_of_holidays_with_a_make_up_day_in_it_is_asked_about():
    assert question(calendar("日期,节日\n2027-02-05,春节\n2027-02-14,春节补班")).field == "working"
