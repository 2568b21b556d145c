"""What a column of measurements can hold, how its header names it, and in which units."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import lru_cache

from ..constants import ATMOSPHERE, MAX_TEMPERATURE, MIN_TEMPERATURE, ZERO_CELSIUS
from ..properties import MEASUREMENTS, Measurement

KINDS = {name: kind for name, kind in MEASUREMENTS.items() if kind.readable}
SOLUBILITY_KIND, VAPOR_KIND, HENRY_KIND = KINDS["gas_solubility"], KINDS["vapor_pressure"], KINDS["henry_constant"]

TEMPERATURE, PRESSURE, COMPOSITION = "temperature", "pressure", "composition"
DENSITY, SURFACE_TENSION, HENRY = KINDS["density"].label, KINDS["surface_tension"].label, HENRY_KIND.label
VISCOSITY, HEAT_CAPACITY = KINDS["viscosity"].label, KINDS["heat_capacity"].label
LIQUID, SOLUTE, SOURCE, IGNORED = "liquid", "solute", "source", "ignore"
TEXT_ROLES = (LIQUID, SOLUTE, SOURCE)
# These give no point, but can show that a row is not what it seems.
VAPOR, COMPONENT, OTHER_PROPERTY = "vapour composition", "further component", "other property"
# Headed by a liquid, a gas or a condition alone, so that the title has to say what was measured.
UNNAMED = "unnamed quantity"

MOLE, MASS, MOLE_RATIO, MASS_RATIO = "mole", "mass", "mole ratio", "mass ratio"
MOLALITY, PER_SOLUTION = "molality", "per kg of solution"
PER_MASS, PER_MOLE, MOLAR_VOLUME, SPECIFIC_VOLUME = "per mass", "per mole", "molar volume", "specific volume"


@dataclass(frozen=True)
class Unit:
    """``value * factor + offset`` is in SI units. ``basis`` says what else a conversion must take into account."""

    name: str
    role: str
    spellings: str
    factor: float = 1.0
    offset: float = 0.0
    basis: str = ""


_PRESSURES = (
    Unit("MPa", PRESSURE, "mpa(?:a|abs)?", 1e6),
    Unit("kPa", PRESSURE, "kpa(?:a|abs)?", 1e3),
    Unit("Pa", PRESSURE, "pa|pascals?"),
    Unit("bar", PRESSURE, "bar(?:s|a|abs)?", 1e5),
    Unit("atm", PRESSURE, "atm", ATMOSPHERE),
    Unit("psia", PRESSURE, "psia?", 6894.757293168361),
    Unit("mbar", PRESSURE, "mbar|hpa", 100.0),
    Unit("Torr", PRESSURE, "torr|mmhg", ATMOSPHERE / 760),
)
_PER_KELVIN = "{0}(?:{1}(?:-1)?(?:k|°c)|(?:k|°c)(?:-1)?{1})(?:-1)?"
UNITS = (
    Unit("K", TEMPERATURE, "k|°k|kelvins?|degk"),
    Unit("°C", TEMPERATURE, "[°o?]?c|deg(?:rees?)?c|(?:deg(?:rees?)?|°)?(?:celsius|centigrade)", offset=ZERO_CELSIUS),
    Unit("°F", TEMPERATURE, "[°o]?f|deg(?:rees?)?f|(?:degrees?)?fahrenheit", 5 / 9, ZERO_CELSIUS - 32 * 5 / 9),
    *_PRESSURES,
    # Only its capitals tell this one from MPa.
    Unit("mPa", PRESSURE, "millipascal", 1e-3),
    Unit("mole fraction", COMPOSITION, "mol(?:e|ar)?frac(?:tion)?", basis=MOLE),
    Unit("mol %", COMPOSITION, "mol(?:e|ar)?(?:%|percent)|%mol(?:mol|e)?", 0.01, basis=MOLE),
    Unit("mass fraction", COMPOSITION, "(?:mass|weight|wt)frac(?:tion)?|ww", basis=MASS),
    Unit("mass %", COMPOSITION, "(?:mass|weight|wt?)(?:%|percent)|%(?:mass|wt|ww)", 0.01, basis=MASS),
    Unit("mol/kg", COMPOSITION, "molkg(?:-1)?|mmolg(?:-1)?|molal", basis=MOLALITY),
    Unit("mmol/kg", COMPOSITION, "mmolkg(?:-1)?", 1e-3, basis=MOLALITY),
    Unit("mol/mol of solvent", COMPOSITION, "mol(?:e|ar)?ratio|amountratio", basis=MOLE_RATIO),
    Unit("g/g of solvent", COMPOSITION, "(?:mass|weight)ratio", basis=MASS_RATIO),
    Unit("mg/g of solvent", COMPOSITION, "mggofsolvent", 1e-3, basis=MASS_RATIO),
    Unit("mol/kg of solution", COMPOSITION, "molkgofsolution", basis=PER_SOLUTION),
    Unit("kg/m³", DENSITY, "kgm-?3|gl(?:-1)?|gdm-?3"),
    Unit("g/cm³", DENSITY, "gcm-?3|gml(?:-1)?|gcc|kgl(?:-1)?|kgdm-?3", 1e3),
    Unit("mol/m³", DENSITY, "molm-?3", basis=PER_MOLE),
    Unit("cm³/mol", DENSITY, "(?:cm3|ml)mol(?:-1)?", 1e-6, basis=MOLAR_VOLUME),
    Unit("m³/mol", DENSITY, "m3mol(?:-1)?", basis=MOLAR_VOLUME),
    Unit("cm³/g", DENSITY, "(?:cm3|ml)g(?:-1)?", 1e-3, basis=SPECIFIC_VOLUME),
    Unit("m³/kg", DENSITY, "m3kg(?:-1)?", basis=SPECIFIC_VOLUME),
    Unit("mN/m", SURFACE_TENSION, "mnm(?:-1)?|dyn(?:es?)?cm(?:-1)?|mjm-?2", 1e-3),
    Unit("N/m", SURFACE_TENSION, "nm(?:-1)?|jm-?2"),
    Unit("mPa s", VISCOSITY, "mpas(?:ec)?|cps?|centipoise", 1e-3),
    Unit("Pa s", VISCOSITY, "pas(?:ec)?|nsm-?2"),
    Unit("poise", VISCOSITY, "poise", 0.1),
    Unit("J/(mol K)", HEAT_CAPACITY, _PER_KELVIN.format("j", "mol")),
    Unit("kJ/(mol K)", HEAT_CAPACITY, _PER_KELVIN.format("kj", "mol"), 1e3),
    Unit("J/(g K)", HEAT_CAPACITY, _PER_KELVIN.format("j", "g"), 1e3, basis=PER_MASS),
    Unit("kJ/(kg K)", HEAT_CAPACITY, _PER_KELVIN.format("kj", "kg"), 1e3, basis=PER_MASS),
    Unit("J/(kg K)", HEAT_CAPACITY, _PER_KELVIN.format("j", "kg"), basis=PER_MASS),
    *(replace(unit, role=HENRY) for unit in _PRESSURES[:5]),
    Unit("GPa", HENRY, "gpa", 1e9),
    *(
        Unit(f"{unit.name} kg/mol", HENRY, f"(?:{unit.spellings})kgmol(?:-1)?", unit.factor, basis=MOLALITY)
        for unit in _PRESSURES[:5]
    ),
)  # fmt: skip
# A name that a pressure and a Henry constant share stands for the pressure.
UNIT = {unit.name: unit for unit in reversed(UNITS)}

# How a header names a role, with the unit that the name alone implies. Words count anywhere, symbols at the start.
_MOLE, _MASS = UNIT["mole fraction"], UNIT["mass fraction"]
WORDS = (
    (HENRY, r"henry(?:['’`]?s)?(?:[ -]law)?(?: (?:const(?:ants?|\b\.?)|coeff(?:icients?|\b\.?)))?", None),
    (HEAT_CAPACITY, r"(?:(?:molar|specific|isobaric) )*heat capacit(?:y|ies)(?: at constant pressure)?", None),
    (HEAT_CAPACITY, r"specific heats?", None),
    (VISCOSITY, r"(?:dynamic )?vis[ck](?:osit(?:y|ies|é|ät)|\b\.?)", None),
    (SURFACE_TENSION, r"(?:surface|interfacial) ?tensions?", None),
    (TEMPERATURE, r"temp(?:[eé]ratur[ea]?|\b\.?)", None),
    (PRESSURE, r"press(?:ures?|ion|\b\.?)|druck", None),
    (DENSITY, r"(?:mass |specific )?dens(?:ity|ities|\b\.?)|dichte|(?:molar|specific) volumes?", None),
    (COMPOSITION, r"mol(?:e|ar)?[ .-]*frac(?:tions?)?", _MOLE),
    (COMPOSITION, r"(?:mass|weight|wt)[ .-]*frac(?:tions?)?", _MASS),
    (COMPOSITION, r"molalit(?:y|ies)", UNIT["mol/kg"]),
    (COMPOSITION, r"(?:mol(?:e|ar)?|amount) ratios?", UNIT["mol/mol of solvent"]),
    (COMPOSITION, r"(?:mass|weight) ratios?", UNIT["g/g of solvent"]),
    (COMPOSITION, r"solubilit(?:y|ies)|composition|loadings?|uptake|(?:(?:ab)?sorption )?capacity", None),
)
SYMBOLS = (
    (HENRY, r"(?:k ?h|he?|k(?= ?[/(\[] ?\w*(?:pa|bar|atm)))(?:[ ,]*(?:12|21|[12],[12]|px|x))?(?![a-z])", None),
    (HEAT_CAPACITY, r"c ?p(?:[ ,]?m)?(?![a-z])", None),
    (VISCOSITY, r"η|μ(?![a-z])|(?:eta|mu)(?![a-z])", None),
    (DENSITY, r"rho|ρ|d(?![a-z])", None),
    (SURFACE_TENSION, r"sigma|gamma|σ|γ|st(?![a-z])", None),
    (TEMPERATURE, r"t|θ", None),
    (PRESSURE, r"p", None),
    (COMPOSITION, r"x|χ", _MOLE),
    (COMPOSITION, r"w(?!t|eight|ater)|ω", _MASS),
    (COMPOSITION, r"[mb](?![a-z])|α|alpha", None),
)


def role_of(kind: Measurement) -> str:
    """Return the role of the column that holds a kind's measured value."""
    return {SOLUBILITY_KIND.name: COMPOSITION, VAPOR_KIND.name: PRESSURE}.get(kind.name, kind.label)


