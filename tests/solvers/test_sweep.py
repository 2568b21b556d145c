"""A seeded, small version of the sweep in benchmarks/, and proof that it can find a fault."""

from dataclasses import replace

import numpy as np
import pytest
import sweep

import ileos
from ileos.solvers import flash, solubility
from ileos.solvers.failures import Failure
from ileos.substances import ANIONS, CATIONS, GASES, parse_liquid, reaction

EVERY_ION = sweep.every_ion(seed=1)
SMALL = sweep.Group("gc-eos", "published", GASES[:1], (parse_liquid("[C4mim][PF6]"),))


def test_the_sweep_has_every_ion_and_some_unknown_ones():
    ions = {ion for liquid in EVERY_ION for ion in (liquid.cation, liquid.anion)}
    assert ions > {*CATIONS, *ANIONS}


@pytest.mark.parametrize("model", ileos.MODELS)
def test_every_state_has_a_verified_answer_or_a_physical_reason(model):
    # Every liquid meets CO2 unless they react, and the other gases take turns.
    first, *others = GASES
    groups = list(sweep.groups(EVERY_ION, [[first]], model))
    solved = {liquid for group in groups for liquid in group.liquids}
    assert solved == {liquid for liquid in EVERY_ION if not reaction(liquid, first)}
    for turn, gas in enumerate(others):
        groups += sweep.groups(EVERY_ION[turn :: len(others)], [[gas]], model)
    findings = [sweep.check(group, states=5, share=0.01, seed=1) for group in groups]
    assert [line for found in findings for line in found.faults] == []
    assert sum(found.counts["solved again"] for found in findings) > 10


@pytest.mark.parametrize("model", ileos.MODELS)
def test_every_flash_is_verified(model):
    groups = [group for group in sweep.groups(EVERY_ION[::11], sweep.FLASHED, model) if group.parameters == "fitted"]
    findings = [sweep.check_flashes(group, states=15, seed=1) for group in groups]
    assert [line for found in findings for line in found.faults] == []
    assert all(sum(found.counts[name] for found in findings) for name in ("one", "two"))


@pytest.mark.parametrize(
    ("spoil", "counted"),
    [
        (lambda x, failure: (x * 1.00001, failure), "wrong"),
        (lambda x, failure: (x, np.full_like(failure, Failure.MIXES_COMPLETELY)), "wrong"),
        (lambda x, failure: (x, np.full_like(failure, Failure.NOT_CONVERGED)), "not converged"),
    ],
)
def test_the_sweep_finds_a_spoiled_solver(spoil, counted, monkeypatch):
    sound = solubility._newton

    def spoiled(start):
        found = sound(start)
        found.x, found.failure = spoil(found.x, found.failure)
        return found

    monkeypatch.setattr(solubility, "_newton", spoiled)
    monkeypatch.setattr(solubility, "_scan", lambda fluid, gas: (np.nan, Failure.NOT_CONVERGED))
    found = sweep.check(SMALL, states=2, share=1, seed=1)
    assert found.counts[counted] == len(found.faults) == 2


@pytest.mark.parametrize(
    ("name", "spoiled", "fault"),
    [
        ("UNSTABLE", lambda sound: -np.inf, "lies lower"),
        ("_FUGACITY_TOLERANCE", lambda sound: 0.3, "ln f differs"),
        ("_named", lambda sound: lambda *given: replace(each := sound(*given), amount=each.amount * 1.0001), "balance"),
    ],
)
def test_the_sweep_finds_a_spoiled_flash(name, spoiled, fault, monkeypatch):
    monkeypatch.setattr(flash, name, spoiled(getattr(flash, name)))
    if name == "_FUGACITY_TOLERANCE":
        monkeypatch.setattr(flash, "UNSTABLE", -0.5)
    assert any(fault in line for line in sweep.check_flashes(SMALL, states=10, seed=1).faults)
