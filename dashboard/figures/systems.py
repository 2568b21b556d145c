"""The figures of isotherms, of the models beside each other, and of any result."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

import ileos
from ileos import MODELS, InputError, NoParameters
from ileos.properties import MEASUREMENTS, PROPERTIES
from ileos.substances import Liquid, Solute, parse_liquid, parse_solute
from ileos.systems import Result, System

from ..plots import quantities as q
from ..plots.calls import Array, Grid
from ..plots.captions import percent
from ..plots.chart import Axis, Stroke
from ..plots.models import model_color, model_dash, model_label
from ..plots.points import BUNDLE, Points
from ..plots.sheet import average_deviation
from ..widgets.style import PATTERNS, SERIES
from ..widgets.units import Unit
from .sketch import Curve, Figure, Sketch, chart

_BASES = ("x", "molality", "mass")
_USUAL_PRESSURE = 1e7
_MAX_CURVES = 24
_BAND_ALPHA = 0.17
_WITH_SOLUTE = {name for name, each in PROPERTIES.items() if each.needs_solute}
_SWEPT = {
    "T": q.temperature("K"),
    "p": q.pressure("MPa"),
    "x": q.fraction("x", "Mole fraction x", "The solute's mole fraction in the liquid."),
}


def model_stroke(model: str, curves: int, place: int | None = None) -> Stroke:
    """Return how a model's curve looks among so many ``curves``. With a ``place``, that decides its dashes."""
    dash = model_dash(model) if place is None else PATTERNS[place % len(PATTERNS)]
    return Stroke("", model_color(model), dash, band=_BAND_ALPHA / curves**0.7)


def curve_of(label: str, stroke: Stroke, swept: Array, answer: Result, quantity: q.Quantity, *masses: float) -> Curve:
    """Return a result as a curve, in the unit of ``quantity``, which may need the liquid's and the solute's mass."""
    interval = answer.interval and [quantity.show(end, *masses).ravel() for end in answer.interval]
    stroke = stroke if interval else replace(stroke, band=0.0)
    return Curve(label, stroke, swept, quantity.show(answer.values, *masses).ravel(), interval)


def remarks_of(answers: Iterable[Result]) -> list[str]:
    """Return the warnings of some results, and why any of their values is missing."""
    found = []
    for answer in answers:
        gaps = [f"where a curve stops: {reason.rstrip('.')}." for reason in dict.fromkeys(answer.reasons) if reason]
        found += [f"{model_label(answer.model)}: {text}" for text in (*answer.warnings, *gaps)]
    return found


def _isotherms(systems: Sequence[System], T: Any, p_max: float | None, basis: str, left_out: Sequence[str]) -> Figure:
    liquid, solute = systems[0].liquid, systems[0].solute
    if solute is None:
        raise InputError('An isotherm needs a solute, as in ileos.system("[C4mim][PF6]", "CO2").')
    if basis not in _BASES:
        raise InputError(f"Unknown basis {basis!r:.40}. Choose from {', '.join(_BASES)}.")
    temperatures = np.ravel(T).astype(float).tolist()
    if not 0 < len(temperatures) * len(systems) <= _MAX_CURVES:
        raise InputError(f"A figure holds 1 to {_MAX_CURVES} curves, not {len(temperatures) * len(systems)}.")
    if p_max is not None and not (np.ndim(p_max) == 0 and p_max > 0):
        raise InputError(f"p_max must be one positive pressure in Pa, not {p_max!r:.40}.")
    p = Grid(0.01, float(p_max or solute.usual_pressure or _USUAL_PRESSURE), 100, "squares").values()
    quantity, several = q.composition(basis, solute), len(temperatures) > 1
    title = f"{solute.label} in {liquid.label}" + f" at {temperatures[0]:g} K" * (not several)
    sketch = Sketch(title, Axis(_SWEPT["p"], from_zero=True, tight=True), Axis(quantity, from_zero=True), flipped=True)
    curves, groups, answers = [], [], []
    for place, each in enumerate(temperatures):
        points = BUNDLE.find("gas_solubility", liquid, solute).at_temperature(each)
        points = points.where(points.p <= p[-1])
        groups.append(sketch.place(points, f"{each:g} K", place))
        for system in systems:
            answers.append(answer := system.solubility(each, p))
            names = [model_label(answer.model), *[f"{each:g} K"] * several, answer.origin]
            if scored := points.where(points.value > 0):
                deviations = 100 * (system.solubility(scored.T, scored.p) / scored.value - 1)
                names.append(f"AAD {percent(average_deviation(deviations))}")
            stroke = model_stroke(answer.model, len(systems) * len(temperatures), place if several else None)
            masses = system.molar_mass, solute.molar_mass
            curves.append(curve_of(", ".join(names), stroke, _SWEPT["p"].show(p), answer, quantity, *masses))
    groups = [group for group in groups if group.points]
    scores = "AAD: the average absolute deviation in mole fraction from the points drawn."
    remarks = [*left_out, *remarks_of(answers), scores if groups else "Model only: no bundled measurement lies here."]
    return Figure(title, [chart(replace(sketch, curves=curves, groups=groups, remarks=remarks))])


