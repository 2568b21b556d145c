"""The plots of the Pure liquid view."""

from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np

from ileos.constants import ATMOSPHERE
from ileos.models import REGISTRY
from ileos.models.patel_teja.groups import critical_constants
from ileos.substances import CHAIN_LENGTHS, Liquid
from ileos.systems import covers

from ...plots import quantities as q
from ...plots.calls import Grid
from ...plots.naming import family_label, option_label
from ...plots.points import Points, combine
from ...plots.scene import Fact, Plot, Scene, Series, range_defaults, within
from ...plots.tait import derived_compressibility
from ...widgets.markup import Markup, explained, join
from ...widgets.units import MEGA

_PROFILE_TO_TENSION = "A profile has no single value to follow along n, so this is the surface tension that it gives"
_CUBICS = tuple(name for name, model in REGISTRY.items() if "cohesion" in model.options)


def _points(scene: Scene, kind: str, liquid: Liquid, p: float | None = None) -> Points:
    if not kind:
        return Points()
    points = derived_compressibility(liquid) if kind == "compressibility" else scene.measurements.find(kind, liquid)
    return points if p is None else points.at_pressure(p)


def _trend(scene: Scene, y: q.Quantity, function: str, kind: str = "", part: str = "", **given: Any) -> Plot:
    """Return any property against chain length, with families overlaid."""
    families, series = scene.chosen_families(), []
    for family in families:
        liquids = tuple(Liquid(family, n) for n in CHAIN_LENGTHS)
        points = combine(_points(scene, kind, liquid, given.get("p")) for liquid in liquids).at_temperature(scene.T)
        label = family_label(family, families)
        series.append(Series(label, function, given, liquids, x=tuple(CHAIN_LENGTHS), points=points, part=part))
    conditions = [scene.T_text()] * ("T" in given) + ([scene.p_text(given["p"])] if "p" in given else [])
    subject = f"of {families[0].label}" if len(families) == 1 else "by family"
    return Plot(
        " at ".join(filter(None, [f"{_name(y)} {subject}", " and ".join(conditions)])),
        q.CHAIN,
        (y,),
        series,
        ("against", "families", *given),
        function,
        log=(y is q.VAPOR_PRESSURE,),
        slow=True,
        defaults={"p": given.get("p", ATMOSPHERE) / MEGA, "T_high": 653.15},
    )


def _name(quantity: q.Quantity) -> str:
    """Return a quantity's name without its symbol."""
    name, _, last = quantity.label.rpartition(" ")
    return name if len(last) <= 2 else quantity.label


def _against_temperature(
    scene: Scene,
    y: q.Quantity,
    function: str,
    kind: str = "",
    span: tuple[float, float] = (283.15, 393.15),
    **given: Any,
) -> Plot:
    if scene.against == "n":
        return _trend(scene, y, function, kind, T=scene.T, **given)
    points = _points(scene, kind, scene.liquid, given.get("p"))
    grid = scene.temperature_range(*span, points)
    return Plot(
        f"{_name(y)} of {scene.liquid.label}" + (f" at {scene.p_text(given['p'])}" if "p" in given else ""),
        q.temperature(scene.T_unit),
        (y,),
        [Series("", function, {"T": grid, **given}, (scene.liquid,), x=grid, points=within(points, grid))],
        ("against", "liquid", *given, "T_range", "parameters"),
        function,
        slow=function not in ("density", "expansivity"),
        defaults={"p": given.get("p", ATMOSPHERE) / MEGA, "T_high": span[1] + 200, **range_defaults(grid)},
    )


def _against_pressure(scene: Scene, y: q.Quantity, method: str) -> Plot:
    if scene.against == "n":
        return _trend(scene, y, method, method, T=scene.T, p=scene.pressure())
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
        f"{_name(y)} of {scene.liquid.label} under pressure",
        q.pressure(scene.p_unit),
        (y,),
        series,
        ("against", "liquid", "isotherms", "p_max", "parameters"),
        method,
        defaults={"p_max": grid.stop / MEGA, "measured": measured, "temperatures": temperatures},
    )


def density(scene: Scene) -> Plot:
    """Density against temperature."""
    return _against_temperature(scene, q.DENSITY, "density", "density", p=scene.pressure())


def compressed_density(scene: Scene) -> Plot:
    """Density against pressure."""
    return _against_pressure(scene, q.DENSITY, "density")


def compressibility(scene: Scene) -> Plot:
    """Isothermal compressibility against pressure."""
    plot = _against_pressure(scene, q.COMPRESSIBILITY, "compressibility")
    note = "The points are derived, not measured: a Tait equation was fitted to each isotherm of measured densities"
    return replace(plot, note=note if any(series.points for series in plot.series) else "")


def expansivity(scene: Scene) -> Plot:
    """Thermal expansivity against temperature."""
    return _against_temperature(scene, q.EXPANSIVITY, "expansivity", p=scene.pressure())


def _group_constants(scene: Scene) -> Markup:
    constants = critical_constants(scene.liquid)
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
    return join(["From groups, for the cubic equations: ", *parts, "."])


