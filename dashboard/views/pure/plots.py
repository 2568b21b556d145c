"""The plots of the Pure liquid view."""

from dataclasses import replace
from typing import Any

import numpy as np

from ileos.constants import ATMOSPHERE
from ileos.models.patel_teja.groups import critical_constants
from ileos.properties import MEASUREMENTS, PROPERTIES
from ileos.substances import CHAIN_LENGTHS, Liquid

from ...plots import quantities as q
from ...plots.calls import Grid
from ...plots.naming import family_label
from ...plots.points import Points, combine, compressibilities
from ...plots.scene import Fact, Menu, Plot, Scene, Series, range_defaults, within
from ...widgets.markup import Markup, explained, join
from ...widgets.units import MEGA, Unit
from .cohesion import by_cohesion

_PROFILE_TO_TENSION = "A profile has no single value to follow along n, so this is the surface tension that it gives"
_UNMEASURABLE: dict[str, Any] = {
    "best_origin": "extrapolated",
    "note": "These liquids decompose long before they boil, so this cannot be measured: each model extrapolates",
}
_CORRELATION = (
    "This is a correlation in the two ions{}, not an equation of state. It is for the gas-free liquid at 1 atm{}"
)
_DENSITY = q.of_property("density", "mass per volume")
# These two are shown in units that give them plain numbers.
_COMPRESSIBILITY = replace(
    q.of_property("compressibility", "the relative loss of volume per unit of pressure, at constant temperature"),
    unit=Unit("1/GPa", 1e-9), column="compressibility_per_GPa",
)  # fmt: skip
_EXPANSIVITY = replace(
    q.of_property("expansivity", "the relative gain of volume per kelvin, at constant pressure"),
    unit=Unit("10⁻⁴/K", 1e-4), column="expansivity_per_10000_K",
)  # fmt: skip
_TENSION = q.of_property("surface_tension", "the work that makes a unit of surface, here from density gradient theory")
_VAPOR_PRESSURE = q.of_property("vapor_pressure", "the pressure at which the pure liquid boils")


def _points(scene: Scene, name: str, liquid: Liquid, p: float | None = None) -> Points:
    """Return the points of a property, at ``p`` (Pa) if that is given."""
    if name == "compressibility":
        points = compressibilities(liquid)
    else:
        points = scene.measurements.find(name, liquid) if name in MEASUREMENTS else Points()
    return points if p is None else points.at_pressure(p)


def _is_trend(scene: Scene) -> bool:
    return scene.against == "n" and bool(scene.families or scene.liquid.family.has_chain)


def _trend(scene: Scene, y: q.Quantity, function: str, part: str = "", **given: Any) -> Plot:
    """Return any property against chain length, with families overlaid."""
    families, series = scene.chosen_families(), []
    for family in families:
        liquids = tuple(Liquid(family, n) for n in CHAIN_LENGTHS)
        points = combine(_points(scene, function, liquid, given.get("p")) for liquid in liquids).at_temperature(scene.T)
        label = family_label(family, families)
        series.append(Series(label, function, given, liquids, x=tuple(CHAIN_LENGTHS), points=points, part=part))
    conditions = [scene.T_text()] * ("T" in given) + ([scene.p_text(given["p"])] if "p" in given else [])
    subject = f"of {families[0].label}" if len(families) == 1 else "by family"
    return Plot(
        " at ".join(filter(None, [f"{y.name} {subject}", " and ".join(conditions)])),
        q.CHAIN,
        (y,),
        series,
        ("against", "families", *given),
        function,
        slow=True,
        defaults={"p": given.get("p", ATMOSPHERE) / MEGA, "T_high": 653.15},
    )


def _against_temperature(
    scene: Scene,
    y: q.Quantity,
    function: str,
    span: tuple[float, float] = (283.15, 393.15),
    **given: Any,
) -> Plot:
    if _is_trend(scene):
        return _trend(scene, y, function, T=scene.T, **given)
    everything = _points(scene, function, scene.liquid)
    points = everything.at_pressure(given["p"]) if "p" in given else everything
    grid = scene.temperature_range(*span, points)
    return Plot(
        f"{y.name} of {scene.liquid.label}" + (f" at {scene.p_text(given['p'])}" if "p" in given else ""),
        q.temperature(scene.T_unit),
        (y,),
        [Series("", function, {"T": grid, **given}, (scene.liquid,), x=grid, points=within(points, grid))],
        ("against", "liquid", *given, "T_range", "parameters"),
        function,
        slow=PROPERTIES[function].kind in ("vapor_pressure", "surface_tension"),
        defaults={
            "p": given.get("p", ATMOSPHERE) / MEGA,
            "T_high": span[1] + 200,
            "measured": bool(everything),
            **range_defaults(grid),
        },
    )


