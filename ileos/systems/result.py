"""Answers that carry their unit, their origin and how far they can be trusted."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..figures import draw
from ..models.arithmetic import Array
from ..substances import Liquid, Solute
from . import tables

if TYPE_CHECKING:
    import pandas as pd

Value = TypeVar("Value")
_REQUIRED: Any = object()


class _Deferred(Generic[Value]):
    """A field that may be given as a function, which runs when the field is first read.

    For thousands of liquids, or inside a fit, warnings and intervals cost more than the values.
    """

    def __init__(self, default: Value = _REQUIRED) -> None:
        self._default = default

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, instance: Any, owner: type) -> Value:
        if instance is None:
            if self._default is _REQUIRED:
                raise AttributeError(self._name)
            return self._default
        if callable(value := vars(instance)[self._name]):
            value = vars(instance)[self._name] = value()
        return value

    def __set__(self, instance: Any, value: Value | Callable[[], Value]) -> None:
        vars(instance)[self._name] = value


@dataclass(frozen=True, eq=False, repr=False)
class Result(NDArrayOperatorsMixin):
    """Computed values. ``np.asarray``, ``float``, ``round``, indexing and arithmetic all give plain numbers.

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
    model, parameters : str
        The one model and the set that gave every value.
    interval : pair of arrays, or None
        Lower and upper ends of the 90 % interval, where errors were measured for this property and these parameters.
    origins, warnings_by_liquid : tuple
        The origin and the warnings of each liquid of a batch; "" and () for one that is not covered.
    conditions : mapping
        The arguments in SI units, each shaped as ``values``.
    liquid, solute, property, column
        What was computed, and its heading in `to_frame`. ``liquid`` is a tuple for a batch.

    Examples
    --------
    >>> import ileos
    >>> x = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published").solubility(333.15, [1e6, 5e6])
    >>> x
    [0.093009 0.3412] mol/mol (gc-eos, published)
    >>> round(100 * x[1])
    34
    """

    values: Array
    unit: str
    reasons: tuple[str, ...]
    warnings: _Deferred[tuple[str, ...]] = _Deferred()
    origin: _Deferred[str] = _Deferred()
    model: str  # type: ignore[misc]
    parameters: str  # type: ignore[misc]
    interval: _Deferred[tuple[Array, Array] | None] = _Deferred(None)
    origins: _Deferred[tuple[str, ...]] = _Deferred(())
    warnings_by_liquid: _Deferred[tuple[tuple[str, ...], ...]] = _Deferred(())
    conditions: Mapping[str, Array] = field(default_factory=dict)
    liquid: Liquid | tuple[Liquid, ...] | None = None
    solute: Solute | None = None
    column: str = "value"

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of ``values``."""
        return self.values.shape

    # After the last use of the built-in of that name.
    property: str = ""

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with one row for each point.

        Returns
        -------
        DataFrame
            The conditions, the values and their interval in SI units, then ``model``, ``origin`` and ``reason``.
            ``attrs["warnings"]`` holds the warnings.

        Examples
        --------
        >>> import ileos
        >>> x = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published").solubility(333.15, [1e6, 5e6])
        >>> x.to_frame()[["T_K", "p_Pa", "x_solute"]].round(3)
              T_K       p_Pa  x_solute
        0  333.15  1000000.0     0.093
        1  333.15  5000000.0     0.341
        """
        return tables.frame([self])

    def plot(self) -> Any:
        """Return the figure of a result that varies with one condition.

        Returns
        -------
        Figure
            It shows itself in a notebook. ``save(path)`` writes one HTML file that needs no internet.

        Examples
        --------
        >>> import numpy as np
        >>> import ileos
        >>> ileos.system("[C4mim][NTf2]").density(np.linspace(290, 370, 9)).plot().save("density.html")
        """
        return draw("result", self)

    def __round__(self, digits: int | None = None) -> Any:
        return round(float(self), digits) if self.values.ndim == 0 else self.values.round(digits or 0)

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

    def __int__(self) -> int:
        return int(float(self))

    def __len__(self) -> int:
        # A single value has length 1, so that pandas can make a row of it.
        return len(np.atleast_1d(self.values))

    def __bool__(self) -> bool:
        return bool(self.values)

    def __iter__(self) -> Iterator[Any]:
        return iter(np.atleast_1d(self.values))

    def __getitem__(self, index: Any) -> Any:
        return self.values[index]

    def __getstate__(self) -> dict[str, Any]:
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def __format__(self, spec: str) -> str:
        return format(float(self), spec) if spec else repr(self)

    def __repr__(self) -> str:
        numbers = np.array2string(self.values, formatter={"float_kind": "{:.5g}".format}, threshold=12)
        lines = [f"{numbers} {self.unit} ({self.model}, {self.origin})"]
        lines += [f"  no solution: {reason}" for reason in tables.first_few(self.reasons)]
        return "\n".join(lines + [f"  warning: {warning}" for warning in tables.first_few(self.warnings)])

    def _repr_html_(self) -> str:
        return tables.html([self])


class Results(dict[str, Result]):
    """Several results of one calculation, by key or by attribute. It is a dictionary, so pandas takes it as columns.

    Attributes
    ----------
    reasons, origin, model, parameters, conditions
        Those of the first part.
    warnings : tuple of str
        Those of all the parts.

    Examples
    --------
    >>> import ileos
    >>> point = ileos.system("[C4mim][NTf2]", None, "soft-saft", "published").critical_point()
    >>> list(point), round(point.T)
    (['T', 'p', 'density'], 996)
    """

    _SHARED = ("reasons", "origin", "origins", "warnings_by_liquid", "model", "parameters", "conditions")

    def __init__(self, parts: Mapping[str, Result]) -> None:
        super().__init__(parts)

    def to_frame(self) -> "pd.DataFrame":
        """Return a table with one row for each point, and a column for each part.

        Returns
        -------
        DataFrame
            As `Result.to_frame` gives.

        Examples
        --------
        >>> import ileos
        >>> both = ileos.system("[C4mim][PF6]", "CO2", "gc-eos", "published").phase_split(333.15, [5e6, 8e6])
        >>> both.to_frame()[["p_Pa", "x_solute"]].round(3)
                p_Pa  x_solute
        0  5000000.0     0.341
        1  8000000.0     0.448
        """
        return tables.frame(list(self.values()))

    def __round__(self, digits: int | None = None) -> dict[str, Any]:
        return {name: round(part, digits) for name, part in self.items()}  # type: ignore[arg-type]

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        if self and name == "warnings":
            return tuple(dict.fromkeys(warning for part in self.values() for warning in part.warnings))
        if self and name in self._SHARED:
            return getattr(next(iter(self.values())), name)
        raise AttributeError(f"No part called {name!r}; there are {', '.join(self) or 'none'}.")

    def __repr__(self) -> str:
        return "\n".join(f"{name}: {part!r}" for name, part in self.items())

    def _repr_html_(self) -> str:
        return tables.html(list(self.values()))
