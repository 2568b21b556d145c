"""Which plot shows a set of points best."""

from typing import Any

import pandas as pd

from ileos.constants import ATMOSPHERE, MAX_PRESSURE
from ileos.data import bundle
from ileos.properties import Measurement

from ...widgets.units import MEGA
from .settings import SOLUBILITY

_MAX_ISOTHERMS = 6


def plot_of(measured: Measurement, rows: pd.DataFrame) -> dict[str, Any]:
    """Return the address of the plot that shows these rows best. With none, the plot picks its own conditions."""
    if measured.name == "gamma_infinite":
        return {"view": "solubility", "plot": "alkanes", "T": float(rows["T_K"].mode()[0]) if len(rows) else None}
    if measured.name == "henry_constant":
        return {"view": "solubility", "plot": "henry"}
    if not measured.takes_pressure:
        return {"view": "pure", "plot": measured.name.replace("_", "-")}
    if measured.name != SOLUBILITY and not (rows["p_MPa"] > 2 * ATMOSPHERE / MEGA).any():
        return {"view": "pure", "plot": "density"}
    fullest = sorted(bundle.isotherms(rows), key=lambda T: -len(bundle.near_temperature(rows, T)))[:_MAX_ISOTHERMS]
    highest = min(max(float(f"{1.1 * rows['p_MPa'].max():.2g}"), 0.01), MAX_PRESSURE / MEGA) if len(rows) else None
    view, plot = ("solubility", "isotherms") if measured.name == SOLUBILITY else ("pure", "density-p")
    return {"view": view, "plot": plot, "temperatures": sorted(fullest) or None, "p_max": highest}
