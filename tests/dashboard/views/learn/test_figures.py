"""The lessons' figures: what they draw, and that their keys say so."""

import numpy as np
import pytest

import ileos
from ileos.calibration.validation import validate
from ileos_dashboard.shell.state import State


def figure_of(lesson, settings=""):
    return State().open(f"view=learn&lesson={lesson}&{settings}").page.figure


def columns(chart):
    return chart.plot.renderers[0].data_source.data


def test_the_terms_add_up_to_the_gas_fugacity():
    *terms, total = columns(figure_of("6-inside-a-model", "set.p=5").charts[1])["value"]
    system = ileos.system("[C4mim][PF6]", "CO2", "tpc-psaft")
    expected = system.potential_terms(333.15, 5e6, system.solubility(333.15, 5e6))
    assert terms == pytest.approx([float(term) for term in expected.values()]) and total == pytest.approx(sum(terms))


@pytest.mark.parametrize("gas", ["CO2", "H2"])
def test_the_errors_are_those_of_the_accuracy_view(gas):
    values = columns(figure_of("9-fitting-is-not-predicting", f"set.gas={gas}").charts[0])["value"]
    total = validate().query("model == 'soft-saft' and property == 'solubility' and solute == @gas and il == 'all'")
    assert values[-2:] == pytest.approx(total[["fitted_median_percent", "unseen_median_percent"]].iloc[0])
    assert 2 < len(values) / 2 <= 22


def test_the_trade_off_is_that_of_screening():
    liquids = [f"[C{n}mim][NTf2]" for n in (2, 4, 6, 8, 10)]
    table = ileos.screen("CO2", over="CH4", T=300, p=1e6, model="soft-saft", liquids=liquids, spread=False)
    expected = table.set_index("il").loc[liquids, ["capacity_mol_kg", "selectivity", "viscosity_mPa_s"]]
    figure = figure_of("10-three-demands", "set.T=300&set.family=[Cnmim][NTf2]")
    np.testing.assert_allclose([columns(chart)["value"][1::2] for chart in figure.charts], expected.T, rtol=1e-6)
    assert [key.label for key in figure.cards.cards[0].keys] == ["333.15 K", "300 K"]


@pytest.mark.parametrize(
    ("lesson", "settings"),
    [
        ("6-inside-a-model", ""),
        ("6-inside-a-model", "set.models=gc-eos"),
        ("9-fitting-is-not-predicting", ""),
        ("10-three-demands", ""),
        ("10-three-demands", "set.T=300"),
    ],
)
def test_each_kind_of_bar_has_one_key_and_each_axis_a_name(lesson, settings):
    figure = figure_of(lesson, settings)
    for chart, card in zip(figure.charts, figure.cards.cards, strict=True):
        drawn = set(zip(columns(chart)["fill"], columns(chart)["color"], strict=True))
        assert sorted(drawn) == sorted((key.color, key.outline) for key in card.keys)
        assert chart.plot.below[0].axis_label and "ileos" in card.sources


def test_the_keys_of_henrys_law_are_its_two_lines():
    board = figure_of("1-henry").board
    assert len(board.drawing.points[0]["x"]) > 0
    (panel,), (card,) = board.drawing.panels, board.drawing.cards
    assert [key.label for key in card.legend] == ["Henry's law", "GC-EOS"] and "<svg" not in card.title
    assert [(key.color, tuple(key.dash)) for key in card.legend] == [(s.color, tuple(s.dash)) for s in panel.strokes]
