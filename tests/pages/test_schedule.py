import threading
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal

import pytest

from scheduler.domain import Order, Settings, WorkCalendar
from scheduler.planning import releasing, search
from scheduler.solver import dispatch, solve

MONDAY = date(2024, 8, 5)
# On two shafts each order takes three days, so one of them is a week late: at best the cheap one, at 1% of 1,000.
ORDERS = (
    Order("cheap", 100, Decimal(1000), date(2024, 8, 7)),
    Order("dear", 100, Decimal(5000), date(2024, 8, 8)),
)
SETTINGS = Settings(MONDAY, stage1_days=2, capacity=2)
PATIENCE = 60


@pytest.fixture
def open_schedule(seed, open_app):
    def opened(orders=ORDERS, settings=SETTINGS):
        seed(orders=orders, settings=settings)
        return open_app("Schedule")

    return opened


@pytest.fixture
def app(open_schedule, settle):
    return settle(open_schedule())


class HeldSolver:
    """Offers the earliest-due-first plan, if it `reports`, and then searches until it is cancelled."""

    def __init__(self):
        self.calls, self.reports, self.notes = [], True, ()
        self._called = threading.Semaphore(0)

    def __call__(self, problem, **options):
        self.calls.append(options)
        result = dispatch(problem, "earliest-due")
        result = result.with_proof(Decimal(0), 1.0, self.notes)
        if self.reports:
            options["on_progress"](result)
        self._called.release()
        assert options["cancel"].wait(PATIENCE)
        return result

    def midway(self, app):
        assert self._called.acquire(timeout=PATIENCE)
        return app.run()


@pytest.fixture
def solver(monkeypatch):
    monkeypatch.setattr(search, "solve", held := HeldSolver())
    monkeypatch.setattr(releasing, "refine_plan", lambda result, **_: result)
    return held


def figures(app):
    assert not app.exception, app.exception
    return {metric.label: metric.value for metric in app.metric}


def text(app):
    shown = [*(each.value for each in (*app.markdown, *app.caption)), *(bar.proto.text for bar in app.get("progress"))]
    return " ".join(shown).replace("\\", "")


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def can_download(app):
    buttons = [button.proto for button in app.get("download_button")]
    (disabled,) = {button.disabled for button in buttons if button.label.endswith(("CSV", "workbook"))}
    return not disabled


def is_greyed_out(app):
    return any("st-key-plan_area" in each.proto.body for each in app.get("html"))


def test_without_orders_the_page_says_where_to_begin(open_app):
    app = open_app("Schedule")
    assert app.subheader[0].value == "No orders yet"
    assert not app.slider


def test_the_headline_the_verdict_and_the_table(app):
    assert figures(app) == {
        "Total penalty": "10.00",
        "Late orders": "1 of 2",
        "Changeovers": "4",
        "Last finish": "12 Aug 2024",
        "Use of shafts": "100%",
    }
    assert "Saves 40.00 (80%) against earliest due first" in text(app)
    assert "Saves 40.00 (80%) against longest first" in text(app)
    assert "No better plan exists" in text(app)
    table = app.dataframe[0].value
    assert table[["order_id", "days_late", "penalty"]].values.tolist() == [["cheap", 5, 10.0], ["dear", 0, 0.0]]
    assert "penalty **10.00** · days late **5** · weeks late **1** · revenue **6,000.00** · quantity **200**" in text(
        app
    )
    assert can_download(app)
    assert not is_greyed_out(app)


@pytest.mark.parametrize(
    ("label", "value", "field", "saved", "penalty"),
    [
        ("Capacity", 4, "capacity", 4, "0.00"),
        ("Days of stage 1", 0, "stage1_days", 0, "0.00"),
        ("Daily output", 10, "daily_output", 10, "150.00"),
        ("Penalty rate", 0.1 + 0.2, "penalty_rate", Decimal("0.003"), "3.00"),
    ],
)
def test_a_slider_is_saved_and_the_plan_follows(app, settle, workspace, label, value, field, saved, penalty):
    settle(labelled(app.slider, label).set_value(value).run())
    assert workspace.scenario().settings == replace(SETTINGS, **{field: saved})
    assert labelled(app.number_input, label).value == pytest.approx(value)
    assert figures(app)["Total penalty"] == penalty


