"""What a fresh upload changes in the order book, and its questions, shown on the Orders page before it is saved."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import streamlit as st

from scheduler.domain import ORDER_FIELDS, Field, Order, limits
from scheduler.intake import Reading
from scheduler.replanning import Situation
from scheduler.replanning.exports.book_changes import Answers, BookChanges, Delivery, Fate, OrderChange
from scheduler.replanning.exports.book_notes import book_notes, describe_line, describe_row, unexplained
from scheduler.replanning.exports.lines import Known
from scheduler.replanning.exports.pairing import Doubt
from scheduler.replanning.notes import name_orders
from scheduler.ui.replan.tables import show_table
from scheduler.ui.text import plain
from scheduler.wording import count, day, field_value

Key = Callable[[str], str]

_FATES: dict[Fate, str] = {
    "keep": "Keep planning them",
    "shipped": "They are finished, and have shipped",
    "drop": "Drop them: no more is to be made",
}
_ONE_BY_ONE = "Decide for each"
_ASKED_AT_ONCE = 8
_NO_ROW = 0


def on_day_of_export(situation: Situation, key: Key) -> Situation:
    """What is finished, and so what has shipped, depends on the morning that the export shows."""
    if (released := situation.state.released) is None:
        return situation
    usual = max(situation.today, released.start)
    # The planner may upload before moving the start date on. The clock counts only while the plan runs.
    if usual == released.start < date.today() <= (released.result.plan.last_date or date.min):
        usual = date.today()
    st.markdown("Start date", width="content")
    start = st.date_input(
        "Start date",
        usual,
        min_value=released.start,
        max_value=date(limits.LAST_YEAR, 12, 31),
        format="YYYY-MM-DD",
        key=key("export-day"),
        label_visibility="collapsed",
        width=130,
    )
    st.caption("The day of this export. Work planned before it counts as done.")
    return situation.on(start)


def review_new_book(
    situation: Situation, reading: Reading[Order], key: Key, adding: bool = False, currency: str = ""
) -> tuple[BookChanges, bool]:
    """The changes, and whether the planner has answered every question about them."""
    summary = st.container()
    answers = Answers()
    changes = BookChanges(situation, reading, answers, adding=adding)
    asked: set[str] = set()
    # An answer can settle other doubts, or raise new ones.
    while doubts := [doubt for doubt in changes.doubts if doubt.known.order_id not in asked]:
        rows = _ask_which_rows(doubts, key, currency)
        asked.update(doubt.known.order_id for doubt in doubts)
        if rows:
            answers = replace(answers, rows={**answers.rows, **rows})
            changes = BookChanges(situation, reading, answers, adding=adding)
    is_settled = not changes.doubts
    if is_settled:
        fates = _ask_about_missing(changes.missing, key, currency) if changes.missing else {}
        falls = [each for each in changes.deliveries if each.fall.unexplained] if situation.is_running else []
        made = _ask_about_falls(falls, key) if falls else {}
        is_settled = len(fates) == len(changes.missing) and len(made) == len(falls)
        if fates or made:
            changes = BookChanges(situation, reading, replace(answers, fates=fates, made=made), adding=adding)
    if situation.orders or situation.is_running:
        with summary:
            _summarise(changes)
    return changes, is_settled


def _summarise(changes: BookChanges) -> None:
    is_running = changes.before.is_running
    st.markdown(
        f"Compared with the current orders: **{len(changes.new):,} new, {len(changes.changed):,} changed, "
        f"{len(changes.gone):,} gone**, and {changes.unchanged:,} the same."
        + (" Orders that stay keep their progress." if is_running else "")
    )
    if not changes.doubts and (notes := list(book_notes(changes))):
        st.info(plain("\n".join(notes)), icon=":material/info:")
    if rows := _rows(changes):
        with st.expander("See what differs"):
            show_table(rows, "The orders that are new, changed or gone")


def _ask_which_rows(doubts: Sequence[Doubt], key: Key, currency: str) -> dict[str, int | None]:
    names = name_orders(doubt.known.order_id for doubt in doubts)
    st.warning(plain(f"It is not clear which row of this file is {names}. The wrong row would get its progress."))
    if len(doubts) > _ASKED_AT_ONCE and st.checkbox("Take the likeliest row for each", key=key(f"likeliest-{names}")):
        return {doubt.known.order_id: doubt.likeliest.line.row if doubt.likeliest else None for doubt in doubts}
    answers = {}
    for doubt in doubts:
        known = doubt.known
        options = {row.line.row: f"Row {row.line.row}: {describe_row(row, currency)}" for row in doubt.candidates}
        options[_NO_ROW] = "None of them: this line is not in the file"
        row = st.selectbox(
            plain(f"Which row is order {known.order_id} ({describe_line(known, currency)})?"),
            options,
            index=None,
            format_func=options.__getitem__,
            key=key(f"row-of-{known.order_id}"),
            placeholder="Choose a row",
        )
        if row is not None:
            answers[known.order_id] = row or None
    return answers


def _ask_about_missing(missing: Sequence[Known], key: Key, currency: str) -> dict[str, Fate]:
    advice = "An order that you keep leaves the plan by itself once it is finished."
    names = name_orders(line.order_id for line in missing)
    st.warning(plain(f"Under way, but missing from this file: {names}. {advice}"), icon=":material/help:")
    questions = {line.order_id: f"Order {line.order_id} ({describe_line(line, currency)})" for line in missing}
    return _ask_of_all("What becomes of the missing work?", questions, _FATES, key("missing"))


def _ask_about_falls(falls: Sequence[Delivery], key: Key) -> dict[str, bool]:
    sentences = [unexplained(each) for each in falls[:_ASKED_AT_ONCE]]
    more = [f"And {len(falls) - _ASKED_AT_ONCE:,} more."] if len(falls) > _ASKED_AT_ONCE else []
    st.warning(plain("\n".join(sentences + more)), icon=":material/help:")
    questions = {each.known.order_id: f"{each.fall.unexplained:,} of order {each.known.order_id}" for each in falls}
    options = {True: "They were made here, and delivered", False: "They were cancelled, or came from stock"}
    return _ask_of_all("What became of the other parts?", questions, options, key("falls"))


def _ask_of_all(label: str, questions: dict[str, str], options: dict[Any, str], key: str) -> dict[str, Any]:
    """One answer for all the orders in `questions`, or one for each. Orders without an answer are left out."""
    words = options | ({_ONE_BY_ONE: _ONE_BY_ONE} if len(questions) > 1 else {})
    answer = st.radio(
        label,
        words,
        index=None,
        format_func=words.__getitem__,
        horizontal=True,
        key=f"{key}-{hash(tuple(questions))}",
    )
    if answer != _ONE_BY_ONE:
        return {} if answer is None else dict.fromkeys(questions, answer)
    answers = {
        order_id: st.radio(
            plain(question), options, None, options.__getitem__, key=f"{key}-of-{order_id}", horizontal=True
        )
        for order_id, question in questions.items()
    }
    return {order_id: answer for order_id, answer in answers.items() if answer is not None}


def _rows(changes: BookChanges) -> list[dict[str, object]]:
    before = changes.before
    states = dict.fromkeys(before.under_way, "Under way") | dict.fromkeys(before.completion_dates, "Finished")
    entries = [
        *(("Changed", change.after, _differences(change)) for change in changes.changed),
        *(("Gone", line.order, _terms(line.order)) for line in changes.gone if line.order),
        *(("New", order, _terms(order)) for order in changes.new),
    ]
    return [
        {"Order": order.order_id, "Change": kind, "Details": details}
        | ({"Progress": states.get(order.order_id, "Not started")} if states else {})
        for kind, order, details in entries
    ]


def _terms(order: Order) -> str:
    return f"{count(order.quantity, 'part')}, due {day(order.due_date)}"


def _differences(change: OrderChange) -> str:
    return "; ".join(
        f"{ORDER_FIELDS[name].label.lower()} "
        + " → ".join(_shown(ORDER_FIELDS[name], getattr(order, name)) for order in (change.before, change.after))
        for name in change.fields
    )


def _shown(field: Field, value: object) -> str:
    if field.kind == "flag":
        return "yes" if value else "no"
    return "blank" if value in (None, "") else field_value(field, value)
