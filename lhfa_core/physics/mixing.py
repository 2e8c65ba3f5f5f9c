"""What wind and heat loss do to the surface layer of a lake."""

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import WATER_HEAT_CAPACITY
from lhfa_core.physics.numeric import Numeric
from lhfa_core.physics.water import DENSEST, thermal_expansion, water_density

ABSORBED_AT_SURFACE = 0.55  # share of the net short-wave, mostly infrared; our choice


def water_friction_velocity(stress: Numeric, water_temperature: Numeric) -> Numeric:
    """u* in the water [m/s] from the wind's stress [N/m²] and the surface temperature [°C]."""
    return np.sqrt(stress / water_density(water_temperature))


def mixing_depth(depths: Array, temperatures: Array, threshold: float) -> tuple[Array, Array]:
    """Where the temperature first differs from the top sensor's by `threshold` [K].

    Only denser water counts. On a cooling night the top sensor is the coldest, and the lighter
    water below it is being mixed, not left behind.

    Parameters
    ----------
    depths, temperatures
        Increasing depths [m], and temperatures [°C] with a row for each and a column for each
        time. Sensors that are NaN are passed over.

    Returns
    -------
    depth, mixed_throughout
        The depth [m], linear between sensors, and NaN with under two sensors. Where no sensor
        differs by that much it is the deepest one's, and `mixed_throughout` is true.
    """
    depth, top_temperature, depth_above, difference_above = np.full(
        (4, *temperatures.shape[1:]), np.nan
    )
    for sensor_depth, temperature in zip(depths, temperatures, strict=True):
        top_temperature = np.where(np.isnan(top_temperature), temperature, top_temperature)
        difference = temperature - top_temperature
        denser = np.abs(temperature - DENSEST) < np.abs(top_temperature - DENSEST)
        crossed = np.isnan(depth) & denser & (np.abs(difference) >= threshold)
        rise = np.where(crossed, difference - difference_above, np.nan)
        share = np.clip((np.copysign(threshold, difference) - difference_above) / rise, 0, 1)
        depth = np.where(crossed, depth_above + share * (sensor_depth - depth_above), depth)
        working = ~np.isnan(temperature)
        depth_above = np.where(working, sensor_depth, depth_above)
        difference_above = np.where(working, difference, difference_above)
    mixed_throughout = np.isnan(depth) & (np.sum(~np.isnan(temperatures), axis=0) > 1)
    return np.where(mixed_throughout, depth_above, depth)[()], mixed_throughout


def effective_heat_flux(
    surface_gain: Numeric, net_shortwave: Numeric, optical_depth: Numeric
) -> Numeric:
    """The heat flux [W/m², downward] that acts on the mixing layer. Kim (1976), Imberger (1985).

        H* = Qlnet − Qe − Qh + Qsin (0.55 + 0.45 (1 + exp(−x) − 2 (1 − exp(−x))/x))

    Parameters
    ----------
    surface_gain, net_shortwave
        Qlnet − Qe − Qh, and Qsin [W/m²].
    optical_depth
        x, the light extinction times the layer's depth [–], above 0.
    """
    mean_light = (1 - np.exp(-optical_depth)) / optical_depth
    effective_share = 1 + np.exp(-optical_depth) - 2 * mean_light
    return surface_gain + net_shortwave * (
        ABSORBED_AT_SURFACE + (1 - ABSORBED_AT_SURFACE) * effective_share
    )


def buoyancy_flux(heat_flux: Numeric, water_temperature: Numeric, gravity: float) -> Numeric:
    """Buoyancy flux [m²/s³] of a downward heat flux [W/m²] into fresh water at a temperature [°C].

        B = g α H* / (ρw cw)

    A negative one drives convection: cooling above 3.98 °C, and heating below it.
    """
    heat_capacity = water_density(water_temperature) * WATER_HEAT_CAPACITY
    return gravity * thermal_expansion(water_temperature) * heat_flux / heat_capacity


def convective_velocity(buoyancy_flux: Numeric, mixing_depth: Numeric) -> Numeric:
    """w* = (−B z)^⅓ [m/s], from the buoyancy flux [m²/s³] and the layer's depth [m]; 0 if B ≥ 0."""
    return np.cbrt(np.maximum(-buoyancy_flux, 0) * mixing_depth) + 0.0  # never −0
