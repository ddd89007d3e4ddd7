"""What all charts share. Greys are translucent and text takes the page's colour, to suit light and dark alike."""

import html

import plotly.graph_objects as go

CONFIG = {
    "displaylogo": False,
    "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
    "toImageButtonOptions": {"filename": "shaftplan", "scale": 2},
}
GREY = "#8a919c"


def escape(text: str) -> str:
    """Users' text for a label or a hover, where plotly would read tags and %{...} templates."""
    return html.escape(text, quote=False).replace("%{", "&#37;{")


def grey(opacity: float) -> str:
    return f"rgba(138, 145, 156, {opacity})"


def new_figure(height: int) -> go.Figure:
    return go.Figure(
        layout={
            "height": height,
            "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
            "font": {"size": 12},
            "hoverlabel": {"align": "left"},
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "title": {"text": ""}},
            "xaxis": {"automargin": True},
            "yaxis": {"automargin": True},
        }
    )
