"""Lough Feeagh from its downloads."""

import contextlib
import io

from lhfa_core import Config
from lhfa_core.cli import main
from lhfa_core.lake.finding import one_lake
from tests.outside import FIELD

FEEAGH = Config(outputs="Qtot Qstore Qres", wind_height=10, latitude=53.95, altitude=15)


def imported(pattern, folder, *options):
    files = map(str, sorted(FIELD.glob(pattern)))
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
        assert main(["import", *files, "--lake", "L", "--out", str(folder), *options]) == 0
    return one_lake(folder)
