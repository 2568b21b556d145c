"""The Accuracy view."""

from .view import Accuracy

VIEW = Accuracy
