"""What visitors share, what they never share, and how much is kept."""

import gc
import tracemalloc

import pandas as pd
import pytest

from ileos.data.parameter_file import Entry, UserParameters
from ileos.substances import parse_liquid, parse_solute
from ileos_dashboard.plots import calls
from ileos_dashboard.plots.memory import SHARED, Memory
from plot_page import SMILES, Page


def test_the_least_recently_used_is_forgotten_first():
    memory = Memory(35_000)
    for key in "abc":
        memory.keep(key, key.upper(), 10_000)
    memory.get("a")
    memory.keep("d", "D", 10_000)
    assert [memory.get(key) for key in "abcd"] == ["A", None, "C", "D"]
    memory.keep("e", "E", 50_000)
    assert (len(memory), memory.size) == (0, 0)


def test_a_second_visitor_gets_the_same_drawing_without_a_solve(monkeypatch):
    first = Page("T=317.15")
    monkeypatch.setattr(calls.Call, "run", lambda call: pytest.fail("solved again"))
    assert Page("T=317.15&theme=dark").board.drawing is first.board.drawing


@pytest.mark.parametrize("change", ["p_unit=bar", "T_unit=C", "present=1", "basis=mass", "soft-saft.xi=0.9", "y_log=1"])
def test_another_setting_gets_another_drawing(change):
    assert Page(f"models=soft-saft&{change}").board.drawing is not Page("models=soft-saft").board.drawing


def shared_keys_with(text):
    return [key for key in list(SHARED._entries) if text in repr(key)]


def test_nothing_private_reaches_the_shared_memory():
    rows = {"il": "[C4mim][PF6]", "solute": "CO2", "T_K": 333.0123, "p_MPa": 1.234, "x_solute": 0.1, "source": "mine"}
    entry = Entry("tpc-psaft", parse_liquid("[C4mim][PF6]"), parse_solute("CO2"), "published", {"kij": 0.198765})
    private = {"uploads": {"gas_solubility": pd.DataFrame([rows])}, "user_parameters": UserParameters((entry,))}
    plain = Page("models=tpc-psaft").board.drawing
    assert "star" in Page("models=tpc-psaft", **private).board.drawing.points[0]["marker"]
    for query in ("parameters=user", "parameters=user&plot=mixed"):
        assert Page(f"models=tpc-psaft&{query}", **private).trace("tpc-psaft").answer.origin == "yours"
    own = Page("models=tpc-psaft")
    own.set("search", SMILES)
    own.set("plot", "anions")
    assert parse_liquid(SMILES) in own.trace("tpc-psaft").liquids
    for secret in ("333.0123", "0.198765", parse_liquid(SMILES).anion.smiles):
        assert shared_keys_with(secret) == []
    assert shared_keys_with("PF6")
    assert Page("models=tpc-psaft").board.drawing is plain


def test_the_memory_counts_about_what_it_really_holds():
    page = Page("liquid=[C4mim][NTf2]&T=312.5")
    before = SHARED.size
    tracemalloc.start()
    for step in range(6):
        page.set("T", 312.6 + step / 7)
    gc.collect()
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert 0.5 < held / (SHARED.size - before) < 1.5
