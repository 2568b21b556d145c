"""The flags of both commands, the manual's examples, and the scripts that "Copy as Python" wrote."""

import argparse
import re
import runpy
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from ileos import cli
from ileos.assets import ASSETS
from ileos_dashboard.server import command as server

MAKEFILE = Path(__file__).parents[2] / "Makefile"
# These take minutes and rewrite the package's files, so only their options are checked.
SLOW = {"calibrate", "--refresh"}


def parser_of(command):
    program, *name = command.split()
    parser = (cli if program == "ileos" else server).build_parser()
    if name:
        return next(each for each in parser._actions if isinstance(each, argparse._SubParsersAction)).choices[name[0]]
    return parser


@pytest.mark.each("flags.json")
def test_a_command_keeps_its_flags(key, entry):
    actions = parser_of(key)._actions
    now = {flag: action for action in actions for flag in action.option_strings}
    now |= {f"argument {n}": action for n, action in enumerate((a for a in actions if not a.option_strings), 1)}
    assert set(entry) - set(now) == set()
    needed = [flag for flag, action in now.items() if action.required and action.nargs != "*"]
    assert [flag for flag in needed if not entry.get(flag, {}).get("required")] == []
    for flag, released in entry.items():
        assert (now[flag].nargs, repr(now[flag].default)) == (released["nargs"], released["default"]), flag
        assert now[flag].choices is None or set(released.get("choices", ["anything"])) <= set(now[flag].choices), flag


def run_line(line, monkeypatch):
    words = shlex.split(re.sub(r"^[A-Z_]+=\S+ | > \S+$", "", line), comments=True)
    program, *arguments = words
    if program == "make":
        assert f"\n{arguments[0]}:" in MAKEFILE.read_text(encoding="utf-8")
    elif program == "ileos-dashboard" or SLOW & set(arguments):
        parser_of(program).parse_args(arguments)
    elif program == "ileos":
        assert cli.main(arguments) == 0, line
    elif arguments[0] == "-m":
        monkeypatch.setattr(sys, "argv", arguments[1:])
        with pytest.raises(SystemExit, match=r"^0$"):
            runpy.run_module(arguments[1], run_name="__main__")
    else:
        assert (MAKEFILE.parent / arguments[0]).is_file()


@pytest.mark.each("examples.txt")
def test_the_examples_of_a_page_run(key, entry, release, tmp_path, monkeypatch):
    shutil.copytree(ASSETS / "examples", tmp_path / "assets" / "examples")
    (tmp_path / "my-lessons").mkdir()
    shutil.copy(release / "lessons" / "own.md", tmp_path / "my-lessons")
    monkeypatch.chdir(tmp_path)
    blocks, names = re.findall(r"```(\w+)\n(.*?)```", entry, re.DOTALL), {"__name__": "__main__"}
    assert blocks
    for language, body in blocks:
        if language == "python":
            exec(compile(body, key, "exec"), names)
        else:
            for line in body.splitlines():
                run_line(line, monkeypatch)


@pytest.mark.each("scripts.txt")
def test_a_copied_script_prints_numbers(key, entry, capsys):
    exec(compile(entry, key, "exec"), {"__name__": "__main__"})
    printed = capsys.readouterr().out
    assert re.search(r"\d\.\d", printed)
    assert "= nan" not in printed
