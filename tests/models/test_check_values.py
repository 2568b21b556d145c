"""Each model against values from an independent implementation, to the tolerance stated with them."""

import json
from pathlib import Path

import numpy as np
import pytest

import ileos
from ileos.constants import R
from ileos.models import REGISTRY
from ileos.models.fluid import Mixture
from ileos.models.gc_eos.terms import hard_sphere_diameter
from ileos.models.patel_teja.groups import critical_constants
from ileos.models.patel_teja.terms import cohesion, critical_coefficients
from ileos.models.tpc_psaft.published import segment_diameter
from ileos.solvers import bubble, density, derivatives, interface, saturation, solubility, split
from ileos.substances import parse_liquid, parse_solute

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

FILES = {
    name: json.loads((Path(__file__).parent / "check_values" / f"{name}.json").read_text()) for name in ileos.MODELS
}
TERMS = {
    "Lennard-Jones": "a_lj", "chain": "a_chain", "association": "a_assoc", "quadrupole": "a_quad",
    "hard sphere": "a_hs", "dispersion": "a_disp", "polar": "a_polar", "free volume": "a_free_volume",
    "attraction": "a_attractive", "repulsion": "a_repulsive",
}  # fmt: skip
SAFT_NAMES = {
    "M": "molar_mass", "M_fit": "molar_mass", "eps": "epsilon", "eps_hb": "bond_energy", "k_hb": "bond_volume",
    "Q": "quadrupole", "xp": "polar_fraction", "mu": "dipole",
}  # fmt: skip


def cases(model):
    # The ion-based ePC-SAFT cases belong to a different equation, which ileos does not offer.
    wanted = [case for case in FILES[model]["cases"] if not str(case["id"]).startswith("optional")]
    return pytest.mark.parametrize("case", wanted, ids=lambda case: str(case["id"]))


def one(value):
    return np.array([float(value)])


def compare(found, expected, rtol):
    for key, value in expected.items():
        np.testing.assert_allclose(np.ravel(found[key]), value, rtol=rtol, atol=0, err_msg=key)


def state(mixture, T, rho, x):
    fluid, rho, x = mixture.at(T), one(rho)[None], np.array(x)[:, None, None]
    found = {TERMS[name]: value for name, value in fluid.terms(rho, x).items()}
    mu, z = derivatives.gradients(fluid, rho, x)
    p = z * rho * R * T
    extra = {"p": p, "p_Pa": p, "mu_res": mu, "ln_phi": mu - np.log(z), "eta": rho * fluid.volume(x)}
    return {**found, "a_res": sum(found.values()), **extra}


def phase(mixture, T, p, x, which):
    fluid, x = mixture.at(T), np.array(x)[:, None]
    rho = density.density(fluid, one(p), x, which)
    mass = rho * (x * mixture.column("molar_mass")).sum() / 1000
    ln_phi = density.log_fugacity(fluid, one(p), x, which) - np.log(p)
    return {"rho": rho, "rho_mol_m3": rho, "rho_kg_m3": mass, "ln_phi": ln_phi}


def published_values(model, name, **options):
    published = REGISTRY[model].sets["published"]
    if name.startswith("["):
        return published.liquid(parse_liquid(name), options).values
    return published.solute(parse_solute(name), options).values


def saft_component(model, name):
    listed = {SAFT_NAMES.get(key, key): value for key, value in FILES[model]["components"][name].items()}
    if "v00" in listed:
        listed["sigma"] = segment_diameter(listed.pop("v00"))
    if name in ("one-site chain", "weak quadrupole"):
        return listed
    # Real substances come from the shipped files, so that those are checked as well.
    values = published_values(model, name)
    assert {key: values[key] for key in listed} == pytest.approx(listed, rel=1e-12)
    return values


def saft_mixture(model, case):
    components = [dict(saft_component(model, name)) for name in case["components"]]
    size = len(components)
    pairs = {(i, j): {key: case[key] for key in ("xi", "eta") if key in case} for j in range(size) for i in range(j)}
    for (i, j), pair in pairs.items():
        if "kij" in case:
            pair["kij"] = case["kij"][i][j]
    for bond in case.get("bonds", ()):
        owner = components[bond["i"]] if bond["i"] == bond["j"] else pairs[bond["i"], bond["j"]]
        owner.update(bond_energy=bond["eps"], bond_volume=bond["kappa"])
    if "c_J_m5_mol2" in case:
        assert components[0]["influence"] * 1e-19 == pytest.approx(case["c_J_m5_mol2"], abs=0)
    return Mixture(REGISTRY[model].fluid, tuple(components), pairs)


