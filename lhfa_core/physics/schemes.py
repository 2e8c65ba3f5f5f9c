"""Bulk schemes for sensible and latent heat, behind one interface, and the shallow-lake factor."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import AIR_HEAT_CAPACITY, REFERENCE_HEIGHT, VON_KARMAN
from lhfa_core.physics.similarity import dyer_heat, zeng_momentum
from lhfa_core.physics.surface_layer import Layer, Site, Weather, potential_difference

PANIN_NEUTRAL_COEFFICIENT = 1.1e-3  # our choice; the paper gives none
_MOST_DRAG = 0.04  # the anemometer is then only 7 roughness lengths up
PRANDTL, SCHMIDT = 0.71, 0.60  # air, for heat and for vapour


class Exchange(NamedTuple):
    """A scheme's fluxes [W/m², upward], and each over its driving difference, as a speed [m/s]."""

    sensible: Array
    latent: Array
    heat_velocity: Array
    vapour_velocity: Array


Scheme = Callable[[Weather, Site, Layer], Exchange]


def _exchange(weather: Weather, water_excess: Array, heat: Array, vapour: Array) -> Exchange:
    """The bulk formulae, from the water's excess temperature [K] and two velocities [m/s]."""
    humidity_excess = weather.surface_specific - weather.specific
    sensible = weather.density * AIR_HEAT_CAPACITY * heat * water_excess
    latent = weather.density * weather.vaporisation_heat * vapour * humidity_excess
    return Exchange(sensible, latent, heat, vapour)


def zeng(weather: Weather, site: Site, layer: Layer) -> Exchange:
    """Zeng et al. (1998): the fluxes of the solved surface layer itself, and valid where it is."""
    scale = VON_KARMAN * layer.friction
    water_excess = -potential_difference(weather, site)
    return _exchange(
        weather, water_excess, scale / layer.heat_profile, scale / layer.vapour_profile
    )


def coare(weather: Weather, site: Site, layer: Layer) -> Exchange:
    """COARE 3.6 (Fairall et al. 2003) for fresh water, with no cool skin.

    Fitted over the open ocean at winds up to 25 m/s.
    """
    from pycoare import coare_36

    def own(values: Array | float) -> Array:  # pycoare writes into its arguments
        return np.array(np.broadcast_to(values, weather.wind.shape), dtype=float)

    solved = coare_36(
        own(weather.wind),
        t=own(weather.air_temperature),
        rh=own(weather.humidity),
        ts=own(weather.water_temperature),
        p=own(weather.pressure),
        zu=own(site.wind_height),
        zt=own(site.temperature_height),
        zq=own(site.humidity_height),
        lat=own(site.latitude),
        ss=own(0.0),
        jcool=0,
    )
    speed, coefficients = solved.velocities.ut, solved.transfer_coefficients
    found = solved.fluxes.hsb, solved.fluxes.hlb, coefficients.ch * speed, coefficients.ce * speed
    # In a storm, its roughness length grows up to a low anemometer, and the profile breaks down.
    sound = (coefficients.cd < _MOST_DRAG) & (coefficients.ch > 0) & (coefficients.ce > 0)
    return Exchange(*(np.where(sound, part, np.nan) for part in found))


def panin(weather: Weather, site: Site, layer: Layer) -> Exchange:
    """Panin and Krivitskii's coefficients for deep water. Panin et al. (2004), eq. 1 and 4.

    The paper gives no range for ζ; our choice is to take it no lower than −1.
    """
    zeta = layer.stability
    stability_factor = np.where(zeta < 0, 1 - np.maximum(zeta, -1), 1 / (1 + 3.5 * np.abs(zeta)))
    reynolds = layer.roughness * layer.friction / weather.viscosity
    coefficient = PANIN_NEUTRAL_COEFFICIENT * stability_factor * (1 + 0.01 * reynolds**0.75)
    psi = zeng_momentum(zeta * REFERENCE_HEIGHT / site.wind_height)
    speed = layer.friction / VON_KARMAN * (np.log(REFERENCE_HEIGHT / layer.roughness) - psi)
    water_excess = weather.water_temperature - weather.air_temperature
    return _exchange(weather, water_excess, coefficient * speed, coefficient * speed)


def foken(weather: Weather, site: Site, layer: Layer) -> Exchange:
    """Foken's three-layer model. Panin et al. (2004), eq. 5 and 7.

    The paper covers u* < 0.23 m/s and gives no thickness for the molecular layer; our choice is
    6 there and 12 above.
    """
    thickness = np.where(layer.friction < 0.23, 6.0, 12.0)

    def profile_coefficient(height: float, prandtl: float) -> Array:
        psi = dyer_heat(np.minimum(layer.stability * height / site.wind_height, 1))
        molecular = (VON_KARMAN * prandtl - 1 / 6) * thickness
        turbulent = np.log(layer.friction * height / (30 * weather.viscosity)) - psi
        return VON_KARMAN * layer.friction / np.maximum(molecular + 5 + turbulent, 1)

    return _exchange(
        weather,
        weather.water_temperature - weather.air_temperature,
        profile_coefficient(site.temperature_height, PRANDTL),
        profile_coefficient(site.humidity_height, SCHMIDT),
    )


SCHEMES: dict[str, Scheme] = {"zeng": zeng, "coare": coare, "panin": panin, "foken": foken}


def shallow_lake_factor(wind: Array, depth: float, gravity: float) -> Array:
    """Gain [–] in heat and vapour exchange over shallow water. Panin et al. (2004), eq. 8 and 9.

    The paper puts its error at 25 %, for winds up to 30 m/s.

    Parameters
    ----------
    wind, depth, gravity
        Wind speed at 10 m [m/s], water depth [m] and acceleration of gravity [m/s²].
    """
    wave_height = 0.07 * wind**0.8 * (gravity * depth) ** 0.6 / gravity  # eq. 9, finite in calm
    return 1 + 2 * wave_height / depth
