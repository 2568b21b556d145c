"""The ranking and the mixed feeds against the bundled measurements. Each trend is first found in the data."""

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos.screening import mixed_gas_deviations
from ileos.screening.mixed_gas import loading_at_ratio
from ileos.substances import parse_liquid

T, P = 313.15, 1e6


def measured(name, gas):
    """Return x at T and P from a liquid's own points, by a fit of ln(p/x) in 1/T and x that uses no model."""
    rows = ileos.measurements("gas_solubility", name, gas).query("T_K < 365 and p_MPa < 6 and x_solute > 0")
    terms = np.column_stack([np.ones(len(rows)), T / rows["T_K"] - 1, rows["x_solute"]])
    level, _, bend = np.linalg.lstsq(terms, np.log(rows["p_MPa"] / rows["x_solute"]), rcond=None)[0]
    x = 0.0
    for _ in range(30):
        x = P / 1e6 / np.exp(level + bend * x)
    return x


def measured_henry(name, gas):
    """Return p/x at T from a liquid's points below 0.7 MPa, where Henry's law holds to a few per cent."""
    rows = ileos.measurements("gas_solubility", name, gas).query("p_MPa < 0.7 and x_solute > 0")
    return np.exp(np.polyfit(T / rows["T_K"] - 1, np.log(rows["p_MPa"] / rows["x_solute"]), 1)[1])


@pytest.fixture(scope="module")
def predicted():
    return ileos.screen("CO2", over="C2H6", T=T, p=P, spread=False).set_index("il")


def test_co2_solubility_rises_with_chain_length(predicted):
    for family in ("[C{}mim][NTf2]", "[C{}mim][BF4]"):
        assert np.all(np.diff([measured(family.format(n), "CO2") for n in (2, 4, 8)]) > 0)
    for family, rows in predicted.sort_values("n").groupby("family"):
        assert np.all(np.diff(rows["x_solute"]) > 0), family


def test_at_equal_chain_length_ntf2_dissolves_the_most_co2(predicted):
    for n in (2, 4):
        others = [measured(f"[C{n}mim][{anion}]", "CO2") for anion in ("PF6", "BF4", "dca")]
        assert measured(f"[C{n}mim][NTf2]", "CO2") > max(others)
    for n, rows in predicted.groupby("n"):
        ntf2 = rows["family"].str.endswith("[NTf2]")
        assert rows["x_solute"][ntf2].min() > rows["x_solute"][~ntf2].max(), n


def test_selectivity_over_ethane_falls_from_c2mim_to_c6mim(predicted):
    short, long = (
        measured_henry(name, "C2H6") / measured_henry(name, "CO2") for name in ("[C2mim][NTf2]", "[C6mim][NTf2]")
    )
    assert short > long > 1
    assert np.all(np.diff(predicted["selectivity"][[f"[C{n}mim][NTf2]" for n in range(2, 7)]]) < 0)
    assert predicted["selectivity"]["[C2mim][NTf2]"] == pytest.approx(short, rel=0.25)
    assert predicted["selectivity"]["[C6mim][NTf2]"] == pytest.approx(long, rel=0.25)


def test_the_measured_liquids_come_in_the_measured_order(predicted):
    names = ileos.measurements(solute="CO2").query("p_MPa < 2")["il"].unique()
    x = pd.Series({name: measured(name, "CO2") for name in names})
    molality = x / (1 - x) / [parse_liquid(name).molar_mass for name in names]
    assert len(names) > 12
    assert x.corr(predicted["x_solute"], method="spearman") > 0.9
    assert molality.corr(predicted["capacity_mol_kg"], method="spearman") > 0.5


def test_solving_at_a_ratio_of_dissolved_gases_recovers_a_known_liquid():
    mixture = ileos.systems.feed("[C4mim][BF4]", ["CO2", "H2"], "soft-saft")
    temperature, p, y = np.array([[315.0, 340, 365], [2e6, 26e6, 50e6], [0.9, 0.2, 0.03]])
    x = np.array([part.values for part in mixture.solubility(temperature, p, [y, 1 - y]).values()])
    np.testing.assert_allclose(loading_at_ratio(mixture, temperature, p, x[0] / x[1]), x, rtol=1e-6)


def test_mixed_feeds_are_compared_on_every_bundled_row():
    table, rows = mixed_gas_deviations(), ileos.measurements("mixed_gas")
    assert (table.groupby("model")["points"].sum() == len(rows)).all()
    assert set(table["model"]) == {"soft-saft", "tpc-psaft", "patel-teja"}
    assert not table["unsolved"].any()
    assert (table["selectivity_aad_percent"].notna() == (table["gas_2"] == "H2S")).all()
    assert table.query("gas_2 == 'CH4'")["aad_percent"].max() < 15

    sour = rows.query("gas_2 == 'H2S'")
    shares = [sour["y_vapor_gas_1"], 1 - sour["y_vapor_gas_1"]]
    x = ileos.systems.feed("[C8mim][PF6]", ["CO2", "H2S"], "soft-saft").solubility(
        sour["T_K"], sour["p_total_MPa"] * 1e6, shares
    )
    by_hand = 100 * abs((x.CO2 + x.H2S) / (sour["x_liquid_gas_1"] + sour["x_liquid_gas_2"]) - 1).mean()
    assert table.query("gas_2 == 'H2S' and model == 'soft-saft'")["aad_percent"].item() == pytest.approx(by_hand)
