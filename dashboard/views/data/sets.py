"""The systems that a visitor's files hold, and the means to pick one out of hundreds."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import lru_cache, partial
from itertools import repeat
from typing import NamedTuple

import pandas as pd

from ileos.data.quantities import normalise
from ileos.properties import MEASUREMENTS
from ileos.substances import find_ion, parse_liquid, parse_solute, readings

from ...fits.words import count
from ...widgets import controls
from ...widgets.controls import Field
from ...widgets.markup import tag

_MAX_OFFERED = 8


class DataSet(NamedTuple):
    """The points of one kind and one system. ``solute`` is empty for a pure liquid."""

    kind: str
    liquid: str
    solute: str

    @property
    def label(self) -> str:
        """Such as "CO₂ in [C₄mim][PF₆]"."""
        measured, liquid = MEASUREMENTS[self.kind], parse_liquid(self.liquid).label
        subject = f"{parse_solute(self.solute).label} in {liquid}" if self.solute else liquid
        return (
            subject
            if measured.method == "solubility"
            else f"{measured.label[0].upper()}{measured.label[1:]} of {subject}"
        )


def count_sets(points: Mapping[str, pd.DataFrame]) -> dict[DataSet, int]:
    """Return the number of points of each set, the largest first."""
    sizes: Counter[tuple[str, str, str]] = Counter()
    for kind, rows in points.items():
        solutes = rows["solute"].tolist() if "solute" in rows else repeat("")
        sizes.update(zip(repeat(kind), rows["il"].tolist(), solutes))
    return {DataSet(*key): size for key, size in sizes.most_common()}


@lru_cache(maxsize=4096)
def _words(data_set: DataSet) -> str:
    gas = parse_solute(data_set.solute).long_name if data_set.solute else ""
    return normalise(
        f"{data_set.label} {MEASUREMENTS[data_set.kind].label} {parse_liquid(data_set.liquid).long_name} {gas}"
    ).lower()


def matching(sets: Mapping[DataSet, int], text: str) -> list[DataSet]:
    """Return the sets of the liquid that a text names, or else those that have each of its words or ions."""
    if named := {liquid.name for liquid in readings(text)}:
        return [each for each in sets if each.liquid in named]
    found = list(sets)
    for word in normalise(text).split():
        if ion := find_ion(word):
            found = [each for each in found if ion in ((liquid := parse_liquid(each.liquid)).cation, liquid.anion)]
        else:
            found = [each for each in found if word.lower() in _words(each)]
    return found


class SetPicker:
    """A search box over the sets, and a button for each of the first that match."""

    def __init__(self, choose: Callable[[DataSet], None]) -> None:
        self._choose = choose
        self._text = ""

    def _search(self, text: object) -> None:
        self._text = str(text)[:300]

    def fields(self, sets: Mapping[DataSet, int], current: DataSet) -> list[Field]:
        """Return nothing if there is no choice to make."""
        if len(sets) < 2:
            return []
        is_long = len(sets) > _MAX_OFFERED
        found = matching(sets, self._text) if is_long else list(sets)
        buttons = [
            controls.button(
                f"{each.label} ({sets[each]:,})",
                partial(self._choose, each),
                primary=each == current,
                key="set " + " ".join(each),
            )
            for each in found[:_MAX_OFFERED]
        ]
        fields = [controls.row(*buttons)]
        if is_long:
            box = tag(
                "input",
                type="text",
                id="find-set",
                data_key="find-set",
                data_live=True,
                value=self._text,
                placeholder="A liquid, an ion, a gas or a property",
            )
            label = tag("label", "Find a system", for_="find-set")
            search = Field(
                tag("div", label, box, class_="field", data_id="find-set"),
                dict.fromkeys(("find-set", "find-set:typing"), self._search),
            )
            rest = (
                f"{len(found) - _MAX_OFFERED:,} more match."
                if len(found) > _MAX_OFFERED
                else ""
                if found
                else "None matches."
            )
            fields = [search, *fields, *([controls.note(rest)] if rest else [])]
        liquids = len({each.liquid for each in sets})
        title = tag("h2", f"Pick a system: {count(len(sets), 'set')} of {count(liquids, 'liquid')}")
        return [
            controls.gather(fields, "section", title, class_="card report", aria_label="Your systems", data_id="sets")
        ]
