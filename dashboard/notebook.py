"""Any view, with its controls, in a Jupyter notebook."""

from .shell.notebook import show

__all__ = ["show"]
