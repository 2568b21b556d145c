"""`screen`: one row per liquid, the best first."""

from collections.abc import Callable, Iterable

import pandas as pd

from ..substances import Liquid, Solute
from ..systems.selection import Parameters
from .ranking import rank
from .scenario import EXCHANGER, Composition, Conditions, Scenario
from .survey import Survey


def screen(
    gas: str | Solute,
    over: str | Solute | None = None,
    T: float = 313.15,
    p: float = 1e6,
    *,
    feed: Composition = None,
    stripper_T: float | None = None,
    stripper_p: float | None = None,
    exchanger: float = EXCHANGER,
    model: str | None = None,
    parameters: Parameters = None,
    liquids: Iterable[str | Liquid] | None = None,
    rank_by: str = "capacity_mol_kg",
    hide: Iterable[str] = (),
    spread: bool = True,
    before_solve: Callable[[], None] = lambda: None,
) -> pd.DataFrame:
    """Rank ionic liquids as solvents for one gas against another.

    Parameters
    ----------
    gas, over : str
        The gas to capture and, optionally, the gas to reject.
    T, p : float
        The absorber's temperature (K) and total pressure (Pa).
    feed : float, mapping or str, optional
        The mole fraction of ``gas`` in a mixture with ``over``, or every gas's, as in ``{"CO2": 0.4, "CH4": 0.6}``.
        Solubility and capacities are then those under the mixture. By default they are those under the pure gas.
    stripper_T, stripper_p : float, optional
        The stripper's temperature (K) and its pressure of ``gas`` (Pa). By default T, and a tenth of the gas's
        partial pressure in the absorber.
    exchanger : float
        The share of the sensible heat that the lean solvent gives back to the rich, from 0 to 1.
    model, parameters : str, optional
        As in `ileos.system`. One model and one set serve all liquids and gases, whichever gas is captured. The liquids
        of your own parameter file join the ranking.
    liquids : list of str, or "all", optional
        Names of liquids or of families; "all" is every cation with every anion. By default every liquid with a
        bundled measurement, and the 84 of `ileos.substances.LIQUIDS`.
    rank_by : str
        The column to rank by, one of `ileos.screening.RANKED`.
    hide : list of str
        Rows to leave out before ranking: "extrapolated", "uncalibrated", "solid" or "unmeasured".
    spread : bool
        Whether to solve the other models too, for the spread between them.
    before_solve : callable
        Called before each batch of liquids is solved. It may wait, or raise to stop the work.

    Returns
    -------
    DataFrame
        One row per liquid, the best first, with the conditions in ``attrs``. A liquid that reacts or cannot be
        solved keeps its row, with NaN and a ``reason``.

    Raises
    ------
    InputError
        The gases are the same, the feed does not add up, the stripper would load every liquid, or a value is wrong.
    NoParameters
        The model and set cover none of the liquids for these gases.

    Examples
    --------
    >>> table = screen("CO2", over="CH4", feed=0.4, liquids=["[C4mim][BF4]", "[C2mim][OAc]"])
    >>> list(table["il"]), list(table["state"]), list(table["reacts"])
    (['[C4mim][BF4]', '[C2mim][OAc]'], ['liquid', 'liquid'], [False, True])
    """
    case = Scenario.read(gas, over, Conditions(feed, T, p, stripper_T, stripper_p, exchanger))
    survey = Survey.of(case, liquids, model, parameters, before_solve)
    table = rank(survey.table(), rank_by, hide if isinstance(hide, str) else tuple(hide))
    return survey.completed(table, spread)
