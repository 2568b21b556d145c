"""Cross-validation: calibrate again without one liquid, some families or one gas, and predict what was left out."""

from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pandas as pd
from tqdm import tqdm

from ...substances import parse_liquid
from .. import stages, store
from ..forms import FORMS, MINOR_GASES, Form
from ..observations import bundled
from ..prediction import predict
from ..problem import Coefficients
from ..transfer import REFERENCE_LIQUID

# The gases on which the estimate for unmeasured gases is tested.
TRIAL_GASES = ("CO", "O2", "CH4")
# Where the ranking of liquids is tested.
PROBE_T, PROBE_P = 313.15, 1e6
_WORKERS = 2


def probes() -> pd.DataFrame:
    """Return one CO2 state for each liquid with CO2 data, numbered after the bundle's rows."""
    rows = bundled().query("topic == 'CO2'").drop_duplicates("il").assign(T=PROBE_T, p=PROBE_P, source="probe")
    return rows.set_axis(range(len(bundled()), len(bundled()) + len(rows)))


def _predict(form: Form, coefficients: Coefficients, rows: pd.DataFrame) -> pd.Series:
    return predict(form.model, store.as_set(form, store.as_table(form, coefficients, bundled())), rows)


def without_liquid(name: str, liquid: str, start: Coefficients) -> pd.Series:
    """Refit without any measurement of one liquid, and predict those of its points that other liquids can test."""
    form, rows = FORMS[name], pd.concat([bundled(), probes()])
    training = bundled()[bundled()["il"] != liquid]
    left_out = rows[(rows["il"] == liquid) & rows["topic"].isin(set(stages.topics(form)) & set(training["topic"]))]
    if left_out.empty:
        return pd.Series(dtype=float)
    return _predict(form, stages.fit(form, training, start, needed=set(left_out["topic"])), left_out)


def without_gas(name: str, gas: str, start: Coefficients) -> pd.Series:
    """Refit without one gas, and predict it as if it had never been measured."""
    form, left_out = FORMS[name], bundled()["topic"] == gas
    known = stages.fit(form, bundled()[~left_out], start, needed=stages.SIMPLE_GASES)
    return _predict(form, known | stages.estimate(form, gas, known), bundled()[left_out])


def from_one_family(name: str, gas: str, start: Coefficients) -> pd.Series:
    """Refit with a gas's data from the reference family alone, and predict it in the other families."""
    form, rows = FORMS[name], bundled()
    elsewhere = [parse_liquid(liquid).family != REFERENCE_LIQUID.family for liquid in rows["il"]]
    left_out = (rows["topic"] == gas) & np.array(elsewhere)
    if not left_out.any():
        return pd.Series(dtype=float)
    return _predict(form, stages.fit(form, rows[~left_out], start, needed=[gas]), rows[left_out])


def _full_fit(name: str) -> Coefficients:
    return stages.fit(FORMS[name], bundled())


def cross_validate(progress: bool = True) -> Iterator[tuple[str, str, pd.Series]]:
    """Yield the name of each fitted set with each kind of prediction, indexed as the bundle."""
    with ProcessPoolExecutor(_WORKERS, mp_context=get_context("spawn")) as pool:
        starts = dict(zip(FORMS, pool.map(_full_fit, FORMS), strict=True))
        jobs = []
        for name, start in starts.items():
            jobs += [(name, "unseen", pool.submit(without_liquid, name, il, start)) for il in bundled()["il"].unique()]
            if FORMS[name].gas:
                jobs += [(name, "estimated", pool.submit(without_gas, name, gas, start)) for gas in TRIAL_GASES]
                jobs += [(name, "transferred", pool.submit(from_one_family, name, gas, start)) for gas in MINOR_GASES]
        for name, column, job in tqdm(jobs, desc="Cross-validating", unit="fit", disable=not progress):
            yield name, column, job.result()
