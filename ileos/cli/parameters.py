"""``ileos parameters``: the values that a model uses, and where they come from."""

import argparse

from ..models import MODELS, REGISTRY
from ..models.schema import units_of
from ..systems import System
from . import options as shared
from .properties import names_of, over_systems
from .report import Report


def add_commands(commands: shared.Commands) -> None:
    parser = shared.add_command(commands, "parameters", "a system's parameters and their origins", _run)
    shared.add_liquids(parser)
    parser.add_argument("solute", nargs="?", help="adds the binary parameters")
    shared.add_values(parser, "T", required=False, note=" (applies each binary parameter's slope)")
    shared.add_models(parser, "all")
    shared.add_units(parser)


def _describe(subject: System, options: argparse.Namespace) -> Report:
    units = units_of(REGISTRY[subject.model])
    grid = shared.read_grid(options, ["T"] if options.T else [])
    conditions = [{name: value} for name, values in shared.condition_columns(options, grid).items() for value in values]
    values = subject.values_at(grid["T"]) if grid else {name: [value] for name, value in subject.values.items()}
    rows = []
    for name, column in values.items():
        record = subject.records[-1 if name in subject.records[-1].values else 0]
        about = {"unit": units[name] or "1", "model": subject.model, "parameters": subject.parameters}
        rows += [
            {**names_of(subject), **condition, "parameter": name, "value": value, **about}
            | {"origin": record.origin, "source": record.source}
            for condition, value in zip(conditions or [{}], column, strict=True)
        ]
    return Report(rows, [note for record in subject.records for note in record.notes])


def _run(options: argparse.Namespace) -> Report:
    report = over_systems(options, lambda subject: _describe(subject, options), MODELS)
    report.display = [{name: value for name, value in row.items() if name != "source"} for row in report.rows]
    sources = dict.fromkeys((row["model"], row["source"]) for row in report.rows)
    report.summary = [{"model": model, "source": source} for model, source in sources]
    return report
