"""The work that a tab keeps: it comes back whole, and nothing that comes back is trusted."""

import base64
import json
import zlib
from types import SimpleNamespace

import pandas as pd
import pytest

from ileos import InputError
from ileos.data.parameter_file import Entry, UserParameters
from ileos.substances import parse_liquid, parse_solute
from ileos_dashboard.shell import kept
from ileos_dashboard.shell.keeper import Keeper
from ileos_dashboard.shell.state import State

OWN = parse_liquid("CCCC[n+]1ccn(C)c1.O=S(=O)([O-])O").name
TABLE = {"il": ["[C4mim][PF6]"], "solute": ["CO2"], "T_K": [333.15], "p_MPa": [1], "x_solute": [1 / 9], "source": ["é"]}
FIT = Entry("patel-teja", parse_liquid("[C4mim][PF6]"), parse_solute("CO2"), "fitted", {"kij": 0.0123})
WORK = {
    "user_parameters": UserParameters((FIT,)),
    "own_liquids": [OWN],
    "uploads": {"gas_solubility": pd.DataFrame(TABLE).astype({"p_MPa": float})},
    "upload_files": [{"name": "a.csv"}],
}


def text_of(value):
    data = value if isinstance(value, bytes) else json.dumps(value).encode()
    return f"1:{base64.b64encode(zlib.compress(data)).decode()}"


def open_tab(query="", stored=None):
    """Return a page as it is after its greeting, with what it has told the tab to keep."""
    state, stored = State(), dict(stored or {})
    keeper = Keeper(state, lambda message: stored.update(message["keep"]))
    state.after_batch.append(keeper.store)
    state.open(query)
    with state.batch():
        keeper.restore(dict(stored))
    return SimpleNamespace(state=state, keeper=keeper, stored=stored)


def test_work_comes_back_whole_with_the_address_that_uses_it():
    first = open_tab("view=learn")
    first.state.param.update(**WORK)
    second = open_tab("parameters=user&models=patel-teja", first.stored).state
    assert (second.parameters, second.notice) == ("user", "")
    pd.testing.assert_frame_equal(second.uploads["gas_solubility"], WORK["uploads"]["gas_solubility"], check_exact=True)
    assert [getattr(second, name) == WORK[name] for name in WORK if name != "uploads"] == [True] * 3
    assert not any(word in second.query for word in ("0.0123", "a.csv", "n%2B"))


def test_version_1_is_read():
    assert kept.unpack("own_liquids", "1:eJyLVop2NsnNzI2NDnAzi1WKBQAqYATz") == ["[C4mim][PF6]"]
    assert kept.unpack("uploads", text_of({"gas_solubility": TABLE}))["gas_solubility"].x_solute[0] == 1 / 9


def test_forgetting_empties_the_page_and_the_tab():
    tab = open_tab("view=learn")
    tab.state.param.update(**WORK, parameters="user", liquid=OWN)
    with tab.state.batch():
        tab.keeper.forget()
    assert tab.stored == dict.fromkeys(WORK)
    assert (tab.keeper.has_work, tab.state.parameters, tab.state.liquid) == (False, "auto", "[C4mim][PF6]")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("uploads", "2:anything", "a newer version"),
        ("uploads", None, "damaged"),
        ("uploads", "1:not base64", "damaged"),
        ("uploads", text_of({"gas_solubility": TABLE})[:-8], "damaged"),
        ("uploads", text_of([1]), "damaged"),
        ("uploads", text_of(b"[" * 100_000), "damaged"),
        ("uploads", text_of({"secrets": TABLE}), "damaged"),
        ("uploads", text_of({"gas_solubility": {"il": ["[C4mim][PF6]"]}}), "damaged"),
        *(
            ("uploads", text_of({"gas_solubility": TABLE | change}), "damaged")
            for change in ({"T_K": ["hot"]}, {"T_K": [1e999]}, {"T_K": [1, 2]}, {"source": [{}]}, {"p_MPa": [9**999]})
        ),
        ("uploads", text_of({"gas_solubility": TABLE | {"il": ["kryptonite"]}}), "Unknown liquid"),
        ("uploads", text_of({"gas_solubility": {name: cells * 200_001 for name, cells in TABLE.items()}}), "larger"),
        ("upload_files", text_of(b"[" + b" " * kept.MAX_UNPACKED_BYTES + b"]"), "larger"),
        ("upload_files", text_of(["a"]), "damaged"),
        ("own_liquids", text_of([OWN] * 51), "larger"),
        ("user_parameters", text_of("/etc/hostname"), "not TOML"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_cannot_be_read_is_refused_with_its_cause(name, text, cause):
    with pytest.raises(InputError, match=f"kept in this tab could not be restored.*{cause}"):
        kept.unpack(name, text)


def test_a_part_that_cannot_be_read_spoils_no_other_and_stays_in_the_tab():
    stored = {"uploads": "7:future", "own_liquids": kept.pack("own_liquids", [OWN])}
    tab = open_tab("view=learn", stored)
    assert (tab.state.own_liquids, tab.stored) == ([OWN], stored)
    assert "newer version" in tab.state.notice


@pytest.mark.parametrize(
    ("view", "report", "words"),
    [
        ("data", {"fault": "off"}, "store nothing, so a reload would lose what you upload"),
        (
            "learn",
            {"fault": "full", "unsaved": ["uploads", "upload_files"]},
            "is full, so a reload would lose your points.",
        ),
        ("learn", {"fault": "full", "unsaved": ["upload_files"]}, "your points will be back"),
    ],
)
def test_a_warning_names_what_is_at_risk(view, report, words):
    keeper = Keeper(State(view=view), pytest.fail)
    assert keeper.warning() == ""
    keeper.hear(report)
    assert words in keeper.warning()
