"""The calibration that produces the fitted set. docs/accuracy.md describes the method."""

from io import BytesIO
from os import PathLike
from pathlib import Path

import numpy as np
import tomli_w
from tqdm import tqdm

from ..assets import ASSETS
from ..errors import InputError
from ..systems.uncertainty import errors_file, to_arrays
from . import correlations, stages, store
from .covariance import errors_of
from .forms import FORMS
from .observations import bundled
from .workers import workers

_HEADER = """\
# Written by `ileos calibrate`; do not edit. Each trend is the sum of its coefficients times the liquid's terms, which
# ileos/models/descriptors.py defines. docs/accuracy.md describes the method.
"""


def files_of(name: str) -> dict[str, bytes]:
    """Fit one set to the whole bundle, and return the contents of its parameter file and its file of errors."""
    found, errors = stages.fit(FORMS[name], bundled()), BytesIO()
    np.savez_compressed(errors, **to_arrays(errors_of(found)))
    text = _HEADER + tomli_w.dumps(store.as_file(found))
    return {f"{name}.toml": text.encode(), errors_file(name): errors.getvalue()}


def calibrate(folder: str | PathLike[str] | None = None, progress: bool = True) -> list[Path]:
    """Fit every model and correlation to the bundled measurements, which takes a few minutes.

    The fits run in further processes, so a script must call this under ``if __name__ == "__main__":``.

    Parameters
    ----------
    folder : path, optional
        Where to write. By default the files that ileos reads are replaced.
    progress : bool
        Whether to show a progress bar.

    Returns
    -------
    list of Path
        The files written.
    """
    target = ASSETS / "parameters" if folder is None else Path(folder)
    try:
        target.mkdir(parents=True, exist_ok=True)
        with workers() as pool:
            fits = tqdm(pool.map(files_of, FORMS), "Calibrating", len(FORMS), unit="model", disable=not progress)
            contents = {target / name: content for files in fits for name, content in files.items()}
        # Nothing is replaced until every fit has finished.
        for path, content in contents.items():
            path.write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write the parameter files to {target}: {error.strerror}.") from None
    return [*contents, *correlations.calibrate(folder)]
