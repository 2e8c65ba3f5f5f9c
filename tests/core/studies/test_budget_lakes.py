"""Seventeen lakes with a chain. The check values are from a separate implementation."""

import numpy as np
import pytest

from lhfa_core.lake.finding import one_lake
from lhfa_core.results.closure import closure_of
from lhfa_core.run import run_lake
from lhfa_core.studies.from_files import calibration_of_lake
from tests import budget_lakes


def test_the_residual_and_the_factor_at_every_lake(field):
    sites = budget_lakes.sites()
    fits = {lake: budget_lakes.calibration(lake).tables["factor"] for lake in sites.index}
    for name, tolerance in (("days", 0), ("residual", 1), ("factor", 0.03)):
        found = {lake: fit[name].iloc[-1] for lake, fit in fits.items()}
        assert found == pytest.approx(sites[f"check_{name}"].to_dict(), abs=tolerance)
    del fits[budget_lakes.UNSCORED]
    assert np.median([fit["residual_unfitted"][:2].abs().mean() for fit in fits.values()]) <= 14


@pytest.mark.parametrize("lake", ["windermere", "sparkling", "kuivajarvi"])
def test_the_same_through_the_import(field, lake, lhfa, tmp_path):
    files = sorted((field / "budgets" / lake).glob("*.csv"))
    lhfa("import", *files, "--lake", "L", "--out", tmp_path)
    site, settings = budget_lakes.sites().loc[lake], budget_lakes.settings(lake)
    result = run_lake(one_lake(tmp_path), settings)
    assert closure_of(result).residual == pytest.approx(site["check_residual"], abs=1)
    factor = calibration_of_lake(one_lake(tmp_path), settings).settings["turbulent_factor"]
    assert float(factor) == pytest.approx(site["check_factor"], abs=0.03)
