"""The figure of a ranking: its best liquids, each with its interval."""

from numbers import Integral

import numpy as np
import pandas as pd

from ileos import InputError
from ileos.screening.columns import COLUMNS, INTERVALS, interval_of
from ileos.substances import parse_liquid

from ..plots.chart import NEUTRAL, Axis, Stroke
from ..plots.models import model_color, model_label
from ..plots.quantities import Quantity
from ..widgets.markup import subscripted
from ..widgets.units import Unit
from .sketch import Curve, Figure, Sketch, chart

_MAX_ROWS = 100


def ranking(table: pd.DataFrame, column: str | None = None, top: int = 10) -> Figure:
    """Draw the first rows of a ranking, with their 90 % intervals.

    Parameters
    ----------
    table : DataFrame
        From `ileos.screen` or `ileos.shortlist`. Its order is kept.
    column : str, optional
        The column to draw; by default the one that the table is ranked by.
    top : int
        The number of liquids, up to 100.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import ileos
    >>> ranking(ileos.screen("CO2", over="CH4"), top=5).title[:14]
    'CO₂ over CH₄: '
    """
    notes, column = table.attrs, column or table.attrs["ranked by"]
    if column not in COLUMNS or column not in table:
        raise InputError(
            f"Cannot draw {column!r:.60}. Choose from {', '.join(name for name in COLUMNS if name in table)}."
        )
    if not (isinstance(top, Integral) and 1 <= top <= _MAX_ROWS):
        raise InputError(f"top must be a whole number from 1 to {_MAX_ROWS}, not {top!r:.40}.")
    rows, known = table.head(top), COLUMNS[column]
    if not np.isfinite(values := rows[column].to_numpy(dtype=float)).any():
        raise InputError(f"There is nothing to draw: no liquid of this ranking has a value of {column}.")
    places = np.arange(len(rows), dtype=float)[::-1]
    names = {int(place): parse_liquid(name).label for place, name in zip(places, rows["il"], strict=True)}
    ends = (
        [rows[name].to_numpy(dtype=float) for name in interval_of(column) if name in rows]
        if column in INTERVALS
        else []
    )
    measured, model = rows["measured_points"].to_numpy() > 0, notes["model"]
    gas, other = (subscripted(str(notes.get(name) or "")) for name in ("gas to capture", "gas to reject"))
    kinds = ((f"{gas} measured in this liquid", model_color(model), measured), ("not measured", NEUTRAL, ~measured))
    band = 0.2 * bool(ends)
    curves = [
        Curve(
            label, Stroke("", color, (), band=band, dots=True, joined=False), places[chosen], values[chosen],
            [end[chosen] for end in ends] or None,
        )
        for label, color, chosen in kinds
    ]  # fmt: skip
    gases, order = f"{gas} over {other}" if other else gas, COLUMNS[notes["ranked by"]].name.lower()
    title = f"{gases}: the first {len(rows)} by {order}"
    remarks = [
        known.meaning,
        f"Absorber: {notes.get('absorber')}. Model: {model_label(model)}.",
        notes.get("verdict", ""),
    ]
    sketch = Sketch(
        title,
        Axis(Quantity("liquid", "", "il", "", ticks=names)),
        Axis(
            Quantity(column, known.name, column, known.meaning, Unit(known.unit)), from_zero=bool(np.nanmin(values) > 0)
        ),
        curves,
        flipped=True,
        remarks=[text for text in remarks if text],
    )
    return Figure(title, [chart(sketch)])
