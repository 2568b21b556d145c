"""The one registry of properties, and of the kinds of measurement that test them.

It holds plain data and lies below every other layer, so the library, the command line, the readers, fitting, validation
and the plots all read the same names, symbols, units and columns.

A new property needs its solver, an entry in ``computed.py``, and a method in ``systems/pure_properties.py`` or
``systems/mixture_properties.py``. That gives it a command, a table and a figure. An entry in ``measured.py`` ties it
to measurements, and one in a view's ``plots.py`` puts it in the dashboard.
"""

from .computed import KIND_OF, PROPERTIES, Property, parse_property
from .measured import MEASUREMENTS, Measurement
from .quantity import Quantity

__all__ = ["KIND_OF", "MEASUREMENTS", "PROPERTIES", "Measurement", "Property", "Quantity", "parse_property"]
