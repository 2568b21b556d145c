"""``ileos calibrate`` and ``ileos validate``: rebuild the fitted set, and measure its accuracy."""

import argparse
from pathlib import Path

from ..errors import InputError
from ..models import spelling
from ..substances import parse_liquid, parse_solute
from . import options as shared
from .report import Report, Row, rows_of

_GROUPS = ("fitted", "unseen", "baseline", "published", "outside")


def add_commands(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "calibrate", "fit every model to the bundled measurements", _calibrate)
    parser.add_argument("--output", type=Path, metavar="FOLDER", help="default: replace the files that ileos reads")

    parser = shared.add_command(commands, "validate", "each model's deviation from measurements", _validate)
    add = parser.add_argument
    add("outside", nargs="?", type=Path, metavar="FOLDER", help="also test against the CSV files in this folder")
    add("--without-conflicts", action="store_true", help="leave out the series that conflict with others")
    add(
        "--refresh",
        action="store_true",
        help="first cross-validate again and store the results, which takes a quarter of an hour",
    )
    add("-m", "--model", help="only this model")
    add("--property", help="only this property, such as solubility or density")
    add("--solute", "--gas", help="only this solute")
    add("--liquid", help='only this liquid; "each" lists them all in a table, as CSV and JSON always do')


def _calibrate(options: argparse.Namespace) -> Report:
    from ..calibration import calibrate

    rows = [{"written": str(path)} for path in calibrate(options.output)]
    return Report(rows, [] if options.output else ["If the parameters changed, run `ileos validate --refresh` next."])


def _brief(row: Row) -> Row:
    brief = {name: row[name] or "" for name in ("model", "property", "solute", "il")} | {"points": row["fitted_points"]}
    for group in _GROUPS:
        if row.get(f"{group}_points"):
            median, mean, factor, unsolved = (
                row[f"{group}_{name}"] or 0 for name in ("median_percent", "aad_percent", "factor", "unsolved")
            )
            # A percentage says little about a value that is off by orders of magnitude.
            text = f"factor {factor:.3g}" if factor >= 3 else f"{median:.1f} ({mean:.1f})"
            brief[group] = text + f" {unsolved} unsolved" * bool(unsolved)
        else:
            brief[group] = "not testable" if group == "unseen" and row["note"] else None
    return brief | {name: row.get(name) for name in ("outside_points", "outside_in_interval_percent")}


def _validate(options: argparse.Namespace) -> Report:
    from ..calibration import validation

    wanted = {
        "model": options.model,
        "property": options.property,
        "solute": options.solute and parse_solute(options.solute).name,
        "il": None if options.liquid in (None, "each") else parse_liquid(options.liquid).name,
    }
    if options.refresh:
        validation.refresh(options.outside)
    table = validation.validate(options.outside, conflicts=not options.without_conflicts)
    notes = table.attrs["notes"]
    for column, value in wanted.items():
        if value and not (keep := table[column].map(spelling) == spelling(value)).any():
            raise InputError(
                f"No results for {value!r}. Choose from {', '.join(filter(None, table[column].unique()))}."
            )
        table = table[keep] if value else table
    rows = rows_of(table)
    legend = {
        "cells": "median (mean) absolute deviation in %, or the typical factor where that is 3 or more",
        "unseen": "predicted with the liquid left out of the fit",
        "baseline": "the same from molar mass alone",
    }
    return Report(rows, notes, legend, display=[_brief(row) for row in rows if options.liquid or row["il"] == "all"])
