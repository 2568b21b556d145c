"""The claims of five papers. Measuring them takes seconds, so the gallery reads stored findings."""

import json
import re
from functools import cache
from typing import Any

from ileos.assets import ASSETS

from . import andreu, breure, joshipura, kroon, oliveira
from .evidence import Claim, Finding, Paper

PAPERS = (kroon.PAPER, breure.PAPER, andreu.PAPER, oliveira.PAPER, joshipura.PAPER)
FINDINGS_FILE = ASSETS / "papers" / "findings.json"


def claim_key(paper: Paper, claim: Claim) -> str:
    """Return a claim's name in an address, such as ``kroon-fig-3``."""
    return re.sub(r"\W+", "-", f"{paper.key} {claim.item}").lower()


CLAIMS = {claim_key(paper, claim): (paper, claim) for paper in PAPERS for claim in paper.claims}


def measure_all() -> dict[str, list[dict[str, Any]]]:
    """Measure every claim, and return the findings as they are stored."""
    return {
        key: [{"text": found.text, "passed": [bool(check) for check in found.passed]} for found in claim.measure()]
        for key, (_, claim) in CLAIMS.items()
    }


@cache
def stored_findings() -> dict[str, list[Finding]]:
    """Return the findings of each claim."""
    stored = json.loads(FINDINGS_FILE.read_text(encoding="utf-8"))
    return {key: [Finding(**found) for found in findings] for key, findings in stored.items()}
