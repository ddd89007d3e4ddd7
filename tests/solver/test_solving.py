"""How a solve behaves, on books too large for brute force and on the edges."""

import threading
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise

import pytest

from benchmarks.solvers.cases import cases
from scheduler import (
    CalendarDay,
    ConflictError,
    InputError,
    Order,
    Outage,
    Problem,
    Settings,
    SideProgress,
    WorkCalendar,
    dispatch,
    solve,
)
from scheduler.domain import UndecidedError
from scheduler.replanning import Situation
from tests.oracle.foreman import assert_a_foreman_would_accept

MONDAY = date(2024, 8, 5)
AMPLE_SECONDS = 300


def book(name):
    (case,) = cases(name, None)
    return case


def order(order_id, quantity=100, revenue=1000, due_in=0, **more):
    return Order(order_id, quantity, Decimal(revenue), MONDAY + timedelta(due_in), **more)


def with_marks(problem, order_ids):
    return replace(problem, orders=[replace(o, must_be_on_time=o.order_id in order_ids) for o in problem.orders])


def solve_until(problem, good_enough, **options):
    cancel, reports = threading.Event(), []

    def watch(result):
        reports.append(result)
        if good_enough(result):
            cancel.set()

    return solve(problem, time_limit=AMPLE_SECONDS, on_progress=watch, cancel=cancel, **options), reports


@pytest.mark.parametrize("name", ["small-12", "month-28", "short-runs-60", "shop-12", "month-28-outages"])
def test_the_small_books_are_proven_at_their_known_optimum(name):
    case = book(name)
    result = solve(case.problem, time_limit=AMPLE_SECONDS)
    assert (result.status, result.total_penalty) == ("optimal", case.best_known)
    assert_a_foreman_would_accept(case.problem, result.plan)


def test_reports_only_get_better_and_cancelling_keeps_the_best():
    case = book("half-year-120")
    result, reports = solve_until(case.problem, lambda result: result.gap < 0.1)
    assert 0 < result.gap < 0.1
    assert result.lower_bound <= case.best_known
    assert reports[-1].plan == result.plan
    for earlier, later in pairwise(reports):
        assert later.total_penalty <= earlier.total_penalty and later.lower_bound >= earlier.lower_bound
    assert_a_foreman_would_accept(case.problem, result.plan)


@pytest.mark.parametrize("model", ["auto", "pooled", "per-shaft"])
def test_with_no_time_there_is_still_a_plan_and_it_is_not_called_optimal(model):
    problem = book("month-28").problem
    result = solve(problem, time_limit=0, model=model)
    assert result.status == "feasible"
    assert result.total_penalty < dispatch(problem, "earliest-due").total_penalty


def test_a_valid_earlier_plan_is_never_lost_and_is_tidied_for_more_shafts():
    problem = book("month-28").problem
    earlier, _ = solve_until(problem, lambda result: result.gap < 0.2)
    roomier = replace(problem, settings=replace(problem.settings, capacity=52))
    result = solve(roomier, time_limit=0, start_from=earlier.plan)
    assert result.total_penalty <= earlier.total_penalty
    assert_a_foreman_would_accept(roomier, result.plan)


def test_the_per_shaft_model_says_when_a_book_is_too_large_for_it():
    assert "too large" in solve(book("year-300").problem, model="per-shaft", time_limit=AMPLE_SECONDS).notes[0]


@pytest.mark.parametrize("model", ["auto", "pooled", "per-shaft"])
@pytest.mark.parametrize(
    ("orders", "stage1_days", "penalty"),
    [
        ([], 8, "0.00"),
        ([order("free", revenue=0)], 8, "0.00"),
        ([order("overdue", due_in=-15)], 2, "30.00"),
        ([order("no stage 1", quantity=200)], 0, "10.00"),
        ([order("far off", due_in=900_000)], 2, "0.00"),
    ],
)
def test_edge_cases_are_optimal(orders, stage1_days, penalty, model):
    result = solve(Problem(orders, Settings(MONDAY, stage1_days, capacity=2)), model=model)
    assert (result.status, result.total_penalty) == ("optimal", Decimal(penalty))


@pytest.mark.parametrize("factor", [Decimal("0.01"), Decimal(10**9)])
def test_the_size_of_the_currency_does_not_matter(factor):
    problem = book("small-12").problem
    scaled = replace(problem, orders=[replace(each, revenue=each.revenue * factor) for each in problem.orders])
    result = solve(scaled, time_limit=AMPLE_SECONDS)
    assert (result.status, result.total_penalty) == ("optimal", round(Decimal("1273.52") * factor, 2))


