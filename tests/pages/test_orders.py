"""The Orders page: from a file, pasted rows or a sample to the saved book."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from scheduler.domain import InputError, Order, Settings, SideProgress
from scheduler.replanning.state import Correction, PlantState
from scheduler.ui.orders.editor import refuse_unusable
from scheduler.ui.text import plain
from scheduler.ui.widgets.order_cells import edited_order
from scheduler.ui.widgets.saved_table import _after_edits
from tests.intake.files import A2, EXPORTS, SHEET, xlsx

OLD = (Order("OLD", 500, Decimal("0.10"), date(2025, 6, 2)),)
AMBIGUOUS = "Order,Qty,Amount,When\nA1,100,500,03/04/2025\n"


def upload(app, data, name="book.csv"):
    app.file_uploader[0].set_value((name, data if isinstance(data, bytes) else data.encode(), "text/csv")).run()
    assert not app.exception, app.exception


def button(app, label):
    (found,) = [each for each in app.button if each.label in (label, plain(label))]
    return found


def press(app, label):
    button(app, label).click().run()
    assert not app.exception, app.exception


def choice(app, label):
    (found,) = [each for each in app.selectbox if each.label == label]
    return found


def says(elements, words):
    return any(plain(words) in each.value or words in each.value for each in elements)


def ids(workspace):
    return [order.order_id for order in workspace.scenario().orders]


def test_a_sample_loads_in_one_click_with_a_start_that_fits(open_app, workspace):
    app = open_app("Orders")
    press(app, "A busy month")
    assert len(ids(workspace)) == len(app.data_editor[0].value) > 10
    assert not app.warning


def test_a_clean_first_file_is_taken_at_once_and_a_fitting_start_is_offered(open_app, workspace, seed):
    seed(settings=Settings(date(2030, 1, 1)))
    app = open_app("Orders")
    upload(app, (EXPORTS / "expected.csv").read_bytes())
    assert ids(workspace)[0] == "004170"
    assert says(app.warning, "Every order is due before the plan starts")
    press(app, "Start on Thu 1 Aug 2024")
    assert workspace.scenario().settings.start == date(2024, 8, 1)
    assert not app.warning


def test_an_export_is_previewed_and_replaces_the_orders_only_on_confirming_and_can_be_undone(open_app, workspace, seed):
    seed(orders=OLD)
    app = open_app("Orders")
    upload(app, (EXPORTS / "sap.txt").read_bytes())
    shown = [choice(app, label) for label in ("Due date", "Dates", "Numbers")]
    assert [each.options[each.index] for each in shown] == [
        "Requested Delivery Date",
        "Found: day first",
        "Found: decimal comma",
    ]
    assert says(app.markdown, "Row 1: Above the headings")
    assert ids(workspace) == ["OLD"]
    press(app, "Replace the orders")
    assert len(ids(workspace)) == 5
    press(app, "Undo")
    assert workspace.scenario().orders == OLD


def test_a_failed_upload_leaves_the_orders_and_shows_its_name_as_text(open_app, workspace, seed):
    seed(orders=OLD)
    app = open_app("Orders")
    upload(app, b"%PDF-1.7", "[a](b).pdf")
    assert says(app.error, "is a PDF")
    assert not any("[a](b)" in each.value for each in app.markdown)
    assert button(app, "Replace the orders").disabled
    press(app, "Cancel")
    assert list(app.data_editor[0].value["order_id"]) == ids(workspace) == ["OLD"]


def test_answers_are_remembered_for_the_same_export_unless_it_proves_otherwise(open_app, workspace):
    app = open_app("Orders")
    upload(app, AMBIGUOUS)
    choice(app, "Due date").set_value("When").run()
    assert button(app, "Use these orders").disabled
    press(app, "Month first (12/31/2025)")
    press(app, "Use these orders")
    for cell, due in (("05/06/2025", date(2025, 5, 6)), ("13/06/2025", date(2025, 6, 13))):
        app = open_app("Orders")
        upload(app, AMBIGUOUS.replace("03/04/2025", cell))
        assert says(app.caption, "choices that you made")
        press(app, "Replace the orders")
        assert workspace.scenario().orders[0].due_date == due


def test_a_sheet_and_price_times_quantity_are_offered(open_app, workspace):
    priced = [["Order", "Qty", "Unit price", "Due"], A2]
    app = open_app("Orders")
    upload(app, xlsx({"March": priced, "April": priced, "Blank": SHEET[:0]}))
    press(app, "April")
    press(app, "Take price times quantity")
    press(app, "Use these orders")
    assert workspace.scenario().orders[0].revenue == 200 * 900


def test_a_file_without_ids_can_be_taken_on_purpose(open_app, workspace):
    app = open_app("Orders")
    upload(app, "Qty,Amount,Due\n1,5,2025-03-14")
    press(app, "No such column: orders are named by their row")
    press(app, "Use these orders")
    assert ids(workspace) == ["Row 2"]


def test_pasted_rows_with_a_fault_wait_until_it_is_left_out_on_purpose(open_app, workspace):
    app = open_app("Orders")
    app.text_area[0].set_value("Order\tQty\tAmount\tDue\nA1\t1\t5\t2025-03-14\nA2\t1\t5\tTBD")
    press(app, "Read these rows")
    assert says(app.error, 'Row 3, Due: "TBD" is not a date')
    assert button(app, "Use these orders").disabled
    app.switch_page("pages/2_Calendar.py").run().switch_page("pages/1_Orders.py").run()
    press(app, "Leave out 1 row")
    press(app, "Use these orders")
    assert ids(workspace) == ["A1"]


def test_an_order_under_way_that_a_fresh_export_lacks_is_asked_about(open_app, workspace, seed):
    start = date(2025, 3, 3)
    seed(
        orders=OLD,
        settings=Settings(start),
        plant=PlantState(corrections=(Correction(start, SideProgress("OLD", "A", 2, 1)),)),
    )
    app = open_app("Orders")
    upload(app, (EXPORTS / "expected.csv").read_bytes())
    assert button(app, "Replace the orders").disabled
    app.radio[0].set_value("keep").run()
    press(app, "Replace the orders")
    assert ids(workspace)[-1] == "OLD"


def test_orders_that_are_past_a_limit_are_kept_with_a_warning(open_app, seed):
    seed(orders=(replace(OLD[0], quantity=10**10),))
    assert says(open_app("Orders").warning, "shaft-days; the limit is")


def edit(orders, changed=None, added=(), deleted=()):
    book = _after_edits(
        orders, {"edited_rows": changed or {}, "added_rows": added, "deleted_rows": deleted}, edited_order
    )
    refuse_unusable(book)
    return book


def test_edits_change_only_their_own_cells():
    exact = replace(OLD[0], revenue=Decimal("123456789012345.67"), daily_output=5)
    book = edit(
        [replace(exact, order_id="GONE"), exact],
        {1: {"penalty_rate": 1.1, "must_be_on_time": True, "daily_output": None}},
        [
            {"order_id": " 007 ", "quantity": 3.0, "revenue": 0, "due_date": "2025-07-01T00:00:00.000"},
            {"must_be_on_time": False},
        ],
        [0],
    )
    assert book == (
        replace(exact, penalty_rate=Decimal("0.011"), must_be_on_time=True, daily_output=None),
        Order("007", 3, Decimal(0), date(2025, 7, 1)),
    )


@pytest.mark.parametrize(
    ("edits", "words"),
    [
        ({"added": [{"order_id": "B"}]}, 'Order "B" still needs its quantity, revenue and due date'),
        ({"changed": {0: {"order_id": " "}}}, "A row still needs its id"),
        ({"changed": {0: {"quantity": -5}}}, "not -5"),
        ({"changed": {0: {"quantity": 0}}}, "whole number from 1"),
        (
            {"added": [{"order_id": "OLD", "quantity": 1, "revenue": 1, "due_date": "2025-07-01"}]},
            "Two orders have the id",
        ),
    ],
)
def test_an_edit_that_cannot_be_saved_says_why(edits, words):
    with pytest.raises(InputError, match=words):
        edit(OLD, **edits)
