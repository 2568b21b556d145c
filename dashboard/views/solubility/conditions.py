"""The gas of a scene, and the pressures at which its plots open."""

from ileos.substances import Solute

from ...plots.calls import Grid
from ...plots.scene import Scene
from ...widgets.units import MEGA


def gas_of(scene: Scene) -> Solute:
    """Return the scene's solute, which this view always has."""
    assert scene.solute is not None
    return scene.solute


def usual_pressure(gas: Solute, permanent_gas: float = 10.0) -> float:
    """Return a pressure (MPa) up to which a solute is still a gas near room temperature."""
    return gas.usual_pressure / MEGA if gas.usual_pressure else permanent_gas


def pressure_grid(scene: Scene, permanent_gas: float = 10.0, count: int = 100) -> Grid:
    """Return the pressures (Pa) of an isotherm. Squares crowd them where the curve bends most."""
    top = scene.p_max or usual_pressure(gas_of(scene), permanent_gas)
    return Grid(0.01, round(top * MEGA, 6), count, "squares")


def fixed_pressure(scene: Scene) -> float:
    """Return the pressure (Pa) of a plot that holds it constant."""
    return scene.pressure(usual_pressure(gas_of(scene)) / 10 * MEGA)
