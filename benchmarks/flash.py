"""A batch of 100 flashes of two gases in a liquid, beside FeOs's flash, on one thread each."""

from functools import partial

import feos
import numpy as np
from peer import T, peer_model
from si_units import KELVIN, MOL, PASCAL

import ileos
from harness.figures import median_ms, report
from ileos.systems import covers

LIQUID, OVERALL = "[C4mim][NTf2]", {"CO2": 0.3, "CH4": 0.2}
PRESSURES = np.linspace(0.1e6, 6e6, 100)


def peer_flashes(model: feos.EquationOfState, involatile: bool) -> list[float]:
    """Return the first gas's x in FeOs's flashes, each started from the one before; NaN where it finds no answer."""
    moles = np.array([*OVERALL.values(), 1 - sum(OVERALL.values())]) * MOL
    fractions, last, held = [], None, [len(OVERALL)] if involatile else None
    for p in PRESSURES:
        try:
            last = feos.PhaseEquilibrium.tp_flash(
                model, T * KELVIN, p * PASCAL, moles, last, non_volatile_components=held
            )
            fractions.append(last.liquid.molefracs[0])
        except RuntimeError:
            fractions.append(np.nan)
            last = None
    return fractions


def main() -> None:
    feos.set_num_threads(1)
    model = peer_model(*(ileos.system(LIQUID, gas, "tpc-psaft", "fitted") for gas in OVERALL))
    models = [name for name in ileos.MODELS if all(covers(LIQUID, gas, name) for gas in OVERALL)]
    ours = {name: partial(ileos.flash, LIQUID, OVERALL, T, PRESSURES, name, "fitted") for name in models}
    theirs = {
        f"FeOs {feos.__version__}, {label}": partial(peer_flashes, model, involatile)
        for label, involatile in (("volatile liquid", False), ("involatile liquid", True))
    }
    times = dict(zip([*theirs, *ours], median_ms([*theirs.values(), *ours.values()], repeats=15), strict=True))
    print(f"100 flashes of {OVERALL} in {LIQUID} at {T} K, 0.1 to 6 MPa")
    for name, call in theirs.items():
        report(f"{name}, {np.isfinite(call()).sum()} solved", times[name], "ms")
    for name, call in ours.items():
        report(f"ileos, {name}, {call().reasons.count('')} solved and tested", times[name], "ms", at_most=100)
    for name in theirs:
        report(f"{name}, over tpc-psaft", times[name] / times["tpc-psaft"], "times")


if __name__ == "__main__":
    main()
