"""The rules that carry each gas from the liquids where it was measured to all the others.

For CO2, ln H at 313.15 K is a sum of the liquid's terms. Every other gas follows one rule:

    ln H = level + warming (313.15 K / T - 1) + volume ln V + co2 ln H0 + small terms for the liquid

V is the liquid's molar volume and H0 its Henry constant of CO2, both over those of a reference liquid. A rule is a
prior: it is fitted together with the binary parameters, which are held to it on a grid of liquids. Only the binary
parameters are kept, so that every answer comes from the equation of state alone.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from ..models import REGISTRY
from ..models.arithmetic import Array
from ..models.descriptors import family_of, terms
from ..models.trends import molar_volume
from ..substances import Liquid, parse_liquid, parse_solute
from ..systems.uncertainty import coldness
from .blocks import RULES, Assembly, follow
from .forms import RULE_TERMS, Form, common, read_terms
from .problem import Block, Coefficients, Key, Prior, Trends, trends_of

_CO2_T, _MINOR_GAS_T = (313.15,), (298.15, 353.15)
_GRID_WEIGHT = 0.2


def class_of(gas: str) -> Mapping[str, Any]:
    """Return the class of a minor gas, whose members share part of their coefficients."""
    classes = common()["rule"]["classes"]
    return next((each for each in classes if gas in each["gases"]), classes[0])


def _levels(gas: str) -> dict[str, dict[str, Prior]]:
    """Return the priors of the sets of coefficients that add up to a gas's own."""
    rule, kin = common()["rule"], class_of(gas)
    tables = {"all": rule["all"], kin["name"]: kin["priors"], gas: rule["gas"]}
    if gas == "CO2":
        tables = {gas: rule[gas]}
    return {name: read_terms(f"common.toml, rule of {name}", table, RULE_TERMS) for name, table in tables.items()}


def own_width(gas: str) -> float:
    """Return how far ln H of a liquid that was not measured typically lies from the rule."""
    return float(np.hypot(_levels(gas)[gas]["liquid"].width, common()["rule"]["tolerance"]))


def co2_power(gas: str, coefficients: Coefficients) -> float:
    """Return how much of a change in ln H of CO2 carries over to a gas."""
    return sum(coefficients.get((RULES, name, "co2"), 0.0) for name in _levels(gas))


def _critical_temperature(gas: str) -> float:
    record = REGISTRY["patel-teja"].sets["published"].solute(parse_solute(gas), {})
    return float(record.values["Tc"]) if record else 150.0


def _guides(form: Form, known: Coefficients, liquids: Sequence[Liquid], T: Array) -> Array:
    """Return ln V and ln H of CO2."""
    trends: Trends = trends_of(known, ["liquid", "CO2"], liquids)
    with np.errstate(all="ignore"):
        log_henry = Assembly(form, liquids, "CO2").residuals("henry_constant", T, 0 * T)(trends)[0]
    return np.array([np.log(molar_volume({name: values for (_, name), values in trends.items()})), log_henry])


def _minor_gas_terms(form: Form, gas: str, known: Coefficients, liquids: Sequence[Liquid], T: Array) -> Array:
    """Return the amount of each of `RULE_TERMS`, with one row for each point."""
    reference = [parse_liquid(common()["rule"]["reference"])] * T.size
    volume, co2 = _guides(form, known, liquids, T) - _guides(form, known, reference, T)
    warmth, level = (_critical_temperature(gas) - 150) / 100, np.ones(T.size)
    return np.transpose([level, coldness(T), volume, co2, warmth * level, warmth * coldness(T)])


def rule_block(
    form: Form, gas: str, known: Coefficients, grid: Sequence[Liquid], measured: Collection[Liquid]
) -> tuple[Block, dict[Key, Prior]]:
    """Return how far a gas's binary parameters are from its rule, and the priors of the rule's coefficients."""
    distinct, temperatures = list(dict.fromkeys([*grid, *measured])), _CO2_T if gas == "CO2" else _MINOR_GAS_T
    liquids, T = distinct * len(temperatures), np.repeat(temperatures, len(distinct))
    # Only a measured liquid may depart from the rule by a term of its own.
    amounts = [
        {k: v for k, v in terms(each).items() if each in measured or family_of(k) != "liquid"} for each in liquids
    ]
    if gas != "CO2":
        shared = _minor_gas_terms(form, gas, known, liquids, T)
        amounts = [own | dict(zip(RULE_TERMS, row, strict=True)) for own, row in zip(amounts, shared, strict=True)]
    rows, priors = follow(_levels(gas), amounts)
    assembly = Assembly(form, liquids, gas)
    # The grid stands for one smooth surface, however many liquids it has; a measured liquid counts in full.
    weights = np.where([liquid in measured for liquid in liquids], 1.0, _GRID_WEIGHT)
    solve = assembly.residuals("henry_constant", T, 0 * T)
    return Block(liquids, assembly.groups, solve, common()["rule"]["tolerance"], weights, linear=rows), priors
