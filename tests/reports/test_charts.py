import re
from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

import pytest

from scheduler.domain import Machine, Order, Plan, Problem, Result, Settings, Task
from scheduler.reports.charts.by_order import by_order_chart
from scheduler.reports.charts.gantt import gantt_chart, gantt_html
from scheduler.reports.charts.load import load_chart
from scheduler.reports.charts.names import short_names
from scheduler.reports.charts.timeline import DAY_MS, right_edge
from tests.oracle import best_plan, tiny_problem
from tests.reports.small_plan import august, small_plan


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


def days(figure, name):
    return sorted({day.day for day, _ in cells(figure, name)})


@pytest.mark.parametrize("seed", range(25))
def test_the_bars_cover_exactly_the_shaft_days_of_the_plan(seed):
    problem = tiny_problem(seed, marks=False)
    result = Result(problem, best_plan(problem))
    figure, tasks, orders = gantt_chart(result), result.plan.tasks, result.problem.orders_by_id
    for stage in (1, 2):
        assert cells(figure, f"Stage {stage}") == [task[:2] for task in tasks if task.stage == stage]
    late = [task[:2] for task in tasks if task.date > problem.last_day_within(orders[task.order_id], 0)]
    assert cells(figure, "Late") == late


def test_days_in_a_row_make_one_bar_with_a_label_and_details():
    figure = gantt_chart(small_plan(customer="Acme"))
    (bars,) = drawn(figure, "Stage 2")
    assert bars.text[:3] == ("late A", "late A", "timely A")
    assert bars.hovertext[1].split("<br>") == [
        "<b>Order late</b> · Acme",
        "Side A, stage 2 on shaft 1, makes 150 of 250",
        "Thu 8 Aug 2024 to Fri 9 Aug 2024",
        "Due Wed 7 Aug 2024, complete Fri 9 Aug 2024",
        "2 days late, penalty 10.00",
    ]


def test_the_same_work_on_neighbouring_shafts_makes_one_bar():
    problem = Problem([Order("SO-17", 300, Decimal(1), august(1))], Settings(august(1), stage1_days=0, capacity=6))
    plan = Plan(tuple(Task(august(1), shaft, "SO-17", side, 2, 100) for shaft, side in enumerate("AABBBA", 1)))
    figure = gantt_chart(Result(problem, plan))
    assert drawn(figure, "Stage 2")[0].text == ("SO-17 A", "SO-17 B", "SO-17 A")
    assert "Side B, stage 2 on shafts 3 to 5, makes 300 of 300" in drawn(figure, "Stage 2")[0].hovertext[1]


def test_stages_differ_without_colour():
    figure = gantt_chart(small_plan())
    assert [drawn(figure, name)[0].marker.pattern.shape for name in ("Stage 1", "Stage 2")] == ["/", None]


def test_the_calendar_and_the_plant_are_marked():
    result = small_plan()
    frozen = replace(result.problem, pinned=result.plan.tasks, frozen_until=august(2))
    figure = gantt_chart(Result(frozen, result.plan))
    assert days(figure, "Day off") == [3, 4, 6, 10, 11]
    assert "Founding day<br>Tue 6 Aug 2024" in drawn(figure, "Day off")[0].hovertext
    assert days(figure, "Short day") == [14]
    assert days(figure, "Frozen") == [1, 2]
    assert cells(figure, "Shaft out") == [(august(day), 3) for day in (2, 3, 4, 5)]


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
    for figure in (gantt_chart(result), by_order_chart(result, result.lateness)):
        texts = " ".join(figure.layout.yaxis.ticktext or ())
        texts += " ".join(text for trace in figure.data for text in (*(trace.text or ()), *(trace.hovertext or ())))
        assert "&lt;i&gt;x&lt;/i&gt;" in texts
        assert not any(markup in texts for markup in ("<i>", "<a ", "<sup>", "%{"))


def test_an_empty_plan_draws_empty_charts():
    empty = Result(Problem((), Settings(august(1))), Plan())
    for figure in (gantt_chart(empty), by_order_chart(empty, ()), load_chart(empty)):
        assert not cells(figure, "Stage 2")


def test_machines_are_named_and_no_bar_crosses_from_one_to_the_next():
    settings = Settings(august(1), stage1_days=8, capacity=4, machines=(Machine("<M1>", 2), Machine("2", 2)))
    problem = Problem([Order("X", 400, Decimal(1), august(1), stage1_days=0, sides=1)], settings)
    result = Result(problem, Plan(tuple(Task(august(1), shaft, "X", "A", 2, 100) for shaft in range(1, 5))))
    figure = gantt_chart(result)
    assert figure.layout.yaxis.ticktext == ("<b>&lt;M1&gt;</b>  1", "2", "<b>Machine 2</b>  3", "4")
    assert drawn(figure, "Stage 2")[0].y == (1.5, 3.5)
    assert drawn(by_order_chart(result, result.lateness), "Stage 2")[0].y == (0,)  # one side has the whole line


def test_the_page_to_send_round_needs_no_internet():
    page = gantt_html(small_plan("</script>"), "<EUR>").decode()
    assert "<title>Plan from Thu 1 Aug 2024: total penalty 10.00 &lt;EUR&gt;, 1 late order</title>" in page
    assert not re.search(r"<(script|link|img)[^>]* (src|href)=\"http", page)
    assert "Plotly.newPlot" in page
    assert "</script> A" not in page


@pytest.mark.parametrize(
    ("order_ids", "names"),
    [
        (["SO-0011", "SO-0012", "New-1"], ["11", "12", "New-1"]),
        (["SO-0012", "SO-0112", "SO-0013"], ["12", "112", "13"]),
        (["SO-0100", "SO-0099", "SO-0001"], ["100", "99", "01"]),
        (["A-0012", "B-0012", "4500123"], ["A-0012", "B-0012", "23"]),
        (["4500123/10", "4500124/10", "4500124/20"], ["3/10", "4/10", "20"]),
        (["7", "17", "rush lens"], ["7", "17", "lens"]),
    ],
)
def test_a_short_name_is_an_ending_that_tells_the_ids_apart(order_ids, names):
    assert short_names(order_ids) == dict(zip(order_ids, names, strict=True))
