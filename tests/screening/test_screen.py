"""The table against the engine, one liquid at a time, and what it says when it cannot answer."""

import re

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos.data.inventory import measured_liquids
from ileos.screening import PRESETS, RANKED, interval_of, parse_feed, rank, tied_with
from ileos.screening.ranking import pareto_front
from ileos.substances import LIQUIDS, all_liquids, parse_liquid

T, P = 313.15, 1e6
SOME = ["[Cnmim][NTf2]", "[Cnmim][BF4]", "[C2mim][TCB]", "[P66614][Cl]", "[C4mpyrr][FAP]"]


@pytest.fixture(scope="module")
def pure():
    return ileos.screen("CO2", over="CH4", T=T, p=P, stripper_T=353.15, stripper_p=1e5)


@pytest.fixture(scope="module")
def mixed():
    return ileos.screen(**PRESETS["natural-gas"].arguments, liquids=SOME, spread=False)


def test_every_liquid_has_one_row_and_the_best_comes_first(pure):
    assert sorted(pure["il"]) == sorted(liquid.name for liquid in {*LIQUIDS, *measured_liquids()})
    inert = pure[~pure["reacts"]]
    assert list(inert["rank"]) == list(range(1, len(inert) + 1))
    assert inert["capacity_mol_kg"].astype("float32").is_monotonic_decreasing
    assert set(inert["reason"]) == {""}
    assert set(pure["model"]) == {ileos.systems.feed("[C4mim][PF6]", ["CO2", "CH4"]).solubility(T, P, [0.5, 0.5]).model}


@pytest.mark.parametrize("name", ["[C4mim][NTf2]", "[C1mim][dca]", "[C14mpy][NTf2]", "[P66614][Cl]"])
def test_a_row_equals_the_liquid_solved_alone(pure, name):
    row, mass = pure.set_index("il").loc[name], parse_liquid(name).molar_mass
    captured, rejected = (ileos.system(name, gas, row["model"]) for gas in ("CO2", "CH4"))
    result = captured.solubility(T, P)
    x, lean = float(result), float(captured.solubility(353.15, 1e5))
    by_model = [float(ileos.system(name, "CO2", model).solubility(T, P)) for model in ileos.MODELS]
    expected = {
        "x_solute": x,
        "x_solute_low": float(result.interval[0]),
        "x_solute_high": float(result.interval[1]),
        "capacity_mol_kg": x / (1 - x) / mass,
        "capacity_mol_L": x / (1 - x) / mass * float(ileos.system(name).density(T)) / 1000,
        "working_capacity_mol_kg": (x / (1 - x) - lean / (1 - lean)) / mass,
        "henry_MPa": float(captured.henry_constant(T)) / 1e6,
        "selectivity": float(rejected.henry_constant(T)) / float(captured.henry_constant(T)),
        "enthalpy_kJ_mol": float(captured.solution_enthalpy(T)) / 1000,
        "viscosity_mPa_s": 1000 * float(ileos.system(name).viscosity(T)),
        "cp_J_mol_K": float(ileos.system(name).heat_capacity(T)),
        "spread_percent": 100 * np.ptp(by_model) / np.mean(by_model),
    }
    assert row[list(expected)].to_dict() == pytest.approx(expected, rel=1e-6)
    assert (row["origin_solute"], row["origin_over"]) == (captured.origin, rejected.origin)
    assert row["measured_points"] == len(ileos.measurements("gas_solubility", name, "CO2"))
    assert row["measured_points_over"] == len(ileos.measurements("gas_solubility", name, "CH4"))


@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
def test_every_preset_solves_every_liquid_with_intervals(preset):
    table = ileos.screen(**preset.arguments, spread=False).query("not reacts")
    for name in RANKED:
        low, high = (table[end] for end in interval_of(name))
        assert ((low > 0) & (low < table[name]) & (table[name] < high)).all(), name
    assert (table["working_capacity_mol_kg"] < table["capacity_mol_kg"]).all()
    assert (table["heat_GJ_per_t"] > 0).all() and table["recovery"].between(0, 1).all()


