"""The figures as tables, which also make every row of the heat map reachable by keyboard."""

from functools import cache

from ileos.calibration.validation.order import BASES, capacity_correlations, ordered_pairs

from ...plots.captions import percent
from ...plots.models import model_key, model_label
from ...widgets.markup import Markup, explained, join, table, tag
from .scores import ALL, Score, Scores
from .subjects import TESTS

_MEDIAN_HELP = "Half the points lie closer to the measurement than this. An unsolved point counts as 100 %."
_MEAN_HELP = "The average absolute deviation. A few points with almost nothing dissolved can swamp it."
_FACTOR_HELP = "The typical factor between model and measurement: the geometric mean of the larger over the smaller."
_OUTSIDE_HELP = "The fitted set on measurements from outside the bundle, which no calibration has seen."
_HELD_HELP = "The share of the points of unseen liquids that lie inside their 90 % interval."
_BASELINE = explained("Molar mass alone", "One smooth curve for all liquids, which knows only their molar masses.")
_RANK_HELP = (
    "Spearman's correlation with the measured capacities at 313 K and 1 MPa: 1 is the same order, 0 no relation."
)
_PAIRS_HELP = (
    "Of pairs of unseen liquids, the share that is ordered with 90 % confidence, and how many of those are right."
)


def measure(scores: Scores) -> Markup:
    """Name the measure of deviation, with its meaning on hover."""
    return explained("factor", _FACTOR_HELP) if scores.subject.as_factor else explained("median", _MEDIAN_HELP)


def summary(scores: Scores, score: Score) -> Markup:
    """Return a model's overall figures in one line."""
    mean = tag("span", explained("mean", _MEAN_HELP), f" {percent(score['aad_percent'])}")
    return join(
        [
            tag("span", measure(scores), " ", tag("b", scores.text(score))),
            None if scores.subject.as_factor else mean,
            tag("span", f"{score['points']:,} points", class_="muted"),
            tag("span", f"{score['unsolved']} unsolved", class_="badge caution") if score["unsolved"] else None,
        ]
    )


def _figure(scores: Scores, test: str, model: str, key: str = ALL.key, shared: bool = False) -> str:
    score = (scores.shared if shared else scores.all)[test].get((model, key))
    return scores.text(score) if score else scores.absence(test, model, key)


def _headings(*tests: str) -> list[Markup]:
    return [explained(TESTS[test].label, TESTS[test].help) for test in tests]


def _card(title: Markup | str, *body: Markup) -> Markup:
    return tag("section", tag("h2", title), *body, class_="card")


def _outside(scores: Scores, model: str) -> Markup | str:
    score = scores.outside(model)
    return join([scores.text(score), tag("small", f"{score['points']:,} points")]) if score else "–"


def _overall(scores: Scores) -> Markup:
    tests = "fitted", "unseen", "unseen_anion"
    rows: list[list[Markup | str]] = [
        [
            model_key(model).html(),
            *(_figure(scores, test, model) for test in tests),
            _outside(scores, model),
            f"{scores.held[model]:.0f} %" if model in scores.held else "–",
        ]
        for model in scores.models
    ]
    if baseline := scores.all["baseline"].get((scores.models[0], ALL.key)):
        rows.append([_BASELINE, "", scores.text(baseline), "", "", ""])
    headers = ["Model", *_headings(*tests), explained("Outside", _OUTSIDE_HELP), explained("In interval", _HELD_HELP)]
    return _card(
        join(["Fitting is not predicting (", measure(scores), ")"]),
        table(headers, rows, "Deviation of each model in each test"),
    )


def _on_shared_points(scores: Scores) -> Markup | None:
    tests = "published", "fitted", "unseen"
    rows = [
        [model_key(model).html(), *(_figure(scores, test, model, shared=True) for test in tests), score["points"]]
        for model in scores.models
        if (score := scores.shared["published"].get((model, ALL.key)))
    ]
    body = table(["Model", *_headings(*tests), "Points"], rows, "Published and fitted sets on the same points")
    return _card("On the points that the published set covers", body) if rows else None


@cache
def _order(models: tuple[str, ...]) -> Markup:
    bases, ranks, pairs = list(BASES)[:2], capacity_correlations(), ordered_pairs().set_index(["model", "basis"])
    rows: list[list[Markup | str]] = []
    for model in models:
        sure = pairs.loc[model, "mol/L"]
        ordered = f"{sure['ordered']:.0f} %, {sure['right']:.0f} % right"
        rows.append([model_key(model).html(), *(f"{ranks.loc[model, basis]:.2f}" for basis in bases), ordered])
    rows.append([_BASELINE, *(f"{ranks.loc['baseline', basis]:.2f}" for basis in bases), ""])
    headers = ["Model", *(explained(f"Rank {BASES[basis]}", _RANK_HELP) for basis in bases)]
    body = table([*headers, explained("Pairs ordered", _PAIRS_HELP)], rows, "How well unseen liquids are ordered")
    return _card("Putting unseen liquids in order", body)


def comparison(scores: Scores) -> Markup:
    """Return the overall figures, those on the points that both sets cover, and for CO2 the test of the order."""
    order = _order(tuple(scores.models)) if scores.whole and scores.subject.solute == "CO2" else None
    return tag("div", _overall(scores), order, _on_shared_points(scores), class_="tables")


def by_row(scores: Scores, test: str) -> Markup:
    """Return the heat map as a table of links."""
    rows = (
        [
            tag("a", row.label, href=scores.link(row, test)),
            *(_figure(scores, test, model, row.key) for model in scores.models),
        ]
        for row in scores.rows[1:]
    )
    body = table(["Measured in", *map(model_label, scores.models)], rows, "Deviation of each row")
    return tag("details", tag("summary", "The heat map as a table"), body, class_="card systems")
