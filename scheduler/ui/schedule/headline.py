"""The figures at the top of a plan."""

from decimal import Decimal
from functools import partial

import streamlit as st

from scheduler import wording
from scheduler.domain import Result
from scheduler.planning.rules_of_thumb import RULES, rule_penalties
from scheduler.reports.tables import headline
from scheduler.ui import jobs
from scheduler.ui.session import current_session
from scheduler.ui.text import plain
from scheduler.ui.widgets.figures import figure, figure_row


def show_headline(result: Result) -> None:
    work = partial(rule_penalties, result.problem)
    job = jobs.current("rules", result.problem) or jobs.start("rules", result.problem, work, patience=0)
    with figure_row("headline"):
        show_figures(result)
        with st.container(key="savings", width="content", gap=None):
            if not job.error:
                st.caption(
                    "  \n".join(_against(result, name, (job.value or {}).get(rule)) for rule, name in RULES.items())
                )
            jobs.rerun_when_done(job)


def show_figures(result: Result) -> None:
    """The figures of any plan, into the current container."""
    figures, last = headline(result), result.plan.last_date
    figure("Total penalty", current_session().money(figures.total_penalty))
    figure("Late orders", f"{figures.late_orders:,} of {figures.orders:,}")
    figure(
        "Changeovers", f"{result.changeovers:,}", "How often a shaft takes up a side other than the one it last ran."
    )
    figure("Last finish", f"{last.day} {last:%b %Y}" if last else "None")
    figure(
        "Use of shafts",
        f"{figures.shaft_use:.0%}",
        "The share of the available shaft-days that have work, from the start date to the last finish.",
    )


def _against(result: Result, rule_name: str, penalty: Decimal | None) -> str:
    if penalty is None:
        return f"Comparing with {rule_name}…"
    return plain(wording.against_rule(result.total_penalty, penalty, rule_name, current_session().scenario.currency))
