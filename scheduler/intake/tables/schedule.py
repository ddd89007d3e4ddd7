"""A schedule. Any whole number is read here: whether it keeps the rules is for the checker to say."""

from collections.abc import Iterator
from dataclasses import replace

from scheduler.domain import Task
from scheduler.domain.limits import MAX_QUANTITY, MAX_SHAFT_DAYS
from scheduler.intake import limits
from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.kind import Kind
from scheduler.intake.columns.schema import Holds, TableField
from scheduler.intake.tables.orders.order_headings import HEADINGS
from scheduler.intake.tables.shared_fields import DATE, MACHINE, ORDER, SHAFT, SIDE, STAGE


def _tasks(entries: Entries) -> Iterator[Task]:
    return (Task._make(values[1:]) for values in entries.sound_values(*Task._fields))


SCHEDULE = Kind(
    "schedule",
    (
        DATE,
        replace(SHAFT, least=-MAX_QUANTITY, most=MAX_QUANTITY),
        ORDER,
        SIDE,
        replace(STAGE, least=-MAX_QUANTITY, most=MAX_QUANTITY),
        TableField("quantity", "Quantity", Holds.WHOLE, HEADINGS["quantity"], required=True, least=-MAX_QUANTITY),
        MACHINE,
    ),
    _tasks,
    max_bytes=limits.MAX_SCHEDULE_BYTES,
    max_rows=MAX_SHAFT_DAYS + limits.HEADER_ROWS,
)
