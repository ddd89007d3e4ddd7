"""A value that cannot be planned with is refused when it is made, by name."""

from dataclasses import replace
from datetime import date, datetime
from decimal import Decimal

import numpy as np
import pytest

from scheduler.domain import (
    CalendarDay,
    Decision,
    Enquiry,
    InputError,
    Machine,
    Order,
    Outage,
    Problem,
    Settings,
    SideProgress,
    limits,
)
from tests.domain.example import SETTINGS, X, aug


@pytest.mark.parametrize(
    ("valid", "field", "value", "words"),
    [
        (X, "order_id", " ", "id must be text"),
        (X, "order_id", 7, "id must be text"),
        (X, "quantity", 0, "Order X: the quantity"),
        (X, "quantity", 1.5, "not 1.5"),
        (X, "quantity", True, "not True"),
        (X, "quantity", limits.MAX_QUANTITY + 1, "quantity"),
        (X, "revenue", Decimal("-0.01"), "not -0.01"),
        (X, "revenue", float("nan"), "revenue"),
        (X, "revenue", Decimal("sNaN"), "revenue"),
        (X, "revenue", float("inf"), "revenue"),
        (X, "revenue", None, "revenue"),
        (X, "revenue", Decimal("1e-999999"), "decimal places"),
        (X, "due_date", "2024-08-01", "must be a date"),
        (X, "daily_output", 0, "daily output"),
        (X, "penalty_rate", -1, "penalty rate"),
        (X, "max_shafts", 0, "Order X: the number of jigs"),
        (X, "stage1_days", -1, "Order X: the days of stage 1"),
        (X, "shipping_days", 0.5, "shipping days"),
        (X, "material_date", "soon", "material date must be a date"),
        (X, "finish_by", 20240801, '"finish by" date must be a date'),
        (X, "sides", 3, "sides must be a whole number from 1 to 2"),
        (X, "sides", None, "sides"),
        (SETTINGS, "max_shafts", 0, "number of jigs"),
        (SETTINGS, "shipping_days", None, "shipping days"),
        (SETTINGS, "max_days_late", -1, "lateness limit"),
        (SETTINGS, "prefer", "calm", "fewest-changeovers or earliest-finish, not calm"),
        (SETTINGS, "machines", [Machine("M1", 2), Machine("M1", 3)], "2 machines are called M1"),
        (Machine("M1", 2), "name", " ", "name must be text"),
        (Machine("M1", 2), "shafts", 0, "Machine M1: the shafts"),
        (Enquiry(X), "margin", -1, "Enquiry X: the margin"),
        (Decision("finish_by", "X", aug(1)), "day", None, "must be a date"),
        (SETTINGS, "start", date(1, 1, 1), "0001-01-01"),
        (SETTINGS, "stage1_days", -1, "days of stage 1"),
        (SETTINGS, "daily_output", 0, "daily output"),
        (SETTINGS, "penalty_rate", "a lot", "penalty rate"),
        (SETTINGS, "penalty_period", 0, "penalty period"),
        (SETTINGS, "capacity", 0, "capacity"),
        (SETTINGS, "capacity", limits.MAX_SHAFTS + 1, "2,000"),
        (CalendarDay(aug(1), True), "capacity", -1, "capacity on 2024-08-01"),
        (Outage(1, aug(2), aug(2)), "shaft", 0, "shaft"),
        (Outage(1, aug(2), aug(2)), "last_day", aug(1), "before it begins"),
        (SideProgress("X", "A"), "side", "C", "A or B"),
        (SideProgress("X", "A"), "quantity_made", -1, "quantity made"),
    ],
)
def test_a_bad_value_is_refused(valid, field, value, words):
    with pytest.raises(InputError, match=words):
        replace(valid, **{field: value})


def test_values_from_a_data_frame_become_plain_ones():
    order = Order("X", np.int64(5), np.float64(0.1), datetime(2024, 8, 1, 17, 30))
    assert (type(order.quantity), order.revenue, order.due_date) == (int, Decimal("0.1"), aug(1))


def test_the_default_settings():
    assert Settings(aug(1)) == Settings(aug(1), 8, 100, Decimal("0.01"), 7, 50)


@pytest.mark.parametrize(
    ("orders", "capacity", "words"),
    [
        ([X, X], 50, "2 orders have the id X"),
        ([replace(X, quantity=10**9)], 2000, "limit is 5,000,000"),
        ([replace(X, quantity=10**6)], 1, "limit is 10,000"),
    ],
)
def test_a_book_that_cannot_be_planned_is_refused(orders, capacity, words):
    with pytest.raises(InputError, match=words):
        Problem(orders, replace(SETTINGS, capacity=capacity))


def test_the_limit_on_orders_is_itself_allowed(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ORDERS", 2)
    orders = [replace(X, order_id=name) for name in "abc"]
    assert len(Problem(orders[:2], SETTINGS).orders) == 2
    with pytest.raises(InputError, match="3 orders; the limit is 2"):
        Problem(orders, SETTINGS)
