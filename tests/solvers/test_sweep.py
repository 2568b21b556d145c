"""A seeded, small version of the sweep in benchmarks/, and proof that it can find a fault."""

import numpy as np
import pytest
import sweep

import ileos
from ileos.solvers import solubility
from ileos.solvers.failures import Failure
from ileos.substances import GASES, LIQUIDS, parse_liquid


@pytest.mark.parametrize("model", ileos.MODELS)
def test_every_state_has_a_verified_answer_or_a_physical_reason(model):
    groups = list(sweep.groups([model]))
    # Every family with every gas would take minutes, so the families take turns.
    fitted = [group for group in groups if group.parameters == "fitted"]
    chosen = [*(fitted if len(fitted) < 20 else fitted[::5]), *[each for each in groups if each not in fitted][::25]]
    assert {liquid for group in chosen for liquid in group.liquids} >= set(LIQUIDS)
    assert {group.gas for group in chosen} == {group.gas for group in groups}
    findings = [sweep.check(group, states=20, share=0.01, seed=1) for group in chosen]
    assert [line for found in findings for line in found.faults] == []
    assert sum(found.counts["solved again"] for found in findings) > 10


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

    def spoiled(fluid, gas):
        found = sound(fluid, gas)
        found.x, found.failure = spoil(found.x, found.failure)
        return found

    monkeypatch.setattr(solubility, "_newton", spoiled)
    monkeypatch.setattr(solubility, "_scan", lambda fluid, gas: (np.nan, Failure.NOT_CONVERGED))
    group = sweep.Group("gc-eos", "published", GASES[0], (parse_liquid("[C4mim][PF6]"),))
    found = sweep.check(group, states=2, share=1, seed=1)
    assert found.counts[counted] == len(found.faults) == 2
