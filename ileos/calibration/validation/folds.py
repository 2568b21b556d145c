"""Cross-validation: calibrate again without some liquids, anions or gases, and predict what was left out."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from tqdm import tqdm

from ...substances import parse_liquid
from ...systems import uncertainty
from .. import stages, store
from ..covariance import errors_of
from ..forms import FORMS, MINOR_GASES, common
from ..gas_rule import class_of
from ..observations import bundled, liquids_of
from ..prediction import predict
from ..problem import Coefficients
from ..workers import workers

LIQUID_FOLDS, ANION_FOLDS = 10, 7
# Where the ranking of liquids is tested.
PROBE_T, PROBE_P = 313.15, 1e6
_ALL_BUT_THE_GASES = ("liquids", "surface", "water")


@dataclass(frozen=True)
class Outcome:
    """What one refit predicts: some ``columns``, indexed as the bundle, and how sure it is of ``pairs`` of liquids."""

    name: str
    columns: pd.DataFrame
    pairs: pd.DataFrame | None = None


def probes() -> pd.DataFrame:
    """Return one CO2 state for each liquid with CO2 data, numbered after the bundle's rows."""
    rows = bundled().query("topic == 'CO2'").drop_duplicates("il").assign(T=PROBE_T, p=PROBE_P, source="probe")
    return rows.set_axis(range(len(bundled()), len(bundled()) + len(rows)))


@cache
def liquid_folds() -> dict[str, int]:
    """Deal the liquids out like cards, sorted so that each fold gets its share of every gas and anion."""
    topics = bundled().groupby("il")["topic"].agg(set)

    def order(name: str) -> tuple[bool, bool, str, float, str]:
        liquid = parse_liquid(name)
        return "CO2" in topics[name], bool(topics[name] & set(MINOR_GASES)), liquid.anion.name, liquid.molar_mass, name

    return {name: place % LIQUID_FOLDS for place, name in enumerate(sorted(topics.index, key=order))}


def _anion_folds(rows: pd.DataFrame) -> pd.Series:
    anions = pd.Series([liquid.anion.name for liquid in liquids_of(rows)], rows.index)
    by_size = anions.value_counts().sort_index().sort_values(ascending=False, kind="stable").index
    return anions.map({anion: place % ANION_FOLDS for place, anion in enumerate(by_size)})


def _predict(found: stages.Calibration, rows: pd.DataFrame) -> pd.Series:
    form = found.data.form
    return predict(form.model, store.as_set(form, store.as_table(found)), rows).fillna(0.0)


def _testable(found: stages.Calibration, rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["topic"].isin(set(found.data.of(*found.data.form.topics)["topic"]))]


def _pairs(errors: uncertainty.Errors, names: list[str]) -> pd.DataFrame:
    """Return the standard deviation of the difference in ln H between each two liquids."""
    liquids = [parse_liquid(name) for name in names]
    shared, own = errors.loadings(liquids, PROBE_T), errors.own_errors(liquids)
    i, j = np.triu_indices(len(names), 1)
    spread = np.sqrt(((shared[i] - shared[j]) ** 2).sum(axis=1) + own[i] ** 2 + own[j] ** 2)
    return pd.DataFrame({"first": np.take(names, i), "second": np.take(names, j), "spread": spread})


def without_liquids(name: str, fold: int, start: Coefficients) -> Outcome:
    """Refit without any measurement of one fold's liquids, and predict those points that other liquids can test."""
    rows = pd.concat([bundled(), probes()])
    left_out = rows["il"].map(liquid_folds()) == fold
    found = stages.fit(FORMS[name], bundled()[~left_out[bundled().index]], start)
    tested, errors = _testable(found, rows[left_out]), errors_of(found)
    columns = pd.DataFrame({"unseen": _predict(found, tested), "spread": np.nan})
    for gas, part in tested[tested["topic"].isin(errors)].groupby("topic"):
        variance = uncertainty.variance(errors, str(gas), liquids_of(part))
        columns.loc[part.index, "spread"] = uncertainty.deviation(variance, part["T"].to_numpy())
    return Outcome(name, columns, _pairs(errors["CO2"], list(tested.query("source == 'probe'")["il"])))


def without_anions(name: str, fold: int, start: Coefficients) -> Outcome:
    """Refit without any salt of one fold's anions, which then count by their atoms alone, as an unknown ion does."""
    rows = bundled()
    left_out = _anion_folds(rows) == fold
    found = stages.fit(FORMS[name], rows[~left_out], start, keep=["water"])
    tested = _testable(found, rows[left_out]).query("topic not in ('H2O', 'vapor_pressure', 'alkanes')")
    return Outcome(name, _predict(found, tested).to_frame("unseen_anion"))


def _refit_gases(name: str, left_out: pd.Series, start: Coefficients, column: str) -> Outcome:
    found = stages.fit(FORMS[name], bundled()[~left_out], start, keep=_ALL_BUT_THE_GASES)
    return Outcome(name, _predict(found, bundled()[left_out]).to_frame(column))


def without_gas(name: str, gas: str, start: Coefficients) -> Outcome:
    """Refit without one gas, and predict it as if it had never been measured."""
    return _refit_gases(name, bundled()["topic"] == gas, start, "estimated")


def from_one_family(name: str, start: Coefficients) -> Outcome:
    """Refit with the minor gases' data from the reference family alone, and predict them in all other liquids."""
    rows, family = bundled(), parse_liquid(common()["rule"]["reference"]).family
    inside = np.array([liquid.family == family for liquid in liquids_of(rows)])
    left_out = rows["topic"].isin(set(rows["topic"][inside]) & set(MINOR_GASES)) & ~inside
    return _refit_gases(name, left_out, start, "transferred")


def full_fit(name: str) -> Coefficients:
    """Return the coefficients that each refit starts from."""
    return stages.fit(FORMS[name], bundled()).coefficients


def cross_validate(progress: bool = True) -> Iterator[Outcome]:
    """Yield the outcome of every refit of every fitted set."""
    measured = set(bundled()["topic"])
    with workers() as pool:
        jobs = []
        for name, start in zip(FORMS, pool.map(full_fit, FORMS), strict=True):
            jobs += [pool.submit(without_liquids, name, fold, start) for fold in range(LIQUID_FOLDS)]
            jobs += [pool.submit(without_anions, name, fold, start) for fold in range(ANION_FOLDS)]
            if gases := [gas for gas in FORMS[name].gases if gas in measured]:
                simple = [gas for gas in gases if class_of(gas) is common()["rule"]["classes"][0]]
                jobs += [pool.submit(without_gas, name, gas, start) for gas in simple]
                jobs.append(pool.submit(from_one_family, name, start))
        for job in tqdm(jobs, desc="Cross-validating", unit="fit", disable=not progress):
            yield job.result()
