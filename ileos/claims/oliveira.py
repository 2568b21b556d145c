"""Oliveira et al. (2012): pyridinium liquids with soft-SAFT."""

from collections.abc import Iterable
from functools import partial

import numpy as np
import pandas as pd

from ..data.bundle import measurements
from ..models.arithmetic import Array
from ..systems import batch
from . import evidence as e
from .evidence import Claim, Finding, Paper
from .points import average_deviation, bundled, co2_deviations, deviations, published

_MODEL = "soft-saft"
_PY, _MPY = "[Cnpy][NTf2]", "[Cnmpy][NTf2]"
_THIRTEEN = [*e.names(_PY, 2, 3, 4, 5, 6, 8, 10, 12), *e.names(_MPY, 2, 3, 4, 6, 8)]
_FITTED = [*e.names(_PY, 3, 4, 5, 6, 8, 10), *e.names(_MPY, 3, 4, 6)]
_TENSIONS = [*e.names(_PY, 2, 4, 5), *e.names(_MPY, 3)]
_WITH_XI = [*e.names(_PY, 4, 8, 10, 12), *e.names(_MPY, 4, 6)]
_WET = [*e.names(_MPY, 3, 4), *e.names(_PY, 4, 6)]
_PROPYL, _BUTYL, _HEXYL = "[C3mpy][NTf2]", "[C4py][NTf2]", "[C6mpy][NTf2]"


def _cation(liquid: str) -> str:
    return e.label(liquid)[1:].partition("]")[0]


def _each(kind: str, liquids: Iterable[str], solute: str | None = None, **options: str) -> dict[str, pd.Series]:
    """Return each liquid's deviations at atmospheric pressure."""
    return {
        _cation(name): deviations(published(name, solute, _MODEL, **options), kind, bundled(kind, name, p=(0, 0.2)))
        for name in liquids
    }


def _span(subject: str, values: Array, low: float, high: float, unit: str) -> Finding:
    inside = (low <= values) & (values <= high)
    reach = f"{values.min():.4g} to {values.max():.4g} {unit}"
    return Finding(f"{subject}: {reach}; {inside.sum()} of {inside.size} in the stated range.", list(inside))


def _boiling() -> list[Finding]:
    liquids = batch(_THIRTEEN, None, _MODEL, "published")
    enthalpy = liquids.vaporization_enthalpy(liquids.boiling_point())
    return [
        _span("Critical temperature", np.round(liquids.critical_point().T), 1100, 1200, "K"),
        _span("Vapour pressure at 300 K", np.round(1e9 * liquids.vapor_pressure(300), 2), 1, 10, "nPa"),
        _span("Enthalpy at the boiling point", np.round(enthalpy / 1000, 1), 80, 85, "kJ/mol"),
        e.model_only("any of these", *(bundled("vapor_pressure", name) for name in _THIRTEEN)),
    ]


def _compressed() -> list[Finding]:
    found = deviations(published(_PROPYL, None, _MODEL), "density", bundled("density", _PROPYL, p=(0.2, 35)))
    return [e.within("Density under pressure", e.EXCELLENT_DENSITY, {"": found})]


def _compressibility() -> list[Finding]:
    system, points = published(_PROPYL, None, _MODEL), bundled("compressibility", _PROPYL)
    found = deviations(system, "compressibility", points)
    plane = np.column_stack([np.ones(len(points)), points.T, points.p / 1e6])
    model, derived = (
        np.linalg.lstsq(plane, y, rcond=None)[0][1:]
        for y in (points.value * (1 + found.to_numpy() / 100), points.value)
    )
    same = np.sign(model) == np.sign(derived)
    bias = f"Model minus derived by a Tait fit: {e.percent(found.mean(), '+')} ({len(points)} points"
    return [
        Finding(f"{bias}; limit −{e.GOOD:g} %).", [-e.GOOD <= found.mean() < 0]),
        Finding(
            f"The trends with T and with p {'both' if same.all() else 'do not both'} have the derived sign.", list(same)
        ),
    ]


def _butyl() -> list[Finding]:
    found = co2_deviations(_BUTYL, _MODEL, T=(298.15, 333.15))
    impure = Finding("The one bundled series used a sample of 97 % purity.")
    return [e.within("x", e.VERY_GOOD, {"": found}), *[impure] * (found.index.nunique() == 1)]


def _unmeasured(what: str, liquids: Iterable[str], gas: str) -> list[Finding]:
    return [e.model_only(what, *(bundled("gas_solubility", name, gas) for name in liquids))]


