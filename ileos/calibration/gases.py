"""Parameters of the gases that no paper supplies, from the reference equations of state in CoolProp.

Run ``python -m ileos.calibration.gases`` to regenerate them; it needs the development dependencies.
"""

from pathlib import Path
from typing import Any

import numpy as np
import tomli_w
from scipy.optimize import least_squares

from ..assets import ASSETS
from ..models import REGISTRY, Model
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..solvers.saturation import saturation
from ..substances import GASES, Solute

# The name of each SAFT model's segment energy, and its rough ratio to the critical temperature as a starting value.
_SEGMENT_ENERGY = {"soft-saft": ("epsilon", 0.62), "tpc-psaft": ("u", 0.6)}


def _reference(*query: Any) -> Any:
    from CoolProp.CoolProp import PropsSI

    return PropsSI(*query)


def _coolprop_name(gas: Solute) -> str:
    return gas.long_name.title().replace(" ", "")


def _fit_chain(model: Model, gas: Solute) -> dict[str, Any]:
    """Fit a plain chain, with no sites or moments, to vapour pressure and saturated liquid density."""
    name, (energy, ratio) = _coolprop_name(gas), _SEGMENT_ENERGY[model.name]
    Tc = _reference("Tcrit", name)
    T = np.linspace(max(0.58 * Tc, _reference("Ttriple", name) + 1), 0.92 * Tc, 15)
    wanted = np.array([_reference(key, "T", T, "Q", 0, name) for key in ("P", "Dmolar")])

    def residuals(trial: Array) -> Array:
        values = dict(zip(("m", "sigma", energy), map(float, trial), strict=True))
        state = saturation(Mixture(model.fluid, (values,), {}), T)
        return np.log(np.array([state.p, state.liquid]) / wanted).ravel()

    with np.errstate(all="ignore"):
        found = least_squares(residuals, [1.6, 3.3, ratio * Tc], x_scale=[1, 1, 100], diff_step=1e-6)
    pressure, density = 100 * np.abs(found.fun).reshape(2, -1).mean(axis=1)
    quality = f"vapour pressure ({pressure:.1f} %) and liquid density ({density:.1f} %)"
    m, sigma, depth = (float(f"{value:.5g}") for value in found.x)
    return {
        "source": f"ileos: fitted to CoolProp's {quality}",
        "T_range_K": [round(float(T[0]), 1), round(float(T[-1]), 1)],
        "molar_mass_g_mol": round(1000 * gas.molar_mass, 3),
        "m": m,
        "sigma_angstrom": sigma,
        f"{energy}_K": depth,
    }


def _critical_constants(gas: Solute) -> dict[str, Any]:
    keys = {"Tc_K": "Tcrit", "pc_Pa": "pcrit", "omega": "acentric", "low": "Tmin", "high": "Tmax"}
    values = {key: float(f"{_reference(query, _coolprop_name(gas)):.6g}") for key, query in keys.items()}
    return {"T_range_K": [values.pop("low"), values.pop("high")], **values}


def write_gases(folder: Path = ASSETS / "parameters") -> None:
    """Write one file for each model that lacks gases."""
    tables: dict[str, dict[str, Any]] = {}
    for name in _SEGMENT_ENERGY:
        model = REGISTRY[name]
        missing = [gas for gas in GASES if model.sets["published"].solute(gas, {}) is None]
        tables[name] = {"origin": "fitted", "solutes": {gas.name: _fit_chain(model, gas) for gas in missing}}
    tables["patel-teja"] = {
        "origin": "published",
        "source": "Critical constants and acentric factors of the reference equations of state in CoolProp",
        "solutes": {gas.name: _critical_constants(gas) for gas in GASES if gas.name != "CO2"},
    }
    for name, table in tables.items():
        header = f"# Written by `python -m {__spec__.name}`.\n"
        (folder / f"{name}_gases.toml").write_text(header + tomli_w.dumps(table), encoding="utf-8")


if __name__ == "__main__":
    write_gases()
