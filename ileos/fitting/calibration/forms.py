"""Another address of `ileos.calibration.forms`, which programs may import."""

from ...calibration.forms import FORMS, Form

__all__ = ["FORMS", "Form"]
