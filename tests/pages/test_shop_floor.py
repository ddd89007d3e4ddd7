"""The Shop floor page lists the released plan, and nothing else."""

from dataclasses import replace

import pytest

from scheduler.domain import CalendarDay, Machine, Outage, WorkCalendar
from scheduler.ui.replan.release import STEP_KEY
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


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"outages": (Outage(2, aug(5), aug(5)),)}, "outages of shaft 2"),
        ({"orders": (replace(X, order_id="Z"),)}, "no longer in the book"),
        ({"orders": ()}, "no longer in the book"),
        ({"orders": (X, replace(Y, quantity=70))}, "quantity"),
        ({"settings": replace(SETTINGS, max_shafts=1)}, "other settings"),
        ({"calendar": WorkCalendar(days=(CalendarDay(aug(6), False),))}, "calendar"),
    ],
)
def test_a_change_since_the_release_is_pointed_out_on_the_page_and_on_paper(released, seed, open_app, change, why):
    seed(**change)
    app = open_app("Shop floor")
    assert why in app.warning[0].value
    assert why in sheet(app)


def test_machines_named_since_the_release_outdate_nothing_and_can_be_listed_alone(released, seed, open_app):
    seed(settings=replace(SETTINGS, machines=(Machine("Left", 1), Machine("Right", 1))))
    app = open_app("Shop floor")
    assert not app.warning
    next(box for box in app.selectbox if box.label == "Machine").set_value(2).run()
    app.segmented_control(key="list_for_setter").set_value(True).run()
    assert "Right: Changeovers, Mon 5 Aug 2024" in sheet(app)
    assert ("X, side B" in sheet(app), "X, side A" in sheet(app)) == (True, False)
    app.date_input[0].set_value(aug(6)).run()
    assert app.subheader[0].value == "No changeovers then"


def test_an_outage_entered_on_replan_outdates_the_lists(released, workspace, open_app):
    app = open_app("Replan")
    app.session_state[STEP_KEY] = step = "2. Freeze, pin and outages"
    next(box for box in app.run().multiselect if box.label == "Shafts").set_value([2])
    next(button for button in app.button if button.label == "Add the outage").click()
    app.session_state[STEP_KEY] = step
    assert not app.run().exception
    assert workspace.scenario().outages == (Outage(2, aug(5), aug(5)),)
    assert "outages of shaft 2" in open_app("Shop floor").warning[0].value
