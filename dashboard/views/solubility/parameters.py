"""The plot of a model's parameter against chain length, molar mass or temperature."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import sqrt
from typing import Any

import numpy as np

from ileos.constants import AVOGADRO
from ileos.models import REGISTRY
from ileos.substances import CHAIN_LENGTHS, Liquid

from ...plots import quantities as q
from ...plots.naming import family_label
from ...plots.scene import Plot, Scene, Series, range_defaults
from ...widgets.units import Unit


@dataclass(frozen=True)
class Product:
    """Parameters raised to powers and multiplied, which may be just one parameter."""

    symbol: str
    unit: str
    description: str
    powers: Mapping[str, int]
    models: tuple[str, ...]
    factor: float = 1.0
    binary: bool = False

    @property
    def label(self) -> str:
        """The symbol, and the models that have it."""
        return f"{self.symbol} ({', '.join(REGISTRY[model].label for model in self.models)})"


def _single_parameters() -> dict[str, Product]:
    products: dict[str, Product] = {}
    for kind in ("binary", "pure"):
        for model in REGISTRY.values():
            for item in getattr(model, kind):
                new = Product(item.symbol, item.unit, item.description, {item.name: 1}, (), binary=kind == "binary")
                # Two models may use one name for different things.
                clash = item.name in products and products[item.name].description != item.description
                key = f"{item.name}-{model.name}" if clash else item.name
                known = products.get(key, new)
                products[key] = replace(known, models=(*known.models, model.name))
    return products


def _with_products(single: dict[str, Product]) -> dict[str, Product]:
    def product(symbol: str, unit: str, description: str, other: str, power: int, factor: float = 1.0) -> Product:
        return Product(symbol, unit, description, {"m": 1, other: power}, single[other].models, factor)

    close_packed = AVOGADRO * 1e-24 / sqrt(2)
    return single | {
        "m*sigma^3": product("m σ³", "Å³", "The size of the whole chain", "sigma", 3),
        "m*epsilon": product("m ε/k", "K", "The attraction of the whole chain", "epsilon", 1),
        "m*v00": product("m v⁰⁰", "cm³/mol", "The volume of close-packed chains", "sigma", 3, close_packed),
    }


QUANTITIES = _with_products(_single_parameters())


def parameter(system: Any, T: Any, powers: Any, factor: float) -> Any:
    """Return the product of some parameters, each to its power, at T."""
    values = system.values_at(T)
    return factor * np.prod([values.get(name, np.nan * T) ** power for name, power in powers], axis=0)


def parameter_plot(scene: Scene) -> Plot:
    """Any parameter, for whole families or against temperature."""
    chosen = QUANTITIES[scene.quantity]
    solute = scene.solute if chosen.binary else None
    given = {"powers": tuple(chosen.powers.items()), "factor": chosen.factor}
    y = q.Quantity(scene.quantity, chosen.symbol, scene.quantity, f"{chosen.description}.", Unit(chosen.unit))
    name = f"{chosen.symbol} of {f'{solute.label} in ' if solute else ''}"
    gas = ("gas",) if solute else ()
    common: dict[str, Any] = {"property": "", "only_models": chosen.models, "measurable": False}
    if scene.against == "T" or not (scene.families or scene.liquid.family.has_chain):
        grid = scene.temperature_range(293.15, 393.15, count=21)
        series = [Series("", parameter, {"T": grid, **given}, (scene.liquid,), (solute,), grid)]
        controls = ("quantity", "liquid", *gas, "T_range")
        x = q.temperature(scene.T_unit)
        return Plot(name + scene.liquid.label, x, (y,), series, controls, defaults=range_defaults(grid), **common)

    families = scene.chosen_families()
    temperatures = sorted(scene.temperatures) if scene.temperatures and solute else [scene.T]
    series = []
    for family in families:
        liquids = tuple(Liquid(family, n) for n in CHAIN_LENGTHS)
        places = tuple(liquid.n if scene.against == "n" else liquid.molar_mass for liquid in liquids)
        for T in temperatures:
            names = filter(None, [family_label(family, families), scene.T_text(T, 3) * (len(temperatures) > 1)])
            series.append(Series(", ".join(names), parameter, {"T": T, **given}, liquids, (solute,), places))
    title = name + (families[0].label if len(families) == 1 else "several families")
    title += f" at {scene.T_text(temperatures[0])}" if solute and len(temperatures) == 1 else ""
    controls = ("quantity", "families", *gas, *(("isotherms",) if solute else ()))
    defaults = {"temperatures": temperatures, "measured": dict.fromkeys([293.15, 313.15, 333.15, 353.15, 373.15], 1)}
    x = q.CHAIN if scene.against == "n" else q.MOLAR_MASS
    return Plot(title, x, (y,), series, controls, slow=True, defaults=defaults, **common)
