"""The verdict, what each filter removed, and the one click that mends an empty list."""

import re
from collections.abc import Callable
from functools import partial

from ileos.screening import NOT_MODELLED, parse_feed
from ileos.screening.limits import Limits, is_own
from ileos.screening.scenario import ONE_PHASE_BELOW
from ileos.screening.verdict import LOWER_THE_PRESSURE, mend_text
from ileos.substances import parse_solute

from ...shell.state import State
from ...widgets import controls
from ...widgets.controls import Field, gather
from ...widgets.markup import Markup, explained, tag
from ...widgets.units import PRESSURE_UNITS
from .columns import readable
from .fields import apply_preset
from .selected import standing
from .settings import OPENING, Settings
from .standings import Standings, label, set_limits

_LOADS = "The stripper would load the liquid: every liquid holds at least as much there as in the absorber."
_UNHIDDEN: dict[str, list[str]] = {"hide": [], "families": [], "anions": []}
_UNBROKEN = re.compile(r"((?:\[[^\s\]]{1,20}\]){2}|[\d.]+ (?:%|mPa s|m³|GJ/t))")


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def model_mends(state: State, settings: Settings) -> list[Field]:
    """Return buttons that undo each choice that can leave a scenario without numbers."""
    mends: dict[str, tuple[bool, Callable[[], None]]] = {
        "Use the recommended model": (settings.model != "auto", partial(setattr, settings, "model", "auto")),
        "Use the best parameters": (state.parameters == "published", partial(setattr, state, "parameters", "auto")),
        "Clear the whole composition": (bool(settings.feed), partial(setattr, settings, "feed", "")),
    }
    return [controls.button(text, action, primary=True) for text, (applies, action) in mends.items() if applies]


def _mends(standings: Standings, state: State, settings: Settings) -> list[Field]:
    short_list, request, unit = standings.short_list, standings.request, PRESSURE_UNITS[state.p_unit]
    sifted = short_list.sifted
    action: Callable[[], object]
    if short_list.solved.problem:
        share = parse_feed(request.feed, request.gas, request.over)[parse_solute(request.gas)]
        low = max(float(f"{request.p * share / 10:.1g}"), 1e-9)
        text = f"Strip at {unit.text(low)}" + " and the absorber's temperature" * (request.stripper_T < request.T)
        action = partial(settings.param.update, stripper_p=low, stripper_T=max(request.stripper_T, request.T))
    elif (highest := sifted.table.attrs.get(ONE_PHASE_BELOW)) and LOWER_THE_PRESSURE in short_list.verdict[0]:
        text, action = f"Lower the pressure to {unit.text(highest)}", partial(settings.param.update, p=highest)
    elif mended := sifted.limits.mended(sifted.table):
        text, action = _capital(mend_text(sifted.limits, mended)), partial(set_limits, settings, mended)
    elif short_list.hidden:
        text, action = "Show the hidden liquids", partial(settings.param.update, **_UNHIDDEN)
    else:
        restart = partial(apply_preset, state, settings, OPENING)
        return model_mends(state, settings) or [controls.button("Start again", restart, primary=True, key="mend")]
    return [controls.button(text, action, primary=True, key="mend")]


def _paragraph(sentence: str) -> Markup:
    """Keep each liquid's name, and each number with its unit, on one line."""
    pieces = _UNBROKEN.split(sentence)
    return tag("p", *(tag("b" if "[" in text else "span", text) if at % 2 else text for at, text in enumerate(pieces)))


def verdict(standings: Standings, state: State, settings: Settings) -> Field:
    """Return the verdict or, if the short list is empty, the cause and its mend."""
    short_list = standings.short_list
    if short_list.listed.empty:
        cause = tag("p", _LOADS if short_list.solved.problem else readable(short_list.verdict[0]))
        return gather(_mends(standings, state, settings), "div", cause, class_="verdict empty", role="status")
    return Field(tag("div", *map(_paragraph, short_list.verdict), class_="verdict", role="status"))


def _filter_words(limits: Limits) -> dict[str, tuple[str, str]]:
    return {
        "reacts": ("react", "They react with a gas of the feed, and ileos models only physical absorption."),
        "no value": ("without a value", "The model gives them no circulation. The full table has each reason."),
        "solid": ("solid", ""),
        "unknown": ("not known to be liquid", ""),
        "viscosity": (f"above {1000 * (limits.max_viscosity or 0):g} mPa s", ""),
        "purity": (f"below {100 * (limits.min_purity or 0):g} % purity", ""),
    }


def filter_counts(standings: Standings, settings: Settings) -> Field:
    """Return how many liquids each filter removed. Each that can be loosened is a button."""
    short_list, counts = standings.short_list, []
    table, limits = short_list.sifted.table, short_list.sifted.limits
    if short_list.hidden:
        show = partial(settings.param.update, **_UNHIDDEN)
        counts.append(controls.button(f"{short_list.hidden} hidden", show, help="Click to show them.", key="unhide"))
    for name, (words, why) in _filter_words(limits).items():
        if not (count := short_list.removed[name]):
            continue
        if looser := limits.loosened(table, name):
            action, offer = partial(set_limits, settings, looser), f"Click to {mend_text(limits, looser)}."
            counts.append(controls.button(f"{count} {words}", action, help=offer, key=f"loosen-{name}"))
        else:
            counts.append(Field(explained(f"{count} {words}", why, "term fixed")))
    if limits != Limits():
        counts.append(controls.button("Reset the limits", partial(set_limits, settings, Limits())))
    kept = f"{len(short_list.listed)} of {len(short_list.solved.table)} pass." + " Left out:" * bool(counts)
    return gather(counts, "div", tag("span", kept), class_="row filters", role="group", aria_label="Filters")


def own_liquids(standings: Standings, state: State) -> list[Field]:
    """Offer the visitor's own fits to the ranking, or say what became of those that are not on the short list."""
    if not state.user_parameters:
        return []
    if state.parameters != "user":
        return [gather([controls.button("Rank your own fits too", partial(setattr, state, "parameters", "user"))])]
    table = standings.short_list.solved.table
    if not (own := list(table["il"][is_own(table)])):
        gas = parse_solute(standings.request.gas).label
        return [controls.note(f"None of your fits is for {gas} in a model that covers both gases.")]
    missing = [name for name in own if name not in standings.short_list.places]
    return [controls.note(f"Your {label(name)} is {standing(standings, name)}.") for name in missing]


def not_modelled() -> Field:
    return controls.note(
        "Ideal limits of one absorber and one stripper. Viscosity is a correlation for the gas-free liquid. "
        f"Not modelled: {NOT_MODELLED}."
    )
