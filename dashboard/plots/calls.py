"""A call to the library that can be run, remembered, and written out as Python."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

import ileos
from ileos.models.correlations import CORRELATIONS
from ileos.substances import Liquid, Solute
from ileos.systems import batch, covers, feed

from .memory import SHARED, Memory

Array = NDArray[np.float64]
Named = tuple[tuple[str, Any], ...]

# The name under which the dashboard saves a visitor's parameters, and a script finds them.
SAVED_FILE = "ileos-parameters.toml"
# What a remembered system and a remembered result take, roughly.
_BYTES_PER_LIQUID, _BYTES_PER_RESULT, _BYTES_PER_VALUE = 4000, 1200, 70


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
    """The arguments of ``ileos.system``; of ``batch`` for several liquids; or of ``feed`` with a ``second`` gas.

    ``saved`` is what ``parameters`` stands for if it is `SAVED_FILE`. Results are kept in ``memory``.
    """

    liquids: tuple[Liquid, ...]
    solute: Solute | None
    model: str
    parameters: str | None
    edits: Named = ()
    second: Solute | None = None
    saved: Any = field(default=None, compare=False)
    memory: Memory = field(default=SHARED, compare=False)

    def build(self) -> Any:
        """Return the system, the batch or the feed."""
        return self.memory.recall(self, self._build, lambda _: _BYTES_PER_LIQUID * len(self.liquids))

    def _build(self) -> Any:
        choice = self.model, self.saved or self.parameters
        if self.solute and self.second:
            return feed(self.liquids[0], [self.solute, self.second], *choice, **dict(self.edits))
        if len(self.liquids) == 1:
            return ileos.system(self.liquids[0], self.solute, *choice, **dict(self.edits))
        return batch(list(self.liquids), self.solute, *choice, **dict(self.edits))

    def covered(self) -> bool:
        """Return whether the model has parameters for the first liquid, with every gas."""
        return self.memory.recall((self, "covered"), self._covered)

    def _covered(self) -> bool:
        choice = self.model, self.saved or self.parameters
        solutes = [self.solute, self.second] if self.second else [self.solute]
        try:
            if self.model in CORRELATIONS:
                return self.build() is not None
            return all(covers(self.liquids[0], solute, *choice, **dict(self.edits)) for solute in solutes)
        except (ileos.InputError, ileos.NoParameters):
            return False

    def code(self) -> str:
        """Return the Python that builds it."""
        names = [liquid.name for liquid in self.liquids]
        if self.solute and self.second:
            head = [f"ileos.systems.feed({names[0]!r}", repr([self.solute.name, self.second.name])]
        else:
            head = [f"ileos.system({names[0]!r}" if len(names) == 1 else f"ileos.systems.batch({names!r}"]
            head += [repr(self.solute.name)] if self.solute else []
        named = {"model": self.model} | ({"parameters": self.parameters} if self.parameters else {}) | dict(self.edits)
        return ", ".join([*head, *(f"{name}={value!r}" for name, value in named.items())]) + ")"


@dataclass(frozen=True)
class Answer:
    """Flat arrays in SI units. ``x`` is there only if the call chose its own abscissa.

    A batch has the ``origins`` and the ``own_warnings`` of each of its liquids too.
    """

    values: Array
    reasons: tuple[str, ...]
    origin: str
    warnings: tuple[str, ...] = ()
    interval: tuple[Array, Array] | None = None
    x: Array | None = None
    origins: tuple[str, ...] = ()
    own_warnings: tuple[tuple[str, ...], ...] = ()


@dataclass(frozen=True)
class Call:
    """``system.function(**arguments)`` or ``function(system, **arguments)``, or one ``part`` of that.

    A function of one's own returns y, or x and y.
    """

    subject: Subject
    function: str | Callable[..., Any]
    arguments: Named = ()
    part: str = ""

    def _solve(self) -> Any:
        given = {name: value.values() if isinstance(value, Grid) else value for name, value in self.arguments}
        system, function = self.subject.build(), self.function
        return function(system, **given) if callable(function) else getattr(system, function)(**given)

    def run(self) -> Answer:
        """Return the answer."""
        # Remembering results is what makes an edit recompute its own model only, and a pin cost nothing.
        result = self.subject.memory.recall((self.subject, self.function, self.arguments), self._solve, _size)
        x, y = result if isinstance(result, tuple) else (None, result[self.part] if self.part else result)
        values = np.asarray(y, dtype=float).ravel()
        interval = getattr(y, "interval", None)
        return Answer(
            values,
            getattr(y, "reasons", ("",) * values.size),
            str(getattr(y, "origin", None) or self.subject.build().origin),
            getattr(y, "warnings", ()),
            interval and (np.ravel(interval[0]), np.ravel(interval[1])),
            None if x is None else np.asarray(x, dtype=float).ravel(),
            *((y.origins, y.warnings_by_liquid) if len(self.subject.liquids) > 1 else ()),
        )

    def code(self) -> str:
        """Return the call as Python, given that ``system`` has been built."""
        arguments = [f"{name}={list(value) if isinstance(value, tuple) else value!r}" for name, value in self.arguments]
        part = f"[{self.part!r}]" if self.part else ""
        if callable(self.function):
            return f"{self.function.__name__}({', '.join(['system', *arguments])}){part}"
        return f"system.{self.function}({', '.join(arguments)}){part}"


def _size(result: Any) -> int:
    parts = result.values() if isinstance(result, Mapping) else result if isinstance(result, tuple) else [result]
    return sum(_BYTES_PER_RESULT + _BYTES_PER_VALUE * np.size(part) for part in parts)
