"""What is fitted for each model, and with which priors, as the files of ``assets/calibration`` state it."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cache
from typing import Any

from ..assets import ASSETS
from ..errors import InputError
from ..models import REGISTRY, Model
from ..models.descriptors import TERMS
from ..models.trends import COMMON_TRENDS, FittedSet, check_keys, check_trend
from ..substances import GASES, Solute, parse_solute
from .problem import Prior

FOLDER = ASSETS / "calibration"
MINOR_GASES = tuple(gas.name for gas in GASES if gas.name != "CO2")
RULE_TERMS = ("level", "warming", "volume", "co2", "level_with_Tc", "warming_with_Tc")

# The prior of each family of terms, and of each trend.
Terms = Mapping[str, Prior]
Spec = Mapping[str, Terms]

_COMMON_KEYS = ("compilations", "conflicts", "volatility", "noise", "liquid", "rule", "spread")
_MODEL_KEYS = ("ceilings", "alkanes", "high_pressure", "noise", "liquid", "CO2", "gas", "H2O", "water")


@dataclass(frozen=True)
class Noise:
    """How the measurements of one property scatter; ``common.toml`` explains each field."""

    scatter: float
    points: float
    laboratory: float = 0.0
    paper: float = 0.0
    series: float = 0.0
    pressure_drift: float = 0.0
    heavy_tails: bool = True


@dataclass(frozen=True)
class Form:
    """The calibration of one fitted set."""

    model: Model
    parameter_set: FittedSet
    noise: Mapping[str, Noise]
    specs: Mapping[str, Spec]
    """The trends of the ``liquid``, and of its pairs with ``CO2``, with each minor ``gas`` and with ``H2O``."""
    alkanes: bool = False
    ceilings: Mapping[str, float] = field(default_factory=dict)
    """Parameters of the liquid that must stay below a value, inside their own range."""
    high_pressure: Mapping[str, float] = field(default_factory=dict)
    water: Mapping[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.parameter_set.files[0]

    def spec(self, group: str) -> Spec:
        """Return the trends of the liquid, or of its pair with one solute."""
        return self.specs.get("gas" if group in MINOR_GASES else group, {})

    def solute(self, name: str) -> Mapping[str, Any]:
        """Return the parameters of a pure solute."""
        record = self.parameter_set.solute(parse_solute(name), {})
        assert record is not None
        return record.values

    def knows(self, solute: Solute) -> bool:
        return self.parameter_set.solute(solute, {}) is not None

    @property
    def gases(self) -> list[str]:
        """The minor gases that this set covers."""
        return [gas for gas in MINOR_GASES if "gas" in self.specs and self.knows(parse_solute(gas))]

    @property
    def topics(self) -> list[str]:
        """The kinds of measurement that this set is fitted to."""
        optional = [*["alkanes"] * self.alkanes, *self.gases, *["H2O"] * ("H2O" in self.specs)]
        return ["density", "vapor_pressure", "surface_tension", "CO2", *optional]


def _read(name: str, allowed: tuple[str, ...], required: tuple[str, ...]) -> dict[str, Any]:
    table = tomllib.loads((FOLDER / name).read_text(encoding="utf-8"))
    check_keys(name, table, allowed, required)
    return table


@cache
def common() -> dict[str, Any]:
    """Return the settings that all models share."""
    return _read("common.toml", _COMMON_KEYS, _COMMON_KEYS)


def _prior(place: str, given: Any) -> Prior:
    if isinstance(given, dict):
        check_keys(place, given, ("mean", "width"), ("mean", "width"))
    mean, width = (given["mean"], given["width"]) if isinstance(given, dict) else (0.0, given)
    if not all(isinstance(number, int | float) for number in (mean, width)) or width <= 0:
        raise InputError(f"{place} must be a positive width, or a mean and a width, not {given!r}.")
    return Prior(float(mean), float(width))


def read_terms(place: str, table: Mapping[str, Any], others: tuple[str, ...] = ()) -> dict[str, Prior]:
    """Return the prior of each family of terms in a table, whose ``spread`` stands for the usual ones."""
    check_keys(place, table, ("unit", "spread", *others, *TERMS))
    usual = {term: ratio * table["spread"] for term, ratio in common()["spread"].items()} if "spread" in table else {}
    given = usual | {term: prior for term, prior in table.items() if term not in ("unit", "spread")}
    return {term: _prior(f"{place}.{term}", prior) for term, prior in given.items()}


def _spec(place: str, trends: Mapping[str, Any], units: Mapping[str, str]) -> Spec:
    check_keys(place, trends, list(units))
    for name, table in trends.items():
        check_trend(f"{place}.{name}", {"unit": table.get("unit", "")}, units[name])
    return {name: read_terms(f"{place}.{name}", table) for name, table in trends.items()}


def read_form(model: Model, fitted: FittedSet) -> Form:
    """Return the calibration of one of a model's fitted sets."""
    file = f"{model.name}.toml"
    table = _read(file, _MODEL_KEYS, ("liquid", "CO2"))
    sets = [each for each in (model.sets["fitted"], *model.variants) if isinstance(each, FittedSet)]
    units = COMMON_TRENDS | {name: unit for each in sets for name, unit in each.rule.liquid.items()}
    liquid = _spec(f"{file}, liquid", common()["liquid"] | table["liquid"], units)
    wanted = [*COMMON_TRENDS, *fitted.rule.liquid]
    check_keys(f"{file}, liquid", liquid, list(units), wanted)
    specs: dict[str, Spec] = {"liquid": {name: liquid[name] for name in wanted}}
    specs |= {
        key: _spec(f"{file}, {key}", table[key], fitted.rule.pair) for key in ("CO2", "gas", "H2O") if key in table
    }
    check_keys(f"{file}, noise", table.get("noise", {}), list(common()["noise"]))
    noise = {name: usual | table.get("noise", {}).get(name, {}) for name, usual in common()["noise"].items()}
    for name, settings in noise.items():
        check_keys(f"{file}, noise.{name}", settings, [each.name for each in fields(Noise)], ("scatter", "points"))
    settings = {key: table[key] for key in ("alkanes", "ceilings", "high_pressure", "water") if key in table}
    return Form(model, fitted, {name: Noise(**given) for name, given in noise.items()}, specs, **settings)


FORMS = {
    fitted.files[0]: read_form(model, fitted)
    for model in REGISTRY.values()
    for fitted in (model.sets.get("fitted"), *model.variants)
    if isinstance(fitted, FittedSet)
}
