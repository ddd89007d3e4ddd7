"""Runs a plant for three months with a new plan each Monday, and measures how steady plans are after a breakdown.

python -m benchmarks.simulation

Orders arrive, shaft-days fall short and shafts break down, the same for each way of planning. The planner hears of each
on the next Monday, and reports only the shortfalls. After the last week no more orders come, and the plant works on
until it is empty, so that no penalty is left unpaid. An independent ledger stops the run if work is lost or done twice.
"""

import argparse
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import count
from pathlib import Path
from random import Random
from statistics import mean

from benchmarks.generate import START, generate
from benchmarks.ledger import Ledger, LedgerError
from scheduler.domain import Order, Outage, Result, Settings
from scheduler.domain.changeovers import changeovers
from scheduler.intake import read_orders
from scheduler.replanning import PlantState, ProgressRow, Situation
from scheduler.replanning.difference import plan_difference
from scheduler.solver import dispatch, solve, warm_up

Planner = Callable[[Situation], Result]

FIRST_MONDAY = date(2024, 8, 5)
WEEK = timedelta(7)
POOR_SHAFT_DAYS = 0.02
BREAKDOWNS_A_WEEK = 1
LEAD_DAYS = (21, 49)
OUTAGE_SHAFTS = (1, 13, 25, 38, 50)
OUTAGE_WEEKS = (0, 1, 2)


@dataclass(frozen=True)
class Events:
    """`arrivals` holds the orders that the planner first sees on each Monday."""

    settings: Settings
    arrivals: tuple[tuple[Order, ...], ...]
    breakdowns: tuple[Outage, ...]
    yields: dict[tuple[date, int], float]


@dataclass(frozen=True)
class Outcome:
    """`changeovers` adds up those of each plan's first week, which is all of it that gets run."""

    penalty_paid: Decimal
    orders: int
    late_orders: int
    plans: int
    restarts: int
    shortfalls: int
    share_kept: float
    changeovers: int


