"""Outages, of single shafts or of whole machines."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from scheduler.domain import Machine, Outage
from scheduler.domain.machines import shafts_by_machine
from scheduler.intake.columns.entries import Entries
from scheduler.intake.columns.kind import Kind
from scheduler.intake.columns.layout import Layout
from scheduler.intake.columns.schema import Holds, TableField, Vocabulary
from scheduler.intake.findings import Finding, Unreadable, listed, quoted
from scheduler.intake.tables.shared_fields import FIRST_DAY, LAST_DAY, MACHINE, SHAFT
from scheduler.intake.values.numerals import read_numeral
from scheduler.intake.values.words import spaced

_REASON_NAMES = Vocabulary(
    (
        "cause, why, 原因, 停机原因, 停機原因, 理由, grund, motif, motivo",
        "note, remark, comment, description, 备注, 備註",
    )
)
_REASON = TableField("reason", "Reason", Holds.TEXT, _REASON_NAMES)


def outages_on(machines: Sequence[Machine]) -> Kind[Outage]:
    """The outages of a plant with these machines. A row that names only a machine gives an outage for each shaft."""
    build = partial(_outages, shafts_by_machine(machines))
    if not machines:
        return Kind("outages", (SHAFT, FIRST_DAY, LAST_DAY, _REASON, MACHINE), build, screen=_refuse_machine_names)
    where = replace(SHAFT, required=False, stand_in=""), replace(MACHINE, aside=False)
    return Kind("outages", (*where, FIRST_DAY, LAST_DAY, _REASON), build, arrange=_ask_for_shaft_or_machine)


def _refuse_machine_names(entries: Entries) -> None:
    machines = entries.cells["shaft"] if entries.layout.stood_in else entries.cells.get("machine", ())
    for shaft, machine in zip(entries.cells["shaft"], machines, strict=False):
        if machine and shaft in ("", machine) and not read_numeral(machine).values:
            raise Unreadable(
                f"{quoted(machine)} is a machine, but the plant's machines have not been named. "
                "Give the machines first, or write the numbers of the shafts."
            )


def _ask_for_shaft_or_machine(layout: Layout) -> None:
    if not layout.columns.keys() & {"shaft", "machine"}:
        layout.questions.append(
            Finding("No column is headed as the shaft or the machine.", field="shaft", choice="columns")
        )


def _outages(machines: Mapping[str, range], entries: Entries) -> Iterator[Outage]:
    names = {spaced(name): name for name in machines}
    keys = ("shaft", "machine", "first_day", "last_day", "reason")
    for index, shaft, machine, first_day, last_day, reason in entries.sound_values(*keys):
        shafts = machines.get(machine) or machines.get(names.get(spaced(machine or ""), ""))
        if last_day < first_day:
            entries.fault(index, "last_day", f"{last_day} is before the first day, {first_day}. Correct one of them.")
        elif machines and machine and not shafts:
            known = listed([quoted(name) for name in machines], most=12)
            entries.fault(index, "machine", f"There is no machine {quoted(machine)}. The machines are {known}.")
        elif shaft and shafts and shaft not in shafts:
            told = f"Shaft {shaft} is not on {quoted(machine)}, which has shafts {shafts[0]} to {shafts[-1]}."
            entries.fault(index, "shaft", f"{told} Correct one of the two.")
        elif not shaft and not shafts:
            key = "shaft" if "shaft" in entries.cells else "machine"
            entries.fault(index, key, "The cell is blank. Fill in the shaft or the machine.")
        else:
            yield from (
                Outage(each, first_day, last_day, reason or "") for each in ([shaft] if shaft else shafts or ())
            )


OUTAGES = outages_on(())
