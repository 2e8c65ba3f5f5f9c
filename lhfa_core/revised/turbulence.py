"""The outputs that come from water, wind and air, on their working grids."""

from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cached_property

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Need
from lhfa_core.base.threads import by_blocks, iterated_by_blocks
from lhfa_core.physics import air, longwave, roughness, schemes, surface_layer, water
from lhfa_core.physics.constants import (
    CALM_WIND,
    REFERENCE_HEIGHT,
    STABILITY_LIMIT,
    STANDARD_VISCOSITY,
    VON_KARMAN,
)
from lhfa_core.physics.layer_state import Site, Weather
from lhfa_core.physics.numeric import Numeric
from lhfa_core.physics.roughness import transfer_coefficient
from lhfa_core.physics.surface_layer import TOLERANCE
from lhfa_core.physics.ten_metres import TenMetres
from lhfa_core.revised.steps import Fields, flag, ice_flags, warning_about
from lhfa_core.revised.workspace import Workspace
from lhfa_core.settings.config import Config
from lhfa_core.settings.outputs import Flag, Group, in_file_order

_UNSOLVED = (
    "No profile fits the wind in {steps}: it is too strong for a sensor so low. Those steps are "
    "left empty. Check the wind height and the wind's unit."
)


def water_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    grid = workspace.grids.of(Group.WATER)
    (water_temperature,), flags = workspace.inputs(["wtr"], grid)
    values = {"wTemp": water_temperature} if "wTemp" in codes else {}
    if "rhow" in codes:
        values["rhow"] = water.water_density(water_temperature)
    if "Qlout" in codes:
        values["Qlout"] = longwave.outgoing_longwave(water_temperature)
    return Fields(grid, values, flags | ice_flags(water_temperature))


def air_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    grid = workspace.grids.of(Group.AIR)
    (temperature, humidity), flags = workspace.inputs(Group.AIR.inputs, grid)
    pressure, pressure_flags = workspace.pressure(grid)

    def block(steps: slice) -> dict[str, Array]:
        return {
            "rhoa": air.density_of_humid_air(temperature[steps], humidity[steps], pressure[steps])
        }

    return Fields(grid, by_blocks(block, grid.size, "Air density"), flags | pressure_flags)


def _neutral_outputs(wind: Array, site: Site) -> dict[str, Array]:
    """What the wind alone would give in neutral air, where F = ln(z/z0).

    Calm is solved at 0.2 m/s, and the two velocities are scaled down.
    """
    speed, height = np.maximum(wind, CALM_WIND), site.wind_height
    if fixed := site.fixed_roughness:
        u_star = VON_KARMAN * speed / site.limited(np.log(height / fixed.momentum))
    else:
        u_star, _ = roughness.neutral_profile(speed, height, STANDARD_VISCOSITY, site.gravity)
    z0, ln_z0_over_z0h, ln_z0_over_z0q = site.roughness(u_star, STANDARD_VISCOSITY)
    at_sensor = VON_KARMAN * speed / u_star
    at_ten = np.where(np.isnan(u_star), np.nan, np.log(REFERENCE_HEIGHT / z0))
    outputs = {
        "uSt_aN": u_star * (wind / speed),
        "u10N": wind * (at_ten / (at_ten if height == REFERENCE_HEIGHT else at_sensor)),
    }
    for letter, log_ratio in (("D", 0), ("H", ln_z0_over_z0h), ("E", ln_z0_over_z0q)):
        for ending, profile in (("N", at_sensor), ("10N", at_ten)):
            carried = site.limited(profile + log_ratio)
            outputs[f"C_{letter}{ending}"] = transfer_coefficient(profile, carried)
    return outputs


def neutral_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    grid, site = workspace.grids.of(Group.NEUTRAL), site_of(workspace.config)
    (wind,), flags = workspace.inputs(["wnd"], grid)

    def block(steps: slice) -> dict[str, Array]:
        outputs = _neutral_outputs(wind[steps], site)
        unsolved = np.isnan(outputs["uSt_aN"]) & ~np.isnan(wind[steps])
        step_flags = flag(wind[steps] <= CALM_WIND, Flag.CALM) | flag(unsolved, Flag.NOT_CONVERGED)
        return {code: outputs[code] for code in codes} | {"flags": step_flags}

    return _flagged(workspace, Group.NEUTRAL, by_blocks(block, grid.size, "Neutral outputs"), flags)


def _flagged(workspace: Workspace, group: Group, values: dict[str, Array], flags: Array) -> Fields:
    grid, flags = workspace.grids.of(group), flags | values.pop("flags")
    workspace.notices += warning_about(
        grid, flags & Flag.NOT_CONVERGED.value, workspace.config, _UNSOLVED, Need("wind_height")
    )
    return Fields(grid, values, flags)


