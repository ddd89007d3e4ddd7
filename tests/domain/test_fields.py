"""Each field of an order and of the settings is declared once, and validated from that."""

import dataclasses
from dataclasses import replace
from datetime import datetime

import pytest

from scheduler.domain import ORDER_FIELDS, SETTING_FIELDS, InputError, Machine
from tests.domain.example import SETTINGS, X, aug

DECLARED = [
    (valid, field) for valid, fields in ((X, ORDER_FIELDS), (SETTINGS, SETTING_FIELDS)) for field in fields.values()
]


def of_kind(kind):
    chosen = [(valid, field) for valid, field in DECLARED if field.kind == kind]
    return pytest.mark.parametrize(("valid", "field"), chosen, ids=[field.name for _, field in chosen])


@pytest.mark.parametrize(("valid", "fields"), [(X, ORDER_FIELDS), (SETTINGS, SETTING_FIELDS)])
def test_every_field_is_declared_in_its_place_with_a_label_of_its_own(valid, fields):
    assert list(fields) == [field.name for field in dataclasses.fields(valid)]
    assert len({field.label for field in fields.values()}) == len(fields)


def test_the_fields_that_programs_pass_by_position_keep_their_places():
    orders = "order_id quantity revenue due_date customer daily_output penalty_rate must_be_on_time"
    assert " ".join(ORDER_FIELDS).startswith(orders)
    assert " ".join(SETTING_FIELDS).startswith("start stage1_days daily_output penalty_rate penalty_period capacity")
    assert [name for name, field in ORDER_FIELDS.items() if field.required] == orders.split()[:4]


def test_an_orders_own_value_of_a_setting_may_be_left_out():
    shared = ORDER_FIELDS.keys() & SETTING_FIELDS.keys()
    assert shared >= {"daily_output", "penalty_rate", "stage1_days", "max_shafts", "shipping_days"}
    assert all(ORDER_FIELDS[name].may_be_none and ORDER_FIELDS[name].default is None for name in shared)


@of_kind("whole")
def test_a_whole_number_may_reach_its_limits_but_not_pass_them(valid, field):
    for limit, beyond in ((field.least, field.least - 1), (field.most, field.most + 1)):
        assert getattr(replace(valid, **{field.name: limit}), field.name) == limit
        with pytest.raises(InputError, match=f"{field.noun} must be a whole number"):
            replace(valid, **{field.name: beyond})


@of_kind("date")
def test_a_date_loses_its_time_of_day(valid, field):
    assert getattr(replace(valid, **{field.name: datetime(2024, 8, 9, 17, 30)}), field.name) == aug(9)


def test_an_orders_own_zero_overrides_the_setting():
    settings, own = replace(SETTINGS, shipping_days=3), replace(X, stage1_days=0, shipping_days=0)
    assert (settings.stage1_days_of(X), settings.shipping_days_of(X)) == (2, 3)
    assert (settings.stage1_days_of(own), settings.shipping_days_of(own)) == (0, 0)


def test_shafts_are_numbered_in_the_machines_order_and_the_rest_have_no_machine():
    settings = replace(SETTINGS, capacity=4, machines=[Machine("West", 2), Machine("East", 1)])
    assert [settings.machine_of(shaft) for shaft in (1, 2, 3, 4)] == ["West", "West", "East", ""]
    assert hash(settings) == hash(replace(settings, machines=tuple(settings.machines)))