def test_all_is_every_cation_with_every_anion_and_changes_no_value(mixed):
    table = ileos.screen(**PRESETS["natural-gas"].arguments, liquids="all", spread=False)
    assert sorted(table["il"]) == sorted(liquid.name for liquid in all_liquids())
    assert (table["solvent_m3_per_t"].isna() == table["reacts"]).all()
    values = ["solvent_m3_per_t", "solvent_high_m3_per_t", "real_selectivity", "viscosity_mPa_s"]
    np.testing.assert_allclose(table.set_index("il").loc[mixed["il"], values], mixed[values], rtol=1e-6)


def test_tied_liquids_are_those_whose_intervals_overlap(mixed):
    ends = dict(zip(mixed["il"], mixed[list(interval_of("x_solute"))].to_numpy(), strict=True))
    for name, (low, high) in ends.items():
        overlapping = {other for other, (a, b) in ends.items() if a <= high and b >= low and other != name}
        assert set(tied_with(mixed, name, "x_solute")) == overlapping


@pytest.mark.parametrize(
    ("gas", "over", "reacting"),
    [("CO2", "CH4", {"OAc"}), ("SO2", "N2", {"OAc", "Cl"}), ("CO2", "SO2", {"OAc", "Cl"}), ("C2H6", "CH4", set())],
)
@pytest.mark.parametrize("feed", [None, 0.5])
def test_a_liquid_that_reacts_with_either_gas_gets_the_reason_and_no_place(gas, over, reacting, feed):
    table = ileos.screen(gas, over, p=1e5, feed=feed, liquids=["[C4mim][OAc]", "[C8mim][Cl]", "[C4mim][BF4]"])
    assert set(table["anion"][table["reacts"]]) == reacting
    for column in ("rank", "solvent_m3_per_t", "selectivity", "x_solute_soft-saft", "chance_top5"):
        assert (table[column].isna() == table["reacts"]).all(), column
    assert (table["reason"].str.contains("reacts with") == table["reacts"]).all()


def test_a_feed_above_its_dew_point_says_so_and_gives_a_pressure_that_works():
    arguments = {"gas": "SO2", "over": "N2", "T": 298.15, "feed": 0.5, "liquids": SOME[2:3], "spread": False}
    table = ileos.screen(**arguments, p=2e6)
    assert "above its dew point" in table["reason"][0] and np.isnan(table["solvent_m3_per_t"][0])
    assert "above its dew point" in ileos.shortlist(**arguments, p=2e6).attrs["verdict"]
    highest = 1e6 * table.attrs["the feed is a gas up to (MPa)"]
    assert "dew point" not in ileos.screen(**arguments, p=highest)["reason"][0]
    assert "dew point" in ileos.screen(**arguments, p=1.2 * highest)["reason"][0]


@pytest.mark.parametrize("pair", [("CO2", "N2"), ("H2S", "CO2"), ("CH4", "H2")])
def test_the_order_of_the_gases_changes_neither_the_model_nor_the_loadings(pair):
    one, other = (ileos.screen(*gases, feed=0.5, liquids=SOME[2:], spread=False) for gases in (pair, pair[::-1]))
    assert one.attrs["model"] == other.attrs["model"]
    one, other = (table.set_index("il").sort_index() for table in (one, other))
    np.testing.assert_allclose(one["selectivity"] * other["selectivity"], 1)
    np.testing.assert_allclose(one["x_solute"], other["x_over"], rtol=1e-7)


@pytest.mark.parametrize("over", ["CH4", "N2", "H2", "H2S", "SO2"])
def test_a_selectivity_is_the_ratio_of_the_default_henry_constants_or_says_why_not(over):
    table = ileos.screen("CO2", over, liquids="[C4mim][NTf2]", spread=False)
    captured, rejected = (float(ileos.system("[C4mim][NTf2]", gas).henry_constant(T)) for gas in ("CO2", over))
    explained = "differs from the ratio of two default Henry constants" in table.attrs["one model"]
    assert explained != np.isclose(table["selectivity"][0], rejected / captured, rtol=1e-6)


