"""The samples are a good demonstration on any date."""

from datetime import date, timedelta

import pytest

from scheduler.domain import Problem, Settings
from scheduler.intake import read_calendar
from scheduler.samples import FILES_START, FOLDER, SAMPLES


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.key)
class TestEachSample:
    @pytest.mark.parametrize("today", [date(2024, 2, 29), date(2031, 6, 1), date(2031, 6, 2), date(2031, 6, 3)])
    def test_it_is_the_same_book_from_the_coming_monday(self, sample, today):
        orders, start = sample.load(today)
        assert start.weekday() == 0
        assert today <= start < today + timedelta(7)
        as_filed = sample.load(FILES_START).orders
        assert [order.due_date - start for order in orders] == [order.due_date - FILES_START for order in as_filed]
        assert sample.description.startswith(f"{len(orders)} orders")

    def test_the_shafts_are_too_few(self, sample):
        orders, start = sample.load(FILES_START)
        problem = Problem(orders, Settings(start, capacity=sample.capacity))
        last_due = max(order.due_date for order in orders)
        days = (start + timedelta(offset) for offset in range((last_due - start).days + 1))
        assert problem.shaft_days > sum(map(problem.shafts_on, days))


def test_the_calendar_has_each_kind_of_day():
    days = read_calendar((FOLDER / "calendar.csv").read_bytes()).accepted()
    assert {(day.working, day.capacity is not None) for day in days} == {(False, False), (True, False), (True, True)}
