"""A call to the library that can be run, remembered, and written out as Python."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

import ileos
from ileos.substances import Liquid, Solute
from ileos.systems import batch

Array = NDArray[np.float64]
Named = tuple[tuple[str, Any], ...]


@dataclass(frozen=True)
class Grid:
    """Values from ``start`` to ``stop``, evenly spaced or by equal ratios."""

    start: float
    stop: float
    count: int = 60
    spacing: str = "linspace"

    def values(self) -> Array:
        """Return the values."""
        if self.spacing == "squares":
            return self.stop * np.linspace(self.start, 1, self.count) ** 2
        return getattr(np, self.spacing)(self.start, self.stop, self.count)

    def __repr__(self) -> str:
        if self.spacing == "squares":
            return f"{self.stop!r} * np.linspace({self.start!r}, 1, {self.count}) ** 2"
        return f"np.{self.spacing}({self.start!r}, {self.stop!r}, {self.count})"


@dataclass(frozen=True)
class Subject:
    """The arguments of ``ileos.system``, or of ``batch`` if there are several liquids."""

    liquids: tuple[Liquid, ...]
    solute: Solute | None
    model: str
    parameters: str | None
    edits: Named = ()

    def build(self) -> Any:
        """Return the system or the batch."""
        return _build(self)

    def code(self) -> str:
        """Return the Python that builds it."""
        names = [liquid.name for liquid in self.liquids]
        head = f"ileos.system({names[0]!r}" if len(names) == 1 else f"ileos.systems.batch({names!r}"
        solute = [repr(self.solute.name)] if self.solute else []
        named = {"model": self.model} | ({"parameters": self.parameters} if self.parameters else {}) | dict(self.edits)
        return ", ".join([head, *solute, *(f"{name}={value!r}" for name, value in named.items())]) + ")"


@lru_cache(maxsize=1024)
def _build(subject: Subject) -> Any:
    rest = subject.solute, subject.model, subject.parameters
    if len(subject.liquids) == 1:
        return ileos.system(subject.liquids[0], *rest, **dict(subject.edits))
    return batch(list(subject.liquids), *rest, **dict(subject.edits))


@dataclass(frozen=True)
class Answer:
    """Flat arrays in SI units. ``x`` is there only if the call chose its own abscissa."""

    values: Array
    reasons: tuple[str, ...]
    origin: str
    warnings: tuple[str, ...] = ()
    interval: tuple[Array, Array] | None = None
    x: Array | None = None


@dataclass(frozen=True)
class Call:
    """``system.function(**arguments).part``, or ``function(system, **arguments)``, which returns y, or x and y."""

    subject: Subject
    function: str | Callable[..., Any]
    arguments: Named = ()
    part: str = ""

    def run(self) -> Answer:
        """Return the answer."""
        result = _result(self.subject, self.function, self.arguments)
        x, y = result if isinstance(result, tuple) else (None, getattr(result, self.part) if self.part else result)
        values = np.asarray(y, dtype=float).ravel()
        interval = getattr(y, "interval", None)
        return Answer(
            values,
            getattr(y, "reasons", ("",) * values.size),
            str(getattr(y, "origin", None) or self.subject.build().origin),
            getattr(y, "warnings", ()),
            interval and (np.ravel(interval[0]), np.ravel(interval[1])),
            None if x is None else np.asarray(x, dtype=float).ravel(),
        )

    def code(self) -> str:
        """Return the call as Python, given that ``system`` has been built."""
        arguments = [f"{name}={list(value) if isinstance(value, tuple) else value!r}" for name, value in self.arguments]
        if callable(self.function):
            return f"{self.function.__name__}({', '.join(['system', *arguments])})"
        return f"system.{self.function}({', '.join(arguments)}){self.part and '.'}{self.part}"


# Remembering results is what makes an edit recompute its own model only, and a pin cost nothing.
@lru_cache(maxsize=512)
def _result(subject: Subject, function: str | Callable[..., Any], arguments: Named) -> Any:
    given = {name: value.values() if isinstance(value, Grid) else value for name, value in arguments}
    system = subject.build()
    return function(system, **given) if callable(function) else getattr(system, function)(**given)
