"""Keeps the planner's choices for an export, and puts them to the next file that has the same headings."""

from contextlib import suppress

from scheduler.domain import InputError, Order
from scheduler.intake.columns.headings import squeezed
from scheduler.intake.values.date_format import SWAPPED
from scheduler.store.scenario import ColumnChoices
from scheduler.ui.orders.pending import Pending

_FORMATS = ("date_format", "number_format")
_SWITCHES = ("price_times_quantity", "keep_closed")
_COLUMN = "column:"


def remember(pending: Pending[Order], stored: ColumnChoices) -> ColumnChoices:
    """`stored`, with the choices made for this file."""
    choices = pending.choices
    kept = {f"{_COLUMN}{field}": name for field, name in choices.columns}
    kept |= {name: value for name in _FORMATS if (value := getattr(choices, name)) not in (None, SWAPPED)}
    kept |= {name: "yes" for name in _SWITCHES if getattr(choices, name)}
    signature = _signature(pending)
    others = {other: each for other, each in stored.items() if other != signature}
    return others | {signature: kept} if kept and signature else others


def recall(pending: Pending[Order], stored: ColumnChoices) -> None:
    """A format is recalled only where the file leaves it in doubt: what a file proves beats what an earlier one was."""
    if not (kept := stored.get(_signature(pending))):
        return
    before = pending.choices
    columns = tuple((name.removeprefix(_COLUMN), value) for name, value in kept.items() if name.startswith(_COLUMN))
    pending.choose(columns=columns, **{name: name in kept for name in _SWITCHES})
    in_doubt = {finding.choice for finding in (*pending.reading.questions, *pending.reading.warnings)}
    with suppress(InputError):  # an imported scenario may name any format
        pending.choose(**{name: kept[name] for name in _FORMATS if name in kept and name in in_doubt})
    pending.remembered = pending.choices != before


def _signature(pending: Pending[Order]) -> str:
    """Blank for a file without headings, whose columns could be anything next time."""
    return ",".join(map(squeezed, pending.reading.understood.headings)).rstrip(",")
