"""The profile fit, for every time in a table."""

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Notice, ordered
from lhfa_core.base.progress import report
from lhfa_core.base.times import stamp_text
from lhfa_core.base.wording import counted
from lhfa_core.headers.conversion import converted
from lhfa_core.physics import air
from lhfa_core.records import frames
from lhfa_core.records.series import impossible, missing_codes
from lhfa_core.records.unit_clues import units_by_size
from lhfa_core.settings.config import checked
from lhfa_core.settings.units import UNITS
from lhfa_core.studies.one_profile import LETTERS, FitOptions, Levels, Unfitted, fit_one
from lhfa_core.studies.study import Study, from_rows

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("height", "wnd", "airT", "q", "rh")
KARMAN = 0.40
_FITTED = ["uSt", "tSt", "qSt", "dm", "dh", "dq", "z0m", "z0h", "z0q"]
_FLUXES = ["H", "LE", "Cd", "Ch", "Cq"]
_FIT_COLUMNS = (
    *("dateTime", "L", *_FITTED, "Su", "St", "Sq", *_FLUXES),
    *(f"{name}_equal" for name in _FLUXES),
    *("tau", "zr", *(f"{name}_se" for name in _FITTED), "status"),
)


def fit_options(
    karman: float, dry: bool, zero_displacement: bool, shared: bool, altitude: float
) -> FitOptions:
    if not 0.3 <= karman <= 0.5:
        raise LhfaError(f"The von Kármán constant must be from 0.3 to 0.5, not {karman}.")
    return FitOptions(
        karman,
        dry,
        zero_displacement,
        shared,
        float(air.standard_pressure(checked("altitude", altitude))),
    )


def _screened(given: Mapping[str, Array], label: str, notices: list[Notice]) -> dict[str, Array]:
    for name in ("height", "wnd"):
        if name not in given:
            raise LhfaError(
                f"{label} has no column {name}. It needs dateTime, height, wnd, airT, and q or rh."
            )
    columns = {name: np.array(given.get(name, given["height"] * np.nan), float) for name in COLUMNS}
    for name, measure, usual in (("q", "mass ratio", "kg/kg"), ("rh", "share", "%")):
        values = columns[name]
        values[missing_codes("rh", values)] = np.nan
        likely = units_by_size("rh", values[~np.isnan(values)], measure)
        if likely and usual not in likely:
            unit = likely[0].replace("fraction", "a fraction")
            notices.append(Caution(f"{label}: {name} is not in {usual}; it was read as {unit}."))
            columns[name] = converted(values, UNITS[likely[0]], "rh")
    for name, values in columns.items():
        if name in ("height", "q"):
            wrong = (values < 0) | (values > (500 if name == "height" else 0.1))
        else:
            values[missing_codes(name, values)] = np.nan
            wrong = impossible(name, values)
        if wrong.any():
            notices.append(
                Caution(
                    f"{label}: {counted(int(wrong.sum()), 'impossible value')} of {name} left out "
                    f"(the first is {values[wrong][0]:g}). Check its unit."
                )
            )
            values[wrong] = np.nan
    return columns


def _with_specific_humidity(
    columns: dict[str, Array], pressure: float, notices: list[Notice]
) -> None:
    humidity = columns["rh"]
    wet = (
        (columns["height"] == 0)
        & np.isnan(humidity)
        & np.isnan(columns["q"])
        & ~np.isnan(columns["airT"])
    )
    if wet.any() and not (np.isnan(humidity) & np.isnan(columns["q"])).all():
        notices.append(
            Notice(
                "A surface with a temperature but no humidity was taken as open "
                "water, with a relative humidity of 100 %."
            )
        )
        humidity = np.where(wet, 100, humidity)
    derived = air.specific_humidity(air.vapour_pressure(columns["airT"], humidity), pressure)
    columns["q"] = np.where(np.isnan(columns["q"]), derived, columns["q"])


