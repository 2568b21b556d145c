"""The wheel, and an install from a git URL, run both commands away from the checkout."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
import venv
import zipfile
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

import ileos
from harness.client import LightVisitor, in_background
from harness.server import Server, free_port
from ileos_dashboard.views import TITLES

ROOT = Path(__file__).parents[2]
HOST_FILES = ("requirements.txt", ".python-version", "Procfile")
PACKAGES = {"ileos": "ileos", "dashboard": "ileos_dashboard", "assets": "ileos_assets"}


def source_files():
    return [path for folder in PACKAGES for path in (ROOT / folder).rglob("*.py")]


def imports(path):
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level]
    return {name.partition(".")[0] for name in names}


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
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore", *HOST_FILES):
        shutil.copy(ROOT / name, copy)
    return copy


def install(folder, *requirement, cwd=None):
    """Install into a new environment that borrows this one's libraries, but not its link to the checkout."""
    venv.create(folder, symlinks=True)
    paths = sysconfig.get_paths("venv", vars={"base": folder, "platbase": folder})
    libraries = dict.fromkeys([sysconfig.get_path("purelib"), str(Path(pytest.__file__).parents[1])])
    (Path(paths["purelib"]) / "libraries.pth").write_text("\n".join(libraries))
    options = ("--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-compile")
    run(Path(paths["scripts"]) / "python", "-m", "pip", "install", *options, *requirement, cwd=cwd or folder)
    return Path(paths["scripts"])


def assert_both_commands_work(scripts, source, views):
    shutil.rmtree(source)
    where = "import ileos, ileos_assets, ileos_dashboard as d; print(ileos.__file__, ileos_assets.__file__, d.__file__)"
    assert run(scripts / "python", "-c", where, cwd=scripts).count(str(scripts.parent)) == 3
    words = ("compare", "[C4mim][PF6]", "CO2", "-T", "333.15", "--format", "json")
    summary = json.loads(run(scripts / "ileos", *words, cwd=scripts))["summary"]
    assert [row["model"] for row in summary if row["solved"]] == list(ileos.MODELS)

    # These need the tables of ions, the correlations and the calibration's covariance.
    if views:
        assert "mim][" in run(scripts / "ileos", "shortlist", "CO2", "--over", "CH4", cwd=scripts)

    async def look_around(url):
        for view in views:
            async with LightVisitor(url, f"view={view}") as visitor:
                assert f"view={view}" in json.dumps(visitor.document)
                assert "the fault is ours" not in json.dumps(visitor.document)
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
    assert {Path(name).suffix for name in expected} >= {".csv", ".toml", ".npz", ".md", ".css", ".js", ".html"}
    assert_both_commands_work(install(tmp_path / "environment", wheel), source, TITLES)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_an_install_from_a_git_url_runs(source, tmp_path):
    git = ("git", "-c", "user.name=ileos", "-c", "user.email=", "-c", "commit.gpgsign=false")
    for words in (["init"], ["add", "."], ["commit", "--no-verify", "-m", "Copy"]):
        run(*git, *words, cwd=source)
    assert_both_commands_work(install(tmp_path / "environment", f"git+{source.as_uri()}"), source, views=())


def test_the_steps_of_herokus_buildpack_give_a_server(source, tmp_path):
    """It picks Python by .python-version, installs requirements.txt, sets its variables and runs the Procfile."""
    project = tomllib.loads((source / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    version = (source / ".python-version").read_text(encoding="utf-8").strip()
    assert re.fullmatch(r"3\.\d+", version)
    assert version in SpecifierSet(project["requires-python"])
    assert not re.search(r"index|://", (source / "requirements.txt").read_text(encoding="utf-8"))
    scripts = install(tmp_path / "environment", "-r", "requirements.txt", cwd=source)
    web = (source / "Procfile").read_text(encoding="utf-8").strip().removeprefix("web:")
    shutil.rmtree(source)  # the folder of the build is not that of the running app
    variables = {
        "PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}",
        "PORT": str(free_port()),
        "WEB_CONCURRENCY": "2",
        "DYNO_RAM": "512",
        "ILEOS_ADDRESS": "127.0.0.1",
        "ILEOS_ORIGINS": "app.test",
    }

    async def move(url):
        async with LightVisitor(url, headers={"Origin": "https://app.test", "Host": "app.test"}) as visitor:
            return await visitor.change("T", 340)

    with Server(["sh", "-c", f"exec {web}"], variables) as server:
        assert in_background(move(server.url)).result() == 4
        assert len(server.processes()) == 1
        assert server.memory() < 512


def test_every_imported_library_is_a_dependency():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    declared = {canonicalize_name(Requirement(line).name) for line in project["dependencies"]}
    owners = packages_distributions()
    imported = {name for path in source_files() for name in imports(path)} - sys.stdlib_module_names
    foreign = imported - set(PACKAGES.values())
    assert len(foreign) > 10
    missing = {name for name in foreign if not declared & set(map(canonicalize_name, owners.get(name, ())))}
    # Only fitting the pure gases again needs this one, and the extra "dev" has it.
    assert missing <= {"CoolProp"}


def test_the_code_needs_nothing_that_windows_lacks():
    posix_modules = {"fcntl", "pwd", "grp", "resource", "termios", "tty", "pty", "syslog"}
    posix_calls = re.compile(
        r"\bos\.(fork|kill(pg)?|get(e?[ug]id|pgid|loadavg)|setsid|nice|uname|sched_\w+)\b"
        r"|\bsignal\.(SIG(KILL|HUP|PIPE|ALRM|USR\d|CHLD|QUIT)|alarm)\b|add_signal_handler|AF_UNIX"
        # Windows would read and write these in its own code page.
        r"|\.read_text\(\)"
    )
    found = {
        path.relative_to(ROOT).as_posix()
        for path in source_files()
        if imports(path) & posix_modules or posix_calls.search(path.read_text(encoding="utf-8"))
    }
    # That file asks Linux, and only Linux, for its routes.
    assert found == {"dashboard/server/network.py"}


def test_the_citation_names_this_version():
    assert f"\nversion: {ileos.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
