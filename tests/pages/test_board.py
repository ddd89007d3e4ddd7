"""The board's panel and tables. The canvas needs a browser: see tests/browser/test_board.py."""

import json
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.domain import Decision, Machine, Order, Settings
from scheduler.replanning import PlantState

MONDAY, WEDNESDAY = date(2024, 8, 5), date(2024, 8, 7)
# On two shafts each order takes three days, so one of them is a week late: at best the cheap one, at 1% of 1,000.
ORDERS = (
    Order("cheap", 100, Decimal(1000), WEDNESDAY, "Acme", part="L-7"),
    Order("dear", 100, Decimal(5000), date(2024, 8, 8)),
)
SETTINGS = Settings(MONDAY, stage1_days=2, capacity=2, machines=(Machine("M1", 2),))


@pytest.fixture
def app(seed, open_app, settle):
    seed(orders=ORDERS, settings=SETTINGS, currency="EUR")
    return settle(open_app("Schedule"))


def text(app):
    assert not app.exception, app.exception
    shown = (each.value for each in (*app.markdown, *app.caption, *app.error, *app.warning))
    return " ".join(shown).replace("\\", "")


def figure(app, label):
    return labelled(app.metric, label).value.replace("\\", "")


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def ask(app, order_id, kind, day):
    labelled(app.selectbox, "Find an order").set_value(order_id).run()
    labelled(app.radio, "Decision").set_value(kind).run()
    labelled(app.date_input, "First day" if kind == "pin" else "Day").set_value(day)
    return labelled(app.button, "See the price").click().run()


def test_a_late_order_is_selected_from_the_list_and_told_in_full(app):
    labelled(app.button, "**cheap**").click().run()
    assert labelled(app.selectbox, "Find an order").options == ["cheap · Acme · L-7", "dear"]
    assert labelled(app.selectbox, "Find an order").value == "cheap"
    for words in ("5 days late · 10.00 EUR", "Acme · L-7", "Mon 12 Aug 2024", "(M1)", "gives way"):
        assert words in text(app)


def test_the_table_marks_late_rows_and_names_the_currency(app):
    table = app.dataframe[0]
    assert [list(status) for status in table.value["status"]] == [["Late"], []]
    labels = [column.get("label") for column in json.loads(table.proto.columns).values()]
    assert {"Penalty (EUR)", "Revenue (EUR)", "Weeks late", "Part"} <= set(labels)


def test_a_decision_by_keyboard_is_priced_kept_and_removed(app, settle, workspace):
    settle(ask(app, "cheap", "finish_by", WEDNESDAY))
    assert figure(app, "Added penalty") == "40.00 EUR"
    assert "**dear** to Mon 12 Aug 2024, 50.00 EUR more" in text(app)
    assert workspace.scenario().plant.decisions == ()

    settle(labelled(app.button, "Keep it").click().run())
    assert workspace.scenario().plant.decisions == (Decision("finish_by", "cheap", WEDNESDAY),)
    assert figure(app, "Total penalty") == "50.00 EUR"
    assert "cheap: finish by Wed 7 Aug 2024" in text(app)

    settle(labelled(app.button, "Remove").click().run())
    assert (workspace.scenario().plant.decisions, figure(app, "Total penalty")) == ((), "10.00 EUR")


def test_the_selection_follows_its_order_to_another_row(app, settle):
    settle(ask(app, "cheap", "finish_by", WEDNESDAY))
    before = app.dataframe[0].proto
    settle(labelled(app.button, "Keep it").click().run())
    after = app.dataframe[0].proto
    assert list(app.dataframe[0].value["order_id"]) == ["dear", "cheap"]
    assert [json.loads(table.selection_default)["selection"]["rows"] for table in (before, after)] == [[0], [1]]
    assert after.id != before.id  # or a lagging browser would send row 0 back, which is now the other order


def test_a_move_that_is_taken_back_changes_nothing(app, settle, workspace):
    settle(ask(app, "dear", "not_before", date(2024, 8, 8)))
    assert figure(app, "Added penalty") == "40.00 EUR"
    settle(labelled(app.button, "Take it back").click().run())
    assert (workspace.scenario().plant.decisions, figure(app, "Total penalty")) == ((), "10.00 EUR")


def test_a_decision_that_the_plan_already_keeps_moves_nothing(app, settle):
    assert "No work moves" in text(settle(ask(app, "dear", "pin", MONDAY)))


def test_a_refused_day_gives_its_reason(app):
    assert "it cannot finish before Wed 7 Aug 2024" in text(ask(app, "cheap", "finish_by", MONDAY))


def test_decisions_that_conflict_cannot_be_kept(seed, open_app, settle):
    seed(orders=ORDERS, settings=SETTINGS, plant=PlantState(decisions=(Decision("finish_by", "dear", WEDNESDAY),)))
    app = settle(ask(settle(open_app("Schedule")), "cheap", "finish_by", WEDNESDAY))
    assert "dear" in app.error[0].value
    assert labelled(app.button, "Keep it").disabled


def test_a_price_is_forgotten_when_the_inputs_change(app, settle, seed):
    settle(ask(app, "cheap", "finish_by", WEDNESDAY))
    seed(settings=replace(SETTINGS, capacity=3))
    assert "Keep it" not in [button.label for button in settle(app.run()).button]


@pytest.mark.parametrize(("tab", "trace"), [("By order", "Due date"), ("Daily load", "Capacity")])
def test_the_other_charts(app, tab, trace):
    app.session_state["schedule-tables"] = tab
    assert trace in [each["name"] for each in json.loads(app.run().get("plotly_chart")[0].proto.spec)["data"]]
