"""Wind, temperature and humidity at 10 m, carried there from the sensors along the profiles."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from lhfa_core.physics import air
from lhfa_core.physics.constants import DRY_LAPSE_RATE, REFERENCE_HEIGHT, STABILITY_LIMIT
from lhfa_core.physics.layer_state import Layer, Site, Weather, potential_difference
from lhfa_core.physics.numeric import Numeric
from lhfa_core.physics.similarity import zeng_heat, zeng_momentum


class TenMetres:
    """Values at 10 m by the profiles of Zeng et al. (1998), each computed on first use.

        F(10) = F(z) + ln(10/z) − ψ(10/L) + ψ(z/L)
        u10 = U Fm(10)/Fm(zu)
        t10 = Ta + Δθ (Fh(10)/Fh(zt) − 1) − 0.0098 (10 − zt)
        q10 = q + Δq (Fq(10)/Fq(zq) − 1)

    They equal the measurement when the sensor is at 10 m. Similarity theory does not hold that
    high in very stable air, so L is kept at 10/15 m or more; `extrapolated` marks those records.
    """

    def __init__(self, weather: Weather, site: Site, layer: Layer) -> None:
        self._weather, self._site, self._layer = weather, site, layer
        inverse_length = layer.stability / site.wind_height
        limit = STABILITY_LIMIT / REFERENCE_HEIGHT
        self.extrapolated = inverse_length > limit
        self._inverse_length = np.minimum(inverse_length, limit)

    def _carried(
        self, profile: Numeric, psi: Callable[[Numeric], Numeric], height: float
    ) -> Numeric:
        """F [–] at 10 m, from F at a sensor's height [m]."""
        psi_at_ten = psi(REFERENCE_HEIGHT * self._inverse_length)
        correction = psi_at_ten - psi(height * self._inverse_length)
        return self._site.limited(profile + (np.log(REFERENCE_HEIGHT / height) - correction))

    @cached_property
    def momentum_profile(self) -> Numeric:
        """F [–] for the wind at 10 m."""
        return self._carried(self._layer.momentum_profile, zeng_momentum, self._site.wind_height)

    @cached_property
    def heat_profile(self) -> Numeric:
        """F [–] for the temperature at 10 m."""
        return self._carried(self._layer.heat_profile, zeng_heat, self._site.temperature_height)

    @cached_property
    def vapour_profile(self) -> Numeric:
        """F [–] for the humidity at 10 m."""
        return self._carried(self._layer.vapour_profile, zeng_heat, self._site.humidity_height)

    @cached_property
    def wind(self) -> Numeric:
        """Mean wind speed [m/s], without gusts."""
        return self._weather.wind * (self.momentum_profile / self._layer.momentum_profile)

    @cached_property
    def temperature(self) -> Numeric:
        """Air temperature [°C]."""
        growth = self.heat_profile / self._layer.heat_profile - 1
        lapse = DRY_LAPSE_RATE * (REFERENCE_HEIGHT - self._site.temperature_height)
        difference = potential_difference(self._weather, self._site)
        return self._weather.air_temperature + difference * growth - lapse

    @cached_property
    def relative_humidity(self) -> Numeric:
        """Relative humidity [%], within 0..100."""
        weather = self._weather
        growth = self.vapour_profile / self._layer.vapour_profile - 1
        difference = weather.specific_humidity - weather.surface_specific_humidity
        specific_humidity = weather.specific_humidity + difference * growth
        vapour_pressure = air.vapour_pressure_from_specific(specific_humidity, weather.pressure)
        return np.clip(air.relative_humidity(vapour_pressure, self.temperature), 0, 100)
