"""The Replan page, from a first release to the next."""

from dataclasses import replace

import pytest

from scheduler.domain import Outage
from scheduler.replanning import PlantState, ProgressRow
from scheduler.ui.replan.release import NEW_PLAN_STEP, STEP_KEY
from tests.replanning.plants import RELEASED, SETTINGS, X, Y, aug, on, replanned


@pytest.fixture
def running(seed):
    """`running(on(9))` makes that situation the scenario."""
    return lambda now: seed(orders=now.orders, settings=now.settings, outages=now.outages, plant=now.state)


class Tab:
    """One tab of the page. A browser sends the open tab with every run, which AppTest does not."""

    def __init__(self, app, name):
        self.app, self.name = app, name
        self.run()

    def __getattr__(self, name):
        return getattr(self.app, name)

    def run(self):
        self.app.session_state[STEP_KEY] = self.name
        assert not self.app.run().exception
        return self

    def press(self, label):
        next(button for button in self.app.button if button.label == label).click()
        return self.run()


@pytest.fixture
def tab(open_app):
    return lambda name: Tab(open_app("Replan"), name)


def texts(elements):
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def test_without_orders_the_page_says_where_to_begin(open_app):
    assert texts(open_app("Replan").subheader) == "No orders yet"


def test_a_first_plan_is_released_and_kept(seed, workspace, tab, settle):
    seed(orders=(X, Y), settings=SETTINGS)
    page = settle(tab(NEW_PLAN_STEP)).press("Release this plan")
    assert "2 orders, from Mon 5 Aug 2024" in texts(page.markdown)
    page.press("Cancel")
    assert not workspace.releases()
    page.run().press("Release this plan").text_input[0].set_value("Week 32")
    settle(page.press("Release"))
    assert [(release.start, release.note) for release in workspace.releases()] == [(aug(5), "Week 32")]
    assert workspace.scenario().plant.released.result.problem.orders == (X, Y)
    assert "Release this plan" not in [button.label for button in page.button]


def test_moving_today_shows_the_assumed_progress(running, workspace, open_app):
    running(RELEASED)
    app = open_app("Replan")
    app.date_input[0].set_value(aug(9)).run()
    assert workspace.scenario().settings.start == aug(9)
    assert list(app.dataframe[0].value["status"]) == ["Stage 2, 50 to make"] * 2 + ["Not started"] * 2


def test_corrections_are_marked_and_can_be_cleared(running, workspace, tab):
    running(on(9).corrected([ProgressRow("X", "B", quantity_made=20)]))
    page = tab("1. Progress")
    assert list(page.dataframe[0].value["corrected_from"]) == ["", "Stage 2, 50 to make", "", ""]
    page.press("Clear 1 correction")
    assert workspace.scenario().plant == RELEASED.state


def test_frozen_days_and_pins_reach_the_problem_and_a_conflict_is_named(running, workspace, tab):
    running(replace(on(8), outages=(Outage(1, aug(13), aug(13)),)))
    page = tab("2. Freeze, pin and outages")
    page.number_input[0].set_value(2)
    page.run()
    assert workspace.scenario().problem().frozen_until == aug(9)
    page.multiselect[0].select("Y")
    assert "Order Y side A is pinned to shaft 1 on 2024-08-13" in texts(page.run().error)


def test_the_difference_is_shown_before_release(running, tab, settle):
    running(replace(on(13), outages=(Outage(1, aug(13), aug(21)),)))
    page = settle(tab(NEW_PLAN_STEP))
    figures = {metric.label: metric.value for metric in page.metric}
    assert (figures["Penalty as released"], figures["Orders"]) == ("50.00", "1 later, 0 earlier, 0 new")
    assert list(page.dataframe[0].value["Old finish"]) == [aug(15)]


def test_a_stage_1_that_cannot_go_on_says_so(running, tab):
    running(replace(on(6), outages=(Outage(1, aug(7), aug(7)),)))
    assert list(tab("1. Progress").dataframe[0].value["status"][:2]) == [
        "Stage 1 starts again",
        "Stage 1, 2 days to go",
    ]


def test_finished_orders_show_their_actual_penalty(running, tab):
    running(on(16))
    assert "2 orders finished, 1 of them late. Actual penalty: 50.00." in texts(tab("Finished orders").markdown)


def test_an_earlier_release_can_be_looked_at_and_put_back_in_force(running, workspace, tab):
    first = running(RELEASED).release_id
    second = running(replanned(on(9))).release_id
    page = tab("Released plans")
    page.selectbox(f"released_plan_{second}").set_value(first)
    page.run().press("Continue from this plan")
    assert (workspace.scenario().release_id, len(workspace.releases())) == (first, 2)
    page.selectbox(f"released_plan_{first}").set_value(first)
    page.run().press("Start afresh")
    assert workspace.scenario().plant == PlantState()


def test_a_start_before_the_release_offers_a_fresh_start(running, workspace, tab):
    running(replace(replanned(on(9)), settings=SETTINGS))
    assert not tab("1. Progress").press("Start afresh").error
    assert workspace.scenario().plant.released is None


def test_a_release_from_another_scenario_is_offered(seed, workspace, tab):
    other = workspace.create("More shafts", like=seed(orders=(X, Y), settings=SETTINGS))
    workspace.save(other, plant=RELEASED.state)
    workspace.mark_opened(1)
    tab("1. Progress").press("Continue from it")
    assert workspace.scenario(1).plant == RELEASED.state
