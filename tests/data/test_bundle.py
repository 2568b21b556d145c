"""Every bundled row has its credit, and a liquid's state is read from the rows as they stand."""

import pytest

import ileos
from ileos.data.bundle import KINDS, flags
from ileos.data.inventory import measured_liquids, point_count
from ileos.data.melting import coldest_measurement, melting_point, melting_points
from ileos.substances import parse_liquid, parse_solute


@pytest.mark.parametrize("kind", KINDS)
def test_the_inventory_counts_the_rows_and_each_has_a_credit(kind):
    table = ileos.measurements(kind)
    counts = {liquid.name: point_count(liquid, kind) for liquid in measured_liquids(kind)}
    assert counts == table["il"].value_counts().to_dict()
    assert ileos.sources().loc[table["source"].unique(), "seen_in"].str.len().min() > 0


def test_the_inventory_by_solute():
    assert len(measured_liquids("gas_solubility", "carbon dioxide")) == 97
    assert measured_liquids(None, parse_solute("Xe")) == ()


def test_every_flag_is_on_a_bundled_series():
    for subject, rows in flags().groupby("subject"):
        table = ileos.measurements(subject) if subject in KINDS else ileos.measurements(solute=subject)
        assert set(zip(rows["il"], rows["source"], strict=True)) <= set(zip(table["il"], table["source"], strict=True))
    assert flags("[emim][EtSO4]", "ethane")["flag"].tolist() == ["scatter", "temperature_trend"]


def test_melting_points_that_lie_far_apart_are_not_averaged():
    liquid = parse_liquid("[C14mim][Cl]")
    assert [(point.T, point.flags) for point in melting_points(liquid)] == [
        (292.15, ("liquid_crystal",)),
        (467.2, ("liquid_crystal",)),
    ]
    assert melting_point(liquid) == 467.2
    assert melting_point(parse_liquid("[C13mim][TCB]")) is None


def test_a_salt_that_the_gas_melted_is_not_known_to_be_liquid_there():
    melted = flags().query("flag == 'melted_by_gas'")
    spared = 0
    for name, source in zip(melted["il"], melted["source"], strict=True):
        rows = ileos.measurements("gas_solubility", name)
        rows = rows[rows["source"] == source]
        spared += (coldest_measurement(parse_liquid(name)) or 1e3) > rows["T_K"].min()
    assert spared > 0
    assert coldest_measurement(parse_liquid("[C4mim][PF6]")) <= ileos.measurements("density", "[C4mim][PF6]").T_K.min()
