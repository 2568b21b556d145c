"""Check lessons without a browser: ``python -m ileos_dashboard.learn.check FOLDER``."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from ...plots.layers import Layers
from ...shell.state import State
from .catalog import read_path
from .lesson import Lesson
from .numbers import Numbers


def _report(lesson: Lesson) -> list[str]:
    """Print a lesson's numbers, and return what is wrong with them."""
    numbers = Numbers(lesson, {}, Layers(State()))
    counts = f"controls: {len(lesson.controls)}, choices: {len(lesson.options)}, claims: {len(lesson.claims)}"
    print(f"{lesson.title} ({counts})")
    for name in lesson.numbers:
        print(f"  {name} = {numbers[name]}")
    return [f"{lesson.title}: {problem}" for problem in (*numbers.problems, *numbers.false_claims())]


def main(arguments: Sequence[str] | None = None) -> int:
    """Print every number of some lessons. The status is 1 if a file cannot be read or a claim is false."""
    parser = argparse.ArgumentParser(prog="python -m ileos_dashboard.learn.check", description="Check lessons.")
    parser.add_argument("path", type=Path, help="a lesson, or a folder of them")
    catalog = read_path(parser.parse_args(arguments).path)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A Windows code page lacks some of the signs.
    problems = [*catalog.problems, *(problem for lesson in catalog.lessons.values() for problem in _report(lesson))]
    for problem in problems:
        print(problem, file=sys.stderr)
    return int(bool(problems))


if __name__ == "__main__":
    raise SystemExit(main())