def test_the_pareto_front_holds_the_unbeaten_points_only(pure):
    first, second = np.array([[1, 5], [2, 4], [2, 3], [1, 1], [3, 1], [3, 1], [np.nan, 9]]).T
    assert list(pareto_front(first, second)) == [True, True, False, False, True, True, False]
    assert pure["pareto"][[pure["capacity_mol_kg"].idxmax(), pure["selectivity"].idxmax()]].all()


def test_hiding_ranks_the_rest_afresh(pure):
    solid = set(pure["il"][pure["solid"] & ~pure["reacts"]])
    assert solid >= {"[C2mim][PF6]", "[C4mim][Cl]"}
    assert pure["warnings"][pure["il"].isin(solid)].str.contains("supercooled").all()
    liquid = rank(pure, hide=["solid"]).dropna(subset="rank")
    assert list(liquid["il"]) == [name for name in pure["il"][~pure["reacts"]] if name not in solid]
    assert list(liquid["rank"]) == list(range(1, len(liquid) + 1))
    assert set(rank(pure, hide="unmeasured")["il"]) == set(ileos.measurements(solute="CO2")["il"])
    assert 0 < len(trusted := rank(pure, hide=["extrapolated"])) < len(pure)
    assert "extrapolated" not in {*trusted["origin_solute"], *trusted["origin_over"]}
    assert ileos.screen("CO2", "Xe", liquids=SOME, hide=["uncalibrated"]).empty


def test_a_liquid_that_fails_keeps_its_row_with_the_reason():
    table = ileos.screen("CO2", model="gc-eos", parameters="published", liquids=LIQUIDS, spread=False)
    failed = table["x_solute"].isna()
    assert len(table) == 84 and 0 < failed.sum() < 84 and failed.is_monotonic_increasing
    assert (table["reason"].str.contains("do not cover") == failed).all()
    assert (table["rank"].isna() == failed).all()
    condensed = ileos.screen("SO2", "CO2", T=298.15, p=2e6, model="patel-teja", liquids=LIQUIDS, spread=False)
    failed = condensed["x_solute"].isna()
    assert len(condensed) == 84 and failed.any() and condensed["selectivity"].notna().all()
    assert (condensed["reason"].str.contains("mix completely") == failed).all()


def test_one_model_and_one_set_serve_both_gases():
    with pytest.raises(ileos.NoParameters, match="CH4"):
        ileos.screen("CO2", "CH4", model="gc-eos")
    table = ileos.screen("carbon dioxide", "h2", parameters="published", liquids=["BMIM PF6", "[Cnmim][NTf2]"])
    assert len(table) == 15 and table["model"].nunique() == 1 and table.attrs["parameters"] == "published"
    assert "fitted" not in set(table["origin"])


def test_a_mixed_feed_tends_to_the_ideal_at_low_pressure_and_to_the_pure_gas(pure, mixed):
    dilute = ileos.screen("CO2", "CH4", T, 10.0, feed=0.4, liquids=SOME, spread=False)
    np.testing.assert_allclose(dilute["real_selectivity"], dilute["selectivity"], rtol=1e-4)
    np.testing.assert_allclose(dilute["x_solute"] * dilute["henry_MPa"], 0.4 * 10e-6, rtol=1e-4)
    nearly = ileos.screen("CO2", "CH4", T, P, feed=1 - 1e-7, liquids=SOME, spread=False).set_index("il")
    pd.testing.assert_series_equal(nearly["x_solute"], pure.set_index("il")["x_solute"][nearly.index], rtol=1e-5)
    assert (abs(mixed["real_selectivity"] / mixed["selectivity"] - 1) > 1e-3).any()


def test_capacity_under_a_feed_counts_the_liquid_without_any_of_its_gases():
    feed = {"N2": 0.1, "CH4": 0.5, "CO2": 0.4}
    row = ileos.screen("CO2", "CH4", T, 5e6, feed=feed, liquids="[bmim][Tf2N]", spread=False).iloc[0]
    x = ileos.systems.feed(row["il"], list(feed), row["model"]).solubility(T, 5e6, list(feed.values()))
    liquid = 1 - sum(map(float, x.values()))
    assert row["capacity_mol_kg"] == pytest.approx(float(x.CO2) / liquid / parse_liquid(row["il"]).molar_mass)
    assert row["real_selectivity"] == pytest.approx(float(x.CO2 / x.CH4) / (0.4 / 0.5))
    assert row["purity"] < float(x.CO2 / (x.CO2 + x.CH4 + x.N2))


