"""The plan by shaft and day."""

from collections.abc import Sequence
from os.path import commonprefix
from typing import Any

import plotly.graph_objects as go

from scheduler.domain import Lateness, Problem, Result
from scheduler.reports.charts import timeline
from scheduler.reports.charts.runs import Run
from scheduler.reports.charts.style import GREY, escape, grey, new_figure
from scheduler.reports.charts.timeline import Block, blocks
from scheduler.reports.charts.window import Window
from scheduler.reports.colours import ACCENT, INK, LATE, order_colours, pale

MOST_BARS = 5_000  # a browser takes seconds to draw more
MOST_SHAFTS = 200

_BAR_HEIGHT = 0.88
_PLOT_PIXELS, _LETTER_PIXELS = 920, 5.2  # a guess at the screen, to choose labels that fit


def gantt_height(window: Window) -> int:
    """In pixels. It depends on the shafts alone, so the page does not jump when the plan changes."""
    return 80 + min(window.shafts, MOST_SHAFTS) * max(15, min(30, 400 // window.shafts))


def gantt_chart(result: Result, window: Window, runs: Sequence[Run], highlight: str | None = None) -> go.Figure:
    """`runs` as bars. All but the `highlight` order fade; without one, unchanged work fades beside changed work."""
    problem = result.problem
    figure = new_figure(gantt_height(window))
    figure.add_traces([*_plant_marks(problem, window), *timeline.stage_keys()])
    bars = _Bars(result, window, runs, highlight)
    figure.add_traces([*bars.of_stage(1), *bars.of_stage(2), bars.change_marks(), bars.late_marks(), bars.labels()])
    figure.update_layout(
        timeline.rows_layout(window),
        yaxis={
            "title": {"text": "Shaft", "standoff": 4},
            "range": [window.last_shaft + 0.5, window.first_shaft - 0.5],
            "dtick": 1,
            "tickfont": {"size": 10},
            "showgrid": False,
            "zeroline": False,
        },
    )
    # Margins that fit themselves would have the browser draw everything twice.
    fixed = {"automargin": False}
    figure.update_layout(margin={"l": 50, "autoexpand": False}, xaxis=fixed, yaxis=fixed)
    if highlight is not None:
        _mark_due_date(figure, problem, highlight, window)
    return figure


class _Bars:
    def __init__(self, result: Result, window: Window, runs: Sequence[Run], highlight: str | None) -> None:
        self.runs, self.highlight = runs, highlight
        self.rows: dict[str, Lateness] = {row.order.order_id: row for row in result.lateness}
        self.colours = order_colours(result.problem.orders)
        self.letters_a_day = _PLOT_PIXELS / window.days / _LETTER_PIXELS
        self.shared_prefix = commonprefix(list(self.rows)) if len(self.rows) > 1 else ""  # noqa: RUF071
        self.any_changed = any(run.work.changed for run in runs)

    def of_stage(self, stage: int) -> list[go.Bar]:
        traces = []
        for faded in (True, False):
            runs = [run for run in self.runs if run.work.stage == stage and self._fades(run) == faded]
            if not runs:
                continue
            colours = [self.colours[run.work.order_id] for run in runs]
            look = {"showlegend": False, "opacity": (0.55 if self.highlight is None else 0.16) if faded else 1}
            marker: dict[str, Any] = {"color": colours, "line": {"width": 0.5, "color": "rgba(27, 36, 48, 0.45)"}}
            if stage == 1:
                # Plotly makes a pattern for each bar that has its own colour, so one clear hatch is laid over all.
                fill = {"color": [pale(colour) for colour in colours], "line": {"width": 0}}
                traces.append(blocks([_block(run) for run in runs], "Stage 1 colour", marker=fill, **look))
                marker |= {"color": timeline.CLEAR, "pattern": timeline.HATCH}
            items = [_block(run, self._hover(run)) for run in runs]
            traces.append(blocks(items, f"Stage {stage}", marker=marker, **look))
        return traces

    def labels(self) -> go.Scatter:
        # Plotly measures and shrinks each text that belongs to a bar, which is slow and leaves it too small to read.
        named = [
            (run, label)
            for run in self.runs
            if self.highlight in (None, run.work.order_id)
            if (label := self._label(run))
        ]
        return go.Scatter(
            name="Labels",
            mode="text",
            x=[(timeline.centre(run.first_day) + timeline.centre(run.last_day)) // 2 for run, _ in named],
            y=[run.middle for run, _ in named],
            text=[label for _, label in named],
            textfont={"color": INK, "size": 10},
            hoverinfo="skip",
            showlegend=False,
        )

    def late_marks(self) -> go.Bar:
        runs = [run for run in self.runs if run.work.late and self.highlight in (None, run.work.order_id)]
        outline = {"color": timeline.CLEAR, "line": {"width": 1.8, "color": LATE}}
        return blocks([_block(run) for run in runs], "After the due date", marker=outline)

    def change_marks(self) -> go.Bar:
        changed = [_block(run) for run in self.runs if run.work.changed and not self._fades(run)]
        outline = {"color": timeline.CLEAR, "line": {"width": 3.5, "color": ACCENT}}
        return blocks(changed, "Changed since release", marker=outline)

    def _fades(self, run: Run) -> bool:
        if self.highlight is not None:
            return run.work.order_id != self.highlight
        return self.any_changed and not run.work.changed

    def _label(self, run: Run) -> str:
        """The longest name that fits: "SO-0012 A", "SO-0012" or, where all ids begin with SO-00, "12".

        A tall bar has room for the side on a line of its own.
        """
        order_id, side = run.work.order_id, run.work.side
        names = (f"{order_id} {side}", order_id, order_id.removeprefix(self.shared_prefix))
        name = next((name for name in names if len(name) <= run.days * self.letters_a_day), "")
        has_second_line = run.first_shaft < run.last_shaft and name not in (names[0], "")
        return f"{escape(name)}<br>{side}" if has_second_line else escape(name)

    def _hover(self, run: Run) -> str:
        work, row = run.work, self.rows[run.work.order_id]
        made = f", makes {run.quantity:,} of {row.order.quantity:,}" if work.stage == 2 else ""
        shafts = f"shafts {run.first_shaft} to" if run.first_shaft < run.last_shaft else "shaft"
        lines = [
            timeline.order_title(row),
            f"Side {work.side}, stage {work.stage} on {shafts} {run.last_shaft}{made}",
            timeline.dates_text(run.first_day, run.last_day),
            timeline.order_outcome(row),
        ]
        return "<br>".join([*lines, "Changed since release"] if work.changed else lines)


def _block(run: Run, hover: str = "") -> Block:
    return Block(run.first_day, run.last_day, run.middle, run.last_shaft - run.first_shaft + _BAR_HEIGHT, hover)


def _plant_marks(problem: Problem, window: Window) -> list[go.Bar]:
    """Days off, short days, frozen days and outages. A trace with nothing in it stays out of the legend."""
    middle, start = (window.first_shaft + window.last_shaft) / 2, problem.settings.start
    short = [
        Block(day.date, day.date, middle, window.shafts)
        for day in problem.calendar.days
        if day.capacity and day.capacity < problem.settings.capacity and window.first_day <= day.date <= window.last_day
    ]
    until = problem.frozen_until
    frozen = [Block(start, until, middle, window.shafts)] if until and until >= max(start, window.first_day) else []
    outages = [
        Block(first, last, shaft, 1, f"Shaft {shaft} is out<br>{timeline.dates_text(first, last)}")
        for shaft, first, last in ((out.shaft, out.first_day, out.last_day) for out in problem.outages)
        if window.first_shaft <= shaft <= window.last_shaft and first <= window.last_day and last >= window.first_day
    ]
    crossed = {"shape": "x", "size": 6, "solidity": 0.45, "fgcolor": GREY, "fgopacity": 1, "fillmode": "overlay"}
    return [
        timeline.days_off(problem.calendar, window, middle, window.shafts),
        blocks(short, "Short day", marker={"color": "rgba(245, 166, 35, 0.3)", "line": {"width": 0}}),
        blocks(frozen, "Frozen", marker={"color": "rgba(47, 126, 216, 0.25)", "line": {"width": 2, "color": GREY}}),
        blocks(outages, "Shaft out", marker={"color": grey(0.25), "pattern": crossed, "line": {"width": 0}}),
    ]


def _mark_due_date(figure: go.Figure, problem: Problem, order_id: str, window: Window) -> None:
    due = problem.orders_by_id[order_id].due_date
    if window.first_day <= due <= window.last_day:
        x = timeline.right_edge(due)
        line = {"color": LATE, "width": 2, "dash": "dash"}
        figure.add_shape(type="line", x0=x, x1=x, y0=0, y1=1, yref="paper", line=line, name="Due date", showlegend=True)
