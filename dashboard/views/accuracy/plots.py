"""The heat map's cells, the parity plots, and published against fitted."""

import math
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # registers the renderer; hv.extension would also write to a notebook
import numpy as np
import pandas as pd
from bokeh.models import HoverTool

from ileos.substances import parse_liquid

from ...plots.captions import percent
from ...plots.credits import citations
from ...plots.heat_map import NEUTRAL, Cell, HeatMap
from ...plots.models import model_color, model_label, model_marker
from ...plots.ticks import log_ticker, tick_formatter
from ...widgets.units import MEGA
from .scores import ALL, Scores
from .subjects import TESTS

# The page does not load Bokeh's WebGL script.
hv.renderer("bokeh").webgl = False

_MOST_POINTS = 1200
_ROUND_LIMITS = (0.2, 0.5, 1, 2, 3, 5, 10, 15, 20, 30, 50, 100)


def color_limits(scores: Scores) -> tuple[float, float]:
    """Return one scale for all tests, which a few large deviations cannot flatten."""
    values = [scores.value(score) for test in ("unseen", "fitted") for score in scores.all[test].values()]
    best, most = float(scores.subject.as_factor), np.quantile(values, 0.9)
    return best, next((limit for limit in _ROUND_LIMITS if limit >= most and limit > best), _ROUND_LIMITS[-1])


def show_heat_map(heat_map: HeatMap, scores: Scores, test: str, enlarged: bool) -> None:
    """Colour each model and row by its deviation. A cell's key is the address that it opens."""
    cells = []
    for index, row in enumerate(scores.rows):
        link = "" if row == ALL else scores.link(row, test)
        for column, model in enumerate(scores.models):
            if score := scores.all[test].get((model, row.key)):
                text = scores.text(score).removesuffix(" %")
                means = f" median, mean {percent(score['aad_percent'])}, bias {percent(score['bias_percent'], '+')}"
                unsolved = f", {score['unsolved']} unsolved" if score["unsolved"] else ""
                details = (
                    f"{scores.text(score)}{means * (not scores.subject.as_factor)}, {score['points']} points{unsolved}"
                )
            else:
                details = scores.absence(test, model, row.key)
                text = "n.t." if details == "not testable" else "–"
            title, dotted = f"{row.label}, {model_label(model)}", row.key in scores.disputed
            cells.append(Cell(link, column, index, scores.value(score), text, title, details, dotted=dotted))
    labels = [model_label(model).replace("-", "-\n") for model in scores.models], [row.label for row in scores.rows]
    heat_map.show(cells, labels, limits=color_limits(scores), type_size=15 if enlarged else 12)


def _limits(values: Any, log: bool) -> tuple[float, float]:
    low, high = float(np.min(values)), float(np.max(values))
    if log:
        margin = max((high / low) ** 0.05, 1.1)
        return low / margin, high * margin
    return low - 0.05 * (high - low), high + 0.05 * (high - low)


def _plain_ticks(plot: Any, _element: Any) -> None:
    for axis, grid in zip(plot.state.axis, plot.state.grid, strict=True):
        axis.update(major_tick_in=0, axis_label_standoff=3)
        if plot.logx:
            axis.update(ticker=log_ticker(), formatter=tick_formatter())
            grid.ticker = axis.ticker
        else:
            axis.ticker.update(desired_num_ticks=4, num_minor_ticks=0)


def _around_diagonal(layers: list[Any], limits: tuple[float, float], log: bool, labels: tuple[str, str]) -> Any:
    diagonal = hv.Curve((limits, limits), "x", "y").opts(color=NEUTRAL, line_width=1, backend="bokeh")
    return hv.Overlay([diagonal, *layers]).opts(
        xlim=limits, ylim=limits, logx=log, logy=log, xlabel=labels[0], ylabel=labels[1], responsive=True,
        toolbar=None, show_legend=False, show_grid=True, shared_axes=False, active_tools=[], default_tools=[],
        hooks=[_plain_ticks], backend="bokeh",
    )  # fmt: skip


def _points(table: pd.DataFrame, model: str, **look: Any) -> Any:
    hover = HoverTool(tooltips="<b>@title</b><br>@details", limit=2)
    options = {"color": model_color(model), "marker": model_marker(model), "tools": [hover], "default_tools": []}
    return hv.Scatter(table, "x", ["y", "title", "details"]).opts(**options, **look, backend="bokeh")


def drawn(scores: Scores, test: str, model: str) -> tuple[pd.DataFrame, int]:
    """Return the solved points that a parity plot draws, and that it draws one in so many."""
    rows = scores.points[(scores.points[test] > 0) & (scores.points["model"] == model)]
    every = max(math.ceil(len(rows) / _MOST_POINTS), 1)
    return rows.iloc[::every], every


def parity(scores: Scores, test: str, model: str, enlarged: bool) -> Any:
    """Return one model's predictions against the measurements, on axes that all models share."""
    subject, rows, short = scores.subject, drawn(scores, test, model)[0], citations()["short"]
    table = pd.DataFrame({"x": rows["value"] / subject.scale, "y": rows[test] / subject.scale})
    table["title"] = [scores.label(*system) for system in zip(rows["solute"], rows["il"], strict=True)]
    pressures = [f", {p / MEGA:.3g} MPa" if subject.property in ("solubility", "density") else "" for p in rows["p"]]
    table["details"] = [
        f"{T:.1f} K{p}: {percent(100 * (ratio - 1), '+')} from {short[source]}"
        for T, p, ratio, source in zip(rows["T"], pressures, table["y"] / table["x"], rows["source"], strict=True)
    ]
    values = (
        pd.concat(drawn(scores, test, each)[0] for each in scores.models)[["value", test]].to_numpy() / subject.scale
    )
    size = (7 if enlarged else 4.5) * (0.7 if len(table) > _MOST_POINTS / 3 else 1)
    dots = _points(table, model, size=size, fill_alpha=0.4, line_alpha=0.6)
    labels = f"Measured {subject.axis}", f"Model {subject.axis}"
    return _around_diagonal([dots], _limits(values, subject.log), subject.log, labels)


def published_against_fitted(scores: Scores, test: str, enlarged: bool) -> Any:
    """Return each liquid's deviation in ``test`` against its published one, on the same points; None without any."""
    pairs = [
        (model, scores.value(published), scores.value(ours), f"{parse_liquid(key).label}, {model_label(model)}",
         f"published {scores.text(published)}, {TESTS[test].label.lower()} {scores.text(ours)}")
        for (model, key), published in scores.shared["published"].items()
        if key != ALL.key and math.isfinite(scores.value(ours := scores.shared[test].get((model, key))))
    ]  # fmt: skip
    if not pairs:
        return None
    table = pd.DataFrame(pairs, columns=["model", "x", "y", "title", "details"])
    size = 12 if enlarged else 9
    layers = [_points(rows, str(model), size=size, fill_alpha=0.7) for model, rows in table.groupby("model")]
    measure = "factor" if scores.subject.as_factor else "median deviation (%)"
    labels = f"Published {measure}", f"{TESTS[test].label} {measure}"
    return _around_diagonal(layers, _limits(table[["x", "y"]].to_numpy(), log=True), True, labels)
