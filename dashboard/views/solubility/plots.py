"""The plots of the Solubility view."""

from dataclasses import replace
from typing import Any

import numpy as np

from ileos.substances import ALKANES, CHAIN_LENGTHS, FAMILIES, Liquid, Solute

from ...plots import quantities as q
from ...plots.calls import Grid
from ...plots.naming import family_label
from ...plots.points import Points, combine
from ...plots.scene import Fact, Plot, Scene, Series, range_defaults, within
from ...widgets.units import MEGA
from .parameters import parameter_plot

DEFAULT_ALKANE = ALKANES[6]
_KIND = "gas_solubility"
# A solute that condenses near room temperature opens on a pressure range (MPa) where it is still a gas.
_USUAL_PRESSURES = {"SO2": 0.5, "H2S": 2.5, "H2O": 0.02, "n-propane": 2.0, "n-butane": 0.5, "n-pentane": 0.2}
_NEARBY = "Points within 1.5 K and 5 % of these conditions are drawn; deviations are taken at their own"


def _gas(scene: Scene) -> Solute:
    assert scene.solute is not None
    return scene.solute


def _system(scene: Scene) -> str:
    return f"{_gas(scene).label} in {scene.liquid.label}"


def _usual_pressure(scene: Scene, permanent_gas: float = 10.0) -> float:
    gas = _gas(scene)
    return _USUAL_PRESSURES.get(gas.name, 0.02 if gas in ALKANES.values() else permanent_gas)


def _pressures(scene: Scene, permanent_gas: float = 10.0, count: int = 100) -> Grid:
    # Squares crowd the points where the curve bends most.
    return Grid(0.01, round((scene.p_max or _usual_pressure(scene, permanent_gas)) * MEGA, 6), count, "squares")


def _fixed_pressure(scene: Scene) -> float:
    return scene.pressure(_usual_pressure(scene) / 10 * MEGA)


def _series(scene: Scene, label: str, function: Any, arguments: dict[str, Any], x: Any, **rest: Any) -> Series:
    return Series(label, function, arguments, (scene.liquid,), (_gas(scene),), x, **rest)


def _isotherm(scene: Scene, T: float, label: str, grid: Grid) -> Series:
    points = scene.find(_KIND).at_temperature(T)
    return _series(scene, label, "solubility", {"T": T, "p": grid}, grid, points=points.where(points.p <= grid.stop))


