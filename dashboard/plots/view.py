"""The former home of `PlotView`."""

from ..views.plot_view import PlotView

__all__ = ["PlotView"]
