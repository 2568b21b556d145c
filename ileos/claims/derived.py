"""The numbers that lessons quote and check, beyond a system's own properties.

Each function takes a system first, as its methods do, and works in SI units. Those that compare with measurements
are in `ileos.claims.agreement`.
"""

from typing import Any

import numpy as np

from ..errors import InputError
from ..models import ORIGINS, REGISTRY
from ..properties import PROPERTIES
from ..substances import Liquid, to_molality
from ..systems import System, batch, system


def henry_line(system: Any, T: float, p: Any) -> Any:
    """Return the mole fraction p/H at ``T`` (K) and ``p`` (Pa). A curve ends where that passes 1."""
    x = p / float(system.henry_constant(T))
    return np.where(x <= 1, x, np.nan) if np.ndim(x) else x


def molality(subject: System, T: float, p: float) -> Any:
    """Return the gas in a kilogram of saturated liquid.

    Parameters
    ----------
    subject : System
    T, p : float
        In K and Pa.

    Returns
    -------
    float
        In mol/kg.

    Examples
    --------
    >>> print(f"{molality(system('[C4mim][PF6]', 'CO2', 'gc-eos', 'published'), 323.15, 2e6):.2f}")
    0.85
    """
    return to_molality(subject.solubility(T, p), molar_mass(subject))


def molar_mass(subject: System) -> float:
    """Return the mass of a mole of ion pairs.

    Parameters
    ----------
    subject : System

    Returns
    -------
    float
        In kg/mol.

    Examples
    --------
    >>> round(molar_mass(system("[C4mim][PF6]")), 3)
    0.284
    """
    return subject.liquid.molar_mass


def selectivity(subject: System, T: float, over: str) -> float:
    """Return the ideal selectivity: another gas's Henry constant over this one's, by the same model and set.

    Parameters
    ----------
    subject : System
    T : float
        In K.
    over : str
        The gas to reject.

    Returns
    -------
    float

    Examples
    --------
    >>> round(selectivity(system("[C6mim][NTf2]", "CO2", "soft-saft", "published"), 333.15, "H2"))
    27
    """
    other = system(subject.liquid, over, subject.model, subject.parameters, **subject.options)
    return float(other.henry_constant(T)) / float(subject.henry_constant(T))


def trade_off(subject: System, T: float, p: float, over: str, lengths: tuple[int, ...]) -> dict[str, tuple[Any, str]]:
    """Return what an absorber asks of each liquid in a family.

    Parameters
    ----------
    subject : System
        It gives the family, the gas, the model and the parameter set.
    T, p : float
        In K, and the gas's pressure in Pa.
    over : str
        The gas to reject.
    lengths : tuple of int
        The chain lengths.

    Returns
    -------
    dict
        ``capacity`` (mol/kg), ``selectivity`` and ``viscosity`` (Pa s), each as an array and its origin.

    Examples
    --------
    >>> values, origin = trade_off(system("[C2mim][NTf2]", "CO2"), 313.15, 1e6, "CH4", (2, 8))["viscosity"]
    >>> bool(values[0] < values[1])
    True
    """
    liquids = [Liquid(subject.liquid.family, n) for n in lengths]
    captured, rejected = (batch(liquids, gas, subject.model, subject.parameters) for gas in (subject.solute, over))
    x, own, other = captured.solubility(T, p), captured.henry_constant(T), rejected.henry_constant(T)
    viscosity = batch(liquids, None, PROPERTIES["viscosity"].correlation).viscosity(T)
    return {
        "capacity": (to_molality(x, np.array([liquid.molar_mass for liquid in liquids])), x.origin),
        "selectivity": (other / own, max(own.origin, other.origin, key=ORIGINS.index)),
        "viscosity": (viscosity.values, viscosity.origin),
    }


def cohesion_spread(subject: System, T: float) -> float:
    """Return the highest vapour pressure of all cohesion functions over the lowest.

    Parameters
    ----------
    subject : System
        A pure liquid with the cubic equation.
    T : float
        In K.

    Returns
    -------
    float

    Examples
    --------
    >>> round(cohesion_spread(system("[C2mim][NTf2]", None, "patel-teja", "published"), 445), 2)
    1.33
    """
    functions = REGISTRY[subject.model].options.get("cohesion", ["soave"])
    pressures = [float(subject.replace(cohesion=name).vapor_pressure(T)) for name in functions]
    return max(pressures) / min(pressures)


def thickness(subject: System, T: float) -> float:
    """Return the distance over which the density goes from 10 to 90 % of its way from vapour to liquid.

    Parameters
    ----------
    subject : System
    T : float
        In K.

    Returns
    -------
    float
        In m.

    Examples
    --------
    >>> print(f"{thickness(system('[C5py][NTf2]', None, 'soft-saft', 'published'), 298.15):.1e}")
    5.0e-10
    """
    profile, phases = subject.interface_profile(T), subject.coexistence(T)
    levels = float(phases.vapor_density) + np.array([0.1, 0.9]) * float(phases.liquid_density - phases.vapor_density)
    return float(np.ptp(np.interp(levels, profile.density, profile.z)))


def part(subject: System, T: float, p: float, method: str, of: str) -> float:
    """Return one term, the sum of all terms, or one site's bonded fraction, in the saturated liquid.

    Parameters
    ----------
    subject : System
    T, p : float
        In K and Pa.
    method : str
        "helmholtz_terms", "potential_terms" or "bonded_fractions".
    of : str
        The start of a term's or a site's name, or "all".

    Returns
    -------
    float
        A term over RT, or a fraction.

    Examples
    --------
    >>> part(system("[C4mim][PF6]", "CO2", "tpc-psaft"), 333.15, 1e6, "potential_terms", "dispersion") < 0
    True
    """
    parts = getattr(subject, method)(T, p, subject.solubility(T, p))
    if of.lower() == "all" and method != "bonded_fractions":
        return sum(map(float, parts.values()))
    found = [value for name, value in parts.items() if name.lower().startswith(of.lower())]
    if not found:
        raise InputError(f"This model has no {of!r}. It has {', '.join(parts) or 'no such parts'}.")
    return float(found[0])


def solubility_without_bonds(subject: System, T: float, p: float) -> float:
    """Return the solubility with the association term switched off, and all else as it is.

    Parameters
    ----------
    subject : System
        With a model that has bonding sites.
    T, p : float
        In K and Pa.

    Returns
    -------
    float
        The gas's mole fraction.

    Examples
    --------
    >>> s = system("[C4mim][PF6]", "CO2", "tpc-psaft", "published")
    >>> solubility_without_bonds(s, 333.15, 1e6) < float(s.solubility(333.15, 1e6))
    True
    """
    if "bond_volume" not in subject.values:
        raise InputError("This model has no bonds.")
    return float(subject.replace(bond_volume=0.0).solubility(T, p))
