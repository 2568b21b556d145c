"""Figures for scripts and notebooks, drawn with the dashboard's charts. ``ileos.plot`` and ``.plot()`` lead here."""

from .fits import fit
from .rankings import ranking
from .sketch import Figure
from .systems import comparison, isotherm, result

__all__ = ["Figure", "comparison", "fit", "isotherm", "ranking", "result"]
