"""The plots of the Solubility view."""

from dataclasses import replace
from typing import Any

import numpy as np

from ileos.substances import ALKANES, ANIONS, CHAIN_LENGTHS, Liquid, reaction

from ...plots import quantities as q
from ...plots.calls import Grid
from ...plots.naming import family_label
from ...plots.points import Points, combine
from ...plots.scene import Fact, Menu, Plot, Scene, Series, range_defaults, within
from ...widgets.units import MEGA
from .conditions import fixed_pressure, gas_of, pressure_grid
from .mixtures import loaded_density, mixed_gas
from .parameters import parameter_plot

DEFAULT_ALKANE = ALKANES[6]
_KIND = "gas_solubility"
_NEARBY = "Points within 1.5 K and 5 % of these conditions are drawn; deviations are taken at their own"
_HENRY = replace(
    q.of_property(
        "henry_constant", "the limit of fugacity over mole fraction as the gas thins out; lower is more soluble"
    ),
    banded=True,
)
_ACTIVITY = q.of_property("activity_coefficient", "at infinite dilution. Above 1, the liquid is a poor solvent")
_LIQUID_IN_GAS = replace(
    q.of_property("phase_split", "the ionic liquid's share of the gas", "y_il"),
    label="Mole fraction y of liquid in the gas",
)
_ENTHALPY = q.of_property(
    "solution_enthalpy", "the enthalpy of solution. Negative: dissolving releases heat, and solubility falls as T rises"
)
_ENTROPY = q.of_property("solution_entropy", "the entropy of solution. Negative: the gas loses freedom")


def _system(scene: Scene) -> str:
    return f"{gas_of(scene).label} in {scene.liquid.label}"


def _series(scene: Scene, label: str, function: Any, arguments: dict[str, Any], x: Any, **rest: Any) -> Series:
    return Series(label, function, arguments, (scene.liquid,), (gas_of(scene),), x, **rest)


def _isotherm(scene: Scene, T: float, label: str, grid: Grid) -> Series:
    points = scene.find(_KIND).at_temperature(T)
    return _series(scene, label, "solubility", {"T": T, "p": grid}, grid, points=points.where(points.p <= grid.stop))


def _isotherm_plot(scene: Scene, title: str, temperatures: list[float], controls: tuple[str, ...]) -> Plot:
    grid = pressure_grid(scene)
    labels = [scene.T_text(T, 3) if len(temperatures) > 1 else "" for T in temperatures]
    series = [_isotherm(scene, T, label, grid) for T, label in zip(temperatures, labels, strict=True)]
    beyond = combine(scene.find(_KIND).at_temperature(T) for T in temperatures)
    beyond = beyond.where(beyond.p > grid.stop)
    return Plot(
        title,
        q.pressure(scene.p_unit),
        (q.composition(scene.basis, gas_of(scene)),),
        series,
        ("liquid", "gas", *controls, "p_max", "parameters"),
        "solubility",
        flipped=True,
        from_zero=True,
        note=f"Beyond this pressure range: {len(beyond)} more measured, up to {scene.p_text(beyond.p.max())}"
        if beyond
        else "",
        defaults={
            "p_max": grid.stop / MEGA,
            "measured": scene.measurements.isotherms(_KIND, scene.liquid, scene.solute),
            "temperatures": temperatures,
        },
    )


def isotherm(scene: Scene) -> Plot:
    """Pressure against the amount dissolved."""
    return _isotherm_plot(scene, f"{_system(scene)} at {scene.T_text()}", [scene.T], ("T", "isotherm"))


def isotherms(scene: Scene) -> Plot:
    """The same at several temperatures."""
    return _isotherm_plot(scene, f"Isotherms of {_system(scene)}", scene.chosen_isotherms(_KIND), ("isotherms",))


def isobar(scene: Scene) -> Plot:
    """The amount dissolved against temperature."""
    p = fixed_pressure(scene)
    points = scene.find(_KIND).at_pressure(p)
    grid = scene.temperature_range(283.15, 413.15, points)
    return Plot(
        f"{_system(scene)} at {scene.p_text(p)}",
        q.temperature(scene.T_unit),
        (q.composition(scene.basis, gas_of(scene)),),
        [_series(scene, "", "solubility", {"T": grid, "p": p}, grid, points=within(points, grid))],
        ("liquid", "gas", "p", "T_range", "parameters"),
        "solubility",
        from_zero=True,
        note="Points within 5 % of this pressure are drawn; deviations are taken at their own" if points else "",
        defaults={"p": p / MEGA, **range_defaults(grid)},
    )