def test_a_typed_value_is_exact_and_may_lie_beyond_the_slider(app, settle, workspace):
    settle(labelled(app.number_input, "Penalty rate").set_value(12.345).run())
    assert workspace.scenario().settings.penalty_rate == Decimal("0.12345")
    assert figures(app)["Total penalty"] == "123.45"
    slider = labelled(app.slider, "Penalty rate")
    assert slider.value == 12.345 < slider.max
    assert labelled(slider.set_value(1.0).run().slider, "Penalty rate").max == slider.max


def test_a_slider_can_be_dragged_up_from_a_typed_value(app, settle):
    settle(labelled(app.number_input, "Capacity").set_value(199).run())
    assert labelled(app.slider, "Capacity").max == 400


def test_the_start_and_the_penalty_period(app, settle):
    settle(labelled(app.number_input, "Penalty period").set_value(1).run())
    assert figures(app)["Total penalty"] == "50.00"
    settle(labelled(app.date_input, "Start date").set_value(MONDAY - timedelta(7)).run())
    assert figures(app)["Total penalty"] == "0.00"


def test_a_move_says_how_the_penalty_changed(app, settle):
    assert "The penalty is" not in text(app)
    settle(labelled(app.slider, "Capacity").set_value(4).run())
    assert "The penalty is :green[**10.00 less**] than with capacity 2." in text(app)
    settle(labelled(app.slider, "Penalty rate").set_value(2.0).run())
    assert "The penalty is **the same** as with penalty rate 1%." in text(app)


@pytest.mark.parametrize(("label", "field"), [("Jigs", "max_shafts"), ("Lateness limit", "max_days_late")])
def test_a_limit_can_be_set_and_cleared(app, workspace, label, field):
    labelled(app.text_input, label).set_value("9").run()
    labelled(app.text_input, label).set_value("-5").run()
    assert "must be a whole number" in app.error[0].value
    assert labelled(app.text_input, label).value == "9"
    assert workspace.scenario().settings == replace(SETTINGS, **{field: 9})
    labelled(app.text_input, label).set_value("").run()
    assert workspace.scenario().settings == SETTINGS


def test_the_further_settings_are_folded_away_and_saved(app, workspace, settle):
    (folded,) = app.sidebar.get("expander")
    labelled(folded.number_input, "Shipping days").set_value(2).run()
    labelled(app.radio, "At equal penalty").set_value("earliest-finish").run()
    assert workspace.scenario().settings == replace(SETTINGS, shipping_days=2, prefer="earliest-finish")


def test_the_currency_shows_as_typed_and_causes_no_solve(app, settle, monkeypatch):
    monkeypatch.setattr(search, "solve", None)
    settle(labelled(app.text_input, "Currency").set_value("$").run())
    assert figures(app)["Total penalty"] == r"\$10\.00"
    assert not app.error


def test_the_controls_follow_a_change_made_elsewhere(app, seed, settle):
    seed(settings=replace(SETTINGS, capacity=4))
    settle(app)
    assert labelled(app.slider, "Capacity").value == labelled(app.number_input, "Capacity").value == 4
    assert figures(app)["Total penalty"] == "0.00"


def test_a_browser_that_falls_back_on_the_controls_defaults_changes_nothing(app):
    sidebar = app.sidebar
    assert [slider.proto.default[0] for slider in sidebar.slider] == [2, 2, 100, 1]
    assert [field.proto.default for field in sidebar.number_input] == [2, 2, 100, 1, 7, 0]
    assert date.fromisoformat(sidebar.date_input[0].proto.default[0]) == MONDAY


def test_a_lagging_browser_cannot_take_a_typed_value_back(app, workspace):
    field, old_slider = labelled(app.number_input, "Capacity"), labelled(app.slider, "Capacity")
    field.set_value(4)
    still_on_screen = field.root.get_widget_states()
    field.run()
    assert labelled(app.slider, "Capacity").id != old_slider.id
    app._run(still_on_screen)
    assert workspace.scenario().settings.capacity == 4


def test_settings_already_seen_need_no_search_even_in_a_new_tab(app, settle, open_app, monkeypatch):
    settle(labelled(app.slider, "Capacity").set_value(4).run())
    monkeypatch.setattr(search, "solve", None)
    assert figures(settle(labelled(app.slider, "Capacity").set_value(2).run()))["Total penalty"] == "10.00"
    assert figures(settle(open_app("Schedule")))["Total penalty"] == "10.00"
    assert not app.error


