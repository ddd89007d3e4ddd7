"""The sentences that tell the planner where today differs from the released plan."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date

from scheduler.domain import Outage, Task
from scheduler.replanning.progress.baseline import SideKey
from scheduler.wording import count, day

NAMES_SHOWN = 8
RESTARTS_SPELLED_OUT = 2


def restarts(broken_off: Mapping[SideKey, Outage]) -> Iterator[str]:
    if len(broken_off) > RESTARTS_SPELLED_OUT:
        sides = (f"{order_id} side {side} (shaft {out.shaft})" for (order_id, side), out in sorted(broken_off.items()))
        yield f"{len(broken_off):,} sides start stage 1 again, because their shafts went out: {', '.join(sides)}."
        return
    for (order_id, side), outage in sorted(broken_off.items()):
        yield (
            f"Order {order_id} side {side} starts stage 1 again: shaft {outage.shaft} went out on "
            f"{day(outage.first_day)}, before stage 1 could end."
        )


def not_made(missed: Sequence[Task]) -> Iterator[str]:
    if missed:
        yield (
            f"{count(len(missed), 'shaft-day')} of stage 2 could not run as released, so that work is planned again: "
            f"{name_orders(task.order_id for task in missed)}. If it was done after all, correct the progress."
        )


def surplus(order_ids: Iterable[str]) -> Iterator[str]:
    if order_ids := list(order_ids):
        yield (
            f"More has been made than the book now asks for: {name_orders(order_ids)}. If the book gives what is left "
            'to deliver, read that column as "Open quantity".'
        )


def gone(order_ids: Sequence[str]) -> Iterator[str]:
    if order_ids:
        yield f"Under way, but no longer in the order book and so not planned: {name_orders(order_ids)}."


def let_go(tasks: Sequence[Task]) -> Iterator[str]:
    if tasks:
        yield (
            f"{count(len(tasks), 'frozen or pinned shaft-day')} can no longer run as released, so that work is free "
            f"to move: {name_orders(task.order_id for task in tasks)}."
        )


def too_many_days(side: SideKey, days: int, possible: int, today: date) -> str:
    return (
        f"Order {side[0]} side {side[1]} is given {count(days, 'day')} of stage 1, but only {possible:,} can have "
        f"passed by the morning of {day(today)}."
    )


def name_orders(order_ids: Iterable[str]) -> str:
    """Such as "order 7" or "orders 7, 9, 12 and 30 more"."""
    names = list(dict.fromkeys(order_ids))
    more = f" and {len(names) - NAMES_SHOWN:,} more" if len(names) > NAMES_SHOWN else ""
    return f"{'order' if len(names) == 1 else 'orders'} {', '.join(names[:NAMES_SHOWN])}{more}"
