"""The six cohesion functions α(T/Tc) compared by Joshipura (Int. J. Res. Eng. Technol. 1(2) (2013) 49)."""

from collections.abc import Callable

import numpy as np

from ..arithmetic import Array

COHESION: dict[str, Callable[[Array, Array, Array], Array]] = {
    "soave": lambda t, m, n: (1 + m * (1 - np.sqrt(t))) ** 2,
    "joshipura": lambda t, m, n: np.exp(m * (1 - t)),
    "heyen": lambda t, m, n: np.exp(m * (1 - t**n)),
    "stryjek-vera": lambda t, m, n: (1 + (m + n * (1 + np.sqrt(t)) * (0.7 - t)) * (1 - np.sqrt(t))) ** 2,
    "gibbons-laughton": lambda t, m, n: 1 + m * (t - 1) + n * (np.sqrt(t) - 1),
    # The paper prints the exponent as 2/3, but its fitted values need 3/2.
    "polishuk": lambda t, m, n: 1 / (1 + m * (t**1.5 - 1)),
}
TWO_PARAMETER = ("heyen", "stryjek-vera", "gibbons-laughton")


def soave_slope(omega: float, eos: str) -> float:
    """Return the m of Soave's function from the acentric factor."""
    if eos == "peng-robinson":
        return 0.37464 + 1.54226 * omega - 0.26992 * omega**2
    return 0.452413 + 1.30982 * omega - 0.295937 * omega**2


def critical_compressibility(omega: float) -> float:
    """Return Patel and Teja's ζ from the acentric factor."""
    return 0.329032 - 0.076799 * omega + 0.0211947 * omega**2
