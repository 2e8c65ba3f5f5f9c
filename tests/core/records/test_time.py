"""Sparse readings, changes of step, and time zones."""

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze, compare_fluxes
from lhfa_core.base.notices import Need
from lhfa_core.records.frames import clock_readings
from tests.support import config, records, said, weather

DAILY = {"outputs": "Qe, coverage", "resolution": 86400}
OUTAGE = slice(10 * 24, 90 * 24)


@pytest.fixture(scope="module")
def summer():
    return weather(days=100)


def thinned(frame, ext, part, every, first=0):
    frame = frame.copy()
    kept = frame[ext].iloc[part].iloc[first::every].copy()
    frame.loc[frame.index[part], ext] = kept
    return frame


@pytest.mark.parametrize("stamps", ["start", "middle", "end"])
@pytest.mark.parametrize(("every", "first"), [(240, 0), (48, 5), (24, 12), (24, 0), (12, 0)])
def test_sparse_readings_in_an_outage_are_a_gap(summer, every, first, stamps):
    result = analyze(thinned(summer, "wnd", OUTAGE, every, first), config(**DAILY, stamps=stamps))
    outage = result.table["2021-06-12":"2021-08-28"]
    assert outage["Qe"].isna().all() and (outage["coverage"] < 0.2).all()
    assert said(result, "wnd", "single readings", "gap", level="warning")


@pytest.mark.parametrize("part", [slice(0, 80 * 24), slice(20 * 24, None)])
def test_noon_readings_before_or_after_the_record_are_a_gap(summer, part):
    table = analyze(thinned(summer, "sw", part, 24, 12), config(outputs="Qs", resolution=86400))
    assert table.table["Qs"].notna().sum() == 20


@pytest.mark.parametrize("every", [2, 3, 6])
@pytest.mark.parametrize("part", [slice(10 * 24, 30 * 24), slice(80 * 24, None), slice(0, 20 * 24)])
def test_a_slower_step_of_the_logger_is_no_gap(summer, every, part):
    result = analyze(thinned(summer, "wnd", part, every), config(**DAILY))
    assert (result.table["coverage"] == 1).all()
    assert not said(result, "single readings")


def test_daily_means_before_an_hourly_record_are_used_with_a_warning(summer):
    daily = summer[["sw"]].resample("D").mean()
    frame = pd.concat([daily.iloc[:30], summer[["sw"]].iloc[30 * 24 :]])
    result = analyze(frame, config(outputs="Qs", resolution=86400))
    assert result.table["Qs"].notna().all()
    assert result.table["Qs"].mean() == pytest.approx(daily["sw"].mean(), rel=0.01)
    assert said(result, "1 day apart", "exclude them", level="warning")


def test_sparse_readings_leave_the_original_method_as_it_was(summer):
    frame = thinned(summer, "wnd", OUTAGE, 240)
    result = analyze(frame, config(outputs="Qe", method="original"))
    whole = analyze(summer, config(outputs="Qe", method="original")).table
    assert len(result.table) == frame["wnd"].count()
    np.testing.assert_allclose(result.table, whole.loc[result.table.index], rtol=1e-6)


def test_a_wind_record_of_nothing_but_sparse_readings_is_warned_of(summer):
    result = analyze(thinned(summer, "wnd", slice(None), 240), config(**DAILY))
    assert said(result, "wnd", "10 days", level="warning")


@pytest.mark.parametrize(("stamp", "mean"), [("2021-06-14 12:00", np.nan), ("2021-06-14", 650)])
def test_one_record_cannot_show_its_step(stamp, mean):
    frame = pd.DataFrame({"sw": [650.0]}, pd.to_datetime([stamp]))
    result = analyze(frame, config(outputs="Qs", resolution=86400))
    np.testing.assert_array_equal(result.table["Qs"], [mean])
    assert said(result, "only one record", level="warning")


def test_a_record_of_noon_readings_is_warned_of(summer):
    noons, settings = summer.iloc[12::24], {"outputs": "Qs", "resolution": 86400}
    assert said(analyze(noons, config(**settings)), "not a day's mean", level="warning")
    assert not said(analyze(noons, config(**settings, stamps="middle")), "not a day's mean")


def test_one_reading_does_not_fill_a_daily_working_step():
    frame = thinned(weather(), "airT", slice(48, 72), 24, 12)
    frame["sw"] = frame["sw"].resample("D").mean()
    table = analyze(frame, config(outputs="Qlin", resolution=86400)).table
    assert np.flatnonzero(table["Qlin"].isna()).tolist() == [2]


def test_a_wrong_exclusion_says_what_it_needs():
    frame = records(wtr=[10, 11, 12])
    result = analyze(frame, config(outputs="wTemp", exclude="wtr 2020-01-01 to 2020-01-02"))
    assert [notice.needs for notice in result.notices if "0 records" in notice] == [
        (Need("exclude"),)
    ]
    with pytest.raises(LhfaError) as refusal:
        analyze(frame, config(outputs="wTemp", exclude="wtr 2021-01-01 to 2022-01-01"))
    assert refusal.value.needs == (Need("exclude"),)


@pytest.mark.parametrize("library", ["", "dateutil/"])
@pytest.mark.parametrize(
    ("zone", "start", "days", "hours"),
    [
        ("Europe/Berlin", "2021-07-01", 5, 1),
        ("Europe/Berlin", "2021-01-01", 365, 1),
        ("America/Chicago", "2021-07-01", 5, -6),
        ("Pacific/Auckland", "2021-01-01", 5, 12),
        ("Australia/Lord_Howe", "2021-01-01", 5, 10.5),
        ("Europe/Dublin", "2021-07-01", 5, 0),
        ("Europe/Dublin", "2021-01-01", 5, 0),
        ("Europe/Istanbul", "2017-01-01", 5, 3),  # on UTC+2 until the year before
        ("Asia/Kolkata", "2021-07-01", 5, 5.5),
        ("UTC", "2021-07-01", 5, 0),
    ],
)
def test_a_zone_is_read_in_standard_time(library, zone, start, days, hours):
    universal = pd.date_range(start, periods=24 * days, freq="h")
    frame = pd.DataFrame(index=universal.tz_localize("UTC").tz_convert(library + zone))
    ahead = clock_readings(frame) - clock_readings(pd.DataFrame(index=universal))
    assert (ahead == hours * 3600).all()


@pytest.mark.parametrize("lake_zone", ["Europe/Berlin", None])
def test_frames_in_different_zones_are_aligned(lake_zone):
    frame, settings = weather(), config(outputs="Qh", utc_offset=1)
    measured = analyze(frame, settings).table.rename(columns={"Qh": "H"})
    measured = measured.tz_localize("Etc/GMT-1").tz_convert("America/Chicago")
    if lake_zone:
        frame = frame.tz_localize("Etc/GMT-1").tz_convert(lake_zone)
    study = compare_fluxes(frame, measured, settings)
    assert study.tables["scores"]["rmse"][0] < 1e-9
    assert not said(study, "time zone")


def test_a_zone_on_only_one_frame_is_warned_of():
    frame, settings = weather(), config(outputs="Qh")
    measured = analyze(frame, settings).table.rename(columns={"Qh": "H"})
    study = compare_fluxes(frame.tz_localize("Etc/GMT-1"), measured, settings)
    assert said(study, "time zone", "UTC+01:00", level="warning")
