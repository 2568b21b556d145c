"""The gallery of the papers' claims, and the overview of the lessons."""

from collections import Counter

from ileos.claims import CLAIMS, PAPERS, claim_key, stored_findings, verdict_of
from ileos.claims import evidence as e
from ileos.models import REGISTRY

from ...plots.models import model_key
from ...shell import address
from ...widgets.markup import Markup, icon, join, subscripted, tag
from .catalog import Catalog
from .claim_plots import plots_of
from .icons import lesson_icon

_MARKS = {
    "reproduces": "M5 13l5 5 9-11",
    "partly": "M4 14c3-6 5-6 8-2s5 4 8-2",
    "does not": "M7 7l10 10M17 7 7 17",
    "cannot be checked": "M8.5 9a3.5 3.5 0 1 1 5.5 3c-1.5 1-2 1.5-2 3M12 19v.1",
}


_OUTCOMES = {"reproduces": "passes", "partly": "passes in part", "does not": "fails"}
# An address holds the short names, which read as half a sentence.
_SPELLED_OUT = {"partly": "partly reproduces", "does not": "does not reproduce"}


def verdict_words(verdict: str) -> str:
    """Return a verdict as a reader sees it."""
    return _SPELLED_OUT.get(verdict, verdict)


def _class(verdict: str) -> str:
    return verdict.replace(" ", "-")


def _badge(verdict: str) -> Markup:
    return tag("span", icon(_MARKS[verdict]), verdict_words(verdict), class_=f"verdict {_class(verdict)}")


def verdict_notice(key: str) -> str:
    """Return what a visitor is told on opening a claim's plot."""
    paper, claim = CLAIMS[key]
    findings = stored_findings()[key]
    telling = next((finding for finding in findings if not all(finding.passed)), findings[0])
    subject = f"{paper.short}, {claim.item}: {claim.title}. The paper's claim: {claim.says}"
    return f"{subject} Verdict: {verdict_words(verdict_of(key))}. Measured here: {telling.text}"


def _finding(finding: e.Finding) -> Markup:
    if not finding.passed:
        return tag("li", tag("span", class_="tick"), finding.text, class_="muted")
    outcome = e.verdict([finding])
    mark = tag(
        "span", icon(_MARKS[outcome]), class_=f"tick {_class(outcome)}", role="img", aria_label=_OUTCOMES[outcome]
    )
    return tag("li", mark, finding.text)


def _entry(key: str, claim: e.Claim) -> Markup:
    links = [address.link(view="learn", claim=key, plot=place or None) for place in range(len(plots_of(key)))]
    others = [tag("a", label, href=link) for label, link in zip(plots_of(key), links, strict=True) if label]
    return tag(
        "li",
        tag("span", claim.item, class_="muted top"),
        tag("h3", tag("a", claim.title, href=links[0], class_="cover")),
        tag("p", tag("span", "The paper's claim: ", class_="muted"), claim.says),
        tag("p", "Also: ", *others, class_="also") if others else None,
        tag("p", tag("span", "Our verdict:", class_="muted"), _badge(verdict_of(key)), class_="outcome"),
        tag("details", tag("summary", "What ileos measures"), tag("ul", *map(_finding, stored_findings()[key]))),
        class_="card claim",
        data_id=key,
    )


def _paper(paper: e.Paper, verdict: str) -> Markup:
    keys = {claim_key(paper, claim): claim for claim in paper.claims}
    entries = [_entry(key, claim) for key, claim in keys.items() if verdict in ("all", verdict_of(key))]
    if not entries:
        return Markup()
    page = address.link(view="learn", section="models", model=paper.model)
    model = tag("a", model_key(paper.model).swatch(), REGISTRY[paper.model].label, href=page, class_="key")
    heading = tag("h2", f"{paper.short}: {paper.subject}")
    about = tag("p", model, tag("span", paper.citation), class_="byline muted")
    return tag("section", heading, about, tag("ul", *entries, class_="grid claims"), data_id=paper.key)


def gallery(verdict: str) -> Markup:
    """Return every claim, or those with one verdict."""
    counts = Counter(map(verdict_of, CLAIMS))
    filters = [
        tag(
            "a", tag("b", counts[name] if name in counts else len(CLAIMS) * (name == "all")),
            _badge(name) if name in e.VERDICTS else "all claims", data_help=e.VERDICTS.get(name),
            href=address.link(view="learn", section="papers", verdict=None if name == "all" else name),
            class_="button", aria_current="true" if name == verdict else None,
        )
        for name in ("all", *e.VERDICTS)
    ]  # fmt: skip
    lead = "Each card gives what a paper claims, and what its parameters do here. Choose one to see its plot."
    method = tag("details", tag("summary", "How a verdict is reached"), tag("p", e.THRESHOLDS), class_="method")
    top = tag("header", tag("h1", "Do the papers reproduce?"), tag("p", lead, class_="muted"))
    return join(
        [top, tag("div", *filters, class_="row filters"), method, *(_paper(paper, verdict) for paper in PAPERS)]
    )


def overview(catalog: Catalog) -> Markup:
    """Return a card for each lesson, under any messages about the teacher's files."""
    cards = [
        tag(
            "li",
            lesson_icon(lesson.icon),
            tag(
                "div",
                tag("span", f"Lesson {number}", class_="muted"),
                tag(
                    "h2",
                    tag("a", subscripted(lesson.title), href=address.link(view="learn", lesson=name), class_="cover"),
                ),
                tag("p", subscripted(lesson.summary), class_="muted"),
            ),
            class_="card tile",
            data_id=name,
        )
        for number, (name, lesson) in enumerate(catalog.lessons.items(), 1)
    ]
    lead = tag("p", "Predict first, then move a slider and see whether you were right.", class_="muted")
    problems = [tag("p", text, class_="warning") for text in catalog.problems]
    return join(
        [tag("header", tag("h1", "One idea at a time"), lead), *problems, tag("ol", *cards, class_="grid tiles")]
    )
