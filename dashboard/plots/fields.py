"""The former home of the shared controls."""

from ..views.plot_fields import _PURE_REACH

__all__ = ["_PURE_REACH"]
