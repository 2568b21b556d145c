"""Choose a liquid: by cation family, chain length and anion, or by any name or SMILES."""

from dataclasses import dataclass
from functools import cache, lru_cache, partial
from weakref import WeakKeyDictionary

from ileos import InputError
from ileos.data.inventory import KINDS, measured_liquids
from ileos.substances import (
    ANIONS,
    CATION_FAMILIES,
    CHAIN_LENGTHS,
    MAX_CHAIN_LENGTH,
    Family,
    Liquid,
    Solute,
    find_ion,
    nearest_liquids,
    parse_liquid,
    reaction,
    readings,
)
from ileos.substances.ions import HEADS

from ..shell.state import State
from . import controls
from .controls import Field, Value
from .markup import icon, tag

MARK = "●"
_MARK_HELP = f" {MARK} marks what has bundled measurements of this, at some chain length."
_LENS = icon("M11 4a7 7 0 1 0 0 14a7 7 0 1 0 0-14M16 16l5 5")
_MAX_SUGGESTIONS = 6
_MAX_TEXT = 2000
_USUAL_CHAIN = 4


@dataclass(frozen=True)
class Topic:
    """What is being looked at. Choices with measurements of this ``kind`` are marked: of any kind, if it is None.

    Choices that react with ``solute`` are disabled.
    """

    kind: str | None = None
    solute: Solute | None = None

    def measured(self) -> frozenset[Liquid]:
        """Return the liquids that have such measurements."""
        return _measured(self)


ANYTHING = Topic()


@cache
def _measured(topic: Topic) -> frozenset[Liquid]:
    known = topic.kind is None or topic.kind in KINDS
    return frozenset(measured_liquids(topic.kind, topic.solute) if known else ())


@dataclass
class _Search:
    """What one visitor has typed and been offered, and the family in which they last moved the slider."""

    text: str = ""
    remark: str = ""
    offers: tuple[Liquid, ...] = ()
    last: Liquid | None = None
    visit: int = 0  # the step of the browser's history that the text belongs to


_SEARCHES: WeakKeyDictionary[State, _Search] = WeakKeyDictionary()


@lru_cache(maxsize=4096)
def _measured_lengths(family: Family, topic: Topic) -> tuple[int, ...]:
    measured = topic.measured()
    lengths = range(1, MAX_CHAIN_LENGTH + 1) if family.has_chain else [0]
    return tuple(n for n in lengths if Liquid(family, n) in measured)


@cache
def _measured_families(topic: Topic) -> frozenset[Family]:
    # An onium belongs to one family for each of its chains.
    cations = {liquid.cation for liquid in topic.measured()}
    members = (
        Liquid(Family(name, ANIONS[0].name), n) for name in CATION_FAMILIES for n in range(1, MAX_CHAIN_LENGTH + 1)
    )
    heads = [(member.family.cation, member.cation) for member in members if member.cation in cations]
    found = {(liquid.cation, liquid.anion.name) for liquid in topic.measured()}
    return frozenset(Family(name, anion.name) for name, ion in heads for anion in ANIONS if (ion, anion.name) in found)


def _marked(label: str, measured: bool) -> str:
    return f"{label} {MARK}" if measured else label


def _head_name(family: Family) -> str:
    head = HEADS.get(Liquid(family, _USUAL_CHAIN).cation.kind)
    return f" {head.long_name}" if head else ""


@lru_cache(maxsize=512)
def cation_options(family: Family, topic: Topic) -> dict[str, str]:
    """Return the label of each cation family, marked if it was measured with this family's anion."""
    families = (Family(name, family.anion) for name in dict.fromkeys([*CATION_FAMILIES, family.cation]))
    measured = _measured_families(topic)
    return {each.cation: _marked(each.cation_label, each in measured) + _head_name(each) for each in families}


@lru_cache(maxsize=512)
def anion_options(family: Family, topic: Topic) -> tuple[dict[str, str], dict[str, str]]:
    """Return the label of each anion, marked if it was measured with this family's cation; and why some cannot work."""
    labels, reasons = {}, {}
    for name in dict.fromkeys([*(anion.name for anion in ANIONS), family.anion]):
        liquid = Liquid(Family(family.cation, name), _USUAL_CHAIN)
        reacts = topic.solute and reaction(liquid, topic.solute)
        labels[name] = _marked(f"[{liquid.anion.label}]", liquid.family in _measured_families(topic))
        labels[name] += f" {liquid.anion.long_name}" if liquid.anion.known and not reacts else ""
        reasons[name] = f"reacts with {topic.solute.label}" if reacts and topic.solute else ""
    return labels, reasons


def _suggest(text: str, current: Liquid, topic: Topic) -> tuple[Liquid, ...]:
    """Return the liquids that an unfinished or misspelt text may mean, the measured ones first."""
    everything = measured_liquids()
    if ion := find_ion(text):
        partner = Liquid.of(ion, current.anion) if ion.charge > 0 else Liquid.of(current.cation, ion)
        others = [liquid for liquid in everything if ion in (liquid.cation, liquid.anion)]
        found = [partner, *sorted(others, key=lambda liquid: liquid not in topic.measured())]
    else:
        words = text.casefold().split()
        names = {liquid: f"{liquid.name} {liquid.long_name}".casefold() for liquid in everything}
        holding = [liquid for liquid, name in names.items() if all(word in name for word in words)]
        found = sorted(holding, key=lambda liquid: liquid not in topic.measured())
        found += nearest_liquids(text, _MAX_SUGGESTIONS)
    return tuple(dict.fromkeys(found))[:_MAX_SUGGESTIONS]


