"""Predict observations through the public interface, as a user would get them."""

from typing import Any

import numpy as np
import pandas as pd

from ..errors import NoParameters
from ..models import Model
from ..models.arithmetic import Array
from ..properties import PROPERTIES
from ..systems import Batch, Result, batch
from ..systems.evaluation import NOT_COVERED
from ..systems.selection import Parameters
from .observations import MOLE_FRACTIONS, liquids_of


def _answer(liquids: Batch, name: str, T: Array, p: Array) -> Result:
    if name in MOLE_FRACTIONS[1:]:
        return liquids.liquid_liquid(T, p)["x_solute" if name == "water_in_liquid" else "x_il"]
    return getattr(liquids, name)(*(T, p)[: 1 + ("p" in PROPERTIES[name].arguments)])


def answers(
    model: Model, parameters: Parameters, rows: pd.DataFrame, intervals: bool = False, **options: Any
) -> pd.DataFrame:
    """Return ``predicted``, whether the set ``covered`` each observation, and if asked the interval's ends."""
    found = pd.DataFrame({"predicted": np.nan, "low": np.nan, "high": np.nan, "covered": False}, index=rows.index)
    for (name, solute), part in rows.groupby(["property", "solute"]):
        try:
            liquids = batch(liquids_of(part), solute or None, model.name, parameters, **options)
            result = _answer(liquids, name, part["T"].to_numpy(), part["p"].to_numpy())
        except NoParameters:
            continue
        found.loc[part.index, "predicted"] = result.values
        # A pair that the papers leave without a binary parameter is no published result.
        claimed = (np.ravel(result.origins) != "uncalibrated") | (parameters != "published")
        found.loc[part.index, "covered"] = claimed & (np.array(result.reasons) != NOT_COVERED)
        if intervals and result.interval:
            found.loc[part.index, ["low", "high"]] = np.transpose(result.interval)
    return found


def predict(model: Model, parameters: Parameters, rows: pd.DataFrame) -> pd.Series:
    """Return the model's value for each observation, NaN where it has none."""
    return answers(model, parameters, rows)["predicted"]
