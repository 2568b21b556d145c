"""The errors of the fitted set's solubilities, from the covariance of its calibration.

The error in ln H of a gas in a liquid is a sum over the liquid's terms, like a parameter, and the coefficients of that
sum are jointly Gaussian. Liquids that share an ion therefore share an error, which cancels when they are compared.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from typing import Any, TypeVar
from zlib import crc32

import numpy as np

from ..assets import ASSETS
from ..errors import InputError
from ..models import parse_model
from ..models.arithmetic import Array
from ..models.descriptors import terms
from ..models.trends import FittedSet
from ..substances import Liquid, Solute, parse_liquid, parse_solute

TRUST_FILE = ASSETS / "accuracy" / "trust.json"
NINETY_PERCENT = 1.645  # in standard deviations
_REFERENCE_T = 313.15
_POOL = 2**17
Number = TypeVar("Number", float, Array)


def coldness(T: Number) -> Number:
    """Return the variable in which ln H is linear: zero at 313.15 K."""
    return _REFERENCE_T / T - 1


@dataclass(frozen=True, eq=False)
class Errors:
    """The errors in ln H of one gas.

    ``factor[i, 0] + coldness(T) * factor[i, 1]``, times a vector of standard normal numbers, is the error for each unit
    of ``names[i]``. A liquid that was not measured has the further error ``own``. A minor gas also has ``co2`` times
    the error of CO2. What else two minor gases share is left out, which widens their selectivity a little.
    """

    names: Sequence[str]
    factor: Array
    own: float
    co2: float = 0.0

    @cached_property
    def _place(self) -> dict[str, int]:
        return {str(name): index for index, name in enumerate(self.names)}

    def knows(self, liquid: Liquid) -> bool:
        """Say whether the calibration had the liquid's ions. If not, the covariance says nothing of it."""
        return f"anion:{liquid.anion.name}" in self._place and f"head:{liquid.cation.kind}" in self._place

    def amounts(self, liquids: Sequence[Liquid]) -> Array:
        """Return how much of each name each liquid has."""
        table, place = np.zeros((len(liquids), len(self.names))), self._place
        for row, liquid in zip(table, liquids, strict=True):
            for term, amount in terms(liquid).items() if self.knows(liquid) else ():
                if term in place:
                    row[place[term]] = amount
        return table

    def own_errors(self, liquids: Sequence[Liquid]) -> Array:
        """Return the standard deviation of the error that each liquid shares with no other."""
        return np.array([0.0 if f"liquid:{liquid.name}" in self._place else self.own for liquid in liquids])

    def variance(self, liquids: Sequence[Liquid]) -> Array:
        """Return each liquid's variance as a polynomial in coldness, from the constant upward: shape (3, liquids)."""
        level, warming = self.amounts(liquids) @ self.factor.transpose(1, 0, 2)
        own = self.own_errors(liquids) ** 2
        return np.array([(level**2).sum(1) + own, 2 * (level * warming).sum(1), (warming**2).sum(1)])

    def loadings(self, liquids: Sequence[Liquid], T: float) -> Array:
        """Return the matrix that turns standard normal numbers into the liquids' shared errors."""
        return self.amounts(liquids) @ (self.factor[:, 0] + coldness(T) * self.factor[:, 1])


def variance(errors: Mapping[str, Errors], gas: str, liquids: Sequence[Liquid]) -> Array:
    """Return `Errors.variance` of a gas, with what it takes over from CO2."""
    own = errors[gas]
    return own.variance(liquids) + (own.co2**2 * errors["CO2"].variance(liquids) if own.co2 else 0.0)


def deviation(polynomial: Any, T: Array) -> Array:
    """Return the standard deviation at T (K), given a `variance`."""
    cold = coldness(T)
    return np.sqrt(polynomial[0] + cold * (polynomial[1] + cold * polynomial[2]))


def half_width(scatter: float | Array, scale: float, spread: Array) -> Array:
    """Return half the 90 % interval: the laboratories' scatter together with the fit's own `deviation`, scaled."""
    return np.hypot(scatter, NINETY_PERCENT * scale * spread)


def scatter(widths: Mapping[str, Any], liquid: Liquid) -> float:
    """Return what 90 % of measurements stay within. It is less for a liquid that many laboratories agree on."""
    well = widths.get("well_measured")
    return well["laboratories"] if well and liquid.name in well["liquids"] else widths["laboratories"]


def errors_file(name: str) -> str:
    """Return the name of the file that stands beside a fitted set's own."""
    return f"{name}_errors.npz"


def to_arrays(errors: Mapping[str, Errors]) -> dict[str, Any]:
    """Return the contents of that file."""
    arrays: dict[str, Any] = {}
    for gas, each in errors.items():
        arrays[f"{gas}.names"], arrays[f"{gas}.factor"] = np.array(each.names), each.factor.astype(np.float16)
        arrays[f"{gas}.scales"] = np.array([each.own, each.co2])
    return arrays


