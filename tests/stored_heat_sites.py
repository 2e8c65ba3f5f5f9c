"""The budget against the stored heat at two lakes, from their downloads, for docs/validation.md."""

import contextlib
import io
import tempfile
from dataclasses import replace
from pathlib import Path

import pandas as pd

from lhfa_core import Config
from lhfa_core.cli import main
from lhfa_core.lake.finding import one_lake
from lhfa_core.run import run_lake
from tests.outside import FIELD

_COMMON = Config(outputs="Qtot Qstore Qres", wind_height=10)
FEEAGH = replace(_COMMON, latitude=53.95, altitude=15)
LANGTJERN = replace(_COMMON, latitude=60.37, altitude=510, period="2013-06-01 to 2013-09-24")


def imported(pattern, folder, *options):
    files = map(str, sorted(FIELD.glob(pattern)))
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert main(["import", *files, "--lake", "L", "--out", str(folder), *options]) == 0
    return one_lake(folder)


def _residuals(lake, config):
    table = run_lake(lake, config).table
    multisite = run_lake(
        lake,
        replace(config, longwave="multisite", accuracy_scheme=20, extra_outputs="Qres Qtot_sd"),
    ).table
    original = run_lake(lake, replace(config, method="original")).table
    rows = pd.DataFrame(
        {
            "Qstore": table["Qstore"],
            "crawford-duchon": table["Qres"],
            "multisite": multisite["Qres"],
            "Qtot_sd": multisite["Qtot_sd"],
            "original": original["Qtot"] - table["Qstore"],
        }
    ).dropna()
    return {"days": len(rows), **rows.mean(), "r": table["Qtot"].corr(table["Qstore"])}


def stored_heat():
    """Mean Qtot − Qstore at Lough Feeagh, and in a summer at Langtjern."""
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, name) for name in "abc"]
        for folder in folders:
            folder.mkdir()
        # Langtjern's pressure is reduced to sea level, so the standard one at the lake is better.
        lakes = {
            "Feeagh": (imported("feeagh/*.csv", folders[0]), FEEAGH),
            "Feeagh, no lw": (imported("feeagh/*.csv", folders[1], "--map", "lw=none"), FEEAGH),
            "Langtjern": (
                imported("loggers/LER_langtjern*", folders[2], "--map", "pres=none"),
                LANGTJERN,
            ),
        }
        return pd.DataFrame({name: _residuals(*run) for name, run in lakes.items()}).T
