"""What five papers claim, and whether their published parameters bear it out.

Measuring every claim takes seconds, so the findings are stored.
"""

import json
import re
from functools import cache
from typing import Any

from ..assets import ASSETS
from . import andreu, breure, joshipura, kroon, oliveira
from .evidence import Claim, Finding, Paper, verdict

__all__ = [
    "CLAIMS",
    "PAPERS",
    "Claim",
    "Finding",
    "Paper",
    "claim_key",
    "store_findings",
    "stored_findings",
    "verdict_of",
]

PAPERS = (kroon.PAPER, breure.PAPER, andreu.PAPER, oliveira.PAPER, joshipura.PAPER)
FINDINGS_FILE = ASSETS / "papers" / "findings.json"


def claim_key(paper: Paper, claim: Claim) -> str:
    """Return the name of a claim in ``CLAIMS`` and in an address.

    Parameters
    ----------
    paper : Paper
        One of ``PAPERS``.
    claim : Claim
        One of its claims.

    Returns
    -------
    str

    Examples
    --------
    >>> claim_key(PAPERS[0], PAPERS[0].claims[1])
    'kroon-fig-3'
    """
    return re.sub(r"\W+", "-", f"{paper.key} {claim.item}").lower()


CLAIMS = {claim_key(paper, claim): (paper, claim) for paper in PAPERS for claim in paper.claims}


def _measure_all() -> dict[str, list[dict[str, Any]]]:
    return {
        key: [{"text": found.text, "passed": [bool(check) for check in found.passed]} for found in claim.measure()]
        for key, (_, claim) in CLAIMS.items()
    }


def store_findings() -> None:
    """Measure every claim again, and replace the stored findings.

    Examples
    --------
    >>> store_findings()  # doctest: +SKIP
    """
    text = json.dumps(_measure_all(), ensure_ascii=False, indent=1)
    FINDINGS_FILE.write_text(text + "\n", encoding="utf-8", newline="\n")
    stored_findings.cache_clear()


@cache
def stored_findings() -> dict[str, list[Finding]]:
    """Return what was measured for each claim.

    Returns
    -------
    dict
        The findings by the claim's name: each a sentence, and whether the checks in it passed.

    Examples
    --------
    >>> stored_findings()["andreu-table-2"][0].passed
    [True, True, True]
    """
    stored = json.loads(FINDINGS_FILE.read_text(encoding="utf-8"))
    return {key: [Finding(**found) for found in findings] for key, findings in stored.items()}


def verdict_of(key: str) -> str:
    """Return the verdict on a claim.

    Parameters
    ----------
    key : str
        The claim's name in ``CLAIMS``.

    Returns
    -------
    str
        "reproduces", "partly", "does not" or "cannot be checked".

    Examples
    --------
    >>> verdict_of("kroon-fig-2")
    'reproduces'
    """
    return verdict(stored_findings()[key])
