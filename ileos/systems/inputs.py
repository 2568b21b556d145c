"""Check the numbers that users pass in."""

import numpy as np
from numpy.typing import ArrayLike

from ..constants import MAX_PRESSURE, MAX_TEMPERATURE, MIN_TEMPERATURE, ZERO_CELSIUS
from ..errors import InputError
from ..models.arithmetic import Array


def numbers(name: str, given: ArrayLike) -> Array:
    """Return finite floats, or say which value is not one."""
    try:
        raw = np.asarray(given)
        if given is None or raw.dtype.kind in "bcmM":
            raise TypeError
        values = raw.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} = {given!r:.80} is not a number or an array of numbers.") from None
    if not np.isfinite(values).all():
        raise InputError(f"{name} = {values[~np.isfinite(values)][0]} is not allowed: every value must be finite.")
    return values


def _first_outside(values: Array, low: float, high: float) -> float | None:
    outside = values[(values < low) | (values > high)]
    return float(outside[0]) if outside.size else None


def temperatures(given: ArrayLike) -> Array:
    T = numbers("T", given)
    if (bad := _first_outside(T, MIN_TEMPERATURE, MAX_TEMPERATURE)) is not None:
        message = f"T = {bad:g} K is outside {MIN_TEMPERATURE:g} to {MAX_TEMPERATURE:g} K."
        if bad + ZERO_CELSIUS >= MIN_TEMPERATURE and bad < MIN_TEMPERATURE:
            message += f" Temperatures are in kelvin: {bad:g} °C is {bad + ZERO_CELSIUS:g} K."
        raise InputError(message)
    return T


def pressures(given: ArrayLike, *, vacuum: bool = True) -> Array:
    p = numbers("p", given)
    # A geometric grid may end a rounding error past the limit.
    if (bad := _first_outside(p, 0, MAX_PRESSURE * (1 + 1e-12))) is not None:
        raise InputError(f"p = {bad:g} Pa is outside 0 to {MAX_PRESSURE:g} Pa ({MAX_PRESSURE / 1e6:g} MPa).")
    if not vacuum and (p == 0).any():
        raise InputError("p = 0 Pa is not allowed here: the pressure must be positive.")
    return p


def fractions(name: str, given: ArrayLike) -> Array:
    x = numbers(name, given)
    if (bad := _first_outside(x, 0, 1)) is not None:
        raise InputError(f"{name} = {bad:g} is not a mole fraction, which lies between 0 and 1.")
    return x
