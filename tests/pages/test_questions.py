"""The What-if and Promise pages, and the reasons for lateness on the Schedule page."""

import json
from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from tests.analysis.cases import crowded, marking


@pytest.fixture
def book(seed):
    return seed(orders=crowded().orders, settings=crowded().settings)


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label.startswith(label))


def text(app):
    assert not app.exception, app.exception
    elements = (*app.markdown, *app.caption, *app.subheader, *app.info, *app.warning, *app.error)
    return "\n".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def what_if(open_app, tab):
    return on_tab(open_app("What if"), "what-if", tab)


def on_tab(app, key, tab):
    run = app._run

    def run_on_tab(*args, **options):  # AppTest does not keep the open tab from one run to the next
        app.session_state[key] = tab
        return run(*args, **options)

    app._run = run_on_tab
    return app.run()


def enquire(app, quantity, revenue, due_date=None):
    labelled(app.number_input, "Quantity").set_value(quantity)
    labelled(app.number_input, "Revenue").set_value(revenue)
    labelled(app.date_input, "Date asked").set_value(due_date)
    return labelled(app.button, "Find the date").click().run()


def test_each_page_says_what_it_lacks(open_app):
    assert "No orders yet" in text(open_app("Promise"))
    assert "Nothing to compare yet" in text(open_app("What if"))
    assert "No orders yet" in text(what_if(open_app, "Try a range"))
    assert "No orders yet" in text(what_if(open_app, "Remedies"))


def test_two_scenarios_are_compared(book, workspace, open_app, settle):
    workspace.save(workspace.create("*Marked*", like=book), orders=marking(crowded(), "X").orders)
    workspace.mark_opened(book.id)
    app = settle(open_app("What if"))
    assert f"“{book.name}” costs 20.02 less than “*Marked*”. Proven." in text(app)
    assert [metric.value for metric in app.metric if metric.label == "Total penalty"] == ["10.01", "30.03"]
    assert [metric.value for metric in app.metric if metric.label == "Changeovers"] == ["4", "4"]
    inputs, orders = (table.value.to_numpy().tolist() for table in app.dataframe)
    assert inputs == [["Order X: must be on time", "no", "yes"]]
    assert [row[:3] for row in orders] == [["Y", "Rises", 30.03], ["X", "Falls", 10.01]]


def test_a_scenario_without_a_plan_is_named(book, workspace, open_app, settle):
    workspace.save(workspace.create("Both", like=book), orders=marking(marking(crowded(), "X"), "Y").orders)
    workspace.mark_opened(book.id)
    assert "“Both” has no plan." in text(settle(open_app("What if")))


def test_a_range_is_charted_and_stays_when_a_point_is_adopted(book, workspace, open_app, settle):
    app = what_if(open_app, "Try a range")
    labelled(app.number_input, "From").set_value(2)
    labelled(app.number_input, "To").set_value(5)
    settle(labelled(app.button, "Chart the penalty").click().run())
    assert app.dataframe[0].value["Total penalty"].tolist() == [10.01, 10.01, 0, 0]
    assert "Nothing is late with 4 shafts, and that is proven" in text(app)

    labelled(app.button, "Use 4 shafts").click().run()
    assert workspace.scenario().settings.capacity == 4
    assert workspace.result_for(crowded(capacity=4)).total_penalty == 0
    assert len(app.dataframe[0].value) == 4


def test_two_ranges_make_a_heat_map(book, open_app, settle):
    app = what_if(open_app, "Try a range")
    labelled(app.selectbox, "And also").select("penalty_rate").run()
    for field, value in zip(app.number_input, (2, 4, 2, 1.0, 2.0, 1.0), strict=True):
        field.set_value(value)
    settle(labelled(app.button, "Chart the penalty").click().run())
    cells, *frames = json.loads(app.get("plotly_chart")[0].proto.spec)["data"]
    assert cells["text"] == [f"{each}<br><sup>4 changeovers</sup>" for each in ("10.01", "20.02", "0.00", "0.00")]
    assert [frame["name"] for frame in frames] == ["Fewest shafts found with nothing late", "Now"]


def test_a_range_of_the_lateness_limit_marks_the_points_without_a_plan(book, open_app, settle):
    app = what_if(open_app, "Try a range")
    labelled(app.selectbox, "Vary").select("max_days_late").run()
    for field, value in zip(app.number_input, (5, 7, 1), strict=True):
        field.set_value(value)
    settle(labelled(app.button, "Chart the penalty").click().run())
    traces = {trace["name"]: trace["x"] for trace in json.loads(app.get("plotly_chart")[0].proto.spec)["data"]}
    assert (traces["No plan"], traces["Changeovers"]) == ([5], [6, 7])
    assert "With a lateness limit of 5 days" in text(app)


@pytest.mark.parametrize(("first", "last", "message"), [(5, 2, "below its start"), (1, 2000, "more than 150 points")])
def test_a_senseless_range_is_refused(book, open_app, first, last, message):
    app = what_if(open_app, "Try a range")
    labelled(app.number_input, "From").set_value(first)
    labelled(app.number_input, "To").set_value(last)
    assert message in text(labelled(app.button, "Chart the penalty").click().run())


