"""What a heading or a header can say about the numbers under it."""

from dataclasses import dataclass
from typing import NamedTuple

from ... import quantities as q

# Stands for every index in `Facts.owners`.
ANY = "*"


class Name(NamedTuple):
    """A substance as the file writes it. ``options`` are its usual spellings: none if it is unknown."""

    text: str
    options: tuple[str, ...] = ()
    several: bool = False  # the text lists more than one substance

    @property
    def key(self) -> str:
        """The same for any two spellings of one substance."""
        return self.options[0] if len(self.options) == 1 else self.text


class Facts(NamedTuple):
    """What holds for rows that do not state it themselves. ``T`` is in K and ``p`` in Pa."""

    liquid: Name | None = None
    solute: Name | None = None
    T: float | None = None
    p: float | None = None
    x: "tuple[Column, float] | None" = None  # a fixed composition: how it is written, and its number
    owners: tuple[tuple[str, str], ...] | None = None  # whose fraction x1, x2 or a plain x is
    quantity: "Column | None" = None  # what was measured, for columns that do not say
    per_molality: bool | None = None  # Henry constants are on the molality basis
    dissolved: bool | None = None  # the liquid holds a solute, so its properties are not those of the pure liquid
    obstacle: str | None = None  # why the numbers cannot be used

    def stated(self) -> set[str]:
        """Return the names of the facts that are known."""
        return {name for name, value in zip(self._fields, self, strict=True) if value is not None}

    def updated(self, newer: "Facts") -> "Facts":
        """Return these facts, overruled by newer ones."""
        return Facts._make(old if new is None else new for old, new in zip(self, newer, strict=True))

    def without(self, names: set[str]) -> "Facts":
        """Return these facts, less some."""
        return Facts._make(None if name in names else value for name, value in zip(self._fields, self, strict=True))

    @property
    def system(self) -> tuple[object, ...]:
        """What tells one series of measurements from another."""
        return self.liquid and self.liquid.key, self.solute and self.solute.key, self.T, self.p, self.x


NO_FACTS = Facts()


@dataclass(frozen=True)
class Column:
    """How a column is read. Its numbers times ``scale`` are in ``unit``; with no unit, the user must be asked."""

    label: str
    role: str = q.IGNORED
    unit: q.Unit | None = None
    scale: float = 1.0
    facts: Facts = NO_FACTS
    index: str = ""  # the component's number, as in x1
    owner: str = ""  # whose composition it is, the liquid's or the solute's, if the header says
    saturation: bool = False
    initial: bool = False  # a state before equilibrium, such as P0
    certain: bool = True  # every word of the header was understood
    dismissed: bool = False  # ignored on purpose, not for want of understanding
    corrected: bool = False  # the user said how to read it
    assumption: str = ""

    @property
    def is_numeric(self) -> bool:
        """Whether it holds a condition or a measured value."""
        return self.role in q.NUMERIC_ROLES

    @property
    def is_unknown(self) -> bool:
        """Whether its header was not understood."""
        return self.role == q.IGNORED and not self.dismissed

    @property
    def reading(self) -> str:
        """The role and unit in words, as a correction gives them."""
        if not self.is_numeric:
            return self.role
        role = f"{self.role} of the liquid" if self.owner == q.LIQUID else self.role
        if self.unit is None:
            return f"{role}: unit unknown"
        return f"{role}: {f'{self.scale:g} × ' if self.scale != 1 else ''}{self.unit.name}"
