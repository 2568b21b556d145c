"""Records of arrays whose last axis is the points, so that a solver can drop the points that it has finished."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..models.arithmetic import Array


@dataclass
class PointRecord:
    """Every field is an array with the points last, or has a ``take`` of its own."""

    def take(self, points: Array) -> Self:
        """Return the record at some points: indices, which may repeat, or a mask over the last axes."""
        fields = vars(self).values()
        return type(self)(
            *(each[..., points] if isinstance(each, np.ndarray) else each.take(points) for each in fields)
        )

    def put(self, points: Array, other: Self) -> None:
        """Overwrite some points with those of another record."""
        for name, values in vars(other).items():
            if isinstance(values, np.ndarray):
                getattr(self, name)[..., points] = values
            else:
                getattr(self, name).put(points, values)

    def along(self, index: Any) -> Self:
        """Index the axis before the points, in a record of arrays alone; ``np.newaxis`` makes one."""
        return type(self)(*(each[..., index, :] for each in vars(self).values()))
