"""The trivial answer that the models must beat: one curve for all liquids, which knows only their molar masses."""

import numpy as np
import pandas as pd

from ...models.arithmetic import Array
from ...systems.uncertainty import coldness
from ..observations import MOLE_FRACTIONS, liquids_of, logarithm
from .folds import PROBE_P, liquid_folds


def conditions(rows: pd.DataFrame) -> Array:
    """Return the variables of a smooth curve in T and p, all zero at 313.15 K and 1 MPa."""
    cold = coldness(rows["T"].to_numpy())
    if not (rows["property"] == "solubility").all():
        return cold[:, None]
    log_p = np.log(rows["p"].to_numpy() / PROBE_P)
    return np.column_stack([cold, log_p, log_p**2, log_p**3, cold * log_p])


def baseline(rows: pd.DataFrame) -> pd.Series:
    """Predict each row from the other folds' rows of its kind, by least squares in its logarithm."""
    found = pd.Series(np.nan, rows.index)
    for (name, _), part in rows.groupby(["property", "solute"]):
        masses = np.log([liquid.molar_mass for liquid in liquids_of(part)])
        design = np.column_stack([np.ones(len(part)), masses - masses.mean(), conditions(part)])
        folds, wanted = part["il"].map(liquid_folds()).to_numpy(), logarithm(part)
        for fold in np.unique(folds) if len(set(folds)) > 1 else ():
            # With a handful of liquids the higher powers are not determined, and a light ridge keeps them tame.
            known = design[folds != fold]
            ridge = np.diag([0.0, *[0.1] * (design.shape[1] - 1)])
            value = np.exp(
                design[folds == fold] @ np.linalg.solve(known.T @ known + ridge, known.T @ wanted[folds != fold])
            )
            found[part.index[folds == fold]] = value / (1 + value) if name in MOLE_FRACTIONS else value
    return found
