"""The preview's questions and choices, for exports that could be misread."""

import pytest

from tests.intake.files import CASES
from tests.pages.test_orders import choice, ids, press, says, upload

KEEP_CLOSED = "Also plan the lines that are closed, cancelled or delivered"


def upload_case(app, name):
    upload(app, (CASES / name).read_bytes(), name)


def checkbox(app, label):
    (found,) = [each for each in app.checkbox if each.label == label]
    return found


@pytest.mark.parametrize(
    ("name", "answer", "field", "value"),
    [
        ("no-revenue.csv", "No such column: all orders weigh the same", "revenue", "100.00"),
        ("formulas-cached-zero.xlsx", "Take price times quantity", "revenue", "12000.00"),
        ("thai-short-year.csv", "Day first, with Thai years (31/12/68)", "due_date", "2026-12-15"),
    ],
)
def test_a_question_is_settled_by_one_button(open_app, workspace, name, answer, field, value):
    app = open_app("Orders")
    upload_case(app, name)
    press(app, answer)
    press(app, "Use these orders")
    assert str(getattr(workspace.scenario().orders[0], field)) == value


def test_closed_lines_can_be_kept_and_that_is_remembered(open_app, workspace):
    app = open_app("Orders")
    upload_case(app, "status-shipped.csv")
    assert says(app.info, "were left out")
    checkbox(app, KEEP_CLOSED).check().run()
    press(app, "Use these orders")
    assert ids(workspace) == ["SO-1", "SO-2", "SO-3"]
    upload_case(app, "status-shipped.csv")
    assert checkbox(app, KEEP_CLOSED).value


def test_the_delivered_quantity_can_be_left_unread(open_app, workspace):
    app = open_app("Orders")
    upload_case(app, "delivered-qty.csv")
    choice(app, "Delivered quantity").set_value("").run()
    press(app, "Use these orders")
    assert [order.quantity for order in workspace.scenario().orders] == [5000, 800, 600]