def draw_events(kind: str, weeks: int, seed: int) -> Events:
    """A book of that kind to begin with, and then as much work each week as the plant can do in one."""
    rng, first = Random(seed), generate(kind, seed)
    settings = replace(first.settings, start=FIRST_MONDAY)
    supply = (order for book in count(1) for order in generate(kind, seed + 1000 * book).orders)
    arrivals, numbers, room = [first.orders], count(1), 0
    for week in range(1, weeks):
        orders = []
        room += 5 * settings.capacity
        while room > 0:
            due = FIRST_MONDAY + week * WEEK + timedelta(rng.randint(*LEAD_DAYS))
            orders.append(replace(next(supply), order_id=f"NEW-{next(numbers):04}", due_date=due))
            room -= 2 * (settings.stage1_days - (-orders[-1].quantity // settings.daily_output))
        arrivals.append(tuple(orders))
    days, shafts = [FIRST_MONDAY + timedelta(offset) for offset in range(7 * weeks)], range(1, settings.capacity + 1)
    breakdowns = tuple(
        Outage(rng.choice(shafts), day, day + timedelta(rng.randint(0, 9)))
        for day in rng.sample(days, BREAKDOWNS_A_WEEK * weeks)
    )
    yields = {(day, shaft): rng.random() for day in days for shaft in shafts if rng.random() < POOR_SHAFT_DAYS}
    return Events(settings, tuple(arrivals), breakdowns, yields)


def simulate(events: Events, planner: Planner, freeze_days: int = 0) -> Outcome:
    """Every plan is a Result, and so has passed the checker."""
    ledger = Ledger(events.settings, events.breakdowns, events.yields)
    state, shortfalls, kept = PlantState(freeze_days=freeze_days), 0, []
    reports: list[ProgressRow] = []
    changed_over = 0
    for week in count():
        today = FIRST_MONDAY + week * WEEK
        if week < len(events.arrivals):
            ledger.orders.update((order.order_id, order) for order in events.arrivals[week])
        known = tuple(outage for outage in events.breakdowns if outage.first_day < today)
        settings = replace(events.settings, start=today)
        situation = Situation(tuple(ledger.orders.values()), settings, outages=known, state=state).corrected(reports)
        ledger.open_week(today, known)
        ledger.audit(situation.problem)
        if not situation.problem.orders and week >= len(events.arrivals):
            break
        result = planner(situation)
        if 0 < week < len(events.arrivals):
            kept.append(plan_difference(situation, result).share_kept)
        state = situation.release(result, datetime.now(UTC))
        changed_over += sum(change.task.date < today + WEEK for change in changeovers(result.problem, result.plan))
        short = ledger.work([task for task in result.plan.tasks if task.date < today + WEEK])
        reports = [ProgressRow(*side, quantity_made=ledger.made[side]) for side in sorted(short)]
        shortfalls += len(short)
    paid = ledger.penalties()
    if {each.order.order_id: (each.completion_date, each.penalty) for each in situation.finished} != {
        order_id: (ledger.completed[order_id], paid[order_id]) for order_id in ledger.orders
    }:
        raise LedgerError("The finished orders' dates or penalties differ from the ledger's.")
    late = sum(ledger.completed[order_id] > order.due_date for order_id, order in ledger.orders.items())
    penalty = sum(paid.values(), Decimal())
    return Outcome(penalty, len(paid), late, week, ledger.restarts, shortfalls, mean(kept), changed_over)


def planners(seconds: float) -> dict[str, Planner]:
    return {
        "Shaftplan": lambda now: solve(now.problem, time_limit=seconds, stay_close_to=now.released_plan),
        "Earliest due first": lambda now: dispatch(now.problem, "earliest-due"),
        "Longest first": lambda now: dispatch(now.problem, "longest"),
    }


def print_penalties(seeds: int, seconds: float) -> None:
    figures = ("Penalty paid", "Late orders", "Plans", "Restarts", "Shortfalls", "Shaft-days kept", "Changeovers")
    print(f"| Seed | Planned by | {' | '.join(figures)} |")
    print(f"| --- | --- |{' ---: |' * len(figures)}")
    for seed in range(1, seeds + 1):
        events = draw_events("month-28", weeks=13, seed=seed)
        for name, planner in planners(seconds).items():
            run = simulate(events, planner)
            print(
                f"| {seed} | {name} | {run.penalty_paid:,} | {run.late_orders} of {run.orders} | {run.plans} "
                f"| {run.restarts} | {run.shortfalls} | {run.share_kept:.0%} | {run.changeovers:,} |",
                flush=True,
            )


def print_steadiness(seconds: float) -> None:
    """The share of month-28's remaining shaft-days that stay, with one shaft out from Monday to Sunday."""
    orders = read_orders(Path(__file__).with_name("books").joinpath("month-28.csv").read_bytes()).accepted()
    empty = Situation(orders, Settings(START))
    state = empty.release(solve(empty.problem), datetime.now(UTC))
    print(f"| month-28, out from | {' | '.join(f'Shaft {shaft}' for shaft in OUTAGE_SHAFTS)} |")
    print(f"| --- |{' ---: |' * len(OUTAGE_SHAFTS)}")
    for week in OUTAGE_WEEKS:
        today, shares = FIRST_MONDAY + week * WEEK, []
        for shaft in OUTAGE_SHAFTS:
            now = Situation(orders, Settings(today), outages=(Outage(shaft, today, today + timedelta(6)),), state=state)
            shares.append(plan_difference(now, planners(seconds)["Shaftplan"](now)).share_kept)
        print(f"| {today} | {' | '.join(f'{share:.0%}' for share in shares)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=1, help="how many different three months to run")
    parser.add_argument("--time-limit", type=float, default=2.0, help="seconds for each new plan")
    args = parser.parse_args()
    warm_up()
    print_penalties(args.seeds, args.time_limit)
    print()
    print_steadiness(args.time_limit)


if __name__ == "__main__":
    main()
