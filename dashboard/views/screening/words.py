"""What the view says about a ranking: the verdict, the selected liquid, and the cards around the plots."""

import math
from dataclasses import replace

import pandas as pd

from ileos.models import REGISTRY
from ileos.screening import NOT_MODELLED, RANKED
from ileos.substances import parse_solute

from ...plots.captions import model_key, origin_badge
from ...plots.heat_map import HIGHLIGHT, NEUTRAL
from ...plots.sheet import ORIGINS
from ...plots.ticks import power_of_ten
from ...widgets.components import Card, Key
from ...widgets.markup import Markup, explained, join, table, tag
from ...widgets.prose import subscripted
from .columns import COLUMNS, column, digits, interval_text
from .plots import FAMILY_KEYS, cell_power
from .standings import LABELS, Row, Standings, origin_column

_PARETO_HELP = "No other liquid has both more capacity and more selectivity. The intervals play no part in it."
_INTERVAL_HELP = "The 90 % interval, from the errors on liquids that were left out of the fit."
_PICKED = Key("selected, with its 90 % intervals", HIGHLIGHT)
_SETS = {"fitted": "fitted set", "published": "published set", "yours": "your parameters"}


def model_text(standings: Standings) -> str:
    """Name the model and the set behind a ranking."""
    notes = standings.table.attrs
    return f"{REGISTRY[notes['model']].label}, {_SETS[notes['parameters']]}"


def _caption(standings: Standings) -> str:
    return f"{standings.request.title}, {REGISTRY[standings.table.attrs['model']].label}"


def nothing_to_draw(standings: Standings, *names: str) -> Markup:
    """Say why a plot of some columns would be empty, or nothing if it would not."""
    if not standings.rows:
        return tag("p", "Every liquid is hidden. Clear a box under “Hide”, or choose a family.")
    if standings.table[list(names)].notna().all(axis=1).any():
        return Markup()
    return tag("p", f"No liquid has a value: {standings.table['reason'].iloc[0]}.")


def verdict(standings: Standings) -> Markup:
    """Say where the selected liquid stands, and how sure that is."""
    if (row := standings.picked) is None:
        return tag("span", "No liquid is left to rank.")
    name, ranked, count = tag("b", LABELS[row["il"]]), COLUMNS[standings.by], standings.table["rank"].count()
    if pd.isna(row["rank"]):
        return tag("span", name, f" has no value: {row['reason']}.")
    place = "leads" if row["rank"] == 1 < count else f"is number {row['rank']} of {count}"
    ends = interval_text(row, standings.by)
    ties = {0: "tied with none", 1: "tied with one other"}.get(
        len(standings.tied), f"tied with {len(standings.tied)} others"
    )
    return tag(
        "span", name, f" {place} in {ranked.name.lower()}: ", tag("b", ranked.text(row[standings.by])),
        join([" (", explained(ends, _INTERVAL_HELP), f"), {ties} "]) if ends else ", with no interval to tell ties by ",
        origin_badge(row[origin_column(standings.by)]), " ",
        tag("a", "Open in Solubility", href=standings.link(row["il"])),
    )  # fmt: skip


def uncalibrated(standings: Standings) -> list[Markup]:
    """Return a badge for each gas whose parameters rest on no measurement."""
    gases = {"origin_solute": standings.request.gas, "origin_over": standings.request.over}
    return [
        explained(f"{parse_solute(gas).label} uncalibrated", ORIGINS["uncalibrated"], "badge caution")
        for name, gas in gases.items()
        if (standings.solved.table[name] == "uncalibrated").any()
    ]


def not_modelled() -> Markup:
    return tag("span", tag("b", "Not modelled: "), f"{NOT_MODELLED}.", class_="note")


def _origins(standings: Standings, name: str, looks: dict[str, str]) -> list[str]:
    return [f"{look}: {origin}" for origin, look in looks.items() if (standings.table[name] == origin).any()]


def _keys(keys: list[Key], marks: list[str]) -> Markup:
    """Return a legend. Its marks are keys without a swatch, so that a downloaded picture carries them too."""
    bare = (tag("span", tag("i", hidden=True), mark, class_="key") for mark in marks)
    return tag("div", *(key.html() for key in keys), *bare, class_="keys")


def _for_picture(conditions: str) -> Markup:
    """The page gives the conditions once, in its heading, but a downloaded picture needs its own."""
    return tag("span", conditions, class_="for-picture", aria_hidden="true")


