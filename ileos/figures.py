"""Figures in one call. The dashboard's plotting code draws them, and is loaded only when one is asked for."""

from importlib import import_module
from typing import Any

from .errors import InputError

_DRAWER = "ileos_dashboard.figures"


def draw(name: str, *arguments: Any, **settings: Any) -> Any:
    """Return the figure that the dashboard's function ``name`` draws."""
    return getattr(import_module(_DRAWER), name)(*arguments, **settings)


def plot(subject: Any, *arguments: Any, **settings: Any) -> Any:
    """Return the figure of a ranking, a fit, a result or a system.

    Parameters
    ----------
    subject : DataFrame, Fit, Result or System
        What `ileos.screen`, `ileos.shortlist`, `ileos.fit`, a property or `ileos.system` returned.
    *arguments, **settings
        For a ranking, ``column`` (the one that it is ranked by) and ``top`` (10). For the others, those of their
        own ``plot`` method.

    Returns
    -------
    Figure
        It shows itself in a notebook. ``save(path)`` writes one HTML file that needs no internet.

    Examples
    --------
    >>> import ileos
    >>> figure = ileos.plot(ileos.screen("CO2", over="CH4"), top=5)
    >>> figure.save("ranking.html")
    """
    if hasattr(subject, "columns"):
        if "ranked by" not in getattr(subject, "attrs", ()):
            raise InputError("This table is no ranking: plot takes one from ileos.screen or ileos.shortlist.")
        return draw("ranking", subject, *arguments, **settings)
    if not (type(subject).__module__.startswith("ileos.") and hasattr(subject, "plot")):
        raise InputError(f"plot takes a ranking, a fit, a result or a system, not {subject!r:.80}.")
    return subject.plot(*arguments, **settings)
