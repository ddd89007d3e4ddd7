"""What a planner can decide about how a file is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from scheduler.domain import InputError
from scheduler.domain.values import assign

DATE_FORMATS = {
    "day-first": "Day first (31/12/2025)",
    "month-first": "Month first (12/31/2025)",
    "year-first": "Year first (2025-12-31)",
    "swapped": "Excel swapped day and month: swap them back",
    "thai": "Day first, with Thai years (31/12/68)",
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
    `header_row` counts from 1, and 0 says that the file has no headings. `keep_closed` also plans the lines that
    the file shows as closed, cancelled or delivered.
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
    keep_closed: bool = False

    def __post_init__(self) -> None:
        assign(self, columns=tuple(dict(self.columns).items()))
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


@dataclass(frozen=True)
class Repairs:
    """Changes to single rows of one file: `cells` gives new text by row number and field."""

    cells: Mapping[int, Mapping[str, str]] = field(default_factory=dict)
    left_out: frozenset[int] = frozenset()
