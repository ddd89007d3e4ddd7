"""The Shop floor page lists the released plan, and nothing else."""

import pytest

from scheduler.domain import Outage
from tests.replanning.plants import RELEASED, SETTINGS, X, Y, aug


@pytest.fixture
def released(seed):
    seed(orders=(X, Y), settings=SETTINGS, plant=RELEASED.state)


def sheet(app):
    return next(element.proto.body for element in app.get("html") if "<section" in element.proto.body)


def test_a_plan_has_to_be_released_first(seed, open_app):
    seed(orders=(X, Y), settings=SETTINGS)
    assert open_app("Shop floor").subheader[0].value == "No plan is released yet"


def test_a_day_and_its_week(released, open_app):
    app = open_app("Shop floor")
    app.date_input[0].set_value(aug(13)).run()
    assert "Tue 13 Aug 2024</h1>" in sheet(app)
    assert "0 changeovers" in sheet(app)
    app.segmented_control(key="list_span").set_value("Week").run()
    assert "Mon 12 Aug 2024 to Sun 18 Aug 2024</h1>" in sheet(app)
    assert "2 changeovers" in sheet(app)


@pytest.mark.parametrize(("day", "why"), [(10, "time off"), (16, "ends on Thu 15 Aug 2024")])
def test_a_day_without_work_says_why(released, open_app, day, why):
    app = open_app("Shop floor")
    app.date_input[0].set_value(aug(day)).run()
    assert any(why in text.value for text in app.markdown)


def test_an_outage_since_the_release_is_pointed_out(released, seed, open_app):
    seed(outages=(Outage(2, aug(5), aug(5)),))
    assert "work on 1 shaft now out" in open_app("Shop floor").warning[0].value
