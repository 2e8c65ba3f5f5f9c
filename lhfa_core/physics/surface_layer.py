"""Turbulent fluxes over water by the bulk algorithm of Zeng et al. (1998)."""

from dataclasses import dataclass

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics import air
from lhfa_core.physics.constants import (
    MIXED_LAYER_DEPTH,
    STABILITY_LIMIT,
    VAPOUR_BUOYANCY,
    VON_KARMAN,
)
from lhfa_core.physics.fixed_point import Arrays, settle
from lhfa_core.physics.layer_state import Layer, Site, Weather, potential_difference
from lhfa_core.physics.numeric import Numeric, at_least, flattened, shaped
from lhfa_core.physics.roughness import log_roughness_ratio, momentum_roughness
from lhfa_core.physics.similarity import zeng_heat, zeng_momentum

LEAST_SPEED = 0.1  # m/s, gusts included
_TOLERANCE = 1e-5  # relative change in a pass; leaves the fluxes within 1e-4 of the fixed point
_PASSES, _PASSES_IN_HASTE = 40, 9  # the latter settle about 99 % of real records


def solve(
    weather: Weather, site: Site, roughness_floor: bool = True, in_haste: bool = False
) -> Layer:
    """The surface layer of each record. Zeng et al. (1998), with ζ limited to ±15.

    Fitted at winds of 0 to 18 m/s. It solves for winds up to 49 √(wind height) m/s, air less
    water from −30 to 20 K, and heights of 0.5 to 20 m.

    Parameters
    ----------
    roughness_floor
        Keep the roughness length for heat from exceeding that for momentum.
    in_haste
        Leave NaN where the iteration is slow to settle. The other records are solved as ever.
    """
    # g Tv*/Tv is the sum of these two [m/s²], each times κ/F of its own profile.
    per_kelvin = site.gravity / air.virtual_temperature(
        weather.air_temperature, weather.specific_humidity
    )
    moisture_factor = 1 + VAPOUR_BUOYANCY * weather.specific_humidity
    heat_buoyancy = per_kelvin * moisture_factor * potential_difference(weather, site)
    vapour_difference = weather.specific_humidity - weather.surface_specific_humidity
    vapour_buoyancy = (
        per_kelvin * VAPOUR_BUOYANCY * air.to_kelvin(weather.air_temperature) * vapour_difference
    )
    shape, forcing = flattened(weather.wind**2, heat_buoyancy, vapour_buoyancy, weather.viscosity)

    solver = _Solver(site, roughness_floor)
    passes = _PASSES_IN_HASTE if in_haste else _PASSES
    friction_velocity, stability = settle(
        solver.advance, solver.first_guess(forcing), forcing, passes
    )
    if not in_haste:
        slow = np.flatnonzero(np.isnan(friction_velocity) & np.isfinite(sum(forcing)))
        if slow.size:
            friction_velocity[slow], stability[slow] = solver.bisect(
                [part[slow] for part in forcing]
            )
    layer = solver.one_pass(friction_velocity, solver.corrections(stability), forcing)
    if site.fixed_roughness:
        layer = layer._replace(roughness=np.where(np.isnan(stability), np.nan, layer.roughness))
    return Layer(*(shaped(field, shape) for field in layer))


