"""Results round, become tables, and show themselves."""

import copy
import pickle

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos.systems import batch, feed, trust


@pytest.fixture(scope="module")
def mixture():
    return ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published")


def test_results_round(mixture):
    assert round(mixture.solubility(313.15, 5e6), 3) == 0.429
    assert type(round(mixture.density(300))) is int
    for rounded in (round(mixture.solubility(313.15, [5e6]), 2), np.round(mixture.solubility(313.15, [5e6]), 2)):
        assert list(rounded) == [0.43]
    assert round(mixture.phase_split(313.15, 5e6), 2) == {"x_solute": 0.43, "y_il": 0.0}


@pytest.mark.parametrize("p", [5e6, [5e6, 8e6]])
def test_pandas_takes_several_results_as_columns(mixture, p):
    both = mixture.phase_split(333.15, p)
    table = pd.DataFrame(both)
    assert list(table) == ["x_solute", "y_il"] and (table.dtypes == "float64").all()
    np.testing.assert_array_equal(table["x_solute"], np.ravel(both.x_solute))


def test_a_table_keeps_each_value_beside_its_liquid_conditions_and_reason():
    liquids = ["[C4mim][PF6]", "[C4mim][NTf2]"]
    table = batch(liquids, "CO2", "gc-eos", "published").solubility([[313.15], [333.15]], 5e6).to_frame()
    assert list(table["il"]) == liquids * 2 and list(table["T_K"]) == [313.15, 313.15, 333.15, 333.15]
    assert table["x_solute"][0] == pytest.approx(0.42910004, rel=1e-5) and table["p_Pa"][0] == 5e6
    assert list(table["origin"]) == ["published", ""] * 2 and "do not cover" in table["reason"][1]


def test_a_table_has_only_the_conditions_that_were_given(mixture):
    def numeric(result):
        return list(result.to_frame().select_dtypes("number"))

    assert numeric(mixture.bubble_pressure(333, 0.1)) == ["T_K", "x_solute", "p_Pa"]
    assert numeric(mixture.boiling_point()) == ["p_Pa", "T_K"]
    assert numeric(mixture.critical_point()) == ["T_K", "p_Pa", "density_kg_m3"]
    assert numeric(mixture.viscosity(300))[1:] == ["viscosity_Pa_s", "viscosity_Pa_s_low_90", "viscosity_Pa_s_high_90"]
    gases = feed("[C4mim][PF6]", ["CO2", "CH4"]).solubility(313, 1e6, [0.4, 0.6])
    assert numeric(gases) == ["T_K", "p_Pa", "y_CO2", "y_CH4", "x_CO2", "x_CH4"]


def test_a_notebook_shows_a_small_table_in_which_text_stays_text(mixture):
    html = mixture.solubility(450, np.linspace(1e5, 5e6, 500))._repr_html_()
    assert html.count("<tr>") == 12 and "490 more rows" in html and "fitted range of temperature" in html
    assert "<th>y_il</th>" in mixture.phase_split(333, 5e6)._repr_html_()
    marked = ileos.Result(np.ones(2), "Pa", ("<b>", ""), ("<i>",), "edited", "<u>", "fitted")._repr_html_()
    assert not any(tag in marked for tag in ("<b>", "<i>", "<u>")) and "&lt;b&gt;" in marked
    assert mixture.solubility(333, [])._repr_html_().count("<tr>") == 1


def test_warnings_are_worked_out_when_read_and_survive_a_copy(mixture, monkeypatch):
    calls, original = [], trust.warnings
    monkeypatch.setattr(trust, "warnings", lambda *arguments: calls.append(1) or original(*arguments))
    T = np.array([450.0])
    x = mixture.solubility(T, 1e6)
    T[0] = 333.15
    assert not calls
    for twin in (pickle.loads(pickle.dumps(x)), copy.deepcopy(x)):
        assert twin.warnings == x.warnings != () and twin.origin == x.origin and twin[0] == x[0]
    assert len(calls) == 1


def test_the_liquid_in_the_gas_is_not_called_fitted():
    both = ileos.system("[C4mim][PF6]", "CO2").phase_split(333.15, 8e6)
    assert (both.x_solute.origin, both.y_il.origin) == ("fitted", "uncalibrated")
    assert any("ionic liquid in the gas" in warning for warning in both.warnings)


def test_a_metastable_solubility_says_so():
    water = ileos.system("[C4mim][NTf2]", "water", "soft-saft", "published")
    assert any("metastable" in warning for warning in water.solubility(313.15, 1e5).warnings)
    assert not any("metastable" in warning for warning in water.solubility(313.15, 2e3).warnings)


def test_only_what_ileos_made_has_a_figure():
    for other in (pd.DataFrame({"a": [1]}), pd.Series([1]), 3):
        with pytest.raises(ileos.InputError, match="ranking"):
            ileos.plot(other)
    with pytest.raises(ileos.InputError, match="needs a solute"):
        ileos.system("[C4mim][PF6]").plot(300)
