"""The last net under a file that was read: compare its points with the models, and name the likely slip."""

import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..constants import MAX_PRESSURE
from ..data import quantities as q
from ..data.files import File
from ..data.reading import Reading, read_report
from ..errors import InputError, NoParameters
from ..models.arithmetic import Array
from ..properties import Measurement
from ..substances import Liquid, Solute, from_mass_fraction, from_molality, parse_liquid, parse_solute, readings
from ..systems.system import System, system
from .observations import conditions
from .unknowns import models_for

FACTOR = 3.0
# The models' own vapour pressures lie decades apart, and the nearest wrong unit is a thousand times off.
_VAPOR_FACTOR = 300.0
_POINTS_PER_BLOCK = 5
_MAX_SYSTEMS = 40
_MAX_BLOCKS = 300
PARTLY_CHECKED = "The file holds too many systems to compare all with the models. Each is compared when it is fitted."
# A slip is named if undoing it brings the points this near to a model.
_NEAR = 1.6
_PRESSURE_SLIPS = {0.1: "bar read as MPa", 10: "MPa read as bar", 1e-3: "kPa read as MPa", 1e3: "MPa read as kPa",
                   0.01: "kPa read as bar", 100: "bar read as kPa"}  # fmt: skip


class _Sample(NamedTuple):
    """A few points of one block, in SI units."""

    where: str
    T: Array
    p: Array
    value: Array


@dataclass(frozen=True)
class _Subject:
    kind: Measurement
    liquid: Liquid
    solute: Solute | None

    def __str__(self) -> str:
        liquid = self.liquid.name if self.liquid.known else self.liquid.label
        return f"{self.kind.label} of {f'{self.solute} in ' if self.solute else ''}{liquid}"

    def systems(self) -> Iterator[System]:
        for model in models_for(self.kind):
            try:
                yield system(self.liquid, self.solute, model.name)
            except (InputError, NoParameters):
                continue

    def predict(self, one: System, T: Array, p: Array) -> Array:
        """Return a model's values, with NaN where it gives none."""
        reachable = p <= MAX_PRESSURE
        arguments = (T, np.where(reachable, p, MAX_PRESSURE)) if self.kind.takes_pressure else (T,)
        try:
            return np.where(reachable, np.asarray(getattr(one, self.kind.method)(*arguments), dtype=float), np.nan)
        except (InputError, NoParameters):
            return np.full(T.size, np.nan)


def _ratio(measured: Array, calculated: Array) -> float:
    """Return the median of measured over calculated, or NaN if no point has both."""
    with np.errstate(all="ignore"):
        logs = np.log(measured / calculated)
    return float(np.exp(np.median(logs[np.isfinite(logs)]))) if np.isfinite(logs).any() else np.nan


def _odds_ratio(measured: Array, calculated: Array) -> float:
    """The same for moles of solute per mole of liquid, which still tells 0.7 from 0.99."""
    return _ratio(measured * (1 - calculated), calculated * (1 - measured))


def _distance(ratio: float) -> float:
    return max(ratio, 1 / ratio) if ratio > 0 else np.inf


def _misreadings(subject: _Subject, value: Array) -> dict[str, Array]:
    """Return what the values would be, had each usual slip not been made."""
    mass = subject.liquid.molar_mass
    if subject.kind is q.SOLUBILITY_KIND and subject.solute:
        gas = subject.solute.molar_mass
        return {
            "1 − x: the column may be the liquid's fraction, not the solute's": 1 - value,
            "the basis: the column may be a mass fraction, not a mole fraction": from_mass_fraction(value, gas, mass),
            "the basis: the column may be in mol/kg, not a mole fraction": from_molality(value, mass),
            "the unit: the column may be in percent": value / 100,
            "the unit: the column may be in thousandths": value / 1000,
            "the unit: the column may be a plain fraction, not in percent": value * 100,
        }
    slips = {
        f"the unit: the values fit if multiplied by {10.0**power:g}": value * 10.0**power
        for power in (-6, -3, -2, -1, 1, 2, 3, 6)
    }
    if subject.kind is q.HENRY_KIND:
        slips["the basis: the constants may be per molality, not per mole fraction"] = value / mass
        slips["the basis: the constants may be per mole fraction, not per molality"] = value * mass
    return slips


