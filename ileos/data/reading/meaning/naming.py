"""Read the liquid and the solute that a row names in its own cells, in whichever columns those stand."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from ....errors import InputError
from ....substances import find_ion
from ... import quantities as q
from ...files import quote
from ..cells import BLANKS, Cell, is_number, show
from ..layout.blocks import HEADING
from ..words.facts import NO_FACTS, Column, Facts, Name
from ..words.headings import read_heading
from ..words.names import ion_charge, liquid_names, only, solute_names
from ..words.ordinary import unknown_words

NAMING_ROLES = (q.LIQUID, q.SOLUTE, HEADING)
_MAX_DISTINCT = 2000
_MAX_JUDGED = 40
_NAMING_HEADER = re.compile(
    r"(?i)(?:(?:il|ionic|liquid|salt|solvent|compound|component|substance|chemical|material|species|fluid|system|name"
    r"|smiles?|iupac|full|common|canonical|isomeric|abbreviation|acronym|of|the|\d)[\W_]*)+"
)


class _Cell(NamedTuple):
    facts: Facts = NO_FACTS
    charge: int = 0
    is_other: bool = False  # a substance, but no ionic liquid or gas


@lru_cache(maxsize=8192)
def _read_cell(text: str) -> _Cell:
    if options := liquid_names(text):
        return _Cell(Facts(liquid=Name(text, options)))
    if options := solute_names(text):
        return _Cell(Facts(solute=Name(text, options)))
    if charge := ion_charge(text):
        return _Cell(charge=charge)
    heading = read_heading(text)
    facts = Facts(*heading.facts[:5], obstacle=heading.facts.obstacle)
    # A known name with unknown words around it, such as "poly(...)", is another substance.
    if facts.liquid and not facts.solute and (heading.unknown or not facts.liquid.options):
        facts = facts._replace(liquid=Name(text))
    return _Cell(NO_FACTS if heading.is_sentence and not facts.liquid else facts, is_other=heading.names_other)


def role_by_content(column: Column, cells: Iterable[Cell]) -> str:
    """Return the role of a column of text whose header does not tell it, or "" if it names nothing."""
    if column.role == q.SOURCE and not re.match(r"(?i)sample|label", column.label):
        return ""
    texts = [text for text in islice(dict.fromkeys(map(show, cells)), _MAX_DISTINCT) if not is_number(text)]
    if any(map(liquid_names, texts)):
        return q.LIQUID
    read = [_read_cell(text) for text in texts[:_MAX_JUDGED]]
    liquids = sum(bool(cell.facts.liquid or cell.charge) for cell in read)
    solutes = sum(bool(cell.facts.solute or cell.is_other) for cell in read)
    if liquids * 2 >= len(read) > 0:
        return q.LIQUID
    if solutes * 2 >= len(read) > 0 or any(map(solute_names, texts)):
        return q.SOLUTE
    if sum(any(cell.facts.system) for cell in read) * 2 > len(read):
        return HEADING
    is_named = _NAMING_HEADER.fullmatch(column.label) and any(map(unknown_words, texts[:_MAX_JUDGED]))
    return q.LIQUID if is_named else ""


def _of_ions(cations: list[str], anions: list[str]) -> Name:
    for cation, anion in product(cations, anions):
        structures = ".".join(ion.smiles for text in (cation, anion) if (ion := find_ion(text)))
        if options := liquid_names(f"{cation} {anion}") or liquid_names(structures):
            return Name(f"{cation} {anion}", options)
    return Name(" ".join((*cations[:1], *anions[:1])))


def _one_substance(role: str, texts: Mapping[str, str]) -> Facts:
    """Read the cells, by header, that name one substance in different ways: a name, SMILES, a cation and an anion."""
    cells = {label: _read_cell(text) for label, text in texts.items()}
    facts = NO_FACTS
    for cell in cells.values():
        facts = cell.facts.updated(facts)
    charges = {
        label: cell.charge or ("cation" in label.lower()) - ("anion" in label.lower()) for label, cell in cells.items()
    }
    ions = [[texts[label] for label in texts if charges[label] == charge] for charge in (1, -1)]
    liquids = [cell.facts.liquid for label, cell in cells.items() if cell.facts.liquid and not charges[label]]
    liquids += [_of_ions(*ions)] if any(ions) else []
    if known := [name for name in liquids if name.options]:
        if (liquid := only(known)) and liquid.several:
            raise InputError(f"it names more than one liquid: {quote(liquid.text, 120)}")
        if others := [texts[label] for label, cell in cells.items() if cell.is_other]:
            raise InputError(f"it names {quote(others[0])} beside the liquid")
        return facts._replace(liquid=liquid)
    if liquids:
        return facts._replace(liquid=liquids[0])
    if facts.solute or role == HEADING:
        return facts
    unknown = Name(next(iter(texts.values())))
    return facts._replace(liquid=unknown) if role == q.LIQUID else facts._replace(solute=unknown)


class Namer:
    """Reads the names of each row. ``rewritten`` has the text that the user wants read in place of a cell's."""

    def __init__(self, columns: Sequence[Column], rewritten: Mapping[str, str]) -> None:
        self.places = [at for at, column in enumerate(columns) if column.role in NAMING_ROLES]
        self._columns, self._rewritten = columns, rewritten
        self._known: dict[tuple[Cell, ...], Facts] = {}

    def __call__(self, cells: Sequence[Cell]) -> Facts:
        """Return what a row states. Its ``obstacle`` says why it is not about one liquid and at most one solute."""
        key = tuple(cells[at] for at in self.places)
        if key not in self._known:
            try:
                self._known[key] = self._read(cells)
            except InputError as error:
                self._known[key] = Facts(obstacle=str(error))
        return self._known[key]

    def _read(self, cells: Sequence[Cell]) -> Facts:
        # "name 1" and "SMILES 1" are one substance, and "name 2" is another.
        groups: dict[tuple[str, str], dict[str, str]] = {}
        for at in self.places:
            column, text = self._columns[at], show(cells[at])
            if text not in BLANKS:
                index = re.search(r"(?<!column )(?<!#)\d\W*$", column.label)
                key = ("", index[0]) if index else (column.role, "")
                groups.setdefault(key, {})[column.label] = self._rewritten.get(text, text)
        parts = [_one_substance(role or q.LIQUID, texts) for (role, _), texts in groups.items()]
        facts = NO_FACTS
        for part in parts:
            facts = facts.updated(part)
        liquid, solute = (only([name for part in parts if (name := getattr(part, role))]) for role in NAMING_ROLES[:2])
        if several := next((name for name in (liquid, solute) if name and name.several), None):
            raise InputError(f"it is about a mixture of {quote(several.text, 120)}")
        return facts._replace(liquid=liquid, solute=solute, obstacle=facts.obstacle and f"its name {facts.obstacle}")
