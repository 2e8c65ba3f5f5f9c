"""Turbulent fluxes for numbers that have no time axis."""

import warnings
from collections.abc import Iterator, Mapping
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.wording import counted
from lhfa_core.physics import air
from lhfa_core.physics.numeric import Numeric, shaped
from lhfa_core.records.series import impossible
from lhfa_core.records.unit_clues import units_by_size
from lhfa_core.revised.steps import within_limits
from lhfa_core.revised.turbulence import TURBULENT_CODES, turbulence_by_blocks
from lhfa_core.settings.config import Config
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.outputs import Flag, Group

_ARGUMENT_OF = {ext: ext for ext in Group.TURBULENT.inputs} | {"pres": "pressure"}
_SITE = (
    "wind_height",
    "temperature_height",
    "humidity_height",
    "altitude",
    "latitude",
    "water_activity",
)


def bulk_fluxes(
    wtr: ArrayLike,
    wnd: ArrayLike,
    airT: ArrayLike,
    rh: ArrayLike,
    *,
    wind_height: ArrayLike = 2,
    temperature_height: ArrayLike = 2,
    humidity_height: ArrayLike = 2,
    altitude: ArrayLike = 0,
    latitude: ArrayLike = 45,
    pressure: ArrayLike | None = None,
    scheme: str = "zeng",
    water_activity: ArrayLike = 1,
) -> dict[str, Numeric]:
    """Turbulent fluxes over open water, by the same code as `analyze` and the revised method.

    Every argument but `scheme` is a number or an array, and they broadcast. NaN is missing. As in
    a default `Config`, wind is raised to 0.2 m/s and humidity is kept within 0 to 100 %.

    Parameters
    ----------
    wtr, airT
        Temperature of the water's surface and of the air [°C].
    wnd
        Wind speed [m/s].
    rh
        Relative humidity [%].
    wind_height, temperature_height, humidity_height
        Heights of the sensors above the water [m].
    altitude, latitude
        Of the lake [m above sea level] and [°N].
    pressure
        Air pressure at the lake [hPa]. Where it is missing, the standard one at the altitude.
    scheme
        The bulk scheme for sensible and latent heat, as the setting of that name.
    water_activity
        Vapour pressure over the lake as a share of that over fresh water; under 1 in a salt lake.

    Returns
    -------
    dict
        A number, or an array of the broadcast shape, for each of these output codes:
        `Qh` and `Qe` [W/m², positive out of the lake], `Evap` [mm/day], `tau` [N/m²], `uSt_a` and
        `u10` [m/s], `t10` [°C], `rh10` [%], `rhoa10` [kg/m³], and the dimensionless `obu` (z/L),
        `C_D`, `C_H`, `C_E`, `C_D10`, `C_H10` and `C_E10`.

    Raises
    ------
    LhfaError
        If the shapes do not broadcast, pandas arguments have different indexes, a setting is out of
        range, or an argument has only impossible values.

    Warns
    -----
    UserWarning
        If some values are impossible or have no solution (their outputs are NaN), if the water
        may be frozen, or if values seem to be in another unit.

    References
    ----------
    Zeng, X., Zhao, M. and Dickinson, R. E. (1998). Journal of Climate 11, 2628–2644.

    Woolway, R. I. et al. (2015). Environmental Modelling & Software 70, 191–198.

    Examples
    --------
    >>> from lhfa_core import bulk_fluxes
    >>> fluxes = bulk_fluxes(wtr=20, wnd=5, airT=15, rh=70)
    >>> print(f"{fluxes['Qe']:.0f} W/m², {fluxes['Evap']:.1f} mm/day")
    194 W/m², 6.8 mm/day
    >>> bulk_fluxes(wtr=20, wnd=[1, 5, 10], airT=15, rh=70)["Qh"].round().tolist()
    [17.0, 56.0, 111.0]
    """
    weather = (wtr, wnd, airT, rh, np.nan if pressure is None else pressure)
    site = (wind_height, temperature_height, humidity_height, altitude, latitude, water_activity)
    names = (*_ARGUMENT_OF.values(), *_SITE)
    given = dict(zip(names, (*weather, *site), strict=True))
    _refuse_unlike_labels(given)
    arguments = {name: _numbers(name, value) for name, value in given.items()}
    shape = _common_shape(arguments)

    cautions: list[str] = []
    readings = {
        ext: np.broadcast_to(_possible(ext, arguments[name], cautions), shape).reshape(-1)
        for ext, name in _ARGUMENT_OF.items()
    }
    size = readings["wtr"].size
    outputs = {code: np.full(size, np.nan) for code in TURBULENT_CODES}
    outputs["flags"] = np.zeros(size, np.uint8)
    for settings, records in _sites(arguments, shape):
        at_site = {ext: values[records] for ext, values in readings.items()}
        for code, values in _at_one_site(at_site, Config(scheme=scheme, **settings)).items():
            outputs[code][records] = values
    for caution in (*cautions, *_doubts(readings, outputs.pop("flags"))):
        warnings.warn(caution, stacklevel=2)
    return {code: shaped(values, shape) for code, values in outputs.items()}


