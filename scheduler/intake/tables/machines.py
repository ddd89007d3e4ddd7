"""The plant's machines, each with its number of shafts."""

from collections.abc import Iterator
from dataclasses import replace

from scheduler.domain import Machine
from scheduler.domain.limits import MAX_SHAFTS
from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.kind import Kind
from scheduler.intake.columns.rows import is_total
from scheduler.intake.columns.schema import Holds, TableField, Vocabulary
from scheduler.intake.findings import Finding, Unreadable, quoted
from scheduler.intake.tables.shared_fields import MACHINE
from scheduler.intake.values.words import spaced

# Spindles are not shafts: two of them make one.
_SHAFTS = Vocabulary(
    ("number of shafts, no of shafts, shaft count, spindle pairs, 轴数, 軸數, 軸数, 轴数量, 軸數量", "shaft, capacity")
)
_NAME = Vocabulary((*MACHINE.vocabulary.tiers, "name, 名称, 名稱"))


def _machines(entries: Entries) -> Iterator[Machine]:
    if not entries.rows:
        raise Unreadable("The file lists no machine. Give each a row, with its name and its number of shafts.")
    seen: dict[str, int] = {}
    total = 0
    for index, name, shafts in entries.sound_values("machine", "shafts"):
        row = entries.rows[index].number
        if is_total(name) and shafts == total:
            entries.skipped.append(Finding(f"A total: {quoted(name)}.", row))
        elif (first := seen.setdefault(spaced(name), row)) != row:
            entries.fault(index, "machine", f"{quoted(name)} is also in row {first}. Give each machine its own name.")
        elif (total := total + shafts) > MAX_SHAFTS:
            entries.fault(index, "shafts", f"This makes {total:,} shafts in all; the limit is {MAX_SHAFTS:,}.")
        else:
            yield Machine(name, shafts)


MACHINES = Kind(
    "machines",
    (
        replace(MACHINE, vocabulary=_NAME, required=True, aside=False),
        TableField("shafts", "Shafts", Holds.WHOLE, _SHAFTS, required=True, least=1, most=MAX_SHAFTS),
    ),
    _machines,
)