def isotherm(system: System, T: Any, p_max: float | None = None, basis: str = "x") -> Figure:
    """Draw a system's solubility against pressure, over the bundled measurements.

    Parameters
    ----------
    system : System
    T : float or list of float
        In K.
    p_max : float, optional
        Where the pressure axis ends, in Pa. By default 10 MPa, or less for a solute that condenses.
    basis : {"x", "molality", "mass"}

    Returns
    -------
    Figure

    Examples
    --------
    >>> import ileos
    >>> isotherm(ileos.system("[C4mim][PF6]", "CO2"), 313.15)
    <Figure: CO₂ in [C₄mim][PF₆] at 313.15 K>
    """
    return _isotherms([system], T, p_max, basis, [])


def comparison(
    liquid: str | Liquid,
    solute: str | Solute | None,
    T: Any,
    p_max: float | None = None,
    basis: str = "x",
    models: Sequence[str] | None = None,
    parameters: Any = None,
) -> Figure:
    """Draw every model's isotherm in one chart, over the bundled measurements.

    Parameters
    ----------
    liquid, solute : str
    T, p_max, basis
        As for `isotherm`, in K and Pa.
    models : list of str, optional
        By default all. One that has no parameters for the system is named under the chart.
    parameters : str or path, optional
        As for `ileos.system`.

    Returns
    -------
    Figure

    Examples
    --------
    >>> comparison("[C6mim][NTf2]", "CO2", 298.15, p_max=5e6)
    <Figure: CO₂ in [C₆mim][NTf₂] at 298.15 K>
    """
    system, missing = (parse_liquid(liquid), solute and parse_solute(solute)), {}
    systems = []
    for model in [models] if isinstance(models, str) else models or MODELS:
        try:
            systems.append(ileos.system(*system, model, parameters))  # type: ignore[arg-type]
        except NoParameters as error:
            missing[str(error).partition(". ")[0].rstrip(".") + "."] = error
    if not systems:
        raise next(iter(missing.values()))
    return _isotherms(systems, T, p_max, basis, list(missing))


def _varying(answer: Result) -> list[str]:
    """Return the conditions that vary, the one with the most values first."""
    counts = {name: np.unique(values).size for name, values in answer.conditions.items()}
    return sorted((name for name in counts if counts[name] > 1), key=counts.__getitem__, reverse=True)


def _swept(name: str) -> q.Quantity:
    return _SWEPT.get(name) or q.fraction(name, f"Mole fraction {name}", "")


def _text(name: str, value: float) -> str:
    unit = _swept(name).unit
    return unit.text(value) if unit.label else f"{name} = {value:.4g}"


