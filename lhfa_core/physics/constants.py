"""Constants, each with its unit and source."""

VON_KARMAN = 0.41  # Woolway et al. (2015)
AIR_HEAT_CAPACITY = 1006.0  # J/kg/K, at constant pressure; Woolway et al. (2015)
WATER_HEAT_CAPACITY = 4186.0  # J/kg/K, at 15 °C
DRY_AIR_GAS_CONSTANT = 287.0  # J/kg/K
MOLAR_MASS_RATIO = 0.622  # water vapour to dry air
VAPOUR_BUOYANCY = 0.61  # 1/0.622 − 1
DRY_LAPSE_RATE = 0.0098  # K/m
STANDARD_VISCOSITY = 1.5e-5  # m²/s, air near 20 °C
STANDARD_GRAVITY = 9.81  # m/s²
ZERO_CELSIUS = 273.15  # K
STEFAN_BOLTZMANN = 5.67e-8  # W/m²/K⁴
WATER_EMISSIVITY = 0.972  # Woolway et al. (2015)
WATER_REFRACTIVE_INDEX = 1.33  # Kirk (1994)
SOLAR_CONSTANT = 1353.0  # W/m², as in the clear-sky model of Meyers and Dale (1983)
CHARNOCK = 0.013  # Zeng et al. (1998)
MIXED_LAYER_DEPTH = 1000.0  # m, for convective gusts; Zeng et al. (1998)
REFERENCE_HEIGHT = 10.0  # m
STABILITY_LIMIT = 15.0  # largest |z/L|; Woolway et al. (2015)
CALM_WIND = 0.2  # m/s
SECONDS_PER_DAY = 86400
