"""Sunlight through a clear sky, and how much of it the water reflects."""

import math

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics import air
from lhfa_core.physics.constants import WATER_REFRACTIVE_INDEX
from lhfa_core.physics.numeric import Numeric

DIFFUSE_ALBEDO = 0.06
AEROSOL_TRANSMISSION = 0.95  # for one air mass; Houghton (1954)
_LOW_SUN = math.sin(math.radians(3))  # below this all light counts as diffuse

# Smith (1966): G for latitudes 5, 15 … 85 (rows) in winter, spring, summer and autumn.
SMITH_G = np.array(
    [
        [3.37, 2.85, 2.80, 2.64],
        [2.99, 3.02, 2.70, 2.93],
        [3.60, 3.00, 2.98, 2.93],
        [3.04, 3.11, 2.92, 2.94],
        [2.70, 2.95, 2.77, 2.71],
        [2.52, 3.07, 2.67, 2.93],
        [1.76, 2.69, 2.61, 2.61],
        [1.60, 1.67, 2.24, 2.63],
        [1.11, 1.44, 1.94, 2.02],
    ]
)
SMITH_G_BY_DAY = SMITH_G[:, [0, 1, 2, 3, 0, 1]]
_SEASON_DAYS = (-10, 81, 173, 264, 355, 446)
HALF_YEAR = 182  # days by which the southern seasons are shifted


def smith_g(latitude: float, day: Numeric, table: Array = SMITH_G_BY_DAY) -> Numeric:
    """Smith's (1966) humidity-profile constant G [–], held at its edge values beyond 5° and 85°.

    Parameters
    ----------
    latitude, day
        Distance from the equator [°], and days since the start of the northern year, 0 to 366.
    """
    at_latitude = [np.interp(latitude, np.arange(5, 90, 10), season) for season in table.T]
    return np.interp(day, _SEASON_DAYS, at_latitude)


def precipitable_water(vapour_pressure: Numeric, profile_constant: Numeric) -> Numeric:
    """Water in the air column from the vapour pressure [hPa] and G [–]. Smith (1966).

        w = exp(0.1133 − ln(G + 1) + 0.0393 Td),    with the dew point Td in °F

    In the unit that `clear_sky_transmission` takes, as in Crawford and Duchon (1999). A fit to
    monthly means; dew points from −35 to 35 °C.
    """
    dew_point_fahrenheit = 1.8 * air.dew_point(vapour_pressure) + 32
    return np.exp(0.1133 - np.log(profile_constant + 1) + 0.0393 * dew_point_fahrenheit)


def clear_sky_transmission(
    cos_zenith: Numeric,
    pressure: Numeric,
    precipitable_water: Numeric,
    aerosol: float = AEROSOL_TRANSMISSION,
) -> Numeric:
    """Share [–] of sunlight that passes a cloudless sky. Meyers and Dale (1983).

        (1.021 − 0.084 √(m (0.000949 p + 0.051))) (1 − 0.077 (w m)^0.3) 0.95^m
        m = 35 / √(1224 cos²Z + 1)

    Reliable with the sun more than 10° high.

    Parameters
    ----------
    cos_zenith, pressure, precipitable_water
        Cosine of the zenith angle [–], air pressure [hPa], and the water in the air column.
    aerosol
        Transmission of aerosols for one air mass [–].
    """
    air_mass = 35 / np.sqrt(1224 * cos_zenith**2 + 1)
    gas_transmission = 1.021 - 0.084 * np.sqrt(air_mass * (0.000949 * pressure + 0.051))
    vapour_transmission = 1 - 0.077 * (precipitable_water * air_mass) ** 0.3
    return gas_transmission * vapour_transmission * aerosol**air_mass


def fresnel_albedo(cos_zenith: Numeric) -> Numeric:
    """Reflectance [–] of flat water for a direct, unpolarised beam; 1 with the sun down.

    Fresnel's equation (Kirk 1994), written in cosines so that it also holds with the sun overhead.
    """
    n = WATER_REFRACTIVE_INDEX
    incident = np.clip(cos_zenith, 0, 1)
    refracted = np.sqrt(1 - (1 - incident**2) / n**2)
    across = (incident - n * refracted) / (incident + n * refracted)
    along = (n * incident - refracted) / (n * incident + refracted)
    return (across**2 + along**2) / 2


def diffuse_fraction(clearness: Numeric) -> Numeric:
    """Diffuse share [–] of short-wave. Erbs et al. (1982), fitted to hourly data at 31° to 42° N.

    Parameters
    ----------
    clearness
        Short-wave over that at the top of the atmosphere [–], 0 or more.
    """
    k = clearness
    middle = 0.9511 - 0.1604 * k + 4.388 * k**2 - 16.638 * k**3 + 12.336 * k**4
    return np.where(k <= 0.22, 1 - 0.09 * k, np.where(k > 0.8, 0.165, middle))[()]


def _beam_mean(
    albedo: Numeric, cos_zenith: Numeric, pressure: float, in_darkness: float
) -> Numeric:
    """Mean albedo [–] over the sub-steps, weighted by the light of a clear, dry sky."""
    cos_zenith = np.atleast_1d(cos_zenith)
    weight = np.maximum(cos_zenith, 0) * clear_sky_transmission(
        cos_zenith, pressure, precipitable_water=0.0
    )
    total = weight.sum(axis=0)
    mean = np.full(total.shape, in_darkness)
    return np.divide((albedo * weight).sum(axis=0), total, out=mean, where=total > 0)[()]


def direct_albedo(cos_zenith: Numeric, pressure: float) -> Numeric:
    """Albedo [–] of each interval if all light were the direct beam. Woolway et al. (2015).

    Too high with a low sun or under cloud.

    Parameters
    ----------
    cos_zenith, pressure
        At each sub-step (rows) of each interval (columns) [–], and the air pressure [hPa].
    """
    return _beam_mean(fresnel_albedo(cos_zenith), cos_zenith, pressure, in_darkness=1.0)


def mixed_albedo(cos_zenith: Numeric, pressure: float, clearness: Numeric) -> Numeric:
    """Albedo [–] of each interval: Fresnel's for the direct beam, 0.06 for diffuse light.

    For open water at any sun height. Arguments as for `direct_albedo` and `diffuse_fraction`.
    """
    by_sub_step = np.where(cos_zenith < _LOW_SUN, DIFFUSE_ALBEDO, fresnel_albedo(cos_zenith))
    beam_albedo = _beam_mean(by_sub_step, cos_zenith, pressure, in_darkness=DIFFUSE_ALBEDO)
    diffuse_share = diffuse_fraction(clearness)
    return diffuse_share * DIFFUSE_ALBEDO + (1 - diffuse_share) * beam_albedo
