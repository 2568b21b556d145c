"""Places and chances from draws of the errors."""

import numpy as np
import pandas as pd
import pytest

import ileos
from ileos.screening import COLUMNS, PRESETS, RANKED, chance_of_beating, rank, tied_with
from ileos.screening.certainty import Places, inseparable, merits
from ileos.systems import uncertainty

LIQUIDS = ["[Cnmim][NTf2]", "[Cnmim][BF4]", "[C2mim][TCB]", "[C4mpyrr][FAP]", "[C2mim][OAc]"]


@pytest.fixture(scope="module")
def table():
    return ileos.screen(**PRESETS["natural-gas"].arguments, liquids=LIQUIDS, spread=False)


def test_places_are_counted_in_each_draw():
    drawn = np.tile(-np.arange(8.0), (100, 1))
    drawn[:30, 6], drawn[:3, 5], drawn[:, 7] = 1, 2, np.nan
    places = Places.of(drawn)
    assert list(places.best) == [1, 2, 3, 4, 5, 6, 1, 8] and list(places.worst) == [2, 3, 4, 5, 6, 7, 7, 8]
    assert list(places.chance_top) == [1, 1, 1, 0.97, 0.7, 0.03, 0.3, 0]


@pytest.mark.parametrize("by", RANKED)
def test_each_place_lies_in_its_range_and_the_chances_add_up_to_five(table, by):
    ranked = rank(table, by).dropna(subset="rank")
    assert (COLUMNS[by].better * ranked[by]).astype("float32").is_monotonic_decreasing
    assert ((ranked["rank_best"] <= ranked["rank"]) & (ranked["rank"] <= ranked["rank_worst"])).all()
    assert ranked["chance_top5"].sum() == pytest.approx(5)
    assert ranked["chance_top5"].iloc[0] > 0.5 > ranked["chance_top5"].iloc[-1]


def test_the_draws_are_seeded_and_do_not_depend_on_the_other_rows(table):
    pd.testing.assert_frame_equal(rank(table[::-1]), table)
    whole, few = (chance_of_beating(rows, table["il"][1]) for rows in (table, table[:4]))
    pd.testing.assert_series_equal(whole[:4], few)


def test_a_liquid_that_dissolves_more_needs_less_solvent_and_is_more_selective(table):
    rows = table[:3]
    captured, rejected = (uncertainty.draws(list(rows["il"]), gas, rows["model"][0], 313.15) for gas in ("CO2", "CH4"))
    np.testing.assert_allclose(
        -merits(rows, "solvent_m3_per_t"), rows["solvent_m3_per_t"].to_numpy() / np.exp(captured)
    )
    np.testing.assert_allclose(
        merits(rows, "selectivity"), rows["selectivity"].to_numpy() * np.exp(captured - rejected)
    )


def test_shared_errors_cancel_so_more_is_ordered_than_the_intervals_allow(table):
    assert len(inseparable(table, "[C6mim][NTf2]", "x_solute")) < len(tied_with(table, "[C6mim][NTf2]", "x_solute")) / 2


def test_a_published_set_errs_independently_within_its_intervals():
    table = ileos.screen("CO2", model="soft-saft", parameters="published", liquids="[Cnmim][NTf2]", spread=False)
    table = table.dropna(subset="capacity_low_mol_kg")
    drawn = merits(table, "capacity_mol_kg")
    inside = (drawn > table["capacity_low_mol_kg"].to_numpy()) & (drawn < table["capacity_high_mol_kg"].to_numpy())
    assert inside.mean() == pytest.approx(0.9, abs=0.03)
    assert abs(np.corrcoef(drawn[:, 0], drawn[:, 1])[0, 1]) < 0.2


def test_a_liquid_outside_the_table_is_refused(table):
    with pytest.raises(ileos.InputError, match="not in this table"):
        chance_of_beating(table, "[C4mim][PF6]")
