"""The Promise page's list of enquiries, and the choice among them."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.domain import Decision, Enquiry, Order
from tests.analysis.test_acceptance import one_shaft
from tests.pages.test_questions import labelled, on_tab, text
from tests.replanning.plants import X, Y, aug, holding, on, replanned

BOOK, ORDERS = one_shaft(5, 6, 2)
HEADINGS = "Enquiry\tQuantity\tRevenue\tDate asked\tMargin\n"


@pytest.fixture
def promise(seed, open_app):
    def opened(*enquiries, **parts):
        seed(orders=BOOK.orders, settings=BOOK.settings, enquiries=enquiries, **parts)
        return on_tab(open_app("Promise"), "promise", "Enquiries")

    return opened


@pytest.fixture
def answered(promise, settle):
    return settle(labelled(promise(*map(Enquiry, ORDERS)).button, "Choose the enquiries").click().run())


def figures(app):
    return [metric.value for metric in app.metric]


def rows(app, *columns):
    table = next(each.value for each in app.dataframe if {"Enquiry", *columns} <= set(each.value))
    return table[["Enquiry", *columns]].to_numpy().tolist()


def paste(app, lines):
    app.text_area[0].set_value(lines)
    return labelled(app.button, "Read these rows").click().run()


def test_pasted_rows_join_the_list_and_replace_those_with_their_id(promise, workspace):
    app = paste(
        promise(Enquiry(ORDERS[0], forced=True)), f"{HEADINGS}E0\t100\t700\t2024-08-09\t55\nN\t5\t9\t2024-08-20\t"
    )
    assert "This replaces 1 row" in text(app)
    labelled(app.button, "Add to the list").click().run()
    listed = [
        (each.order.order_id, each.order.revenue, each.margin, each.forced) for each in workspace.scenario().enquiries
    ]
    assert listed == [("E0", 700, 55, True), ("N", 9, None, None)]
    assert workspace.scenario().orders == BOOK.orders


@pytest.mark.parametrize(
    ("row", "message"),
    [("Book\t100\t700\t2024-08-09\t", "has the id of an order"), ("E\tmany\t700\t2024-08-09\t", "cannot be read")],
)
def test_faulty_rows_are_not_added(promise, row, message):
    app = paste(promise(), f"{HEADINGS}Good\t100\t700\t2024-08-09\t\n{row}")
    assert message in text(app)
    assert labelled(app.button, "Add to the list").disabled


def test_the_answer_says_what_is_taken_and_offers_a_date_for_the_rest(answered):
    assert figures(answered) == ["2 of 3", "120.00", "100.00", "20.00"]
    assert rows(answered, "Would end") == [["E0", date(2024, 8, 5)], ["E1", date(2024, 8, 6)]]
    assert rows(answered, "Date to offer", "Why") == [["E2", date(2024, 8, 7), "Too soon, even alone"]]
    assert "Proven: no other choice is better." in text(answered)
    assert "1 order of the book would slip." in text(answered)


def test_the_answer_follows_the_aim_and_the_usual_margin(answered, settle):
    assert figures(settle(labelled(answered.number_input, "Usual margin").set_value(50.0).run()))[-1] == "500.00"
    assert figures(settle(labelled(answered.selectbox, "Aim").set_value(True).run()))[0] == "0 of 3"


def test_forcing_one_in_or_out_shows_what_that_costs(answered, settle, workspace):
    settle(labelled(answered.multiselect, "Force out").set_value(["E0"]).run())
    assert "Forcing costs 20.00" in text(answered)

    settle(labelled(answered.multiselect, "Force in").set_value(["E1"]).run())
    assert "Forcing costs 60.00" in text(answered)

    settle(labelled(answered.multiselect, "Force in").set_value(["E0", "E2"]).run())
    assert [each.forced for each in workspace.scenario().enquiries] == [True, None, True]
    assert "Enquiry E2 is forced in, but cannot be ready in time" in text(answered)


def test_one_click_adds_the_orders_with_their_plan_and_undo_takes_it_back(answered, workspace):
    labelled(answered.button, "Add 2 orders").click().run()
    scenario = workspace.scenario()
    assert scenario.orders == (*BOOK.orders, *(replace(order, must_be_on_time=True) for order in ORDERS[:2]))
    assert scenario.enquiries == (Enquiry(ORDERS[2]),)
    plan = workspace.result_for(scenario.problem())
    assert (plan.total_penalty, plan.status) == (Decimal(100), "optimal")

    labelled(answered.button, "Undo").click().run()
    assert (workspace.scenario().orders, len(workspace.scenario().enquiries)) == (BOOK.orders, 3)


def test_a_plant_without_orders_can_choose_its_whole_book(seed, open_app, settle, workspace):
    seed(settings=BOOK.settings, enquiries=tuple(map(Enquiry, ORDERS)))
    app = on_tab(open_app("Promise"), "promise", "Enquiries")
    settle(labelled(app.button, "Choose the enquiries").click().run())
    labelled(app.button, "Add 2 orders").click().run()
    assert [order.order_id for order in workspace.scenario().orders] == ["E0", "E1"]


def test_the_sample_enquiries_lie_in_the_weeks_after_the_start(promise, workspace):
    labelled(promise().button, "Try sample enquiries").click().run()
    dates = [each.order.due_date for each in workspace.scenario().enquiries]
    assert (len(dates), min(dates), max(dates)) == (8, date(2024, 8, 14), date(2024, 9, 20))


def test_an_enquiry_that_has_become_an_order_is_named(promise, settle):
    app = promise(Enquiry(BOOK.orders[0]))
    assert "Enquiry Book has the id of an order" in text(labelled(app.button, "Choose the enquiries").click().run())


def test_a_running_plant_takes_enquiries_around_its_frozen_days_and_hand_decisions(seed, open_app, settle, workspace):
    now = holding(on(7), freeze_days=2, decisions=(Decision("finish_by", "Y", aug(15)),))
    asked = (("Frozen", 100, 8), ("Decided", 200, 13), ("Later", 100, 16))  # the second would push Y past its day
    orders = (Order(name, quantity, Decimal(10**6), aug(day), stage1_days=0) for name, quantity, day in asked)
    seed(orders=now.orders, settings=now.settings, plant=now.state, enquiries=tuple(map(Enquiry, orders)))
    app = on_tab(open_app("Promise"), "promise", "Enquiries")
    settle(labelled(app.button, "Choose the enquiries").click().run())
    assert rows(app, "Why") == [["Frozen", "Too soon, even alone"], ["Decided", "Adds no net gain"]]
    labelled(app.button, "Add 1 order").click().run()
    assert workspace.result_for(workspace.scenario().problem()).plan.completion_dates["Later"] <= aug(16)


def test_the_id_of_an_order_that_was_made_and_has_left_the_book_is_not_used_again(seed, open_app):
    now = replanned(on(13))
    seed(orders=(Y,), settings=now.settings, plant=now.state, enquiries=(Enquiry(X),))
    app = on_tab(open_app("Promise"), "promise", "Enquiries")
    assert "or of one that has left it" in text(labelled(app.button, "Choose the enquiries").click().run())
