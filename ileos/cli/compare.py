"""``ileos compare``: the models' solubilities beside each other, and beside measurements."""

import argparse
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from ..errors import InputError, Reacts
from ..models import MODELS
from ..properties import PROPERTIES
from ..substances import parse_liquid, parse_solute, reaction
from ..systems import System
from . import options as shared
from .properties import over_systems, solve
from .report import Report, Row

if TYPE_CHECKING:
    import pandas as pd


def add_commands(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "compare", "every model's solubility, beside the measurements", _run)
    parser.add_argument("liquid", help='a name such as "[C4mim][PF6]", or SMILES')
    parser.add_argument("solute", help="a name such as CO2")
    shared.add_values(parser, "T", required=False, note=" (default: every measured one)")
    shared.add_values(parser, "p", required=False, note=" (default: the measured points)")
    shared.add_models(parser, "all")
    shared.add_units(parser)
    parser.set_defaults(n=None)


def _measured(options: argparse.Namespace) -> "pd.DataFrame":
    from ..data import bundle

    points = bundle.measurements("gas_solubility", options.liquid, options.solute)
    name = f"{parse_solute(options.solute)} in {parse_liquid(options.liquid)}"
    if points.empty:
        raise InputError(f"No measurements of {name} are bundled. Give -T and -p to compare the models alone.")
    if options.T:
        near = [bundle.near_temperature(points, T).index for T in shared.read_values(options.T, options.T_unit)]
        if not any(map(len, near)):
            measured = ", ".join(f"{shared.in_unit(T, options.T_unit):.5g}" for T in bundle.isotherms(points))
            raise InputError(
                f"{name} was measured at {measured} {options.T_unit.name}. "
                "Choose one of these, or give -p to compare the models alone."
            )
        points = points.loc[np.unique(np.concatenate(near))]
    return points


def _summarise(rows: list[Row]) -> Row:
    summary = {name: rows[0][name] for name in ("model", "parameters", "origin")}
    solved = [row for row in rows if not row["reason"]]
    summary |= {"points": len(rows), "solved": len(solved)}
    if "deviation_percent" in rows[0]:
        summary["aad_percent"] = np.mean([abs(row["deviation_percent"]) for row in solved] or np.nan)
    return summary | {"reason": "; ".join(dict.fromkeys(row["reason"] for row in rows if row["reason"]))}


def _run(options: argparse.Namespace) -> Report:
    if reason := reaction(parse_liquid(options.liquid), parse_solute(options.solute)):
        raise Reacts(reason)
    if options.p and not options.T:
        raise InputError("Pressures need a temperature: add -T.")
    points = None if options.p else _measured(options)
    if points is None:
        grid = shared.read_grid(options, ["T", "p"])
    else:
        grid = {"T": points["T_K"].to_numpy(), "p": points["p_MPa"].to_numpy() * 1e6}

    def answer(subject: System) -> Report:
        report = solve(PROPERTIES["solubility"], subject, grid, options)
        if points is not None:
            for row, x, source in zip(report.rows, points["x_solute"], points["source"], strict=True):
                row |= {"x_measured": x, "deviation_percent": 100 * (row["x_solute"] / x - 1), "source": source}
        return report

    report = over_systems(options, answer, MODELS)
    by_model = {model: list(rows) for model, rows in groupby(report.rows, lambda row: row["model"])}
    common = ["il", "solute", *shared.condition_columns(options, grid), "x_measured"]
    report.display = [
        {name: rows[0].get(name) for name in common}
        | {f"x_{row['model']}": row["x_solute"] for row in rows}
        | {"source": rows[0].get("source")}
        for rows in zip(*by_model.values(), strict=True)
    ]
    report.summary = [_summarise(rows) for rows in by_model.values()]
    return report
