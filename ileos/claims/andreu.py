"""Andreu and Vega (2008): [Cnmim][NTf2] with soft-SAFT."""

from collections.abc import Sequence
from functools import partial

import numpy as np
import pandas as pd

from ..data.bundle import measurements
from ..substances import parse_liquid, parse_solute, to_mass_fraction
from ..systems import batch
from . import evidence as e
from .evidence import Claim, Finding, Paper
from .points import average_deviation, bundled, co2_deviations, deviations, published

_MODEL = "soft-saft"
_FAMILY = "[Cnmim][NTf2]"
_FITTED = e.names(_FAMILY, 2, 3, 4, 5, 6)
_HEXYL = _FITTED[-1]
_PF6 = e.names("[Cnmim][PF6]", 4, 6)
_HOT = [333.15, 373.15, 413.15]
_ANIONS = ("BF4", "PF6", "NTf2")
_ACROSS_ANIONS = {"H2": (6, 333.15), "Xe": (6, 333.15), "CO2": (2, 363.15)}
_NOT_LISTED = "The paper lists no PF₆ or BF₄ parameters, so {} the fitted set of ileos."


def _trends() -> list[Finding]:
    values = [published(name, None, _MODEL).values for name in _FITTED]
    mass, m, sigma, epsilon = (np.array([v[key] for v in values]) for key in ("molar_mass", "m", "sigma", "epsilon"))
    return [
        e.linear("each against molar mass", {"m": (mass, m), "mσ³": (mass, m * sigma**3), "mε": (mass, m * epsilon)})
    ]


def _densities() -> list[Finding]:
    def between(*T: float) -> dict[str, pd.Series]:
        points = {name: bundled("density", name, T=T, p=(0, 0.2)) for name in _FITTED}
        return {e.label(name): deviations(published(name, None, _MODEL), "density", at) for name, at in points.items()}

    hot = average_deviation(np.concatenate(list(between(380, 473.15).values())))
    return [
        e.within("Density up to 373 K", 0.4, between(0, 373.15)),
        Finding(f"The hotter points, to 473 K: {e.percent(hot)}."),
    ]


def _hydrogen() -> list[Finding]:
    system = published(_HEXYL, "H2", _MODEL)
    points = bundled("gas_solubility", _HEXYL, "H2").on_isotherms(_HOT)
    x = system.solubility(_HOT, 5e6)
    return [
        e.within("x", e.VERY_GOOD, {"": deviations(system, "gas_solubility", points)}),
        Finding(f"At 5 MPa and 333, 373 and 413 K, x is {e.listing(x)}.", [e.rising(x)]),
    ]


def _compressed_hydrogen() -> list[Finding]:
    x = np.max(published(_HEXYL, "H2", _MODEL).solubility(_HOT, 100e6))
    share = float(to_mass_fraction(x, parse_solute("H2").molar_mass, parse_liquid(_HEXYL).molar_mass))
    text = f"At 100 MPa x reaches {x:.2f}, which is {e.percent(100 * share)} by mass (limit {100 * e.ALMOST_NONE:g} %)."
    return [
        Finding(text, [share <= e.ALMOST_NONE]),
        e.model_only("H₂ in this liquid above 10 MPa", bundled("gas_solubility", _HEXYL, "H2", p=(10, 100))),
    ]


def _corrected(liquid: str, T: Sequence[float], p_max: float) -> list[Finding]:
    plain, mended = (co2_deviations(liquid, _MODEL, edits, T=T, p=(0, p_max)) for edits in ({"xi": 1.0}, {}))
    before, after = plain.abs().median(), mended.abs().median()
    return [
        Finding(
            f"With ξ = 1, the median of model minus measured is {e.percent(plain.median(), '+')}.", [plain.median() > 0]
        ),
        Finding(
            f"The paper's ξ takes the median miss from {e.percent(before)} to {e.percent(after)}.", [after < before]
        ),
        e.within("x with the paper's ξ", e.GOOD, {"": mended}),
    ]


def _octyl() -> list[Finding]:
    liquid = "[C8mim][NTf2]"
    points = bundled("gas_solubility", liquid, "CO2").on_isotherms([313.15, 333.15])
    return [e.within("x", e.GOOD, {"": deviations(published(liquid, "CO2", _MODEL), "gas_solubility", points)})]


