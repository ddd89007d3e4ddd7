"""The questions that a file raises, and a widget for each choice of how it is read."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from scheduler.intake import Finding
from scheduler.intake.choices import DATE_FORMATS, ENCODINGS, NUMBER_FORMATS, SEPARATORS
from scheduler.intake.columns.schema import Holds, TableField
from scheduler.ui.orders.pending import Pending
from scheduler.ui.text import plain

_WIDTH = 186
_MORE_ENCODINGS = {
    "cp1250": "Central European (Windows-1250)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1254": "Turkish (Windows-1254)",
    "cp949": "Korean (EUC-KR)",
    "cp850": "Western (DOS)",
    "mac-roman": "Western (Mac)",
}
_OPTIONS: dict[str, Mapping[str, str]] = {
    "date_format": DATE_FORMATS,
    "number_format": NUMBER_FORMATS,
    "encoding": ENCODINGS | _MORE_ENCODINGS,
    "separator": {character: name.title() for name, character in SEPARATORS.items()},
}


def ask(pending: Pending[Any]) -> None:
    """Each open question, with a button for each likely answer."""
    questions = pending.reading.questions
    if about_columns := [str(question) for question in questions if question.choice == "columns"]:
        st.warning(plain("\n".join(about_columns) + " Choose below."), icon=":material/help:")
    for field in pending.kind.fields:
        if field.without and any((each.field, each.choice) == (field.key, "columns") for each in questions):
            st.button(f"No such column: {field.without}", on_click=pending.choose_column, args=(field.key, ""))
    for number, question in enumerate(questions):
        if not question.choice:
            st.error(plain(question), icon=":material/error:")
        elif question.choice != "columns":
            st.warning(plain(question), icon=":material/help:")
            with st.container(horizontal=True):
                for place, (label, answer) in enumerate(_answers(question).items()):
                    key = pending.key(f"answer-{number}-{place}")
                    st.button(plain(label), key=key, on_click=pending.choose, kwargs={question.choice: answer})


def _answers(question: Finding) -> dict[str, object]:
    if question.choice == "price_times_quantity":
        return {"Take price times quantity": True}
    return {_OPTIONS.get(question.choice, {}).get(answer, answer): answer for answer in question.answers}


def show_choices(pending: Pending[Any]) -> None:
    """The choices that matter most in a row, and the others folded away."""
    understood = pending.reading.understood
    about_file = any(each.choice in ("encoding", "separator", "header_row") for each in pending.reading.questions)
    if not (understood.headings or understood.sheets or understood.encoding or about_file):
        return
    fields = _fields(pending)
    main = [each for each in fields if each.required or each.key == "unit_price"]
    with st.container(horizontal=True):
        if len(understood.sheets) > 1:
            sheets = {sheet: sheet for sheet in understood.sheets}
            _select(pending, "Sheet", sheets, understood.sheet, partial(_choose, pending, "sheet"))
        for each in main:
            _column(pending, each)
        if any(each.holds is Holds.DATE for each in fields):
            _format(pending, "Dates", "date_format")
        if fields:
            _format(pending, "Numbers", "number_format")
    if pending.reading.closed_lines or pending.choices.keep_closed:
        _checkbox(pending, "Also plan the lines that are closed, cancelled or delivered", "keep_closed")
    with st.expander("Optional columns, headings and encoding", expanded=about_file, type="compact"):
        with st.container(horizontal=True):
            for each in fields:
                if each not in main:
                    _column(pending, each)
        _file_choices(pending)


def _fields(pending: Pending[Any]) -> list[TableField]:
    unwanted = ("revenue",) if pending.choices.price_times_quantity else ("unit_price", "price_per")
    offered = [each for each in pending.kind.fields if not each.aside and each.key not in unwanted]
    return offered if pending.reading.understood.headings else []


def _column(pending: Pending[Any], field: TableField) -> None:
    understood = pending.reading.understood
    options = {understood.column_name(at): understood.column_title(at) for at in range(len(understood.headings))}
    needed = field.required or field.key == "unit_price"
    if field.without or not needed:
        options[""] = f"None: {field.without}" if field.without else "None"
    if field.key in understood.columns:
        current: str | None = understood.column_name(understood.columns[field.key])
    else:
        current = dict(pending.choices.columns).get(field.key, None if needed else "")
    _select(pending, field.label, options, current, partial(pending.choose_column, field.key))


def _format(pending: Pending[Any], label: str, choice: str) -> None:
    """The first option says what the file itself settles."""
    options, chosen = _OPTIONS[choice], getattr(pending.choices, choice)
    found = {name for name in pending.reading.understood.formats.values() if name in options}
    if any(question.choice == choice for question in pending.reading.questions):
        automatic = "Not clear"
    elif len(found) == 1 and not chosen:
        automatic = f"Found: {found.pop().replace('-', ' ')}"
    else:
        automatic = "As in the file"
    _select(pending, label, {"": automatic, **options}, chosen or "", partial(_choose, pending, choice))


def _file_choices(pending: Pending[Any]) -> None:
    understood = pending.reading.understood
    with st.container(horizontal=True, vertical_alignment="bottom"):
        row_key = pending.key("header-row")
        st.number_input(
            "Row of headings",
            min_value=0,
            value=pending.choices.header_row or understood.header_row,
            key=row_key,
            on_change=pending.while_current(lambda: pending.choose(header_row=st.session_state[row_key])),
            help="0 if the file has no headings.",
            width=_WIDTH,
        )
        if not understood.sheets:
            for label, choice in (("Encoding", "encoding"), ("Separator", "separator")):
                current = getattr(understood, choice) or getattr(pending.choices, choice)
                options = {**({current: current} if current else {}), **_OPTIONS[choice]}
                _select(pending, label, options, current, partial(_choose, pending, choice))
        if "unit_price" in pending.kind.by_key:
            _checkbox(pending, "Revenue is price times quantity", "price_times_quantity")


def _checkbox(pending: Pending[Any], label: str, choice: str) -> None:
    key = pending.key(choice.replace("_", "-"))
    changed = pending.while_current(lambda: pending.choose(**{choice: st.session_state[key]}))
    st.checkbox(label, getattr(pending.choices, choice), key=key, on_change=changed)


def _choose(pending: Pending[Any], choice: str, value: str) -> None:
    pending.choose(**{choice: value or None})


def _select(
    pending: Pending[Any], label: str, options: Mapping[str, str], current: str | None, take: Callable[[str], None]
) -> None:
    key = pending.key(label)

    def changed() -> None:
        if st.session_state[key] is not None:
            take(st.session_state[key])

    index = list(options).index(current) if current is not None and current in options else None
    st.selectbox(
        label,
        options,
        index,
        options.__getitem__,
        key,
        on_change=pending.while_current(changed),
        placeholder="Choose",
        width=_WIDTH,
    )