class _Picker:
    def __init__(self, state: State, topic: Topic) -> None:
        self._state, self._topic = state, topic
        self._search = _SEARCHES.setdefault(state, _Search())

    @property
    def liquid(self) -> Liquid:
        # [N1112] is in two families, and the slider must not jump from one to the other as it passes.
        liquid, last = parse_liquid(self._state.liquid), self._search.last
        return last if last is not None and last == liquid else liquid

    def _choose(self, liquid: Liquid, _click: object = None) -> None:
        if not liquid.known and liquid.name not in self._state.own_liquids:
            self._state.add_own_liquid(liquid.name)
        search = self._search
        search.text, search.remark, search.offers, search.last = "", "", (), liquid
        self._state.liquid = liquid.name

    def _typing(self, text: object) -> None:
        search = self._search
        search.text, search.remark = str(text)[:_MAX_TEXT], ""
        wanted = search.text.strip()
        meanings = readings(wanted)
        search.offers = meanings or (_suggest(wanted, self.liquid, self._topic) if len(wanted) > 1 else ())
        if len(meanings) > 1:
            search.remark = "That name is used for more than one liquid. Which do you mean?"

    def _entered(self, text: object) -> None:
        self._typing(text)
        search = self._search
        if search.text.strip() and not search.remark:
            try:
                self._choose(parse_liquid(search.text, ask=True))
            except InputError as error:
                # A name's error goes on to list the nearest names, which stand here as buttons.
                named = search.offers and str(error).startswith("Unknown")
                search.remark = "No liquid has that name. These are near:" if named else str(error)

    def search(self) -> list[Field]:
        search = self._search
        if search.visit != self._state.visits:
            search.text, search.remark, search.offers, search.visit = "", "", (), self._state.visits
        box = tag(
            "input", type="text", value=search.text, data_key="search", data_live=True, placeholder="Name or SMILES",
            aria_label="Find a liquid by name or SMILES", autocomplete="off", autocapitalize="off", spellcheck="false",
        )  # fmt: skip
        html = tag("div", _LENS, box, class_="field search", data_id="search")
        offers = [self._offer(place, liquid) for place, liquid in enumerate(search.offers)]
        remark = tag("p", search.remark, class_="note", role="status") if search.remark else None
        found = [controls.gather(offers, "div", remark, class_="found", data_id="found")] if offers or remark else []
        return [Field(html, {"search": self._entered, "search:typing": self._typing}), *found]

    def _offer(self, place: int, liquid: Liquid) -> Field:
        label = _marked(liquid.label, liquid in self._topic.measured())
        if self._search.remark and len(self._search.offers) < _MAX_SUGGESTIONS // 2 and liquid.known:
            label += f" {liquid.cation.long_name}"
        explanation = liquid.long_name if liquid.known else f"Your own liquid, {liquid.smiles}"
        return controls.button(label, partial(self._choose, liquid), help=explanation, key=f"found-{place}")

    def _change(self, part: str, name: str) -> None:
        liquid = self.liquid
        family = Family(**{"cation": liquid.family.cation, "anion": liquid.family.anion, part: name})
        self._choose(Liquid(family, liquid.n or _USUAL_CHAIN))

    def cation(self) -> Field:
        family = self.liquid.family
        explanation = f"The cation's head, and the chains that stay as they are.{_MARK_HELP}"
        value = Value("cation", "Cation", family.cation, partial(self._change, "cation"), explanation)
        return controls.choice(value, cation_options(family, self._topic))

    def anion(self) -> Field:
        family = self.liquid.family
        labels, reasons = anion_options(family, self._topic)
        value = Value("anion", "Anion", family.anion, partial(self._change, "anion"), _MARK_HELP.strip())
        return controls.choice(value, labels, disabled=reasons)

    def _set_chain(self, n: float) -> None:
        self._choose(Liquid(self.liquid.family, round(n)))

    def chain(self, marks: bool) -> list[Field]:
        liquid = self.liquid
        if not liquid.family.has_chain:
            return []
        explanation = "n, the number of carbon atoms in the cation's chain."
        length = Value("n", "Chain length n", liquid.n, self._set_chain, explanation, (1, MAX_CHAIN_LENGTH))
        fields = [controls.slider(length, CHAIN_LENGTHS[0], CHAIN_LENGTHS[-1])]
        if marks and (measured := _measured_lengths(liquid.family, self._topic)):
            chips = Value("measured-n", f"{MARK} Measured", liquid.n, self._set_chain, "Go to a measured chain length.")
            fields.append(controls.choice(chips, {n: str(n) for n in measured}, "chips small"))
        return fields

    def _choose_own(self, name: str) -> None:
        if name:
            self._choose(parse_liquid(name))

    def own(self) -> list[Field]:
        names, liquid = self._state.own_liquids, self.liquid
        fields = []
        if names:
            options = {"": "Choose one…"} | {name: f"{parse_liquid(name).label} {name}" for name in names}
            chosen = liquid.name if liquid.name in names else ""
            value = Value("own", "Yours", chosen, self._choose_own)
            fields.append(controls.choice(value, options))
        if not liquid.known:
            fields.append(Field(tag("p", tag("code", liquid.smiles), class_="note smiles")))
        return fields


def liquid_fields(state: State, topic: Topic = ANYTHING, anion: bool = True, chain: bool = True) -> list[Field]:
    """Return the controls that choose the state's liquid.

    Parameters
    ----------
    state : State
    topic : Topic
        Decides which choices are marked as measured, and which are disabled because they react.
    anion, chain : bool
        False for a plot that runs through all anions, or all chain lengths.
    """
    picker = _Picker(state, topic)
    return [
        *picker.search(),
        *picker.own(),
        picker.cation(),
        *([picker.anion()] if anion else []),
        *(picker.chain(marks=anion) if chain else []),
    ]
