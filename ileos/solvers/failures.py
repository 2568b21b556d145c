"""Why a point has no solution."""

from enum import IntEnum

import numpy as np

from ..models.arithmetic import Array

# Beyond this mole fraction the other phase can no longer be taken as the pure solute.
MAX_SOLUBILITY = 0.98


class Failure(IntEnum):
    NONE = 0
    NO_LIQUID = 1
    NO_SOLUTE_PHASE = 2
    MIXES_COMPLETELY = 3
    NO_BUBBLE_PRESSURE = 4
    SUPERCRITICAL = 5
    NO_ZERO_PRESSURE_LIQUID = 6
    NO_CRITICAL_POINT = 7
    ONE_PHASE = 8
    NO_BOILING_POINT = 9
    NO_LIQUID_SOLUTE = 10
    CONDENSED = 11
    NOT_CONVERGED = 12
    ABOVE_DEW_POINT = 13


REASONS = {
    Failure.NONE: "",
    Failure.NO_LIQUID: "the model has no liquid at this temperature and pressure",
    Failure.NO_SOLUTE_PHASE: "the model has no fluid state of the pure solute at this temperature and pressure",
    Failure.MIXES_COMPLETELY: f"no saturated liquid below x = {MAX_SOLUBILITY}: the model's fluids mix completely",
    Failure.NO_BUBBLE_PRESSURE: "no bubble pressure: the model's saturated liquid never reaches this x below 100 MPa",
    Failure.SUPERCRITICAL: "above the model's critical temperature, where liquid and vapour no longer differ",
    Failure.NO_ZERO_PRESSURE_LIQUID: "too hot: the model has no liquid at zero pressure",
    Failure.NO_CRITICAL_POINT: "the model has no critical point in the temperature range where it holds",
    Failure.ONE_PHASE: "one phase: the two substances mix in all proportions",
    Failure.NO_BOILING_POINT: "the model's vapour pressure does not pass through this pressure",
    Failure.NO_LIQUID_SOLUTE: "the pure solute is not a liquid at this temperature and pressure",
    Failure.CONDENSED: "above its vapour pressure this gas is a liquid, which may mix completely with the ionic liquid",
    Failure.NOT_CONVERGED: "the solver did not converge",
    Failure.ABOVE_DEW_POINT: "the feed is above its dew point: part of it condenses before it meets the ionic liquid",
}


def where_missing(values: Array, failure: Failure) -> Array:
    """Return ``failure`` at each point whose value is NaN."""
    return np.where(np.isnan(values), failure, Failure.NONE)
