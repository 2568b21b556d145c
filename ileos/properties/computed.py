"""Every property that a system can give."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..errors import InputError
from .quantity import DENSITY, LOADING, MOLE_FRACTION, PRESSURE, TEMPERATURE, Quantity

# The kind of every property that needs a solute.
SOLUBILITY = "solubility"


@dataclass(frozen=True)
class Property:
    """A method of `ileos.System`, and a command of the same name.

    Attributes
    ----------
    purpose : str
        What it gives, in words that can follow "Return".
    kind : str
        The measurements that test it. Properties of one kind stand or fall together, and take the same model.
    arguments, optional : tuple of str
        Its conditions in order, among "T", "p" and "x"; and those of them that may be left out.
    solver : str
        The function that computes it, as "module:name" within ileos. It takes a mixture and the flat arguments, and
        returns the values, anything that the method needs for its warnings, and each point's failure.
    quantity : Quantity or None
        What it returns, if that is one result.
    parts : mapping
        What it returns, by key, if that is several results. Both are empty where the model names the parts.
    needs : str
        A parameter of the liquid without which it has no value.
    correlation : str
        The name of the correlation that gives it, where no equation of state does.
    has_interval : bool
        Whether its errors were measured, so that a result carries an interval.
    """

    name: str
    purpose: str
    kind: str
    arguments: tuple[str, ...]
    solver: str
    quantity: Quantity | None = None
    parts: Mapping[str, Quantity] = field(default_factory=dict, hash=False)
    optional: tuple[str, ...] = ()
    needs: str = ""
    correlation: str = ""
    has_interval: bool = False

    @property
    def needs_solute(self) -> bool:
        """Whether it belongs to a mixture, and not to the pure liquid."""
        return self.kind == SOLUBILITY

    @property
    def results(self) -> Mapping[str, Quantity]:
        """Everything that it returns, by key."""
        return {self.name: self.quantity} if self.quantity else self.parts

    @property
    def main(self) -> Quantity:
        """Its one quantity, or the first of several."""
        return next(iter(self.results.values()))

    @property
    def label(self) -> str:
        """Its name in a sentence."""
        return self.quantity.label if self.quantity else self.name.replace("_", " ")


_T, _TP, _TPX, _P = ("T",), ("T", "p"), ("T", "p", "x"), ("p",)
_ENTHALPY = Quantity("enthalpy", "ΔH", "J/mol", "enthalpy_kJ_mol", "kJ/mol", 1e3)
_VAPOR_PRESSURE = replace(PRESSURE, label="vapour pressure", column="p_Pa", shown_unit="Pa", scale=1.0)

_ALL = (
    Property(
        "solubility", "how much of a solute dissolves", SOLUBILITY, _TP, "solvers.metastability:tested_solubility",
        LOADING, has_interval=True,
    ),
    Property(
        "bubble_pressure", "the pressure that holds a mole fraction in solution", SOLUBILITY, ("T", "x"),
        "solvers.bubble:bubble_pressure", replace(PRESSURE, label="bubble pressure"),
    ),
    Property(
        "henry_constant", "the Henry constant, on the mole-fraction scale", SOLUBILITY, _T,
        "solvers.solubility:henry_constant", Quantity("Henry constant", "H", "Pa", "henry_MPa", "MPa", 1e6),
        has_interval=True,
    ),
    Property(
        "solution_enthalpy", "the enthalpy of solution", SOLUBILITY, _T,
        "solvers.solubility:solution_enthalpy", replace(_ENTHALPY, label="enthalpy of solution"),
    ),
    Property(
        "solution_entropy", "the entropy of solution", SOLUBILITY, _T,
        "solvers.solubility:solution_entropy", Quantity("entropy of solution", "ΔS", "J/(mol K)", "entropy_J_mol_K"),
    ),
    Property(
        "activity_coefficient", "the activity coefficient at infinite dilution", SOLUBILITY, _TP,
        "solvers.solubility:activity_coefficient", Quantity("activity coefficient", "γ∞", "", "gamma"), optional=_P,
    ),
    Property(
        "liquid_liquid", "mutual solubility with water or an alkane", SOLUBILITY, _TP, "solvers.split:liquid_liquid",
        parts={"x_solute": LOADING, "x_il": Quantity("ionic liquid in the solute", "x", MOLE_FRACTION, "x_il")},
        optional=_P,
    ),
    Property(
        "phase_split", "both phases, with the liquid free to dissolve in the gas", SOLUBILITY, _TP,
        "solvers.split:phase_split",
        parts={"x_solute": LOADING, "y_il": Quantity("ionic liquid in the gas", "y", MOLE_FRACTION, "y_il")},
    ),
    Property(
        "loaded_density", "the density of the liquid with its dissolved solute", SOLUBILITY, _TPX,
        "solvers.loading:loaded_density", replace(DENSITY, label="density of the loaded liquid"), optional=("x",),
    ),
    Property(
        "swelling", "how much the liquid's volume grows as the solute dissolves", SOLUBILITY, _TPX,
        "solvers.loading:swelling", Quantity("swelling", "ΔV/V", "m³/m³", "swelling_percent", "%", 0.01),
        optional=("x",),
    ),
    Property(
        "density", "the liquid's density", "density", _TP, "solvers.volumetric:mass_density", DENSITY, optional=_P
    ),
    Property(
        "compressibility", "the isothermal compressibility", "density", _TP, "solvers.volumetric:compressibility",
        Quantity("compressibility", "κ", "1/Pa", "compressibility_per_MPa", "1/MPa", 1e-6), optional=_P,
    ),
    Property(
        "expansivity", "the thermal expansivity", "density", _TP, "solvers.volumetric:expansivity",
        Quantity("expansivity", "α", "1/K", "expansivity_per_K"), optional=_P,
    ),
    Property(
        "vapor_pressure", "the vapour pressure", "vapor_pressure", _T, "systems.solving:vapor_pressure", _VAPOR_PRESSURE
    ),
    Property(
        "vaporization_enthalpy", "the enthalpy of vaporisation", "vapor_pressure", _T,
        "solvers.saturation:vaporization_enthalpy", replace(_ENTHALPY, label="enthalpy of vaporisation"),
    ),
    Property(
        "coexistence", "the boiling liquid and its vapour", "vapor_pressure", _T, "systems.solving:coexistence",
        parts={
            "p": _VAPOR_PRESSURE,
            "liquid_density": replace(DENSITY, label="density of the liquid", column="liquid_density_kg_m3"),
            "vapor_density": replace(DENSITY, label="density of the vapour", column="vapor_density_kg_m3"),
        },
    ),
    Property(
        "critical_point", "the critical point", "vapor_pressure", (), "systems.solving:critical_point",
        parts={"T": TEMPERATURE, "p": PRESSURE, "density": DENSITY},
    ),
    Property(
        "boiling_point", "the boiling temperature", "vapor_pressure", _P, "solvers.saturation:boiling_point",
        replace(TEMPERATURE, label="boiling point"), optional=_P,
    ),
    Property(
        "surface_tension", "the surface tension", "surface_tension", _T, "solvers.interface:surface_tension",
        Quantity("surface tension", "σ", "N/m", "surface_tension_mN_m", "mN/m", 1e-3), needs="influence",
    ),
    Property(
        "interface_profile", "the density across the surface", "surface_tension", _T,
        "systems.solving:interface_profile",
        parts={"z": Quantity("distance", "z", "m", "z_nm", "nm", 1e-9), "density": DENSITY}, needs="influence",
    ),
    Property(
        "viscosity", "the viscosity of the gas-free liquid at 1 atm", "viscosity", _T, "models.correlations:viscosity",
        Quantity("viscosity", "η", "Pa s", "viscosity_mPa_s", "mPa s", 1e-3), correlation="vft", has_interval=True,
    ),
    Property(
        "heat_capacity", "the heat capacity of the gas-free liquid at 1 atm", "heat_capacity", _T,
        "models.correlations:heat_capacity", Quantity("heat capacity", "cₚ", "J/(mol K)", "cp_J_mol_K"),
        correlation="linear-cp", has_interval=True,
    ),
    Property(
        "helmholtz_terms", "each term of the residual Helmholtz energy", SOLUBILITY, _TPX, "solvers.anatomy:energies",
        optional=("p", "x"),
    ),
    Property(
        "potential_terms", "each term of the solute's residual chemical potential", SOLUBILITY, _TPX,
        "solvers.anatomy:potentials", optional=("p", "x"),
    ),
    Property(
        "bonded_fractions", "the bonded fraction of each kind of site", SOLUBILITY, _TPX, "solvers.anatomy:bonds",
        optional=("p", "x"),
    ),
)  # fmt: skip

PROPERTIES: Mapping[str, Property] = {each.name: each for each in _ALL}
KIND_OF: Mapping[str, str] = {each.name: each.kind for each in _ALL}


def parse_property(name: str) -> Property:
    """Return the property that a name spells, in any case and with spaces, hyphens or British spelling.

    Parameters
    ----------
    name : str
        Such as "vapor_pressure" or "Vapour pressure".

    Returns
    -------
    Property

    Examples
    --------
    >>> from ileos.properties import parse_property
    >>> parse_property("Vapour pressure").main.column
    'p_Pa'
    """
    wanted = "_".join(str(name).lower().replace("-", " ").split())
    wanted = wanted.replace("vapour", "vapor").replace("isation", "ization")
    if wanted not in PROPERTIES:
        raise InputError(f"Unknown property {name!r:.80}. Choose from {', '.join(PROPERTIES)}.")
    return PROPERTIES[wanted]