@dataclass(frozen=True)
class _Solver:
    """Finds the u* and ζ that one pass through the equations leaves unchanged.

    Another first guess, tolerance or order of passes would change the last digit of released
    results, so each would have to be a new setting.
    """

    site: Site
    roughness_floor: bool

    def _roughness(
        self, friction_velocity: Array, viscosity: Array
    ) -> tuple[Numeric, Numeric, Numeric]:
        """z0 [m], ln(z0/z0h) and ln(z0/z0q)."""
        if fixed := self.site.fixed_roughness:
            z0 = fixed.momentum
            return z0, np.log(z0 / fixed.heat), np.log(z0 / fixed.vapour)
        roughness = momentum_roughness(friction_velocity, viscosity, self.site.gravity)
        log_ratio = log_roughness_ratio(
            friction_velocity, roughness, viscosity, self.roughness_floor
        )
        return roughness, log_ratio, log_ratio

    def corrections(self, stability: Array) -> Arrays:
        """ψ at the anemometer, the thermometer and the humidity sensor."""
        site = self.site
        heat = vapour = zeng_heat(stability * (site.temperature_height / site.wind_height))
        if site.humidity_height != site.temperature_height:
            vapour = zeng_heat(stability * (site.humidity_height / site.wind_height))
        return zeng_momentum(stability), heat, vapour

    def one_pass(self, friction_velocity: Array, corrections: Arrays, forcing: Arrays) -> Layer:
        site, viscosity = self.site, forcing[-1]
        momentum_psi, heat_psi, vapour_psi = corrections
        roughness, heat_log_ratio, vapour_log_ratio = self._roughness(friction_velocity, viscosity)
        neutral_profile = np.log(site.wind_height / roughness)

        def scalar_profile(height: float, log_ratio: Numeric, psi: Array) -> Array:
            return site.limited(
                neutral_profile + log_ratio + np.log(height / site.wind_height) - psi
            )

        momentum_profile = site.limited(neutral_profile - momentum_psi)
        heat_profile = scalar_profile(site.temperature_height, heat_log_ratio, heat_psi)
        vapour_profile = heat_profile
        if site.fixed_roughness or site.humidity_height != site.temperature_height:
            vapour_profile = scalar_profile(site.humidity_height, vapour_log_ratio, vapour_psi)

        profiles = momentum_profile, heat_profile, vapour_profile
        return Layer(*self.scales(friction_velocity, profiles, forcing), roughness, *profiles)

    def scales(
        self, friction_velocity: Array, profiles: Arrays, forcing: Arrays
    ) -> tuple[Array, Array, Array]:
        """The u*, ζ and S that the profiles give. The earlier u* sets the gusts."""
        wind_squared, heat_buoyancy, vapour_buoyancy, _ = forcing
        momentum_profile, heat_profile, vapour_profile = profiles
        site = self.site
        buoyancy = VON_KARMAN * (
            heat_buoyancy / heat_profile + vapour_buoyancy / vapour_profile
        )  # g Tv*/Tv
        gust = np.cbrt(at_least(-MIXED_LAYER_DEPTH * friction_velocity * buoyancy, 0))
        speed = at_least(np.sqrt(wind_squared + gust**2), LEAST_SPEED)
        friction_velocity = VON_KARMAN * speed / momentum_profile
        stability = site.wind_height * VON_KARMAN * buoyancy / friction_velocity**2
        np.clip(stability, -STABILITY_LIMIT, STABILITY_LIMIT, out=stability)
        return friction_velocity, stability, speed

    def first_guess(self, forcing: Arrays) -> tuple[Array, Array]:
        """u* and ζ from the bulk Richardson number, for a roughness length of 0.1 mm."""
        wind_squared, heat_buoyancy, vapour_buoyancy, _ = forcing
        buoyancy = heat_buoyancy + vapour_buoyancy
        speed_squared = np.maximum(wind_squared + 0.4 * (buoyancy < 0), LEAST_SPEED**2)
        richardson = self.site.wind_height * buoyancy / speed_squared
        neutral_profile = np.log(self.site.wind_height / 1e-4)
        stability = richardson * neutral_profile / (1 - 5 * np.clip(richardson, 0, 0.12))
        np.clip(stability, -STABILITY_LIMIT, STABILITY_LIMIT, out=stability)
        friction_velocity = (
            VON_KARMAN * np.sqrt(speed_squared) / (neutral_profile - zeng_momentum(stability))
        )
        return friction_velocity, stability

    def advance(self, state: Arrays, forcing: Arrays) -> tuple[Arrays, Array]:
        following = self.one_pass(state[0], self.corrections(state[1]), forcing)[:2]
        return following, _is_close(state, following, _TOLERANCE)

    def _friction_at(self, corrections: Arrays, start: Array, forcing: Arrays) -> Array:
        """The u* that a pass leaves unchanged while ζ, and so each ψ, is held."""

        def advance(state: Arrays, held: Arrays) -> tuple[Arrays, Array]:
            following = self.one_pass(state[0], held[:3], held[3:]).friction_velocity
            return (following,), np.abs(following - state[0]) <= 1e-9 * following

        (friction_velocity,) = settle(advance, (start,), (*corrections, *forcing), passes=200)
        # In calm air whose heat and vapour buoyancy nearly cancel, the gusts come and go from one
        # pass to the next. Halving the range of u* finds the value between.
        cycling = np.flatnonzero(np.isnan(friction_velocity) & (forcing[0] < 1))
        if cycling.size:
            calm = [part[cycling] for part in forcing]
            held = [psi[cycling] for psi in corrections]
            low, high = np.full(cycling.size, 1e-3), np.full(cycling.size, 0.5)
            for _ in range(50):
                middle = np.sqrt(low * high)
                rises = self.one_pass(middle, held, calm).friction_velocity > middle
                low, high = np.where(rises, middle, low), np.where(rises, high, middle)
            friction_velocity[cycling] = middle
        return friction_velocity

    def bisect(self, forcing: Arrays) -> tuple[Array, Array]:
        """For records on which iteration cycles or creeps: halve the range that holds ζ.

        A pass moves ζ up at −15 and down at +15, and is continuous, so a solution lies between.
        """

        def advance(state: Arrays, their_forcing: Arrays) -> tuple[Arrays, Array]:
            friction_velocity, _, low, high = state
            stability = (low + high) / 2
            corrections = self.corrections(stability)
            friction_velocity = self._friction_at(corrections, friction_velocity, their_forcing)
            layer = self.one_pass(friction_velocity, corrections, their_forcing)
            rises = layer.stability > stability
            bracket = np.where(rises, stability, low), np.where(rises, high, stability)
            settled = _is_close((friction_velocity, stability), layer, 0.1 * _TOLERANCE)
            return (friction_velocity, stability, *bracket), settled

        friction_velocity, stability = self.first_guess(forcing)
        limit = np.full(friction_velocity.size, STABILITY_LIMIT)
        friction_velocity, stability, _, _ = settle(
            advance, (friction_velocity, stability, -limit, limit), forcing, 60
        )
        return friction_velocity, stability


def _is_close(state: Arrays, following: Arrays, tolerance: float) -> Array:
    """In u* and in ζ, relatively. Never for u* < 0, where the roughness has passed the sensor."""
    friction_velocity, stability = state[:2]
    close = np.abs(following[0] - friction_velocity) <= tolerance * friction_velocity
    close &= np.abs(following[1] - stability) <= tolerance * (np.abs(stability) + 0.1)
    return close
