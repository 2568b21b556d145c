"""The old home of the unit of a loading."""

from ..properties.quantity import MOLE_FRACTION

__all__ = ["MOLE_FRACTION"]