def vapor_pressure(scene: Scene) -> Plot:
    """The logarithm of the vapour pressure against inverse temperature."""
    plot = _against_temperature(
        scene, q.VAPOR_PRESSURE, "vapor_pressure", "vapor_pressure", (400.0, 550.0), method=scene.method
    )
    if scene.against == "n":
        return plot
    return replace(plot, x=q.INVERSE_TEMPERATURE, log=(True,), note=_group_constants(scene))


def cohesion_sources(scene: Scene) -> list[str]:
    """Return where the cohesion functions take their constants from: as chosen, or else the best that there is."""
    return scene.sources or [
        "fitted" if covers(scene.liquid, None, _CUBICS[0], cohesion_source="fitted") else "generalised"
    ]


def cohesion(scene: Scene) -> Plot:
    """The vapour pressure by every cohesion function of the cubic equations."""
    plot = vapor_pressure(scene.but(families=[]))
    variants = list(product(scene.equations or ["patel-teja"], cohesion_sources(scene)))
    series = []
    for dash, (eos, source) in enumerate(variants):
        for color, function in enumerate(REGISTRY[_CUBICS[0]].options["cohesion"]):
            names = [function, *[source] * (len(scene.sources) > 1), *[eos] * (len(scene.equations) > 1)]
            series.append(
                replace(
                    plot.series[0],
                    label=", ".join(map(option_label, names)),
                    options={"eos": eos, "cohesion": function, "cohesion_source": source},
                    style=(color, dash if len(variants) > 1 else color),
                )
            )
    controls = tuple("liquid" if name == "families" else name for name in plot.controls if name != "parameters")
    title = plot.title.replace("Vapour pressure", "Six cohesion functions: vapour pressure")
    return replace(plot, title=title, series=series, controls=(*controls, "variants"), only_models=_CUBICS)


def enthalpy(scene: Scene) -> Plot:
    """Enthalpy of vaporisation against temperature."""
    return _against_temperature(scene, q.ENTHALPY, "vaporization_enthalpy", span=(298.15, 600.0))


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
    return replace(q.temperature(scene.T_unit), key=key, label=label, column=f"{key}_{scene.T_unit}", help=explanation)


def envelope(scene: Scene) -> Plot:
    """The densities of coexisting liquid and vapour, with the critical and normal boiling points."""
    critical = _temperature_called(scene, "Tc", "Tc", "Tc, the critical temperature, at the top of the envelope.")
    if scene.against == "n":
        return _trend(scene, replace(critical, label="Critical temperature Tc"), "critical_point", part="T")
    boiling = _temperature_called(scene, "Tb", "Tb", "Tb, the normal boiling point: the vapour pressure is 1 atm.")
    pressure = replace(q.pressure(scene.p_unit), label="pc", help="pc, the critical pressure.")
    return Plot(
        f"Coexistence envelope of {scene.liquid.label}",
        q.temperature(scene.T_unit),
        (replace(q.DENSITY, key="coexistence"),),
        [Series("", coexistence_envelope, {}, (scene.liquid,))],
        ("against", "liquid", "parameters"),
        "critical_point",
        flipped=True,
        from_zero=True,
        slow=True,
        facts=(
            Fact(critical, "critical_point", part="T", marked=True),
            Fact(pressure, "critical_point", part="p"),
            Fact(boiling, "boiling_point", marked=True),
        ),
        note="These liquids decompose long before they boil, so no envelope can be measured",
    )


def boiling_point(scene: Scene) -> Plot:
    """The normal boiling point against chain length."""
    quantity = _temperature_called(scene, "Tb", "Normal boiling point Tb", "Tb, where the vapour pressure is 1 atm.")
    return replace(_trend(scene, quantity, "boiling_point"), controls=("families",))


def surface_tension(scene: Scene) -> Plot:
    """Surface tension against temperature."""
    return _against_temperature(scene, q.TENSION, "surface_tension", "surface_tension")


def density_profile(system: Any, T: float) -> Any:
    """Return positions and densities across the interface."""
    profile = system.interface_profile(T)
    return profile.z, profile.density


def profile(scene: Scene) -> Plot:
    """The density across the surface."""
    if scene.against == "n":
        return replace(surface_tension(scene), note=_PROFILE_TO_TENSION)
    return Plot(
        f"The surface of {scene.liquid.label} at {scene.T_text()}",
        q.DEPTH,
        (q.DENSITY,),
        [Series("", density_profile, {"T": scene.T}, (scene.liquid,))],
        ("against", "liquid", "T", "parameters"),
        "surface_tension",
        from_zero=True,
        slow=True,
        facts=(Fact(replace(q.TENSION, label="σ"), "surface_tension", {"T": scene.T}),),
        defaults={"T_high": 1073.15},
    )


PLOTS = {
    "density": ("Density against T", density),
    "density-p": ("Density against p", compressed_density),
    "compressibility": ("Compressibility", compressibility),
    "expansivity": ("Thermal expansivity", expansivity),
    "vapor-pressure": ("Vapour pressure", vapor_pressure),
    "cohesion": ("Cohesion functions", cohesion),
    "enthalpy": ("Enthalpy of vaporisation", enthalpy),
    "envelope": ("Coexistence envelope", envelope),
    "boiling-point": ("Normal boiling point", boiling_point),
    "surface-tension": ("Surface tension", surface_tension),
    "profile": ("Interface profile", profile),
}