def _isobar() -> list[Finding]:
    liquid = "[C4mpy][NTf2]"
    rest = co2_deviations(liquid, _MODEL)
    return [
        e.within("x near 1 atm", e.GOOD, {"": co2_deviations(liquid, _MODEL, p=(0.0963, 0.1064))}),
        Finding(f"At all pressures it is {e.percent(average_deviation(rest))} ({rest.size} points)."),
        Finding("The bundled series is of the 4-methyl isomer, at 298 K only, so the slope in T is not tested."),
    ]


def _hexyl() -> list[Finding]:
    return [
        e.within("x", e.GOOD, {f"{T:.0f} K": co2_deviations(_HEXYL, _MODEL, T=[T]) for T in (283.15, 298.15, 323.15)})
    ]


def _one_curve() -> list[Finding]:
    values = [published(name, "CO2", _MODEL).values for name in _WITH_XI]
    score = e.r_squared([v["molar_mass"] for v in values], [v["xi"] for v in values], degree=2)
    return [
        Finding(f"R² of one parabola through the six listed ξ: {score:.4f} (least {e.LINEAR}).", [score >= e.LINEAR])
    ]


def _water() -> list[Finding]:
    subjects = {"listed": "each liquid's η", "common": "η = 0.72"}
    return [
        *(
            e.within(f"Water in the liquid with {subject}", e.VERY_GOOD, _each("il_rich", _WET, "H2O", water=choice))
            for choice, subject in subjects.items()
        ),
        e.model_only(
            "the water-rich side, or of C₈py",
            bundled("il_rich", "[C8py][NTf2]"),
            *(measurements("water_lle", name).query("phase == 'water_rich'") for name in _WET),
        ),
    ]


PAPER = Paper(
    "oliveira",
    "Oliveira et al. 2012",
    "Oliveira, Llovell, Coutinho and Vega, J. Phys. Chem. B 116 (2012)",
    _MODEL,
    "pyridinium NTf₂ liquids, their surfaces, gases and water",
    [
        Claim(
            "Fig. 1",
            "Density of thirteen liquids",
            "For the liquids that were fitted, the model lies within 0.2 % on average.",
            lambda: [e.within("Density", 0.2, _each("density", _FITTED))],
        ),
        Claim(
            "Fig. 2",
            "Surface tension of four liquids",
            "On average the model lies within 0.6 % of the points.",
            lambda: [e.within("Surface tension", 0.6, _each("surface_tension", _TENSIONS))],
        ),
        Claim(
            "Text",
            "Critical point and boiling",
            "Tc is 1100 to 1200 K, the vapour pressure at 300 K is 1 to 10 nPa, and boiling takes 80 to 85 kJ/mol.",
            _boiling,
        ),
        Claim(
            "Fig. 3",
            "Density of [C₃mpy][NTf₂] under pressure",
            "The prediction is excellent up to 35 MPa.",
            _compressed,
        ),
        Claim(
            "Fig. 4",
            "Compressibility of [C₃mpy][NTf₂]",
            "The model is a little low, with the right trends.",
            _compressibility,
        ),
        Claim(
            "Fig. 5a, b",
            "CO₂ in [C₄py][NTf₂]",
            "With ξ = η = 1 the isotherms are very good.",
            _butyl,
        ),
        Claim(
            "Fig. 5c, d",
            "CO₂ in C₈py, C₁₀py and C₁₂py",
            "Agreement is good, but C₁₂py drifts above x = 0.4.",
            partial(_unmeasured, "CO₂ in these liquids", e.names(_PY, 8, 10, 12), "CO2"),
        ),
        Claim(
            "Fig. 6a",
            "CO₂ in [C₄mpy][NTf₂] at 1 atm",
            "The isobar is good.",
            _isobar,
        ),
        Claim(
            "Fig. 6b",
            "CO₂ in [C₆mpy][NTf₂]",
            "A ξ fitted at 298 K predicts 283 and 323 K.",
            _hexyl,
        ),
        Claim(
            "Fig. 7",
            "ξ of CO₂ against molar mass",
            "Both families fall on one curve.",
            _one_curve,
        ),
        Claim(
            "Fig. 8",
            "SO₂ in [C₆mpy][NTf₂]",
            "With bonds between gas and liquid, the isotherm is well described.",
            partial(_unmeasured, "SO₂ in the paper's liquids", _THIRTEEN, "SO2"),
        ),
        Claim(
            "Fig. 9a, b",
            "Mutual solubility with water",
            "Agreement is excellent, and one common η fails only for C₈py.",
            _water,
        ),
    ],
)
