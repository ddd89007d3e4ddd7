"""A shop-floor list as a sheet for A4, and as a CSV file."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from html import escape
from importlib.resources import files
from itertools import groupby

from scheduler.domain import Outage
from scheduler.replanning.shop_floor import Run, WorkList
from scheduler.reports.csv_files import table_csv
from scheduler.wording import count, day

CSV_COLUMNS = ("shaft", "first_day", "last_day", "order_id", "customer", "side", "stage", "quantity", "changeover")

STYLE = files("scheduler.reports").joinpath("work_list.css").read_text(encoding="utf-8")


def work_list_csv(work: WorkList) -> bytes:
    """`changeover` is yes wherever the shaft has to be set up, for its first work too."""
    rows = (
        (
            *(run.shaft, run.first_day, run.last_day, run.order.order_id, run.order.customer),
            *(run.side, run.stage, run.quantity, run.start != "goes on"),
        )
        for run in work.runs
    )
    return table_csv(CSV_COLUMNS, rows)


def work_list_page(work: WorkList, source: str) -> bytes:
    """A file that any browser opens and prints."""
    head = f'<meta charset="utf-8"><title>{_title(work)}</title><style>{STYLE}</style>'
    body = work_list_sheet(work, source)
    return f'<!doctype html><html lang="en"><head>{head}</head><body>{body}</body></html>'.encode()


def work_list_sheet(work: WorkList, source: str) -> str:
    """The list as HTML, for STYLE. `source` says which plan it comes from."""
    has_days, has_customers = work.first_day != work.last_day, any(run.order.customer for run in work.runs)
    titles = ["Shaft", *["Days"] * has_days, "Order", *["Customer"] * has_customers, "Side", "Stage"]
    header = "".join(f"<th>{title}</th>" for title in titles)
    header += '<th class="number">Quantity</th><th>Changeover</th><th>Done</th>'
    width = len(titles) + 3
    rows: dict[int, list[tuple[date, str]]] = defaultdict(list)
    for run in work.runs:
        rows[run.shaft].append((run.first_day, _run_cells(run, work.stage1_days, has_days, has_customers)))
    for outage in work.outages:
        rows[outage.shaft].append((outage.first_day, _outage_cell(outage, width - 1)))
    shafts = "".join(_shaft_rows(shaft, [cells for _, cells in sorted(rows[shaft])]) for shaft in sorted(rows))
    # The table's head repeats on every printed page, so a loose page still says which list it belongs to.
    running = f'<tr><th class="running" colspan="{width}">{_title(work)}</th></tr>'
    idle = f"<p>Shafts without work: {_ranges(work.idle_shafts)}.</p>" if work.idle_shafts else ""
    return (
        f'<section class="work-list"><h1>{_title(work)}</h1>'
        f"<p>{escape(source)}. {count(work.changeovers, 'changeover')}.</p>"
        f"<table><thead>{running}<tr>{header}</tr></thead>{shafts}</table>{idle}</section>"
    )


def _title(work: WorkList) -> str:
    days = dict.fromkeys([work.first_day, work.last_day])
    return f"Shop-floor list, {' to '.join(map(day, days))}"


def _shaft_rows(shaft: int, rows: Sequence[str]) -> str:
    first = f'<tr><th scope="rowgroup" rowspan="{len(rows)}">{shaft}</th>{rows[0]}</tr>'
    return f"<tbody>{first}{''.join(f'<tr>{cells}</tr>' for cells in rows[1:])}</tbody>"


def _run_cells(run: Run, stage1_days: int, has_days: bool, has_customers: bool) -> str:
    days = "–".join(f"{when:%a} {when.day}" for when in dict.fromkeys([run.first_day, run.last_day]))
    of_stage1 = f' <span class="quiet">(day {_ranges(run.stage1_days)} of {stage1_days})</span>' * (run.stage == 1)
    return "".join(
        [
            f"<td>{days}</td>" * has_days,
            f'<td class="text">{escape(run.order.order_id)}</td>',
            f'<td class="text">{escape(run.order.customer)}</td>' * has_customers,
            f"<td>{run.side}</td><td>{run.stage}{of_stage1}</td>",
            f'<td class="number">{f"{run.quantity:,}" if run.quantity else ""}</td>',
            f'<td class="text">{_changeover(run)}</td><td class="box"></td>',
        ]
    )


def _changeover(run: Run) -> str:
    if run.after:
        return f'<b>Change</b> <span class="quiet">from {escape(" ".join(run.after))}</span>'
    return "<b>Set up</b>" if run.start == "set-up" else ""


def _outage_cell(outage: Outage, width: int) -> str:
    days = " to ".join(map(day, dict.fromkeys([outage.first_day, outage.last_day])))
    return f'<td colspan="{width}"><i>Out of service, {days}</i></td>'


def _ranges(numbers: Sequence[int]) -> str:
    """Such as "1–4, 7"."""
    groups = ([number for _, number in group] for _, group in groupby(enumerate(numbers), lambda at: at[1] - at[0]))
    return ", ".join(f"{group[0]}–{group[-1]}" if len(group) > 1 else str(group[0]) for group in groups)
