"""The wheel, and an install from a git URL, run both commands away from the checkout."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

import ileos
from harness.client import LightVisitor, in_background
from harness.server import Server
from ileos_dashboard.views import TITLES

ROOT = Path(__file__).parents[2]
PACKAGES = {"ileos": "ileos", "dashboard": "ileos_dashboard", "assets": "ileos_assets"}


def run(*command, cwd):
    finished = subprocess.run(command, cwd=cwd, capture_output=True, encoding="utf-8", check=False)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished.stdout


@pytest.fixture
def source(tmp_path):
    """A copy, so that a build neither reads nor leaves anything in the checkout."""
    copy = tmp_path / "source"
    for folder in PACKAGES:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


def install(requirement, folder):
    """Install into a new environment that borrows this one's libraries, but not its link to the checkout."""
    venv.create(folder, symlinks=True)
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    (Path(paths["purelib"]) / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    options = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-compile")
    run(Path(paths["scripts"]) / "python", "-m", "pip", "install", *options, requirement, cwd=folder)
    return Path(paths["scripts"])


def assert_both_commands_work(scripts, source, views):
    shutil.rmtree(source)
    where = "import ileos, ileos_assets, ileos_dashboard as d; print(ileos.__file__, ileos_assets.__file__, d.__file__)"
    assert run(scripts / "python", "-c", where, cwd=scripts).count(str(scripts.parent)) == 3
    words = ("compare", "[C4mim][PF6]", "CO2", "-T", "333.15", "--format", "json")
    summary = json.loads(run(scripts / "ileos", *words, cwd=scripts))["summary"]
    assert [row["model"] for row in summary if row["solved"]] == list(ileos.MODELS)

    async def look_around(url):
        for view in views:
            async with LightVisitor(url, f"view={view}") as visitor:
                assert f"view={view}" in json.dumps(visitor.document)
        async with LightVisitor(url) as visitor:
            return await visitor.change("T", 340)

    with Server([scripts / "ileos-dashboard", "--no-browser", "--port", "0"]) as server:
        assert in_background(look_around(server.url)).result() == 4
        assert "Traceback" not in server.log


def test_the_wheel_holds_every_file_and_runs(source, tmp_path):
    expected = {
        f"{package}/{path.relative_to(source / folder).as_posix()}"
        for folder, package in PACKAGES.items()
        for path in (source / folder).rglob("*")
        if path.is_file()
    }
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, cwd=source)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name for name in archive.namelist() if ".dist-info/" not in name} == expected
    assert_both_commands_work(install(wheel, tmp_path / "environment"), source, TITLES)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_an_install_from_a_git_url_runs(source, tmp_path):
    git = ("git", "-c", "user.name=ileos", "-c", "user.email=", "-c", "commit.gpgsign=false")
    for words in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "Copy"]):
        run(*git, *words, cwd=source)
    assert_both_commands_work(install(f"git+{source.as_uri()}", tmp_path / "environment"), source, views=())


def test_the_citation_names_this_version():
    assert f"\nversion: {ileos.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