def heat_map_card(standings: Standings, conditions: str) -> Card:
    marks = _origins(
        standings, origin_column(standings.by), {"extrapolated": "hatched edge", "uncalibrated": "crossed edge"}
    )
    gas = parse_solute(standings.request.gas).label
    measured = [row for row in standings.rows.values() if row["measured_points"] and not pd.isna(row["rank"])]
    best = [f"Best of those measured: {LABELS[row['il']]}, number {row['rank']}." for row in measured[:1]]
    if power := cell_power(standings):
        marks.append(f"numbers × {power_of_ten(power)}")
    return Card(
        COLUMNS[standings.by].title,
        note=join([_keys([], [f"dot: {gas} measured"] * bool(measured) + marks), _keys([], best)]),
        message=nothing_to_draw(standings, standings.by),
        summary=_for_picture(conditions),
        caption=_caption(standings),
    )


def _scatter_legend(standings: Standings) -> list[Key]:
    return [key for name, key in FAMILY_KEYS.items() if (standings.table["family"] == name).any()]


def trade_off_card(standings: Standings, conditions: str) -> Card:
    keys = [*_scatter_legend(standings), Key("Pareto front", NEUTRAL, help=_PARETO_HELP)]
    keys += [Key("pinned", NEUTRAL, (2, 3))] * bool(standings.pinned)
    marks = _origins(standings, "origin", {"extrapolated": "pale", "uncalibrated": "hollow"})
    return Card(
        "Capacity against selectivity",
        note=_keys(keys, marks),
        message=nothing_to_draw(standings, "capacity_mol_kg", "selectivity"),
        summary=_for_picture(conditions),
        caption=_caption(standings),
    )


def real_card(standings: Standings, conditions: str) -> Card:
    title, rows = "Real against ideal selectivity", standings.table
    if "real_selectivity" not in rows:
        return Card(title, message=tag("p", "The feed is a pure gas. Set its fraction y below 1 to solve a mixture."))
    if message := nothing_to_draw(standings, "selectivity", "real_selectivity"):
        return Card(title, message=message)
    ratio = 100 * rows["real_selectivity"] / rows["selectivity"]
    summary = f"Under this feed the real selectivity is {ratio.min():.0f} to {ratio.max():.0f} % of the ideal."
    keys = [*_scatter_legend(standings), Key("real = ideal", NEUTRAL), _PICKED]
    return Card(title, _keys(keys, [summary]), summary=_for_picture(conditions), caption=_caption(standings))


def _values(row: Row, p_unit: str) -> Markup:
    shown = {name: column(name, p_unit) for name in COLUMNS if name in row and name != "spread_percent"}
    rows = (
        (explained(each.name, each.help), each.text(row[name]), interval_text(row, name) if name in RANKED else "")
        for name, each in shown.items()
        if math.isfinite(row[name])
    )
    return table(["Quantity", "Value", "90 % interval"], rows, "Values of the selected liquid")


def _models(row: Row) -> Markup:
    values = [(model_key(name), row[f"x_solute_{name}"]) for name in REGISTRY]
    keys = [replace(key, label=f"{key.label} {digits(x)}") for key, x in values if math.isfinite(x)]
    spreads = {"x": row["spread_percent"], "ideal selectivity": row["selectivity_spread_percent"]}
    said = " and ".join(f"{digits(value, 2)} % in {name}" for name, value in spreads.items() if math.isfinite(value))
    note = f"The models spread by {said}." if said else "Fewer than two models have a value, so there is no spread."
    return join([tag("h3", "Solubility x by model"), _keys(keys, []), tag("p", note, class_="note")])


def _evidence(standings: Standings, row: Row) -> Markup:
    gases = (standings.request.gas, "solute", ""), (standings.request.over, "over", "_over")
    parts = (
        tag(
            "span",
            f"{parse_solute(gas).label} ",
            origin_badge(origin) if (origin := row[f"origin_{role}"]) else "not covered,",
            f" {points} measured points" if (points := row[f"measured_points{suffix}"]) else " no measurement",
        )
        for gas, role, suffix in gases
    )
    melting = row["melting_point_K"]
    melts = f"melts at {melting:.0f} K" if math.isfinite(melting) else "melting point unknown: it may be solid"
    return tag("div", *parts, tag("span", melts), class_="keys")


def selected_card(standings: Standings, p_unit: str) -> Markup:
    """Return everything that is known of the selected liquid."""
    if (row := standings.picked) is None:
        return Markup()
    return tag(
        "section",
        tag("h2", LABELS[row["il"]]),
        _evidence(standings, row),
        _values(row, p_unit),
        tag("p", f"Missing values: {row['reason']}.", class_="warning") if row["reason"] else None,
        _models(row),
        tag("p", subscripted(row["warnings"]), class_="warning note") if row["warnings"] else None,
        class_="card selected",
        aria_label="The selected liquid",
    )
