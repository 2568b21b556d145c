"""Trends that the measurements show, tested on predictions that never saw those liquids."""

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos.calibration.validation import order, points, stored


@pytest.fixture(scope="module", params=ileos.MODELS)
def loadings(request):
    unseen = stored.probe_points().query(f"model == '{request.param}'").set_index("il")["unseen"]
    return pd.DataFrame({"measured": order.measured_loadings(), "unseen": np.log(unseen / (1 - unseen))})


@pytest.mark.parametrize("anion", ["NTf2", "BF4", "TCM"])
def test_co2_solubility_rises_with_chain_length(loadings, anion):
    assert (loadings.loc[[f"[C{n}mim][{anion}]" for n in (2, 4, 8)]].diff().dropna() > 0).all(axis=None)


@pytest.mark.parametrize("names", [("[C2mim]", "FAP", "BF4", "SCN"), ("[C4mim]", "NTf2", "PF6", "SCN")])
def test_the_anions_come_in_the_measured_order(loadings, names):
    cation, *anions = names
    assert (loadings.loc[[f"{cation}[{anion}]" for anion in anions]].diff().dropna() < 0).all(axis=None)


def test_ethane_gains_more_than_co2_from_a_longer_chain():
    rows = points().query("model == 'soft-saft' and property == 'solubility' and p < 1.1e6 and 300 < T < 335")
    slopes = np.log(rows[["value", "unseen"]].div(rows["p"], axis=0)).groupby([rows["solute"], rows["il"]]).median()
    ethane, co2 = (slopes.loc[gas, "[C6mim][NTf2]"] - slopes.loc[gas, "[C2mim][NTf2]"] for gas in ("C2H6", "CO2"))
    assert (ethane > co2).all() and (ethane > 0).all()
