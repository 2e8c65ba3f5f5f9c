"""Properties of moist air, and gravity."""

import numpy as np

from lhfa_core.physics.constants import (
    DRY_AIR_GAS_CONSTANT,
    MOLAR_MASS_RATIO,
    VAPOUR_BUOYANCY,
    ZERO_CELSIUS,
)
from lhfa_core.physics.numeric import Numeric, SiteValue

# Lowe (1977): saturation vapour pressure over water [hPa] as a polynomial in °C, constant first.
LOWE_COEFFICIENTS = (
    6.107799961,
    4.436518521e-1,
    1.428945805e-2,
    2.650648471e-4,
    3.031240396e-6,
    2.034080948e-8,
    6.136820929e-11,
)


def to_kelvin(temperature: Numeric) -> Numeric:
    """Absolute temperature [K] of a temperature [°C]."""
    return temperature + ZERO_CELSIUS


def gravity(latitude: SiteValue, altitude: SiteValue) -> SiteValue:
    """Acceleration of gravity [m/s²].

    The International Gravity Formula of 1980 with the free-air correction; valid at all
    latitudes [°N] and at the altitude [m] of any lake.
    """
    phi = np.radians(latitude)
    shape = 1 + 0.0053024 * np.sin(phi) ** 2 - 5.8e-6 * np.sin(2 * phi) ** 2
    return 9.780327 * shape - 3.086e-6 * altitude


def standard_pressure(altitude: SiteValue) -> SiteValue:
    """Air pressure [hPa] at an altitude [m] in the standard atmosphere; valid to 11 km."""
    return 1013.25 * (1 - 2.25577e-5 * altitude) ** 5.25588


def saturation_vapour_pressure(temperature: Numeric) -> Numeric:
    """Vapour pressure [hPa] over liquid water at a temperature [°C].

    Tetens (1930): within 0.2 % from 0 to 45 °C and 3 % down to −40 °C.
    """
    return 6.11 * np.exp(17.27 * temperature / (237.3 + temperature))


def saturation_temperature(vapour_pressure: Numeric) -> Numeric:
    """The exact inverse of `saturation_vapour_pressure`: the dew point [°C] by Tetens (1930).

    For a dew point that is turned back into humidity. The vapour pressure [hPa] is above 0.
    """
    log_ratio = np.log(vapour_pressure / 6.11)
    return 237.3 * log_ratio / (17.27 - log_ratio)


def saturation_vapour_pressure_lowe(temperature: Numeric) -> Numeric:
    """The same [hPa] by Lowe (1977), which the long-wave model uses; valid from −50 to 50 °C."""
    return np.polynomial.polynomial.polyval(temperature, LOWE_COEFFICIENTS)


def vapour_pressure(temperature: Numeric, relative_humidity: Numeric) -> Numeric:
    """Vapour pressure [hPa] of air at a temperature [°C] and relative humidity [%] over water."""
    return relative_humidity / 100 * saturation_vapour_pressure(temperature)


def specific_humidity(vapour_pressure: Numeric, pressure: Numeric) -> Numeric:
    """Specific humidity [kg/kg] from vapour and air pressure [hPa]; exact for ideal gases."""
    return (
        MOLAR_MASS_RATIO * vapour_pressure / (pressure - (1 - MOLAR_MASS_RATIO) * vapour_pressure)
    )


def vapour_pressure_from_specific(specific_humidity: Numeric, pressure: Numeric) -> Numeric:
    """Vapour pressure [hPa] from specific humidity [kg/kg] and air pressure [hPa]."""
    return (
        specific_humidity
        * pressure
        / (MOLAR_MASS_RATIO + (1 - MOLAR_MASS_RATIO) * specific_humidity)
    )


def relative_humidity(vapour_pressure: Numeric, temperature: Numeric) -> Numeric:
    """Relative humidity [%] from vapour pressure [hPa] and temperature [°C]; may exceed 100."""
    return 100 * vapour_pressure / saturation_vapour_pressure(temperature)


def dew_point(vapour_pressure: Numeric) -> Numeric:
    """Dew point [°C] for a vapour pressure [hPa] above 0. Bolton (1980); −35 to 35 °C."""
    log_ratio = np.log(vapour_pressure / 6.112)
    return 243.5 * log_ratio / (17.67 - log_ratio)


def virtual_temperature(temperature: Numeric, specific_humidity: Numeric) -> Numeric:
    """Absolute virtual temperature [K] from temperature [°C] and specific humidity [kg/kg]."""
    return to_kelvin(temperature) * (1 + VAPOUR_BUOYANCY * specific_humidity)


def air_density(temperature: Numeric, specific_humidity: Numeric, pressure: Numeric) -> Numeric:
    """Density of moist air [kg/m³] by the ideal gas law.

    Parameters
    ----------
    temperature
        Air temperature [°C].
    specific_humidity
        [kg/kg], under 0.1.
    pressure
        Air pressure [hPa].
    """
    gas_constant = DRY_AIR_GAS_CONSTANT * (1 + 0.608 * specific_humidity)
    return 100 * pressure / (gas_constant * to_kelvin(temperature))


def kinematic_viscosity(temperature: Numeric, density: Numeric) -> Numeric:
    """Viscosity of air [m²/s] from temperature [°C] and density [kg/m³].

    The linear fit in Woolway et al. (2015); within 1 % of Sutherland's law from −30 to 40 °C.
    """
    return (4.94e-8 * temperature + 1.7184e-5) / density


def density_of_humid_air(
    temperature: Numeric, relative_humidity: Numeric, pressure: Numeric
) -> Numeric:
    """`air_density` [kg/m³] from temperature [°C], relative humidity [%] and pressure [hPa]."""
    humidity = specific_humidity(vapour_pressure(temperature, relative_humidity), pressure)
    return air_density(temperature, humidity, pressure)
