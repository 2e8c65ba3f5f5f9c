"""Values from outside the project: other people's data, and another implementation."""

import contextlib
import logging
import os
import tempfile
import warnings
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd

from lhfa_core.physics import air

REFERENCE = Path(__file__).parent / "reference"
# Real records, which may not be redistributed: see docs/validation.md.
FIELD = Path(os.environ.get("LHFA_FIELD_DATA", Path(__file__).parents[2] / "shared" / "field"))


def field_table(name):
    return pd.read_csv(FIELD / "measured" / name, index_col="dateTime", parse_dates=True)


def lake_frame(folder, name, exts=("wtr", "wnd", "airT", "rh", "sw")):
    """A lake's plain files, read by pandas and not by the program."""
    files = {ext: folder / f"{name}.{ext}" for ext in exts}
    return pd.DataFrame(
        {
            ext: pd.read_csv(file, sep="\t", index_col=0, parse_dates=True).iloc[:, 0]
            for ext, file in files.items()
        }
    )


def air_sea_flux_code(frame, config):
    """AirSeaFluxCode's UA scheme, with the gusts of Zeng et al. (1998), over fresh water."""
    import AirSeaFluxCode
    from AirSeaFluxCode.hum_subs import humidity

    salty, ones = humidity.qsat_sea, np.ones(len(frame))
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        contextlib.chdir(folder),  # it writes a log file where it runs
        warnings.catch_warnings(action="ignore"),
        mock.patch.object(humidity, "qsat_sea", lambda *given: salty(*given) / 0.98),
    ):
        found = AirSeaFluxCode.AirSeaFluxCode(
            frame["wnd"].to_numpy(copy=True),
            air.to_kelvin(frame["airT"].to_numpy()),
            air.to_kelvin(frame["wtr"].to_numpy()),
            "bulk",
            meth="UA",
            lat=config.latitude * ones,
            hum=["rh", frame["rh"].to_numpy(copy=True)],
            P=air.standard_pressure(config.altitude) * ones,
            hin=config.wind_height,
            gust=[1, 1, 1000, 0.01],
            out=1,
            out_var=("sensible", "latent", "tau"),
        )
        logging.captureWarnings(False)
    return found
