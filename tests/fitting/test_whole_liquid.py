"""One call fits everything that is known of a liquid, and the result works everywhere. All points are synthetic."""

import re

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos import InputError
from ileos.cli import main
from ileos.data.parameter_file import SAVED_MODELS
from ileos.models import REGISTRY
from ileos.properties import MEASUREMENTS

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

NEW = "CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O"
KNOWN = "[C4mim][NTf2]"
T = np.linspace(293.15, 353.15, 5)
P = np.array([0.5, 3.0, 1.0, 4.0, 2.0])


def points(system, kind, T=T):
    measured, table = MEASUREMENTS[kind], {"il": system.liquid.name, "T_K": T}
    if measured.needs_solute:
        table["solute"] = system.solute.name
    arguments = [T]
    if kind == "gas_solubility":
        table["p_MPa"], arguments = P, [T, 1e6 * P]
    values = getattr(system, measured.method)(*arguments).values
    return pd.DataFrame({**table, measured.column: values / measured.scale})


def values(fit):
    return dict(zip(fit.table["parameter"], fit.table["value"], strict=True))


def moved(liquid, solute, model, pure=1.02, binary=0.02):
    """Return a system whose usual parameters differ from the set's, and their values."""
    start, name = ileos.system(liquid, solute, model), REGISTRY[model].binary[0].name
    truth = {each: pure * start.values[each] for each in REGISTRY[model].usual["density"]}
    truth[name] = start.values[name] + binary
    return start.replace(**{**start.values, **truth}), truth


@pytest.mark.parametrize("model", ileos.MODELS)
def test_pure_and_then_binary_parameters_are_recovered_saved_and_loaded(model, tmp_path):
    system, truth = moved(NEW, "CO2", model)
    data = pd.concat([points(system, "gas_solubility"), points(system, "density")])
    fit = ileos.fit(data, model=model)
    assert values(fit) == pytest.approx(truth, rel=1e-4, abs=1e-6)
    assert [step.observations.property.name for step in fit.steps] == ["density", "gas_solubility"]
    assert fit.table["property"].unique().tolist() == ["density", "solubility"]
    fit.save(tmp_path / "mine.toml")
    loaded = ileos.system("[bmim].OS(=O)(=O)[O-]", "CO2", parameters=tmp_path / "mine.toml")
    np.testing.assert_array_equal(loaded.solubility(T, 1e6 * P), fit.steps[1].residuals["fitted_x_solute"])
    np.testing.assert_array_equal(loaded.density(T), fit.steps[0].residuals["fitted_density_kg_m3"])
    assert not any("first estimate" in warning for warning in loaded.solubility(313.15, 1e6).warnings)


def test_starting_values_go_to_the_stage_that_has_them():
    system, truth = moved(KNOWN, "CO2", "tpc-psaft")
    data = [points(system, "density"), points(system, "gas_solubility")]
    held = {name: value for name, value in system.values.items() if name == "kij_slope"}
    fit = ileos.fit(data, model="tpc-psaft", sigma=4.2, kij=0.2, **held)
    assert values(fit) == pytest.approx(truth, rel=1e-4)
    assert fit.table.set_index("parameter").loc[["sigma", "kij"], "start"].tolist() == [4.2, 0.2]
    assert list(values(ileos.fit(data, solute="CO2", model="tpc-psaft", vary="kij"))) == ["kij"]
    with pytest.raises(InputError, match="more than one property"):
        ileos.fit(data, vary="kij")


def test_henry_constants_are_fitted_alone_or_together_with_solubilities():
    system, truth = moved(KNOWN, "CO2", "soft-saft", pure=1)
    henry = points(system, "henry_constant")
    assert values(ileos.fit(henry, model="soft-saft")) == pytest.approx({"xi": truth["xi"]}, rel=1e-6)
    # The two kinds disagree by 20 %, so a joint fit lies between them.
    both = ileos.fit([henry.assign(henry_MPa=1.2 * henry.henry_MPa), points(system, "gas_solubility")], None, "CO2")
    for step in both.steps:
        assert step.table["aad_after_percent"][0] == pytest.approx(10, abs=4)
    assert len(both.entries.entries) == len(ileos.MODELS)


def test_each_gas_gets_its_own_parameter():
    systems = [moved(KNOWN, gas, "patel-teja", pure=1, binary=shift) for gas, shift in (("CO2", 0.02), ("CH4", -0.03))]
    fit = ileos.fit([points(system, "gas_solubility") for system, _ in systems], model="patel-teja")
    assert fit.table["solute"].tolist() == ["CO2", "CH4"]
    assert fit.table["value"].tolist() == pytest.approx([truth["kij"] for _, truth in systems], abs=1e-6)


