"""A running plant on the Orders and Replan pages: each week's export, its questions, and the progress."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from scheduler.domain import Settings
from scheduler.replanning import PlantState, Situation
from scheduler.reports.csv_files import orders_csv
from tests.pages.test_orders import button, ids, press, says, upload
from tests.replanning import erp
from tests.replanning.plants import RELEASED, SETTINGS, X, Y, aug, left, on, replanned


@pytest.fixture
def uploading(seed, open_app):
    """The Orders page of a plant in that situation, with the preview of a file."""

    def opened(now, data):
        seed(orders=now.orders, settings=now.settings, plant=now.state)
        app = open_app("Orders")
        upload(app, data if isinstance(data, str) else orders_csv(data))
        return app

    return opened


def upload_progress(app, text):
    """A browser keeps a dialog open by itself. AppTest needs its button pressed in every run."""
    press(app, "Upload progress")
    button(app, "Upload progress").click()
    upload(app, text)
    button(app, "Upload progress").click()
    press(app, "Use this progress")


@pytest.mark.parametrize(("answer", "book", "done"), [("keep", "YX", []), ("shipped", "Y", ["X"]), ("drop", "Y", [])])
def test_an_order_under_way_that_a_fresh_book_lacks_is_asked_about(uploading, workspace, answer, book, done):
    app = uploading(on(7), [replace(Y, quantity=120)])
    assert says(app.markdown, "0 new, 1 changed, 1 gone") and button(app, "Replace the orders").disabled
    assert app.dataframe[0].value["Details"][0] == "quantity 100 → 120"
    app.radio[0].set_value(answer).run()
    press(app, "Replace the orders")
    assert ids(workspace) == list(book)
    assert [each.order.order_id for each in workspace.scenario().situation.finished] == done


def test_the_day_of_the_export_decides_what_has_shipped_and_becomes_the_start_date(uploading, workspace):
    app = uploading(on(7), [Y])
    app.date_input[0].set_value(aug(12)).run()
    press(app, "Replace the orders")
    assert (ids(workspace), workspace.scenario().settings.start) == (["Y"], aug(12))


def test_work_begun_since_the_start_date_is_asked_about_too(uploading):
    now = replanned(Situation([replace(X, quantity=9000)], replace(SETTINGS, start=date.today() - timedelta(7))))
    assert says(uploading(now, [Y]).warning, "Under way, but missing from this file: order X")


def test_a_fall_that_finished_parts_do_not_explain_is_asked_about(uploading, workspace):
    app = uploading(on(9), "Order,Open Quantity,Amount,Due\nX,30,200,2024-08-09\nY,100,5000,2024-08-14")
    assert (
        says(app.warning, "fallen by 120, but only 100 finished parts") and button(app, "Replace the orders").disabled
    )
    app.radio[0].set_value(True).run()
    press(app, "Replace the orders")
    assert left(workspace.scenario().situation, "X", "A") == (0, None, 30)
    assert list(app.data_editor[0].value["delivered"]) == [120, 0]


def test_a_doubtful_match_is_asked_about(uploading, workspace):
    app = uploading(on(7), [replace(X, order_id="X2"), Y])
    (question,) = [each for each in app.selectbox if "Which row" in each.label]
    assert button(app, "Replace the orders").disabled and not app.radio
    question.set_value(2).run()
    press(app, "Replace the orders")
    assert workspace.scenario().orders == (X, Y)


@pytest.mark.parametrize(
    ("mode", "action", "book", "plant"),
    [
        ("add", "Add these orders", "XYZ", RELEASED.state),
        ("afresh", "Start afresh with these orders", "Z", PlantState()),
    ],
)
def test_a_file_can_add_to_the_book_or_begin_afresh(uploading, workspace, mode, action, book, plant):
    app = uploading(on(7), [replace(Y, order_id="Z")])
    app.segmented_control[0].set_value(mode).run()
    press(app, action)
    assert (ids(workspace), workspace.scenario().plant) == (list(book), plant)


def test_an_older_book_than_the_released_plan_is_offered_a_fresh_start(uploading, workspace):
    app = uploading(replanned(on(7)), [replace(Y, order_id="Z", due_date=date(2023, 3, 31))])
    app.radio[0].set_value("drop").run()
    press(app, "Replace the orders")
    press(app, "Start afresh on Wed 1 Mar 2023")
    assert (workspace.scenario().plant, workspace.scenario().problem().settings.start) == (
        PlantState(),
        date(2023, 3, 1),
    )


def test_the_order_table_shows_planned_finish_and_status_and_folds_unused_columns(seed, open_app):
    seed(orders=(X, Y, replace(Y, order_id="Z", max_shafts=2)), settings=on(13).settings, plant=RELEASED.state)
    app = open_app("Orders")
    table = app.data_editor[0].value
    assert list(table["status"]) == ["Finished, on time", "Under way, 1 day late", "Not planned yet"]
    assert (table["planned_finish"][1].day, "max_shafts" in table, "finish_by" in table) == (15, True, False)
    assert "finish_by" in app.toggle[0].set_value(True).run().data_editor[0].value


def test_more_days_of_stage_1_than_have_passed_are_saved_only_once_confirmed(seed, open_app, workspace):
    seed(orders=(X, Y), settings=on(6).settings, plant=RELEASED.state)
    app = open_app("Replan")
    upload_progress(app, "order_id,side,stage1_days_done\nX,A,3")
    assert says(app.warning, "only 1 can have passed") and not workspace.scenario().plant.corrections
    press(app, "Confirm")
    assert left(workspace.scenario().situation, "X", "A") == (0, None, 150)


def test_the_corrected_sides_of_a_long_table_can_be_shown_alone(seed, open_app):
    seed(orders=[replace(Y, order_id=name) for name in "ABCDEFGH"], settings=SETTINGS)
    app = open_app("Replan")
    upload_progress(app, "order_id,side,quantity_made\nH,B,30")
    assert list(app.toggle[0].set_value(True).run().data_editor[0].value["status"]) == ["Stage 2, 70 to make"]


@pytest.mark.parametrize(("number", "columns"), [(11, erp.STYLES[2]), (12, erp.STYLES[3])])
def test_six_weeks_lose_nothing_and_make_nothing_twice(seed, open_app, workspace, number, columns):
    books = erp.Erp(number, columns)
    seed(settings=Settings(books.today, erp.STAGE1_DAYS, capacity=erp.CAPACITY))
    for week in range(erp.WEEKS):
        if week:
            app = open_app("Replan")
            app.date_input[0].set_value(books.today).run()
            if progress := books.progress():
                upload_progress(app, progress)
        app = open_app("Orders")
        upload(app, books.export())
        while asked := [each for each in app.selectbox if "row-of-" in (each.key or "") and each.value is None]:
            order_id = asked[0].key.removeprefix("row-of-").partition("-replace")[0]
            asked[0].set_value(books.row_of(order_id) or 0).run()
        press(app, "Replace the orders" if week else "Use these orders")
        now = replanned(workspace.scenario().situation)
        seed(plant=now.state)
        result = now.state.released.result
        books.audit({each.order_id: (each.revenue, each.due_date) for each in result.problem.orders}, result.plan.tasks)
        books.audit_finished({each.order.order_id: (each.completion_date, each.penalty) for each in now.finished})
        books.run_week(result.plan.tasks)
