"""A plan as the data that the board's script draws. Days are counted from 1 January 1970, as in a browser."""

from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from typing import Any

from scheduler.domain import Decision, Lateness, Plan, Problem, Result
from scheduler.domain.machines import shafts_by_machine
from scheduler.domain.runs import runs_of
from scheduler.domain.values import days_after
from scheduler.planning.fences import Fence, Fences
from scheduler.replanning.decisions import describe
from scheduler.reports.charts.names import short_names
from scheduler.reports.colours import order_colours
from scheduler.reports.shafts import machine_title
from scheduler.wording import count, day, money

Json = dict[str, Any]

_EPOCH = date(1970, 1, 1).toordinal()
_DAYS_BEFORE, _DAYS_AFTER = 3, 60  # work can be dragged past the end of the plan


def day_number(when: date) -> int:
    return when.toordinal() - _EPOCH


def numbered_day(number: int) -> date:
    return date.fromordinal(number + _EPOCH)


def plan_drawing(result: Result, decisions: Sequence[Decision], earlier: Plan | None, currency: str) -> Json:
    """Work counts as changed where the `earlier` plan has other work, or none, on that shaft and day."""
    problem = result.problem
    place = {order.order_id: index for index, order in enumerate(problem.orders)}
    names, colours = short_names(place), order_colours(problem.orders)
    return {
        **_plant(problem, result.plan.last_date or problem.settings.start),
        "orders": [
            _order(problem, row, currency) | {"short": names[row.order.order_id], "colour": colours[row.order.order_id]}
            for row in result.lateness
        ],
        "runs": _runs(result, decisions, place),
        "changed": _changed(result, earlier) if earlier else [],
        "marks": [
            {"order": place[each.order_id], "kind": each.kind, "day": day_number(each.day), "text": describe(each)}
            for each in decisions
            if each.kind != "pin"
        ],
    }


def moves_drawing(moves: Fences) -> Json:
    """What of the selected order can be dragged, and the places that are closed to it."""
    stages = {(run[0].side, run[0].stage) for run in moves.runs}
    return {
        "order": moves.order.order_id,
        "finish": _fences(moves.finish_fences),
        "start": _fences(moves.start_fences),
        "plant": _fences(moves.plant_fences),
        "stages": {f"{side}{stage}": _fences(moves.run_fences(side, stage)) for side, stage in sorted(stages)},
        "locks": {f"{run[0].shaft}/{day_number(run[0].date)}": lock for run in moves.runs if (lock := moves.lock(run))},
    }


def _plant(problem: Problem, last: date) -> Json:
    settings, calendar = problem.settings, problem.calendar
    first, end = days_after(settings.start, -_DAYS_BEFORE), days_after(last, _DAYS_AFTER)
    days = (first + timedelta(offset) for offset in range((end - first).days + 1))
    return {
        "axis": [day_number(first), day_number(end)],
        "start": day_number(settings.start),
        "last": day_number(last),
        "capacity": settings.capacity,
        "machines": [
            {"name": machine_title(name), "first": shafts[0], "last": min(shafts[-1], settings.capacity)}
            for name, shafts in shafts_by_machine(settings.machines).items()
            if shafts[0] <= settings.capacity
        ],
        "daysOff": [[day_number(each), calendar.name(each)] for each in days if not calendar.is_working(each)],
        "shortDays": [
            [day_number(each.date), f"Short day: {count(each.capacity, 'shaft')}"]
            for each in calendar.days
            if each.capacity and each.capacity < settings.capacity and first <= each.date <= end
        ],
        "frozenUntil": day_number(problem.frozen_until) if problem.frozen_until else None,
        "outages": [
            {
                "shaft": out.shaft,
                "first": day_number(out.first_day),
                "last": day_number(out.last_day),
                "why": out.reason,
            }
            for out in problem.outages
            if out.shaft <= settings.capacity and out.first_day <= end and out.last_day >= first
        ],
    }


def _order(problem: Problem, row: Lateness, currency: str) -> Json:
    order = row.order
    late = f"{count(row.days_late, 'day')} late, penalty {money(row.penalty, currency)}"
    return {
        "id": order.order_id,
        "about": " · ".join(filter(None, (order.customer, order.part))),
        "quantity": order.quantity,
        "due": day_number(order.due_date),
        "lastOnTime": day_number(problem.last_day_within(order, 0)),
        "dates": f"Due {day(order.due_date)}, complete {day(row.completion_date)}",
        "outcome": late if row.days_late else "On time",
    }


def _runs(result: Result, decisions: Sequence[Decision], place: dict[str, int]) -> list[list[int | str]]:
    """Lists, not objects, since a large plan has tens of thousands. The script's plan.js names their entries."""
    by_hand = {task[:-1] for decision in decisions for task in decision.tasks}
    # A pinned stage 1 may have grown or shrunk with the settings since it was placed.
    sides = {(task.order_id, task.side) for decision in decisions for task in decision.tasks}
    pins = {
        task: "hand" if task[:-1] in by_hand or (task.stage == 1 and (task.order_id, task.side) in sides) else "held"
        for task in result.problem.pinned
    }
    return [
        [
            first.shaft,
            day_number(first.date),
            day_number(run[-1].date),
            place[first.order_id],
            first.side,
            first.stage,
            sum(task.quantity for task in run),
            pins.get(first, ""),
        ]
        for run in runs_of(result.problem, result.plan.tasks, pins.get if pins else None)
        for first in run[:1]
    ]


def _changed(result: Result, earlier: Plan) -> list[list[int]]:
    # The quantity is left out: which day of a side makes the odd remainder changes nothing on the shop floor.
    before = {task[:-1] for task in earlier.tasks}
    runs = runs_of(result.problem, (task for task in result.plan.tasks if task[:-1] not in before))
    return [[run[0].shaft, day_number(run[0].date), day_number(run[-1].date)] for run in runs]


def _fences(fences: Iterable[Fence]) -> list[Json]:
    return [
        {"first": day_number(first), "last": day_number(last), "reason": reason, "shaft": shaft}
        for first, last, reason, shaft in fences
    ]
