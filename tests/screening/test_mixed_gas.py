"""Mixed feeds against the bundled measurements."""

import numpy as np
import pytest

import ileos
from ileos.screening import mixed_gas_deviations
from ileos.screening.mixed_gas import loading_at_ratio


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
