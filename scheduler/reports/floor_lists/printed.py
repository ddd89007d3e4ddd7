"""The work list and the setter's list as HTML, for A4."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from html import escape
from importlib.resources import files
from itertools import groupby

from scheduler.domain import Outage
from scheduler.replanning.shop_floor import Run, WorkList
from scheduler.reports.shafts import machine_title, number_ranges, shafts_in_words
from scheduler.wording import count, day

STYLE = files("scheduler.reports.floor_lists").joinpath("printed.css").read_text(encoding="utf-8")
MOST_COLUMNS_UPRIGHT = 8  # beside the shaft; a list with more is printed across the page


@dataclass(frozen=True)
class Printout:
    """`source` says which plan the list comes from, and `warning` why it may no longer hold."""

    source: str
    for_setter: bool = False
    page_per_machine: bool = False
    warning: str = ""


@dataclass(frozen=True)
class _Column:
    """`cell` gives HTML, and `look` is the cell's class in printed.css."""

    title: str
    cell: Callable[[Run], str]
    look: str = ""


def list_page(work: WorkList, printout: Printout) -> bytes:
    """A file that any browser opens and prints."""
    head = f'<meta charset="utf-8"><title>{_title(work, printout)}</title><style>{STYLE}</style>'
    return f'<!doctype html><html lang="en"><head>{head}</head><body>{list_html(work, printout)}</body></html>'.encode()


def list_html(work: WorkList, printout: Printout) -> str:
    """The list, for STYLE. No page is spent on a machine that has nothing to do."""
    columns = _setters_columns(work) if printout.for_setter else _work_columns(work)
    parts = [work.for_machine(name) for name in work.machines] if printout.page_per_machine else [work]
    busy = [part for part in parts if (part.changeovers if printout.for_setter else part.runs)] or [work]
    look = "work-list" + " roomy" * printout.page_per_machine + " wide" * (len(columns) > MOST_COLUMNS_UPRIGHT)
    return f'<section class="{look}">{"".join(_article(part, columns, printout) for part in busy)}</section>'


def _article(work: WorkList, columns: Sequence[_Column], printout: Printout) -> str:
    title, width = _title(work, printout), len(columns) + 1
    titles = "".join(f'<th class="{column.look}">{column.title}</th>' for column in columns)
    # The table's head repeats on every printed page, so a loose page still says which list it belongs to.
    running = f'<tr><th class="running" colspan="{width}">{"Out of date. " * bool(printout.warning)}{title}</th></tr>'
    body = _setters_rows(work, columns) if printout.for_setter else _work_rows(work, columns)
    warning = f'<p class="outdated">Out of date. {escape(printout.warning)}</p>' if printout.warning else ""
    idle = [] if printout.for_setter else work.idle_shafts
    return (
        f"<article><h1>{title}</h1><p>{escape(printout.source)}. {count(len(work.changeovers), 'changeover')}.</p>"
        f"{warning}<table><thead>{running}<tr><th>Shaft</th>{titles}</tr></thead>{body}</table>"
        f"{f'<p>Shafts without work: {number_ranges(idle)}.</p>' if idle else ''}</article>"
    )


def _title(work: WorkList, printout: Printout) -> str:
    name = "Changeovers" if printout.for_setter else "Shop-floor list"
    machine = f"{escape(machine_title(work.machines[0]))}: " if len(work.machines) == 1 and work.machines[0] else ""
    return f"{machine}{name}, {_days(work.first_day, work.last_day)}"


def _work_columns(work: WorkList) -> list[_Column]:
    has_customers = any(run.order.customer for run in work.runs)
    return [
        *[_Column("Days", _short_days)] * (work.first_day != work.last_day),
        _Column("Order", lambda run: escape(run.order.order_id), "text"),
        *_part_column(work),
        *[_Column("Customer", lambda run: escape(run.order.customer), "text")] * has_customers,
        _Column("Side", lambda run: run.side),
        _Column("Stage", _stage),
        _Column("Changeover", _changeover, "text"),
        _Column("Quantity", lambda run: f"{run.quantity:,}" if run.quantity else "", "number"),
        _Column("Made", lambda run: f'<span class="{"line" if run.quantity else "box"}"></span>', "by-hand"),
    ]


