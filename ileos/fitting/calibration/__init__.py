"""Another address of `ileos.calibration`, which programs may import."""

from ...calibration import calibrate

__all__ = ["calibrate"]
