from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze, read_config
from lhfa_core.base import threads
from lhfa_core.base.threads import using_threads
from lhfa_core.settings.outputs import OUTPUTS, Flag
from tests import validation
from tests.outside import REFERENCE, lake_frame
from tests.support import config, records, said, weather

BUDGET = "Qsin, Qlin, Qlout, Qlnet, Qe, Qh, Qtot"


def gappy(**arguments):
    frame, random = weather(**arguments), np.random.default_rng(0)
    return frame.mask(random.random(frame.shape) < 0.03)


def test_points_of_a_separate_implementation():
    points = pd.read_csv(REFERENCE / "revised_points.tsv", sep="\t")
    site = {"wind_height": 3, "humidity_height": 1.5, "altitude": 500, "latitude": 45}
    codes = list(points)[4:]
    table = analyze(
        records(**{ext: points[ext].to_numpy() for ext in list(points)[:4]}),
        config(outputs=codes, min_wind=0, **site),
    ).table
    for code in codes:
        np.testing.assert_allclose(
            table[code], points[code], rtol=1e-3, atol=1e-3 * (code in ("Qh", "Qe")), err_msg=code
        )


def test_esthwaite_means_of_a_separate_implementation(field):
    settings = replace(read_config(field / "esthwaite" / "Esthwaite.hfx"), method="revised")
    means = analyze(lake_frame(field / "esthwaite", "Esthwaite"), settings).table.mean()
    assert means[["Qe", "Qh", "tau"]].tolist() == pytest.approx([27.92, 7.06, 0.01742], rel=1e-3)


def test_agrees_with_air_sea_flux_code(field):
    found = validation.other_code()
    assert found["slope"].tolist() == pytest.approx([1, 1], abs=0.005)
    assert (found["r2"] > 0.9999).all()


def test_longwave_against_a_radiometer(field):
    error = validation.longwave()["rmse"]["revised"]
    assert error["hourly"] <= 26
    assert error["daily"] <= 18


@pytest.mark.parametrize("step", [600, 3600])
def test_a_day_is_the_mean_of_its_hours(step):
    frame = weather(step=step)
    hourly, daily = (analyze(frame, config(resolution=seconds)).table for seconds in (3600, 86400))
    for code in hourly:
        expected = hourly[code].resample("D").agg("median" if OUTPUTS[code].ratio else "mean")
        np.testing.assert_allclose(daily[code], expected, rtol=1e-10, err_msg=code)


@pytest.mark.parametrize(
    "measured", [{}, {"lw": 330.0}, {"lwnet": -70.0}, {"lw": 330.0, "lwnet": -70.0}]
)
@pytest.mark.parametrize("resolution", [3600, 5400, 86400])
def test_budget_closes_and_outputs_are_independent(measured, resolution):
    frame = gappy().assign(**measured)
    frame.iloc[30:50, 5:] = np.nan
    t = analyze(frame, config(resolution=resolution)).table
    assert t["Qtot"].notna().mean() > 0.6
    whole = t.dropna(subset=BUDGET.split(", "))
    np.testing.assert_allclose(whole["Qlnet"], whole["Qlin"] - whole["Qlout"], atol=1e-9)
    np.testing.assert_allclose(t["Qtot"], t["Qsin"] + t["Qlnet"] - t["Qe"] - t["Qh"], atol=1e-9)
    for code in BUDGET.split(", "):
        alone = analyze(frame, config(resolution=resolution, outputs=code)).table[code].dropna()
        pd.testing.assert_series_equal(alone, t[code].dropna(), check_freq=False)


def test_measured_longwave_comes_first_record_by_record():
    frame = weather().assign(lw=333.0, lwnet=np.nan)
    frame.loc[frame.index[:5], "lwnet"], frame.loc[frame.index[60], "lw"] = -50, np.nan
    table = analyze(frame, config(outputs="Qlin, Qlnet", extra_outputs="flags")).table
    assert table["Qlnet"].iloc[:5].tolist() == [-50] * 5
    assert table["Qlin"].iloc[5] == 333
    assert np.flatnonzero(table["flags"] & Flag.LONGWAVE_ESTIMATED.value).tolist() == [60]


@pytest.mark.parametrize("hours", [-8, 1, 5, 12])
def test_the_clock_does_not_matter(hours):
    frame, settings = weather(days=30), config(outputs="Qlin, Qsr")
    local, shifted = (
        analyze(one, settings).table.mean() for one in (frame, frame.shift(hours, freq="h"))
    )
    assert shifted.tolist() == pytest.approx(local.tolist(), abs=1)


