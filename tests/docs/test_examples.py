"""Every example in the README and the manual runs, and every link between their pages leads somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from ileos import cli
from ileos.assets import ASSETS
from ileos_dashboard.server import command as server

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r"^( *)```(\w*)\n(.*?)^\1```", re.MULTILINE | re.DOTALL)
# These take minutes, so only their options are checked.
SLOW = {"calibrate", "--refresh"}
pytestmark = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_line(line):
    words = shlex.split(line.removeprefix("$ "), comments=True)
    while words and re.match(r"[A-Z_]+=", words[0]):
        words.pop(0)
    end = next((place for place, word in enumerate(words) if word in (">", "|", "&")), len(words))
    program, *arguments = words[:end] or [""]
    if "--help" in arguments:
        return
    if program == "ileos" and SLOW & set(arguments):
        cli.build_parser().parse_args(arguments)
    elif program == "ileos":
        assert cli.main(arguments) == 0, line
    elif program == "ileos-dashboard":
        if "--lessons" in arguments:
            Path(arguments[arguments.index("--lessons") + 1]).mkdir(exist_ok=True)
        server.build_parser().parse_args(arguments)
    elif program == "make":
        assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text(), line


def test_examples_run(page, tmp_path, monkeypatch):
    """A page's examples run in order, sharing their names and a folder that holds the example files."""
    for folder in (tmp_path, tmp_path / "assets" / "examples"):
        shutil.copytree(ASSETS / "examples", folder, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    blocks = list(BLOCK.finditer(text))
    assert 2 * len(blocks) == len(re.findall(r"^ *```", text, re.MULTILINE)), "a block would be passed over"
    for block in blocks:
        indent, language, body = block.groups()
        body = re.sub(f"(?m)^{indent}", "", body)
        if language in ("python", "py"):
            # The empty lines make a traceback name the line of the page.
            exec(compile("\n" * text.count("\n", 0, block.start(3)) + body, page, "exec"), names)
        elif language in ("sh", "bash", "shell", "console"):
            for line in body.replace("\\\n", " ").splitlines():
                if language != "console" or line.startswith("$ "):
                    run_line(line)


def test_links_lead_somewhere(page):
    prose = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text(encoding="utf-8")))
    for path, _, anchor in (link.partition("#") for link in re.findall(r"\]\((?!\w+:|\?)([^)\s]+)\)", prose)):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
