"""The short list, its verdict, and the liquids worth measuring."""

import re

import numpy as np
import pandas as pd
import pint
import pytest

import ileos
from ileos.screening import PRESETS, chance_of_beating, worth_measuring
from ileos.screening.limits import Limits
from ileos.screening.short_list import Sifted

GAS = PRESETS["natural-gas"].arguments
SOLVENT = "solvent_m3_per_t"


@pytest.fixture(scope="module")
def table():
    return ileos.screen(**GAS, spread=False)


def sentences(text):
    return re.split(r"(?<=\.) (?=\w)", text)


def test_it_holds_the_passing_rows_of_the_ranking_and_counts_the_rest(table):
    best = ileos.shortlist(**GAS, max_viscosity=0.05, min_purity=0.85, top=None, spread=False)
    passing = table.query("state == 'liquid' and viscosity_mPa_s <= 50 and purity >= 0.85 and not reacts")
    assert len(best) > 10 and set(best["il"]) == set(passing["il"])
    np.testing.assert_allclose(best[SOLVENT], np.sort(passing[SOLVENT]), rtol=1e-6)
    removed = best.attrs["removed"]
    assert sum(removed.values()) + len(best) == len(table)
    assert removed["reacts"] == table["reacts"].sum() > 0
    assert removed["solid"] == len(table.query("solid and not reacts")) and removed["viscosity"] > 0


def test_it_has_the_columns_and_values_of_screen():
    best = ileos.shortlist(**GAS, top=3)
    same = ileos.screen(**GAS, liquids=best["il"], rank_by=SOLVENT)
    assert list(best) == list(same)
    among = ["rank_best", "rank_worst", "chance_top5", "pareto"]
    pd.testing.assert_frame_equal(best.drop(columns=among), same.drop(columns=among), rtol=1e-6)


@pytest.mark.parametrize("preset", PRESETS.values(), ids=PRESETS)
def test_every_preset_gives_ten_usable_liquids_and_three_sentences(preset):
    best = ileos.shortlist(**preset.arguments, spread=False)
    assert len(best) == 10 and set(best["state"]) == {"liquid"} and not best["reacts"].any()
    assert (best["viscosity_mPa_s"] <= 100).all() and (best["purity"] > preset.feed).all()
    first, second, third = sentences(best.attrs["verdict"])
    assert first.startswith(f"Try {best['il'][0]}") and best["il"][1] in second
    assert preset.gas in third
    unsure = (chance_of_beating(best, best["il"][0]) > 0.1).any()
    assert not unsure or "cannot separate" in second
    assert ("only estimated" in third) == (0 in (best["measured_points"][0], best["measured_points_over"][0]))
    if preset.gas == "CO2":
        assert (best["measured_points"] > 0).any()


def verdict(table, names, **columns):
    rows = table[table["il"].isin(names)].set_index("il", drop=False).loc[names].reset_index(drop=True)
    return " ".join(Sifted(rows.assign(**columns), Limits(None, None, ("liquid", "unknown", "solid"))).verdict())


def test_the_verdict_states_the_numbers_of_the_rows(table):
    columns = {SOLVENT: [50, 75], "heat_GJ_per_t": [1, 0.8], "viscosity_mPa_s": [20, 31], "purity": [0.9, 0.8]}
    assert sentences(verdict(table, ["[C4mim][NTf2]", "[C4mim][PF6]"], **columns)) == [
        "Try [C4mim][NTf2]: of the two liquids within the limits it needs the least solvent, 50 m³ per tonne of CO2, "
        "at a viscosity of 20 mPa s, with 1.0 GJ/t of heat and 90 % purity.",
        "The runner-up, [C4mim][PF6], needs 50 % more solvent and 20 % less heat, at 31 mPa s; the order holds with "
        "over 99 % confidence.",
        "Of these two, CO2 is measured in both, and CH4 only in [C4mim][NTf2].",
    ]


@pytest.mark.parametrize(
    ("names", "columns", "words"),
    [
        (["[C4mim][PF6]", "[C4mim][BF4]"], {SOLVENT: [50, 50.01]}, "the data cannot separate the two"),
        (["[C4mim][PF6]", "[C4mim][BF4]"], {}, "CH4 in neither, so the leader's selectivity is only estim"),
        (["[C13mim][PF6]", "[C13mim][BF4]", "[C4mim][BF4]"], {}, "measured is [C4mim][BF4], in place 3, with 3.0 t"),
        (
            ["[C13mim][PF6]", "[C4mim][BF4]"],
            {SOLVENT: [50, 50.4]},
            "safer choice is [C4mim][BF4], in place 2, with 1 %",
        ),
        (["[C13mim][PF6]"], {}, "is predicted to need"),
        (["[C13mim][PF6]"], {}, "Neither CO2 nor CH4 is measured in it"),
        (["[C4mim][PF6]"], {"recovery": 0.6}, "recover at most 60 %"),
        (["[C13mim][PF6]"], {}, "it may be solid"),
        (["[C2mim][PF6]"], {}, "but it is solid"),
        (["[C4mim][PF6]"], {"melting_point_K": 310.0}, "melts only just below"),
        (["[C4mim][PF6]"], {"selectivity": 0.5}, "it dissolves CH4 better"),
        (["[C4mpyrr][TCM]"], {}, "laboratories disagree"),
    ],
)
def test_the_verdict_names_each_catch(table, names, columns, words):
    text = verdict(table, names, **{SOLVENT: 50.0 * np.arange(1, len(names) + 1)} | columns)
    assert words in text and 2 <= len(sentences(text)) <= 3


