"""The ``ileos`` command. Each module adds its subcommands, which turn options into a `Report`."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence

from .. import __version__
from ..errors import InputError, NoParameters
from ..substances import AmbiguousNameWarning
from . import calibration, compare, fit, flash, parameters, properties, screen, shortlist
from .report import FORMATS, Report


def build_parser() -> argparse.ArgumentParser:
    """Return the command's options."""
    parser = argparse.ArgumentParser(
        prog="ileos",
        description="Properties of ionic liquids from four equations of state. Units are K and MPa by default.",
        epilog='Example: ileos solubility "[C4mim][PF6]" CO2 -T 333.15 -p 1 2 5. The dashboard is ileos-dashboard.',
    )
    parser.add_argument("--version", action="version", version=f"ileos {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", dest="command")
    for module in (properties, flash, parameters, compare, shortlist, screen, fit, calibration):
        module.add_commands(commands)
    for command in commands.choices.values():
        command.add_argument("--format", type=str.lower, choices=FORMATS, default="table", help="default: table")
    return parser


def _run(options: argparse.Namespace) -> Report:
    """Run a command. How an ambiguous name was read joins its other warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", AmbiguousNameWarning)
        report = options.run(options)
    report.warnings = [*(str(each.message) for each in caught), *report.warnings]
    return report


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return the exit status: 0, or 2 for input that cannot be used."""
    for stream in (sys.stdout, sys.stderr):
        # A file or a pipe gets UTF-8 whatever the locale; a terminal keeps its own encoding.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")
    words = list(sys.argv[1:] if arguments is None else arguments)
    # The library's spelling, such as vapor_pressure, and the British one both name the command.
    if words and not words[0].startswith("-"):
        words[0] = words[0].lower().replace("_", "-").replace("vapour", "vapor").replace("isation", "ization")
    parser = build_parser()
    options = parser.parse_args(words or ["--help"])
    try:
        _run(options).write(options.format)
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain when it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (InputError, NoParameters, OSError) as error:
        cause = f"{error.filename}: {error.strerror}." if isinstance(error, OSError) and error.filename else error
        print(f"ileos {options.command}: error: {cause}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 0
