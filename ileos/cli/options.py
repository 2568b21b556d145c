"""Options that several commands share, and how their text becomes values in SI units."""

import argparse
import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from ..constants import MAX_PRESSURE
from ..data.quantities import PRESSURE, TEMPERATURE, UNIT, Unit, find_unit, unit_names
from ..errors import InputError
from ..models import MODELS, parse_model
from ..models.arithmetic import Array
from ..substances import CHAIN_LENGTHS, Liquid, parse_family, parse_liquid
from .report import Report

if TYPE_CHECKING:
    Commands = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = Any

MAX_POINTS = 1_000_000
_NUMBER = r"[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?"
_VALUES = re.compile(rf"({_NUMBER})\s*([^\d:]*)(?::({_NUMBER})\s*([^\d:]*):(\d{{1,7}}))?")
_ARGUMENTS = (
    "liquid",
    "solute",
    "model",
    "parameters",
    "data",
    "vary",
    "slope",
    "points",
    "property",
    "start",
    "progress",
)
_LIST_HELP = "values, or FIRST:LAST:COUNT"


def add_command(
    commands: Commands, name: str, purpose: str, run: Callable[[argparse.Namespace], Report]
) -> argparse.ArgumentParser:
    """Add a subcommand that ``run`` carries out."""
    parser = commands.add_parser(name, help=purpose, description=f"{purpose[0].upper()}{purpose[1:]}.")
    parser.set_defaults(run=run)
    # Without this, argparse takes a value such as -10C for an option.
    parser._negative_number_matcher = re.compile(r"-\.?\d")
    return parser


def _unit_reader(role: str) -> Callable[[str], Unit]:
    def read(text: str) -> Unit:
        if (unit := find_unit(text)) is None or unit.role != role:
            raise argparse.ArgumentTypeError(f"{text!r} is not a unit of {role}. Choose from {unit_names(role)}.")
        return unit

    return read


def add_units(parser: argparse.ArgumentParser) -> None:
    """Add the units of the temperatures and pressures that are typed and printed."""
    for name, role, default in (("T", TEMPERATURE, "K"), ("p", PRESSURE, "MPa")):
        purpose = f"one of {unit_names(role)} (default: {default})"
        parser.add_argument(
            f"--{name}-unit", type=_unit_reader(role), default=UNIT[default], metavar="UNIT", help=purpose
        )


def add_values(parser: argparse.ArgumentParser, name: str, required: bool, note: str = "") -> None:
    """Add -T, -p or -x, which take any number of values."""
    flags, purpose = {
        "T": (("-T", "-t", "--T", "--temperature"), f"temperatures, such as 333.15 or 60C: {_LIST_HELP}"),
        "p": (("-p", "-P", "--p", "--pressure"), f"pressures, such as 1 or 10bar: {_LIST_HELP}"),
        "x": (("-x", "--x"), f"the solute's mole fractions: {_LIST_HELP}"),
    }[name]
    parser.add_argument(
        *flags, dest=name, nargs="+", action="extend", required=required, metavar=name.upper(), help=purpose + note
    )


def add_liquids(parser: argparse.ArgumentParser) -> None:
    """Add the liquid, which may also be a family."""
    parser.add_argument("liquid", help='a name such as "[C4mim][PF6]", a family such as "[Cnmim][PF6]", or SMILES')
    parser.add_argument("-n", nargs="+", type=int, help="chain lengths in the liquid's family (default: its own)")


def add_models(parser: argparse.ArgumentParser, default: str, edits: bool = True) -> None:
    """Add the choice of models and of their parameters."""
    purpose = f"{', '.join(MODELS)} or all; repeat it for several (default: {default})"
    parser.add_argument("-m", "--model", action="append", help=purpose)
    editing = "edit a parameter or an option: xi=0.98, or for one of several models patel-teja.cohesion=heyen"
    add_parameters(parser, editing if edits else "")


def add_parameters(parser: argparse.ArgumentParser, editing: str) -> None:
    """Add the choice of parameters and, if there is an ``editing`` help text, --set."""
    parser.add_argument("--parameters", metavar="SET", help="fitted, published or a saved .toml file")
    if editing:
        parser.add_argument("--set", action="append", default=[], metavar="NAME=VALUE", help=editing)


def _to_si(number: str, suffix: str, unit: Unit | None) -> float:
    if unit is None:
        if suffix.strip():
            raise InputError(f"A mole fraction takes no unit, so {number + suffix!r} cannot be read.")
        return float(number)
    try:
        unit = _unit_reader(unit.role)(suffix) if suffix.strip() else unit
    except argparse.ArgumentTypeError as error:
        raise InputError(str(error)) from None
    return float(number) * unit.factor + unit.offset


