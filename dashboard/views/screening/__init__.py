"""The Screening view."""

from .view import Screening

VIEW = Screening
