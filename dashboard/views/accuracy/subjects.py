"""What can be judged, by which test, and where each of its systems is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from ileos.data.bundle import measurements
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


@cache
def subjects() -> dict[str, Subject]:
    """Return each measured gas, and then the other properties."""
    measured, isotherm = set(measurements()["solute"]), {"view": "solubility"}
    gases = {
        gas.name: Subject(f"{gas.label} solubility", "solubility", "x", isotherm, gas.name)
        for gas in GASES
        if gas.name in measured
    }
    return gases | {
        "gases": Subject("Solubility of all gases", "solubility", "x", isotherm, by_solute=True),
        "density": Subject("Density", "density", "ρ (kg/m³)", {"view": "pure"}, log=False),
        "surface-tension": Subject(
            "Surface tension", "surface_tension", "σ (mN/m)", {"view": "pure", "plot": "surface-tension"},
            scale=1e-3, log=False,
        ),
        "vapor-pressure": Subject(
            "Vapour pressure", "vapor_pressure", "p (Pa)", {"view": "pure", "plot": "vapor-pressure"}, as_factor=True
        ),
        "water": Subject("Water in the liquid", "water_in_liquid", "x", {"view": "water"}),
        "in-water": Subject("The liquid in water", "liquid_in_water", "x", {"view": "water"}, as_factor=True),
        "alkanes": Subject(
            "Activity of alkanes", "activity_coefficient", "γ∞", {"view": "solubility", "plot": "activity"}
        ),
    }  # fmt: skip
