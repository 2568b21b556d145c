"""Check the numbers that users pass in, and convert those that carry a unit."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..constants import MAX_PRESSURE, MAX_TEMPERATURE, MIN_TEMPERATURE, ZERO_CELSIUS
from ..errors import InputError
from ..models.arithmetic import Array
from ..properties.quantity import MOLE_FRACTION
from .result import Result

_PLAIN = (float, int)
_UNIT_ATTRIBUTES = ("units", "unit", "dimensionality")
# Every pressure that ileos accepts is below this number when it is written in bar or MPa.
_LARGEST_IN_BAR = MAX_PRESSURE / 1e5


def _holds_objects(given: Any) -> bool:
    return str(getattr(given, "dtype", "")) == "object"


def _has_unit(given: Any) -> bool:
    if type(given) in _PLAIN:
        return False
    if isinstance(given, list | tuple):
        return any(map(_has_unit, given))
    if type(given) is np.ndarray and given.dtype != object:
        return False
    # A column of a table may keep its unit in its type, in the array that it wraps, or in each entry.
    holders = (given, getattr(given, "dtype", None), getattr(given, "data", None))
    if any(getattr(holder, name, None) is not None for holder in holders for name in _UNIT_ATTRIBUTES):
        return True
    return _holds_objects(given) and any(map(_has_unit, np.ravel(given)))


def _converted(name: str, given: Any, unit: str) -> Any:
    """Return a quantity's number in ``unit``, through pint's protocol: ``to`` and ``magnitude``."""
    written = str(getattr(given, "units", ""))
    # Both would convert without complaint, and to the wrong number.
    if "delta_" in written or (unit == MOLE_FRACTION and "gram" in written):
        raise InputError(f"{name} is in {written}, which cannot stand for {unit}.")
    try:
        return given.to("dimensionless" if unit in ("", MOLE_FRACTION) else unit).magnitude
    except (TypeError, ValueError, AttributeError):
        raise InputError(f"{name} is in {written}, which does not convert to {unit or 'a plain number'}.") from None


def _without_unit(name: str, given: Any, unit: str) -> Any:
    if not _has_unit(given):
        return given
    if isinstance(given, list | tuple):
        return [_without_unit(name, each, unit) for each in given]
    if _holds_objects(given) and any(map(_has_unit, np.ravel(given))):
        return _without_unit(name, np.asarray(given).tolist(), unit)
    if isinstance(given, Result):
        if unit and given.unit != unit:
            raise InputError(f"{name} must be in {unit}, but this result is in {given.unit or 'no unit'}.")
        return given.values
    if hasattr(given, "magnitude") and callable(getattr(given, "to", None)):
        return _converted(name, given, unit)
    raise InputError(
        f"{name} is a {type(given).__name__} with a unit that ileos cannot convert. "
        f"Pass plain numbers{f' in {unit}' if unit else ''}, or a pint quantity."
    )


def numbers(name: str, given: ArrayLike, unit: str = "") -> Array:
    """Return finite floats in ``unit``, or say which value is not one."""
    plain = _without_unit(name, given, unit)
    try:
        raw = np.asarray(plain)
        if plain is None or raw.dtype.kind in "bcmM":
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
    T = numbers("T", given, "K")
    if (bad := _first_outside(T, MIN_TEMPERATURE, MAX_TEMPERATURE)) is not None:
        message = f"T = {bad:g} K is outside {MIN_TEMPERATURE:g} to {MAX_TEMPERATURE:g} K."
        if bad + ZERO_CELSIUS >= MIN_TEMPERATURE and bad < MIN_TEMPERATURE:
            message += f" Temperatures are in kelvin: {bad:g} °C is {bad + ZERO_CELSIUS:g} K."
        raise InputError(message)
    return T


def pressures(given: ArrayLike, *, vacuum: bool = True) -> Array:
    p = numbers("p", given, "Pa")
    # A geometric grid may end a rounding error past the limit.
    if (bad := _first_outside(p, 0, MAX_PRESSURE * (1 + 1e-12))) is not None:
        raise InputError(f"p = {bad:g} Pa is outside 0 to {MAX_PRESSURE:g} Pa ({MAX_PRESSURE / 1e6:g} MPa).")
    if not vacuum and (p == 0).any():
        raise InputError("p = 0 Pa is not allowed here: the pressure must be positive.")
    return p


def pressure_hints(given: ArrayLike, name: str = "p") -> tuple[str, ...]:
    """Return a warning if bare pressures are all so low that they look like bar or MPa."""
    if _has_unit(given) or not 0 < (highest := np.max(np.asarray(given, float), initial=0)) < _LARGEST_IN_BAR:
        return ()
    in_mpa = f", and {highest:g} MPa is {highest:g}e6" * bool(highest * 1e6 <= MAX_PRESSURE)
    in_bar = f"{highest:g} bar is {highest:g}e5{in_mpa}" if highest >= 1e-4 else "1 bar is 1e5, and 1 MPa is 1e6"
    return (f"{name} = {highest:g} Pa is nearly a vacuum. Pressures are in Pa: {in_bar}.",)


def fractions(name: str, given: ArrayLike) -> Array:
    x = numbers(name, given, MOLE_FRACTION)
    if (bad := _first_outside(x, 0, 1)) is not None:
        raise InputError(f"{name} = {bad:g} is not a mole fraction, which lies between 0 and 1.")
    return x