def _xenon() -> list[Finding]:
    fitted = published(_HEXYL, "Xe", _MODEL)
    ratio = float(fitted.henry_constant(_HOT[0])) / float(fitted.replace(xi=1, eta=1).henry_constant(_HOT[0]))
    return [
        e.model_only("xenon", measurements(solute="Xe")),
        Finding(f"At 333 K, ξ = η = 1 dissolves {ratio:.1f} times as much as the paper's fit."),
    ]


def _chain_lengths() -> list[Finding]:
    liquids = e.names(_FAMILY, 2, 4, 6, 8)
    x = [float(published(name, "CO2", _MODEL).solubility(333.15, 5e6)) for name in liquids]
    hydrogen = batch(_PF6, "H2", _MODEL, "fitted").solubility(333.15, 5e6)
    return [
        Finding(f"CO₂ at 5 MPa, n = 2, 4, 6, 8: x is {e.listing(x)}.", [e.rising(x)]),
        e.within("x at 333 K", e.GOOD, {e.label(name): co2_deviations(name, _MODEL, T=[333.15]) for name in liquids}),
        Finding(
            f"H₂ in PF₆ liquids {'rises' if e.rising(hydrogen) else 'falls'} from n = 4 to 6.", [e.rising(hydrogen)]
        ),
        Finding(_NOT_LISTED.format("H₂ uses")),
    ]


def _imidazolium(n: int) -> list[str]:
    return [f"[C{n}mim][{anion}]" for anion in _ANIONS]


def _anions() -> list[Finding]:
    findings = []
    for gas, (n, T) in _ACROSS_ANIONS.items():
        x = batch(_imidazolium(n), gas, _MODEL, "fitted", xi=1, eta=1).solubility(T, 1e6)
        order = " > ".join(e.label(_imidazolium(n)[index]) for index in np.argsort(-x))
        findings.append(Finding(f"{parse_solute(gas).label} at 1 MPa: {order}.", [x[2] > max(x[:2]), x[1] > x[0]]))
    return [*findings, Finding(_NOT_LISTED.format("all three anions use"))]


_FIGURE_5 = (
    ("Fig. 5a", _FITTED[0], [313.15, 363.15, 413.15, 450.15], 15),
    ("Fig. 5b", _FITTED[2], [313.15, 339.97], 8),
    ("Fig. 5c", _HEXYL, [323.15, 373.15, 413.15], 4),
)

PAPER = Paper(
    "andreu",
    "Andreu and Vega 2008",
    "Andreu and Vega, J. Phys. Chem. B 112 (2008) 15398",
    _MODEL,
    "CO₂, H₂ and Xe in [Cₙmim][NTf₂]",
    [
        Claim(
            "Table 2",
            "m, mσ³ and mε against molar mass",
            "Each is a straight line in the molar mass.",
            _trends,
        ),
        Claim(
            "Fig. 2",
            "Density for n = 2 to 6",
            "On average the model lies within 0.4 % of the points.",
            _densities,
        ),
        Claim(
            "Fig. 3",
            "H₂ in [C₆mim][NTf₂]",
            "With no binary parameter the model is quantitative, and more dissolves when hot.",
            _hydrogen,
        ),
        Claim(
            "Fig. 4",
            "H₂ up to 100 MPa",
            "Even there the liquid stores little hydrogen.",
            _compressed_hydrogen,
        ),
        *(
            Claim(
                item,
                f"CO₂ in {e.label(liquid)}, with and without ξ",
                "ξ = 1 dissolves too much; one ξ mends it.",
                partial(_corrected, liquid, T, p_max),
            )
            for item, liquid, T, p_max in _FIGURE_5
        ),
        Claim(
            "Fig. 6",
            "CO₂ in [C₈mim][NTf₂]",
            "Parameters from the chain-length rules give good isotherms.",
            _octyl,
        ),
        Claim(
            "Fig. 7",
            "Xe in [C₆mim][NTf₂]",
            "ξ = η = 1 dissolves too much; fitting both mends that.",
            _xenon,
        ),
        Claim(
            "Fig. 8",
            "Across chain lengths at 333 K",
            "By mole fraction, a longer chain dissolves more gas.",
            _chain_lengths,
        ),
        Claim(
            "Fig. 9",
            "Across anions, with ξ = η = 1",
            "NTf₂ dissolves the most gas, then PF₆, then BF₄.",
            _anions,
        ),
    ],
)
