"""The public interface: names, sets, origins, warnings, edits and errors."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import ileos
from ileos.data.bundle import KINDS, isotherms, near_temperature
from ileos.models import REGISTRY
from ileos.substances import (
    LIQUIDS,
    from_mass_fraction,
    from_molality,
    parse_liquid,
    parse_solute,
    to_mass_fraction,
    to_molality,
)
from ileos.systems import batch, feed, nearest, recommended


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("[bmim][Tf2N]", "[C4mim][NTf2]"), ("BMIM TFSI", "[C4mim][NTf2]"), ("[C4C1im][NTf2]", "[C4mim][NTf2]"),
        ("1-butyl-3-methylimidazolium hexafluorophosphate", "[C4mim][PF6]"), ("[C₄mim]⁺[PF₆]⁻", "[C4mim][PF6]"),
        (" emim-bf4\u00a0", "[C2mim][BF4]"), ("[omim][N(CN)2]", "[C8mim][dca]"), ("[C14mpy][NTf2]", "[C14mpy][NTf2]"),
        ("[C4-3-mpy][NTf2]", "[C4mpy][NTf2]"), ("[hmpy][Tf2N]", "[C6mpy][NTf2]"), ("[C16mim][NTf2]", "[C16mim][NTf2]"),
        ("N-nonylpyridinium bis(trifluoromethanesulfonyl)imide", "[C9py][NTf2]"),
        ("1-hexyl-3-methyl-1H-imidazol-3-ium bis[(trifluoromethyl)sulfonyl]amide", "[C6mim][NTf2]"),
        ("1,3-dimethylimidazolium dicyanamide", "[C1mim][dca]"),
    ],
)  # fmt: skip
def test_liquids_are_read_as_chemists_write_them(written, name):
    assert parse_liquid(written).name == name


def test_solutes_are_read_as_chemists_write_them():
    written = ("co2", "CO₂", "Carbon Dioxide", "CO", "hydrogen sulphide", "water", "hexane", "n-Octane")
    assert [parse_solute(name).name for name in written] == [*["CO2"] * 3, "CO", "H2S", "H2O", "n-hexane", "n-octane"]


@pytest.mark.parametrize(
    ("arguments", "edits", "message"),
    [
        (("[bmim][Xyz]",), {}, "Xyz"),
        (("[C19mim][PF6]",), {}, "19.*1 to 18"),
        (("CO2",), {}, "'CO2' is a solute"),
        (("bmim PF6", "argon"), {}, "Unknown solute 'argon'.*CO2"),
        (("bmim PF6", "CO2", "NRTL"), {}, "Unknown model 'NRTL'.*soft-saft"),
        (("bmim PF6", "CO2", "peng-robinson"), {}, "eos="),
        (("bmim PF6", "CO2", None, "best"), {}, "'best'.*'published'"),
        (("bmim PF6", "CO2", "gc-eos"), {"xi": 1}, "no parameter 'xi'.*k_star"),
        (("bmim PF6", "CO2", "soft-saft"), {"xi": np.nan}, "xi = nan"),
        (("bmim PF6", "CO2", "soft-saft"), {"sigma": -1}, "sigma = -1"),
        (("bmim PF6", None, "soft-saft"), {"xi": 1}, "needs a solute"),
        (("bmim PF6", None, "patel-teja"), {"cohesion": "twu"}, "'twu'.*heyen"),
    ],
)
def test_bad_input_names_the_value_and_what_is_allowed(arguments, edits, message):
    with pytest.raises(ileos.InputError, match=message) as caught:
        ileos.system(*arguments, **edits)
    assert isinstance(caught.value, ValueError)


def test_a_property_that_needs_another_kind_of_system_says_so():
    with pytest.raises(ileos.InputError, match="needs a solute"):
        ileos.system("bmim PF6").solubility(300, 1e5)
    with pytest.raises(ileos.InputError, match="CO2 is a gas"):
        ileos.system("bmim PF6", "CO2").liquid_liquid(300)
    with pytest.raises(ileos.InputError, match=r"add up to 0\.9"):
        feed("bmim PF6", ["CO2", "CH4"]).solubility(300, 1e5, [0.5, 0.4])


def test_an_uncovered_system_says_what_covers_it():
    with pytest.raises(ileos.NoParameters, match=r"fitted set of soft-saft.*CO2 in \[C4mim\]\[PF6\]"):
        ileos.system("[C4mim][NTf2]", "CO2", "gc-eos", "published")
    with pytest.raises(ileos.NoParameters, match="influence"):
        ileos.system("[C6py][NTf2]", None, "soft-saft", "published").surface_tension(300)
    assert nearest("[C4mim][PF6]", "H2", "gc-eos") == (parse_liquid("[C4mim][PF6]"), parse_solute("CO2"))


@pytest.mark.parametrize(
    ("arguments", "edits", "origin"),
    [
        (("[C4mim][PF6]", "CO2", "gc-eos", "published"), {}, "published"),
        (("[C5mim][PF6]", "CO2", "tpc-psaft", "published"), {}, "correlated"),
        (("[C7py][NTf2]", "CO2", "soft-saft", "published"), {}, "correlated"),
        (("[C12mim][PF6]", "CO2", "gc-eos", "published"), {}, "extrapolated"),
        (("[C4mim][NTf2]", "H2", "soft-saft", "published"), {}, "uncalibrated"),
        (("[C4py][NTf2]", "H2O", "soft-saft", "published"), {"water": "refit"}, "fitted"),
        (("[C4mim][NTf2]", "CO2"), {}, "fitted"),
        (("[C5mim][TCB]", "CO2"), {}, "predicted"),
        (("[C14py][NTf2]", "CO2"), {}, "extrapolated"),
        (("[C4mim][NTf2]", "Xe"), {}, "uncalibrated"),
        (("CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O", "CO2"), {}, "uncalibrated"),
        (("[C4mim][NTf2]", "CO2", "soft-saft"), {"xi": 0.98, "eta": 1.0}, "edited"),
        (("[C4mim][NTf2]", "CO2", "soft-saft", "published"), {"xi": 0.972}, "published"),
    ],
)
def test_origins(arguments, edits, origin):
    result = ileos.system(*arguments, **edits).henry_constant(333.15)
    assert result.origin == origin
    assert result.warnings or origin not in ("extrapolated", "uncalibrated")


def test_warnings():
    def warnings(result):
        return " ".join(result.warnings)

    published = ileos.system("[C2mim][PF6]", "CO2", "gc-eos", "published")
    assert published.solubility(340, 1e6).warnings == ()
    assert "melts at 333 K" in warnings(published.solubility(320, 1e6))
    assert "fitted range of temperature" in warnings(published.solubility(440, 1e6))
    assert "27-37 % too low" in warnings(published.density(340))
    assert "too volatile" in warnings(ileos.system("bmim PF6", None, "tpc-psaft", "published").vapor_pressure(400))
    assert "Above 10 MPa" in warnings(ileos.system("bmim PF6", "CO2", "patel-teja").solubility(340, 2e7))
    assert "No vapour pressure is measured" in warnings(ileos.system("bmim PF6").vapor_pressure(400))
    cold = ileos.system("[C4py][NTf2]", None, "soft-saft", "published").density([240, 280])
    assert "too cold" in cold.reasons[0] and np.isfinite(cold[1]) and "Lennard-Jones" in warnings(cold)


def test_without_a_model_each_property_takes_the_best():
    system = ileos.system("[C5mim][NTf2]", "CO2")
    assert system.solubility(313, 1e6).model == recommended("solubility", "CO2")
    assert system.vapor_pressure(450).model == recommended("vapor_pressure")
    assert ileos.system("bmim PF6", "CO2", kij=0.1).model in ("tpc-psaft", "patel-teja")
    assert ileos.system("bmim PF6", parameters="published").density(300).model == "tpc-psaft"
    assert ileos.system("bmim NTf2", model="patel-teja", cohesion="heyen").parameters == "published"
    assert ileos.system("bmim NTf2", "CO2", "patel-teja", eos="peng-robinson").parameters == "fitted"


@pytest.mark.parametrize("model", ileos.MODELS)
def test_an_edit_acts_holds_at_every_temperature_and_does_not_leak(model):
    start = ileos.system("[C4mim][PF6]", "CO2", model)
    before, name = float(start.solubility(313, 1e6)), REGISTRY[model].binary[0].name
    edited = start.replace(**{name: start.values[name] + 0.02})
    assert abs(float(edited.solubility(313, 1e6)) / before - 1) > 0.02
    assert np.ptp(edited.values_at([300, 400])[name]) == 0 < np.ptp(start.values_at([300, 400])[name])
    frozen = start.replace(**{name: float(start.values_at(313)[name])})
    assert float(frozen.solubility(313, 1e6)) == pytest.approx(before, rel=1e-9)
    assert float(ileos.system("[C4mim][PF6]", "CO2", model, **start.values).solubility(313, 1e6)) == before


def test_results_behave_as_numbers():
    system = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")
    x = system.solubility([[313.15], [333.15]], [1e6, 5e6])
    assert np.asarray(x).shape == (2, 2) and x.reasons == ("",) * 4
    assert (100 * x)[0, 1] == pytest.approx(42.91004075)
    assert f"{system.solubility(313.15, 5e6):.3f}" == "0.429"
    assert pickle.loads(pickle.dumps(system.critical_point())).T == system.critical_point().T
    with pytest.raises(TypeError, match="4 values"):
        float(x)


def test_a_batch_keeps_an_uncovered_liquid_with_a_reason():
    x = batch(["bmim PF6", "bmim NTf2"], "CO2", "gc-eos", "published").solubility(313.15, 5e6)
    assert x[0] == pytest.approx(0.4291004075) and np.isnan(x[1]) and "do not cover" in x.reasons[1]


def test_every_record_states_its_origin_source_and_range():
    for model in REGISTRY.values():
        for parameter_set in (*model.sets.values(), *model.variants):
            records = [record for liquid in LIQUIDS if (record := parameter_set.liquid(liquid, {}))]
            assert records and all(record.source and record.T_range[0] < record.T_range[1] for record in records)
            assert all("not published" in record.source for record in records if record.origin == "fitted")


def test_composition_scales():
    liquid, co2 = parse_liquid("[C4mim][PF6]").molar_mass, parse_solute("CO2").molar_mass
    assert (liquid, co2) == pytest.approx((0.28418, 0.04401), rel=1e-4)
    assert to_molality(0.5, liquid) == pytest.approx(1 / liquid)
    assert to_mass_fraction(0.5, co2, liquid) == pytest.approx(co2 / (co2 + liquid))
    assert from_molality(to_molality(0.2, liquid), liquid) == pytest.approx(0.2)
    assert from_mass_fraction(to_mass_fraction(0.2, co2, liquid), co2, liquid) == pytest.approx(0.2)


@pytest.mark.parametrize("kind", KINDS)
def test_every_bundled_row_is_traceable(kind):
    table, sources = ileos.measurements(kind), ileos.sources()
    assert len(table) and set(table["source"]) <= set(sources.index)
    assert (sources.loc[table["source"], ["citation", "seen_in"]] != "").all(axis=None)
    assert all(parse_liquid(name).name == name for name in set(table["il"]))


def test_every_measured_point_belongs_to_an_isotherm():
    for _, table in ileos.measurements().groupby(["il", "solute"]):
        assert {row for T in isotherms(table) for row in near_temperature(table, T).index} == set(table.index)


def test_a_first_answer_needs_no_heavy_import():
    answers = "s = ileos.system('bmim PF6', 'CO2'); repr(s.solubility(333, 1e6)), s.viscosity(333).interval"
    script = f"import sys, ileos; {answers}; print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "numpy" in modules and not {"pandas", "scipy", "panel", "bokeh", "holoviews", "rdkit"} & set(modules)
