"""Records of arrays whose last axis is the points, so that a solver can drop the points that it has finished."""

from dataclasses import dataclass
from typing import Self

from ..models.arithmetic import Array


@dataclass
class PointRecord:
    """Every field is an array with the points last, or has a ``take`` of its own."""

    def take(self, points: Array) -> Self:
        """Return the record at the listed points, which may repeat."""
        fields = vars(self).values()
        return type(self)(*(field[..., points] if hasattr(field, "ndim") else field.take(points) for field in fields))

    def put(self, points: Array, other: Self) -> None:
        """Overwrite the listed points with those of another record, which holds arrays alone."""
        for name, values in vars(other).items():
            getattr(self, name)[..., points] = values
