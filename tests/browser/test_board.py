"""The board under a real mouse. After each step the downloaded schedule is checked and priced."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import combinations

import pytest

from scheduler.domain import Machine, Order, Outage, Problem, Result, Settings
from scheduler.ui.board.drawing import day_number
from tests.browser.board import BoardDriver
from tests.browser.plans import downloaded_plan, figure


def august(day):
    """5 August 2024 is a Monday."""
    return date(2024, 8, day)


# On two shafts each order takes three days, so one of them is a week late: at best the cheap one, at 1% of 1,000.
PROBLEM = Problem(
    (Order("<b>cheap</b>", 100, Decimal(1000), august(7), "Acme"), Order("dear", 100, Decimal(5000), august(8))),
    Settings(august(5), stage1_days=2, capacity=2),
    outages=(Outage(2, august(13), august(13), "New bearing"),),
)
CHEAP = PROBLEM.orders[0].order_id


@pytest.fixture
def board(page):
    errors = []
    page.on("pageerror", errors.append)
    yield BoardDriver(page)
    assert not errors


@pytest.fixture
def checked(page, settle, expect):
    """`checked(penalty)` waits for the headline to say so, and returns the download once the checker agrees."""

    def check(penalty):
        expect(figure(page, "Total penalty")).to_have_text(penalty)
        expect(page.get_by_text("No better plan exists.", exact=True)).to_be_visible()
        settle(page)
        result = Result(PROBLEM, downloaded_plan(page))
        assert result.total_penalty == Decimal(penalty)
        return result.plan

    return check


def keep(page, expect, price):
    expect(figure(page, "Added penalty")).to_have_text(price)
    page.get_by_role("button", name="Keep it").click()
    expect(page.get_by_text("Hand decisions")).to_be_visible()


def test_select_drag_meet_a_refusal_and_undo(seed, page, visit, board, checked, expect):
    seed(orders=PROBLEM.orders, settings=PROBLEM.settings, outages=PROBLEM.outages)
    visit(page, "Schedule")
    first_plan = checked("10.00")
    board.select(august(12), 1)
    expect(board.panel).to_contain_text(f"Order {CHEAP} · 5 days late · 10.00")

    board.carry_handle("finish", august(6))
    expect(board.tip).to_contain_text("it cannot finish before Wed 7 Aug 2024")
    board.drop()
    board.carry_run((august(12), 1), (august(13), 2))
    expect(board.tip).to_contain_text("Shaft 2 is out until Tue 13 Aug 2024 (New bearing).")
    board.drop()
    expect(board.tip).to_contain_text("Not moved")
    assert checked("10.00") == first_plan

    board.carry_handle("finish", august(7))
    board.drop()
    expect(board.panel).to_contain_text("dear to Mon 12 Aug 2024, 50.00 more")
    keep(page, expect, "40.00")
    assert checked("50.00").completion_dates[CHEAP] == august(7)
    expect(board.panel).to_contain_text(f"Order {CHEAP} · On time")  # though the other one now heads the table
    assert board.read("board.plan.marks.map((mark) => mark.day)") == [day_number(august(7))]
    page.get_by_role("button", name="Undo").click()
    assert checked("10.00") == first_plan

    moved = next(task for task in first_plan.tasks if task[:2] == (august(12), 1))
    board.carry_run((august(12), 1), (august(15), 2))  # past the board's edge, so the view follows
    board.wait_until(f"board.view.endDay > {day_number(august(14))}")
    page.mouse.move(600, 400)
    board.read(f"board.view.showDays(7, {day_number(august(12))})")  # how far it crept depends on the machine's load
    page.mouse.move(*board.cell(august(15), 2))
    board.drop()
    keep(page, expect, "10.00")
    # The run has moved, and nothing else.
    assert set(checked("20.00").tasks) ^ set(first_plan.tasks) == {moved, moved._replace(date=august(15), shaft=2)}

    page.get_by_role("button", name="Whole plan").click()
    board.select(august(5), 1)
    board.carry_handle("start", august(8))
    board.drop()
    expect(board.panel).to_contain_text("dear: not before Thu 8 Aug 2024")
    page.set_viewport_size({"width": 820, "height": 768})
    expect(page.get_by_role("button", name="Take it back")).to_be_in_viewport()
    page.get_by_role("button", name="Take it back").click()
    page.reload()
    expect(board.panel).to_contain_text("stage 2 on shaft 2 from Thu 15 Aug 2024")
    checked("20.00")
    page.get_by_role("button", name="Undo").click()
    assert checked("10.00") == first_plan


def test_zoom_pan_labels_and_selecting_from_elsewhere(seed, page, visit, board, settle, expect):
    ids = [*(f"SO-{n:04}" for n in range(1, 60)), "New-1"]
    due = august(5) + timedelta(400)
    orders = tuple(Order(each, 1500, Decimal(1000), due, f"Buyer {n}x") for n, each in enumerate(ids))
    settings = Settings(august(5), machines=tuple(Machine(f"M{n}", 5) for n in range(10)))
    seed(orders=(*orders[:-1], replace(orders[-1], due_date=august(6))), settings=settings)
    visit(page, "Schedule")
    expect(page.get_by_text("No better plan exists.", exact=True)).to_be_visible()
    settle(page)
    plan = downloaded_plan(page)
    expect(board.root).to_be_in_viewport(ratio=1)
    expect(board.panel.get_by_role("button", name="New-1")).to_be_in_viewport(ratio=1)
    assert board.read("board.view.rows") == 50
    assert_labels_are_tidy(board)

    page.mouse.move(*board.cell(august(21), 20))
    for _ in range(8):
        page.mouse.wheel(0, -300)
    board.wait_until("board.view.endDay - board.view.firstDay < 7.5")
    zoomed_to = board.read("board.view.firstDay")
    assert zoomed_to < day_number(august(21)) < zoomed_to + 7
    x, y = board.cell(august(21), 20)
    board.carry((x, y), (x - 150, y))
    board.drop()
    panned_to = board.read("board.view.firstDay")
    assert panned_to > zoomed_to + 1
    assert_labels_are_tidy(board)
    assert downloaded_plan(page) == plan

    page.get_by_label("Capacity, in shafts, exact value").fill("51")
    page.keyboard.press("Enter")
    board.wait_until("board.painted.capacity === 51")
    assert board.read("[board.view.firstDay, board.view.rows]") == [pytest.approx(panned_to), 51]
    expect(page.get_by_text("No better plan exists.", exact=True)).to_be_visible()
    settle(page)

    page.get_by_role("combobox", name="Find an order").fill("buyer 41x")
    page.get_by_role("option", name="SO-0042").click()
    board.wait_until("board.work?.order.id === 'SO-0042' && board.work.blocks.some((each) => board.view.shows(each))")
    settle(page)
    table, dearest = page.get_by_test_id("stDataFrame"), {"x": 250, "y": 50}
    table.hover(position=dearest)
    settle(page)  # the table can miss a click that comes in the instant of scrolling to it
    table.click(position=dearest)
    board.wait_until("board.work?.order.id === 'New-1'")
    expect(board.panel).to_contain_text("Order New-1")

    page.set_viewport_size({"width": 820, "height": 768})
    page.get_by_role("button", name="Whole plan").click()
    board.wait_until("board.view.isWhole && board.view.width < 800 && board.view.width === board.canvas.clientWidth")
    assert_labels_are_tidy(board)


def assert_labels_are_tidy(board):
    labels, width, height = board.read("[board.labels, board.view.width, board.view.height]")
    assert len(labels) >= 20
    for label in labels:
        assert lies_in(label["box"], label["bar"]), label
        assert lies_in(label["bar"], {"x": 0, "y": 0, "width": width, "height": height}), label
    assert not any(overlap(one["box"], other["box"]) for one, other in combinations(labels, 2))


AXES = (("x", "width"), ("y", "height"))


def lies_in(inner, outer):
    return all(outer[at] <= inner[at] and inner[at] + inner[size] <= outer[at] + outer[size] for at, size in AXES)


def overlap(one, other):
    return all(one[at] < other[at] + other[size] and other[at] < one[at] + one[size] for at, size in AXES)