def _slip(subject: _Subject, sample: _Sample, one: System, calculated: Array) -> str:
    """Return the slips that explain the points best, or "" if none does."""
    compare = _odds_ratio if subject.kind is q.SOLUBILITY_KIND else _ratio
    fits = {name: _distance(compare(value, calculated)) for name, value in _misreadings(subject, sample.value).items()}
    if subject.kind is q.SOLUBILITY_KIND:
        p = np.outer(list(_PRESSURE_SLIPS), sample.p)
        moved = subject.predict(one, np.tile(sample.T, len(p)), p.ravel()).reshape(p.shape)
        for name, values in zip(_PRESSURE_SLIPS.values(), moved, strict=True):
            fits[f"the unit of pressure: {name}"] = _distance(compare(sample.value, values))
    # Two slips can have the same effect, so the runner-up is named too. The simplest one comes first.
    best = sorted((name for name in fits if fits[name] < _NEAR), key=lambda name: (name[0] != "1", fits[name]))
    return "; or ".join(best[:2])


def _is_complement(subject: _Subject, sample: _Sample, calculated: Array) -> bool:
    """0.7 for 0.3 is within the factor, so 1 - x is judged by the ratio of solute to liquid."""
    if subject.kind is not q.SOLUBILITY_KIND:
        return False
    odds = _odds_ratio(sample.value, calculated)
    return FACTOR < odds < np.inf and _distance(_ratio(1 - sample.value, calculated)) < 1.2


def _compare(subject: _Subject, samples: list[_Sample]) -> list[str]:
    factor = _VAPOR_FACTOR if subject.kind is q.VAPOR_KIND else FACTOR
    nearest: dict[int, tuple[float, System, Array]] = {}
    open_samples = list(range(len(samples)))
    for one in subject.systems():
        T, p = (np.concatenate([samples[at][part] for at in open_samples]) for part in (1, 2))  # type: ignore[misc]
        parts = np.split(subject.predict(one, T, p), np.cumsum([samples[at].T.size for at in open_samples])[:-1])
        for at, calculated in zip(list(open_samples), parts, strict=True):
            ratio = _ratio(samples[at].value, calculated)
            if _distance(ratio) <= factor and not _is_complement(subject, samples[at], calculated):
                open_samples.remove(at)
            elif at not in nearest or _distance(ratio) < _distance(nearest[at][0]):
                nearest[at] = ratio, one, calculated
        if not open_samples:
            break
    sentences = []
    for at in filter(nearest.__contains__, open_samples):
        ratio, one, calculated = nearest[at]
        slip = _slip(subject, samples[at], one, calculated)
        start = f"The {subject}{f' in {samples[at].where}' if samples[at].where else ''}"
        if np.isfinite(ratio):
            size = f"{float(f'{_distance(ratio):.2g}'):g} times {'above' if ratio > 1 else 'below'}"
            advice = (
                f"The likely slip is {slip}." if slip else "Check its units, its basis, and which liquid and gas it is."
            )
            rough = "" if subject.liquid.known else " For this liquid the models are only a first estimate."
            sentences.append(f"{start} lies {size} the nearest model. {advice}{rough}")
        elif slip:
            sentences.append(f"{start} lies where no model has a solution. The likely slip is {slip}.")
    return sentences


def _blocks(reading: Reading) -> Iterator[tuple[str, str, pd.DataFrame]]:
    if not reading.blocks:
        yield from ((kind, "", rows) for kind, rows in reading.points.items())
    for entry in reading.blocks:
        for kind, rows in entry.rows.items():
            yield kind, entry.block.where, reading.points[kind][rows.start : rows.stop]


