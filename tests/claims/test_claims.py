"""The papers' claims: the stored findings are current, and verdicts follow the thresholds."""

import numpy as np
import pandas as pd
import pytest

from ileos.claims import CLAIMS, PAPERS, stored_findings
from ileos.claims.evidence import Finding, linear, model_only, verdict, within


def test_every_claim_has_stored_findings():
    assert [len(paper.claims) for paper in PAPERS] == [6, 5, 11, 12, 3]
    assert list(stored_findings()) == list(CLAIMS)


@pytest.mark.parametrize("key", CLAIMS)
def test_the_stored_findings_are_what_the_code_measures(key):
    measured = [Finding(found.text, list(found.passed)) for found in CLAIMS[key][1].measure()]
    assert measured == stored_findings()[key], "Run python -m ileos_dashboard.learn.manual, and read what changed."


def of_one_paper(*percentages):
    return pd.Series(percentages, index=["kamps2003"] * len(percentages))


def test_a_miss_counts_every_point_and_names_the_laboratory_behind_it():
    found = within(
        "x", 5, {"": pd.Series([1.0, -1.0, 3.0, 95.0], ["kamps2003", "kamps2003", "aki2004", "karadas2013"])}
    )
    assert found.passed == [False]
    assert "25.0 % (4 points" in found.text
    assert "from 1.0 % to 95.0 % (Karadas et al. 2013) over 3 papers, median 3.0 %" in found.text


def test_a_claim_cannot_be_called_untestable_once_it_has_points():
    assert not model_only("xenon", []).passed
    with pytest.raises(ValueError, match="has measurements of xenon"):
        model_only("xenon", [], [0.1])


def test_verdicts_follow_the_thresholds():
    near, far = within("x", 5, {"": of_one_paper(4.0, -6.0)}), within("x", 5, {"": of_one_paper(5.0, -5.2)})
    remark = Finding("No data.")
    outcomes = [verdict(findings) for findings in ([near, remark], [near, far], [far, remark], [remark])]
    assert outcomes == ["reproduces", "partly", "does not", "cannot be checked"]
    assert verdict([within("x", 10, {"": of_one_paper(0.0, 0.0, np.nan)})]) == "does not"
    x = np.arange(5.0)
    assert linear("y", {"line": (x, 2 * x), "parabola": (x, x * x)}).passed == [True, False]
