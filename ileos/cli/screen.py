"""``ileos screen``: rank the liquids for one gas against another."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..errors import InputError
from . import options as shared
from .report import Report, rows_of

if TYPE_CHECKING:
    import pandas as pd


def add_commands(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "screen", "rank the liquids for a gas or a separation", _run)
    add_separation(parser, "capacity_mol_kg")
    parser.add_argument("--top", type=int, metavar="N", help="only the best N")


def add_separation(parser: argparse.ArgumentParser, ranked_by: str) -> None:
    """Add the options that every ranking takes."""
    add = parser.add_argument
    add("gas", nargs="?", help="the gas to capture")
    add("--over", metavar="GAS", help="the gas to reject")
    add("--preset", help="natural-gas, flue-gas, hydrogen, sour-gas or so2-removal; other options override it")
    add("-T", "--T", "--temperature", dest="T", help="of the absorber (default: 313.15 K)")
    add("-p", "--p", "--pressure", dest="p", help="total, in the absorber (default: 1 MPa)")
    add("--feed", help="the gas's share, such as 40%%, or every gas's: CO2=0.4,CH4=0.6 (default: the pure gas)")
    add("--stripper-T", metavar="T", help="default: the absorber's")
    add("--stripper-p", metavar="P", help="default: a tenth of the gas's partial pressure")
    add("--exchanger", type=float, metavar="SHARE", help="the share of the sensible heat recovered (default: 0.9)")
    add("--liquids", nargs="+", metavar="NAME", help="liquids, families or all (default: those with a measurement)")
    add("--rank-by", metavar="COLUMN", help=f"such as selectivity or x_solute (default: {ranked_by})")
    add("--hide", nargs="+", metavar="KIND", help="extrapolated, uncalibrated, solid or unmeasured")
    add("--xlsx", type=Path, metavar="FILE", help="also write a workbook, with the conditions")
    add("--plot", type=Path, metavar="FILE", help="also write the figure, as one HTML file")
    shared.add_models(parser, "the best for the gases", edits=False)
    shared.add_units(parser)


def read_separation(options: argparse.Namespace) -> dict[str, Any]:
    """Return the keywords of `ileos.screen` that the options stand for."""
    from ..screening import PRESETS

    if options.preset and options.preset not in PRESETS:
        raise InputError(f"Unknown preset {options.preset!r}. Choose from {', '.join(PRESETS)}.")
    if not (options.gas or options.preset):
        raise InputError(f"Name a gas, as in: ileos {options.command} CO2 --over CH4. Or choose a --preset.")
    if options.top is not None and options.top < 1:
        raise InputError(f"--top {options.top} would leave nothing: it must be at least 1.")
    if len(models := shared.read_models(options)) > 1:
        raise InputError("A ranking uses one model. Its spread columns show how far the others differ.")
    arguments = PRESETS[options.preset].arguments if options.preset else {}
    for name in ("gas", "over", "feed", "liquids", "rank_by", "hide", "parameters"):
        if value := getattr(options, name):
            arguments[name] = value
    for name in ("T", "p", "stripper_T", "stripper_p"):
        if text := getattr(options, name):
            arguments[name] = shared.read_one(name, [text], getattr(options, f"{name[-1]}_unit"))
    if options.exchanger is not None:
        arguments["exchanger"] = options.exchanger
    return arguments | {"model": models[0] if models else None}


def report(table: "pd.DataFrame", brief: Sequence[str], options: argparse.Namespace) -> Report:
    """Write the files that were asked for, and return a ranking whose ``brief`` columns a terminal shows."""
    from ..data.export import to_xlsx
    from ..figures import draw

    if options.xlsx:
        options.xlsx.write_bytes(to_xlsx(table, table.attrs))
    if options.plot and len(table):
        draw("ranking", table).save(options.plot)
    named = dict.fromkeys([*brief[:-3], table.attrs["ranked by"], *brief[-3:]])
    flagged = table[table["warnings"] != ""].groupby("warnings", sort=False)["il"]
    warnings = [f"{', '.join(names)}: {text}" for text, names in flagged]
    return Report(rows_of(table), warnings, table.attrs, display=rows_of(table[[n for n in named if n in table]]))


def _run(options: argparse.Namespace) -> Report:
    from ..screening import BRIEF, screen

    return report(screen(**read_separation(options))[: options.top], BRIEF, options)