def _isotherm_plot(scene: Scene, title: str, temperatures: list[float], controls: tuple[str, ...]) -> Plot:
    grid = _pressures(scene)
    labels = [scene.T_text(T, 3) if len(temperatures) > 1 else "" for T in temperatures]
    series = [_isotherm(scene, T, label, grid) for T, label in zip(temperatures, labels, strict=True)]
    beyond = combine(scene.find(_KIND).at_temperature(T) for T in temperatures)
    beyond = beyond.where(beyond.p > grid.stop)
    return Plot(
        title,
        q.pressure(scene.p_unit),
        (q.composition(scene.basis, _gas(scene)),),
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
    p = _fixed_pressure(scene)
    points = scene.find(_KIND).at_pressure(p)
    grid = scene.temperature_range(283.15, 413.15, points)
    return Plot(
        f"{_system(scene)} at {scene.p_text(p)}",
        q.temperature(scene.T_unit),
        (q.composition(scene.basis, _gas(scene)),),
        [_series(scene, "", "solubility", {"T": grid, "p": p}, grid, points=within(points, grid))],
        ("liquid", "gas", "p", "T_range", "parameters"),
        "solubility",
        from_zero=True,
        note="Points within 5 % of this pressure are drawn; deviations are taken at their own" if points else "",
        defaults={"p": p / MEGA, **range_defaults(grid)},
    )


def henry(scene: Scene) -> Plot:
    """The Henry constant against temperature, with the enthalpy and entropy of solution."""
    grid, at = scene.temperature_range(283.15, 413.15), {"T": scene.T}
    return Plot(
        f"Henry constant of {_system(scene)}",
        q.temperature(scene.T_unit),
        (q.henry(scene.p_unit),),
        [_series(scene, "", "henry_constant", {"T": grid}, grid)],
        ("liquid", "gas", "T", "T_range", "parameters"),
        "solubility",
        facts=(Fact(q.SOLUTION_ENTHALPY, "solution_enthalpy", at), Fact(q.SOLUTION_ENTROPY, "solution_entropy", at)),
        note=f"ΔH and ΔS are at {scene.T_text()}. Where H falls as T rises, the gas dissolves better when hot",
        defaults=range_defaults(grid),
    )


def _across(scene: Scene, label: str, liquids: list[Liquid], places: list[int]) -> Series:
    p, gas = _fixed_pressure(scene), _gas(scene)
    points = combine(scene.measurements.find(_KIND, liquid, gas) for liquid in liquids)
    points = points.at_temperature(scene.T).at_pressure(p)
    return Series(label, "solubility", {"T": scene.T, "p": p}, tuple(liquids), (gas,), tuple(places), points)


def _trend(scene: Scene, where: str, x: q.Quantity, series: list[Series], control: str) -> Plot:
    p = _fixed_pressure(scene)
    return Plot(
        f"{_gas(scene).label} {where} at {scene.T_text()} and {scene.p_text(p)}",
        x,
        (q.composition(scene.basis, _gas(scene)),),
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
    """The amount dissolved with each anion. Only the imidazolium cations come with several."""
    families = sorted((family for family in FAMILIES if family.cation == "mim"), key=lambda f: Liquid(f, 1).molar_mass)
    liquids = [Liquid(family, scene.liquid.n) for family in families]
    ticks = {place: q.anion_label(liquid.label) for place, liquid in enumerate(liquids)}
    axis = q.Quantity("family", "Anion", "anion_index", "The anions, from light to heavy.", ticks=ticks)
    cation = liquids[0].label.partition("]")[0] + "]"
    return _trend(scene, f"in {cation} liquids", axis, [_across(scene, "", liquids, list(ticks))], "chain")


def gas_branch(system: Any, T: float, p: Any) -> Any:
    """Return the solute's mole fraction in the gas."""
    return 1 - np.asarray(system.phase_split(T=T, p=p).y_il)


def _split_plot(scene: Scene, title: str, y: q.Quantity, series: list[Series], **rest: Any) -> Plot:
    grid = series[0].x
    assert isinstance(grid, Grid)
    measured = [] if y is q.LIQUID_IN_GAS else scene.measurements.isotherms(_KIND, scene.liquid, scene.solute)
    return Plot(
        f"{title} at {scene.T_text()}",
        q.pressure(scene.p_unit),
        (y,),
        series,
        ("liquid", "gas", "T", "isotherm", "p_max", "parameters"),
        "phase_split",
        slow=True,
        defaults={"p_max": grid.stop / MEGA, "measured": measured},
        **rest,
    )


def pxy(scene: Scene) -> Plot:
    """Both phases, with the liquid free to evaporate."""
    grid = _pressures(scene, 100.0, 50)
    liquid = replace(_isotherm(scene, scene.T, "liquid", grid), function="phase_split", part="x_solute")
    gas = _series(scene, "gas", gas_branch, {"T": scene.T, "p": grid}, grid)
    axis = replace(q.composition("x", _gas(scene)), key="xy", label=f"Mole fraction x, y of {_gas(scene).label}")
    note = "The gas is almost pure. The plot “Liquid in the gas” shows the rest on a logarithmic axis"
    title = f"Both phases of {_gas(scene).label} and {scene.liquid.label}"
    return _split_plot(scene, title, axis, [liquid, gas], flipped=True, from_zero=True, note=note)


def volatility(scene: Scene) -> Plot:
    """How much of the liquid dissolves in the compressed gas."""
    grid = _pressures(scene, 30.0, 50)
    grid = replace(grid, start=0.1)
    series = _series(scene, "", "phase_split", {"T": scene.T, "p": grid}, grid, part="y_il")
    return _split_plot(scene, f"{scene.liquid.label} in {_gas(scene).label}", q.LIQUID_IN_GAS, [series], log=(True,))


def _activity_plot(title: str, x: q.Quantity, series: Series, controls: tuple[str, ...], **rest: Any) -> Plot:
    return Plot(title, x, (q.ACTIVITY,), [series], controls, "activity_coefficient", rarely_covered=True, **rest)


def activity(scene: Scene) -> Plot:
    """An alkane's activity coefficient at infinite dilution, against temperature."""
    alkane = _gas(scene) if scene.solute in ALKANES.values() else DEFAULT_ALKANE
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


PLOTS = {
    "isotherm": ("Isotherm", isotherm),
    "isotherms": ("Several isotherms", isotherms),
    "isobar": ("Isobar", isobar),
    "henry": ("Henry constant", henry),
    "chain": ("Across chain lengths", chain),
    "anions": ("Across anions", anions),
    "pxy": ("P-x-y diagram", pxy),
    "volatility": ("Liquid in the gas", volatility),
    "activity": ("Alkane activity against T", activity),
    "alkanes": ("Activity across alkanes", alkanes),
    "parameter": ("A model parameter", parameter_plot),
}
