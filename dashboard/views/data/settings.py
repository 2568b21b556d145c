"""What Your data keeps in the address."""

from typing import Any

import param

from ileos import MODELS
from ileos.fitting.observations import PROPERTIES

SOLUBILITY = "gas_solubility"


class Settings(param.Parameterized):
    """The choices of a fit, which the address keeps."""

    property: Any = param.Selector(
        default=SOLUBILITY, objects={each.label[0].upper() + each.label[1:]: name for name, each in PROPERTIES.items()},
        label="Property", doc="The kind of measurement to show and fit.",
    )  # fmt: skip
    models = param.ListSelector(
        default=list(MODELS), objects=list(MODELS), label="Models", doc="The equations of state to draw and fit."
    )
    points: Any = param.Selector(
        default="yours", objects={"Yours": "yours", "Bundled": "bundled", "Both": "both"}, label="Points",
        doc="Fit your points, the literature that ileos bundles, or both.",
    )  # fmt: skip
    slope: Any = param.Selector(
        default="keep", objects={"Keep": "keep", "Fit": "fit", "Zero": "none"}, label="T slope",
        doc="Keep a binary parameter's temperature slope as it is, fit it too, or make the parameter constant.",
    )  # fmt: skip
