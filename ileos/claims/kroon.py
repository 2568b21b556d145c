"""Kroon et al. (2006): CO2 with tPC-PSAFT."""

from functools import cache, partial

import numpy as np
import pandas as pd

from ..substances import parse_liquid
from . import evidence as e
from .evidence import Claim, Finding, Paper
from .points import bundled, co2_deviations, published

_MODEL = "tpc-psaft"
_FAMILIES = {"PF₆": "[Cnmim][PF6]", "BF₄": "[Cnmim][BF4]"}
_LIQUIDS = {"PF₆": e.names("[Cnmim][PF6]", 2, 4, 6), "BF₄": e.names("[Cnmim][BF4]", 4, 6, 8)}
_SIX = [*_LIQUIDS["PF₆"], *_LIQUIDS["BF₄"]]
_TEMPERATURES = (313.15, 323.15, 333.15, 343.15, 353.15)
_TRIAL_KIJ = np.linspace(0.12, 0.27, 6)


def _volumes() -> list[Finding]:
    trends = {}
    for anion, family in _FAMILIES.items():
        liquids = e.names(family, 2, 4, 6, 8)
        values = [published(liquid, None, _MODEL).values for liquid in liquids]
        # v00 is proportional to σ³.
        trends[anion] = [v["molar_mass"] for v in values], [v["m"] * v["sigma"] ** 3 for v in values]
    return [e.linear("m·v⁰⁰ against molar mass", trends)]


def _isotherms(liquids: list[str]) -> list[Finding]:
    def between(low: float, high: float) -> dict[str, pd.Series]:
        return {e.label(name): co2_deviations(name, _MODEL, T=[333.15], p=(low, high)) for name in liquids}

    steep = {name: bundled("gas_solubility", name, "CO2", [333.15], (10, 100)) for name in liquids}
    pressures = [published(name, "CO2", _MODEL).bubble_pressure(at.T, at.value) for name, at in steep.items()]
    reached = np.isfinite(np.concatenate(pressures))
    return [
        e.within("x up to 10 MPa", e.VERY_GOOD, between(0, 10)),
        e.within("x above 10 MPa", e.VERY_GOOD, between(10, 100)),
        Finding(
            f"The model has a bubble pressure for {reached.sum()} of the {reached.size} compositions above 10 MPa.",
            [reached.all()],
        ),
    ]


@cache
def _refitted(liquid: str) -> dict[float, float]:
    """Return the k_ij that best fits each isotherm of the series that reaches the highest pressure.

    The stored k_ij follow a rule that is linear in T and levels off in n, so they could not fail these claims.
    """
    points = bundled("gas_solubility", liquid, "CO2", _TEMPERATURES)
    points = points.where(points.source == points.source[points.p.argmax()])
    trials = [published(liquid, "CO2", _MODEL, kij=kij).solubility(points.T, points.p) for kij in _TRIAL_KIJ]
    fine = np.linspace(_TRIAL_KIJ[0], _TRIAL_KIJ[-1], 1501)
    curves = np.polynomial.polynomial.polyfit(_TRIAL_KIJ, np.log(np.array(trials) / points.value), 4)
    squares = np.polynomial.polynomial.polyval(fine, curves) ** 2
    on = {T: points.near(T) for T in _TEMPERATURES}
    return {T: float(fine[squares[rows].sum(axis=0).argmin()]) for T, rows in on.items() if rows.any()}


def _against_temperature() -> list[Finding]:
    trends = {e.label(name): (list(_refitted(name)), list(_refitted(name).values())) for name in _SIX}
    slopes = 1e4 * np.array([np.polyfit(*trend, 1)[0] for trend in trends.values()]).reshape(2, 3)
    return [
        e.linear("kᵢⱼ against T, refitted by ileos to each isotherm", trends),
        Finding(
            f"Slopes in 10⁻⁴/K: PF₆ {e.listing(slopes[0], '.1f')}; BF₄ {e.listing(slopes[1], '.1f')}.",
            [(slopes > 0).all(), slopes[1].mean() > slopes[0].mean()],
        ),
    ]


def _against_mass() -> list[Finding]:
    findings = []
    for anion, liquids in _LIQUIDS.items():
        kij = np.array([_refitted(name)[333.15] for name in liquids])
        lengths = ", ".join(str(parse_liquid(name).n) for name in liquids)
        text = f"{anion}, n = {lengths}: kᵢⱼ refitted by ileos at 333 K is {e.listing(kij)}."
        findings.append(Finding(text, [e.rising(-kij), e.rising(np.diff(kij))]))
    return findings


def _both_phases() -> list[Finding]:
    p = np.array([0.1, 1, 2, 5, 10, 30, 100])
    y = np.asarray(published("[C4mim][PF6]", "CO2", _MODEL).phase_split(353.15, 1e6 * p).y_il)
    most, above = y[1:5].max(), f"{100 * y[4]:.2f} % at 10 MPa to {100 * y[-1]:.3f} % at 100 MPa"
    return [
        Finding(
            f"From 1 to 10 MPa the gas is at most {e.percent(100 * most)} liquid (limit {100 * e.ALMOST_NONE:g} %).",
            [most <= e.ALMOST_NONE],
        ),
        Finding(f"At 0.1 MPa it is {e.percent(100 * y[0])}, because the model's liquid is far too volatile."),
        Finding(f"Beyond, that share goes from {above}.", [y[5:].max() > y[4]]),
    ]


_STEEP = "The model follows the points to 100 MPa, up the steep branch too."

PAPER = Paper(
    "kroon",
    "Kroon et al. 2006",
    "Kroon, Karakatsani, Economou, Witkamp and Peters, J. Phys. Chem. B 110 (2006) 9262",
    _MODEL,
    "CO₂ in PF₆ and BF₄ liquids",
    [
        Claim(
            "Fig. 2",
            "Chain volume against molar mass",
            "m·v⁰⁰ is a straight line, which gives other chain lengths.",
            _volumes,
        ),
        *(
            Claim(
                item,
                f"CO₂ in three {anion} liquids at 333 K",
                _STEEP,
                partial(_isotherms, _LIQUIDS[anion]),
            )
            for item, anion in (("Fig. 3", "PF₆"), ("Fig. 6", "BF₄"))
        ),
        Claim(
            "Figs 4, 7",
            "kᵢⱼ against temperature",
            "kᵢⱼ grows in a straight line, and more steeply with BF₄.",
            _against_temperature,
        ),
        Claim(
            "Figs 5, 8",
            "kᵢⱼ against molar mass",
            "kᵢⱼ drops as the chain grows, ever more slowly.",
            _against_mass,
        ),
        Claim(
            "Fig. 9",
            "Both phases of CO₂ and [C₄mim][PF₆]",
            "The gas is almost pure up to 10 MPa, and less so beyond.",
            _both_phases,
        ),
    ],
)
