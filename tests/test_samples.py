"""The samples are a good demonstration on any date."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from scheduler.domain import Problem, Settings
from scheduler.intake import read_calendar
from scheduler.samples import FILES_START, FOLDER, SAMPLES


def days_from(start, orders):
    return [[day - start for day in vars(order).values() if isinstance(day, date)] for order in orders]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.key)
class TestEachSample:
    @pytest.mark.parametrize("today", [date(2024, 2, 29), date(2031, 6, 1), date(2031, 6, 2), date(2031, 6, 3)])
    def test_it_is_the_same_book_from_the_coming_monday(self, sample, today):
        orders, start = sample.load(today)
        assert start.weekday() == 0
        assert today <= start < today + timedelta(7)
        as_filed = sample.load(FILES_START).orders
        assert days_from(start, orders) == days_from(FILES_START, as_filed)
        assert sample.description.startswith(f"{len(orders)} orders")

    def test_the_shafts_are_too_few(self, sample):
        orders, start = sample.load(FILES_START)
        problem = Problem(orders, Settings(start, capacity=sample.capacity))
        shortfalls = []
        for last in {order.due_date for order in orders}:
            due = replace(problem, orders=[order for order in orders if order.due_date <= last])
            days = (start + timedelta(offset) for offset in range((last - start).days + 1))
            shortfalls.append(due.shaft_days - sum(map(problem.shafts_on, days)))
        assert max(shortfalls) > 0

    def test_its_machines_have_its_shafts(self, sample):
        settings = sample.settings(Settings(date(2024, 1, 1), capacity=7), FILES_START)
        assert (settings.start, settings.capacity) == (FILES_START, sample.capacity)
        assert sum(machine.shafts for machine in settings.machines) == (sample.capacity if sample.machines_file else 0)


def test_the_calendar_has_each_kind_of_day():
    days = read_calendar((FOLDER / "calendar.csv").read_bytes()).accepted()
    assert {(day.working, day.capacity is not None) for day in days} == {(False, False), (True, False), (True, True)}
