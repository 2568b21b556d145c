"""Settle which liquid and which solute a row is about. A name from the caller never relabels one from the file."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from ....errors import InputError
from ....substances import nearest_liquids, parse_liquid, parse_solute, reaction
from ... import quantities as q
from ...files import quote
from ..layout.blocks import Block
from ..words.facts import NO_FACTS, Facts, Name

ROLES = (q.LIQUID, q.SOLUTE)
# Looking for the nearest names is slow, and a compilation has hundreds of unknown ones.
_MAX_SUGGESTIONS = 20


class Question(InputError):
    """Something that the user must settle before a block can be read."""


class Unnamed(Question):
    """Neither the file nor the caller says which liquid, or which solute, was measured."""

    def __init__(self, role: str) -> None:
        super().__init__(f"The file does not say which {role} was measured. Name the {role}, or add a {role!r} column.")
        self.role = role


class Ambiguous(InputError):
    """A name means several liquids."""

    def __init__(self, name: Name) -> None:
        meanings = " or ".join(f"{option} ({parse_liquid(option).long_name})" for option in name.options)
        super().__init__(
            f"{quote(name.text)} can mean {meanings}. Say which, by naming it as the liquid or in the file."
        )
        self.name = name


class OtherSystem(Exception):
    """A row is about a system that was not asked for."""


@dataclass
class Request:
    """What the caller says of the system, and what the file as a whole names.

    Attributes
    ----------
    chosen
        Names the system where the file does not, and selects it where the file does.
    assumed
        Names the system where the file does not, and selects nothing.
    """

    chosen: Facts = NO_FACTS
    assumed: Facts = NO_FACTS
    named: set[str] = field(default_factory=set)  # the roles that some heading names
    titles: set[frozenset[str]] = field(default_factory=set)  # the unknown words of each first title
    unknown_liquids: list[str] = field(default_factory=list)
    explained: dict[str, str] = field(default_factory=dict)

    def survey(self, blocks: Sequence[Block]) -> None:
        """Take note of the file's headings."""
        for block in blocks:
            self.named |= block.outline.facts.stated().intersection(ROLES)
            if (doubt := block.outline.doubt) and not doubt.firm:
                self.titles.add(doubt.words)

    def fallback(self, role: str, block: Block) -> Name:
        """Return the name for rows that have none, unless a heading that was not understood may be one."""
        doubt = block.outline.doubt
        if doubt and (doubt.firm or role in self.named or len(self.titles) > 1):
            what = f"the heading {quote(doubt.text)}" if doubt.line else f"the sheet's name {quote(doubt.text)}"
            raise InputError(f"{what} was not understood, and may name another {role}")
        if name := getattr(self.chosen, role) or getattr(self.assumed, role):
            return name
        raise Unnamed(role)

    def unknown(self, role: str, name: Name) -> InputError:
        """Return why a name cannot be used."""
        if name.several:
            return InputError(f"its heading names more than one {role}, {quote(name.text)}")
        if name.text not in self.explained:
            self.explained[name.text] = f"{quote(name.text)} is no {role} that ileos knows"
            self.unknown_liquids += [name.text] * (role == q.LIQUID)
            if role == q.LIQUID and len(self.explained) <= _MAX_SUGGESTIONS:
                self.explained[name.text] += _advice(name.text)
        return InputError(self.explained[name.text])

    def settle(self, role: str, name: Name, block: Block) -> str:
        """Return the usual spelling of a name, if it is the one that was asked for."""
        wanted: Name | None = getattr(self.chosen, role)
        options = name.options or ((name.text,) if name.text in block.foreign_masses else ())
        if not options:
            raise self.unknown(role, name)
        if wanted and wanted.key not in options:
            raise OtherSystem
        if not wanted and len(options) > 1:
            raise Ambiguous(name)
        return wanted.key if wanted else options[0]


def _advice(text: str) -> str:
    if "+]" in text and " " not in text:
        try:
            parse_liquid(text)
        except InputError as error:
            return f". {error}"
    nearest = " or ".join(liquid.name for liquid in nearest_liquids(text, 2))
    return (
        f" (the nearest is {nearest}; any other salt can be given as SMILES)"
        if nearest
        else ", but it can be given as SMILES"
    )


@lru_cache(maxsize=4096)
def refusal(liquid: str, solute: str) -> str:
    """Return why no model covers a solute in a liquid, or ""."""
    return reaction(parse_liquid(liquid), parse_solute(solute))
