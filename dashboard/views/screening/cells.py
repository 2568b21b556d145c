"""The cells that every table of liquids has."""

import math

import pandas as pd

from ileos.screening.evidence import NEAR_MELTING_K
from ileos.substances import parse_solute

from ...shell.state import Choices
from ...widgets.markup import Markup, icon, tag
from .columns import Row, Shown
from .standings import Standings, label

PLACES_HELP = "The places that this liquid holds in 90 % of the draws of the calibration's errors."
EVIDENCE_HELP = "Which of the two gases were measured in this very liquid. Otherwise: where its numbers come from."
_OPEN = icon("M7 17 17 7M9 7h8v8")
_UNMEASURED = {
    "": "not measured, and without parameters.",
    "predicted": "not measured; predicted from other liquids that share its ions.",
    "extrapolated": "not measured; extrapolated beyond the liquids that were.",
    "uncalibrated": "not measured; a first estimate that no measurement went into.",
}


def heading(text: str, unit: str, explanation: str, class_: str | None = None) -> Markup:
    words = tag("span", text, tag("small", unit), data_help=explanation, tabindex=0)
    return tag("th", words, scope="col", class_=class_)


def name_cell(standings: Standings, row: Row, pick: str, *after: Markup | None) -> Markup:
    """Return a row's heading. Its radio button covers the row, so a click anywhere selects the liquid."""
    name, picked = row["il"], row["il"] == pick
    radio = tag("input", type="radio", name="pick", data_key="pick", value=name, checked=picked)
    # Only the selected row's link is a stop for the Tab key; the arrow keys choose the row.
    link = tag(
        "a", _OPEN, href=standings.link(name), aria_label=f"Open {label(name)} in Solubility",
        data_help="Open in Solubility.", tabindex=None if picked else -1,
    )  # fmt: skip
    return tag("th", tag("div", tag("label", radio, label(name)), link), *after, scope="row", class_="name")


def places(row: Row) -> str:
    best, worst = row["rank_best"], row["rank_worst"]
    return "–" if pd.isna(best) else str(best) if best == worst else f"{best}–{worst}"


def melting(row: Row, T: float, choices: Choices) -> tuple[str, str, bool]:
    """Return what is known of a liquid's melting in brief and in full, and whether it calls for care at T (K)."""
    shown, point = Shown.of("melting_point_K", choices), row["melting_point_K"]
    if row["state"] == "solid":
        return (
            f"solid, {shown.text(point)}",
            f"Solid: it melts at {shown.text(point)}. These are values of the melt.",
            True,
        )
    if row["state"] == "unknown":
        why = "Its reported melting points do not settle it" if math.isfinite(point) else "No measurement tells"
        return "unknown", f"It may be solid in the absorber. {why}.", True
    if not point <= T:
        coldest = shown.text(row["liquid_at_K"])
        return f"liquid at {coldest}", f"No usable melting point, but it was measured as a liquid at {coldest}.", False
    near = T - point < NEAR_MELTING_K
    return (
        shown.text(point),
        f"Melts at {shown.text(point)}{', only just below the absorber’s temperature' * near}.",
        near,
    )


def melting_cell(row: Row, T: float, choices: Choices) -> Markup:
    brief, full, careful = melting(row, T, choices)
    look = "badge caution" if careful else None if row["melting_point_K"] <= T else "note"
    return tag("td", tag("span", brief, class_=look, data_help=full), class_="wide")


def _gases(standings: Standings) -> list[tuple[str, str, str]]:
    """Return each gas's label, and the ends of the names of its origin's and its counts' columns."""
    gas, over = (parse_solute(name).label for name in (standings.request.gas, standings.request.over))
    return [(gas, "solute", ""), (over, "over", "_over")]


def evidence_in_full(standings: Standings, row: Row) -> list[str]:
    """Return a sentence on each gas."""
    sentences = []
    for gas, role, end in _gases(standings):
        origin, points, papers = row[f"origin_{role}"], row[f"measured_points{end}"], row[f"measured_papers{end}"]
        if origin == "edited":
            text = "from your own fit."
        elif points:
            text = f"{points} measured point{'s' * (points > 1)} from {papers} paper{'s' * (papers > 1)}."
            text += " Laboratories disagree on them." * (role == "solute" and row["disputed"])
        else:
            text = _UNMEASURED.get(origin, f"not measured; {origin} parameters.")
        sentences.append(f"{gas}: {text}")
    return sentences


def evidence(standings: Standings, row: Row) -> str:
    """Return a few words on what a row rests on."""
    if row["origin_solute"] == "edited":
        return "your fit"
    measured = [gas for gas, _, end in _gases(standings) if row[f"measured_points{end}"]]
    if row["measured_points"]:
        return f"{' and '.join(measured)} measured"
    return ", ".join([row["origin_solute"] or "no parameters", *(f"{gas} measured" for gas in measured)])


def evidence_cell(standings: Standings, row: Row) -> Markup:
    solid = row["measured_points"] or row["origin_solute"] == "edited"
    words = tag(
        "span", evidence(standings, row), class_="badge" if solid else "muted",
        data_help=" ".join(evidence_in_full(standings, row)),
    )  # fmt: skip
    dispute = tag("span", "disputed", class_="badge caution", data_help="Laboratories disagree on these points.")
    return tag("td", words, dispute if row["disputed"] else None, class_="words wide")
