"""A liquid under a mixture of gases."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..models import parse_model
from ..models.arithmetic import Array
from ..models.fluid import Mixture
from ..solvers.solubility import solubility
from ..substances import Liquid, Solute, parse_liquid, parse_solute
from .evaluation import Evaluation
from .inputs import fractions, pressures, temperatures
from .properties import MOLE_FRACTION
from .result import Results
from .selection import Parameters, read_source, respell
from .system import choose, parse_liquids


class Feed:
    """One liquid or many, under several gases. Gas-gas binary parameters are left neutral."""

    def __init__(
        self,
        liquids: str | Liquid | Iterable[str | Liquid],
        gases: Sequence[str | Solute],
        model: str | None = None,
        parameters: Parameters = None,
        **options: Any,
    ) -> None:
        self.liquids = [parse_liquid(liquids)] if isinstance(liquids, str | Liquid) else parse_liquids(liquids)
        self._axis = () if isinstance(liquids, str | Liquid) else (len(self.liquids),)
        self.gases = [parse_solute(gas) for gas in ([gases] if isinstance(gases, str) else gases)]
        if not self.gases or len(set(self.gases)) < len(self.gases):
            raise InputError(f"A feed needs gases that all differ, not {[gas.name for gas in self.gases]}.")
        named = None if model is None else parse_model(model)
        self._members = choose("solubility", self.liquids, self.gases, named, read_source(parameters), respell(options))

    def solubility(self, T: ArrayLike, p: ArrayLike, y: Sequence[ArrayLike]) -> Results:
        """Return each gas's mole fraction in the liquid, at T (K) and total pressure p (Pa).

        ``y`` holds the mole fraction, or an array of them, of each gas in the feed.
        """
        if np.isscalar(y) or len(y) != len(self.gases):
            raise InputError(f"y needs one mole fraction for each of the {len(self.gases)} gases, not {y!r:.80}.")
        feed = {f"y({gas})": fractions(f"y({gas})", share) for gas, share in zip(self.gases, y, strict=True)}
        points = Evaluation.over(self._members, self._axis, {"T": temperatures(T), "p": pressures(p), **feed})
        total = np.sum([points.arguments[name] for name in feed], axis=0)
        if (wrong := np.abs(total - 1) > 1e-6).any():
            raise InputError(f"The mole fractions of the feed add up to {total[wrong][0]:g}; they must add up to 1.")

        def solver(mixture: Mixture, T: Array, p: Array, *y: Array) -> Sequence[Array]:
            return solubility(mixture, T, p, np.array(y) / np.sum(y, axis=0))

        units = {gas.name: MOLE_FRACTION for gas in self.gases}
        return Results(points.wrap("solubility", units, *points.solve(solver, len(units), dissolved=True)))


feed = Feed
