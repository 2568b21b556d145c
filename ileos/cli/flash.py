"""``ileos flash``: the phases that a liquid forms with some solutes."""

import argparse
import re

import numpy as np

from ..errors import InputError, NoParameters
from ..models.arithmetic import Array
from ..substances import Liquid, parse_solute
from ..systems.flash import Flash, flash
from . import options as shared
from .report import Report, Row

_PERCENT = re.compile(r"((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*%")
_EXAMPLE = "SOLUTE=FRACTION, such as CO2=0.3"


def add_commands(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "flash", "the phases that form in a vessel, and how much of each", _run)
    shared.add_liquids(parser)
    purpose = "overall mole fractions, such as CO2=0.3 CH4=20%% or CO2=0.1:0.9:5; the rest is the liquid"
    parser.add_argument("z", nargs="+", metavar="SOLUTE=FRACTION", help=purpose)
    shared.add_values(parser, "T", required=True)
    shared.add_values(parser, "p", required=True)
    shared.add_models(parser, "the best for these solutes")
    shared.add_units(parser)


def _read_overall(words: list[str]) -> dict[str, Array]:
    overall = {}
    # A comma may part two solutes, or two values of one.
    for text in re.split(r"[,;\s]+(?=[A-Za-z][^=,;]*=)(?<![A-Za-z]\s)", " ".join(words).strip(" ,;")):
        name, value = shared.read_assignment(text, _EXAMPLE)
        if (solute := parse_solute(name).name) in overall:
            raise InputError(f"{solute} is named twice.")
        in_percent = _PERCENT.sub(lambda number: f"{float(number[1]) / 100:.15g}", value)
        overall[solute] = shared.read_values([in_percent], None)
    return overall


def _rows(found: Flash, liquid: Liquid, conditions: dict[str, list[float]]) -> list[Row]:
    columns = {part.column: part.values.tolist() for part in found.columns()}
    columns["phases"] = [None if np.isnan(count) else int(count) for count in columns["phases"]]
    about = {"il": liquid.name, "model": found.model, "parameters": found.parameters, "origin": found.origin}
    return [
        about | {name: values[point] for name, values in (conditions | columns).items()} | {"reason": reason}
        for point, reason in enumerate(found.reasons)
    ]


def _by_phase(row: Row, conditions: list[str], components: list[str]) -> list[Row]:
    """Return a line for each phase of one point, which reads better in a terminal than one long line."""
    head = {name: row[name] for name in ("il", "model", "parameters", "origin", *conditions)}
    lines = []
    for name in (name.removesuffix("_fraction") for name in row if name.endswith("_fraction") and row[name] > 0):
        symbol = "y" if name == "vapor" else name.replace("liquid", "x")
        composition = {f"x_{key}": row[f"{symbol}_{key}"] for key in components}
        lines.append(head | {"phase": name, "fraction": row[f"{name}_fraction"]} | composition)
    return lines or [head | {"reason": row["reason"]}]


def _run(options: argparse.Namespace) -> Report:
    overall, states = _read_overall(options.z), shared.read_grid(options, ["T", "p"])
    sizes = [states["T"].size, *(values.size for values in overall.values())]
    if (count := np.prod(sizes, dtype=float)) > shared.MAX_POINTS:
        raise InputError(f"That makes {count:,.0f} points, and one command solves at most {shared.MAX_POINTS:,}.")
    state, *picks = np.indices(sizes).reshape(len(sizes), -1)
    grid = {name: values[state] for name, values in states.items()}
    z = {name: values[pick] for (name, values), pick in zip(overall.items(), picks, strict=True)}
    conditions = shared.condition_columns(options, grid) | {f"z_{name}": each.tolist() for name, each in z.items()}

    liquids, models = shared.read_liquids(options), shared.read_models(options)
    rows, warnings, missing = [], [], []
    for wanted in models or [""]:
        model, parameters, edits = wanted or None, options.parameters, shared.read_edits(options, wanted or None)
        for liquid in liquids:
            try:
                found = flash(liquid, z, grid["T"], grid["p"], model, parameters, **edits)
            except NoParameters as error:
                missing.append(error)
                continue
            model, parameters = found.model, parameters or found.parameters
            rows += _rows(found, liquid, conditions)
            about = f"{model}: " * (len(models) > 1) + f"{liquid}: " * (len(liquids) > 1)
            warnings += [about + warning for warning in found.warnings]
    if not rows:
        raise missing[0]
    display = [line for row in rows for line in _by_phase(row, list(conditions), [*z, "il"])]
    return Report(rows, warnings + [str(error) for error in missing], display=display)