@pytest.mark.parametrize(("kind", "model"), [("viscosity", "vft"), ("heat_capacity", "linear-cp")])
@pytest.mark.parametrize("temperatures", [T, T[:1]], ids=["a curve", "one point"])
def test_a_correlation_is_fitted_as_far_as_the_points_reach(kind, model, temperatures, tmp_path):
    start, names = ileos.system(NEW, model=model), [parameter.name for parameter in SAVED_MODELS[model].pure]
    truth = {name: 1.1 * start.values[name] for name in names[: len(temperatures)]}
    data = points(start.replace(**truth), kind, temperatures)
    fit = ileos.fit(data)
    assert values(fit) == pytest.approx(truth, rel=1e-4)
    fit.save(tmp_path / "mine.toml")
    again = points(ileos.system(NEW, "CO2", parameters=tmp_path / "mine.toml"), kind, temperatures)
    pd.testing.assert_frame_equal(again, data, rtol=1e-5)
    assert "first estimate" in str(getattr(start, kind)(313.15).warnings)
    assert "first estimate" not in str(getattr(ileos.system(NEW, parameters=fit.parameters), kind)(313.15).warnings)


def test_densities_give_no_ground_for_a_vapour_pressure_but_vapour_pressures_do():
    densities = points(ileos.system(NEW), "density")
    mine = ileos.fit(densities, model="tpc-psaft").parameters
    assert "no ground" in ileos.system(NEW, parameters=mine, model="tpc-psaft").vapor_pressure(470).reasons[0]
    pressures = points(ileos.system(KNOWN), "vapor_pressure", T + 160).assign(il=NEW)
    alone = ileos.fit(pressures, model="tpc-psaft")
    assert alone.table["aad_after_percent"][0] < 30
    assert ileos.fit([densities, pressures], model="tpc-psaft").table["points"].tolist() == [5] * 4


def test_points_far_from_every_model_are_doubted():
    data = points(ileos.system(KNOWN, "CO2"), "gas_solubility")
    assert "1 − x" in ileos.fit(data.assign(x_solute=1 - data["x_solute"]), model="patel-teja").warnings[-1]


def test_a_viscosity_under_pressure_is_left_out():
    data = points(ileos.system(KNOWN), "viscosity").assign(p_MPa=[0.1, 0.1, 0.1, 0.1, 50])
    fit = ileos.fit(data)
    assert fit.table["points"][0] == 4
    assert "50 MPa: the viscosity is fitted at atmospheric pressure" in fit.warnings[0]


def test_a_pair_that_reacts_is_refused_with_its_reason():
    densities = points(ileos.system("[C2mim][OAc]"), "density")
    uptake = pd.DataFrame({"il": "[C2mim][OAc]", "solute": "CO2", "T_K": T, "p_MPa": P, "x_solute": 0.3})
    with pytest.raises(InputError, match="reacts with acetate"):
        ileos.fit([densities, uptake])


def test_the_table_in_a_notebook_keeps_text_as_text():
    data = points(ileos.system(KNOWN), "density", T[:1])
    fit = ileos.fit(data, model="gc-eos")
    assert fit.to_frame().attrs["warnings"] == list(fit.warnings) != []
    assert "<td>dc</td>" in fit._repr_html_()
    assert "<p>Warning: GC-EOS: the points cannot determine dc" in fit._repr_html_()


def test_the_command_takes_several_files_and_writes_the_figure(tmp_path, capsys):
    system, _ = moved(NEW, "CO2", "gc-eos")
    files = [tmp_path / name for name in ("density.csv", "gas_solubility.csv", "fit.html", "mine.toml")]
    for file in files[:2]:
        points(system, file.stem).drop(columns="il").to_csv(file, index=False)
    density, solubility, figure, saved = map(str, files)
    assert not main(
        ["fit", density, solubility, "--liquid", NEW, "--model", "gc-eos", "--plot", figure, "--save", saved]
    )
    assert "k_star" in capsys.readouterr().out
    assert [entry.fitted for entry in ileos.load_parameters(saved).entries] == [("dc",), ("dc", "k_star")]
    page = files[2].read_text(encoding="utf-8")
    assert "Bokeh" in page
    assert not re.search(r"<(script|link)[^>]* (src|href)=.http", page)
    assert main(["fit", density, "--liquid", NEW, "--plot", str(tmp_path / "fit.png")])
    assert "must end in .html" in capsys.readouterr().err