def test_the_best_remedy_comes_first_and_can_be_used(seed, workspace, open_app, settle):
    seed(orders=crowded().orders, settings=crowded(capacity=3, daily_output=200).settings)
    app = what_if(open_app, "Remedies")
    labelled(app.multiselect, "Days off").set_value([date(2024, 8, 10), date(2024, 8, 3)])
    settle(labelled(app.button, "Rank the remedies").click().run())
    assert [button.disabled for button in app.button if button.label == "Use it"] == [False, False, False]
    assert "**Proven to save nothing**\n\n- Work on Sat 10 Aug 2024" in text(app)
    assert text(app).count("Saves 10.01") == 3

    app.button(key="remedy-Work on Sat 3 Aug 2024").click().run()
    assert workspace.scenario().calendar.is_working(date(2024, 8, 3))


def test_a_remedy_for_one_order_changes_that_order(seed, workspace, open_app, settle):
    problem = crowded(capacity=4)
    waiting = replace(problem.orders[0], order_id="*X*", material_date=date(2024, 8, 6))
    seed(orders=(waiting, problem.orders[1]), settings=problem.settings, currency="$")
    app = what_if(open_app, "Remedies")
    settle(labelled(app.button, "Rank the remedies").click().run())
    assert "Saves $10.01" in text(app)
    app.button(key="remedy-Material for order *X* on Thu 1 Aug 2024, not Tue 6 Aug 2024").click().run()
    assert workspace.scenario().orders == (replace(waiting, material_date=date(2024, 8, 1)), problem.orders[1])


def test_a_quoted_order_keeps_its_further_fields(book, workspace, open_app, settle):
    app = open_app("Promise")
    labelled(app.number_input, "Shipping days").set_value(4)
    labelled(app.text_input, "Part").set_value("L-7")
    settle(enquire(app, 100, 500.0))
    labelled(app.button, "Add the order, due Mon 19 Aug").click().run()
    assert (workspace.scenario().orders[-1].shipping_days, workspace.scenario().orders[-1].part) == (4, "L-7")


def test_a_quoted_order_is_added_with_one_click(book, workspace, open_app, settle):
    app = settle(enquire(open_app("Promise"), 200, 90_000.0, date(2024, 8, 6)))
    assert [metric.value for metric in app.metric] == ["Fri 16 Aug 2024", "40.04"]
    assert "The new order is on time. 2 other orders would slip." in text(app)

    labelled(app.button, "Add the order, due Tue 6 Aug").click().run()
    added = workspace.scenario().orders[-1]
    assert (added.order_id, added.quantity, added.revenue, added.due_date) == ("New-1", 200, 90_000, date(2024, 8, 6))
    assert workspace.result_for(workspace.scenario().problem()).total_penalty == Decimal("50.05")
    assert not app.metric


def test_a_quoted_order_takes_the_id_given_unless_it_is_in_use(book, workspace, open_app, settle):
    app = settle(enquire(open_app("Promise"), 100, 500.0))
    app.text_input(key="quote-order_id").set_value("X")
    assert "already an order X" in text(labelled(app.button, "Add the order").click().run())

    app.text_input(key="quote-order_id").set_value("007")
    labelled(app.button, "Add the order").click().run()
    assert [order.order_id for order in workspace.scenario().orders] == ["X", "Y", "007"]
    assert workspace.result_for(workspace.scenario().problem()).total_penalty == Decimal("10.01")


def test_a_quote_goes_once_its_figures_change(book, open_app, settle):
    app = settle(enquire(open_app("Promise"), 100, 500.0))
    assert app.metric
    assert not labelled(app.number_input, "Quantity").set_value(900).run().metric


def test_an_enquiry_that_cannot_be_answered_says_why(book, open_app, settle):
    app = open_app("Promise")
    assert "Enter the new order's quantity" in text(enquire(app, None, 500.0))
    assert "the limit is" in text(settle(enquire(app, 10**11, 500.0)))


def test_a_late_order_is_explained_priced_and_marked(book, workspace, open_app, settle):
    app = labelled(settle(open_app("Schedule")).selectbox, "Find an order").set_value("X").run()
    assert "It gives way to other orders. Alone in the plant it could be complete on Tue 6 Aug 2024." in text(app)

    settle(labelled(app.button, "What would on time cost").click().run())
    assert "it adds **20.02**" in text(app)
    assert "Y slips to Mon 12 Aug 2024: 30.03 more" in text(app)

    settle(labelled(app.button, "Make it on time").click().run())
    assert [order.must_be_on_time for order in workspace.scenario().orders] == [True, False]
    assert labelled(app.metric, "Total penalty").value == "30.03"

    settle(labelled(app.multiselect, "Must be on time").set_value([]).run())
    assert labelled(app.metric, "Total penalty").value == "10.01"


def test_a_lagging_browser_cannot_take_a_mark_back(book, workspace, open_app, settle):
    app = settle(open_app("Schedule"))
    settle(labelled(app.multiselect, "Must be on time").set_value(["Y"]).run())
    still_on_screen = app._tree.get_widget_states()
    workspace.save(workspace.scenario(), orders=marking(crowded(), "X").orders)
    settle(app.run())
    settle(app._run(still_on_screen))
    assert [order.must_be_on_time for order in workspace.scenario().orders] == [True, False]


def test_an_order_that_cannot_be_on_time_gets_its_earliest_date(seed, open_app, settle):
    problem = crowded(stage1_days=4)
    seed(orders=(replace(problem.orders[0], order_id="[a](b)"),), settings=problem.settings)
    app = labelled(settle(open_app("Schedule")).selectbox, "Find an order").set_value("[a](b)").run()
    assert "It cannot be on time even alone in the plant: its earliest date is Thu 8 Aug 2024." in text(app)
    assert any(r"\[a\]\(b\)" in element.value for element in app.markdown)
    assert not [button for button in app.button if button.label.startswith("What would")]
