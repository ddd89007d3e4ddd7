"""Tasks as JSON. Days in a row with the same work on a shaft are stored as one run."""

from collections.abc import Sequence
from datetime import date

from scheduler.domain import Task, limits
from scheduler.store.packing import Json, exactly


def write_tasks(tasks: Sequence[Task]) -> Json:
    dates = sorted({task.date for task in tasks})
    place = {day: index for index, day in enumerate(dates)}
    runs: list[list[Json]] = []
    latest: dict[tuple[Json, ...], list[Json]] = {}
    for task in sorted(tasks):
        work, day = task[1:], place[task.date]
        run = latest.get(work)
        if run and run[0] + run[1] == day:
            run[1] += 1
        else:
            latest[work] = [day, 1, int(task.shaft), task.order_id, task.side, int(task.stage), int(task.quantity)]
            runs.append(latest[work])
    return {"dates": [day.isoformat() for day in dates], "runs": runs}


def read_tasks(document: Json) -> tuple[Task, ...]:
    dates = [date.fromisoformat(text) for text in document["dates"]]
    if sum(abs(run[1]) for run in document["runs"]) > limits.MAX_SHAFT_DAYS:
        raise ValueError(f"a plan has more than {limits.MAX_SHAFT_DAYS:,} shaft-days")
    tasks: list[Task] = []
    for first, days, shaft, order_id, side, stage, quantity in document["runs"]:
        work = exactly(int, shaft), exactly(str, order_id), side, exactly(int, stage), exactly(int, quantity)
        tasks.extend(Task(dates[day], *work) for day in range(first, first + days))
    return tuple(sorted(tasks))
