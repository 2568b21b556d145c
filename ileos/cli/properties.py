"""One command for each property of a system."""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from ..errors import NoParameters
from ..models.arithmetic import Array
from ..models.correlations import CORRELATIONS
from ..properties import PROPERTIES, Property, Quantity
from ..substances import to_mass_fraction, to_molality
from ..systems import Result, System, system
from ..systems.inputs import pressure_hints
from . import options as shared
from .report import Report, Row

# A property whose parts only the model can name has no fixed columns, and so no command.
COMMANDS = {name.replace("_", "-"): each for name, each in PROPERTIES.items() if each.results}


_DEFAULTS = {"p": " (default: 1 atm)", "x": " (default: saturated)"}


def add_commands(commands: shared.Commands) -> None:
    for command, item in COMMANDS.items():
        parser = shared.add_command(commands, command, item.purpose, partial(_run, item))
        shared.add_liquids(parser)
        if item.needs_solute:
            parser.add_argument("solute", help="a name such as CO2, water or n-hexane")
        for argument in item.arguments:
            optional = argument in item.optional
            shared.add_values(parser, argument, not optional, _DEFAULTS[argument] if optional else "")
        if item.name == "vapor_pressure":
            parser.add_argument("--method", default="equal-fugacity", help="equal-fugacity (default) or zero-pressure")
        if item.name == "solubility":
            parser.add_argument("--basis", choices=("molality", "mass"), help="add mol/kg or the mass fraction")
        if item.correlation:
            shared.add_parameters(parser, f"edit a parameter: {CORRELATIONS[item.correlation].pure[0].name}=300")
            parser.set_defaults(model=None)
        else:
            shared.add_models(parser, "the best for this property")
        shared.add_units(parser)


def _in_shown_unit(quantity: Quantity, values: Array, options: argparse.Namespace) -> tuple[str, Array]:
    """Return a column's name and values; temperatures and pressures take the units that the user chose."""
    stem = quantity.column.rpartition("_")[0]
    if quantity.unit in ("K", "Pa"):
        unit = options.T_unit if quantity.unit == "K" else options.p_unit
        return shared.column_name(stem, unit), shared.in_unit(values, unit).ravel()
    if quantity.unit == "1/Pa":
        return shared.column_name(stem, options.p_unit), values.ravel() * options.p_unit.factor
    return quantity.column, values.ravel() / quantity.scale


def _result_columns(quantity: Quantity, result: Result, options: argparse.Namespace) -> dict[str, Any]:
    name, values = _in_shown_unit(quantity, result.values, options)
    ends = zip(("low_90", "high_90"), result.interval or (), strict=False)
    return {name: values} | {f"{name}_{end}": _in_shown_unit(quantity, bound, options)[1] for end, bound in ends}


def solve(item: Property, subject: System, grid: dict[str, Array], options: argparse.Namespace) -> Report:
    """Return one system's rows."""
    settings = {"method": options.method} if "method" in options else {}
    answer = getattr(subject, item.name)(**grid, **settings)
    count = len(answer.reasons)
    # A profile has many rows for its one temperature.
    columns: dict[str, Any] = {
        name: values * (count // len(values)) for name, values in shared.condition_columns(options, grid).items()
    }
    for key, quantity in item.results.items():
        columns |= _result_columns(quantity, answer if item.quantity else answer[key], options)
    if subject.solute and (basis := getattr(options, "basis", None)):
        masses = subject.solute.molar_mass, subject.molar_mass
        if basis == "molality":
            columns["molality_mol_kg"] = to_molality(answer, masses[1])
        else:
            columns["w_solute"] = to_mass_fraction(answer, *masses)
    trust = {"model": answer.model, "parameters": answer.parameters, "origin": answer.origin}
    rows = [
        {**names_of(subject), **dict(zip(columns, values, strict=True)), **trust, "reason": reason}
        for *values, reason in zip(*columns.values(), answer.reasons, strict=True)
    ]
    # Here a pressure always has a unit.
    hints = pressure_hints(grid.get("p", 0))
    return Report(rows, [warning for warning in answer.warnings if warning not in hints])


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
            rows += found.rows
            for warning in found.warnings:
                which = f"{liquid}: " * (len(liquids) > 1 and not warning.startswith(liquid.name))
                warnings.append(f"{model}: " * (len(chosen) > 1) + which + warning)
    if not rows:
        raise missing[0]
    return Report(rows, warnings + [str(error) for error in missing])


def _run(item: Property, options: argparse.Namespace) -> Report:
    if "p" in item.optional:
        options.p = options.p or ["1 atm"]
    grid = shared.read_grid(options, [name for name in item.arguments if getattr(options, name)])
    models = [item.correlation] if item.correlation else []
    return over_systems(options, lambda subject: solve(item, subject, grid, options), models)
