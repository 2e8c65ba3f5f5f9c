"""One time's profiles of wind, temperature and humidity, fitted together through L."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.physics import air, profile_fit, water
from lhfa_core.physics.constants import AIR_HEAT_CAPACITY
from lhfa_core.physics.profile_fit import Profile
from lhfa_core.physics.similarity import dyer_heat, dyer_momentum

_CALM = 0.5  # m/s at the top; cup anemometers stall near here
_PASSES = 200
_RUNAWAY = 50  # z/L at the top
# For each quantity, the letters in its columns: for d and z0; for the scale and the scatter.
LETTERS = {"wnd": ("m", "u"), "airT": ("h", "t"), "q": ("q", "q")}
NAMES = {"wnd": "wind", "airT": "temperature", "q": "humidity"}


class Levels(NamedTuple):
    heights: Array
    values: Array
    surface: float  # NaN if not given

    @property
    def levels(self) -> int:
        return np.unique(self.heights).size


@dataclass(frozen=True)
class FitOptions:
    karman: float
    dry: bool
    zero_displacement: bool
    shared: bool
    pressure: float


class Unfitted(Exception):
    """Its text is the profile's status."""


def _fit_all(
    readings: dict[str, Levels], inverse_length: float, options: FitOptions, borrowing: set[str]
) -> dict[str, Profile]:
    """A scalar whose own d cannot be found joins `borrowing`, and takes the wind's from then on."""
    fixed = 0.0 if options.zero_displacement else None
    wind = profile_fit.fit(*readings["wnd"][:2], dyer_momentum, inverse_length, fixed)
    if wind is None:
        raise Unfitted("no convergence: no displacement height fits the wind; try d = 0")
    if wind.slope <= 1e-9:
        raise Unfitted("no fit: the wind does not increase with height")
    fits = {"wnd": wind}
    for name in [name for name in readings if name != "wnd"]:
        heights, values, _ = readings[name]
        fits_displacement = not (options.shared or options.zero_displacement or name in borrowing)
        found = (
            profile_fit.fit(heights, values, dyer_heat, inverse_length, None)
            if fits_displacement
            else None
        )
        if fits_displacement and found is None:
            borrowing.add(name)
        if found is None and wind.displacement < heights.min():
            found = profile_fit.fit(heights, values, dyer_heat, inverse_length, wind.displacement)
        if found is None:
            raise Unfitted(f"no convergence: no displacement height fits the {NAMES[name]}")
        fits[name] = found
    return fits


def _mean(readings: dict[str, Levels], name: str, absent: float) -> float:
    return float(readings[name].values.mean()) if name in readings else absent


def _settled(
    readings: dict[str, Levels], options: FitOptions, notes: list[str]
) -> dict[str, Profile]:
    """The fits at the L that they themselves give."""
    top, karman = readings["wnd"].heights.max(), options.karman
    scalars = [name for name in readings if name != "wnd"]
    borrowing = {
        name for name in scalars if readings[name].levels < 3 or not np.ptp(readings[name].values)
    }
    moist = "q" in readings and not options.dry
    air_temperature = _mean(readings, "airT", 15)
    inverse_length, share, last_change = 0.0, 1.0, 0.0
    for number in range(_PASSES):
        if number == 0 and "airT" in readings:  # d = 0 always fits, so it gives the first L
            fits = _fit_all(readings, 0, replace(options, zero_displacement=True), set())
        else:
            fits = _fit_all(readings, inverse_length, options, borrowing)
        if "airT" not in readings:
            notes.append("no temperature profile, so neutral air is assumed")
            return fits
        u_star, t_star, q_star = (
            karman * fits[name].slope if name != "q" or moist else 0 for name in LETTERS
        )
        change = (
            profile_fit.inverse_obukhov_length(
                u_star, t_star, q_star, air_temperature, moist * _mean(readings, "q", 0), karman
            )
            - inverse_length
        )
        if number and abs(change) <= 1e-5 * abs(inverse_length) + 1e-9:
            if not (options.shared or options.zero_displacement):
                notes += [
                    f"the {NAMES[name]} takes the wind's d" for name in scalars if name in borrowing
                ]
            return fits
        if change * last_change < 0 and abs(change) > abs(last_change) / 2:
            share /= 2  # it swings, so take shorter steps
        inverse_length, last_change = inverse_length + share * change, change
        if abs(inverse_length) * top > _RUNAWAY:
            break
    raise Unfitted(
        "no convergence: L does not settle in such "
        f"{'stable' if inverse_length > 0 else 'unstable'} air"
    )


