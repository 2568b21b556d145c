"""docs/extending.md, followed to the letter on a copy of the package."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from harness.client import LightVisitor, in_background
from harness.server import Server
from ileos_dashboard.views import TITLES

ROOT = Path(__file__).parents[2]
PACKAGES = {"ileos": "ileos", "dashboard": "ileos_dashboard", "assets": "ileos_assets"}
# A block, with the file that the sentence before it ends on.
STEP = re.compile(r"(?:`(\w+)/([^`\n]+)`)?:\n\n```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def python(variables, *arguments):
    folder = variables["PYTHONPATH"]
    done = subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=os.environ | variables, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def follow(section, variables):
    """Take the steps of one section, and return the files that they changed."""
    folder = Path(variables["PYTHONPATH"])

    def contents():
        return {path: path.read_bytes() for path in folder.rglob("*.*") if "__pycache__" not in path.parts}

    before, page = contents(), (ROOT / "docs" / "extending.md").read_text(encoding="utf-8")
    for package, name, language, body in STEP.findall(page.partition(f"## {section}\n")[2].partition("\n## ")[0]):
        if language == "sh":
            python(variables, *body.split()[1:])
            continue
        path = folder / PACKAGES[package] / name
        text = path.read_text(encoding="utf-8") if path.exists() else ""
        if language == "diff":
            for old, new in re.findall(r"^-(.*\n)((?:\+.*\n)+)", body, re.MULTILINE):
                assert old in text
                text = text.replace(old, re.sub(r"(?m)^\+", "", new))
        path.write_text(text if language == "diff" else text + body, encoding="utf-8")
    return {path.suffix for path, content in contents().items() if before.get(path) != content}


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    folder = tmp_path_factory.mktemp("extended")
    for name, package in PACKAGES.items():
        shutil.copytree(ROOT / name, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    variables = {"PYTHONPATH": str(folder)}
    assert follow("An ion", variables) == {".csv"}
    assert follow("A gas", variables) == {".csv", ".toml"}
    assert follow("A model", variables) == {".py", ".toml"}
    return variables


CHECKS = """
import numpy as np, pandas as pd, pytest, ileos
from ileos.constants import R
from ileos.substances import all_liquids, parse_liquid

salt = ileos.system("1-butyl-3-methylimidazolium bisulfate", "CO2")
assert salt.liquid == parse_liquid("CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O") and salt.liquid in all_liquids()
assert (salt.liquid.name, salt.origin) == ("[C4mim][HSO4]", "extrapolated")
low, high = salt.solubility(313.15, 1e6).interval
assert 0 < low < salt.solubility(313.15, 1e6) < high < 1 and np.isfinite(salt.viscosity(313.15))

argon = ileos.system("[C4mim][HSO4]", "argon", "tpc-psaft", kij=0.05)
assert 1000 * argon.solute.molar_mass == pytest.approx(39.95, abs=0.01)
points = pd.DataFrame({"T_K": 313.15, "p_MPa": [1, 2], "x_solute": argon.solubility(313.15, [1e6, 2e6]).values})
assert ileos.fit(points, "[bmim][HSO4]", "Ar", "tpc-psaft").table["value"][0] == pytest.approx(0.05, abs=1e-6)

mine = ileos.system("[C4mim][PF6]", "CO2", "van der Waals")
a, b, critical = mine.values["a"], mine.values["b"], mine.critical_point()
assert [float(critical.T), float(critical.p)] == pytest.approx([8 * a / (27 * R * b), a / (27 * b**2)])
fit = ileos.fit(liquid="[C4mim][PF6]", solute="CO2", model="van-der-waals", property=["density", "solubility"])
assert (fit.table["aad_after_percent"] < fit.table["aad_before_percent"]).all()
fit.save("mine.toml")
assert ileos.system("[C4mim][PF6]", "CO2", parameters="mine.toml").model == "van-der-waals"
"""


def test_the_library_has_the_new_ion_gas_and_model(extended):
    python(extended, "-c", CHECKS)


def test_the_dashboard_shows_them_in_every_view(extended):
    async def look_around(url):
        pages = {}
        queries = [f"view={view}&liquid=[C4mim][HSO4]&gas=Ar" for view in TITLES]
        for query in (*queries, "models=van-der-waals", "view=learn&section=models&model=van-der-waals"):
            async with LightVisitor(url, query) as visitor:
                pages[query] = json.dumps(visitor.document, ensure_ascii=False)
        return list(pages.values())

    with Server(variables=extended) as server:
        pages = in_background(look_around(server.url)).result()
        assert "Traceback" not in server.log, server.log
    assert "Structure of [C₄mim][HSO₄]" in pages[0]
    assert "gas=Ar" in pages[0]
    assert all("van der Waals" in page for page in pages[-2:])
