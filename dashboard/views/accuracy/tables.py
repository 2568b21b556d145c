"""The figures as tables, which also make every system reachable by keyboard."""

import math

from ileos.models import REGISTRY

from ...plots.captions import model_key, percent
from ...widgets.markup import Markup, explained, join, table, tag
from .scores import ALL, Score, Scores, System, system_label
from .subjects import TESTS

_AAD_HELP = "AAD, the average absolute deviation from the measurements. An unsolved point counts as 100 %."
_FACTOR_HELP = "The typical factor between model and measurement: the geometric mean of the larger over the smaller."
_BIAS_HELP = "The mean signed deviation: positive where the model is too high."
_OUTSIDE_HELP = "The fitted set on measurements from outside the bundle, which no calibration has seen."
_HELD_HELP = "The share of the outside points that lie inside the 90 % interval."


def measure(scores: Scores) -> Markup:
    """Name the measure of deviation, with its meaning on hover."""
    return explained("factor", _FACTOR_HELP) if scores.subject.as_factor else explained("AAD", _AAD_HELP)


def summary(scores: Scores, score: Score) -> Markup:
    """Return a model's overall figures in one line."""
    bias = join([explained("bias", _BIAS_HELP), f" {percent(score['bias_percent'], '+')}"])
    return join(
        [
            tag("span", measure(scores), " ", tag("b", scores.text(score))),
            None if scores.subject.as_factor else tag("span", bias),
            tag("span", f"{score['points']} points", class_="muted"),
            tag("span", f"{score['unsolved']} unsolved", class_="badge caution") if score["unsolved"] else None,
        ]
    )


def _figure(scores: Scores, test: str, model: str, system: System = ALL, shared: bool = False) -> str:
    score = (scores.shared if shared else scores.all)[test].get((model, system))
    return scores.text(score) if score else scores.absence(test, model, system)


def _headings(*tests: str) -> list[Markup]:
    return [explained(TESTS[test].label, TESTS[test].help) for test in tests]


def _card(title: str, *body: Markup) -> Markup:
    return tag("section", tag("h2", title), *body, class_="card")


def _outside(scores: Scores, score: Score) -> Markup:
    """Outside data are unscreened, and one wild point can swamp an AAD, so the typical factor stands beside it."""
    typical = "" if scores.subject.as_factor else f"typically ×{score['factor']:.3f}, "
    return join([scores.text(score), tag("small", f"{typical}{score['points']} points")])


def _overall(scores: Scores) -> Markup:
    rows = []
    for model in scores.models:
        outside = scores.outside(model, "fitted")
        held = outside["in_interval_percent"] if outside else math.nan
        rows.append(
            [
                model_key(model).html(),
                *(_figure(scores, test, model) for test in ("fitted", "unseen")),
                _outside(scores, outside) if outside else "–",
                f"{held:.0f} %" if math.isfinite(held) else "–",
            ]
        )
    headers = [
        "Model",
        *_headings("fitted", "unseen"),
        explained("Outside", _OUTSIDE_HELP),
        explained("In interval", _HELD_HELP),
    ]
    return _card("Fitting is not predicting", table(headers, rows, "Deviation of each model in each test"))


def _on_shared_points(scores: Scores) -> Markup | None:
    tests = "published", "fitted", "unseen"
    rows = [
        [model_key(model).html(), *(_figure(scores, test, model, shared=True) for test in tests), score["points"]]
        for model in scores.models
        if (score := scores.shared["published"].get((model, ALL)))
    ]
    body = table(["Model", *_headings(*tests), "Points"], rows, "Published and fitted sets on the same points")
    return _card("On the points that the published set covers", body) if rows else None


def comparison(scores: Scores) -> Markup:
    """Return the overall figures, and those on the points that both sets cover."""
    return tag("div", _overall(scores), _on_shared_points(scores), class_="tables")


def by_system(scores: Scores, test: str) -> Markup:
    """Return the heat map as a table of links."""
    rows = (
        [
            tag("a", system_label(system), href=scores.link(system, test)),
            *(_figure(scores, test, model, system) for model in scores.models),
        ]
        for system in scores.systems[1:]
    )
    body = table(["System", *(REGISTRY[model].label for model in scores.models)], rows, "Deviation of each system")
    return tag("details", tag("summary", "The heat map as a table"), body, class_="card systems")
