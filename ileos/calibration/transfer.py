"""The rules that carry a solute from the liquids where it was measured to all the others.

From liquid to liquid, a gas's Henry constant follows that of CO2, which is measured in every family:

    ln H(gas, liquid, T) = level(T) + power · ln H(CO2, liquid, T) + small offsets for the anion and the chain

Level, power and offsets are fitted with the binary parameters, which are held to the rule on a grid of liquids.
Only the binary parameters are kept, so every answer comes from the equation of state alone.
"""

import numpy as np
import pandas as pd

from ..constants import ATMOSPHERE
from ..models.arithmetic import Array
from ..models.trends import evaluate, features
from ..solvers.solubility import henry_constant
from ..substances import ALKANES, FAMILIES, Liquid, parse_liquid
from .blocks import Assembly, linearised_water
from .forms import GAS_CLASSES, Form, Spec, anions, priors
from .problem import Block, Coefficients, Key, Prior, Residuals, Trends, nested

REFERENCE_LIQUID = parse_liquid("[C4mim][NTf2]")
RULE_TRENDS = ("level", "warming", "power")
_GRID = [Liquid(family, n) for family in FAMILIES for n in (1, 2, 4, 8, 14)]
_ALKANE_CARBONS = {"CH4": 1, "C2H6": 2}
_COOL, _WARM = 303.15, 353.15
_TOLERANCE, _WATER_TOLERANCE = 0.05, 0.3


def log_henry(form: Form, known: Coefficients, gas: str, liquids: list[Liquid], T: Array) -> Array:
    """Return ln H of a gas that is already fitted, with one temperature for each liquid."""
    trends: Trends = {}
    for role, group in (("liquid", "liquid"), ("pair", gas)):
        table = nested(known)[group]
        values = [evaluate(table, liquid) for liquid in liquids]
        trends |= {(role, name): np.array([each[name] for each in values]) for name in table}
    with np.errstate(all="ignore"):
        return np.log(henry_constant(Assembly(form, liquids, gas)(trends), T)[0])


def transfer_block(form: Form, gas: str, known: Coefficients) -> Block:
    """Return how far a gas's binary parameters are from the rule."""
    liquids, T = _GRID * 2, np.repeat([_COOL, _WARM], len(_GRID))
    reference = log_henry(form, known, "CO2", [REFERENCE_LIQUID] * len(liquids), T)
    guide = log_henry(form, known, "CO2", liquids, T) - reference
    assemble = Assembly(form, liquids, gas)

    def residuals(trends: Trends) -> Array:
        level, warming, power = (trends["pair", name] for name in RULE_TRENDS)
        rule = level + warming * (T == _WARM) + power * guide
        return np.nan_to_num(np.log(henry_constant(assemble(trends), T)[0]) - rule, nan=1.0) / _TOLERANCE

    return Block(
        liquids, form.groups(gas), lambda t: (residuals(t), residuals), np.full(len(liquids), 0.2), robust=False
    )


def chain_affinity(rows: pd.DataFrame) -> float:
    """Return how each carbon of an alkane steepens the fall of its ln H with the liquid's chain (the term ``s``).

    It is read from the activity coefficients of hexane to octane in the reference family.
    """
    rows = rows[rows["topic"] == "alkanes"]
    liquids = [parse_liquid(name) for name in rows["il"]]
    s = np.array([features(liquid)["s"] for liquid in liquids])
    carbons = rows["solute"].map({alkane.name: n for n, alkane in ALKANES.items()})
    design = np.column_stack([carbons * s, s, carbons, 300 / rows["T"], np.ones(len(rows))])
    family = np.array([liquid.family == REFERENCE_LIQUID.family for liquid in liquids])
    return float(np.linalg.lstsq(design[family], np.log(rows["value"])[family], rcond=None)[0][0])


def own_priors(gas: str, affinity: float = 0.0, *, measured: bool) -> dict[Key, Prior]:
    """Return the priors of one gas's rule. Without data it has no offsets, and the power of its class."""
    if not measured:
        return priors(gas, {"level": {"base": (17, 10)}, "warming": {"base": 2}})
    level = {"base": (17, 10), **anions(0.06), "s": (affinity * _ALKANE_CARBONS.get(gas, 0), 0.015)}
    return priors(gas, {"level": level, "warming": {"base": 2, **anions(0.03)}, "power": {"base": 0.1}})


def class_priors() -> dict[Key, Prior]:
    """Return the priors that the gases of a class share."""
    shared: Spec = {"power": {"base": (1, 0.5)}, "level": {"s": 0.015}}
    return {key: prior for name in GAS_CLASSES for key, prior in priors(name, shared).items()}


def water_block(form: Form) -> Block:
    """Hold the liquid's solubility in water to a logarithm that is linear in the chain length and in temperature.

    The equation alone does not extrapolate there: 0.01 in ξ changes that solubility tenfold.
    """
    grid = [Liquid(family, n) for family in FAMILIES if family.anion in ("PF6", "NTf2") for n in (1, 3, 6, 10, 14)]
    liquids, T = grid * 3, np.repeat([288.15, 318.15, 353.15], len(grid))
    assemble, rows = Assembly(form, liquids, "H2O"), {"T": T, "p": np.full(T.size, ATMOSPHERE)}

    def misfit(x: Array, trends: Trends) -> Array:
        rule = trends["pair", "level"] + trends["pair", "warming"] * (T - 318.15)
        return np.nan_to_num(np.log(x) - rule, nan=2.0) / _WATER_TOLERANCE

    def solve(trends: Trends) -> tuple[Array, Residuals]:
        x, nearby = linearised_water(assemble(trends), rows, il_rich=False)
        return misfit(x, trends), lambda trial: misfit(nearby(assemble(trial)), trial)

    return Block(liquids, form.groups("H2O"), solve, np.full(T.size, 0.5))


def water_priors() -> dict[Key, Prior]:
    """Return the priors of that rule. Pyridiniums have no data, and follow the imidazoliums of the same chain."""
    return priors("H2O", {"level": {"base": (-7, 3), "PF6": 3, "n": (-0.5, 0.3)}, "warming": {"base": (0.02, 0.02)}})
