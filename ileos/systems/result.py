"""Answers that carry their unit, their origin and how far they can be trusted."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..models.arithmetic import Array


@dataclass(frozen=True, eq=False, repr=False)
class Result(NDArrayOperatorsMixin):
    """Computed values. ``np.asarray``, ``float``, indexing and arithmetic all give plain numbers.

    Attributes
    ----------
    values : array
        In ``unit``, shaped as the arguments broadcast; NaN where there is no solution.
    reasons : tuple of str
        One per point, in the order of ``values.ravel()``: why it has no solution, or "".
    warnings : tuple of str
        What to know before relying on the values.
    origin : str
        The least trustworthy origin among the parameters used.
    interval : pair of arrays, or None
        Lower and upper ends of the 90 % interval, where errors were measured for this property and these parameters.
    """

    values: Array
    unit: str
    reasons: tuple[str, ...]
    warnings: tuple[str, ...]
    origin: str
    model: str
    parameters: str
    interval: tuple[Array, Array] | None = None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.values.shape

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype) if copy else np.asarray(self.values, dtype=dtype)

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **kwargs: Any) -> Any:
        # Results are frozen, so `result *= 2` binds the name to a new array.
        if any(isinstance(out, Result) for out in kwargs.get("out", ())):
            del kwargs["out"]
        return getattr(ufunc, method)(*(each.values if isinstance(each, Result) else each for each in inputs), **kwargs)

    def __float__(self) -> float:
        if self.values.size != 1:
            raise TypeError(f"This result holds {self.values.size} values; use np.asarray(result) or index it.")
        return float(self.values.item())

    def __len__(self) -> int:
        return len(self.values)

    def __bool__(self) -> bool:
        return bool(self.values)

    def __iter__(self) -> Iterator[Any]:
        return iter(self.values)

    def __getitem__(self, index: Any) -> Any:
        return self.values[index]

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else repr(self)

    def __repr__(self) -> str:
        numbers = np.array2string(self.values, formatter={"float_kind": "{:.5g}".format}, threshold=12)
        lines = [f"{numbers} {self.unit} ({self.model}, {self.origin})"]
        lines += [f"  no solution: {reason}" for reason in dict.fromkeys(self.reasons) if reason]
        return "\n".join(lines + [f"  warning: {warning}" for warning in self.warnings])


class Results(Mapping[str, Result]):
    """Several results of one calculation, by key or by attribute. They share their reasons, warnings and origin."""

    def __init__(self, parts: Mapping[str, Result]) -> None:
        self._parts = dict(parts)

    def __getitem__(self, name: str) -> Result:
        return self._parts[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._parts)

    def __len__(self) -> int:
        return len(self._parts)

    def __getattr__(self, name: str) -> Any:
        parts = vars(self).get("_parts", {})
        if name in parts:
            return parts[name]
        if parts and name in ("reasons", "warnings", "origin", "model", "parameters"):
            return getattr(next(iter(parts.values())), name)
        raise AttributeError(f"No part called {name!r}; there are {', '.join(parts) or 'none'}.")

    def __repr__(self) -> str:
        return "\n".join(f"{name}: {part!r}" for name, part in self._parts.items())