def test_stop_keeps_the_best_so_far_and_a_longer_search_goes_on_from_it(solver, open_schedule, settle, workspace):
    app = solver.midway(open_schedule())
    assert "A valid plan, not yet proven close to the best. Improving" in text(app)
    assert can_download(app)

    settle(labelled(app.button, "Stop").click().run())
    assert "Stopped. **A valid plan, not yet proven close to the best.**" in text(app)
    assert figures(app)["Total penalty"] == "50.00"
    kept = workspace.last_result(workspace.scenario().id)

    solver.midway(labelled(app.button, "Search longer").click().run())
    first, longer = solver.calls
    assert longer["start_from"] == kept.plan
    assert longer["time_limit"] > first["time_limit"]
    assert longer["seed"] != first["seed"]


def test_another_move_cancels_the_search_and_starts_from_its_plan(solver, open_schedule, workspace):
    app = solver.midway(open_schedule())
    old_plan = dispatch(workspace.scenario().problem(), "earliest-due").plan
    solver.midway(labelled(app.slider, "Capacity").set_value(3).run())
    old, new = solver.calls
    assert old["cancel"].is_set()
    assert not new["cancel"].is_set()
    assert new["start_from"] == old_plan


def test_a_search_that_was_cut_short_goes_on_when_its_settings_return(solver, open_schedule, open_app, settle):
    settle(labelled(solver.midway(open_schedule()).button, "Stop").click().run())
    assert figures(solver.midway(open_app("Schedule")))["Total penalty"] == "50.00"
    assert solver.calls[1]["time_limit"] == search.USUAL_SECONDS - 1


def test_a_better_plan_found_elsewhere_takes_over(solver, open_schedule, workspace, settle):
    app = settle(labelled(solver.midway(open_schedule()).button, "Stop").click().run())
    workspace.keep_result(solve(workspace.scenario().problem()))
    assert figures(settle(app.run()))["Total penalty"] == "10.00"
    assert len(solver.calls) == 1


def test_a_plan_for_other_inputs_never_looks_current(solver, open_schedule):
    app = solver.midway(open_schedule())
    solver.reports = False
    solver.midway(labelled(app.slider, "Capacity").set_value(3).run())
    assert "out of date" in text(app)
    assert is_greyed_out(app)
    assert not can_download(app)


def test_the_solvers_notes_are_shown(solver, open_schedule):
    solver.notes = ("A worker died",)
    assert solver.midway(open_schedule()).warning[0].value == "A worker died"


def test_several_notes_share_a_line_and_missing_holidays_are_among_them(solver, open_schedule, seed):
    solver.notes = ("A worker died",)
    seed(calendar=WorkCalendar("UA"))
    app = solver.midway(open_schedule())
    assert "No holidays of Ukraine" in app.warning[1].value
    assert app.main.get("expander")[0].label.startswith("**2 notes.** A worker died")


def test_the_released_plan_is_the_one_to_stay_close_to(app, workspace, seed, monkeypatch):
    scenario = workspace.scenario()
    result = workspace.last_result(scenario.id)
    plant = scenario.situation.release(result, datetime.now(UTC))
    seed(plant=plant, settings=replace(SETTINGS, capacity=3))
    monkeypatch.setattr(search, "solve", solver := HeldSolver())
    solver.midway(app.run())
    assert solver.calls[0]["stay_close_to"] == result.plan


def test_marks_that_conflict_are_named_and_the_last_plan_is_kept(app, seed, settle, open_app):
    seed(orders=tuple(replace(order, must_be_on_time=True) for order in ORDERS))
    for tab in (settle(open_app("Schedule")), settle(app)):
        assert "cheap" in tab.error[0].value
        assert "dear" in tab.error[0].value
        assert figures(tab)["Total penalty"] == "10.00"
        assert is_greyed_out(tab)
        assert not can_download(tab)

    settle(labelled(app.button, "Let dear be late").click().run())
    assert figures(app)["Total penalty"] == "50.00"
    assert not app.error


def test_settings_past_a_limit_are_explained_and_can_be_taken_back(open_schedule, settle):
    app = settle(open_schedule((replace(ORDERS[0], quantity=30_000),), replace(SETTINGS, daily_output=30_000)))
    settle(labelled(app.number_input, "Daily output").set_value(1).run())
    assert "working days" in app.error[0].value
    assert is_greyed_out(app)
    settle(labelled(app.number_input, "Daily output").set_value(30_000).run())
    assert not app.error
    assert can_download(app)