class _Turbulence:
    """One block of steps. Only what a selected output asks for is computed."""

    def __init__(self, weather: Weather, config: Config, tolerance: float = TOLERANCE) -> None:
        self.weather, self._site, self._config = weather, site_of(config), config
        self.layer = surface_layer.solve(weather, self._site, tolerance=tolerance)

    @cached_property
    def ten(self) -> TenMetres:
        return TenMetres(self.weather, self._site, self.layer)

    @cached_property
    def exchange(self) -> schemes.Exchange:
        exchange = schemes.SCHEMES[self._config.scheme](self.weather, self._site, self.layer)
        factor: Numeric = self._config.turbulent_factor
        if depth := self._config.shallow_depth:
            factor *= schemes.shallow_lake_factor(self.ten.wind, depth, self._site.gravity)
        return schemes.Exchange(*(factor * part for part in exchange))

    def coefficient(self, velocity: Array) -> Array:
        return velocity / self.layer.speed

    def coefficient_at_ten(self, velocity: Array, at_sensor: Array, at_ten: Array) -> Array:
        """The same flux over the wind and the difference that hold at 10 m."""
        growth = self.ten.momentum_profile / self.layer.momentum_profile * at_ten / at_sensor
        return self.coefficient(velocity) / growth

    def outputs(self, codes: Collection[str]) -> dict[str, Array]:
        return {code: _OUTPUTS[code](self) for code in codes}

    def flags(self) -> Array:
        weather, layer = self.weather, self.layer
        flags = flag(weather.wind <= CALM_WIND, Flag.CALM) | ice_flags(weather.water_temperature)
        flags |= flag(np.abs(layer.stability) >= STABILITY_LIMIT * (1 - 1e-5), Flag.STABILITY_LIMIT)
        flags |= flag(self.ten.extrapolated, Flag.EXTRAPOLATED)
        has_inputs = ~np.isnan(weather.wind + weather.density + weather.water_temperature)
        has_solution = ~np.isnan(layer.friction_velocity + self.exchange.latent)
        return flags | flag(has_inputs & ~has_solution, Flag.NOT_CONVERGED)


_OUTPUTS: dict[str, Callable[[_Turbulence], Array]] = {
    "tau": lambda t: t.weather.density * t.layer.friction_velocity**2,
    "uSt_a": lambda t: t.layer.friction_velocity,
    "obu": lambda t: t.layer.stability,
    "Qh": lambda t: t.exchange.sensible,
    "Qe": lambda t: t.exchange.latent,
    "Evap": lambda t: water.evaporation(t.exchange.latent, t.weather.water_temperature),
    "C_D": lambda t: transfer_coefficient(t.layer.momentum_profile, t.layer.momentum_profile),
    "C_H": lambda t: t.coefficient(t.exchange.heat_velocity),
    "C_E": lambda t: t.coefficient(t.exchange.vapour_velocity),
    "C_D10": lambda t: transfer_coefficient(t.ten.momentum_profile, t.ten.momentum_profile),
    "C_H10": lambda t: t.coefficient_at_ten(
        t.exchange.heat_velocity, t.layer.heat_profile, t.ten.heat_profile
    ),
    "C_E10": lambda t: t.coefficient_at_ten(
        t.exchange.vapour_velocity, t.layer.vapour_profile, t.ten.vapour_profile
    ),
    "u10": lambda t: t.ten.wind,
    "t10": lambda t: t.ten.temperature,
    "rh10": lambda t: t.ten.relative_humidity,
    "rhoa10": lambda t: air.density_of_humid_air(
        t.ten.temperature, t.ten.relative_humidity, t.weather.pressure
    ),
}
TURBULENT_CODES = in_file_order(_OUTPUTS)


def site_of(config: Config) -> Site:
    fixed_roughness = None
    if config.scheme == "lake":
        fixed_roughness = roughness.lengths_from_coefficients(
            config.neutral_drag / 1000, config.neutral_heat / 1000, config.neutral_vapour / 1000
        )
    return Site(
        config.wind_height,
        config.temperature_height,
        config.humidity_height,
        config.latitude,
        air.gravity(config.latitude, config.altitude),
        fixed_roughness,
    )


def turbulent_outputs(weather: Weather, config: Config, codes: Collection[str]) -> dict[str, Array]:
    return _Turbulence(weather, config).outputs(codes)


def _weather_of(readings: Iterable[Array], config: Config) -> Weather:
    wtr, wnd, air_temperature, rh, pressure = readings
    return Weather(wtr, wnd, air_temperature, rh, pressure, config.water_activity)


def turbulence_by_blocks(
    readings: Sequence[Array], config: Config, codes: Collection[str]
) -> dict[str, Array]:
    """The outputs with these codes, and `flags`. `readings` are the arguments of `Weather`."""

    def block(steps: slice) -> dict[str, Array]:
        turbulence = _Turbulence(_weather_of((one[steps] for one in readings), config), config)
        return turbulence.outputs(codes) | {"flags": turbulence.flags()}

    return iterated_by_blocks(block, readings[0].size, "Turbulent fluxes")


def _roughly(readings: Sequence[Array], config: Config, codes: Collection[str]) -> dict[str, Array]:
    """The same without flags, in half the time, and closely enough for a standard error to 1 %.

    Sensors better than the usual ones move the fluxes less, and so need a closer solution.
    """
    accuracy = min(1, config.accuracy_wind / 0.3, config.accuracy_air / 0.2)
    tolerance = max(TOLERANCE, 1e-3 * accuracy)

    def block(steps: slice) -> dict[str, Array]:
        weather = _weather_of((one[steps].astype(np.float32) for one in readings), config)
        return _Turbulence(weather, config, tolerance).outputs(codes)

    return iterated_by_blocks(block, readings[0].size, "Turbulent fluxes")


def turbulent_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    grid, config = workspace.grids.of(Group.TURBULENT), workspace.config
    readings, flags = workspace.inputs(Group.TURBULENT.inputs, grid)
    pressure, pressure_flags = workspace.pressure(grid)
    readings, flags = [*readings, pressure], flags | pressure_flags
    if workspace.biases:
        return Fields(grid, _roughly(readings, config, codes), flags)
    values = turbulence_by_blocks(readings, config, codes)
    return _flagged(workspace, Group.TURBULENT, values, flags)
