"""A tPC-PSAFT isotherm beside the nearest task in FeOs, a compiled library, on one thread each."""

import feos
import numpy as np
from si_units import KELVIN, PASCAL

import ileos
from harness.figures import median_ms, report

T = 333.15


def _record(name: str, values: dict[str, float], **terms: object) -> feos.PureRecord:
    segments = {"m": values["m"], "sigma": values["sigma"], "epsilon_k": values["u"]}
    return feos.PureRecord(feos.Identifier(name=name), values["molar_mass"], **segments, **terms)


def peer_model(system: ileos.System) -> feos.EquationOfState:
    """Return PC-SAFT with the system's segments, its dipole and quadrupole, and its bond between gas and liquid."""
    liquid, gas, pair = (dict(record.values) for record in system.records)
    bond = {"kappa_ab": pair["bond_volume"], "epsilon_k_ab": pair["bond_energy"]}
    records = [
        _record("gas", gas, q=gas["quadrupole"], association_sites=[{"na": 1, **bond}]),
        _record("liquid", liquid, mu=liquid["dipole"], association_sites=[{"nb": 1, **bond}]),
    ]
    return feos.EquationOfState.pcsaft(feos.Parameters.new_binary(records, k_ij=pair["kij"]))


def bubble_points(model: feos.EquationOfState, fractions: np.ndarray) -> list[float]:
    """Return FeOs's bubble pressures (Pa), each started from the one before."""
    pressures, p, y = [], None, None
    for x in fractions:
        vapor = feos.PhaseEquilibrium.bubble_point(model, T * KELVIN, np.array([x, 1 - x]), p, y).vapor
        p, y = vapor.pressure(), vapor.molefracs
        pressures.append(p / PASCAL)
    return pressures


def main() -> None:
    feos.set_num_threads(1)
    system = ileos.system("[C4mim][PF6]", "CO2", "tpc-psaft", "published")
    model, p = peer_model(system), np.linspace(0.1e6, 6e6, 100)
    x = system.solubility(T, p).values
    theirs, ours = median_ms([lambda: bubble_points(model, x), lambda: system.solubility(T, p)], repeats=30)
    reached = bubble_points(model, x)[-1] / 1e6
    print(f"100 points of CO2 in [C4mim][PF6] at {T} K up to x = {x[-1]:.2f}: 6 MPa here, {reached:.1f} MPa in FeOs")
    report(f"FeOs {feos.__version__}, warm-started bubble points", theirs, "ms")
    report("ileos, tPC-PSAFT", ours, "ms")
    report("FeOs over ileos", theirs / ours, "times", at_least=3)


if __name__ == "__main__":
    main()