def read_values(texts: Sequence[str], unit: Unit | None) -> Array:
    """Return the numbers in ``texts`` in SI units. ``unit`` is that of a number which has none of its own."""
    values: list[float] = []
    # A unit may stand apart from its number, as in "-T 60 C".
    for text in re.split(r"[,;\s]+(?=[-+.\d])", " ".join(texts).replace("−", "-").strip(" ,;")):
        if not (found := _VALUES.fullmatch(text)):
            raise InputError(f"{text!r} is not a number, a number with a unit, or a range FIRST:LAST:COUNT.")
        first, first_unit, last, last_unit, count = found.groups()
        if last is None:
            values.append(_to_si(first, first_unit, unit))
        elif 2 <= int(count) <= MAX_POINTS:
            ends = _to_si(first, first_unit or last_unit, unit), _to_si(last, last_unit or first_unit, unit)
            values.extend(np.linspace(*ends, int(count)))
        else:
            raise InputError(f"The range {text!r} needs a count from 2 to {MAX_POINTS:,}.")
    if unit and unit.role == PRESSURE and (wrong := [p for p in values if not 0 <= p <= MAX_PRESSURE]):
        typed, limit = in_unit(wrong[0], unit), in_unit(MAX_PRESSURE, unit)
        raise InputError(f"p = {typed:g} {unit.name} is outside 0 to {limit:g} {unit.name}. --p-unit sets the unit.")
    return np.array(values)


def read_one(name: str, texts: Sequence[str], unit: Unit) -> float:
    """Return the single value of an option, in SI units."""
    if (values := read_values(texts, unit)).size != 1:
        raise InputError(f"{name} takes one value here, not {values.size}.")
    return float(values[0])


def read_grid(options: argparse.Namespace, names: Sequence[str]) -> dict[str, Array]:
    """Return every combination of the values of the named options, the last varying fastest."""
    units = {"T": options.T_unit, "p": options.p_unit, "x": None}
    axes = [read_values(getattr(options, name), units[name]) for name in names]
    if (count := np.prod([axis.size for axis in axes])) > MAX_POINTS:
        raise InputError(f"That makes {count:,} points, and one command solves at most {MAX_POINTS:,}.")
    return {name: axis.ravel() for name, axis in zip(names, np.meshgrid(*axes, indexing="ij"), strict=True)}


def in_unit(values: Any, unit: Unit) -> Any:
    """Convert from K or Pa."""
    return (values - unit.offset) / unit.factor


def condition_columns(options: argparse.Namespace, grid: dict[str, Array]) -> dict[str, list[float]]:
    """Return the columns of a grid in the user's units, without the last digits that converting twice leaves."""
    columns = {}
    for name, values in grid.items():
        unit = getattr(options, f"{name}_unit", None)
        shown = in_unit(values, unit) if unit else values
        columns[column_name(name, unit) if unit else "x_solute"] = [float(f"{value:.13g}") for value in shown]
    return columns


def column_name(name: str, unit: Unit) -> str:
    """Return a name such as ``p_MPa``."""
    return f"{name}_{unit.name.removeprefix('°')}"


def read_liquids(options: argparse.Namespace) -> list[Liquid]:
    """Return the one liquid, or the chosen members of its family."""
    try:
        liquid = parse_liquid(options.liquid)
    except InputError as error:
        try:
            family, lengths = parse_family(options.liquid), list(CHAIN_LENGTHS)
        except InputError:
            raise error from None
    else:
        family, lengths = liquid.family, [liquid.n]
    if options.n and not family.has_chain:
        raise InputError(f"{family.label} has no family of chain lengths, so -n does not apply.")
    return list(dict.fromkeys(Liquid(family, n) for n in options.n or lengths))


def read_models(options: argparse.Namespace) -> list[str]:
    """Return the models that were named, which may be none."""
    names = [name.strip() for text in options.model or () for name in text.split(",")]
    chosen = (each for name in names for each in (MODELS if name.lower() == "all" else [parse_model(name).name]))
    return list(dict.fromkeys(chosen))


def read_assignment(text: str, example: str) -> tuple[str, str]:
    """Split NAME=VALUE."""
    name, _, value = (part.strip() for part in text.rpartition("="))
    if not (name and value):
        raise InputError(f"{text!r} is not of the form {example}.")
    return name, value


def read_edits(options: argparse.Namespace, model: str | None, common: bool = True) -> dict[str, Any]:
    """Return the edits that name ``model`` and, if ``common``, those that name none."""
    edits: dict[str, Any] = {}
    for text in options.set:
        key, value = read_assignment(text, "NAME=VALUE, such as xi=0.98")
        owner, _, name = key.rpartition(".")
        if name in _ARGUMENTS:
            raise InputError(f"{name} is not a parameter, so --set cannot change it.")
        if owner and (model is None or (options.model and parse_model(owner).name not in read_models(options))):
            raise InputError(f"--set {text} is for a model that is not chosen: add --model {owner}.")
        if parse_model(owner).name == model if owner else common:
            edits[name] = float(value) if re.fullmatch(_NUMBER, value) else value
    return edits
