"""Another address of `ileos.calibration.validation.statistics`, which copied scripts import."""

from ...calibration.validation.statistics import deviations

__all__ = ["deviations"]
