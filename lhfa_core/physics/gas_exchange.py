"""Gas transfer velocity k600 [m/day], for a Schmidt number of 600, from the wind at 10 m [m/s]."""

import numpy as np

from lhfa_core.physics.numeric import Numeric

_CENTIMETRES_PER_HOUR = 0.24  # m/day


def cole_caraco(wind: Numeric) -> Numeric:
    """Cole and Caraco (1998)."""
    return _CENTIMETRES_PER_HOUR * (2.07 + 0.215 * np.power(wind, 1.7))


def vachon_prairie(wind: Numeric, lake_area: float) -> Numeric:
    """Vachon and Prairie (2013), with the area in km².

    Below 160 m² the fit falls with the wind, so it is kept at 0 or more.
    """
    velocity = 2.51 + 1.48 * wind + 0.39 * wind * np.log10(lake_area)
    return _CENTIMETRES_PER_HOUR * np.maximum(velocity, 0)


def macintyre(wind: Numeric, buoyancy_flux: Numeric) -> Numeric:
    """MacIntyre et al. (2010): one line for a negative buoyancy flux [m²/s³], one for the rest."""
    velocity = np.where(buoyancy_flux < 0, 2.04 * wind + 2.0, np.maximum(1.74 * wind - 0.15, 0))
    return _CENTIMETRES_PER_HOUR * np.where(np.isnan(buoyancy_flux), np.nan, velocity)
