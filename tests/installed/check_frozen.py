"""What needs libraries that a frozen program could lack. `.ci/run` and `.ci/windows` run these."""

import os
import subprocess
from pathlib import Path

import netCDF4
import numpy as np
import pytest

from lhfa_core.storage.transaction import locked
from tests.support import lake_file

BUNDLE = Path(__file__).parents[2] / "dist" / "lake-heat-flux-analyzer"
COMMAND = BUNDLE / ("lhfa.exe" if os.name == "nt" else "lhfa")
# With no Python on the PATH, as on a user's computer.
BARE = os.environ | {"PATH": os.environ.get("SYSTEMROOT", "/nonexistent") + r"\system32"}


def run(*words, status=0):
    done = subprocess.run(
        list(map(str, words)), input=b"", capture_output=True, env=BARE, timeout=1200
    )
    printed = (done.stdout + done.stderr).decode("mbcs" if os.name == "nt" else "utf-8")
    assert done.returncode == status and "Traceback" not in printed, printed
    return printed


@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_netcdf_is_imported(tmp_path, form):
    kelvin = 285.15 + np.arange(48) % 7
    with netCDF4.Dataset(tmp_path / "simulated.nc", "w", format=form) as file:
        file.createDimension("time", kelvin.size)
        time = file.createVariable("time", "i4", "time")
        time.units, time[:] = "hours since 2021-06-01 00:00:00", np.arange(kelvin.size)
        air = file.createVariable("t2m", "f8", "time", zlib=True)
        air.units, air.standard_name, air[:] = "K", "air_temperature", kelvin
    run(COMMAND, "import", tmp_path / "simulated.nc", "--lake", "L", "--out", tmp_path)
    np.testing.assert_allclose(lake_file(tmp_path, "airT").iloc[:, 0], kelvin - 273.15)


def test_a_second_writer_is_told_that_the_lake_is_busy(lake):
    with locked(lake, "Temperate"):
        assert "Temperate is busy" in run(COMMAND, "run", lake, status=1)
    assert not (lake / "Temperate_results.txt").exists()
    run(COMMAND, "run", lake)
    assert (lake / "Temperate_results.txt").exists() and not list(lake.glob(".*"))
