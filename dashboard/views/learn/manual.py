"""Write docs/models.md and the stored findings: ``python -m ileos_dashboard.learn.manual``, in a checkout."""

from collections import Counter
from pathlib import Path

from ileos.claims import CLAIMS, PAPERS, claim_key, store_findings, stored_findings, verdict_of
from ileos.claims.evidence import THRESHOLDS, VERDICTS, Finding, Paper, verdict
from ileos.models import REGISTRY

from .gallery import verdict_words
from .model_page import model_text

MANUAL_FILE = Path("docs") / "models.md"
_MARKS = {"reproduces": "✓ ", "partly": "± ", "does not": "✗ ", "cannot be checked": ""}
_INTRODUCTION = """# The models

Each model is a sum of terms in the residual Helmholtz energy $a$, per mole and divided by $RT$. An ionic liquid is one
neutral molecule, the ion pair. Everything else follows from $a$ in the same way for all four:

$$
Z = 1 + \\rho \\frac{\\partial a}{\\partial \\rho} \\qquad
\\mu_i = \\frac{\\partial (\\rho a)}{\\partial \\rho_i} \\qquad
\\ln \\varphi_i = \\mu_i - \\ln Z \\qquad
x \\, \\varphi^{\\text{liquid}}(T, p, x) = \\varphi^{\\text{gas}}(T, p)
$$

The limits and errata here concern the `published` parameters; [accuracy.md](accuracy.md) measures the `fitted` set.
The [last section](#the-claims-of-the-papers) tests what the five papers claim.

`python -m ileos_dashboard.learn.manual` writes this page from `assets/papers/` and measures every claim again.
A test fails when the page is out of date."""


def _model(name: str) -> list[str]:
    text = model_text(name)
    sections = [f"### {heading}\n\n{body}" for heading, body in text.items() if heading not in ("", "Drawing")]
    return [f"## {REGISTRY[name].label}", text[""], *sections] if text[""] else []


def _marked(finding: Finding) -> str:
    return _MARKS[verdict([finding])] + finding.text


def _paper(paper: Paper) -> list[str]:
    rows = ["| Item | The paper's claim | Measured here | Verdict |", "|---|---|---|---|"]
    for claim in paper.claims:
        key = claim_key(paper, claim)
        measured = "<br>".join(map(_marked, stored_findings()[key]))
        rows.append(
            f"| {claim.item} | **{claim.title}.** {claim.says} | {measured} | {verdict_words(verdict_of(key))} |"
        )
    return [f"### {paper.short}", f"{paper.citation}. {REGISTRY[paper.model].label}: {paper.subject}.", "\n".join(rows)]


def manual() -> str:
    """Return the page, with the stored findings."""
    counts = Counter(map(verdict_of, CLAIMS))
    tally = "\n".join(f"| {verdict_words(name)} | {meaning} | {counts[name]} |" for name, meaning in VERDICTS.items())
    blocks = [
        _INTRODUCTION,
        *(block for name in REGISTRY for block in _model(name)),
        "## The claims of the papers",
        THRESHOLDS,
        "A percentage without a sign is an average absolute deviation, and x is the gas's mole fraction. A claim about "
        "a model's own output, such as a trend in its parameters, is checked by computing that output. "
        "✓ marks checks that pass, ✗ checks that fail and ± a mixture. Learn → Papers opens each plot.",
        f"| Verdict | Meaning | Claims |\n|---|---|---|\n{tally}",
        *(block for paper in PAPERS for block in _paper(paper)),
    ]
    return "\n\n".join(blocks) + "\n"


def main() -> None:
    """Measure every claim again, and write the findings and the page."""
    if not MANUAL_FILE.parent.is_dir():
        raise SystemExit("Run this at the top of a checkout of ileos, where docs/ is.")
    store_findings()
    MANUAL_FILE.write_text(manual(), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
