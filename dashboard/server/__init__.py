"""The command, its guards, and the address at which others reach it."""

from .command import main

__all__ = ["main"]