def doubts(reading: Reading, liquid: Liquid | None = None) -> list[str]:
    """Return a sentence for each block of a file that lies more than a factor of 3 from every model.

    Parameters
    ----------
    reading : Reading
        Its blocks are judged by the median of a few points each.
    liquid : Liquid, optional
        The only liquid to judge.

    Returns
    -------
    list of str
        Each names the place, the factor, and the slip that would explain it: the unit, the basis, or 1 - x.

    Examples
    --------
    >>> from ileos.data.reading import read_report
    >>> (doubt,) = doubts(read_report(b"T/K,p/MPa,x\\n313.15,1,0.87", "[C4mim][PF6]", "CO2"))
    >>> "1 − x" in doubt
    True
    """
    groups: dict[tuple[str, ...], list[tuple[str, pd.DataFrame]]] = {}
    for count, (kind, where, rows) in enumerate(_blocks(reading)):
        if count >= _MAX_BLOCKS:
            break
        rows = rows[rows["il"] == liquid.name] if liquid else rows
        for names, part in rows.groupby([name for name in ("il", "solute") if name in rows], sort=False):
            groups.setdefault((kind, *map(str, names)), []).append((where, part))
    judged = sorted(
        (key for key in groups if readings(key[1])), key=lambda key: -sum(len(part) for _, part in groups[key])
    )
    sentences = []
    for key in judged[:_MAX_SYSTEMS]:
        subject = _Subject(q.KINDS[key[0]], parse_liquid(key[1]), parse_solute(key[2]) if key[2:] else None)
        samples = []
        for where, part in groups[key]:
            part = part.iloc[np.unique(np.linspace(0, len(part) - 1, _POINTS_PER_BLOCK).astype(int))]
            samples.append(
                _Sample(where, *conditions(part), part[subject.kind.column].to_numpy(float) * subject.kind.scale)
            )
        sentences += _compare(subject, samples)
    if len(judged) > _MAX_SYSTEMS or len(reading.blocks) > _MAX_BLOCKS:
        sentences.append(PARTLY_CHECKED)
    return sentences


def read_measurements(
    path: File,
    liquid: str | Liquid | None = None,
    solute: str | Solute | None = None,
    *,
    columns: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Read solubilities, Henry constants or properties of pure liquids from a file.

    Parameters
    ----------
    path : path, open file or bytes
        CSV, TSV, space-aligned text, xlsx, xls, ods, ILThermo JSON, or ThermoML XML or JSON.
    liquid, solute : str, optional
        Name the system where the file does not, and select it where the file does. A liquid may be SMILES.
    columns : mapping, optional
        Corrections by header, such as ``{"P": "bar", "S": "mol %", "T2": "ignore"}``. The key may also be a heading
        or a name in the file, with the text to read in its place.

    Returns
    -------
    DataFrame
        One row per measurement, with the bundle's columns: ``il``, ``solute``, ``T_K``, ``p_MPa``, then ``x_solute``,
        ``henry_MPa``, ``density_kg_m3``, ``viscosity_mPa_s``, ``cp_J_mol_K``, ``surface_tension_mN_m`` or ``p_Pa``,
        and ``source``. With several kinds in one file, a row is NaN in the columns of the others. ``attrs`` lists
        the rows and sets left out (``problems``, ``skipped``), what was assumed (``notes``), and the blocks that lie
        far from every model (``doubts``). All but the notes also give a warning.

    Raises
    ------
    InputError
        If nothing can be read, or a column's meaning or unit is unclear. No unit is guessed.

    Examples
    --------
    >>> import ileos
    >>> table = b"CO2 in [bmim][PF6] at 40 C\\np/bar,loading (mol/mol IL)\\n18,0.25"
    >>> ileos.read_measurements(table)[["T_K", "p_MPa", "x_solute"]].to_numpy().tolist()
    [[313.15, 1.8, 0.2]]
    """
    reading = read_report(path, liquid, solute, columns=columns)
    table = reading.to_frame()
    table.attrs["doubts"] = doubts(reading)
    for text in filter(None, (reading.omissions, *reading.cautions, "\n".join(table.attrs["doubts"][:10]))):
        warnings.warn(text, stacklevel=2)
    return table