def test_the_horizon_grows_past_a_long_outage_and_many_short_days():
    short = tuple(CalendarDay(MONDAY + timedelta(day), True, 1) for day in range(100, 200))
    outages = [Outage(shaft, MONDAY, MONDAY + timedelta(99)) for shaft in (1, 2, 3)]
    problem = Problem([order("1", 1000)], Settings(MONDAY, 2, capacity=3), WorkCalendar(days=short), outages)
    result = solve(problem)
    assert (result.status, result.plan.last_date) == ("optimal", MONDAY + timedelta(123))


def test_a_plant_that_is_out_for_ever_is_refused():
    problem = Problem([order("1")], Settings(MONDAY, capacity=1), outages=[Outage(1, MONDAY, date(2999, 1, 1))])
    with pytest.raises(InputError, match="outages"):
        solve(problem)


def test_at_equal_penalty_orders_finish_early():
    problem = Problem([order(str(n), 300, due_in=200) for n in range(3)], Settings(MONDAY, 2, capacity=6))
    assert solve(problem).plan.last_date == MONDAY + timedelta(4)


def test_the_planner_is_told_of_a_stage_1_that_starts_again():
    progress, outages = [SideProgress("1", "A", 2, shaft=1)], [Outage(1, MONDAY + timedelta(1), MONDAY + timedelta(1))]
    result = solve(Problem([order("1")], Settings(MONDAY, capacity=2), outages=outages, progress=progress))
    assert "starts again" in result.notes[0] and "order 1 side A" in result.notes[0]


def test_two_sides_that_last_ran_on_one_shaft_do_not_both_keep_it():
    progress = [SideProgress("1", side, shaft=3, stage1_finished=True) for side in "AB"]
    plan = solve(Problem([order("1")], Settings(MONDAY, capacity=3), progress=progress)).plan
    assert len({task.shaft for task in plan.tasks}) == 2


def test_only_the_marks_that_conflict_are_named():
    orders = [order("first", due_in=2), order("harmless", due_in=60), order("second", due_in=3)]
    problem = with_marks(Problem(orders, Settings(MONDAY, 2, capacity=2)), ["first", "harmless", "second"])
    with pytest.raises(ConflictError, match="first, second") as refusal:
        solve(problem, time_limit=AMPLE_SECONDS)
    assert refusal.value.order_ids == ("first", "second")
    with pytest.raises(UndecidedError):
        solve(problem, time_limit=0)


def test_a_mark_is_honoured_and_proven_on_a_month():
    case = book("month-28")
    late = [row for row in solve(case.problem, time_limit=AMPLE_SECONDS).lateness if row.days_late]
    result = solve(with_marks(case.problem, [late[0].order.order_id]), time_limit=AMPLE_SECONDS)
    assert result.status == "optimal" and result.total_penalty >= case.best_known
    assert result.plan.completion_dates[late[0].order.order_id] <= late[0].order.due_date


@pytest.mark.parametrize("options", [{"model": "quick"}, {"time_limit": -1}, {"time_limit": float("nan")}])
def test_bad_options_are_refused(options):
    with pytest.raises(InputError):
        solve(Problem([], Settings(MONDAY)), **options)


def test_in_a_running_plant_work_under_way_waits_for_urgent_new_orders():
    """A search that does all the work under way first stays over 10% above the bound here."""
    problem, today = book("long-runs-60").problem, date(2024, 8, 19)
    state = Situation(problem.orders, problem.settings).release(solve(problem, time_limit=0), datetime.now(UTC))
    outage = Outage(3, today, today + timedelta(9))
    running = Situation(problem.orders, replace(problem.settings, start=today), outages=(outage,), state=state)
    result, _ = solve_until(running.problem, lambda result: result.gap < 0.05)
    assert result.gap < 0.05


def test_with_no_time_an_earlier_plan_is_brought_within_a_new_finish_by_date():
    problem = book("month-28").problem
    earlier = solve(problem, time_limit=AMPLE_SECONDS, refine=False)
    dearest = max(earlier.lateness, key=lambda row: row.penalty)
    day = dearest.completion_date - timedelta(7)
    orders = tuple(replace(order, finish_by=day) if order == dearest.order else order for order in problem.orders)
    hurried = replace(problem, orders=orders)
    warm, cold = (solve(hurried, time_limit=0, start_from=plan, refine=False) for plan in (earlier.plan, None))
    assert warm.plan.completion_dates[dearest.order.order_id] <= day
    assert warm.total_penalty < cold.total_penalty


def test_a_conflict_states_the_lateness_limit_once_after_the_orders_own_rules():
    orders = [order("own", due_in=1, finish_by=MONDAY + timedelta(1)), order("1", due_in=1), order("2", due_in=1)]
    with pytest.raises(ConflictError, match=r"own \(finish by 2024-08-06\); 1, 2 \(within the lateness limit\)\. "):
        solve(Problem(orders, Settings(MONDAY, 0, capacity=2, max_days_late=1, shipping_days=1)))