def test_noon_is_inferred_and_checked_against_the_site():
    frame = weather(days=40)  # simulated at 10° E on UTC+1, where mean noon is 12:20
    assert said(analyze(frame, config(outputs="Qsr")), "solar noon is at 12:")
    assert not said(analyze(frame, config(outputs="Qsr", longitude=10, utc_offset=1)), "noon")
    assert said(
        analyze(frame, config(outputs="Qsr", longitude=-10, utc_offset=1)), "13:40", level="warning"
    )
    assert said(analyze(frame.iloc[:10], config(outputs="Qsr")), "12:00 was taken")


def test_stamps_at_the_end_belong_to_the_period_before():
    frame = weather()
    at_start = analyze(frame, config(resolution=86400)).table
    at_end = analyze(frame.shift(1, freq="h"), config(resolution=86400, stamps="end")).table
    pd.testing.assert_frame_equal(at_start, at_end)


def test_polar_day_and_night():
    summer = analyze(weather(), config(latitude=85, outputs="Qlin, Qsr")).table
    assert summer.notna().all().all()
    winter = analyze(
        weather(start="2021-12-15").assign(sw=0.0), config(latitude=85, outputs="Qlin, Qsr")
    )
    assert winter.table["Qlin"].isna().all()
    assert said(winter, "polar night")


def test_cloud_counts_at_the_equator():
    bright, dull = (
        analyze(weather().eval(f"sw = sw * {share}"), config(latitude=0, outputs="Qlin"))
        .table["Qlin"]
        .mean()
        for share in (1, 0.3)
    )
    assert dull > bright + 20


def test_albedo_and_par_settings():
    frame = weather().rename(columns={"sw": "par"})
    table = analyze(frame, config(outputs="Qs, Qsr", albedo=0.1, par_factor=0.4)).table
    np.testing.assert_allclose(table, np.outer(frame["par"], [0.04, 0.4]))
    direct, mixed = (
        analyze(weather(), config(outputs="Qsr", albedo=way)).table["Qsr"]
        for way in ("fresnel", "fresnel-diffuse")
    )
    assert direct.iloc[5] > 2 * mixed.iloc[5] > 0  # soon after sunrise


def test_measured_pressure_sets_the_density():
    # Dry air at 15 °C and 1013.25 hPa weighs 1.225 kg/m³ (ISO 2533).
    table = analyze(
        records(airT=[15, 15], rh=0, pres=[1013.25, 506.625]), config(outputs="rhoa")
    ).table
    assert table["rhoa"].tolist() == pytest.approx([1.225, 0.6125], rel=5e-4)


def test_coverage_and_filling():
    frame = records(wtr=np.arange(48) / 4 + 5)
    frame.iloc[2:8] = np.nan
    settings = config(outputs="wTemp", extra_outputs="coverage, flags", resolution=86400)
    table = analyze(frame, settings).table
    assert table["wTemp"].isna().tolist() == [True, False]
    assert table["coverage"].tolist() == [0.75, 1]
    assert analyze(frame, replace(settings, min_coverage=0.75)).table["wTemp"].notna().all()
    assert analyze(frame, replace(settings, fill_gaps=5 * 3600)).table["coverage"].iloc[0] == 0.75
    filled = analyze(frame, replace(settings, fill_gaps=6 * 3600)).table
    assert filled["wTemp"].iloc[0] == pytest.approx(5 + 11.5 / 4)
    assert filled["flags"].tolist() == [Flag.FILLED, 0]


def test_slow_and_offset_series_join_the_grid():
    frame = weather()
    daily = frame["wtr"].resample("D").mean()
    late = frame[["wnd"]].shift(1, freq="min")
    mixed = pd.concat([frame[["airT", "rh"]], late, daily], axis=1, sort=True)
    result = analyze(mixed, config(outputs="Qe"))
    assert said(result, "wtr", "interpolated") and said(result, "wnd", "binned")
    assert result.table["Qe"].notna().sum() == len(frame)
    assert result.table["Qe"].mean() == pytest.approx(
        analyze(frame, config(outputs="Qe")).table["Qe"].mean(), abs=1.5
    )


def test_a_step_that_changes_along_the_record():
    fine = weather(step=600)
    frame = pd.concat([fine.iloc[:432].resample("h").mean(), fine.iloc[432:]])
    np.testing.assert_allclose(*(analyze(one, config(outputs="Qe")).table for one in (frame, fine)))


