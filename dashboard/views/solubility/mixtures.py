"""The plots of a liquid under two gases at once, and of what a dissolved gas does to its volume."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ileos.data.inventory import point_count
from ileos.substances import GASES, Liquid, Solute, parse_solute

from ...plots import quantities as q
from ...plots.calls import Grid
from ...plots.points import Points, bundled_rows, points_in, remembered
from ...plots.scene import Plot, Scene, Series
from ...widgets.units import MEGA
from .conditions import gas_of, pressure_grid, usual_pressure

# Points within this much of a fixed mole fraction are drawn.
_NEAR_FRACTION = 0.04
_NEARBY = "Points within 1.5 K and {} are drawn; deviations are taken at their own conditions"
_SELECTIVITY = q.Quantity(
    "selectivity", "Selectivity S", "selectivity",
    "S, the first gas's ratio to the second in the liquid, over that ratio in the gas.", symbol="S",
)  # fmt: skip
_LOADED_DENSITY = replace(
    q.of_property("loaded_density", "the mass per volume of the liquid with the gas in it"), label="Density ρ"
)
_SWELLING = q.of_property("swelling", "how much larger the liquid is than without gas, at the same T and p")


def under_feed(system: Any, T: Any, p: Any, y: Any) -> Any:
    """Return the equilibrium with a gas that holds the mole fraction y of the first of two gases."""
    return system.equilibrium(T, p, [np.asarray(y), 1 - np.asarray(y)])


def measured_partners(liquid: Liquid, gas: Solute) -> list[str]:
    """Return the gases that were measured in a liquid together with one gas."""
    rows = bundled_rows("mixed_gas", liquid)
    pairs = set() if rows is None else set(zip(rows["gas_1"], rows["gas_2"], strict=True))
    return sorted({name for pair in pairs if gas.name in pair for name in pair} - {gas.name})


def second_gas(scene: Scene) -> Solute:
    """Return the other gas of the feed: as chosen, or else one that was measured with the first."""
    first = gas_of(scene)
    names = [scene.other, *measured_partners(scene.liquid, first), "CH4", *(gas.name for gas in GASES)]
    return parse_solute(next(name for name in names if name and name != first.name))


@dataclass(frozen=True)
class _Mixed:
    """One system's bundled points. Their ``fraction`` is the first gas's share of the gas, or of what is dissolved."""

    first: Points
    second: Points
    selectivity: Points

    @classmethod
    def of(cls, liquid: Liquid, gases: tuple[Solute, Solute], dissolved: bool) -> "_Mixed":
        rows, names = bundled_rows("mixed_gas", liquid), [gas.name for gas in gases]
        if rows is None or (rows := rows[rows["gas_1"].isin(names) & rows["gas_2"].isin(names)]).empty:
            return cls(Points(), Points(), Points())
        swapped = (rows["gas_1"] != names[0]).to_numpy()
        x, y = (rows[[f"{name}_1", f"{name}_2"]].to_numpy().T for name in ("x_liquid_gas", "y_vapor_gas"))
        x, y = np.where(swapped, x[::-1], x), np.where(swapped, y[::-1], y)
        points = points_in(rows, x[0], (liquid, gases[0]), "mixed_gas")
        points = replace(points, fraction=x[0] / x.sum(axis=0) if dissolved else y[0])
        parts = (points.with_values(values) for values in (x[0], x[1], x[0] / y[0] / (x[1] / y[1])))
        return cls(*(part.where(np.isfinite(part.fraction + part.value)) for part in parts))


def _loading(gases: tuple[Solute, Solute]) -> q.Quantity:
    explanation = "x, the moles of each gas over all moles in the liquid; an ion pair counts once."
    return replace(q.composition("x", gases[0]), key="mixed", label="Mole fraction x", help=explanation)


def _shares(points: Points) -> list[float]:
    """Return a few shares that stand for all those measured."""
    shares: list[list[float]] = []
    for share in np.sort(points.fraction).tolist():
        if not shares or share - shares[-1][0] > 1.8 * _NEAR_FRACTION:
            shares.append([])
        shares[-1].append(share)
    return [round((each[0] + each[-1]) / 2, 2) for each in shares]


def _mixed_conditions(scene: Scene, points: Points) -> tuple[dict[str, Any], Grid, dict[str, Any]]:
    """Return the arguments of a mixed-gas curve, its grid, and what the controls show."""
    gases, name = (gas_of(scene), second_gas(scene)), "share" if scene.held == "liquid" else "y"
    usual = min(usual_pressure(gas) for gas in gases)
    if scene.along == "composition":
        p = scene.pressure(float(f"{np.median(points.p):.2g}") if points else usual / 10 * MEGA)
        grid = Grid(0.0, 1.0, 41)
        return {"T": scene.T, "p": p, name: grid}, grid, {"p": p / MEGA}
    shares = _shares(points)
    # With equal shares of what is dissolved, the two loadings would lie on each other.
    middle = 0.75 if scene.held == "liquid" else 0.5
    share = min(shares, key=lambda each: abs(each - middle), default=middle) if scene.share is None else scene.share
    top = scene.p_max or (float(f"{1.15 * points.p.max() / MEGA:.2g}") if points else usual / 2)
    grid = Grid(0.05, round(top * MEGA, 6), 40, "squares")
    return {"T": scene.T, "p": grid, name: float(share)}, grid, {"p_max": top, "share": share, "shares": shares}


def _near(points: Points, arguments: Mapping[str, Any], grid: Grid) -> Points:
    points = points.at_temperature(arguments["T"])
    if arguments["p"] is not grid:
        return points.at_pressure(arguments["p"])
    share = arguments.get("y", arguments.get("share"))
    return points.where((np.abs(points.fraction - share) <= _NEAR_FRACTION) & (points.p <= grid.stop))


def mixed_gas(scene: Scene) -> Plot:
    """Each gas's loading and the real selectivity, against the composition or the pressure of a mixture of two."""
    gases = first, second = gas_of(scene), second_gas(scene)
    everything = _Mixed.of(scene.liquid, gases, dissolved=True)
    # Most measurements fix what is dissolved and never analyse the gas, so only that view can show them.
    scene = scene.but(held=scene.held or ("liquid" if everything.first and not everything.selectivity else "gas"))
    dissolved = scene.held == "liquid"
    measured = everything if dissolved else _Mixed.of(scene.liquid, gases, dissolved=False)
    arguments, grid, defaults = _mixed_conditions(scene, measured.first.at_temperature(scene.T))
    name, where = ("share", "dissolved gas") if dissolved else ("y", "gas")
    curves = [(first.label, first.name, measured.first, 0), (second.label, second.name, measured.second, 0)]
    series = [
        Series(
            label, "at_dissolved_share" if dissolved else under_feed, arguments, (scene.liquid,), (first,), grid,
            _near(points, arguments, grid), part, branch=branch, second=second,
            conditions={"T": "T", "p": "p", name: "fraction"},
        )
        for label, part, points, branch in [*curves, ("selectivity", "selectivity", measured.selectivity, 1)]
    ]  # fmt: skip
    controls: tuple[str, ...]
    if scene.along == "composition":
        x = q.fraction(
            name, f"Share of {first.label} in the {where}", f"The mole fraction of {first.label} among the two."
        )
        fixed, nearby, controls = scene.p_text(arguments["p"]), "5 % of this pressure", ("p",)
    else:
        x, controls = q.pressure(scene.p_unit), ("share", "p_max")
        fixed = f"{100 * arguments[name]:.3g} % {first.label} in the {where}"
        nearby = f"{100 * _NEAR_FRACTION:g} percentage points of this share"
    notes = [_NEARBY.format(nearby) * any(each.points for each in series)]
    if everything.first and not measured.first:
        notes.append("This system was measured without analysing the gas: set “Share in” to the liquid to see it")
    return Plot(
        f"{first.label} and {second.label} in {scene.liquid.label} at {scene.T_text()} and {fixed}",
        x,
        (_loading(gases), replace(_SELECTIVITY, label=f"Selectivity {first.label}/{second.label}")),
        series,
        ("liquid", "gas", "other", "along", "held", "T", "isotherm", *controls),
        "solubility",
        log=(False, False),
        from_zero=True,
        slow=True,
        branches=("Loading", f"Selectivity for {first.label}"),
        per_model=True,
        rarely_covered=True,
        note=". ".join(filter(None, [*notes, "The two gases' attraction for each other is not fitted"])),
        kind="mixed_gas",
        defaults={**defaults, "measured": measured.first.isotherms(), "other": second.name, "held": scene.held},
    )


