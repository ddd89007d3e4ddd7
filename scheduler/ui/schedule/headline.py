"""The figures at the top of a plan."""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial

import streamlit as st

from scheduler import wording
from scheduler.domain import Result
from scheduler.reports.tables import headline
from scheduler.ui import jobs
from scheduler.ui.schedule.search import RULES, rule_penalties

_COMPACT = """<style>
.st-key-headline [data-testid="stMetricValue"] { font-size: 1.35rem; font-weight: 600; }
</style>"""


def show_headline(result: Result) -> None:
    job = jobs.ensure("rules", result.problem, partial(rule_penalties, result.problem))
    st.html(_COMPACT)
    with st.container(key="headline", horizontal=True, horizontal_alignment="distribute"):
        show_figures(result)
        for rule in RULES:
            _show_saving(result, rule, job.value or {})
        jobs.rerun_when_done(job)


def show_figures(result: Result) -> None:
    """The four figures of any plan, into the current container."""
    figures, last = headline(result), result.plan.last_date
    st.metric("Total penalty", wording.money(figures.total_penalty), width="content")
    st.metric("Late orders", f"{figures.late_orders:,} of {figures.orders:,}", width="content")
    st.metric("Last finish", f"{last.day} {last:%b %Y}" if last else "None", width="content")
    st.metric(
        "Use of shafts",
        f"{figures.shaft_use:.0%}",
        help="The share of the available shaft-days that have work, from the start to the last finish.",
        width="content",
    )


def _show_saving(result: Result, rule: str, penalties: Mapping[str, Decimal]) -> None:
    other = penalties.get(rule)
    st.metric(
        f"Against {rule}",
        "…" if other is None else wording.saving(result.total_penalty, other),
        help=None if other is None else f"Planning by the rule “{rule}” would cost {wording.money(other)}.",
        width="content",
    )
