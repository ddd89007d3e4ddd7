"""Lists by shaft, for a day or a week."""

from dataclasses import replace

from scheduler.domain import Machine, Plan, Problem, Result, ShaftSetup
from scheduler.replanning.shop_floor import work_list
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


def test_a_shaft_begins_with_the_side_that_it_last_ran():
    setups = (ShaftSetup(1, "Gone", "B"), ShaftSetup(2, "X", "B"))
    result = Result(Problem((X, Y), SETTINGS, setups=setups), PLAN)
    runs = work_list(result, aug(5), aug(5)).runs
    assert [(run.start, run.after) for run in runs] == [("changeover", ("Gone", "B")), ("goes on", None)]
    each_day = [len(work_list(result, aug(day), aug(day)).changeovers) for day in range(5, 16)]
    assert sum(each_day) == result.changeovers == 3


def test_a_one_sided_order_counts_the_days_of_its_own_stage_1():
    tasks = [task for task in PLAN.tasks if (task.order_id, task.side) == ("X", "A") and task.date != aug(5)]
    result = Result(Problem((replace(X, sides=1, stage1_days=2),), SETTINGS), Plan(tuple(tasks)))
    (run,) = work_list(result, aug(7), aug(7)).runs
    assert (list(run.stage1_days), run.stage1_length) == ([2], 2)


def test_machines_named_after_the_release_group_its_shafts():
    work = work_list(RESULT, aug(5), aug(5), [Machine("M1", 1)])
    assert work.machines == ["M1", ""]
    assert [[run.shaft for run in work.for_machine(name).runs] for name in work.machines] == [[1], [2]]