def henry(scene: Scene) -> Plot:
    """The Henry constant against temperature, with the enthalpy and entropy of solution."""
    points = scene.find("henry_constant")
    grid, at = scene.temperature_range(283.15, 413.15, points), {"T": scene.T}
    return Plot(
        f"Henry constant of {_system(scene)}",
        q.temperature(scene.T_unit),
        (scene.in_units(_HENRY),),
        [_series(scene, "", "henry_constant", {"T": grid}, grid, points=within(points, grid))],
        ("liquid", "gas", "T", "T_range", "parameters"),
        "solubility",
        facts=(Fact(_ENTHALPY, "solution_enthalpy", at), Fact(_ENTROPY, "solution_entropy", at)),
        note=f"ΔH and ΔS are at {scene.T_text()}. Where H falls as T rises, the gas dissolves better when hot",
        defaults=range_defaults(grid),
    )


def _across(scene: Scene, label: str, liquids: list[Liquid], places: list[int]) -> Series:
    p, gas = fixed_pressure(scene), gas_of(scene)
    points = combine(scene.measurements.find(_KIND, liquid, gas) for liquid in liquids)
    points = points.at_temperature(scene.T).at_pressure(p)
    return Series(label, "solubility", {"T": scene.T, "p": p}, tuple(liquids), (gas,), tuple(places), points)


def _trend(scene: Scene, where: str, x: q.Quantity, series: list[Series], control: str) -> Plot:
    p = fixed_pressure(scene)
    return Plot(
        f"{gas_of(scene).label} {where} at {scene.T_text()} and {scene.p_text(p)}",
        x,
        (q.composition(scene.basis, gas_of(scene)),),
        series,
        (control, "gas", "T", "p"),
        "solubility",
        from_zero=True,
        slow=True,
        note=_NEARBY if any(item.points for item in series) else "",
        defaults={"p": p / MEGA},
    )


def chain(scene: Scene) -> Plot:
    """The amount dissolved against chain length, with families overlaid."""
    families = scene.chosen_families()
    series = [
        _across(scene, family_label(family, families), [Liquid(family, n) for n in CHAIN_LENGTHS], [*CHAIN_LENGTHS])
        for family in families
    ]
    return _trend(scene, f"in {families[0].label}" if len(families) == 1 else "by family", q.CHAIN, series, "families")


def anions(scene: Scene) -> Plot:
    """The amount dissolved with each anion, for the scene's cation."""
    ions = sorted({*ANIONS, scene.liquid.anion}, key=lambda anion: anion.molar_mass)
    salts = [Liquid.of(scene.liquid.cation, anion) for anion in ions]
    liquids = [liquid for liquid in salts if not reaction(liquid, gas_of(scene))]
    reacting = ", ".join(f"[{liquid.anion.label}]" for liquid in salts if liquid not in liquids)
    ticks = {place: liquid.anion.label for place, liquid in enumerate(liquids)}
    axis = q.Quantity("family", "Anion", "anion_index", "The anions, from light at the bottom to heavy.", ticks=ticks)
    series = [_across(scene, "", liquids, list(ticks))]
    plot = _trend(scene, f"in [{scene.liquid.cation.label}] salts", axis, series, "cation")
    notes = [f"Left out, because {gas_of(scene).label} reacts with them: {reacting}" * bool(reacting), plot.note]
    return replace(plot, flipped=True, note=". ".join(filter(None, notes)))


def gas_branch(system: Any, T: float, p: Any) -> Any:
    """Return the solute's mole fraction in the gas."""
    return 1 - np.asarray(system.phase_split(T=T, p=p).y_il)


