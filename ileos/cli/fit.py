"""``ileos fit``: fit parameters to a file of measurements, or to the bundled ones."""

import argparse
from pathlib import Path

from ..errors import InputError
from ..models import MODELS
from . import options as shared
from .report import Report, rows_of


def add_commands(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "fit", "fit parameters to your measurements or the bundled ones", _run)
    add = parser.add_argument
    add("data", nargs="?", type=Path, help="a table, a workbook, or an ILThermo or ThermoML file")
    add("--liquid", help="needed unless the data name exactly one")
    add("--solute", "--gas", help="likewise")
    add("--column", action="append", default=[], metavar="HEADER=MEANING", help='such as "P=pressure:bar"')
    add("--property", help="solubility, density, surface_tension, vapor_pressure or activity_coefficient")
    add("--points", choices=("yours", "bundled", "both"), help="default: yours, if there is a file")
    add("--vary", nargs="+", metavar="NAME", help="the parameters to fit (default: the usual ones)")
    slope = "fit each binary parameter's temperature slope, or set it to zero (default: keep it)"
    add("--slope", action=argparse.BooleanOptionalAction, help=slope)
    add("--residuals", action="store_true", help="print a row for each point instead of each parameter")
    add("--save", type=Path, metavar="FILE", help="write the result to a .toml file for --parameters")
    shared.add_models(parser, "all that cover the system")


def _run(options: argparse.Namespace) -> Report:
    from ..data.reading import read_report
    from ..fitting.regression import fit

    if options.save and options.save.suffix.lower() != ".toml":
        raise InputError(f"--save writes a parameter file, so its name must end in .toml, unlike {options.save.name}.")
    columns = dict(shared.read_assignment(text, 'HEADER=MEANING, such as "P=pressure:bar"') for text in options.column)
    data = options.data and read_report(options.data, options.liquid, options.solute, columns=columns or None)
    models = shared.read_models(options)
    found = fit(
        data,
        options.liquid,
        options.solute,
        models or None,
        vary=options.vary and [name for text in options.vary for name in text.split(",") if name],
        slope=options.slope,
        points=options.points,
        property=options.property,
        parameters=options.parameters,
        start={model: shared.read_edits(options, model, common=False) for model in models or MODELS},
        **shared.read_edits(options, ""),
    )
    if options.save:
        found.save(options.save)
    rows = rows_of(found.residuals if options.residuals else found.table)
    conditions = {"not fitted": " ".join(found.notes), "saved to": options.save}
    return Report(rows, found.warnings, {name: value for name, value in conditions.items() if value})
