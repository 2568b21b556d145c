"""The terms of ThermoML and ILThermo. A term that is not listed is some other property, and is never guessed at."""

import re

from ... import quantities as q
from ..words.facts import Column, Facts

LIQUID, GAS, FLUID = "liquid", "gas", "fluid"
PHASES = {
    "liquid": LIQUID,
    "metastable liquid": LIQUID,
    "gas": GAS,
    "air": GAS,
    "air at 1 atmosphere": GAS,
    # The gas above a liquid, or else the liquid itself.
    "fluid (supercritical or subcritical phases)": FLUID,
}

PARTIAL_PRESSURES = ("partial pressure", "vapor or sublimation pressure")
# The role, and the unit if the term has none of its own after a comma or has one that means something else alone.
_TERMS = {
    **dict.fromkeys(
        ("temperature", "equilibrium temperature", "boiling temperature at pressure p"), (q.TEMPERATURE, "")
    ),
    **dict.fromkeys(("pressure", "equilibrium pressure", *PARTIAL_PRESSURES), (q.PRESSURE, "")),
    "mole fraction": (q.COMPOSITION, "mole fraction"),
    **dict.fromkeys(("mass fraction", "weight fraction"), (q.COMPOSITION, "mass fraction")),
    "molality": (q.COMPOSITION, ""),
    **dict.fromkeys(
        ("amount ratio of solute to solvent", "mole ratio of solute to solvent"), (q.COMPOSITION, "mol/mol of solvent")
    ),
    "mass ratio of solute to solvent": (q.COMPOSITION, "g/g of solvent"),
    **dict.fromkeys(
        ("amount per mass of solution", "ratio of amount of solute to mass of solution"),
        (q.COMPOSITION, "mol/kg of solution"),
    ),
    **dict.fromkeys(("mass density", "specific density", "amount density", "molar density"), (q.DENSITY, "")),
    **dict.fromkeys(("specific volume", "molar volume"), (q.DENSITY, "")),
    "surface tension liquid-gas": (q.SURFACE_TENSION, ""),
    "viscosity": (q.VISCOSITY, ""),
    **{f"{kind}heat capacity at constant pressure": (q.HEAT_CAPACITY, "") for kind in ("", "molar ", "specific ")},
    "heat capacity at constant pressure per unit mass": (q.HEAT_CAPACITY, ""),
    **{
        f"henry's law constant{scale}": (q.HENRY, "")
        for scale in ("", " (mole fraction scale)", " for mole fraction", " (molality scale)")
    },
}


def term_of(name: str) -> tuple[str, str]:
    """Split a name such as "Molality, mol/kg" into its term, in lower case, and its unit."""
    term, comma, unit = name.rpartition(", ")
    term, unit = (term, unit) if comma else (name, "")
    return " ".join(term.lower().replace("*", "").split()), unit


def look_up(label: str, name: str) -> Column:
    """Return the column for a term that names no compound."""
    term, unit_text = term_of(name)
    if term not in _TERMS:
        return Column(label, q.OTHER_PROPERTY)
    role, fixed = _TERMS[term]
    unit = q.UNIT[fixed] if fixed else q.find_unit(re.sub("&#8226;|•", "", unit_text), role)
    if "molality scale" in term and unit and unit.basis != q.MOLALITY:
        unit = q.find_unit(f"{unit_text} kg/mol", role)
    per_molality = "molality" in term if role == q.HENRY and term != "henry's law constant" else None
    saturation = term in ("equilibrium pressure", "vapor or sublimation pressure")
    return Column(label, role, unit, facts=Facts(per_molality=per_molality), saturation=saturation)