def _split_plot(scene: Scene, title: str, y: q.Quantity, series: list[Series], **rest: Any) -> Plot:
    grid = series[0].x
    assert isinstance(grid, Grid)
    measured = {} if y is _LIQUID_IN_GAS else scene.measurements.isotherms(_KIND, scene.liquid, scene.solute)
    return Plot(
        f"{title} at {scene.T_text()}",
        q.pressure(scene.p_unit),
        (y,),
        series,
        ("liquid", "gas", "T", "isotherm", "p_max", "parameters"),
        "phase_split",
        kind=_KIND,
        slow=True,
        defaults={"p_max": grid.stop / MEGA, "measured": measured},
        **rest,
    )


def pxy(scene: Scene) -> Plot:
    """Both phases, with the liquid free to evaporate."""
    grid = pressure_grid(scene, 100.0, 50)
    liquid = replace(_isotherm(scene, scene.T, "liquid", grid), function="phase_split", part="x_solute")
    gas = _series(scene, "gas", gas_branch, {"T": scene.T, "p": grid}, grid)
    axis = replace(q.composition("x", gas_of(scene)), key="xy", label=f"Mole fraction x, y of {gas_of(scene).label}")
    note = "The gas is almost pure. The plot “Liquid in the gas” shows the rest on a logarithmic axis"
    title = f"Both phases of {gas_of(scene).label} and {scene.liquid.label}"
    return _split_plot(scene, title, axis, [liquid, gas], flipped=True, from_zero=True, note=note)


def volatility(scene: Scene) -> Plot:
    """How much of the liquid dissolves in the compressed gas."""
    grid = pressure_grid(scene, 30.0, 50)
    grid = replace(grid, start=0.1)
    series = _series(scene, "", "phase_split", {"T": scene.T, "p": grid}, grid, part="y_il")
    return _split_plot(scene, f"{scene.liquid.label} in {gas_of(scene).label}", _LIQUID_IN_GAS, [series], log=(True,))


def _activity_plot(title: str, x: q.Quantity, series: Series, controls: tuple[str, ...], **rest: Any) -> Plot:
    return Plot(title, x, (_ACTIVITY,), [series], controls, "activity_coefficient", rarely_covered=True, **rest)


def activity(scene: Scene) -> Plot:
    """An alkane's activity coefficient at infinite dilution, against temperature."""
    alkane = gas_of(scene) if scene.solute in ALKANES.values() else DEFAULT_ALKANE
    points = scene.measurements.find("gamma_infinite", scene.liquid, alkane)
    grid = scene.temperature_range(293.15, 353.15, points)
    series = Series("", "activity_coefficient", {"T": grid}, (scene.liquid,), (alkane,), grid, within(points, grid))
    title = f"{alkane.label} at infinite dilution in {scene.liquid.label}"
    controls = ("liquid", "alkane", "T_range", "parameters")
    return _activity_plot(title, q.temperature(scene.T_unit), series, controls, defaults=range_defaults(grid))


def alkanes(scene: Scene) -> Plot:
    """The same against the alkane's length."""
    liquids = {n: alkane for n, alkane in ALKANES.items() if n >= 5}
    points: Points = combine(scene.measurements.find("gamma_infinite", scene.liquid, a) for a in liquids.values())
    series = Series(
        "", "activity_coefficient", {"T": scene.T}, (scene.liquid,), tuple(liquids.values()), tuple(liquids),
        points.at_temperature(scene.T),
    )  # fmt: skip
    title = f"n-Alkanes at infinite dilution in {scene.liquid.label} at {scene.T_text()}"
    measured = scene.measurements.isotherms("gamma_infinite", scene.liquid, DEFAULT_ALKANE)
    controls = ("liquid", "T", "isotherm")
    return _activity_plot(title, q.CARBONS, series, controls, log=(True,), slow=True, defaults={"measured": measured})


PLOTS: Menu = {
    "isotherm": ("Isotherm", isotherm),
    "isotherms": ("Several isotherms", isotherms),
    "isobar": ("Isobar", isobar),
    "henry": ("Henry constant", henry),
    "chain": ("Across chain lengths", chain),
    "anions": ("Across anions", anions),
    "mixed": ("Mixed gas", mixed_gas),
    "loaded-density": ("Density and swelling", loaded_density),
    "pxy": ("P-x-y diagram", pxy),
    "volatility": ("Liquid in the gas", volatility),
    "activity": ("Alkane activity against T", activity),
    "alkanes": ("Activity across alkanes", alkanes),
    "parameter": ("A model parameter", parameter_plot),
}
