from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from scheduler.domain import Order, Plan, Problem, Result, Settings, Task
from scheduler.reports.charts.by_order import by_order_chart
from scheduler.reports.charts.gantt import gantt_chart
from scheduler.reports.charts.load import load_chart
from scheduler.reports.charts.overview import framed_overview, overview_chart
from scheduler.reports.charts.runs import runs_in
from scheduler.reports.charts.timeline import DAY_MS, right_edge
from scheduler.reports.charts.window import Window
from tests.oracle import best_plan, tiny_problem
from tests.reports.small_plan import august, small_plan


def gantt(result, window=None, highlight=None, released=None):
    window = window or Window.whole(result)
    return gantt_chart(result, window, runs_in(result, window, released), highlight)


def drawn(figure, name):
    return [trace for trace in figure.data if trace.name == name and trace.base]


def cells(figure, name):
    """The (date, row) pairs that the bars called `name` cover on screen."""
    return sorted(
        (date(1970, 1, 1) + timedelta(round(base / DAY_MS + 0.5) + offset), shaft)
        for trace in drawn(figure, name)
        for base, length, row, height in zip(trace.base, trace.x, trace.y, trace.width, strict=True)
        for shaft in range(round(row - height / 2 + 0.25), round(row + height / 2 - 0.25) + 1)
        for offset in range(length // DAY_MS)
    )


def labels(figure):
    return next(trace.text for trace in figure.data if trace.name == "Labels")


def days(figure, name):
    return sorted({day.day for day, _ in cells(figure, name)})


@pytest.mark.parametrize("seed", range(25))
def test_the_bars_cover_exactly_the_shaft_days_of_the_plan(seed):
    problem = tiny_problem(seed, marks=False)
    result = Result(problem, best_plan(problem))
    figure, tasks, orders = gantt(result), result.plan.tasks, result.problem.orders_by_id
    for stage in (1, 2):
        assert cells(figure, f"Stage {stage}") == [task[:2] for task in tasks if task.stage == stage]
    late = [task[:2] for task in tasks if task.date > orders[task.order_id].due_date]
    assert cells(figure, "After the due date") == late


def test_days_in_a_row_make_one_bar_with_a_label_and_details():
    figure = gantt(small_plan(customer="Acme"))
    assert labels(figure) == ("late A", "late B") * 4 + ("timely A", "timely B") * 2
    (bars,) = drawn(figure, "Stage 2")
    assert bars.hovertext[2].split("<br>") == [
        "<b>Order late</b> · Acme",
        "Side A, stage 2 on shaft 1, makes 150 of 250",
        "Thu 8 Aug 2024 to Fri 9 Aug 2024",
        "Due Wed 7 Aug 2024, complete Fri 9 Aug 2024",
        "2 days late, penalty 10.00",
    ]


def test_the_same_work_on_neighbouring_shafts_makes_one_bar():
    problem = Problem([Order("SO-17", 300, Decimal(1), august(1))], Settings(august(1), stage1_days=0, capacity=6))
    plan = Plan(tuple(Task(august(1), shaft, "SO-17", side, 2, 100) for shaft, side in enumerate("AABBBA", 1)))
    figure = gantt(Result(problem, plan), Window(august(1), august(31), 1, 6))
    assert labels(figure) == ("SO-17<br>A", "SO-17<br>B", "SO-17")
    assert "Side B, stage 2 on shafts 3 to 5, makes 300 of 300" in drawn(figure, "Stage 2")[0].hovertext[1]


def test_a_label_too_long_for_its_bar_loses_what_all_ids_share():
    figure = gantt(small_plan("SALES-ORDER-2024-17", "SALES-ORDER-2024-58"))
    assert labels(figure)[-6::2] == ("SALES-ORDER-2024-17 A", "SALES-ORDER-2024-58 A", "58")


def test_stages_differ_without_colour():
    figure = gantt(small_plan())
    assert [drawn(figure, name)[0].marker.pattern.shape for name in ("Stage 1", "Stage 2")] == ["/", None]


def test_the_calendar_and_the_plant_are_marked():
    result = small_plan()
    frozen = replace(result.problem, pinned=result.plan.tasks, frozen_until=august(2))
    figure = gantt(Result(frozen, result.plan))
    assert days(figure, "Day off") == [3, 4, 6, 10, 11]
    assert "Founding day<br>Tue 6 Aug 2024" in drawn(figure, "Day off")[0].hovertext
    assert days(figure, "Short day") == [14]
    assert days(figure, "Frozen") == [1, 2]
    assert cells(figure, "Shaft out") == [(august(day), 3) for day in (2, 3, 4, 5)]


def test_a_window_draws_only_its_days_and_shafts():
    figure = gantt(small_plan(), Window(august(8), august(12), 2, 2))
    assert cells(figure, "Stage 2") == [(august(8), 2), (august(9), 2)]
    assert cells(figure, "Stage 1") == [(august(12), 2)]
    assert not drawn(figure, "Shaft out")


def test_a_highlight_fades_the_other_orders_and_marks_the_due_date():
    figure = gantt(small_plan(), highlight="late")
    faded, full = drawn(figure, "Stage 2")
    assert faded.opacity < full.opacity == 1
    assert all("Order late" in hover for hover in full.hovertext)
    assert set(labels(figure)) == {"late A", "late B"}
    assert figure.layout.shapes[0].x0 == right_edge(august(7))


def test_only_work_that_differs_from_the_released_plan_is_marked():
    result = small_plan()
    *same, last = result.plan.tasks
    released = Plan((*same, last._replace(shaft=3)))
    assert cells(gantt(result, released=released), "Changed since release") == [(august(15), 2)]
    assert not drawn(gantt(result, released=result.plan), "Changed since release")
    assert not drawn(gantt(result), "Changed since release")


def test_the_overview_tells_idle_stages_late_and_highlighted_work_apart():
    result = small_plan()
    first_shaft, _, third_shaft = overview_chart(result, Window.whole(result), 100, "timely").data[0].z.tolist()
    assert first_shaft == [1, 1, 0, 0, 1, 0, 2, 3, 3, 0, 0, 4, 4, 4, 4]
    assert not any(third_shaft)


def test_the_overview_of_a_vast_window_stays_small_and_keeps_the_late_work():
    picture = overview_chart(small_plan(), Window(august(1), date(2060, 1, 1), 1, 2000), 100).data[0].z
    assert picture.size <= 100_000
    assert picture[0, 0] == 3


def test_by_order_marks_due_dates_and_delays():
    result = small_plan()
    figure = by_order_chart(result, result.lateness)
    assert cells(figure, "Late") == [(august(8), 0), (august(9), 0)]
    assert cells(figure, "Stage 2")[-2:] == [(august(15), 1)] * 2
    due = figure.data[-1]
    assert due.x[0] == right_edge(august(7))
    assert due.marker.symbol == ("diamond", "triangle-right")  # the far one does not stretch the chart


def test_load_stands_against_each_days_capacity():
    traces = {trace.name: trace for trace in load_chart(small_plan()).data}
    assert traces["Stage 2"].y == (0, 0, 0, 2, 2, 2, 0, 0, 0, 2)
    assert traces["Capacity"].y[::2] == (3, 2, 2, 3, 3, 3, 3, 3, 2, 3)


def test_users_text_stays_text():
    result = small_plan("<i>x</i>", "%{y}", customer="<a href='x'>y</a>", holiday="<sup>z</sup>")
    for figure in (gantt(result), by_order_chart(result, result.lateness)):
        texts = " ".join(figure.layout.yaxis.ticktext or ())
        texts += " ".join(text for trace in figure.data for text in (*(trace.text or ()), *(trace.hovertext or ())))
        assert "&lt;i&gt;x&lt;/i&gt;" in texts
        assert not any(markup in texts for markup in ("<i>", "<a ", "<sup>", "%{"))


def test_an_empty_plan_draws_empty_charts():
    empty = Result(Problem((), Settings(august(1))), Plan())
    for figure in (gantt(empty), by_order_chart(empty, ()), load_chart(empty)):
        assert not cells(figure, "Stage 2")
    assert not framed_overview(empty, Window.whole(empty), 100).data[0].z.any()
