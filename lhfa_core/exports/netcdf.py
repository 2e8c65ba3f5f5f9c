"""A result as NetCDF that follows the CF conventions."""

from pathlib import Path
from typing import Any

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Notice
from lhfa_core.base.progress import report
from lhfa_core.base.times import offset_text
from lhfa_core.exports.methods_text import computed_by
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config, settings_in_force
from lhfa_core.settings.outputs import OUTPUTS, Flag, Output
from lhfa_core.version import CITATION, PROGRAM, __version__

_UDUNITS = {
    "m": "m",
    "m²/s³": "m2 s-3",
    "m/day": "m day-1",
    "W/m²": "W m-2",
    "N/m²": "N m-2",
    "m/s": "m s-1",
    "kg/m³": "kg m-3",
    "mm/day": "mm day-1",
    "°C": "degree_Celsius",
    "%": "percent",
    "": "1",
}
_AT_TEN_METRES = ("u10", "u10N", "t10", "rh10", "rhoa10")


def _describe(target: Any, **attributes: Any) -> None:
    for name, value in attributes.items():
        if not isinstance(value, str):
            setattr(target, name, value)
        elif value:
            setattr(target, name, value.encode(errors="replace"))


def _scalar(file: Any, name: str, value: float, **attributes: str) -> str:
    variable = file.createVariable(name, "d", ())
    variable.data[...] = value
    _describe(variable, long_name=name, **attributes)
    return name


def _place(file: Any, config: Config) -> list[str]:
    axes = (("latitude", config.latitude, "north"), ("longitude", config.longitude, "east"))
    return [
        _scalar(file, name, value, standard_name=name, units=f"degrees_{way}")
        for name, value, way in axes
        if value is not None
    ]


def _time(file: Any, result: Result) -> None:
    offset = result.revised_config.utc_offset if result.revised_config else None
    minutes = round(60 * (offset or 0))
    zone = offset_text(minutes).replace("UTC", " ")
    unknown = "Readings of the logger's clock. Its offset from UTC is unknown and was not applied."
    time = file.createVariable("time", "d", ("time",))
    time[:] = result.time
    file.createVariable("time_bounds", "d", ("time", "ends"))[:] = np.column_stack(
        [result.time, result.time + result.durations]
    )
    _describe(
        time,
        standard_name="time",
        long_name="start of the period",
        units="seconds since 1970-01-01 00:00:00" + (zone if minutes else ""),
        calendar="standard",
        axis="T",
        bounds="time_bounds",
        comment=unknown if offset is None else "",
    )


def _output(file: Any, result: Result, output: Output, place: list[str]) -> None:
    code = output.code
    variable = file.createVariable(code, "h" if code == "flags" else "d", ("time",))
    variable[:] = result.columns[code]
    _describe(
        variable,
        long_name=output.title,
        coordinates=" ".join(place + (["height"] if code in _AT_TEN_METRES else [])),
    )
    if code == "flags":
        meanings = " ".join(str(flag.name).lower() for flag in Flag)
        _describe(variable, flag_masks=np.array(list(Flag), np.int16), flag_meanings=meanings)
        return
    revised = result.revised_config
    averaged = revised and not output.extra
    emitted_only = code == "Qlout" and not (revised and revised.longwave_reflection)
    parent = OUTPUTS[code.removesuffix("_sd")]
    _describe(
        variable,
        _FillValue=np.array(np.nan),
        units=_UDUNITS[output.unit],
        standard_name=parent.standard_name + (" standard_error" if parent is not output else ""),
        cell_methods=f"time: {'median' if output.ratio else 'mean'}" if averaged else "",
        ancillary_variables=(f"{code}_sd" if f"{code}_sd" in result.columns else ""),
        comment=(
            "Emitted by the water; reflected long-wave is not included." if emitted_only else ""
        ),
    )


def _share(file: Any, name: str, values: Array, meaning: str) -> None:
    variable = file.createVariable(name, "d", ("time",))
    variable[:] = values
    _describe(variable, long_name=f"share of the period {meaning}", units="1")


def write_netcdf(result: Result, path: Path) -> list[Notice]:
    from scipy.io import netcdf_file

    config = result.config
    with path.open("wb") as stream, netcdf_file(stream, "w", version=2) as file:
        file.createDimension("time", result.time.size)
        file.createDimension("ends", 2)
        _time(file, result)
        place = _place(file, config) if config else []
        if any(code in result.columns for code in _AT_TEN_METRES):
            _scalar(file, "height", 10, standard_name="height", units="m", positive="up")
        for code in result.columns:
            report("Writing NetCDF")
            _output(file, result, OUTPUTS[code], place)
        if result.filling:
            _share(file, "filled", result.filled, "in which an output rests on a filled input")
        if result.ice:
            _share(file, "frozen", result.frozen, "under ice, where no surface flux is computed")
        settings = settings_in_force(config) if config else {}
        _describe(
            file,
            Conventions="CF-1.8",
            title=f"Surface energy budget of {result.lake or 'a lake'}",
            source=computed_by(result),
            history=f"Written by {PROGRAM} {__version__}",
            references=CITATION,
            comment="\n".join(f"{notice.level}: {notice}" for notice in result.notices),
            **{f"setting_{name}": text for name, text in settings.items()},
        )
    return []
