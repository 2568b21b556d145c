"""The one registry of properties, and of the kinds of measurement that test them.

It holds plain data and imports nothing, so the library, the command line, the readers, fitting, validation and the
plots all read the same names, symbols, units and columns.
"""

from .computed import KIND_OF, PROPERTIES, Property, parse_property
from .measured import MEASUREMENTS, Measurement
from .quantity import Quantity

__all__ = ["KIND_OF", "MEASUREMENTS", "PROPERTIES", "Measurement", "Property", "Quantity", "parse_property"]
