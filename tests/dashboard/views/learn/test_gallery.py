"""The papers' claims: the manual is current, and each entry of the gallery opens what it promises."""

import re
from pathlib import Path

import pytest
from markupsafe import Markup

from ileos.claims import CLAIMS, stored_findings, verdict_of
from ileos_dashboard.shell.state import State
from ileos_dashboard.views.learn import manual
from ileos_dashboard.views.learn.claim_plots import plots_of
from ileos_dashboard.views.learn.gallery import verdict_words

STALE = "Run python -m ileos_dashboard.learn.manual, and read what changed."
# Their plots show parameters or the model's own output, or the bundle has nothing at their conditions.
WITHOUT_POINTS = {
    "kroon-fig-2", "kroon-figs-4-7", "kroon-figs-5-8", "breure-table-6", "andreu-table-2", "andreu-fig-7",
    "andreu-fig-9", "oliveira-text", "oliveira-fig-5c-d", "oliveira-fig-7", "oliveira-fig-8",
}  # fmt: skip


def test_the_manual_is_current():
    assert (Path(__file__).parents[4] / manual.MANUAL_FILE).read_text(encoding="utf-8") == manual.manual(), STALE


def test_a_card_says_whose_the_claim_is_before_it_gives_the_verdict():
    page = State().open("view=learn&section=papers&verdict=does not").__panel__().content
    cards = [Markup(card).striptags() for card in re.findall(r'<li class="card claim".*?<details', page)]
    assert len(cards) == list(map(verdict_of, CLAIMS)).count("does not") > 0
    assert all(re.search(r"The paper's claim: .+Our verdict:does not reproduce", card) for card in cards)


@pytest.mark.parametrize("key", CLAIMS)
def test_an_entry_opens_its_plot_with_the_verdict(key):
    paper, state = CLAIMS[key][0], State()
    for place, link in enumerate(plots_of(key).values()):
        view = state.open(link)
        assert not state.notice
        direct = state.query
        assert state.open(f"view=learn&claim={key}&plot={place}") is view and state.query == direct
        assert f"The paper's claim: {CLAIMS[key][1].says} Verdict: {verdict_words(verdict_of(key))}." in state.notice

        sheet = view.board.sheet
        assert len(sheet.layers) == 1 + link.count("&pin=")
        assert sheet.models == [paper.model] and all(trace.drawn for trace in sheet.traces)
        said = " ".join(finding.text for finding in stored_findings()[key])
        assert state.parameters == "published" or "the fitted set of ileos" in said
        if place == 0 and key not in WITHOUT_POINTS:
            assert any(trace.series.points for trace in sheet.traces)
        if verdict_of(key) == "cannot be checked":
            assert "Model only: no bundled measurement" in view.board.heading.pane.content
