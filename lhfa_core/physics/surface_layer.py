"""Solving the equations of Zeng et al. (1998). The equations are in `layer_equations`."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from lhfa_core.base.arrays import Array
from lhfa_core.physics.constants import STABILITY_LIMIT
from lhfa_core.physics.fixed_point import State, put, records_of, settle
from lhfa_core.physics.layer_equations import Forcing, first_guess, forcing_of, one_pass
from lhfa_core.physics.layer_state import Layer, Site, Weather
from lhfa_core.physics.numeric import flattened, shaped

TOLERANCE = 1e-5  # relative change in a pass; leaves the fluxes within 1e-4 of the solution
_PASSES = 40
_PRECISION = np.float32  # seven digits are enough for the iteration, and take half the time


def solve(weather: Weather, site: Site, tolerance: float = TOLERANCE) -> Layer:
    """The surface layer of each record: the u* and ζ that a pass leaves unchanged.

    Zeng et al. (1998) fitted it at winds of 0 to 18 m/s. It solves for winds up to
    49 √(wind height) m/s, air less water from −30 to 20 K, and heights of 0.5 to 20 m. Calm air
    whose heat and vapour buoyancy nearly cancel can have two solutions; it gives one of them.

    Parameters
    ----------
    tolerance
        The relative change in a pass at which a record counts as solved.
    """
    site = replace(site, gravity=float(site.gravity))  # a numpy number would undo `_PRECISION`
    shape, columns = flattened(*forcing_of(weather, site))
    forcing = Forcing(*columns)
    layer = _iterate(_in_precision(forcing, _PRECISION), site, tolerance)
    layer = _in_precision(layer, forcing.temperature_difference.dtype)

    unsolved = np.flatnonzero(np.isnan(layer.friction_velocity))
    hard = unsolved[np.isfinite(records_of(forcing, unsolved)).all(axis=0)]
    if hard.size:
        put(layer, hard, _bisect(_in_precision(records_of(forcing, hard), float), site, tolerance))
    return Layer(*(shaped(values, shape) for values in layer))


def _in_precision(named: State, precision: DTypeLike) -> State:
    return type(named)(*(values.astype(precision, copy=False) for values in named))


class _Trial(NamedTuple):
    friction_velocity: Array
    stability: Array


def _has_settled(trial: _Trial | Layer, outcome: _Trial | Layer, tolerance: float) -> Array:
    """Never for u* < 0, where the roughness has passed the sensor."""
    u_star, zeta = trial.friction_velocity, trial.stability
    return (np.abs(outcome.friction_velocity - u_star) <= tolerance * u_star) & (
        np.abs(outcome.stability - zeta) <= tolerance * (np.abs(zeta) + 0.1)
    )


def _iterate(forcing: Forcing, site: Site, tolerance: float) -> Layer:
    """Plain iteration, which solves nearly every real record."""

    def next_layer(layer: Layer, forcing: Forcing) -> Layer:
        return one_pass(layer.friction_velocity, layer.stability, forcing, site)

    start = one_pass(*first_guess(forcing, site), forcing, site)
    return settle(next_layer, partial(_has_settled, tolerance=tolerance), start, forcing, _PASSES)


class _Bracket(NamedTuple):
    """A trial, and the range that holds the true ζ."""

    friction_velocity: Array
    stability: Array
    is_solution: Array
    low: Array
    high: Array


def _bisect(forcing: Forcing, site: Site, tolerance: float) -> Layer:
    """For records on which iteration cycles or creeps: halve the range that holds ζ.

    A pass moves ζ up at −15 and down at +15, and is continuous, so a solution lies between.
    """

    def halved(bracket: _Bracket, forcing: Forcing) -> _Bracket:
        zeta = (bracket.low + bracket.high) / 2
        u_star = _friction_velocity(_Trial(bracket.friction_velocity, zeta), forcing, site)
        layer = one_pass(u_star, zeta, forcing, site)
        rises = layer.stability > zeta
        return _Bracket(
            u_star,
            zeta,
            is_solution=_has_settled(_Trial(u_star, zeta), layer, tolerance / 10),
            low=np.where(rises, zeta, bracket.low),
            high=np.where(rises, bracket.high, zeta),
        )

    u_star, zeta = first_guess(forcing, site)
    limit = np.full(zeta.size, STABILITY_LIMIT)
    start = _Bracket(u_star, zeta, np.zeros(zeta.size), -limit, limit)
    found = settle(halved, lambda _, bracket: bracket.is_solution, start, forcing, passes=60)
    layer = one_pass(found.friction_velocity, found.stability, forcing, site)
    return layer._replace(roughness=np.where(np.isnan(found.stability), np.nan, layer.roughness))


def _friction_velocity(start: _Trial, forcing: Forcing, site: Site) -> Array:
    """The u* that a pass leaves unchanged while ζ is held."""

    def next_trial(trial: _Trial, forcing: Forcing) -> _Trial:
        return _Trial(one_pass(*trial, forcing, site).friction_velocity, trial.stability)

    has_settled = partial(_has_settled, tolerance=1e-9)
    u_star = settle(next_trial, has_settled, start, forcing, passes=200).friction_velocity

    # In calm air whose heat and vapour buoyancy nearly cancel, the gusts come and go from one
    # pass to the next. Halving the range of u* finds the value between.
    cycling = np.flatnonzero(np.isnan(u_star) & (forcing.wind < 1))
    if cycling.size:
        zeta, calm = start.stability[cycling], records_of(forcing, cycling)
        low, high = np.full(cycling.size, 1e-3), np.full(cycling.size, 0.5)
        for _ in range(50):
            middle = np.sqrt(low * high)
            rises = one_pass(middle, zeta, calm, site).friction_velocity > middle
            low, high = np.where(rises, middle, low), np.where(rises, high, middle)
        u_star[cycling] = middle
    return u_star
