"""Compressibility derived from densities."""

import numpy as np
import pytest

from ileos.data.tait import COLUMN, derived_compressibility, tait_compressibility


def test_the_fit_returns_the_slope_of_a_known_curve():
    def density(p):
        return 1400 / (1 - 0.09 * np.log1p(p / 2.1e8))

    p = np.linspace(1e5, 6e7, 7)
    slope = np.log(density(p + 1e3) / density(p - 1e3)) / 2e3
    assert tait_compressibility(p, density(p), 0.09) == pytest.approx(slope, rel=2e-3)


def test_derived_values_add_up_to_the_measured_compression():
    rows = derived_compressibility("[C3mpy][NTf2]")
    assert rows["T_K"].nunique() >= 3
    for _, series in rows.sort_values("p_MPa").groupby(["source", "T_K"]):
        p, kappa, density = (series[name].to_numpy() for name in ("p_MPa", COLUMN, "density_kg_m3"))
        integral = np.sum(np.diff(p) * 1e6 * (kappa[1:] + kappa[:-1]) / 2)
        assert integral == pytest.approx(np.log(density[-1] / density[0]), rel=0.03)


def test_a_liquid_with_no_densities_under_pressure_has_no_rows():
    rows = derived_compressibility("[C13mpy][NTf2]")
    assert rows.empty and COLUMN in rows
