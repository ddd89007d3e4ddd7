"""What a planner can decide about how a file is read."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from scheduler.domain import InputError
from scheduler.domain.values import assign

DATE_FORMATS = {
    "day-first": "Day first (31/12/2025)",
    "month-first": "Month first (12/31/2025)",
    "year-first": "Year first (2025-12-31)",
    "swapped": "Excel swapped day and month: swap them back",
}
NUMBER_FORMATS = {"decimal-point": "Decimal point (1,234.50)", "decimal-comma": "Decimal comma (1.234,50)"}
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western (Windows-1252)",
    "cp950": "Traditional Chinese (Big5)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp932": "Japanese (Shift-JIS)",
}


@dataclass(frozen=True)
class Choices:
    """The planner's decisions. What is left at None is worked out from the file, or asked.

    `columns` pairs a field, such as "due_date", with a heading or a column letter; with "" the field is not read.
    `header_row` counts from 1, and 0 says that the file has no headings. `made_for` holds the headings of the file
    that the choices were made for, so that remembered choices are not put to a file of another kind.
    """

    sheet: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header_row: int | None = None
    columns: tuple[tuple[str, str], ...] = ()
    date_format: str | None = None
    number_format: str | None = None
    price_times_quantity: bool = False
    skip_faulty: bool = False
    made_for: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        assign(self, columns=tuple(dict(self.columns).items()), made_for=tuple(self.made_for))
        if self.separator is not None:
            assign(self, separator=(SEPARATORS | {"\\t": "\t"}).get(self.separator, self.separator))
        if self.separator is not None and (len(self.separator) != 1 or self.separator in '"\r\n'):
            names = ", ".join(SEPARATORS)
            raise InputError(f'"{self.separator}" cannot separate cells. Give one character, or one of {names}.')
        if self.header_row is not None and self.header_row < 0:
            raise InputError(f"The header row counts from 1, or is 0 for none; it cannot be {self.header_row}.")
        for given, known in ((self.date_format, DATE_FORMATS), (self.number_format, NUMBER_FORMATS)):
            if given is not None and given not in known:
                raise InputError(f'"{given}" is not a known format. Choose one of {", ".join(known)}.')

    def as_dict(self) -> dict[str, Any]:
        """The choices in a form that JSON can hold."""
        return asdict(self)

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Choices":
        """The choices that `as_dict` gave."""
        return cls(**{each.name: stored[each.name] for each in fields(cls) if each.name in stored})


@dataclass(frozen=True)
class Repairs:
    """Changes to single rows of one file: `cells` gives new text by row number and field."""

    cells: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    left_out: frozenset[int] = frozenset()
