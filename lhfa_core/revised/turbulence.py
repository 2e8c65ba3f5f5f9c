"""The outputs that come from water, wind and air, on their working grids."""

from collections.abc import Callable, Collection, Sequence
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


def _neutral_layer(speed: Array, site: Site) -> tuple[Array, Array, Array, Array]:
    """u* [m/s], z0 [m], ln(z0/z0h) and ln(z0/z0q) in neutral air."""
    if fixed := site.fixed_roughness:
        z0 = np.where(np.isnan(speed), np.nan, fixed.momentum)
        friction_velocity = VON_KARMAN * speed / site.limited(np.log(site.wind_height / z0))
        return friction_velocity, z0, np.log(z0 / fixed.heat), np.log(z0 / fixed.vapour)
    friction_velocity, z0 = roughness.neutral_profile(
        speed, site.wind_height, STANDARD_VISCOSITY, site.gravity
    )
    log_ratio = roughness.log_roughness_ratio(friction_velocity, z0, STANDARD_VISCOSITY)
    return friction_velocity, z0, log_ratio, log_ratio


def neutral_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    grid, site = workspace.grids.of(Group.NEUTRAL), site_of(workspace.config)
    (wind,), flags = workspace.inputs(["wnd"], grid)

    def block(steps: slice) -> dict[str, Array]:
        speed = np.maximum(wind[steps], CALM_WIND)
        friction_velocity, z0, heat_log_ratio, vapour_log_ratio = _neutral_layer(speed, site)
        profile_at_sensor = VON_KARMAN * speed / friction_velocity
        profile_at_ten = np.log(REFERENCE_HEIGHT / z0)
        friction_velocity *= wind[steps] / speed
        outputs = {
            "uSt_aN": friction_velocity,
            "u10N": friction_velocity / VON_KARMAN * profile_at_ten,
        }
        if site.wind_height == REFERENCE_HEIGHT:
            outputs["u10N"] = np.where(np.isnan(friction_velocity), np.nan, wind[steps])
        for ending, profile in (("N", profile_at_sensor), ("10N", profile_at_ten)):
            for letter, log_ratio in (("D", 0), ("H", heat_log_ratio), ("E", vapour_log_ratio)):
                if (code := f"C_{letter}{ending}") in codes:
                    outputs[code] = transfer_coefficient(profile, site.limited(profile + log_ratio))
        step_flags = flag(wind[steps] <= CALM_WIND, Flag.CALM)
        step_flags |= flag(np.isnan(friction_velocity) & ~np.isnan(speed), Flag.NOT_CONVERGED)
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

    def __init__(self, weather: Weather, config: Config, in_haste: bool = False) -> None:
        self.weather, self._site, self._config = weather, site_of(config), config
        self.layer = surface_layer.solve(weather, self._site, in_haste=in_haste)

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

    @cached_property
    def unsolved(self) -> Array:
        """A mask of the records that have all their inputs, but no surface layer."""
        return self._complete & np.isnan(self.layer.friction_velocity)

    @cached_property
    def _complete(self) -> Array:
        return ~np.isnan(self.weather.wind + self.weather.density + self.weather.water_temperature)

    def flags(self) -> Array:
        weather, layer = self.weather, self.layer
        flags = flag(weather.wind <= CALM_WIND, Flag.CALM) | ice_flags(weather.water_temperature)
        flags |= flag(np.abs(layer.stability) >= STABILITY_LIMIT * (1 - 1e-5), Flag.STABILITY_LIMIT)
        flags |= flag(self.ten.extrapolated, Flag.EXTRAPOLATED)
        no_flux = self._complete & np.isnan(self.exchange.latent)
        return flags | flag(self.unsolved | no_flux, Flag.NOT_CONVERGED)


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


def turbulence_by_blocks(
    readings: Sequence[Array], config: Config, codes: Collection[str]
) -> dict[str, Array]:
    """The outputs with these codes, and `flags`. `readings` are the arguments of `Weather`."""

    def block(steps: slice | Array, in_haste: bool) -> dict[str, Array]:
        in_block = (values[steps] for values in readings)
        weather = Weather(*in_block, water_activity=config.water_activity)
        turbulence = _Turbulence(weather, config, in_haste)
        marks = {"flags": turbulence.flags(), "unsolved": turbulence.unsolved}
        return turbulence.outputs(codes) | marks

    return iterated_by_blocks(block, readings[0].size, "Turbulent fluxes")


def turbulent_fields(workspace: Workspace, codes: Collection[str]) -> Fields:
    grid = workspace.grids.of(Group.TURBULENT)
    readings, flags = workspace.inputs(Group.TURBULENT.inputs, grid)
    pressure, pressure_flags = workspace.pressure(grid)
    values = turbulence_by_blocks([*readings, pressure], workspace.config, codes)
    return _flagged(workspace, Group.TURBULENT, values, flags | pressure_flags)
