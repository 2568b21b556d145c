"""The bundled measurements that a claim is judged by, and a model's deviations from them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..constants import ATMOSPHERE, MAX_PRESSURE
from ..data import tait
from ..data.bundle import ISOTHERM_TOLERANCE_K, measurements
from ..models.arithmetic import Array
from ..properties import MEASUREMENTS, PROPERTIES
from ..systems import System, system

_PA_PER_MPA = 1e6
# Two kinds that no table holds as they are: the water in the liquid's own phase, and the Tait fit.
_METHODS = {"il_rich": "liquid_liquid", "compressibility": "compressibility"}


@dataclass(frozen=True)
class Points:
    """Measurements of one system, in SI units, each with the key of its source."""

    T: Array
    p: Array
    value: Array
    source: Any

    def __len__(self) -> int:
        return len(self.T)

    def where(self, keep: Any) -> "Points":
        """Return the points that a mask selects."""
        return Points(self.T[keep], self.p[keep], self.value[keep], self.source[keep])

    def near(self, T: float) -> Any:
        """Return the mask of the isotherm at ``T`` (K)."""
        return np.abs(self.T - T) <= ISOTHERM_TOLERANCE_K

    def on_isotherms(self, temperatures: Iterable[float]) -> "Points":
        """Return the points on any of some isotherms (K)."""
        return self.where(np.any([self.near(T) for T in temperatures], axis=0))


def _rows(kind: str, liquid: str, solute: str | None) -> tuple[pd.DataFrame, pd.Series]:
    if kind == "compressibility":
        rows = tait.derived_compressibility(liquid)
        return rows, rows[tait.COLUMN]
    if kind == "il_rich":
        rows = measurements("water_lle", liquid).query("phase == 'il_rich'")
        return rows, rows["x_water"]
    rows = measurements(kind, liquid, solute)
    return rows, rows[MEASUREMENTS[kind].column] * MEASUREMENTS[kind].scale


def bundled(
    kind: str,
    liquid: str,
    solute: str | None = None,
    T: Sequence[float] = (0.0, np.inf),
    p: tuple[float, float] = (0.0, MAX_PRESSURE / _PA_PER_MPA),
) -> Points:
    """Return every bundled point from the least to the greatest of ``T`` (K), and in a range of ``p`` (MPa)."""
    rows, values = _rows(kind, liquid, solute)
    pressures = rows["p_MPa"].to_numpy(dtype=float) * _PA_PER_MPA if "p_MPa" in rows else np.full(len(rows), ATMOSPHERE)
    points = Points(
        rows["T_K"].to_numpy(dtype=float), pressures, values.to_numpy(dtype=float), rows["source"].to_numpy()
    )
    warm = (min(T) - ISOTHERM_TOLERANCE_K <= points.T) & (max(T) + ISOTHERM_TOLERANCE_K >= points.T)
    return points.where(warm & (points.p > p[0] * _PA_PER_MPA) & (points.p <= p[1] * _PA_PER_MPA))


def published(liquid: str, solute: str | None, model: str, **edits: Any) -> System:
    """Return a system with the papers' parameters."""
    return system(liquid, solute, model, "published", **edits)


def deviations(subject: System, kind: str, points: Points) -> pd.Series:
    """Return model minus measured in percent, each point at its own conditions, indexed by its source."""
    method = _METHODS.get(kind) or MEASUREMENTS[kind].method
    conditions = (points.T, points.p) if "p" in PROPERTIES[method].arguments else (points.T,)
    result = getattr(subject, method)(*conditions)
    modelled = np.asarray(result.x_solute if kind == "il_rich" else result)
    return pd.Series(100 * (modelled / points.value - 1), index=points.source)


def co2_deviations(liquid: str, model: str, edits: Mapping[str, float] | None = None, **ranges: Any) -> pd.Series:
    """Return the deviations from the bundled CO2 solubilities, in the ranges that `bundled` takes."""
    points = bundled("gas_solubility", liquid, "CO2", **ranges)
    return deviations(published(liquid, "CO2", model, **(edits or {})), "gas_solubility", points)


def average_deviation(percentages: ArrayLike) -> float:
    """Return the average absolute deviation in percent, in which a point with no solution counts as 100 %."""
    return float(np.nan_to_num(np.abs(percentages), nan=100.0).mean())
