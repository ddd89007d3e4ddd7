"""Which codes are countries, and what the planner is told where a country's holidays are not the whole truth."""

import pickle
from dataclasses import replace
from datetime import date

import pytest

from scheduler.domain import CalendarDay, InputError, Result, WorkCalendar, countries
from scheduler.domain.holiday_notes import holiday_notes, holiday_notes_of
from tests.domain.example import PLAN, PROBLEM


def notes(country, first_year, last_year=None, days=()):
    return holiday_notes(
        WorkCalendar(country, days=days), date(first_year, 1, 1), date(last_year or first_year, 12, 31)
    )


@pytest.mark.parametrize(
    ("month", "day", "name"), [(6, 19, "Midsummer"), (12, 24, "Christmas"), (12, 31, "New Year's")]
)
def test_swedens_eves_are_off(month, day, name):
    eve, sweden = date(2026, month, day), WorkCalendar("SE")
    assert (sweden.is_working(eve), sweden.name(eve)) == (False, f"{name} Eve")


def test_every_country_has_a_name_and_a_calendar():
    names = countries.country_names()
    assert (names["TW"], names["BA"], names["HK"]) == ("Taiwan", "Bosnia and Herzegovina", "Hong Kong")
    assert all(
        len(code) == 2 and any(WorkCalendar(code).is_working(date(2026, 7, day)) for day in range(13, 20))
        for code in names
    )


@pytest.mark.parametrize("code", ["NYSE", "xnys", "ECB", "TWSE"])
def test_a_market_is_no_country(code):
    with pytest.raises(InputError, match="a stock market, not a country"):
        WorkCalendar(code)


def test_a_stored_market_keeps_its_holidays_through_edits_and_can_be_shown():
    calendar = WorkCalendar(countries.stored_code("NYSE")).with_days([CalendarDay(date(2026, 4, 2), False)])
    calendar = replace(pickle.loads(pickle.dumps(calendar)), weekend=frozenset({6}))
    assert (calendar.country, calendar.name(date(2026, 4, 3))) == ("NYSE", "Good Friday")
    assert countries.country_names(calendar.country)["NYSE"] == "NYSE (a stock market)"


def test_a_countrys_other_codes_are_accepted():
    assert [countries.country_name(WorkCalendar(code).country) for code in ("twn", "UK")] == [
        "Taiwan",
        "United Kingdom",
    ]


@pytest.mark.parametrize(
    ("country", "years", "words"),
    [
        ("UA", (2026, 2026), "No holidays of Ukraine are known for 2026."),
        ("DE-BY", (2100, 2102), "No holidays of Germany are known for 2101 and 2102."),
        ("CN", (2050, 2053), "Only the fixed holidays of China are known for 2050 to 2053,"),
        ("CHN", (2050, 2050), "Only the fixed holidays of China are known for 2050,"),
        ("IN", (2090, 2090), "Only the fixed holidays of India are known for 2090,"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_years_with_missing_holidays_are_named(country, years, words):
    assert notes(country, *years)[0].startswith(words)


def test_chinas_holidays_are_known_just_as_long_as_its_make_up_days():
    years = range(2024, 2050)
    has_bridge_days = [
        any("substituted" in name for day, name in countries._year("CN", year).items() if day.year == year)
        for year in years
    ]
    assert [countries.known_holidays("CN", year) == "all" for year in years] == has_bridge_days


@pytest.mark.parametrize("country", sorted(countries._ANNOUNCED_YEARLY | countries._LUNAR_FESTIVAL.keys()))
def test_each_country_with_yearly_data_has_it_for_the_past_and_not_for_the_far_future(country):
    assert [countries.known_holidays(country, year) for year in (2025, 2075)] == ["all", "some"]


@pytest.mark.parametrize("country", [None, "TW", "DE", "US", "SE", "JP"])
def test_a_country_whose_holidays_follow_rules_needs_no_note(country):
    assert notes(country, 2026, 2030) == []


def test_half_days_are_worked_and_pointed_out_until_the_planner_has_set_them():
    eve = date(2026, 10, 28)
    assert WorkCalendar("TR").is_working(eve)
    (note,) = notes("TR", 2026)
    assert note.startswith("Turkey has a half day on 2026-03-19") and "2026-10-28 (Republic Day" in note
    assert "2026-10-28" not in notes("TR", 2026, days=(CalendarDay(eve, True, 25),))[0]
    assert holiday_notes(WorkCalendar("TR"), date(2026, 6, 1), date(2026, 10, 27)) == []
    assert "more days" in notes("TR", 2026, 2030)[0]


def test_a_plans_notes_cover_its_own_days():
    assert holiday_notes_of(Result(replace(PROBLEM, calendar=WorkCalendar("TR")), PLAN)) == []
    (note,) = holiday_notes_of(Result(replace(PROBLEM, calendar=WorkCalendar("UA")), PLAN))
    assert "for 2024." in note
