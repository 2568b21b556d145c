"""The calibration that produces the fitted set. docs/accuracy.md describes the method."""

from os import PathLike
from pathlib import Path

import tomli_w
from tqdm import tqdm

from ..assets import ASSETS
from ..errors import InputError
from . import stages, store
from .forms import FORMS, MINOR_GASES, Form
from .observations import bundled
from .problem import Coefficients

_HEADER = """\
# Written by `ileos calibrate`; do not edit. Each trend is the sum of its terms: `base`, the offsets that name the
# liquid's ions, and the multiples of n - 4 (`n`) and of 8 (n - 4) / (n + 4) (`s`). See docs/accuracy.md.
"""


def fit_bundle(form: Form) -> Coefficients:
    """Fit one model to the whole bundle, and estimate the gases that it has no data for."""
    found = stages.fit(form, bundled())
    for gas in MINOR_GASES if form.gas else ():
        if gas not in set(bundled()["topic"]):
            found |= stages.estimate(form, gas, found)
    return found


def calibrate(folder: str | PathLike[str] | None = None, progress: bool = True) -> list[Path]:
    """Fit every model to the bundled measurements, and return the parameter files written.

    The files go to ``folder``, or by default replace the ones that ileos reads.
    """
    target = ASSETS / "parameters" if folder is None else Path(folder)
    paths = [target / f"{name}.toml" for name in FORMS]
    try:
        target.mkdir(parents=True, exist_ok=True)
        texts = []
        for form in tqdm(FORMS.values(), desc="Calibrating", unit="model", disable=not progress):
            table = store.as_table(form, fit_bundle(form), bundled())
            texts.append(_HEADER + tomli_w.dumps({**table, "flaws": store.flaws(form, table, bundled())}))
        # Nothing is replaced until every fit has finished.
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8", newline="\n")
    except OSError as error:
        raise InputError(f"Cannot write the parameter files to {target}: {error.strerror}.") from None
    return paths
