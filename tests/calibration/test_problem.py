"""The fit and its covariance on a problem with a known answer, and the checks of the files that set it up."""

import shutil
import tomllib

import numpy as np
import pytest

import ileos
from ileos.assets import ASSETS
from ileos.calibration import forms
from ileos.calibration.problem import Block, Prior, Problem
from ileos.models import REGISTRY
from ileos.models.descriptors import terms
from ileos.substances import LIQUIDS

SIZE = np.array([terms(liquid)["size"] for liquid in LIQUIDS])
LINE = {("g", "y", "base"): Prior(0.5, 2.0), ("g", "y", "size"): Prior(0.0, 3.0)}


def block(wanted, **options):
    def residuals(trends):
        return trends["g", "y"] - wanted

    return Block(LIQUIDS, ["g"], lambda trends: (residuals(trends), residuals), 0.1, **options)


def test_a_gaussian_problem_has_its_closed_form_answer():
    wanted = 1 + 2 * SIZE + np.random.default_rng(1).normal(0, 0.1, SIZE.size)
    problem, design, widths = Problem([block(wanted)], LINE, {}), np.column_stack([SIZE**0, SIZE]), np.array([2.0, 3.0])
    covariance = np.linalg.inv(design.T @ design / 0.01 + np.diag(widths**-2))
    found = problem.fit({})
    np.testing.assert_allclose(list(found.values()), covariance @ (design.T @ wanted / 0.01 + [0.5 / 4, 0]), rtol=1e-5)
    np.testing.assert_allclose(problem.covariance(found)(np.diag(widths)), covariance, rtol=1e-5)


def test_an_outlying_paper_gets_its_offset_and_leaves_the_line_alone():
    paper = np.arange(SIZE.size) % 7
    wanted, acting = 1 + 2 * SIZE + 0.8 * (paper == 3), [{("o", "paper", str(each)): 1.0} for each in paper]

    def fit(heavy_tails):
        offsets = {key: Prior(0.0, 0.05, heavy_tails) for row in acting for key in row}
        return Problem([block(wanted, linear=acting)], LINE | offsets, {}).fit({})

    assert fit(True)["o", "paper", "3"] == pytest.approx(0.8, abs=0.03)
    assert abs(fit(True)["g", "y", "base"] - 1) < 0.01 < 0.1 < fit(False)["g", "y", "base"] - 1


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('unit = "K"', 'unit = "°C"', "°C"),
        ("spread = 6", "sprad = 6", "sprad"),
        ("width = 20", "width = 0", "epsilon.base"),
        ("bond_volume = {", "# bond_volume = {", "bond_volume"),
        ("scatter = 0.3", "scater = 0.3", "scater"),
    ],
)
def test_a_slip_in_the_priors_is_named(old, new, named, tmp_path, monkeypatch):
    path = shutil.copytree(forms.FOLDER, tmp_path / "priors") / "soft-saft.toml"
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")
    monkeypatch.setattr(forms, "FOLDER", path.parent)
    with pytest.raises(ileos.InputError, match=named):
        forms.read_form(REGISTRY["soft-saft"], REGISTRY["soft-saft"].sets["fitted"])


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ('unit = "K"', 'unit = "°C"', "°C"),
        ("size_squared =", "size_cubed =", "size_cubed"),
        ("[liquid.Tc]", "[liquid.Tb]", "Tb"),
        ("T_range_K", "T_range_C", "T_range_C"),
        ("version = 2", "version = 3", "version 3"),
    ],
)
def test_a_slip_in_a_fitted_set_is_named(old, new, named):
    text = (ASSETS / "parameters" / "gc-eos_fitted.toml").read_text("utf-8")
    broken = REGISTRY["gc-eos"].sets["fitted"].with_table(tomllib.loads(text.replace(old, new)))
    with pytest.raises(ileos.InputError, match=named):
        ileos.system("[C4mim][PF6]", "CO2", "gc-eos", broken)
