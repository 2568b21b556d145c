"""Predict observations through the public interface, as a user would get them."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ..errors import NoParameters
from ..models import Model
from ..models.arithmetic import Array
from ..systems import Batch, Result, batch
from ..systems.evaluation import NOT_COVERED
from ..systems.selection import Parameters

_ANSWERS: dict[str, Callable[[Batch, Array, Array], Result]] = {
    "density": Batch.density,
    "solubility": Batch.solubility,
    "activity_coefficient": Batch.activity_coefficient,
    "vapor_pressure": lambda liquids, T, p: liquids.vapor_pressure(T),
    "vaporization_enthalpy": lambda liquids, T, p: liquids.vaporization_enthalpy(T),
    "surface_tension": lambda liquids, T, p: liquids.surface_tension(T),
    "henry_constant": lambda liquids, T, p: liquids.henry_constant(T),
    "water_in_liquid": lambda liquids, T, p: liquids.liquid_liquid(T, p).x_solute,
    "liquid_in_water": lambda liquids, T, p: liquids.liquid_liquid(T, p).x_il,
}


def answers(model: Model, parameters: Parameters, rows: pd.DataFrame, **options: Any) -> pd.DataFrame:
    """Return ``predicted``, the interval's ``low`` and ``high``, and whether the set ``covered`` each observation."""
    found = pd.DataFrame({"predicted": np.nan, "low": np.nan, "high": np.nan, "covered": False}, index=rows.index)
    for (name, solute), part in rows.groupby(["property", "solute"]):
        try:
            liquids = batch(part["il"], solute or None, model.name, parameters, **options)
            result = _ANSWERS[name](liquids, part["T"].to_numpy(), part["p"].to_numpy())
        except NoParameters:
            continue
        found.loc[part.index, "predicted"] = result.values
        # A pair that the papers leave without a binary parameter is no published result.
        claimed = [
            each is not None and (parameters != "published" or each.origin != "uncalibrated")
            for each in liquids.systems
        ]
        found.loc[part.index, "covered"] = np.array(claimed) & (np.array(result.reasons) != NOT_COVERED)
        if result.interval:
            found.loc[part.index, ["low", "high"]] = np.transpose(result.interval)
    return found


def predict(model: Model, parameters: Parameters, rows: pd.DataFrame) -> pd.Series:
    """Return the model's value for each observation, NaN where it has none."""
    return answers(model, parameters, rows)["predicted"]
