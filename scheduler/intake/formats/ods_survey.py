"""A look through an .ods workbook's XML, for its error cells, formulas, percentages, currencies and hidden rows."""

from xml.parsers import expat
from zipfile import ZipFile

from scheduler.intake import limits
from scheduler.intake.formats.survey import Survey

_MARKS = (b":formula=", b':value-type="currency"', b':value-type="percentage"', b":visibility=")
_SAVED_VALUES = {"office:value", "office:date-value", "office:boolean-value", "office:string-value"}
_MOST_NOTED = 10**6


def survey_ods(archive: ZipFile, max_rows: int) -> dict[str, Survey]:
    """The survey of each sheet, by name."""
    content = archive.read("content.xml")
    surveyor = _Surveyor(max_rows)
    if any(mark in content for mark in _MARKS):
        parser = expat.ParserCreate()
        parser.StartElementHandler = surveyor.begin
        try:
            parser.Parse(content, True)
        except expat.ExpatError:
            return {}  # it is for calamine to say whether the workbook is damaged
    return surveyor.surveys


class _Surveyor:
    def __init__(self, max_rows: int) -> None:
        self.surveys: dict[str, Survey] = {}
        self._max_rows, self._noted = max_rows, 0
        self._survey = Survey()
        self._rows, self._columns = range(1, 1), range(0)

    def begin(self, tag: str, attributes: dict[str, str]) -> None:
        match tag:
            case "table:table":
                self._survey = self.surveys[attributes.get("table:name", "")] = Survey()
                self._rows = range(1, 1)
            case "table:table-row":
                self._rows, self._columns = _following(self._rows, attributes, "rows"), range(0)
                if attributes.get("table:visibility", "visible") != "visible" and self._has_room(len(self._rows)):
                    self._survey.hidden_rows.update(self._rows)
            case "table:table-cell" | "table:covered-table-cell":
                self._columns = _following(self._columns, attributes, "columns")
                self._note_cell(attributes)

    def _note_cell(self, attributes: dict[str, str]) -> None:
        formula, value_type = attributes.get("table:formula"), attributes.get("office:value-type")
        if attributes.get("calcext:value-type") == "error":
            found, text = self._survey.errors, "#ERROR"
        elif formula and not value_type and not attributes.keys() & _SAVED_VALUES and '""' not in formula:
            found, text = self._survey.uncalculated, formula.partition("=")[2]
        elif value_type == "percentage":
            found, text = self._survey.formats, "0%"
        elif currency := attributes.get("office:currency"):
            found, text = self._survey.formats, f"[${currency}]0"
        else:
            return
        if self._columns.stop <= limits.MAX_COLUMNS and self._has_room(len(self._rows) * len(self._columns)):
            found.update({(row, column): text for row in self._rows for column in self._columns})

    def _has_room(self, cells: int) -> bool:
        """A few bytes can repeat a cell a billion times."""
        fits = len(self._rows) <= self._max_rows and self._noted + cells <= _MOST_NOTED
        self._noted += cells if fits else 0
        return fits


def _following(before: range, attributes: dict[str, str], what: str) -> range:
    repeats = attributes.get(f"table:number-{what}-repeated", "1")
    return range(before.stop, before.stop + (int(repeats[:9]) if repeats.isdecimal() else 1))