@cache
def stored_errors(name: str, gas: str) -> dict[str, Errors]:
    """Return the errors of one gas in a fitted set, and those of CO2."""
    with np.load(ASSETS / "parameters" / errors_file(name)) as file:
        return {
            each: Errors(file[f"{each}.names"], file[f"{each}.factor"].astype(float), *file[f"{each}.scales"])
            for each in {"CO2", gas}
        }


@cache
def stored() -> dict[str, Any]:
    """Return what the cross-validation found: the models' ranking, and the scale of each gas's interval."""
    return json.loads(TRUST_FILE.read_text(encoding="utf-8"))


@lru_cache(maxsize=16384)
def stored_variance(name: str, gas: str, liquid: Liquid) -> tuple[float, ...]:
    """Return the `variance` of one system of a fitted set, or nothing for an ion that its calibration lacked."""
    errors = stored_errors(name, gas)
    return tuple(variance(errors, gas, [liquid])[:, 0].tolist()) if errors[gas].knows(liquid) else ()


@lru_cache(maxsize=8)
def _normals(seed: int, stream: int, rows: int, count: int) -> Array:
    return np.random.default_rng([seed, stream]).standard_normal((rows, count))


def _own_normals(keys: Sequence[str], count: int, seed: int) -> Array:
    """Return standard normal numbers that depend on each key alone, whichever others are drawn with it."""
    windows = np.lib.stride_tricks.sliding_window_view(_normals(seed, 0, 1, _POOL + count)[0], count)
    return windows[[crc32(key.encode()) % _POOL for key in keys]]


def _fitted_set(model: str) -> FittedSet:
    fitted = parse_model(model).sets.get("fitted")
    if not isinstance(fitted, FittedSet):
        raise InputError(f"{model} has no fitted set, and so no covariance.")
    return fitted


def _with_covariance(model: str, solute: str | Solute) -> tuple[str, str]:
    name, gas = _fitted_set(model).files[0], parse_solute(solute).name
    if "scale" not in stored()["intervals"].get(f"{name}:{gas}", {}):
        raise InputError(f"The fitted set of {model} has no covariance for {gas}.")
    return name, gas


def _draw(name: str, gas: str, liquids: Sequence[Liquid], T: float, count: int, seed: int) -> Array:
    errors, scale = stored_errors(name, gas)[gas], stored()["intervals"][f"{name}:{gas}"]
    loadings = errors.loadings(liquids, T)
    found = loadings @ _normals(seed, crc32(gas.encode()), loadings.shape[1], count)
    own = scale["scale"] * errors.own_errors(liquids)
    unknown = np.sqrt(max(scale["uncalibrated"] ** 2 - scale["laboratories"] ** 2, 0.0)) / NINETY_PERCENT
    own = np.where([errors.knows(liquid) for liquid in liquids], own, np.maximum(own, unknown))
    found = scale["scale"] * found + own[:, None] * _own_normals([gas + each.name for each in liquids], count, seed)
    return found + errors.co2 * _draw(name, "CO2", liquids, T, count, seed) if errors.co2 else found


def draws(
    liquids: Sequence[str | Liquid], solute: str | Solute, model: str, T: float, count: int = 400, seed: int = 0
) -> Array:
    """Draw the errors of the fitted solubilities of one gas, jointly for many liquids.

    The same seed and count give draws that hold together across gases and across lists of liquids, so that a
    selectivity's draws are a difference. A laboratory's scatter is not in them.

    Parameters
    ----------
    liquids : list of str
    solute : str
        A gas.
    model : str
        One of `ileos.MODELS`.
    T : float
        Temperature in K.
    count, seed : int

    Returns
    -------
    array of shape (count, liquids)
        What to add to ln(x / (1 - x)), or to take from ln H.

    Examples
    --------
    >>> draws(["[C2mim][TCB]", "[C4mim][TCB]"], "CO2", "soft-saft", 313.15).shape
    (400, 2)
    """
    name, gas = _with_covariance(model, solute)
    return _draw(name, gas, [parse_liquid(liquid) for liquid in liquids], float(T), count, seed).T


def laboratory_offsets(topic: str = "CO2", model: str = "soft-saft") -> dict[str, float]:
    """Return how far the calibration found each paper to lie from the others.

    Parameters
    ----------
    topic : str
        A gas, or a kind of measurement such as "density".
    model : str
        One of `ileos.MODELS`.

    Returns
    -------
    dict
        By source key, the offset in ln(x / (1 - x)) at 1 MPa, or in the logarithm of the value. It is positive where
        the paper measured more.

    Examples
    --------
    >>> laboratory_offsets("CO2")["kim2012"] > 0
    True
    """
    return dict(_fitted_set(model).table.get("offsets", {}).get(topic, {}))
