"""The tabs: one package each, all of the same shape, and none imports another.

``__init__.py`` exports ``VIEW``; ``view.py`` holds that class, ``settings.py`` its part of the address, ``fields.py``
its side panel and ``plots.py`` what it draws.
"""

from ..shell.tabs import TITLES, view_class

__all__ = ["TITLES", "view_class"]