def _loaded_points(liquid: Liquid, gas: Solute, saturated: bool) -> Points:
    measured = point_count(liquid, "density_with_co2", gas)

    def select() -> Points:
        rows: Any = bundled_rows("density_with_co2", liquid)
        rows = rows[rows["composition"] != "fixed"] if saturated else rows
        points = points_in(rows, rows["density_kg_m3"], (liquid, gas), "density_with_co2")
        return replace(points, fraction=rows["x_CO2"].to_numpy(dtype=float))

    return remembered(("loaded", liquid, gas, saturated), select) if measured else Points()


def loaded_density(scene: Scene) -> Plot:
    """The density and the swelling of the liquid: saturated against pressure, or at one pressure against loading."""
    gas, saturated = gas_of(scene), scene.along != "composition"
    measured = _loaded_points(scene.liquid, gas, saturated)
    points = measured.at_temperature(scene.T)
    arguments: dict[str, Any]
    if saturated:
        grid = pressure_grid(scene, count=50)
        arguments, points = {"T": scene.T, "p": grid}, points.where(points.p <= grid.stop)
        x, title, control = q.pressure(scene.p_unit), f"saturated with {gas.label} at {scene.T_text()}", "p_max"
        conditions, shown, note = {"T": "T", "p": "p"}, grid.stop, ""
    else:
        shown, grid = scene.pressure(usual_pressure(gas) * MEGA), Grid(0.0, 0.6, 31)
        arguments, points = {"T": scene.T, "p": shown, "x": grid}, points.at_pressure(shown)
        x = q.fraction("x_solute", f"Mole fraction x of {gas.label}", q.composition("x", gas).help)
        title, control = f"with {gas.label} at {scene.T_text()} and {scene.p_text(shown)}", "p"
        conditions = {"T": "T", "p": "p", "x": "fraction"}
        note = "The loading is set here, and may be more than this pressure can keep dissolved. "
    common = Series("", "loaded_density", arguments, (scene.liquid,), (gas,), grid, conditions=conditions)
    return Plot(
        f"{scene.liquid.label} {title}",
        x,
        (_LOADED_DENSITY, _SWELLING),
        [replace(common, points=points), replace(common, function="swelling", branch=1)],
        ("liquid", "gas", "along", "T", "isotherm", control, "parameters"),
        "loaded_density",
        log=(False, False),
        slow=True,
        branches=("Density", "Swelling"),
        per_model=True,
        rests_on="density",
        note=f"{note}No parameter was fitted to densities with gas in the liquid",
        kind="density_with_co2",
        defaults={control: shown / MEGA, "measured": measured.isotherms()},
    )