def _readings(heights: Array, values: Array) -> Levels:
    known = ~np.isnan(values)
    above, surface = known & (heights > 0), values[known & (heights == 0)]
    return Levels(
        heights[above], values[above], float(surface.mean()) if surface.size else math.nan
    )


def _verdicts(statuses: list[str], stamps: Array) -> list[Notice]:
    notices: list[Notice] = []
    if failed := [i for i, status in enumerate(statuses) if not status.startswith("ok")]:
        notices.append(
            Caution(
                f"{len(failed)} of {counted(len(statuses), 'profile')} could not be fitted (the "
                f"first, at {stamp_text(stamps[failed[0]])}: {statuses[failed[0]]})."
            )
        )
    if doubtful := sum("poorly" in status or "outside" in status for status in statuses):
        notices.append(
            Caution(
                f"{counted(doubtful, 'fit')} may be unreliable: see the status column. "
                "Over open water, try d = 0."
            )
        )
    if any("needs a surface" in status for status in statuses):
        notices.append(
            Notice(
                "Without a surface value, the roughness lengths z0h and z0q cannot be found. "
                "Add a row at height 0 with the water temperature."
            )
        )
    return notices


def profile_study(
    time: Array,
    given: Mapping[str, Array],
    options: FitOptions,
    label: str,
    earlier_notices: Iterable[Notice] = (),
) -> Study:
    notices = list(earlier_notices)
    if options.pressure == air.standard_pressure(0):
        notices.append(
            Notice("The fluxes are for air at sea level. For a higher site, give its altitude.")
        )
    columns = _screened(given, label, notices)
    _with_specific_humidity(columns, options.pressure, notices)
    order = np.argsort(time, kind="stable")
    stamps, starts = np.unique(time[order], return_index=True)
    rows, points, curves = [], [], []
    for number, (stamp, records) in enumerate(
        zip(stamps.astype("datetime64[s]"), np.split(order, starts[1:]), strict=True)
    ):
        report("Fitting profiles", number / stamps.size)
        readings = {
            name: _readings(columns["height"][records], columns[name][records]) for name in LETTERS
        }
        try:
            with np.errstate(all="ignore"):
                row, fits = fit_one(readings, options)
        except Unfitted as reason:
            row, fits = {"status": str(reason)}, {}
        rows.append({"dateTime": stamp, **row})
        for name, (heights, values, _) in readings.items():
            shared = {"dateTime": stamp, "quantity": name}
            points += [
                shared | {"height": z, "value": x} for z, x in zip(heights, values, strict=True)
            ]
            along = np.geomspace(heights.min(), heights.max(), 20) if name in fits else ()
            curves += [shared | {"height": z, "value": float(fits[name].at(z))} for z in along]
    notices += _verdicts([row["status"] for row in rows], stamps)
    names = ("dateTime", "quantity", "height", "value")
    tables = {
        "fit": from_rows(rows, _FIT_COLUMNS),
        "points": from_rows(points, names),
        "curves": from_rows(curves, names),
    }
    return Study("profile", tables, ordered(notices))


def fit_profiles(
    frame: "pd.DataFrame",
    *,
    karman: float = KARMAN,
    dry: bool = False,
    zero_displacement: bool = False,
    shared: bool = False,
    altitude: float = 0.0,
) -> Study:
    """Roughness lengths, displacement heights and fluxes for each time, in the table `fit`.

    Parameters
    ----------
    frame
        Has a DatetimeIndex or a `dateTime` column, and `height` [m], `wnd`, `airT`, and `q`
        [kg/kg] or `rh`. A row at height 0 gives surface values.
    karman, dry
        The von Kármán constant, and whether to leave humidity out of L.
    zero_displacement, shared
        Take d = 0, as over open water; give heat and vapour the wind's d and z0.
    altitude
        [m], for the air's density.
    """
    options = fit_options(karman, dry, zero_displacement, shared, altitude)
    frame = frames.time_indexed(frame)
    given = {name: frames.numbers(frame, name) for name in COLUMNS if name in frame.columns}
    return profile_study(frames.clock_readings(frame), given, options, "The frame")
