"""``ileos screen``: rank the liquids for one gas against another."""

import argparse
from pathlib import Path
from typing import Any

from ..errors import InputError
from . import options as shared
from .report import Report, rows_of


def add_commands(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "screen", "rank the liquids for a gas or a separation", _run)
    add = parser.add_argument
    add("gas", nargs="?", help="the gas to capture")
    add("--over", metavar="GAS", help="the gas to reject")
    add("--preset", help="natural-gas, flue-gas, hydrogen, sour-gas or so2-removal; other options override it")
    add("-T", "--T", "--temperature", dest="T", help="of the absorber (default: 313.15 K)")
    add("-p", "--p", "--pressure", dest="p", help="total, in the absorber (default: 1 MPa)")
    add("--feed", help="the gas's share, such as 40%%, or every gas's: CO2=0.4,CH4=0.6 (default: the pure gas)")
    add("--stripper-T", metavar="T", help="default: the absorber's")
    add("--stripper-p", metavar="P", help="default: a tenth of the gas's partial pressure")
    add("--liquids", nargs="+", metavar="NAME", help="liquids or families (default: all)")
    add("--rank-by", metavar="COLUMN", help="such as selectivity or x_solute (default: capacity_mol_kg)")
    add("--hide", nargs="+", metavar="KIND", help="extrapolated, uncalibrated, solid or unmeasured")
    add("--top", type=int, metavar="N", help="only the best N")
    add("--xlsx", type=Path, metavar="FILE", help="also write a workbook, with the conditions")
    shared.add_models(parser, "the best for the gas", edits=False)
    shared.add_units(parser)


def _arguments(options: argparse.Namespace) -> dict[str, Any]:
    from ..screening import PRESETS

    if options.preset and options.preset not in PRESETS:
        raise InputError(f"Unknown preset {options.preset!r}. Choose from {', '.join(PRESETS)}.")
    if not (options.gas or options.preset):
        raise InputError("Name a gas, as in: ileos screen CO2 --over CH4. Or choose a --preset.")
    if len(models := shared.read_models(options)) > 1:
        raise InputError("A ranking uses one model. Its spread columns show how far the others differ.")
    arguments = PRESETS[options.preset].arguments if options.preset else {}
    for name in ("gas", "over", "feed", "liquids", "rank_by", "hide", "parameters"):
        if value := getattr(options, name):
            arguments[name] = value
    for name in ("T", "p", "stripper_T", "stripper_p"):
        if text := getattr(options, name):
            arguments[name] = shared.read_one(name, [text], getattr(options, f"{name[-1]}_unit"))
    return arguments | {"model": models[0] if models else None}


def _run(options: argparse.Namespace) -> Report:
    from ..data.export import to_xlsx
    from ..screening import BRIEF, screen

    if options.top is not None and options.top < 1:
        raise InputError(f"--top {options.top} would leave nothing: it must be at least 1.")
    table = screen(**_arguments(options))[: options.top]
    if options.xlsx:
        options.xlsx.write_bytes(to_xlsx(table, table.attrs))
    brief = [name for name in dict.fromkeys([*BRIEF[:-3], table.attrs["ranked by"], *BRIEF[-3:]]) if name in table]
    flagged = table[table["warnings"] != ""].groupby("warnings", sort=False)["il"]
    warnings = [f"{', '.join(names)}: {text}" for text, names in flagged]
    return Report(rows_of(table), warnings, table.attrs, display=rows_of(table[brief]))