def check_saft(model, case):
    mixture, kind, expected = saft_mixture(model, case), case["kind"], case["expected"]
    T, p = one(case.get("T_K", 0)), one(case.get("p_Pa", 0))
    if kind == "state":
        found = state(mixture, T, case["rho_mol_m3"], case["x"])
    elif kind in ("liquid", "vapour", "density"):
        found = phase(mixture, T, case["p_Pa"], case["x"], case.get("phase", kind.replace("vapour", "vapor")))
    elif kind == "saturation":
        boiling = saturation.saturation(mixture, T)
        found = {"p_Pa": boiling.p, "rho_liquid_mol_m3": boiling.liquid}
        found["rho_vapour_mol_m3"] = found["rho_vapor_mol_m3"] = boiling.vapor
    elif kind == "critical":
        found = dict(zip(("T_K", "p_Pa", "rho"), saturation.critical_point(mixture, 1), strict=True))
    elif kind == "surface_tension":
        found = {"gamma_N_m": interface.surface_tension(mixture, T)[0]}
    elif kind == "henry":
        found = {"H_Pa": solubility.henry_constant(mixture, T)[0]}
    elif kind == "solubility":
        found = dict.fromkeys(("x_solute", "x_gas"), solubility.solubility(mixture, T, p)[0])
    elif kind == "lle":
        found = dict(
            zip(("x_water_in_il_rich", "x_il_in_water_rich"), split.liquid_liquid(mixture, T, p), strict=False)
        )
    elif kind == "coexistence":
        found = dict(zip(("x_gas", "y_il"), split.phase_split(mixture, T, p), strict=False))
    elif case.get("il_in_vapor"):
        # The two-phase split at the stated bubble pressure must return the stated liquid and vapour.
        x, y, _ = split.phase_split(mixture, T, one(expected["p_Pa"]))
        found, expected = {"x": x, "y_il": y}, {"x": case["x"][0], "y_il": expected["y_il"]}
    else:
        bubble_pressure, failure = bubble.bubble_pressure(mixture, T, one(case["x"][0]))
        assert bool(failure[0]) == (expected is None) == np.isnan(bubble_pressure[0])
        found, expected = {"p_Pa": bubble_pressure}, {"p_Pa": expected["p_Pa"]} if expected else {}
    compare(found, expected, case["rtol"])


@cases("soft-saft")
def test_soft_saft(case):
    check_saft("soft-saft", case)


@cases("tpc-psaft")
def test_tpc_psaft(case):
    check_saft("tpc-psaft", case)


def gc_mixture(names):
    pairs = {}
    if names[0] == "CO2" and len(names) > 1:
        pairs[0, len(names) - 1] = ileos.system(names[-1], "CO2", "gc-eos", "published").records[-1].values
    return Mixture(REGISTRY["gc-eos"].fluid, tuple(published_values("gc-eos", name) for name in names), pairs)


@cases("gc-eos")
def test_gc_eos(case):
    given, kind = case["input"], case["kind"]
    T = one(given["T"])
    if kind == "component":
        values = published_values("gc-eos", given["name"])
        found = {**values, "d": hard_sphere_diameter(values["dc"], values["Tc"], T)}
    elif kind == "state":
        found = state(gc_mixture(given["components"]), T, given["rho"], given["x"])
    elif kind == "density":
        found = phase(gc_mixture(given["components"]), T, given["p"], given["x"], given["phase"])
    elif kind == "vapour_pressure":
        found = {"p": saturation.saturation(gc_mixture([given["component"]]), T).p}
    else:
        system = ileos.system(given["solvent"], given.get("gas") or given["solute"], "gc-eos", "published")
        if kind == "henry_constant":
            found = {"H": system.henry_constant(T)}
        elif kind == "solubility":
            found = {"x_gas": system.solubility(T, given["p"])}
        elif kind == "gamma_infinite":
            found = {"gamma": system.activity_coefficient(T, given["p"])}
        else:
            phases = system.phase_split(T, given["p"])
            found = {"x_gas": phases.x_solute, "y_solvent": phases.y_il}
    compare(found, case["expect"], FILES["gc-eos"]["relative_tolerance"])


def cubic_system(given):
    listed = given.get("components") or [given[key] for key in ("gas", "solvent", "component") if key in given]
    edits = {"eos": given["eos"], "cohesion": listed[-1]["alpha"], "cohesion_source": listed[-1]["source"]}
    if len(listed) == 1:
        return ileos.system(listed[0]["name"], None, "patel-teja", "published", **edits)
    return ileos.system(listed[1]["name"], listed[0]["name"], "patel-teja", "published", kij=given["kij"], **edits)


@cases("patel-teja")
def test_patel_teja(case):
    given, kind = case["input"], case["kind"]
    if kind == "constants":
        constants = critical_constants(parse_liquid(given["name"]))
        found = {**vars(constants), "M": 1000 * constants.molar_mass, "lambda": constants.connectivity}
        return compare(found, case["expect"], FILES["patel-teja"]["relative_tolerance"])
    system, T = cubic_system(given), one(given["T"])
    values = system.records[0].values
    if kind == "coefficients":
        fluid = system.mixture.at(T)
        found = dict(zip(("Omega_a", "Omega_b", "Omega_c"), critical_coefficients(values), strict=True))
        found |= {"a": fluid.energy * R * T, "b": fluid.sizes[0], "c": fluid.sizes[1]}
    elif kind == "zero_pressure_fugacity":
        found = {"parameters": [values[key] for key in "mn" if key in values], "alpha": cohesion(values, T)}
        found["p"] = system.vapor_pressure(T, method="zero-pressure")
    elif kind == "vapour_pressure":
        found = {"p": system.vapor_pressure(T)}
    elif kind == "density":
        found = phase(system.mixture, T, given["p"], given["x"], given["phase"])
    elif kind == "state":
        found = state(system.mixture, T, given["rho"], given["x"])
    elif kind == "solubility":
        found = {"x_gas": system.solubility(T, given["p"])}
    else:
        found = {"H": system.henry_constant(T)}
    compare(found, case["expect"], FILES["patel-teja"]["relative_tolerance"])
