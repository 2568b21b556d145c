"""The papers' claims: the stored findings are current, and verdicts follow the thresholds."""

import numpy as np
import pytest

from ileos.claims import CLAIMS, PAPERS, stored_findings
from ileos.claims.evidence import Finding, linear, verdict, within


def test_every_claim_has_stored_findings():
    assert [len(paper.claims) for paper in PAPERS] == [6, 5, 11, 12, 3]
    assert list(stored_findings()) == list(CLAIMS)


@pytest.mark.parametrize("key", CLAIMS)
def test_the_stored_findings_are_what_the_code_measures(key):
    measured = [Finding(found.text, list(found.passed)) for found in CLAIMS[key][1].measure()]
    assert measured == stored_findings()[key], "Run python -m ileos_dashboard.learn.manual, and read what changed."


def test_verdicts_follow_the_thresholds():
    near, far = within("x", 5, {"": np.array([4.0, -6.0])}), within("x", 5, {"": np.array([5.0, -5.2])})
    remark = Finding("No data.")
    outcomes = [verdict(findings) for findings in ([near, remark], [near, far], [far, remark], [remark])]
    assert outcomes == ["reproduces", "partly", "does not", "cannot be checked"]
    assert verdict([within("x", 10, {"": np.array([0.0, 0.0, np.nan])})]) == "does not"
    x = np.arange(5.0)
    assert linear("y", {"line": (x, 2 * x), "parabola": (x, x * x)}).passed == [True, False]
