"""A file that has been uploaded but not yet taken, with the planner's choices and repairs so far."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any, Generic, TypeVar
from uuid import uuid4

from scheduler.intake import Choices, Kind, Reading, Repairs, read_table

T = TypeVar("T")

_MOVES_ROWS = {"sheet", "separator", "header_row"}


class Pending(Generic[T]):
    """It lives in the session, so a visit to another page does not lose it."""

    def __init__(self, kind: Kind[T], data: bytes, name: str) -> None:
        self.kind, self.data, self.name = kind, data, name
        self.choices = Choices()
        self.repairs = Repairs()
        self.remembered = False
        self._once_faulty: dict[int, Mapping[str, str]] = {}
        self._token = uuid4().hex

    @cached_property
    def reading(self) -> Reading[T]:
        return read_table(self.kind, self.data, self.name, self.choices, self.repairs)

    def key(self, name: str) -> str:
        """A widget's key, which changes whenever the widget must show the reading afresh."""
        return f"{name}-{self._token}"

    def while_current(self, callback: Callable[[], None]) -> Callable[[], None]:
        """For a widget's `on_change`: a lagging browser can still send the value of one that has been replaced."""
        token = self._token
        return lambda: callback() if token == self._token else None

    def choose(self, **changes: Any) -> None:
        if changes.keys() & _MOVES_ROWS:
            changes = {"columns": (), **({"header_row": None} if "sheet" in changes else {}), **changes}
            self.repairs = Repairs()
        self.choices = replace(self.choices, **changes)
        self._once_faulty = {}
        self._token = uuid4().hex
        self._read_again()

    def choose_column(self, key: str, name: str) -> None:
        """A column can hold one field, so it leaves any other that it was chosen for. Repairs to the field lapse."""
        others = [(other, taken) for other, taken in self.choices.columns if taken != name or not name]
        cells = {
            row: {field: text for field, text in repaired.items() if field != key}
            for row, repaired in self.repairs.cells.items()
        }
        self.repairs = replace(self.repairs, cells={row: repaired for row, repaired in cells.items() if repaired})
        self.choose(columns=(*others, (key, name)))

    def rows_to_mend(self) -> dict[int, Mapping[str, str]]:
        """The text of each row that is or was faulty. A mended row stays, so that the table does not jump."""
        self._once_faulty = dict(self.reading.faulty_cells) | self._once_faulty
        rows = sorted(self._once_faulty.keys() | self.repairs.cells.keys() | self.repairs.left_out)
        return {row: {**self._once_faulty.get(row, {}), **self.repairs.cells.get(row, {})} for row in rows}

    def mend(self, row: int, cells: Mapping[str, str]) -> None:
        mended = {**self.repairs.cells.get(row, {}), **cells}
        self.repairs = replace(self.repairs, cells={**self.repairs.cells, row: mended})
        self._read_again()

    def leave_out(self, rows: Iterable[int], out: bool = True) -> None:
        before = self.repairs.left_out
        self.repairs = replace(self.repairs, left_out=before.union(rows) if out else before.difference(rows))
        self._read_again()

    def leave_out_faulty_rows(self) -> None:
        self.leave_out([fault.row for fault in self.reading.faults if fault.row])
        self._token = uuid4().hex

    def _read_again(self) -> None:
        self.__dict__.pop("reading", None)