def _against_pressure(scene: Scene, y: q.Quantity, method: str) -> Plot:
    if _is_trend(scene):
        return _trend(scene, y, method, T=scene.T, p=scene.pressure())
    grid = Grid(min(1e5, (scene.p_max or 100) * MEGA / 100), round((scene.p_max or 100) * MEGA, 6), 50)
    points = _points(scene, method, scene.liquid)
    points, temperatures = points.where(points.p <= grid.stop), scene.chosen_isotherms("density")
    series = [
        Series(
            scene.T_text(T, 3), method, {"T": T, "p": grid}, (scene.liquid,), x=grid, points=points.at_temperature(T)
        )
        for T in temperatures
    ]
    measured = scene.measurements.isotherms("density", scene.liquid)
    return Plot(
        f"{y.name} of {scene.liquid.label} under pressure",
        q.pressure(scene.p_unit),
        (y,),
        series,
        ("against", "liquid", "isotherms", "p_max", "parameters"),
        method,
        defaults={"p_max": grid.stop / MEGA, "measured": measured, "temperatures": temperatures},
    )


def density(scene: Scene) -> Plot:
    """Density against temperature."""
    return _against_temperature(scene, _DENSITY, "density", p=scene.pressure())


def compressed_density(scene: Scene) -> Plot:
    """Density against pressure."""
    return _against_pressure(scene, _DENSITY, "density")


def compressibility(scene: Scene) -> Plot:
    """Isothermal compressibility against pressure."""
    plot = _against_pressure(scene, _COMPRESSIBILITY, "compressibility")
    note = "The points are derived, not measured: a Tait equation was fitted to each isotherm of measured densities"
    return replace(plot, derived=True, note=note if any(series.points for series in plot.series) else "")


def expansivity(scene: Scene) -> Plot:
    """Thermal expansivity against temperature."""
    return _against_temperature(scene, _EXPANSIVITY, "expansivity", p=scene.pressure())


def _group_constants(scene: Scene) -> Markup:
    if (constants := critical_constants(scene.liquid)) is None:
        return Markup()
    values = (
        ("Tc", "The critical temperature.", scene.T_text(constants.Tc)),
        ("pc", "The critical pressure.", scene.p_text(constants.pc)),
        ("vc", "The critical molar volume.", f"{constants.vc * 1e6:.1f} cm³/mol"),
        ("Tb", "The normal boiling point.", scene.T_text(constants.Tb)),
        ("ω", "The acentric factor.", f"{constants.omega:.4f}"),
        ("λ", "The mass connectivity index.", f"{constants.connectivity:.4f}"),
    )
    parts = [
        join([", " * bool(i), explained(name, meaning), f" = {text}"]) for i, (name, meaning, text) in enumerate(values)
    ]
    return join(["From groups, for the published cubic equations: ", *parts, "."])


def vapor_pressure(scene: Scene) -> Plot:
    """The logarithm of the vapour pressure against inverse temperature."""
    plot = _against_temperature(scene, _VAPOR_PRESSURE, "vapor_pressure", (400.0, 550.0), method=scene.method)
    plot = replace(plot, log=(True,))
    return plot if _is_trend(scene) else replace(plot, x=q.INVERSE_TEMPERATURE, note=_group_constants(scene))


def cohesion(scene: Scene) -> Plot:
    """The vapour pressure by every cohesion function of the cubic equations."""
    return by_cohesion(scene, vapor_pressure(scene.but(families=[])))


def enthalpy(scene: Scene) -> Plot:
    """Enthalpy of vaporisation against temperature."""
    quantity = q.of_property("vaporization_enthalpy", "the heat that evaporates a mole")
    return _against_temperature(scene, quantity, "vaporization_enthalpy", (298.15, 600.0))


def _correlation(scene: Scene, name: str, explanation: str, note: str, log: bool = False) -> Plot:
    quantity = replace(q.of_property(name, explanation), banded=True)
    plot = _against_temperature(scene, quantity, name, (283.15, 373.15))
    return replace(plot, only_models=(PROPERTIES[name].correlation,), log=(log,), slow=False, note=note)


def viscosity(scene: Scene) -> Plot:
    """Viscosity against temperature."""
    note = _CORRELATION.format(" (Vogel-Fulcher-Tammann)", "; dissolved gas and water lower the viscosity")
    return _correlation(scene, "viscosity", "the resistance to flow. Water has 1 mPa s at 20 °C", note, log=True)


