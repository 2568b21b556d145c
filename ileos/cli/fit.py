"""``ileos fit``: fit parameters to a file of measurements, or to the bundled ones."""

import argparse
from pathlib import Path

from ..errors import InputError
from ..models import MODELS
from ..properties import MEASUREMENTS
from . import options as shared
from .report import Report, rows_of


def add_commands(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "fit", "fit parameters to your measurements or the bundled ones", _run)
    add = parser.add_argument
    add("data", nargs="?", type=Path, help="a table, a workbook, or an ILThermo or ThermoML file")
    add("more", nargs="*", type=Path, help="further files, such as the densities that go with some solubilities")
    add("--liquid", help="a name or SMILES; needed unless the data name exactly one")
    add("--solute", "--gas", help="needed if the data name none, or to fit only one")
    add("--column", action="append", default=[], metavar="HEADER=MEANING", help='such as "P=pressure:bar"')
    methods = ", ".join(kind.method for kind in MEASUREMENTS.values() if kind.fittable)
    add("--property", help=f"one of {methods}, or several with commas (default: all that the data hold)")
    add("--points", choices=("yours", "bundled", "both"), help="default: yours, if there is a file")
    add("--vary", nargs="+", metavar="NAME", help="the parameters to fit (default: the usual ones)")
    slope = "fit each binary parameter's temperature slope, or set it to zero (default: keep it)"
    add("--slope", action=argparse.BooleanOptionalAction, help=slope)
    add("--residuals", action="store_true", help="print a row for each point instead of each parameter")
    add("--save", type=Path, metavar="FILE", help="write the result to a .toml file for --parameters")
    add("--plot", type=Path, metavar="FILE", help="write the fit's figure to an .html file that needs no internet")
    shared.add_models(parser, "all that cover the system")


def _run(options: argparse.Namespace) -> Report:
    from ..data.reading import read_report
    from ..fitting.regression import fit

    if options.save and options.save.suffix.lower() != ".toml":
        raise InputError(f"--save writes a parameter file, so its name must end in .toml, unlike {options.save.name}.")
    if options.plot and options.plot.suffix.lower() not in (".html", ".htm"):
        raise InputError(f"--plot writes a web page, so its name must end in .html, unlike {options.plot.name}.")
    columns = dict(shared.read_assignment(text, 'HEADER=MEANING, such as "P=pressure:bar"') for text in options.column)
    files = [options.data, *options.more] if options.data else []
    if columns and len(files) > 1:
        raise InputError("--column explains the columns of one file. With several, correct the headers in the files.")
    data = [read_report(file, options.liquid, options.solute, columns=columns or None) for file in files]
    models = shared.read_models(options)
    found = fit(
        data or None,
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
    if options.plot:
        found.plot().save(options.plot)
    rows = rows_of(found.residuals if options.residuals else found.table)
    conditions = {"not fitted": " ".join(found.notes), "saved to": options.save, "figure": options.plot}
    return Report(rows, found.warnings, {name: value for name, value in conditions.items() if value})
