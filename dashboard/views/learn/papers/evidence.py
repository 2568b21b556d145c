"""A paper's claim, the thresholds that judge it, and the measurements that it is judged by."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import ileos
from ileos.constants import MAX_PRESSURE
from ileos.data.bundle import ISOTHERM_TOLERANCE_K
from ileos.substances import parse_liquid, parse_solute

from ....plots.calls import Array
from ....plots.points import Measurements, Points, combine
from ....plots.sheet import average_deviation
from ....shell import address
from ....widgets.units import MEGA

# What the papers' words are taken to mean, as an average absolute deviation in percent.
VERY_GOOD = 5.0
GOOD = 10.0
EXCELLENT_DENSITY = 0.5
LINEAR = 0.99  # the least R² of a trend
ALMOST_NONE = 0.01  # the largest fraction

VERDICTS = {
    "reproduces": "Every check passes.",
    "partly": "Some checks pass and some fail.",
    "does not": "Every check fails.",
    "cannot be checked": "The claim is about measurements, and none is bundled.",
}
_PROPERTIES = {"gas_solubility": "solubility", "il_rich": "liquid_liquid"}


@dataclass(frozen=True)
class Finding:
    """One measured sentence, and whether each check in it passed. A remark has no checks."""

    text: str
    passed: Sequence[bool] = ()


def verdict(findings: Iterable[Finding]) -> str:
    """Return the verdict that some findings add up to."""
    passed = [bool(check) for finding in findings for check in finding.passed]
    if not passed:
        return "cannot be checked"
    return "reproduces" if all(passed) else "partly" if any(passed) else "does not"


@dataclass(frozen=True)
class Claim:
    """One result of a paper. ``plots`` maps a label to an address, and the first is the claim's own."""

    item: str
    title: str
    says: str
    plots: Mapping[str, str]
    measure: Callable[[], list[Finding]] = field(repr=False)


@dataclass(frozen=True)
class Paper:
    key: str
    short: str
    citation: str
    model: str
    subject: str
    claims: Sequence[Claim] = ()


def plot(model: str, view: str = "solubility", liquids: Sequence[str] = (), **values: Any) -> str:
    """Return the address of a plot with published parameters. Liquids after the first are pinned."""
    pins = [*({"liquid": liquid} for liquid in liquids[1:]), *values.pop("pin", ())]
    first = {"liquid": liquids[0]} if liquids else {}
    return address.link(pins, **{"view": view, "models": model, "parameters": "published", **first, **values})


def names(family: str, *lengths: int) -> list[str]:
    """Return the liquids of a family such as ``[Cnmim][PF6]`` with these chain lengths."""
    return [family.replace("Cn", f"C{n}") for n in lengths]


def label(liquid: str) -> str:
    return parse_liquid(liquid).label


def published(liquid: str, solute: str | None, model: str, **edits: Any) -> ileos.System:
    return ileos.system(liquid, solute, model, "published", **edits)


def bundled(
    kind: str,
    liquid: str,
    solute: str | None = None,
    T: Sequence[float] = (0.0, np.inf),
    p: tuple[float, float] = (0.0, MAX_PRESSURE / MEGA),
) -> Points:
    """Return every bundled point from the least to the greatest of ``T`` (K), and in a range of ``p`` (MPa)."""
    points = Measurements({}).find(kind, parse_liquid(liquid), parse_solute(solute) if solute else None)
    warm = (min(T) - ISOTHERM_TOLERANCE_K <= points.T) & (max(T) + ISOTHERM_TOLERANCE_K >= points.T)
    return points.where(warm & (points.p > p[0] * MEGA) & (points.p <= p[1] * MEGA))


def on_isotherms(points: Points, temperatures: Iterable[float]) -> Points:
    return combine(points.at_temperature(T) for T in temperatures)


def deviations(system: ileos.System, kind: str, points: Points) -> Array:
    """Return model minus measured in percent, each point at its own conditions."""
    method = getattr(system, _PROPERTIES.get(kind, kind))
    result = method(points.T) if kind in ("surface_tension", "vapor_pressure") else method(points.T, points.p)
    return 100 * (np.asarray(result.x_solute if kind == "il_rich" else result) / points.value - 1)


def co2_deviations(liquid: str, model: str, edits: Mapping[str, float] | None = None, **ranges: Any) -> Array:
    """Return the deviations from the bundled CO2 solubilities, in the ranges that `bundled` takes."""
    points = bundled("gas_solubility", liquid, "CO2", **ranges)
    return deviations(published(liquid, "CO2", model, **(edits or {})), "gas_solubility", points)


def percent(value: float, sign: str = "") -> str:
    """Write a deviation to two significant digits, or whole if it is larger."""
    digits = 0 if abs(value) >= 100 else 1 if abs(value) >= 1 else 2
    return f"{value:{sign}.{digits}f} %".replace("-", "−")


def within(subject: str, limit: float, groups: Mapping[str, Array]) -> Finding:
    """Check that the average absolute deviation of each group is at most ``limit`` percent."""
    averages = {name: average_deviation(group) for name, group in groups.items()}
    listed = ", ".join(f"{name} {percent(average)}".strip() for name, average in averages.items())
    count = sum(group.size for group in groups.values())
    text = f"{subject}, deviation: {listed} ({count} {'point' if count == 1 else 'points'}; limit {limit:g} %)."
    return Finding(text, [average <= limit for average in averages.values()])


def r_squared(x: Any, y: Any, degree: int = 1) -> float:
    """Return the share of the variance of y that a polynomial in x explains."""
    return float(1 - np.var(y - np.polynomial.Polynomial.fit(x, y, degree)(np.asarray(x))) / np.var(y))


def linear(subject: str, trends: Mapping[str, tuple[Any, Any]]) -> Finding:
    """Check that each trend, given as x and y, is a straight line."""
    scores = {name: r_squared(*trend) for name, trend in trends.items()}
    listed = ", ".join(f"{name} {score:.4f}" for name, score in scores.items())
    return Finding(f"R² of {subject}: {listed} (least {LINEAR}).", [score >= LINEAR for score in scores.values()])


def rising(values: Any) -> bool:
    return bool((np.diff(np.asarray(values, dtype=float)) > 0).all())


def listing(values: Iterable[Any], spec: str = ".3f") -> str:
    return ", ".join(format(float(value), spec) for value in values)


def model_only(what: str) -> Finding:
    return Finding(f"Model only: no bundled measurement of {what}.")
