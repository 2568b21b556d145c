"""Everything that is known of the selected liquid."""

import math
from dataclasses import replace

from ileos.models import REGISTRY
from ileos.screening import COLUMNS
from ileos.screening.columns import digits

from ...plots.captions import sentence
from ...plots.models import model_key
from ...shell.state import Choices
from ...widgets import controls
from ...widgets.controls import Field, gather
from ...widgets.markup import Markup, explained, tag
from .cells import evidence_in_full, melting
from .columns import Row, Shown, readable
from .settings import Settings
from .standings import Standings, label

_ELSEWHERE = ("melting_point_K", "chance_top5", "spread_percent")
LEFT_OUT = {
    "reacts": "it reacts",
    "no value": "it has no circulation",
    "solid": "it is solid",
    "unknown": "it is not known to be liquid",
    "viscosity": "it is too viscous",
    "purity": "its purity is too low",
}


def standing(standings: Standings, name: str) -> str:
    """Say where a liquid stands on the short list, or why it is not on it."""
    short_list = standings.short_list
    if name in short_list.places:
        return f"number {short_list.places[name]} of {len(short_list.places)} on the short list"
    table = short_list.sifted.table
    reasons = short_list.sifted.limits.failed(table[table["il"] == name])
    return "not on the short list" + "".join(f": {LEFT_OUT[reason]}" for reason in reasons)


def _values(row: Row, choices: Choices) -> Markup:
    shown = [
        Shown.of(key, choices) for key in COLUMNS if key not in _ELSEWHERE and math.isfinite(row.get(key, math.nan))
    ]
    items = (
        tag(
            "div",
            tag("dt", explained(each.name, each.help + " In brackets: the 90 % interval." * bool(each.interval(row)))),
            tag("dd", each.text(row[each.key]), tag("small", f" ({ends})") if (ends := each.interval(row)) else None),
        )
        for each in shown
    )
    return tag("dl", *items)


def _models(row: Row) -> Markup | None:
    values = {name: x for name in REGISTRY if math.isfinite(x := row.get(f"x_solute_{name}", math.nan))}
    keys = [replace(key := model_key(name), label=f"{key.label} {digits(x)}").html() for name, x in values.items()]
    return tag("div", tag("span", "Solubility x by model:"), *keys, class_="keys") if len(keys) > 1 else None


def selected_card(standings: Standings, settings: Settings, choices: Choices) -> list[Field]:
    """Return the card of the selected liquid, or nothing while another's is all that there is."""
    if (row := standings.picked) is None or row["il"] != settings.pick:
        return []
    close = controls.button("Close", lambda: setattr(settings, "pick", ""))
    link = tag("a", "Open in Solubility", href=standings.link(row["il"]))
    title = tag("h2", label(row["il"])), tag("span", standing(standings, row["il"]), class_="muted"), link
    facts = [*evidence_in_full(standings, row), melting(row, standings.request.T, choices)[1]]
    cautions = [sentence(row["reason"])] * bool(row["reason"]) + [row["warnings"]] * bool(row["warnings"])
    body = tag(
        "div",
        _values(row, choices),
        tag("p", " ".join(facts), class_="note"),
        _models(row),
        tag("p", readable(" ".join(cautions)), class_="warning note") if cautions else None,
    )
    parts = [gather([close], "header", *title), Field(body)]
    return [gather(parts, "section", class_="selected", aria_label="The selected liquid", data_id="selected")]