def _refuse_unlike_labels(given: Mapping[str, Any]) -> None:
    """Aligning them would leave the caller with arrays whose rows match none of their indexes."""
    labelled = [(name, value.axes) for name, value in given.items() if hasattr(value, "axes")]
    for (name, axes), (other_name, other_axes) in combinations(labelled, 2):
        # Broadcasting pairs the last axes. As lists, the same instants in two zones are equal.
        pairs = zip(reversed(axes), reversed(other_axes), strict=False)
        if not all(one.equals(other) or list(one) == list(other) for one, other in pairs):
            raise LhfaError(
                f"{name} and {other_name} have different indexes, so their values do not belong "
                "together. Put them in one DataFrame and give its columns. To pair them by "
                "position, give each as .to_numpy()."
            )


def _numbers(name: str, value: Any) -> Array:
    try:
        if np.asarray(value).dtype.kind in "cmM":
            raise TypeError("it holds times or complex numbers")
        return np.ma.filled(np.ma.asarray(value, float), np.nan)
    except (TypeError, ValueError) as error:
        raise LhfaError(f"{name} must be a number or an array of numbers ({error}).") from None


def _common_shape(arguments: Mapping[str, Array]) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(values.shape for values in arguments.values()))
    except ValueError:
        shapes = ", ".join(
            f"{name} {values.shape}" for name, values in arguments.items() if values.ndim
        )
        raise LhfaError(f"The arrays must broadcast to one shape, but have {shapes}.") from None


def _possible(ext: str, values: Array, cautions: list[str]) -> Array:
    wrong, quantity = impossible(ext, values), INPUTS[ext]
    if not wrong.any():
        return values
    problem = (
        f"{_ARGUMENT_OF[ext]}: {counted(int(wrong.sum()), 'impossible value')} (the first is "
        f"{values[wrong][0]:g}). The {quantity.name} must be from {quantity.lowest:g} to "
        f"{quantity.highest:g} {quantity.unit}."
    )
    if (wrong | np.isnan(values)).all():
        raise LhfaError(f"{problem} Check the unit, and give NaN for a missing value.")
    cautions.append(f"{problem} Such values were taken as missing.")
    return np.where(wrong, np.nan, values)


def _sites(
    arguments: Mapping[str, Array], shape: tuple[int, ...]
) -> Iterator[tuple[dict[str, Any], Array | slice]]:
    """Each distinct site, and the records that have it."""
    if all(arguments[name].size == 1 for name in _SITE):
        yield {name: arguments[name].item() for name in _SITE}, slice(None)
        return
    table = np.column_stack([np.broadcast_to(arguments[name], shape).reshape(-1) for name in _SITE])
    sites, site_of_record = np.unique(table, axis=0, return_inverse=True)
    for number, site in enumerate(sites):
        yield dict(zip(_SITE, site.tolist(), strict=True)), site_of_record.reshape(-1) == number


def _at_one_site(readings: Mapping[str, Array], config: Config) -> dict[str, Array]:
    weather = [within_limits(ext, readings[ext], config) for ext in Group.TURBULENT.inputs]
    measured = readings["pres"]
    pressure = np.where(np.isnan(measured), air.standard_pressure(config.altitude), measured)
    return turbulence_by_blocks([*weather, pressure], config, TURBULENT_CODES)


def _doubts(readings: Mapping[str, Array], flags: Array) -> Iterator[str]:
    doubts = {
        "No profile fits the wind in {records}: it is too strong for a sensor so low. The outputs "
        "are NaN there. Check wind_height and the wind's unit.": flags & Flag.NOT_CONVERGED.value,
        "The water is at 0.5 °C or below in {records}. The formulae are for open water, not for "
        "ice.": flags & Flag.POSSIBLE_ICE.value,
    }
    for text, where in doubts.items():
        if count := int(np.count_nonzero(where)):
            yield text.format(records=counted(count, "record"))
    # The records need not be of one source, so the most telling one is judged. Not the wind: a gale
    # is unlikely for a whole record, but may well be asked for.
    for ext, most_telling in (("wtr", np.max), ("airT", np.max), ("rh", np.min)):
        values, unit = readings[ext][~np.isnan(readings[ext])], INPUTS[ext].unit
        if values.size:
            extreme = most_telling(values, keepdims=True)
            if (likely := units_by_size(ext, extreme)) and unit not in likely:
                yield f"{ext} must be in {unit}. Is {extreme[0]:g} in another unit ({likely[0]})?"
