"""A tPC-PSAFT isotherm beside the nearest task in FeOs, a compiled library, on one thread each."""

import feos
import numpy as np
from si_units import KELVIN, PASCAL

import ileos
from harness.figures import median_ms, report

T, ROUNDS = 333.15, 30


def _record(name: str, values: dict[str, float], **terms: object) -> feos.PureRecord:
    segments = {"m": values["m"], "sigma": values["sigma"], "epsilon_k": values["u"]}
    return feos.PureRecord(feos.Identifier(name=name), values["molar_mass"], **segments, **terms)


def peer_model(*systems: ileos.System) -> feos.EquationOfState:
    """Return PC-SAFT for one liquid and its gases: their segments, moments and k_ij, and the first gas's bond."""
    liquid, _, pair = (dict(record.values) for record in systems[0].records)
    acid, base = [], []
    if pair.get("bond_volume"):
        bond = {"kappa_ab": pair["bond_volume"], "epsilon_k_ab": pair["bond_energy"]}
        acid, base = [{"na": 1, **bond}], [{"nb": 1, **bond}]
    records, pairs = [], []
    for system in systems:
        name, gas = system.solute.name, dict(system.records[1].values)
        records.append(_record(name, gas, q=gas.get("quadrupole", 0.0), association_sites=[] if records else acid))
        ends = feos.Identifier(name=name), feos.Identifier(name="liquid")
        pairs.append(feos.BinaryRecord(*ends, k_ij=float(system.values_at(T)["kij"])))
    records.append(_record("liquid", liquid, mu=liquid.get("dipole", 0.0), association_sites=base))
    return feos.EquationOfState.pcsaft(feos.Parameters.from_records(records, pairs))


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
    # A system keeps the constants of its last isotherm, so each round gets a new one.
    system, *unused = (ileos.system("[C4mim][PF6]", "CO2", "tpc-psaft", "published") for _ in range(2 * ROUNDS + 3))
    model, p = peer_model(system), np.linspace(0.1e6, 6e6, 100)
    x = system.solubility(T, p).values
    theirs, ours = median_ms([lambda: bubble_points(model, x), lambda: unused.pop().solubility(T, p)], ROUNDS)
    reached = bubble_points(model, x)[-1] / 1e6
    print(f"100 points of CO2 in [C4mim][PF6] at {T} K up to x = {x[-1]:.2f}: 6 MPa here, {reached:.1f} MPa in FeOs")
    report(f"FeOs {feos.__version__}, warm-started bubble points", theirs, "ms")
    report("ileos, tPC-PSAFT", ours, "ms")
    report("FeOs over ileos", theirs / ours, "times", at_least=8)

    def read_in_full() -> object:
        result = unused.pop().solubility(T, p)
        return result.warnings, result.origin, result.interval

    theirs, ours = median_ms([lambda: bubble_points(model, x), read_in_full], ROUNDS)
    report("the same, reading the warnings, origin and interval too", theirs / ours, "times")


if __name__ == "__main__":
    main()
