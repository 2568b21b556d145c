"""The figure of a user's fit: the points, the fitted curves, and what is left between them."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from bokeh import models as bk

import ileos
from ileos.fitting.outcome import Fit
from ileos.substances import parse_solute

from ..plots import quantities as q
from ..plots.captions import percent
from ..plots.chart import NEUTRAL, Axis
from ..plots.markers import hover_sources, marker_size, stack
from ..plots.models import model_color, model_label, model_marker
from ..plots.points import Points, combine, points_in
from ..widgets.cards import OUTLINE, Key
from .sketch import Figure, Sketch, chart
from .systems import curve_of, model_stroke

_MAX_ISOTHERMS = 6
_MAX_RESIDUALS = 2000  # for each model
_NODES = 60


def _points(step: Fit, rows: pd.DataFrame) -> Points:
    observed = step.observations
    kind = observed.property
    parts = rows.groupby("solute", sort=False) if "solute" in rows and kind.needs_solute else [(None, rows)]
    return combine(
        points_in(
            part, part[kind.column] * kind.scale, (observed.liquid, parse_solute(str(name)) if name else None),
            str(name or kind.name), part["own"].to_numpy(),
        )
        for name, part in parts
    )  # fmt: skip


def _series(points: Points, by_isotherm: bool) -> Iterator[tuple[str, Points, float]]:
    """Yield the name, the points and the constant T (K) or p (Pa) of each curve."""
    if by_isotherm:
        counts = points.isotherms()
        for T in sorted(sorted(counts, key=counts.__getitem__, reverse=True)[:_MAX_ISOTHERMS]):
            yield f"{T:.4g} K", points.at_temperature(T), T
    else:
        for solute in (solutes := dict.fromkeys(points.solute)):
            own = points.where(points.solute == solute)
            yield solute.label if len(solutes) > 1 else "", own, float(np.median(own.p))


def _curves_chart(whole: Fit, step: Fit, blank: Sketch, models: list[str]) -> bk.Plot:
    observed, by_isotherm = step.observations, blank.swept.quantity.key == "p"
    points = _points(step, observed.rows)
    series = list(_series(points, by_isotherm))
    curves = []
    for model in models:
        aad = step.table.loc[step.table["model"] == model, "aad_after_percent"].iloc[0]
        for place, (name, own, constant) in enumerate(series):
            system = ileos.system(observed.liquid, own.solute[0], model, whole.parameters)
            if by_isotherm:
                swept = 1.03 * own.p.max() * np.linspace(0.01, 1, _NODES) ** 2
                conditions: tuple[Any, ...] = constant, swept
            else:
                swept = np.linspace(own.T.min() - 2, own.T.max() + 2, _NODES)
                conditions = (swept, constant) if observed.property.takes_pressure else (swept,)
            answer = getattr(system, observed.property.method)(*conditions)
            label = ", ".join(filter(None, [model_label(model), name or f"AAD {percent(aad)}"]))
            stroke = model_stroke(model, len(series), place if len(series) > 1 else None)
            curves.append(curve_of(label, stroke, blank.swept.quantity.show(swept), answer, blank.result.quantity))
    groups = [blank.place(own.thinned(), name, place) for place, (name, own, _) in enumerate(series)]
    table, drawn = step.table[step.table["model"].isin(models)], sum(len(group.points) for group in groups)
    remarks = [
        f"{model_label(str(model))}, AAD {percent(rows['aad_after_percent'].iloc[0])}: "
        + ", ".join(
            f"{row['parameter']} = {row['value']:.5g} {row['unit'] or ''}".strip() for row in rows.to_dict("records")
        )
        + "."
        for model, rows in table.groupby("model", sort=False)
    ]
    remarks += [f"{drawn:,} of the {len(points):,} fitted points are drawn."] * (drawn < len(points))
    return chart(replace(blank, curves=curves, groups=groups, remarks=remarks))


def _residual_chart(step: Fit, blank: Sketch) -> bk.Plot:
    sketch = Sketch(f"{blank.title}: deviations", blank.swept, Axis(q.DEVIATION), remarks=step.warnings)
    parts, keys, groups = [], [], []
    for model, rows in step.residuals.groupby("model", sort=False):
        rows = rows.iloc[:: len(rows) // _MAX_RESIDUALS + 1]
        rows = rows.sort_values("solute", kind="stable") if "solute" in rows else rows  # as the points are grouped
        deviations, name = rows["deviation_after_percent"].to_numpy(dtype=float), str(model)
        group = sketch.place(_points(step, rows).with_values(deviations))
        count, marker, color = len(rows), model_marker(name), model_color(name)
        look = {"marker": marker, "fill": color, "outline": OUTLINE, "size": marker_size(marker, False)}
        columns = {"x": group.x, "y": group.y, "conditions": group.conditions, "reading": group.readings}
        parts.append(
            columns | {"source": hover_sources(group.points)} | {key: [each] * count for key, each in look.items()}
        )
        keys += [Key(model_label(name), color, marker=marker)] * bool(group.visible.any())
        groups.append(replace(group, points=replace(group.points, flag=np.full(count, "", object))))
    plot = chart(replace(sketch, groups=groups), (stack(parts), keys))
    plot.add_layout(bk.Span(location=0, dimension="width", line_color=NEUTRAL))
    plot.frame_height = 200
    return plot


def _charts(whole: Fit, step: Fit) -> Iterator[bk.Plot]:
    observed = step.observations
    kind, solute, points = observed.property, observed.solute, _points(step, observed.rows)
    by_isotherm = kind.takes_pressure and points.p.max() > 1.2 * points.p.min()
    loading = kind.method == "solubility" and solute is not None
    quantity = q.composition("x", solute) if loading and solute else q.of_property(kind.method)
    swept = Axis(q.pressure("MPa"), from_zero=True) if by_isotherm else Axis(q.temperature("K"))
    log = not by_isotherm and points.value.min() > 0 and points.value.max() > 10 * points.value.min()
    system = f"{solute.label} in {observed.liquid.label}" if solute and kind.needs_solute else observed.liquid.label
    blank = Sketch(
        f"Fit to the {kind.label} of {system}",
        swept,
        Axis(quantity, bool(log), loading),
        flipped=loading and by_isotherm,
    )
    models = list(dict.fromkeys(step.table["model"]))
    # Several isotherms by several models would be a thicket.
    apart = len(models) > 1 and len(list(_series(points, by_isotherm))) > 1
    for some in [[model] for model in models] if apart else [models]:
        title = f"{blank.title}: {model_label(some[0])}" if apart else blank.title
        yield _curves_chart(whole, step, replace(blank, title=title), some)
    yield _residual_chart(step, blank)


def fit(outcome: Fit) -> Figure:
    """Draw a fit: for each property, the points under the fitted curves, and then their deviations.

    Parameters
    ----------
    outcome : Fit
        What `ileos.fit` returned.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import ileos
    >>> fit(ileos.fit(liquid="[C6mim][BF4]", solute="CO2", model="patel-teja"))
    <Figure: Fit for [C₆mim][BF₄]>
    """
    plots = [plot for step in outcome.steps for plot in _charts(outcome, step)]
    return Figure(f"Fit for {outcome.observations.liquid.label}", plots)
