"""Bulk schemes for sensible and latent heat, behind one interface, and the shallow-lake factor."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lhfa_core.physics.constants import AIR_HEAT_CAPACITY, REFERENCE_HEIGHT, VON_KARMAN
from lhfa_core.physics.layer_state import Layer, Site, Weather, potential_difference
from lhfa_core.physics.numeric import Numeric, shaped
from lhfa_core.physics.similarity import dyer_heat, zeng_momentum

PANIN_NEUTRAL_COEFFICIENT = 1.1e-3  # our choice; the paper gives none
_MOST_DRAG = 0.04  # the anemometer is then only 7 roughness lengths up
PRANDTL, SCHMIDT = 0.71, 0.60  # air, for heat and for vapour


class Exchange(NamedTuple):
    """A scheme's fluxes [W/m², upward], and each over its driving difference, as a speed [m/s]."""

    sensible: Numeric
    latent: Numeric
    heat_velocity: Numeric
    vapour_velocity: Numeric


Scheme = Callable[[Weather, Site, Layer], Exchange]


def _exchange(
    weather: Weather, water_excess: Numeric, heat_velocity: Numeric, vapour_velocity: Numeric
) -> Exchange:
    """The bulk formulae, from the water's excess temperature [K] and two velocities [m/s]."""
    humidity_excess = weather.surface_specific_humidity - weather.specific_humidity
    sensible = weather.density * AIR_HEAT_CAPACITY * heat_velocity * water_excess
    latent = weather.density * weather.vaporisation_heat * vapour_velocity * humidity_excess
    return Exchange(sensible, latent, heat_velocity, vapour_velocity)


def zeng(weather: Weather, site: Site, layer: Layer) -> Exchange:
    """Zeng et al. (1998): the fluxes of the solved surface layer itself, and valid where it is."""
    scale = VON_KARMAN * layer.friction_velocity
    water_excess = -potential_difference(weather, site)
    return _exchange(
        weather, water_excess, scale / layer.heat_profile, scale / layer.vapour_profile
    )


def coare(weather: Weather, site: Site, layer: Layer) -> Exchange:
    """COARE 3.6 (Fairall et al. 2003), with no cool skin.

    Fitted over the open ocean at winds up to 25 m/s.
    """
    from pycoare import coare_36

    shape = np.broadcast(weather.wind, weather.density, weather.water_temperature).shape

    def copied(values: Numeric) -> Numeric:  # pycoare writes into its arguments
        return np.array(np.broadcast_to(values, shape), dtype=float).reshape(-1)

    # Without the cool skin, COARE uses salinity only in e = (1 − 0.02 salinity/35) es.
    salinity = 35 * (1 - weather.water_activity) / 0.02
    solution = coare_36(
        copied(weather.wind),
        t=copied(weather.air_temperature),
        rh=copied(weather.relative_humidity),
        ts=copied(weather.water_temperature),
        p=copied(weather.pressure),
        zu=copied(site.wind_height),
        zt=copied(site.temperature_height),
        zq=copied(site.humidity_height),
        lat=copied(site.latitude),
        ss=copied(salinity),
        jcool=0,
    )
    speed, coefficients = solution.velocities.ut, solution.transfer_coefficients
    exchange = (
        solution.fluxes.hsb,
        solution.fluxes.hlb,
        coefficients.ch * speed,
        coefficients.ce * speed,
    )
    # In a storm, its roughness length grows up to a low anemometer, and the profile breaks down.
    profile_holds = (coefficients.cd < _MOST_DRAG) & (coefficients.ch > 0) & (coefficients.ce > 0)
    return Exchange(*(shaped(np.where(profile_holds, part, np.nan), shape) for part in exchange))


def panin(weather: Weather, site: Site, layer: Layer) -> Exchange:
    """Panin and Krivitskii's coefficients for deep water. Panin et al. (2004), eq. 1 and 4.

    The paper gives no range for ζ; our choice is to take it no lower than −1.
    """
    zeta = layer.stability
    stability_factor = np.where(zeta < 0, 1 - np.maximum(zeta, -1), 1 / (1 + 3.5 * np.abs(zeta)))
    reynolds = layer.roughness * layer.friction_velocity / weather.viscosity
    coefficient = PANIN_NEUTRAL_COEFFICIENT * stability_factor * (1 + 0.01 * reynolds**0.75)
    psi = zeng_momentum(zeta * REFERENCE_HEIGHT / site.wind_height)
    speed = (
        layer.friction_velocity / VON_KARMAN * (np.log(REFERENCE_HEIGHT / layer.roughness) - psi)
    )
    water_excess = weather.water_temperature - weather.air_temperature
    return _exchange(weather, water_excess, coefficient * speed, coefficient * speed)


def foken(weather: Weather, site: Site, layer: Layer) -> Exchange:
    """Foken's three-layer model. Panin et al. (2004), eq. 5 and 7.

    The paper covers u* < 0.23 m/s and gives no thickness for the molecular layer; our choice is
    6 there and 12 above.
    """
    thickness = np.where(layer.friction_velocity < 0.23, 6.0, 12.0)

    def profile_coefficient(height: float, prandtl: float) -> Numeric:
        psi = dyer_heat(np.minimum(layer.stability * height / site.wind_height, 1))
        molecular_resistance = (VON_KARMAN * prandtl - 1 / 6) * thickness
        turbulent_resistance = (
            np.log(layer.friction_velocity * height / (30 * weather.viscosity)) - psi
        )
        return (
            VON_KARMAN
            * layer.friction_velocity
            / np.maximum(molecular_resistance + 5 + turbulent_resistance, 1)
        )

    return _exchange(
        weather,
        weather.water_temperature - weather.air_temperature,
        profile_coefficient(site.temperature_height, PRANDTL),
        profile_coefficient(site.humidity_height, SCHMIDT),
    )


# The lake scheme differs from Zeng's only in the roughness lengths of its `Site`.
SCHEMES: dict[str, Scheme] = {
    "zeng": zeng,
    "coare": coare,
    "panin": panin,
    "foken": foken,
    "lake": zeng,
}


def shallow_lake_factor(wind: Numeric, depth: float, gravity: float) -> Numeric:
    """Gain [–] in heat and vapour exchange over shallow water. Panin et al. (2004), eq. 8 and 9.

    The paper puts its error at 25 %, for winds up to 30 m/s.

    Parameters
    ----------
    wind, depth, gravity
        Wind speed at 10 m [m/s], water depth [m] and acceleration of gravity [m/s²].
    """
    wave_height = 0.07 * wind**0.8 * (gravity * depth) ** 0.6 / gravity  # eq. 9, finite in calm
    return 1 + 2 * wave_height / depth