def test_an_order_for_a_hardly_measured_gas_is_called_an_estimate():
    best = ileos.shortlist(**PRESETS["so2-removal"].arguments, spread=False)
    assert "SO2 is measured in only one liquid that ileos knows, so this order" in best.attrs["verdict"]


@pytest.mark.parametrize(
    ("arguments", "cause", "mend"),
    [
        ({"max_viscosity": 0.001}, "viscosity limit of 1 mPa s", "raise the viscosity limit to"),
        ({"min_purity": 0.9999}, "least purity of 99.99 %", "lower the least purity to"),
        ({"liquids": ["[C2mim][PF6]"], "max_viscosity": None}, "are solid", "admit salts that are solid"),
        ({"liquids": ["[C13mpip][TCB]"]}, "none is known to be liquid", "unknown state and raise the viscosity limit"),
        ({"liquids": ["[C4mim][BF4]"], "T": 2000}, "no liquid at this temperature", "Lower the temperature"),
        ({"liquids": ["[C4mim][BF4]"], "stripper_T": 2000}, "stripper: ", "Change the stripper's temperature"),
        ({"liquids": ["[C2mim][OAc]"]}, "CO2 reacts with acetate", "other anions"),
        ({"liquids": ["[C13mpip][TCB]"], "hide": "unmeasured"}, "hidden", "Hide fewer"),
    ],
)
def test_an_empty_list_names_the_condition_and_the_mend(arguments, cause, mend):
    best = ileos.shortlist(**GAS | arguments)
    assert best.empty and {SOLVENT, "spread_percent", "chance_top5"} <= set(best)
    assert cause in best.attrs["verdict"] and mend in best.attrs["verdict"]


@pytest.mark.parametrize("limits", [Limits(1e-4), Limits(0.1, 1.0), Limits(1e-3, 0.9999), Limits(states=("solid",))])
def test_the_mend_gives_a_list_and_each_loosening_lets_a_liquid_through(table, limits):
    assert len(Sifted(table, limits.mended(table)).listed) > 0
    for name, count in limits.removed(table).items():
        if count and name not in ("reacts", "no value"):
            assert limits.loosened(table, name).removed(table)[name] < count


def test_a_limit_that_looks_like_millipascal_seconds_gets_a_warning():
    best = ileos.shortlist("CO2", max_viscosity=100, liquids="[C4mim][BF4]", spread=False)
    assert "100 mPa s is 0.1" in best["warnings"][0]


def test_a_viscosity_may_carry_its_unit():
    limit = pint.get_application_registry().Quantity(20, "cP")
    assert ileos.shortlist(**GAS, max_viscosity=limit, spread=False).attrs["highest viscosity"] == "20 mPa s"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"max_viscosity": -1}, "must be positive"),
        ({"max_viscosity": "thin"}, "max_viscosity = 'thin' is not a number"),
        ({"min_purity": 95}, "min_purity = 95 is not a mole fraction"),
        ({"states": ["gas"]}, "Choose one or more of liquid, unknown, solid"),
        ({"top": 0}, "whole number from 1"),
        ({"top": 2.5}, "whole number from 1"),
        ({"rank_by": "price"}, "Cannot rank by"),
    ],
)
def test_bad_limits_are_named(arguments, message):
    with pytest.raises(ileos.InputError, match=re.escape(message)):
        ileos.shortlist("CO2", liquids="[C4mim][BF4]", **arguments)


def test_worth_measuring_lists_unmeasured_liquids_by_their_chance_against_the_leader():
    found = worth_measuring(**GAS, top=None)
    leader = ileos.shortlist(**GAS, spread=False)["il"][0]
    assert found.attrs["leader"] == leader and len(found) >= 10 and leader not in set(found["il"])
    assert found["chance_to_lead"].is_monotonic_decreasing and (found["chance_to_lead"] > 0).all()
    assert not (found["measured_points"].any() or found["solid"].any() or found["reacts"].any())
    assert (found["viscosity_mPa_s"] <= 100).all() and "N1111" not in set(found["cation"])
    pair = ileos.screen(**GAS, liquids=[leader, found["il"][0]], rank_by=SOLVENT, spread=False)
    assert chance_of_beating(pair, leader)[found["il"][0]] == found["chance_to_lead"][0]
    assert worth_measuring(**GAS, max_viscosity=1e-4, candidates="[Cnmim][TCB]").empty


def test_a_liquid_of_your_own_joins_with_your_fit():
    salt = "CC[n+]1ccn(C)c1.O=S(=O)([O-])O"
    densities = pd.DataFrame({"T_K": [300.0, 320.0, 340.0], "density_kg_m3": [1366.0, 1354.0, 1342.0]})
    points = pd.DataFrame({"T_K": 313.15, "p_MPa": [0.2, 0.4, 0.8], "x_solute": [0.06, 0.115, 0.21]})
    pure = ileos.fit(densities, salt, model="soft-saft").parameters
    own = pure | ileos.fit(points, salt, "CO2", model="soft-saft", parameters=pure).parameters
    best = ileos.shortlist(**GAS, parameters=own, max_viscosity=None, spread=False)
    row = best.iloc[0]
    assert row["il"] == ileos.system(salt).liquid.name and row["state"] == "unknown"
    assert row["x_solute"] == pytest.approx(0.115, rel=0.15) and row["density_kg_m3"] == pytest.approx(1358, rel=0.005)
    assert np.isnan(row["chance_top5"]) and best["chance_top5"][1:].notna().all()
    assert "your own fit" in best.attrs["verdict"] and "may be solid" not in best.attrs["verdict"]


def test_a_short_list_gives_its_figure():
    best = ileos.shortlist(**GAS, top=4, spread=False)
    assert (
        ileos.substances.parse_liquid(best["il"][0]).label.encode("unicode_escape").decode() in ileos.plot(best).html()
    )
