"""Breure et al. (2007): CO2 with GC-EOS."""

import pandas as pd

from . import evidence as e
from .evidence import Claim, Finding, Paper
from .points import average_deviation, bundled, co2_deviations, published

_MODEL = "gc-eos"
_PF6, _BF4 = e.names("[Cnmim][PF6]", 2, 4, 6), e.names("[Cnmim][BF4]", 4, 6, 8)
_T = 313.15
_QUOTED_BOUND = 1e-5
_LOW_LOADING = 0.3


def _each(liquids: list[str], **ranges: object) -> dict[str, pd.Series]:
    return {e.label(name): co2_deviations(name, _MODEL, None, **ranges) for name in liquids}


def _hexafluorophosphates() -> list[Finding]:
    excess = {name: group.median() for name, group in _each(_PF6[1:], T=[_T], p=(20, 100)).items()}
    listed = ", ".join(f"{name} {e.percent(value, '+')}" for name, value in excess.items())
    return [
        e.within("x at all pressures", e.VERY_GOOD, _each(_PF6[:1], T=[_T])),
        Finding(f"Median of model minus measured above 20 MPa: {listed}.", [value > 0 for value in excess.values()]),
    ]


def _kamps() -> list[Finding]:
    points = bundled("gas_solubility", _PF6[1], "CO2")
    found = co2_deviations(_PF6[1], _MODEL)[points.source == "kamps2003"]
    return [e.within("x against Kamps et al.", e.VERY_GOOD, {"": found})]


def _tetrafluoroborates() -> list[Finding]:
    groups = _each(_BF4, T=[_T])
    butyl = groups.pop(e.label(_BF4[0]))
    low = bundled("gas_solubility", _BF4[0], "CO2", [_T]).value < _LOW_LOADING
    dilute, loaded = average_deviation(butyl[low]), average_deviation(butyl[~low])
    text = f"{e.label(_BF4[0])}: {e.percent(dilute)} below x = {_LOW_LOADING}, and {e.percent(loaded)} above."
    others = max(map(average_deviation, groups.values()))
    text += f" The worse of the other two liquids has {e.percent(others)}."
    worst = dilute > max(loaded, others)
    return [e.within("x", e.VERY_GOOD, groups), Finding(text, [worst])]


def _all_six() -> list[Finding]:
    return [
        e.within("x up to 20 MPa", e.VERY_GOOD, _each(_PF6 + _BF4, p=(0, 20))),
        e.within("x above 20 MPa", e.GOOD, _each(_PF6 + _BF4, p=(20, 100))),
    ]


def _liquid_in_gas() -> list[Finding]:
    y = float(published(_PF6[1], "CO2", _MODEL).phase_split(_T, 13.8e6).y_il)
    text = (
        f"At 313 K and 13.8 MPa the model gives {y / _QUOTED_BOUND:.1f} times the bound of 10⁻⁵ that the paper quotes."
    )
    return [Finding(text, [y > _QUOTED_BOUND]), e.model_only("the liquid in CO₂")]


PAPER = Paper(
    "breure",
    "Breure et al. 2007",
    "Breure, Bottini, Witkamp and Peters, J. Phys. Chem. B 111 (2007) 14265",
    _MODEL,
    "CO₂ from groups that were fitted to the hexyl liquids alone",
    [
        Claim(
            "Fig. 3",
            "CO₂ in three PF₆ liquids at 313 K",
            "The model is accurate for ethyl; for butyl and hexyl it dissolves too much at high pressure.",
            _hexafluorophosphates,
        ),
        Claim(
            "Fig. 4",
            "Isotherms of CO₂ in [C₄mim][PF₆]",
            "Another laboratory's points are predicted excellently.",
            _kamps,
        ),
        Claim(
            "Fig. 5",
            "CO₂ in three BF₄ liquids at 313 K",
            "Agreement is very good for hexyl and octyl, and worst for butyl at low loading.",
            _tetrafluoroborates,
        ),
        Claim(
            "Table 5",
            "Deviations for all six liquids",
            "Agreement is very good up to 20 MPa, and good beyond.",
            _all_six,
        ),
        Claim(
            "Table 6",
            "[C₄mim][PF₆] dissolved in CO₂",
            "The model puts more liquid into the gas than was measured.",
            _liquid_in_gas,
        ),
    ],
)