def heat_capacity(scene: Scene) -> Plot:
    """Heat capacity against temperature."""
    note = _CORRELATION.format(" (linear in T)", "")
    return _correlation(scene, "heat_capacity", "the heat that warms a mole of ion pairs by one kelvin", note)


def coexistence_envelope(system: Any) -> Any:
    """Return temperatures and densities: up the vapour branch, through the critical point and down the liquid."""
    critical = system.critical_point()
    if np.isnan(float(critical.T)):
        return critical.T, critical.density
    T = float(critical.T) * (1 - 0.65 * np.linspace(1, 0.05, 25) ** 2)
    phases = system.coexistence(T)
    densities = phases.vapor_density, [float(critical.density)], np.asarray(phases.liquid_density)[::-1]
    return np.concatenate([T, [float(critical.T)], T[::-1]]), np.concatenate(densities)


def _temperature_called(scene: Scene, key: str, label: str, explanation: str) -> q.Quantity:
    return replace(
        q.temperature(scene.T_unit), key=key, label=f"{label} {key}", symbol=key, column=f"{key}_{scene.T_unit}",
        help=f"{key}, the {label.lower()}: {explanation}.",
    )  # fmt: skip


def _boiling(scene: Scene) -> q.Quantity:
    return _temperature_called(scene, "Tb", "Normal boiling point", "where the vapour pressure is 1 atm")


def envelope(scene: Scene) -> Plot:
    """The densities of coexisting liquid and vapour, with the critical and normal boiling points."""
    critical = _temperature_called(scene, "Tc", "Critical temperature", "the top of the envelope")
    if _is_trend(scene):
        return replace(_trend(scene, critical, "critical_point", part="T"), **_UNMEASURABLE)
    pressure = replace(
        q.pressure(scene.p_unit), symbol="pc", label="Critical pressure pc", help="pc, the critical pressure."
    )
    return Plot(
        f"Coexistence envelope of {scene.liquid.label}",
        q.temperature(scene.T_unit),
        (replace(_DENSITY, key="coexistence"),),
        [Series("", coexistence_envelope, {}, (scene.liquid,))],
        ("against", "liquid", "parameters"),
        "critical_point",
        flipped=True,
        from_zero=True,
        slow=True,
        facts=(
            Fact(critical, "critical_point", part="T", marked=True),
            Fact(pressure, "critical_point", part="p"),
            Fact(_boiling(scene), "boiling_point", marked=True),
        ),
        **_UNMEASURABLE,
    )


def boiling_point(scene: Scene) -> Plot:
    """The normal boiling point against chain length."""
    return replace(_trend(scene, _boiling(scene), "boiling_point"), controls=("families",), **_UNMEASURABLE)


def surface_tension(scene: Scene) -> Plot:
    """Surface tension against temperature."""
    return _against_temperature(scene, _TENSION, "surface_tension")


def density_profile(system: Any, T: float) -> Any:
    """Return positions and densities across the interface."""
    profile = system.interface_profile(T)
    return profile.z, profile.density


def profile(scene: Scene) -> Plot:
    """The density across the surface."""
    if _is_trend(scene):
        return replace(surface_tension(scene), note=_PROFILE_TO_TENSION)
    return Plot(
        f"The surface of {scene.liquid.label} at {scene.T_text()}",
        q.of_property("interface_profile", "the distance across the interface", "z"),
        (_DENSITY,),
        [Series("", density_profile, {"T": scene.T}, (scene.liquid,))],
        ("against", "liquid", "T", "parameters"),
        "surface_tension",
        from_zero=True,
        slow=True,
        facts=(Fact(_TENSION, "surface_tension", {"T": scene.T}),),
        defaults={"T_high": 1073.15},
    )


PLOTS: Menu = {
    "density": ("Density against T", density),
    "density-p": ("Density against p", compressed_density),
    "compressibility": ("Compressibility", compressibility),
    "expansivity": ("Thermal expansivity", expansivity),
    "viscosity": ("Viscosity", viscosity),
    "heat-capacity": ("Heat capacity", heat_capacity),
    "vapor-pressure": ("Vapour pressure", vapor_pressure),
    "cohesion": ("Cohesion functions", cohesion),
    "enthalpy": ("Enthalpy of vaporisation", enthalpy),
    "envelope": ("Coexistence envelope", envelope),
    "boiling-point": ("Normal boiling point", boiling_point),
    "surface-tension": ("Surface tension", surface_tension),
    "profile": ("Interface profile", profile),
}
