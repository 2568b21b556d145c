"""The Water view."""

import pytest

from ileos import measurements
from ileos_dashboard.views.water.plots import VARIANTS
from plot_page import Page


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("system", ["", "liquid=[C4py][NTf2]&parameters=fitted"])
def test_no_variant_blanks_the_plots(variant, system):
    page = Page(f"view=water&variants={variant}&{system}")
    usual = Page(f"view=water&{system}")
    assert [bool(card.message) for card in page.board.drawing.cards] <= [
        bool(c.message) for c in usual.board.drawing.cards
    ]
    assert any(trace.drawn for trace in page.board.sheet.traces)
    assert ("only for the pyridinium salts" in page.text) == (not system)
    assert (f'value="{variant}" disabled' in usual.side) == (not system)


def test_where_the_models_give_no_number_the_points_stand_under_the_reason():
    board = Page("view=water&liquid=[C4mim][BF4]").board
    assert not any(trace.drawn for trace in board.sheet.traces)
    assert (
        sum(len(columns["x"]) for columns in board.drawing.points) == len(measurements("water_lle", "[C4mim][BF4]")) > 0
    )
    assert any("mix completely with water" in card.summary and not card.message for card in board.drawing.cards)
