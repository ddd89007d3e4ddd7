"""Weekends, countries and single days, each overriding the one before."""

from datetime import date
from itertools import islice

import pytest

from scheduler.domain import CalendarDay, InputError, WorkCalendar
from scheduler.domain.work_calendar import format_weekend, parse_weekend
from tests.domain.example import aug


def test_august_2024_has_22_working_days():
    days = list(islice(WorkCalendar().working_days(aug(1)), 23))
    assert days[:3] == [aug(1), aug(2), aug(5)]
    assert days[21:] == [aug(30), date(2024, 9, 2)]


def test_a_start_on_a_day_off_begins_with_the_next_working_day():
    assert next(WorkCalendar().working_days(aug(3))) == aug(5)


def test_working_days_end_with_the_last_date():
    assert list(WorkCalendar(weekend=frozenset()).working_days(date.max)) == [date.max]


@pytest.mark.parametrize(
    ("country", "day", "working"),
    [
        ("TW", date(2024, 10, 10), False),  # National Day
        ("TW", date(2024, 2, 17), True),  # make-up Saturdays
        ("TW", date(2025, 2, 8), True),
        ("TW", date(2024, 2, 24), False),
        ("CN", date(2024, 9, 29), True),  # a make-up Sunday
        ("CN", date(2011, 12, 31), True),  # makes up for a holiday of the next year
        ("DE", date(2025, 1, 6), True),  # Epiphany is a holiday in some regions only
        ("DE-BY", date(2025, 1, 6), False),
        ("US", date(2021, 12, 31), False),  # New Year's Day 2022, observed
        ("SA", aug(2), False),  # the weekend is Friday and Saturday
        ("SA", aug(4), True),
    ],
)
def test_a_country_brings_its_holidays_weekend_and_make_up_days(country, day, working):
    assert WorkCalendar(country).is_working(day) is working


def test_a_weekend_overrides_the_countrys_but_keeps_its_holidays():
    calendar = WorkCalendar("SA", parse_weekend("sun"))
    assert [calendar.is_working(aug(day)) for day in (2, 3, 4)] == [True, True, False]
    assert not calendar.is_working(date(2024, 9, 23))


def test_single_days_override_both():
    holiday, make_up = date(2024, 10, 10), date(2024, 2, 17)
    days = (CalendarDay(holiday, True, name="Rush"), CalendarDay(make_up, False), CalendarDay(aug(3), True))
    calendar = WorkCalendar("TW", days=days)
    assert [calendar.is_working(day) for day in (holiday, make_up, aug(3))] == [True, False, True]
    assert calendar.name(holiday) == "Rush"


def test_days_are_named_in_english():
    names = [WorkCalendar("TW").name(day) for day in (date(2024, 10, 10), date(2024, 2, 17), aug(1))]
    assert names == ["National Day", "Make-up working day", ""]


@pytest.mark.parametrize(("short", "shafts"), [(None, 50), (20, 20), (80, 50), (0, 0)])
def test_a_short_day_can_only_lower_the_capacity(short, shafts):
    calendar = WorkCalendar(days=(CalendarDay(aug(1), True, short),))
    assert calendar.shafts(aug(1), 50) == shafts
    assert calendar.is_working(aug(1)) is (shafts > 0)


def test_added_days_replace_those_on_the_same_date():
    calendar = WorkCalendar(days=(CalendarDay(aug(2), False), CalendarDay(aug(5), False)))
    new = (CalendarDay(aug(1), False), CalendarDay(aug(2), True, 5))
    assert calendar.with_days(new).days == (*new, CalendarDay(aug(5), False))


@pytest.mark.parametrize(("typed", "code"), [("tw", "TW"), (" de-by ", "DE-BY")])
def test_a_country_may_be_typed_in_any_case(typed, code):
    assert WorkCalendar(typed).country == code


@pytest.mark.parametrize("typed", ["XX", "Narnia", "-", "12", "台灣", "utils", "HolidayBase"])
def test_what_is_no_country_is_refused(typed):
    with pytest.raises(InputError, match="not a known country"):
        WorkCalendar(typed)


def test_an_unknown_region_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match=r'no region "ZZ".*BY'):
        WorkCalendar("DE-ZZ")


def test_a_date_may_be_listed_only_once():
    with pytest.raises(InputError, match="2024-08-01 twice"):
        WorkCalendar(days=(CalendarDay(aug(1), True), CalendarDay(aug(1), False)))


@pytest.mark.parametrize(("typed", "written"), [("Sun, SAT", "sat,sun"), ("none", "none"), ("fri", "fri")])
def test_a_weekend_is_written_as_it_is_read(typed, written):
    assert format_weekend(parse_weekend(typed)) == written


@pytest.mark.parametrize("typed", ["", "sat,", "sat,none", "6", "mon,tue,wed,thu,fri,sat,sun"])
def test_a_bad_weekend_is_refused(typed):
    with pytest.raises(InputError, match="weekday"):
        WorkCalendar(weekend=parse_weekend(typed))
