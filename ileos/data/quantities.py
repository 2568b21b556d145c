"""What a column of measurements can hold, in which units, and which values are plausible."""

import re
import unicodedata
from dataclasses import dataclass

from ..constants import ATMOSPHERE, MAX_TEMPERATURE, MIN_TEMPERATURE, ZERO_CELSIUS

TEMPERATURE, PRESSURE, COMPOSITION = "temperature", "pressure", "composition"
DENSITY, SURFACE_TENSION = "density", "surface tension"
LIQUID, SOLUTE, SOURCE, IGNORED = "liquid", "solute", "source", "ignore"
# A property such as viscosity, whose T, p and x are not known to be those of saturation.
OTHER_PROPERTY = "other property"
TEXT_ROLES = (LIQUID, SOLUTE, SOURCE)

MOLE, MASS, MOLALITY = "mole", "mass", "molality"


@dataclass(frozen=True)
class Unit:
    """``value * factor + offset`` is in K, Pa, kg/m³, N/m, or a fraction or mol/kg as ``basis`` says."""

    name: str
    role: str
    spellings: str
    factor: float = 1.0
    offset: float = 0.0
    basis: str = ""


UNITS = (
    Unit("K", TEMPERATURE, "k|°k|kelvins?|degk"),
    Unit("°C", TEMPERATURE, "[°o?]?c|deg(?:rees?)?c|(?:degrees?)?celsius", offset=ZERO_CELSIUS),
    Unit("°F", TEMPERATURE, "[°o]?f|deg(?:rees?)?f|fahrenheit", 5 / 9, ZERO_CELSIUS - 32 * 5 / 9),
    Unit("MPa", PRESSURE, "mpa(?:a|abs)?", 1e6),
    Unit("kPa", PRESSURE, "kpa(?:a|abs)?", 1e3),
    Unit("Pa", PRESSURE, "pa|pascals?"),
    Unit("bar", PRESSURE, "bar(?:s|a|abs)?", 1e5),
    Unit("atm", PRESSURE, "atm", ATMOSPHERE),
    Unit("psia", PRESSURE, "psia?", 6894.757293168361),
    Unit("mbar", PRESSURE, "mbar|hpa", 100.0),
    Unit("Torr", PRESSURE, "torr|mmhg", ATMOSPHERE / 760),
    # Only its capitals tell this one from MPa.
    Unit("mPa", PRESSURE, "millipascal", 1e-3),
    Unit("mole fraction", COMPOSITION, "mol(?:e|ar)?frac(?:tion)?|molmol(?:-1)?", basis=MOLE),
    Unit("mol %", COMPOSITION, "mol(?:e|ar)?(?:%|percent)|%mol(?:mol|e)?", 0.01, basis=MOLE),
    Unit("mass fraction", COMPOSITION, "(?:mass|weight|wt)frac(?:tion)?|ww|gg(?:-1)?|kgkg(?:-1)?", basis=MASS),
    Unit("mass %", COMPOSITION, "(?:mass|weight|wt?)(?:%|percent)|%(?:mass|wt|ww)", 0.01, basis=MASS),
    Unit("mol/kg", COMPOSITION, "molkg(?:-1)?|mmolg(?:-1)?|molal", basis=MOLALITY),
    Unit("mmol/kg", COMPOSITION, "mmolkg(?:-1)?", 1e-3, basis=MOLALITY),
    Unit("kg/m³", DENSITY, "kgm-?3|gl(?:-1)?|gdm-?3"),
    Unit("g/cm³", DENSITY, "gcm-?3|gml(?:-1)?|gcc|kgl(?:-1)?|kgdm-?3", 1e3),
    Unit("mN/m", SURFACE_TENSION, "mnm(?:-1)?|dyn(?:es?)?cm(?:-1)?|mjm-?2", 1e-3),
    Unit("N/m", SURFACE_TENSION, "nm(?:-1)?|jm-?2"),
)
UNIT = {unit.name: unit for unit in UNITS}
NUMERIC_ROLES = tuple(dict.fromkeys(unit.role for unit in UNITS))
_SPELLINGS = re.compile("|".join(f"({unit.spellings})" for unit in UNITS))


@dataclass(frozen=True)
class Kind:
    """A kind of measurement, whose value stands in the bundle's ``column`` in units of ``scale`` (SI)."""

    name: str
    label: str
    role: str
    column: str
    scale: float
    columns: tuple[str, ...]


def _kind(name: str, label: str, role: str, column: str, scale: float, *conditions: str) -> Kind:
    return Kind(name, label, role, column, scale, ("il", *conditions, column, "source"))


SOLUBILITY_KIND = _kind("gas_solubility", "solubility", COMPOSITION, "x_solute", 1.0, "solute", "T_K", "p_MPa")
DENSITY_KIND = _kind("density", "density", DENSITY, "density_kg_m3", 1.0, "T_K", "p_MPa")
TENSION_KIND = _kind("surface_tension", "surface tension", SURFACE_TENSION, "surface_tension_mN_m", 1e-3, "T_K")
VAPOR_KIND = _kind("vapor_pressure", "vapour pressure", PRESSURE, "p_Pa", 1.0, "T_K")
KINDS = {kind.name: kind for kind in (SOLUBILITY_KIND, DENSITY_KIND, TENSION_KIND, VAPOR_KIND)}

_ZERO_INCLUDED = -5e-324
# Wide enough for any ionic liquid, and narrow enough to catch a wrong unit. Both ends are excluded.
PLAUSIBLE = {
    TEMPERATURE: (MIN_TEMPERATURE - 1e-9, MAX_TEMPERATURE, f"{MIN_TEMPERATURE:g} to {MAX_TEMPERATURE:g} K"),
    PRESSURE: (0.0, 1e9, "above 0, up to 1000 MPa"),
    COMPOSITION: (_ZERO_INCLUDED, 1.0, "a fraction from 0 to below 1"),
    MOLALITY: (_ZERO_INCLUDED, 1e4, "0 to 10000 mol/kg"),
    DENSITY: (500.0, 3000.0, "500 to 3000 kg/m³"),
    SURFACE_TENSION: (1e-3, 0.2, "1 to 200 mN/m"),
    VAPOR_KIND.name: (0.0, 1e6, "a vapour pressure above 0, up to 1 MPa"),
}

_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+")
_LOOKALIKES = str.maketrans(
    {"º": "°", "˚": "°", "◦": "°", "\u200b": None, "\xad": None} | dict.fromkeys("−–—‐‑", "-")
    | dict.fromkeys("⋅∙•", "·")
)  # fmt: skip


def normalise(text: str) -> str:
    """Return text with one spelling of each sign and single spaces. Superscripts become ``^3``."""
    if not text.isascii():
        text = re.sub("[ᵃᵇᶜᵈᵉᶠ]", "", text)
        text = _SUPERSCRIPTS.sub(r"^\g<0>", text.translate(_LOOKALIKES))
        text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    return " ".join(text.split())


def find_unit(text: str) -> Unit | None:
    """Return the unit that ``text`` spells, such as ``kg·m^-3`` or ``(°C)``."""
    squeezed = re.sub(r"[\s()\[\]{}/·*×^_,.:]", "", text).strip("-")
    if squeezed == "mPa":
        return UNIT[squeezed]
    match = _SPELLINGS.fullmatch(squeezed.lower())
    return UNITS[match.lastindex - 1] if match and match.lastindex else None


def unit_names(role: str) -> str:
    return ", ".join(unit.name for unit in UNITS if unit.role == role)
