"""What can be judged, by which test, and where each of its systems is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from ileos.data.inventory import measured_liquids
from ileos.properties import MEASUREMENTS
from ileos.substances import GASES


@dataclass(frozen=True)
class Test:
    """One column of predictions."""

    label: str
    title: str
    help: str


TESTS = {
    "unseen": Test(
        "Unseen", "on unseen liquids", "Each liquid is predicted by a calibration that left out all its measurements."
    ),
    "fitted": Test("Fitted", "on the fitted points", "The fitted set on its own data, which flatters it."),
    "unseen_anion": Test(
        "New anion",
        "with an unseen anion",
        "Every salt of the anion was left out, as for an ion that you bring yourself.",
    ),
    "published": Test("Published", "with published parameters", "The papers' parameters, on the systems they cover."),
}


@dataclass(frozen=True)
class Subject:
    """Some stored points. ``place`` is the address of their plot, and ``scale`` the SI value of the axis's unit."""

    label: str
    property: str
    axis: str
    place: Mapping[str, str]
    solute: str = ""
    scale: float = 1.0
    log: bool = True
    as_factor: bool = False  # for values that span so many decades that a percentage says little
    by_solute: bool = False

    def query(self) -> str:
        """Return the pandas query of its rows."""
        return f"property == {self.property!r}" + (f" and solute == {self.solute!r}" if self.solute else "")


def _pure(kind: str) -> Subject:
    """Return the subject of a kind of measurement on the pure liquid."""
    measured, decades = MEASUREMENTS[kind], kind == "vapor_pressure"
    quantity, place = measured.quantity, {"view": "pure", "plot": kind.replace("_", "-")}
    axis = f"{quantity.symbol} ({quantity.shown_unit})"
    log = kind in ("vapor_pressure", "viscosity")
    return Subject(quantity.label.capitalize(), measured.method, axis, place, "", quantity.scale, log, decades)


@cache
def subjects() -> dict[str, Subject]:
    """Return each measured gas, and then the other properties."""
    isotherm, water = {"view": "solubility"}, {"view": "water"}
    gases = {
        gas.name: Subject(f"{gas.label} solubility", "solubility", "x", isotherm, gas.name)
        for gas in GASES
        if measured_liquids("gas_solubility", gas)
    }
    pure = [kind for kind, each in MEASUREMENTS.items() if each.bundled and each.method and not each.needs_solute]
    return {
        **gases,
        "gases": Subject("Solubility of all gases", "solubility", "x", isotherm, by_solute=True),
        **{kind.replace("_", "-"): _pure(kind) for kind in pure},
        "water": Subject("Water in the liquid", "water_in_liquid", "x", water),
        "in-water": Subject("The liquid in water", "liquid_in_water", "x", water, as_factor=True),
        "alkanes": Subject("Activity of alkanes", "activity_coefficient", "γ∞", {**isotherm, "plot": "activity"}),
    }