@pytest.mark.parametrize(
    "feed",
    [
        0.4, "0,4", " 40 % ", (0.4, 0.6), {"methane": 0.6, "co2": 0.4}, "CO2=0.4,CH4=0.6", "CO₂: 0,4; CH₄: 0,6",
        "CO2=0.4 CH4=0.6", "40% CO2, 60% CH4", "40 % carbon dioxide + 60 % methane", "CO2 40%, CH4 60%, N2 0",
    ],
)  # fmt: skip
def test_a_feed_reads_the_same_however_it_is_written(feed):
    shares = {gas.name: y for gas, y in parse_feed(feed, "CO2", "CH4").items()}
    assert shares == pytest.approx({"CO2": 0.4, "CH4": 0.6}) and next(iter(shares)) == "CO2"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"over": "carbon dioxide"}, "CO2 is both the gas to capture and the gas to reject"),
        ({"over": "water"}, "H2O is not one"),
        ({"feed": {"CO2": 0.4, "CH4": 0.5}}, "add up to 0.9"),
        ({"feed": "CO2=40, CH4=60"}, "% sign"),
        ({"feed": {"CO2": 1.2, "CH4": -0.2}}, "y(CO2) = 1.2"),
        ({"feed": "CO2=0.5, co2=0.5"}, "CO2 twice"),
        ({"feed": {"CO2": 0.5, "N2": 0.5}}, "holds no CH4"),
        ({"feed": 0}, "holds no CO2"),
        ({"feed": "lots"}, "cannot be read"),
        ({"feed": 0.4, "over": None}, "does not say which gases"),
        ({"stripper_p": 2e6}, "stripper would load the liquid"),
        ({"stripper_p": P}, "stripper would load the liquid"),
        ({"feed": 0.05, "stripper_p": 1e5}, "partial pressure of 0.05 MPa"),
        ({"stripper_T": 80}, "stripper_T = 80 K"),
        ({"T": 40}, "40 °C is 313.15 K"),
        ({"T": [300, 310]}, "one number"),
        ({"p": 0}, "must be positive"),
        ({"p": float("nan")}, "finite"),
        ({"rank_by": "price"}, "Cannot rank by 'price'"),
        ({"rank_by": "real_selectivity"}, "needs a feed"),
        ({"hide": ["ugly"]}, "Cannot hide 'ugly'"),
        ({"exchanger": 90}, "exchanger = 90 is outside 0 to 1"),
        ({"liquids": []}, "nothing to rank"),
    ],
)
def test_bad_input_gets_a_message_that_names_the_cause(arguments, message):
    with pytest.raises(ileos.InputError, match=re.escape(message)):
        ileos.screen("CO2", **{"over": "CH4", "liquids": ["[C4mim][PF6]"], "spread": False, **arguments})


def test_a_stripper_that_loads_only_some_liquids_marks_those():
    table = ileos.screen("CO2", T=T, p=1e3, liquids=LIQUIDS, spread=False).set_index("il")
    hot = ileos.screen("CO2", T=353.15, p=1e3, liquids=LIQUIDS, spread=False).set_index("il")
    balance = 1e3 * (hot["henry_MPa"] / table["henry_MPa"]).median()
    table = ileos.screen("CO2", T=T, p=1e3, stripper_T=353.15, stripper_p=balance, liquids=LIQUIDS, spread=False)
    loaded = table["working_capacity_mol_kg"] < 0
    assert 0 < loaded.sum() < 84
    assert (table["warnings"].str.contains("stripper would load") == loaded).all()
    assert (table["solvent_m3_per_t"].isna() == loaded).all()


@pytest.mark.parametrize("name", ["p", "stripper_p"])
def test_a_pressure_that_looks_like_bar_gets_a_warning(name):
    table = ileos.screen("CO2", **{name: 10}, liquids="[C4mim][BF4]", spread=False)
    assert "Pressures are in Pa" in table["warnings"][0]
