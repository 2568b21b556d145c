"""Patel-Teja, with Peng-Robinson as an option."""

from typing import Any

from ...constants import R
from ...properties import KIND_OF
from ..arithmetic import Array
from ..fluid import Values
from ..model import INFLUENCE, Model, Parameter, binary_correction
from ..trends import FittedSet, Rule
from .cohesion import COHESION
from .published import Published
from .terms import PatelTeja, critical_coefficients

HIGHEST_TRUSTED_PRESSURE = 10e6
# b over the molar volume.
_COVOLUME = 0.98


def _cautions(name: str, liquid: Values, T: Array, p: Array) -> list[str]:
    if KIND_OF[name] == "solubility" and (p > HIGHEST_TRUSTED_PRESSURE * (1 + 1e-9)).any():
        return ["Above 10 MPa a cubic equation is unreliable for gas solubility."]
    return []


def _fitted_liquid(trend: Values) -> dict[str, Any]:
    equation = {"zeta": trend["zeta"]} if "zeta" in trend else {"eos": "peng-robinson"}
    pc = critical_coefficients(equation)[1] * R * trend["Tc"] / (1e-6 * _COVOLUME * trend["molar_volume"])
    return {"Tc": trend["Tc"], "pc": pc, **equation, "cohesion": "heyen", "m": trend["m"], "n": trend["n"]}


_PUBLISHED = Published()


def _fitted(eos: str) -> FittedSet:
    trends = {"Tc": "K", "m": "", "n": ""} | ({"zeta": ""} if eos == "patel-teja" else {})
    rule = Rule(trends, {"kij": "", "kij_slope": "1/K"}, _fitted_liquid)
    return FittedSet(f"{eos}_fitted", rule, (_PUBLISHED,), {"eos": eos})


MODEL = Model(
    name="patel-teja",
    label="Patel-Teja",
    fluid=PatelTeja,
    pure=(
        Parameter("Tc", "Tc", "K", "Critical temperature", 500, 2500),
        Parameter("pc", "pc", "Pa", "Critical pressure", 3e5, 2e7),
        Parameter("zeta", "ζ", "", "Critical compressibility of the equation", 0.2, 0.46),
        Parameter("m", "m", "", "First parameter of the cohesion function", -10, 10),
        Parameter("n", "n", "", "Second parameter of the cohesion function, where it has one", -20, 5),
        INFLUENCE,
    ),
    binary=(binary_correction(-2.0, 2.0),),
    usual={"density": ("pc",), "vapor_pressure": ("m", "n")},
    sets={"published": _PUBLISHED, "fitted": _fitted("patel-teja")},
    variants=(_fitted("peng-robinson"),),
    options={
        "eos": ("patel-teja", "peng-robinson"),
        "cohesion": tuple(COHESION),
        "cohesion_source": ("fitted", "generalised", "omega"),
    },
    cautions=_cautions,
)
