"""Simulated weather, over a lake whose deep sensor is made to store what a known factor leaves."""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze, compare_fluxes, read_config
from lhfa_core.base.notices import Need
from lhfa_core.results.headline import headline
from lhfa_core.settings.calibration import fit_of
from lhfa_core.settings.config import with_settings
from tests.support import config, said, weather

BASIN = {0: 1e6, 100: 1e6}
# Above 0.1 m is the top sensor's water; the deep one has half of the next 0.9 m and all below it.
DEEP_CAPACITY = 99.45 * 4186 * 999  # J/m²/K
SETTINGS = config(outputs="Qtot Qe Qh Evap", resolution=86400, ice="none")


def lake_with(factors, days=80):
    """`factors` hold in turn, for equal parts of the record."""
    frame = weather(days=days)
    frame["wtr"] = frame["wtr"].mean()
    fluxes = analyze(frame, replace(SETTINGS, resolution=3600)).table
    factor = np.repeat(factors, len(frame) // len(factors))
    stored = fluxes["Qtot"] - (factor - 1) * (fluxes["Qe"] + fluxes["Qh"])
    deep = 10 + (stored.cumsum() - stored / 2) * 3600 / DEEP_CAPACITY
    return frame.rename(columns={"wtr": "wtr_0.1"}).assign(wtr_1=deep)


def fit(frame, **changes):
    return compare_fluxes(frame, None, replace(SETTINGS, **changes), bathymetry=BASIN)


@pytest.fixture(scope="module")
def steady():
    return lake_with([1.5])


def test_it_finds_the_factor_and_the_factor_closes_the_budget(steady):
    study = fit(steady, turbulent_factor=2)  # an earlier factor does not count
    assert study.tables["factor"]["factor"].tolist() == pytest.approx([1.5] * 3, abs=0.01)
    assert study.tables["factor"]["residual_unfitted"].abs().max() < 1
    assert said(study, "by construction", "does not prove the evaporation")
    assert not any(said(study, words) for words in ("only", "implausible", "first half"))

    tested = replace(SETTINGS, extra_outputs="Qres")
    before, after = (
        analyze(steady, settings, bathymetry=BASIN)
        for settings in (tested, with_settings(tested, study.settings))
    )
    assert any(Need("calibrate") in notice.needs for notice in before.notices)
    assert not said(after, "does not close")
    assert after.table["Qres"].mean() == pytest.approx(0, abs=0.5)
    totals = [result.table["Evap"].sum() for result in (before, after)]
    assert study.tables["evaporation"]["total_mm"].tolist() == pytest.approx(totals)
    assert said(study, "{:,.0f} to {:,.0f} mm".format(*totals))


def test_each_half_is_scored_with_the_factor_of_the_other():
    study = fit(lake_with([1.2, 1.8]))
    halves, days = study.tables["factor"], study.tables["days"]
    assert halves["factor"][:2].tolist() == pytest.approx([1.2, 1.8], abs=0.01)
    means = days["turbulent"][:40].mean(), days["turbulent"][40:].mean()
    expected = [-0.6 * means[0], 0.6 * means[1]]
    assert halves["residual_unfitted"][:2].tolist() == pytest.approx(expected, rel=0.03)
    assert said(study, "in the first half", level="warning")


def test_ice_is_left_out():
    study = fit(lake_with([1.2, 1.8]), ice="2021-06-01 to 2021-07-10")
    assert float(study.settings["turbulent_factor"]) == pytest.approx(1.8, abs=0.02)
    assert said(study, "only 40 open-water days", level="warning")
    assert study.tables["evaporation"]["days"][0] == 40


@pytest.mark.parametrize("factor", [0.5, 2.5])
def test_an_unusual_factor_is_doubted(factor):
    assert said(fit(lake_with([factor], 20)), "implausible", level="warning")


def test_it_refuses_what_it_cannot_fit(steady):
    with pytest.raises(LhfaError, match="5 open-water days"):
        fit(steady, period="2021-06-02 to 2021-06-06")
    with pytest.raises(LhfaError, match="No usable factor"):
        fit(lake_with([-1.0], 20))
    with pytest.raises(LhfaError, match="mean depth"):
        compare_fluxes(steady, None, SETTINGS)


def test_the_record_keeps_a_fit_to_eddy_covariance_and_replaces_its_own(steady):
    earlier = "neutral_heat 1.2 fitted from 2020-06-01 to 2020-06-30"
    old = "turbulent_factor 1.1 fitted from 2019-06-01 to 2019-08-30"
    for given in (earlier, f"{earlier}; {old}"):
        record = with_settings(SETTINGS, fit(steady, calibration=given).settings).calibration
        assert fit_of(record, "neutral_heat", 1.2).last == pd.Timestamp("2020-06-30").date()
        assert fit_of(record, "turbulent_factor", 1.5).first.year == 2021
        assert fit_of(record, "turbulent_factor", 1.1) is None


def test_a_factor_is_out_of_date_with_other_settings_or_another_basin(steady):
    def verdict(settings, basin=BASIN, **changes):
        settings = replace(settings, extra_outputs="Qstore", **changes)
        result = analyze(steady, settings, bathymetry=basin)
        warned = [notice.needs[0] for notice in result.notices if "out of date" in notice]
        return headline(result)[3].value, warned

    fresh, stale = ("Closed by calibration", []), ("Factor out of date", [Need("calibrate")])
    stored = read_config(Path(__file__).parents[2] / "stored" / "calibration-2" / "Tarn.hfx")
    assert str(stored.calibration) == fit(steady).settings["calibration"]
    assert verdict(stored, period="2021-06-05 to 2021-08-01", resolution=3600) == fresh
    assert verdict(stored, wind_height=7) == verdict(stored, {0: 1e6, 90: 1e6}) == stale
    assert not said(analyze(steady, stored), "out of date")  # with no basin to compare
    unsigned = str(stored.calibration).partition(" with ")[0]
    assert verdict(stored, wind_height=7, calibration=unsigned)[1] == []


def test_the_command_writes_lines_that_a_hfx_takes(lhfa, example, tmp_path):
    printed = lhfa("compare", example, "--out", tmp_path)
    assert "by construction" in printed
    lines = (tmp_path / "SimulatedLake_calibration.txt").read_bytes()
    fitted = {line.split(b" = ")[0] for line in lines.splitlines()}
    own = (example / "SimulatedLake.hfx").read_bytes().splitlines(keepends=True)
    kept = [line for line in own if line.split(b" = ")[0] not in fitted]
    (tmp_path / "L.hfx").write_bytes(b"".join(kept) + lines)
    saved = read_config(tmp_path / "L.hfx")
    assert fit_of(saved.calibration, "turbulent_factor", saved.turbulent_factor)
    assert (tmp_path / "SimulatedLake_calibration.png").is_file()


def test_the_command_says_what_a_lake_lacks(lhfa, lake, example, tmp_path):
    assert "needs a thermistor chain" in lhfa("compare", lake, "--out", tmp_path, status=1)
    no_basin = shutil.copytree(example, tmp_path / "a", ignore=shutil.ignore_patterns("*.bth"))
    assert "--set mean_depth" in lhfa("compare", no_basin, "--out", tmp_path, status=1)
