"""One command for each property of a system."""

import argparse
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ..errors import NoParameters
from ..models.arithmetic import Array
from ..substances import to_mass_fraction, to_molality
from ..systems import Result, System, system
from . import options as shared
from .report import Report, Row


@dataclass(frozen=True)
class Property:
    """A method of `System`. ``columns`` names its result, or each of its results; a "?" marks an optional argument."""

    method: str
    purpose: str
    arguments: Sequence[str]
    columns: str | Mapping[str, str]
    has_solute: bool = False

    @property
    def command(self) -> str:
        return self.method.replace("_", "-")


# A column's name is a template, in which {T} and {p} stand for the user's units.
PROPERTIES = (
    Property("solubility", "how much of a solute dissolves", ("T", "p"), "x_solute", True),
    Property("bubble_pressure", "the pressure that holds a mole fraction in solution", ("T", "x"), "p_{p}", True),
    Property("henry_constant", "the Henry constant, on the mole-fraction scale", ("T",), "henry_{p}", True),
    Property("solution_enthalpy", "the enthalpy of solution", ("T",), "enthalpy_kJ_mol", True),
    Property("solution_entropy", "the entropy of solution", ("T",), "entropy_J_mol_K", True),
    Property("activity_coefficient", "the activity coefficient at infinite dilution", ("T", "p?"), "gamma", True),
    Property(
        "liquid_liquid",
        "mutual solubility with water or an alkane",
        ("T", "p?"),
        {"x_solute": "x_solute", "x_il": "x_il"},
        True,
    ),
    Property(
        "phase_split",
        "both phases, with the liquid free to dissolve in the gas",
        ("T", "p"),
        {"x_solute": "x_solute", "y_il": "y_il"},
        True,
    ),
    Property("density", "the liquid's density", ("T", "p?"), "density_kg_m3"),
    Property("compressibility", "the isothermal compressibility", ("T", "p?"), "compressibility_per_{p}"),
    Property("expansivity", "the thermal expansivity", ("T", "p?"), "expansivity_per_K"),
    Property("vapor_pressure", "the vapour pressure", ("T",), "p_{p}"),
    Property("vaporization_enthalpy", "the enthalpy of vaporisation", ("T",), "enthalpy_kJ_mol"),
    Property(
        "coexistence",
        "the boiling liquid and its vapour",
        ("T",),
        {"p": "p_{p}", "liquid_density": "liquid_density_kg_m3", "vapor_density": "vapor_density_kg_m3"},
    ),
    Property("critical_point", "the critical point", (), {"T": "T_{T}", "p": "p_{p}", "density": "density_kg_m3"}),
    Property("boiling_point", "the boiling temperature", ("p?",), "T_{T}"),
    Property("surface_tension", "the surface tension", ("T",), "surface_tension_mN_m"),
    Property("interface_profile", "the density across the surface", ("T",), {"z": "z_nm", "density": "density_kg_m3"}),
)
_FROM_SI = {"J/mol": 1e-3, "N/m": 1e3, "m": 1e9}


def add_commands(commands: shared.Commands) -> None:
    for item in PROPERTIES:
        parser = shared.add_command(commands, item.command, item.purpose, partial(_run, item))
        shared.add_liquids(parser)
        if item.has_solute:
            parser.add_argument("solute", help="a name such as CO2, water or n-hexane")
        for argument in item.arguments:
            optional = argument.endswith("?")
            shared.add_values(parser, argument[0], not optional, " (default: 1 atm)" if optional else "")
        if item.method == "vapor_pressure":
            parser.add_argument("--method", default="equal-fugacity", help="equal-fugacity (default) or zero-pressure")
        if item.method == "solubility":
            parser.add_argument("--basis", choices=("molality", "mass"), help="add mol/kg or the mass fraction")
        shared.add_models(parser, "the best for this property")
        shared.add_units(parser)


def _convert(values: Array, unit: str, options: argparse.Namespace) -> Array:
    if unit in ("K", "Pa"):
        return shared.in_unit(values, options.T_unit if unit == "K" else options.p_unit)
    return values * (options.p_unit.factor if unit == "1/Pa" else _FROM_SI.get(unit, 1.0))


def _result_columns(name: str, result: Result, options: argparse.Namespace) -> dict[str, Any]:
    name = name.format(T=options.T_unit.name.removeprefix("°"), p=options.p_unit.name)
    ends = dict(zip((f"{name}_low_90", f"{name}_high_90"), result.interval or (), strict=False))
    return {
        key: _convert(values, result.unit, options).ravel() for key, values in {name: result.values, **ends}.items()
    }


def solve(item: Property, subject: System, grid: dict[str, Array], options: argparse.Namespace) -> Report:
    """Return one system's rows."""
    settings = {"method": options.method} if "method" in options else {}
    answer = getattr(subject, item.method)(**grid, **settings)
    count = len(answer.reasons)
    # A profile has many rows for its one temperature.
    columns: dict[str, Any] = {
        name: values * (count // len(values)) for name, values in shared.condition_columns(options, grid).items()
    }
    if isinstance(item.columns, str):
        columns |= _result_columns(item.columns, answer, options)
    else:
        for key, name in item.columns.items():
            columns |= _result_columns(name, answer[key], options)
    if subject.solute and (basis := getattr(options, "basis", None)):
        masses = subject.solute.molar_mass, subject.liquid.molar_mass
        if basis == "molality":
            columns["molality_mol_kg"] = to_molality(answer, masses[1])
        else:
            columns["w_solute"] = to_mass_fraction(answer, *masses)
    trust = {"model": answer.model, "parameters": answer.parameters, "origin": answer.origin}
    rows = [
        {**names_of(subject), **dict(zip(columns, values, strict=True)), **trust, "reason": reason}
        for *values, reason in zip(*columns.values(), answer.reasons, strict=True)
    ]
    return Report(rows, answer.warnings)


def names_of(subject: System) -> Row:
    """Return the columns that name a system."""
    return {"il": subject.liquid.name, **({"solute": subject.solute.name} if subject.solute else {})}


def over_systems(options: argparse.Namespace, answer: Callable[[System], Report], models: Sequence[str] = ()) -> Report:
    """Join the answers of each chosen model and liquid. One without parameters gets a warning, unless all lack them."""
    liquids, chosen = shared.read_liquids(options), shared.read_models(options) or models
    rows, warnings, missing = [], [], []
    asked: Sequence[str | None] = chosen or (None,)
    for wanted in asked:
        model, parameters, edits = wanted, options.parameters, shared.read_edits(options, wanted)
        for liquid in liquids:
            try:
                found = answer(system(liquid, getattr(options, "solute", None), model, parameters, **edits))
            except NoParameters as error:
                missing.append(error)
                continue
            # A trend never mixes models or sets, so the first liquid's hold for the rest.
            model, parameters = found.rows[0]["model"], parameters or found.rows[0]["parameters"]
            about = f"{model}: " * (len(chosen) > 1) + f"{liquid}: " * (len(liquids) > 1)
            rows += found.rows
            warnings += [about + warning for warning in found.warnings]
    if not rows:
        raise missing[0]
    return Report(rows, warnings + [str(error) for error in missing])


def _run(item: Property, options: argparse.Namespace) -> Report:
    if "p?" in item.arguments:
        options.p = options.p or ["1 atm"]
    grid = shared.read_grid(options, [argument[0] for argument in item.arguments])
    return over_systems(options, lambda subject: solve(item, subject, grid, options))