def test_a_resolution_finer_than_the_data_gives_its_step():
    result = analyze(weather(), config(outputs="Qe", resolution=60))
    assert len(result.table) == 144
    assert said(result, "finer than the data")


def test_a_gap_in_a_very_short_record_stays_a_gap():
    table = analyze(records(wtr=[10, np.nan, 12]), config(outputs="wTemp")).table
    np.testing.assert_array_equal(table["wTemp"], [10, np.nan, 12])


def test_flags():
    frame = records(
        wtr=[0.2, 15, 15, 5], wnd=[3, 0.1, 3, 0.5], airT=[0, 14, 14, 25], rh=[80, 80, 104, 80]
    )
    flags = analyze(frame, config(outputs="Qe", extra_outputs="flags")).table["flags"].tolist()
    assert flags[0] == Flag.POSSIBLE_ICE
    assert flags[1] & (Flag.CALM | Flag.CLIPPED) == Flag.CALM | Flag.CLIPPED
    assert flags[2:] == [Flag.CLIPPED, Flag.STABILITY_LIMIT | Flag.EXTRAPOLATED]


def test_impossible_and_excluded_values_are_left_out_and_counted():
    frame = records(wtr=[10, 88, 10.2, 10.3, 10.4, 10.5])
    result = analyze(
        frame, config(outputs="wTemp", exclude="wtr 2021-06-01 03:00 to 2021-06-01 04:00")
    )
    assert result.table["wTemp"].isna().tolist() == [False, True, False, True, True, False]
    assert said(result, "1 impossible value") and said(result, "2 records excluded")


def test_a_mistyped_year_builds_no_grid_of_centuries():
    frame = weather()
    frame.index = [*frame.index[:-1], pd.Timestamp("2221-06-06")]
    with pytest.raises(LhfaError, match="mistyped year"):
        analyze(frame, config())


@pytest.mark.parametrize("method", ["original", "revised"])
def test_blocks_and_threads_change_nothing(method, monkeypatch):
    frame, settings = gappy(), config(method=method, humidity_height=1)
    with using_threads(1):
        whole = analyze(frame, settings).table
    monkeypatch.setattr(threads, "BLOCK", 37)
    with using_threads(3):
        pd.testing.assert_frame_equal(analyze(frame, settings).table, whole, check_exact=True)


@pytest.mark.parametrize("resolution", [3600, 86400])
def test_uncertainty_agrees_with_monte_carlo(resolution):
    np.testing.assert_allclose(validation.monte_carlo(resolution), 1, atol=0.1)


def test_the_longwave_estimate_adds_its_own_error():
    exact = dict.fromkeys(
        (
            "accuracy_water",
            "accuracy_air",
            "accuracy_humidity",
            "accuracy_wind",
            "accuracy_shortwave",
        ),
        0,
    )
    settings = config(outputs="Qtot", extra_outputs="Qtot_sd", **exact)
    assert (analyze(weather(), settings).table["Qtot_sd"] == 25).all()
    assert (analyze(weather().assign(lw=320.0), settings).table["Qtot_sd"] == 0).all()


def test_an_empty_optional_input_is_done_without():
    frame = weather()
    result = analyze(frame.assign(lw=np.nan, pres=np.nan), config())
    assert result.table.equals(analyze(frame, config()).table)
    assert said(result, "Column lw is missing", level="warning")


def test_a_spare_morning_does_not_move_noon():
    def noon(hours):
        notices = analyze(weather().iloc[:hours], config(outputs="Qsr")).notices
        return next(notice for notice in notices if "solar noon" in notice)

    assert noon(36) == noon(24)


def test_coare_gives_no_flux_where_its_profile_breaks_down():
    frame = records(wtr=20, airT=10, rh=50, wnd=np.linspace(0, 40, 81))
    settings = {"scheme": "coare", "wind_height": 0.5, "temperature_height": 10}
    table = analyze(frame, config(outputs="Qh, Qe, flags", **settings)).table
    empty = table["Qh"].isna()
    assert not empty[:30].any() and (table["flags"][empty] & 32).all()
    assert table["Qh"][~empty].between(0, 5000).all() and table["Qe"].max() < 10_000


def test_a_result_shares_no_memory_with_the_frame():
    frame = weather(2)
    table = analyze(frame, config(outputs="wTemp, Qs")).table
    table.iloc[0] = -1.0
    assert frame.equals(weather(2))