def _usable(
    readings: dict[str, Levels], options: FitOptions, notes: list[str]
) -> dict[str, Levels]:
    needed, wind = 2 if options.zero_displacement else 3, readings["wnd"]
    if wind.levels < needed:
        raise Unfitted(f"too few levels: the wind has {wind.levels} and needs {needed}")
    if wind.values.max() < _CALM:
        raise Unfitted(f"calm: the wind is under {_CALM} m/s")
    notes += [
        f"too few levels of {NAMES[name]}" for name, one in readings.items() if one.levels == 1
    ]
    return {name: one for name, one in readings.items() if one.levels > 1}


def _fluxes(
    row: dict[str, Any],
    fits: dict[str, Profile],
    surfaces: dict[str, float],
    readings: dict[str, Levels],
    options: FitOptions,
) -> None:
    """Eq. 15 to 20 at the top wind level, with separate and with equal roughness lengths."""
    top, wind, karman = readings["wnd"].heights.max(), fits["wnd"], options.karman
    temperature = _mean(readings, "airT", math.nan)
    density = air.air_density(temperature, _mean(readings, "q", 0), options.pressure)
    speed = float(wind.at(top))
    momentum = speed / wind.slope
    row |= {"zr": top, "Cd": (karman / momentum) ** 2, "tau": density * row["uSt"] ** 2}
    row["Cd_equal"] = row["Cd"]
    carried = {
        "airT": ("H", "Ch", AIR_HEAT_CAPACITY),
        "q": ("LE", "Cq", water.vaporisation_heat(np.array(temperature))),
    }
    for name, (flux, coefficient, heat) in carried.items():
        if name not in fits:
            continue
        fit = fits[name]
        row[flux] = -density * heat * row["uSt"] * karman * fit.slope
        for ending, d, z0 in (
            ("", fit.displacement, row[f"z0{LETTERS[name][0]}"]),
            ("_equal", wind.displacement, row["z0m"]),
        ):
            row[coefficient + ending] = karman**2 / (
                momentum * float(fit.shape(top - d) - fit.shape(z0))
            )
        row[f"{flux}_equal"] = (
            density
            * heat
            * row[f"{coefficient}_equal"]
            * speed
            * (surfaces[name] - float(fit.at(top)))
        )


def fit_one(
    readings: dict[str, Levels], options: FitOptions
) -> tuple[dict[str, Any], dict[str, Profile]]:
    """A row of the table of fits, and the fitted curves. Raises Unfitted."""
    notes: list[str] = []
    readings = _usable(readings, options, notes)
    fits = _settled(readings, options, notes)
    inverse_length = fits["wnd"].inverse_length
    row: dict[str, Any] = {"L": 1 / inverse_length if inverse_length else math.nan}
    surfaces = {name: one.surface for name, one in readings.items()} | {"wnd": 0.0}
    for name, fit in fits.items():
        length, scale = LETTERS[name]
        z0, relative_error = fit.roughness(surfaces[name], readings[name].heights.min())
        if options.shared and name != "wnd":
            z0, relative_error = row["z0m"], row["z0m_se"] / row["z0m"]
            if math.isnan(surfaces[name]):
                surfaces[name] = float(fit.at(fit.displacement + z0))
        elif math.isnan(z0):
            lacking = math.isnan(surfaces[name])
            notes.append(
                f"z0{length} needs a surface value"
                if lacking
                else f"no z0{length} joins the profile to the surface"
            )
        _, slope_error, d_error = np.sqrt(np.abs(np.diag(fit.covariance)))
        row |= {
            f"{scale}St": options.karman * fit.slope,
            f"{scale}St_se": options.karman * slope_error,
        }
        row |= {f"d{length}": fit.displacement, f"d{length}_se": d_error or math.nan}
        row |= {
            f"z0{length}": z0,
            f"z0{length}_se": z0 * relative_error,
            f"S{scale}": fit.scatter,
        }
        if relative_error > 1 and not (options.shared and name != "wnd"):
            notes.append(f"z0{length} is poorly determined")
    _fluxes(row, fits, surfaces, readings, options)
    if not -2 < inverse_length * row["zr"] < 1:
        notes.append("z/L at the top is outside −2 to 1")
    return row | {"status": "; ".join(["ok", *notes])}, fits
