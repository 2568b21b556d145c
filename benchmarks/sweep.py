"""Solve a million states of every model, liquid and gas, and check the answers with the reference solver."""

import argparse
import os
import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby, product
from operator import attrgetter
from zlib import crc32

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from reference import Reference

import ileos
from ileos.models import REGISTRY
from ileos.models.arithmetic import Array
from ileos.solvers.failures import REASONS, Failure
from ileos.substances import GASES, LIQUIDS, Liquid, Solute
from ileos.systems.evaluation import mixture_of
from ileos.systems.selection import SETS, select

T_RANGE, P_RANGE = (280.0, 450.0), (1e3, 1e8)
FUGACITY_TOLERANCE = 1e-6
# Near the bend of an isotherm a small error in fugacity is a large one in x.
ROOT_TOLERANCE = 1e-4
# The reasons that say "there is no root", which the reference can confirm.
_NO_ROOT = [REASONS[each] for each in (Failure.MIXES_COMPLETELY, Failure.NO_LIQUID, Failure.NO_SOLUTE_PHASE)]


@dataclass(frozen=True)
class Group:
    """Liquids whose parameters have the same form, so that they can be checked together."""

    model: str
    parameters: str
    gas: Solute
    liquids: tuple[Liquid, ...]


@dataclass
class Findings:
    """Counts by name, and a line that reproduces each fault."""

    counts: Counter[str] = field(default_factory=Counter)
    reasons: Counter[str] = field(default_factory=Counter)
    faults: list[str] = field(default_factory=list)


def groups(models: Sequence[str] = ileos.MODELS) -> Iterator[Group]:
    """Yield every system that either parameter set covers."""
    for model, parameters, gas in product(models, SETS, GASES):
        covered = [liquid for liquid in LIQUIDS if ileos.systems.covers(liquid, gas, model, parameters)]
        for _, liquids in groupby(covered, attrgetter("family" if parameters == "fitted" else "name")):
            yield Group(model, parameters, gas, tuple(liquids))


def _draw(random: np.random.Generator, shape: tuple[int, int]) -> tuple[Array, Array]:
    """A third of the pressures are uniform, not logarithmic, because the hard states lie above 5 MPa."""
    logarithmic = np.exp(random.uniform(*np.log(P_RANGE), shape))
    p = np.where(random.random(shape) < 1 / 3, random.uniform(*P_RANGE, shape), logarithmic)
    return random.uniform(*T_RANGE, shape), p


def _same(x: Array, expected: Array) -> Array:
    return np.isclose(x, expected, rtol=ROOT_TOLERANCE, atol=0, equal_nan=True)


@np.errstate(all="ignore")
def check(group: Group, states: int, share: float, seed: int) -> Findings:
    """Solve ``states`` random states of each liquid, verify every answer, and solve a ``share`` of them again."""
    random = np.random.default_rng([seed, crc32(repr(group).encode())])
    T, p = _draw(random, (states, len(group.liquids)))
    result = ileos.systems.batch(group.liquids, group.gas, group.model, group.parameters).solubility(T, p)
    T, p, x, reasons = T.ravel(), p.ravel(), result.values.ravel(), np.array(result.reasons)
    owner = np.arange(x.size) % len(group.liquids)
    members = [[select(REGISTRY[group.model], group.parameters, liquid, group.gas, {})] for liquid in group.liquids]
    mixture = mixture_of(members).take(owner)

    def careful(point: int) -> Reference:
        return Reference(mixture.take(np.array([point])), T[[point]], p[[point]], care=12)

    reference, first = Reference(mixture, T, p), np.zeros(1, dtype=int)
    solved = np.flatnonzero(reasons == "")
    off = solved[~(np.abs(reference.mismatch(x[solved], solved)) < FUGACITY_TOLERANCE)] if solved.size else solved
    # The coarse grids can step over two close roots, so every doubt is settled on fine ones.
    faults = {
        point: f"ln f is off by {error:.2g}"
        for point in off
        if not abs(error := careful(point).mismatch(x[[point]], first)[0]) < FUGACITY_TOLERANCE
    }
    # A claim that there is no root cannot be verified any other way, so these states are drawn five times as often.
    odds = np.where(reasons == "", share, 5 * share * np.isin(reasons, _NO_ROOT))
    sample = np.flatnonzero(random.random(x.size) < odds)
    for point in sample[~_same(x[sample], reference.solubility(sample))] if sample.size else ():
        if not _same(x[point], expected := careful(point).solubility(first)[0]):
            faults[point] = f"the reference finds {expected:.8g}"
    stuck = np.flatnonzero(reasons == REASONS[Failure.NOT_CONVERGED])
    counts = {
        "systems": len(group.liquids),
        "states": x.size,
        "answers": solved.size,
        "physical reasons": x.size - solved.size - stuck.size,
        "solved again": sample.size,
        "of them reasons": int((reasons[sample] != "").sum()),
        "wrong": len(faults),
        "not converged": stuck.size,
    }
    lines = [
        f'ileos.system("{group.liquids[owner[point]]}", "{group.gas}", "{group.model}", "{group.parameters}")'
        f".solubility({T[point]}, {p[point]})  # gives {reasons[point] or x[point]}; {fault}"
        for point, fault in (faults | dict.fromkeys(stuck, "no answer")).items()
    ]
    return Findings(Counter(counts), Counter(map(str, reasons[reasons != ""])), lines)


def _print(chosen: Sequence[Group], findings: Sequence[Findings]) -> None:
    totals: dict[str, Counter[str]] = defaultdict(Counter)
    for group, found in zip(chosen, findings, strict=True):
        totals[group.model].update(found.counts)
    totals["all"] = sum(totals.values(), Counter())
    names = list(findings[0].counts)
    print(f"{'model':12}", *(f"{name:>{max(len(name), 9)}}" for name in names), sep="  ")
    for model, counts in totals.items():
        print(f"{model:12}", *(f"{counts[name]:>{max(len(name), 9)},}" for name in names), sep="  ")
    for reason, count in sum((found.reasons for found in findings), Counter()).most_common():
        print(f"{count:9,}  {reason}")
    print(*(line for found in findings for line in found.faults), sep="\n")


def main() -> int:
    """Run the sweep, and return 1 if it found a fault."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=330, help="for each system (default: %(default)s)")
    parser.add_argument("--share", type=float, default=0.01, help="solved again (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--processes", type=int, default=os.cpu_count())
    options = parser.parse_args()
    start, chosen = time.perf_counter(), list(groups())
    with ProcessPoolExecutor(options.processes) as pool:
        findings = list(pool.map(partial(check, states=options.states, share=options.share, seed=options.seed), chosen))
    _print(chosen, findings)
    print(f"The sweep took {time.perf_counter() - start:.0f} s.")
    return int(any(found.faults for found in findings))


if __name__ == "__main__":
    raise SystemExit(main())