def _quantity(answer: Result) -> q.Quantity:
    known = PROPERTIES[answer.property].results if answer.property in PROPERTIES else {}
    if answer.property == "solubility" and answer.solute and answer.column == known["solubility"].si_column:
        return q.composition("x", answer.solute)
    if part := next((key for key, each in known.items() if each.si_column == answer.column), None):
        return q.of_property(answer.property, part=part)
    return q.Quantity(answer.column, answer.column.replace("_", " "), answer.column, "", Unit(answer.unit))


def _measured(answer: Result, fixed: dict[str, float], swept: str) -> Points:
    kind = next((each for each in MEASUREMENTS.values() if each.method == answer.property), None)
    if kind is None or kind.quantity.si_column != answer.column or swept not in ("T", "p") or fixed.keys() - {"T", "p"}:
        return Points()
    points = BUNDLE.find(kind.name, answer.liquid, answer.solute if kind.needs_solute else None)  # type: ignore[arg-type]
    points = points.at_temperature(fixed["T"]) if "T" in fixed else points
    points = points.at_pressure(fixed["p"]) if "p" in fixed else points
    along, reach = getattr(points, swept), answer.conditions[swept]
    return points.where((along >= reach.min()) & (along <= reach.max()))


def result(answer: Result) -> Figure:
    """Draw a result against the condition that varies in it, over any bundled measurements.

    Parameters
    ----------
    answer : Result
        Of one liquid. If a second condition varies, each of its values gets a curve.

    Returns
    -------
    Figure

    Examples
    --------
    >>> import ileos
    >>> result(ileos.system("[C4mim][PF6]").density([300, 320, 340]))
    <Figure: Density of [C₄mim][PF₆] at 0.10132 MPa>
    """
    varying = _varying(answer)
    if not isinstance(answer.liquid, Liquid) or not varying:
        raise InputError("A figure needs a result of one liquid, over several temperatures, pressures or loadings.")
    (name, *others), flat = varying, {key: values.ravel() for key, values in answer.conditions.items()}
    sets = list(dict.fromkeys(zip(*(flat[other].tolist() for other in others), strict=True))) or [()]
    if len(sets) > min(_MAX_CURVES, answer.values.size // 2):
        raise InputError(
            f"{' and '.join(varying)} all vary here. A figure needs one to vary and the others to hold still."
        )
    constant = {key: float(values[0]) for key, values in flat.items() if key not in varying}
    quantity, swept = _quantity(answer), _swept(name)
    subject = f"{answer.solute.label} in " if answer.solute and answer.property in _WITH_SOLUTE else ""
    title = f"{quantity.name if quantity.key != 'x' else 'Solubility'} of {subject}{answer.liquid.label}"
    title += " at " * bool(constant) + " and ".join(_text(*each) for each in constant.items())
    positive = answer.values[answer.values > 0]
    log = bool(positive.size == np.isfinite(answer.values).sum() > 0 and positive.max() > 30 * positive.min())
    sketch = Sketch(title, Axis(swept, tight=True), Axis(quantity, log and name == "T"), remarks=remarks_of([answer]))
    curves, groups = [], []
    for place, values in enumerate(sets):
        fixed = dict(zip(others, values, strict=True))
        rows = np.flatnonzero(
            np.all([np.full(answer.values.size, True), *(flat[key] == fixed[key] for key in fixed)], 0)
        )
        rows, label = rows[np.argsort(flat[name][rows])], ", ".join(_text(*each) for each in fixed.items())
        stroke = model_stroke(answer.model, len(sets), place if others else None)
        stroke = replace(stroke, color=SERIES[place % len(SERIES)]) if others else stroke
        names = ", ".join(filter(None, [model_label(answer.model), label, answer.origin]))
        whole = curve_of(names, stroke, swept.show(flat[name]), answer, quantity)
        interval = whole.interval and [end[rows] for end in whole.interval]
        curves.append(replace(whole, swept=whole.swept[rows], values=whole.values[rows], interval=interval))
        if points := _measured(answer, constant | fixed, name):
            groups.append(sketch.place(points, label, place))
    return Figure(title, [chart(replace(sketch, curves=curves, groups=groups))])
