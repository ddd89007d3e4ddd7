"""Lists by shaft, and their sheet and CSV file."""

from dataclasses import replace

from scheduler.domain import Outage, Plan, Problem, Result
from scheduler.replanning.shop_floor import work_list
from scheduler.reports.work_list import work_list_csv, work_list_sheet
from tests.replanning.plants import PLAN, RELEASED, SETTINGS, X, Y, aug, on

RESULT = RELEASED.state.released.result


def first_shaft(result, first, last):
    runs = work_list(result, aug(first), aug(last)).runs
    return [
        (run.first_day.day, run.last_day.day, run.order.order_id, run.quantity, list(run.stage1_days), run.start)
        for run in runs
        if run.shaft == 1
    ]


def test_days_in_a_row_are_one_run_and_only_another_side_is_a_changeover():
    assert first_shaft(RESULT, 5, 13) == [
        (5, 7, "X", 0, [1, 2, 3], "set-up"),
        (8, 9, "X", 150, [], "goes on"),
        (12, 13, "Y", 0, [1, 2], "changeover"),
    ]


def test_a_list_knows_what_ran_before_its_first_day():
    assert work_list(RESULT, aug(12), aug(12)).runs[0].after == ("X", "A")
    assert first_shaft(RESULT, 13, 13) == [(13, 13, "Y", 0, [2], "goes on")]


def test_work_under_way_at_the_start_goes_on():
    now = on(7)
    assert first_shaft(Result(now.problem, now.released_plan), 7, 7) == [(7, 7, "X", 0, [3], "goes on")]


def test_an_idle_day_splits_a_run():
    tasks = [
        task._replace(date=aug(12)) if task.date == aug(9) else task for task in PLAN.tasks if task.order_id == "X"
    ]
    result = Result(Problem((X,), SETTINGS), Plan(tuple(tasks)))
    assert first_shaft(result, 8, 12) == [(8, 8, "X", 100, [], "goes on"), (12, 12, "X", 50, [], "goes on")]


def test_the_sheet_accounts_for_every_shaft():
    problem = Problem((X, Y), replace(SETTINGS, capacity=7), outages=(Outage(4, aug(1), aug(12)),))
    sheet = work_list_sheet(work_list(Result(problem, PLAN), aug(12), aug(12)), "A plan")
    assert "Out of service, Thu 1 Aug 2024 to Mon 12 Aug 2024" in sheet
    assert "Shafts without work: 3, 5–7." in sheet
    assert "2 changeovers" in sheet


def test_ids_and_customers_stay_text():
    order = replace(X, order_id="<b>x</b>", customer="=1+1<i>")
    tasks = [task._replace(order_id=order.order_id) for task in PLAN.tasks if task.order_id == "X"]
    work = work_list(Result(Problem((order,), SETTINGS), Plan(tuple(tasks))), aug(8), aug(9))
    sheet = work_list_sheet(work, "A plan")
    assert "&lt;b&gt;x&lt;/b&gt;" in sheet
    assert "=1+1&lt;i&gt;" in sheet
    assert work_list_csv(work).decode().splitlines()[1] == "1,2024-08-08,2024-08-09,<b>x</b>,'=1+1<i>,A,2,150,no"
