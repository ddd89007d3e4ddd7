"""The penalty over a range of settings, as a chart in which a click adopts a point."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from scheduler.analysis import Sweep, SweepPoint
from scheduler.domain import Result
from scheduler.planning.questions import keep, sweep_settings
from scheduler.replanning import Situation
from scheduler.reports import answers
from scheduler.reports.charts.style import CONFIG
from scheduler.reports.charts.sweep_curve import sweep_curve
from scheduler.reports.charts.sweep_map import sweep_map
from scheduler.reports.sweep_csv import sweep_csv
from scheduler.ui import jobs
from scheduler.ui.questions.ranges import Varied, choose_spans, varied
from scheduler.ui.questions.widgets import csv_download, show_certainty, show_job, show_notes
from scheduler.ui.replan.tables import show_table
from scheduler.ui.session import Session
from scheduler.ui.text import errors_shown, plain
from scheduler.wording import count, money_heading

_SLOT = "sweep"


def show_sweep(session: Session) -> None:
    scenario = session.scenario
    with st.container(horizontal=True, vertical_alignment="bottom"):
        spans = choose_spans(scenario.settings, scenario.id)
        asked = st.button("Chart the penalty", type="primary")
    if asked:
        with errors_shown():
            vary = st.session_state[_SLOT] = varied(spans)
            work = partial(sweep_settings, session.workspace, scenario.situation, vary, jobs.latest_value(_SLOT))
            jobs.start(_SLOT, _key(scenario.situation, vary), work)
    charted = st.session_state.get(_SLOT)
    job = jobs.current(_SLOT, _key(scenario.situation, charted)) if charted else None
    if job is None:
        st.caption("See the penalty and the changeovers over a range of one setting, or of two. Nothing is changed.")
        return
    with show_job(job, "Planning each point"):
        if job.value and not job.running:
            _show_status(job.value)
    if job.value:
        _show_points(session, job.value)


def _key(situation: Situation, vary: Varied) -> object:
    """Leaves out the present values of what is varied, so that the chart stays when a point is adopted."""
    firsts: dict[str, Any] = {name: values[0] for name, values in vary.items()}
    return vary, replace(situation, settings=replace(situation.settings, **firsts))


def _show_status(swept: Sweep) -> None:
    unproven = sum(result.status != "optimal" for result in swept.results)
    stopped = f"Stopped after {len(swept.points)} of {swept.size} points. " if len(swept.points) < swept.size else ""
    if unproven:
        sentence = (
            f"Best found, not proven, at {count(unproven, 'point')}. Where the ranges of two points overlap, the "
            "difference between them may be luck of the search."
        )
    else:
        sentence = "Each point is proven: no better plan exists for it." if swept.results else "No point has a plan."
    show_certainty(bool(swept.results) and not unproven, stopped + sentence)


def _show_points(session: Session, swept: Sweep) -> None:
    currency = session.scenario.currency
    if swept.results:
        draw = sweep_curve if len(swept.varied) == 1 else sweep_map
        figure = draw(swept, session.scenario.settings, currency)
        # A new key clears the selection, so that the same point can be clicked again after an undo.
        key = f"sweep-chart-{session.scenario.revision}"
        st.plotly_chart(
            figure,
            key=key,
            height=figure.layout.height,
            on_select=partial(_adopt_clicked, session, swept, key),
            selection_mode="points",
            config=CONFIG | {"displayModeBar": False},
            alt="The penalty at each setting tried. The table below has the same figures",
        )
        st.caption("Click a point to use its settings. Undo takes that back.")
        show_notes(answers.sweep_notes(swept))
    if fewest := swept.fewest_shafts:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(answers.fewest_shafts(fewest)), width="content")
            if fewest.result and fewest.shafts != session.scenario.settings.capacity:
                label = f"Use {answers.point_name(fewest.result.problem.settings, swept.varied)}"
                st.button(label, on_click=_adopt, args=(session, swept, fewest.result))
    if without_plan := answers.points_without_plan(swept):
        st.warning(plain(without_plan))
    if swept.points:
        with st.expander("The figures"):
            show_table(
                [_figures(swept, point, currency) for point in swept.points], "The penalty at each setting tried"
            )
            csv_download(session, "Download as CSV", "sweep.csv", sweep_csv(swept))


def _figures(swept: Sweep, point: SweepPoint, currency: str) -> dict[str, object]:
    row: dict[str, object] = {"Settings": answers.point_name(point.settings, swept.varied)}
    if not (result := point.result):
        return row | {"Why there is no plan": point.reason}
    has_limit = point.settings.max_days_late is not None
    return row | {
        money_heading("Total penalty", currency): result.total_penalty,
        "No plan costs less than": result.lower_bound,
        "Late orders": result.late_orders,
        "Changeovers": point.changeovers,
        **({"Exempt from the limit": len(result.problem.exempt_from_limit)} if has_limit else {}),
    }


def _adopt_clicked(session: Session, swept: Sweep, key: str) -> None:
    """Each mark carries its point's name, which stays the same while other points are still arriving."""
    clicked = {
        point["customdata"][0] for point in st.session_state[key]["selection"]["points"] if point.get("customdata")
    }
    for result in swept.results:
        if answers.point_name(result.problem.settings, swept.varied) in clicked:
            _adopt(session, swept, result)
            return


def _adopt(session: Session, swept: Sweep, result: Result) -> None:
    chosen = result.problem.settings
    name = answers.point_name(chosen, swept.varied)
    keep(session.workspace, result)
    settings = replace(session.scenario.settings, **{each: getattr(chosen, each) for each in swept.varied})
    if session.save(settings=settings, undo=f"Use {name}"):
        session.notify(f"Now planning with {name}.")