def _setters_columns(work: WorkList) -> list[_Column]:
    return [
        _Column("From", lambda run: _side(*run.after) if run.after else '<span class="quiet">Empty</span>', "text"),
        _Column("To", lambda run: f"<b>{_side(run.order.order_id, run.side)}</b>", "text"),
        *_part_column(work),
        _Column("For", lambda run: f"Stage {run.stage}"),
        _Column("Done", lambda _: '<span class="box"></span>'),
    ]


def _part_column(work: WorkList) -> list[_Column]:
    has_parts = any(run.order.part for run in work.runs)
    return [_Column("Part", lambda run: escape(run.order.part), "text")] * has_parts


def _work_rows(work: WorkList, columns: Sequence[_Column]) -> str:
    rows: dict[int, list[tuple[date, str]]] = defaultdict(list)
    for run in work.runs:
        rows[run.shaft].append((run.first_day, _cells(run, columns)))
    for outage in work.outages:
        rows[outage.shaft].append((outage.first_day, _outage_cell(outage, len(columns))))
    by_shaft = {shaft: [cells for _, cells in sorted(rows[shaft])] for shaft in sorted(rows)}
    return _by_machine(work, by_shaft, len(columns) + 1)


def _setters_rows(work: WorkList, columns: Sequence[_Column]) -> str:
    width, html = len(columns) + 1, []
    for when, runs in groupby(work.changeovers, key=lambda run: run.first_day):
        if work.first_day != work.last_day:
            html.append(_heading(day(when), width, "day"))
        html.append(_by_machine(work, {run.shaft: [_cells(run, columns)] for run in runs}, width))
    return "".join(html)


def _by_machine(work: WorkList, rows: dict[int, list[str]], width: int) -> str:
    """Each shaft's rows, under a heading for each machine where there are several."""
    html, has_headings = [], len(work.machines) > 1
    for name, shafts in groupby(rows, key=work.machine_of.__getitem__):
        if has_headings:
            numbers = shafts_in_words([shaft for shaft, machine in work.machine_of.items() if machine == name])
            html.append(
                _heading(f'{escape(machine_title(name))} <span class="quiet">{numbers}</span>', width, "machine")
            )
        html.extend(_shaft_rows(shaft, rows[shaft]) for shaft in shafts)
    return "".join(html)


def _heading(html: str, width: int, look: str) -> str:
    return f'<tbody class="heading {look}"><tr><th colspan="{width}">{html}</th></tr></tbody>'


def _shaft_rows(shaft: int, rows: Sequence[str]) -> str:
    first = f'<tr><th scope="rowgroup" rowspan="{len(rows)}">{shaft}</th>{rows[0]}</tr>'
    return f"<tbody>{first}{''.join(f'<tr>{cells}</tr>' for cells in rows[1:])}</tbody>"


def _cells(run: Run, columns: Iterable[_Column]) -> str:
    return "".join(f'<td class="{column.look}">{column.cell(run)}</td>' for column in columns)


def _short_days(run: Run) -> str:
    return "–".join(f"{when:%a} {when.day}" for when in dict.fromkeys([run.first_day, run.last_day]))


def _stage(run: Run) -> str:
    if run.stage == 2:
        return "2"
    return f'1 <span class="quiet">(day {number_ranges(run.stage1_days)} of {run.stage1_length})</span>'


def _changeover(run: Run) -> str:
    if run.after:
        return f'<b>From</b> <span class="quiet">{escape(" ".join(run.after))}</span>'
    return "<b>Set up</b>" if run.start == "set-up" else ""


def _side(order_id: str, side: str) -> str:
    return f"{escape(order_id)}, side {side}"


def _outage_cell(outage: Outage, width: int) -> str:
    reason = f": {escape(outage.reason)}" if outage.reason else ""
    days = _days(outage.first_day, outage.last_day)
    return f'<td class="text" colspan="{width}"><i>Out of service, {days}{reason}</i></td>'


def _days(first: date, last: date) -> str:
    return " to ".join(map(day, dict.fromkeys([first, last])))