# Every role but the temperature and the pressure makes a table a measurement of this kind.
KIND_OF_ROLE = {role_of(kind): kind for kind in KINDS.values() if kind is not VAPOR_KIND}
NUMERIC_ROLES = (TEMPERATURE, PRESSURE, *KIND_OF_ROLE)
# In SI units. Wide enough for any ionic liquid, and narrow enough to catch a wrong unit. Both ends are excluded.
PLAUSIBLE = {TEMPERATURE: (MIN_TEMPERATURE - 1e-9, MAX_TEMPERATURE), PRESSURE: (0.0, 1e9)}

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


@lru_cache(maxsize=4096)
def find_unit(text: str, role: str = "") -> Unit | None:
    """Return the unit that ``text`` spells, such as ``kg·m^-3`` or ``(°C)``, among those of any ``role`` given."""
    squeezed = re.sub(r"[\s()\[\]{}/·*×^_,.:]|\bper\b", "", text).strip("-")
    if squeezed == "mPa" and role in ("", PRESSURE):
        return UNIT[squeezed]
    spelt = (unit for unit in UNITS if role in ("", unit.role) and re.fullmatch(unit.spellings, squeezed.lower()))
    return next(spelt, None)


def unit_names(role: str) -> str:
    """Return the names of a role's units, for a message."""
    return ", ".join(unit.name for unit in UNITS if unit.role == role)
