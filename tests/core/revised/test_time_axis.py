"""From records to steps to rows, on numbers small enough to work in the head."""

import numpy as np
import pandas as pd
import pytest

from lhfa_core import Config, LhfaError, analyze
from lhfa_core.records.frames import series_of
from lhfa_core.records.grid import Grid
from lhfa_core.revised import input_means
from lhfa_core.revised.averaging import Averager
from lhfa_core.settings.outputs import Flag
from tests.support import records as hourly_records
from tests.support import said

GAP = np.nan
HOUR, DAY = 3600, 86400
START = pd.Timestamp("2021-06-01")


def series(values, minutes, first=0):
    """Records so many minutes apart, the first of them `first` minutes after the start."""
    offsets = pd.to_timedelta(first + minutes * np.arange(len(values)), unit="min")
    return pd.Series(values, START + offsets, dtype=float)


def run(outputs, columns, resolution=HOUR, **settings):
    config = Config(outputs=f"{outputs}, coverage, flags", resolution=resolution, **settings)
    return analyze(pd.concat(columns, axis=1, sort=True), config)


def water(values, minutes, first=0, **settings):
    return run("wTemp", {"wtr": series(values, minutes, first)}, **settings)


def assert_column(result, code, expected):
    np.testing.assert_allclose(result.table[code], np.array(expected, float), rtol=1e-12)


def first_minute(result):
    return (result.table.index[0] - START) / pd.Timedelta(minutes=1)


@pytest.mark.parametrize(
    ("stamps", "first", "expected"),
    [("start", 0, [11, 15, 19]), ("end", -60, [10, 13, 17, 20]), ("middle", 0, [11, 15, 19])],
)
def test_short_records_are_averaged_over_the_hour_that_they_cover(stamps, first, expected):
    result = water([10, 12, 14, 16, 18, 20], 30, 15 if stamps == "middle" else 0, stamps=stamps)
    assert_column(result, "wTemp", expected)
    assert first_minute(result) == first
    assert not said(result, "offset") and not said(result, "under half")


@pytest.mark.parametrize(
    ("stamps", "minute", "first"),
    [("start", 1, 0), ("start", 30, 0), ("start", 31, 60), ("end", 30, 0), ("end", 29, -60)],
)
def test_an_offset_record_goes_to_the_step_that_holds_its_middle(stamps, minute, first):
    result = water([10, 12, 14], 60, minute, stamps=stamps)
    assert_column(result, "wTemp", [10, 12, 14])
    assert first_minute(result) == first
    assert said(result, "wtr", "offset", level="note")


def test_records_count_by_their_length():
    # The step changes from 10 to 20 minutes at 01:20.
    records = pd.concat([series([10] * 8, 10), series([16] * 8, 20, first=80)])
    assert_column(run("wTemp", {"wtr": records}), "wTemp", [10, 14, 16, 16])


def test_a_step_that_straddles_two_rows_is_shared_between_them():
    result = water([10, 13, 16, 19, GAP, 22, 25, 28, 31], 60, resolution=5400, min_coverage=0.6)
    assert_column(result, "wTemp", [11, 15, 19, 22, 26, 30])
    assert_column(result, "coverage", [1, 1, 2 / 3, 2 / 3, 1, 1])


@pytest.mark.parametrize(("thin_hours", "level"), [(1, "note"), (2, "warning")])
def test_steps_with_few_records_are_reported(thin_hours, level):
    records = np.full((10, 6), 10.0)
    records[2 : 2 + thin_hours, 2:] = GAP
    records[7, 3:] = GAP  # half is enough
    result = water([*records.ravel(), *[GAP] * 6, *[10] * 6], 10)
    assert_column(result, "wTemp", [*[10] * 10, GAP, 10])
    assert said(result, "wtr", "under half", f" {thin_hours} step", level=level)


def test_a_slow_series_runs_straight_between_the_middles_of_its_records():
    columns = {"wtr": series([10, 14, 22], 240), "wnd": series([3] * 12, 60)}
    result = run("wTemp, uSt_aN", columns)
    assert_column(result, "wTemp", [10, 10, 10.5, 11.5, 12.5, 13.5, 15, 17, 19, 21, 22, 22])
    assert_column(result, "flags", [0] * 12)
    assert said(result, "wtr", "4 h", "interpolated", level="note")


def test_a_slow_series_is_held_level_up_to_a_gap_and_leaves_it_empty():
    columns = {"wtr": series([10, 12, GAP, 20, *[22] * 4], 120), "wnd": series([3] * 16, 60)}
    expected = [10, 10.5, 11.5, 12, GAP, GAP, 20, 20.5, 21.5, *[22] * 7]
    assert_column(run("wTemp, uSt_aN", columns), "wTemp", expected)


@pytest.mark.parametrize(("minute", "first", "size"), [(25, 0, 14), (35, 60, 14)])
def test_a_slow_series_reaches_the_steps_whose_middle_it_covers(minute, first, size):
    columns = {"airT": series([10] * 7, 120, minute), "rh": series([70] * 20, 60, first=-120)}
    result = run("rhoa", columns)
    assert (first_minute(result), len(result.table)) == (first, size)
    assert result.table["rhoa"].notna().all()


@pytest.mark.parametrize(("minutes", "is_interpolated"), [(75, False), (78, True)])
def test_records_a_little_longer_than_the_step_keep_their_values(minutes, is_interpolated):
    readings = [10, 20] * 5
    result = run("wTemp, uSt_aN", {"wtr": series(readings, minutes), "wnd": series([3] * 9, 60)})
    assert (result.table["wTemp"].iloc[:2].tolist() != readings[:2]) == is_interpolated


def test_records_beyond_the_shared_span_are_left_out():
    columns = {"airT": series([-5, -5, 15, 15, 15, 15, 40, 40], 30), "rh": series([0] * 4, 30, 60)}
    assert run("rhoa", columns).table["rhoa"].tolist() == pytest.approx([1.225] * 2, rel=5e-4)


def test_a_series_that_is_slow_only_at_its_end():
    records = pd.concat([series([10] * 20, 60), series([10] * 14, 240, first=1200)])
    assert_column(run("wTemp", {"wtr": records}), "wTemp", [10] * (20 + 14 * 4))


def test_only_gaps_up_to_the_limit_are_filled_and_flagged():
    result = water([9, 10, GAP, GAP, 16, 17, GAP, GAP, GAP, 21, 22, 23], 60, fill_gaps=2 * HOUR)
    assert_column(result, "wTemp", [9, 10, 12, 14, 16, 17, GAP, GAP, GAP, 21, 22, 23])
    assert_column(result, "flags", [0, 0, Flag.FILLED, Flag.FILLED, *[0] * 8])
    assert_column(result, "coverage", [1] * 6 + [0] * 3 + [1] * 3)
    assert said(result, "wtr", "filled", "2 steps", level="note")


@pytest.mark.parametrize("ext", ["sw", "par"])
@pytest.mark.parametrize(
    ("hours", "light", "is_filled", "is_warned"),
    [(3, 300, True, False), (4, 300, True, True), (6, 19, True, False), (7, 300, False, True)],
)
def test_long_gaps_in_sunlight(ext, hours, light, is_filled, is_warned):
    records = series([light] * 8 + [GAP] * hours + [light] * 8, 60)
    result = run("Qs", {ext: records}, fill_gaps=DAY, par_factor=1)
    assert result.table["Qs"].notna().all() == is_filled
    assert said(result, "gaps of over", "sun", level="warning") == is_warned


def test_daily_sunlight_may_be_filled():
    records = series([90, 100, GAP, 200, 210], 1440)
    result = run("Qs", {"sw": records}, resolution=DAY, fill_gaps=DAY)
    assert_column(result, "Qs", [90, 100, 150, 200, 210])
    assert not said(result, "gaps of over")


@pytest.mark.parametrize(
    ("minutes", "light", "flags"),
    [(60, [0, 4, 8, 6], [2, 0, 0, 0]), (30, [2, 7], [2, 0])],
)
def test_a_clipped_record_flags_its_step(minutes, light, flags):
    result = run("Qs", {"par": series([-6, 8, 16, 12], minutes)}, par_factor=0.5)
    assert_column(result, "Qs", light)
    assert_column(result, "flags", flags)


def test_sunlight_slower_than_the_rows_is_repeated_not_interpolated():
    result = run("Qs, uSt_aN", {"sw": series([100, 300] * 4, 120), "wnd": series([3] * 16, 60)})
    assert_column(result, "Qs", [100, 100, 300, 300] * 4)
    assert said(result, "2 h", "repeat")


def test_rows_span_every_output_and_coverage_is_the_least():
    columns = {"wtr": series([10, 11, 12], 60), "sw": series([-1, 200, 300], 60, first=120)}
    result = run("wTemp, Qs", columns)
    assert_column(result, "wTemp", [10, 11, 12, GAP, GAP])
    assert_column(result, "Qs", [GAP, GAP, 0, 200, 300])
    assert_column(result, "coverage", [0, 0, 1, 0, 0])
    assert_column(result, "flags", [0, 0, Flag.CLIPPED, 0, 0])
    assert not said(result, "finer") and not said(result, "repeat")


@pytest.mark.parametrize(
    ("code", "first", "size"),
    [("Qe", 60, 7), ("Qlin", 0, 7), ("Qlnet", 60, 6), ("Qtot", 120, 4)],
)
def test_rows_span_only_what_the_inputs_of_an_output_share(code, first, size):
    columns = {ext: series([10] * 9, 60) for ext in ("wnd", "airT", "rh")}
    columns |= {"wtr": series([10] * 7, 60, first=60), "lw": series([300] * 7, 60)}
    if code == "Qtot":
        columns["sw"] = series([50] * 4, 60, first=120)
    result = run(code, columns)
    assert (first_minute(result), len(result.table)) == (first, size)
    assert result.table[code].notna().all()


def test_inputs_that_only_touch_are_refused():
    columns = {"airT": series([10] * 3, 60), "rh": series([80] * 3, 60, first=180)}
    with pytest.raises(LhfaError, match=r"airT runs from.*rh runs from"):
        run("rhoa", columns)


@pytest.mark.parametrize(
    ("ext", "code", "days", "level"),
    [
        ("wtr", "wTemp", 38, "note"),
        ("wtr", "wTemp", 39, "warning"),
        ("rh", "rhoa", 1.25, "note"),
        ("rh", "rhoa", 1.3, "warning"),
        ("pres", "rhoa", 2, "note"),
    ],
)
def test_a_series_far_slower_than_what_it_measures_draws_a_warning(ext, code, days, level):
    hours = round(7 * days * 24)
    columns = {other: series([20] * hours, 60) for other in ("wnd", "airT", "rh")}
    columns[ext] = series([900 if ext == "pres" else 20] * 7, days * 1440)
    assert said(run(f"{code}, uSt_aN", columns), ext, "interpolated", level=level)


@pytest.mark.parametrize(("hours", "is_empty"), [(10, True), (11, False)])
def test_a_few_hours_do_not_stand_for_a_day(hours, is_empty):
    humidity = series([70] * (24 + hours) + [GAP] * (24 - hours) + [70] * 24, 60)
    sunlight = series([100] * 7, 1440)
    columns = {"airT": series([10] * 72, 60), "rh": humidity, "sw": sunlight}
    result = run("Qlin", columns, resolution=DAY)
    assert result.table["Qlin"].isna().tolist() == [False, is_empty, False]
    assert said(result, "rh", "1 step of 1 day", "left empty") == is_empty
    assert not said(result, "rh", "mean of those present")


def test_the_weather_of_each_row_for_the_studies():
    frame = hourly_records(
        wtr=[10, 12, 14, 16], wnd=[0, 3, 4, 6], airT=9, rh=70, pres=[990, 992, 0, 0]
    )
    config = Config(outputs="Qe", resolution=HOUR)
    rows = Grid(int(START.timestamp()), 2 * HOUR, 2)
    means = input_means(series_of(frame, config, []), config, rows)
    assert means["wtr"].tolist() == [11, 15]
    assert means["wnd"].tolist() == [1.6, 5]  # calm is raised to 0.2 m/s
    assert means["pres"].tolist() == [991, 1013.25]


def test_sunlight_sets_the_step_of_the_long_wave_estimate():
    columns = {"airT": series([10] * 48, 60), "rh": series([70] * 48, 60)}
    result = run("Qlin", columns | {"sw": series([0, 0, 300, 100] * 2, 360)})
    assert len(result.table) == 8


def test_the_multisite_estimate_does_not_shorten_other_outputs():
    columns = {"airT": series([10] * 8, 60), "rh": series([70] * 8, 60)}
    result = run("wTemp", columns | {"wtr": series([9] * 12, 60)}, longwave="multisite")
    assert_column(result, "wTemp", [9] * 12)


def test_net_radiation_reaches_beyond_the_water_temperature():
    result = run("Qlnet", {"lwnet": series([-50] * 12, 60), "wtr": series([9] * 8, 60)})
    assert_column(result, "Qlnet", [-50] * 12)


def test_warnings_count_only_the_steps_in_the_period():
    wind = series([60, *[5] * 24, 60, *[5] * 22], 60)
    result = run("uSt_aN", {"wnd": wind}, wind_height=0.5, period="2021-06-02 to 2021-06-02")
    assert said(result, "No profile fits", "1 step ", "2021-06-02 01:00")


def test_median_and_flags_of_rows_that_reach_beyond_the_steps():
    averager = Averager(Grid(start=10, step=10, size=6), Grid(start=0, step=40, size=3), 0.75)
    values = np.array([1, 9, 2, 5, GAP, 7])
    assert averager.median(values) == pytest.approx([2, GAP, GAP], nan_ok=True)
    assert averager.mean(values) == pytest.approx([4, GAP, GAP], nan_ok=True)
    assert averager.coverage(values).tolist() == [0.75, 0.5, 0]
    assert averager.flags(np.array([1, 4, 4, 0, 0, 128], np.uint8)).tolist() == [5, 128, 0]


@pytest.mark.parametrize("rows", [Grid(20, 10, 2), Grid(20, 20, 1)])
def test_steps_beyond_the_rows_are_left_out(rows):
    averager = Averager(Grid(start=0, step=10, size=6), rows, 1)
    assert (averager.mean(np.array([1.0, 2, 5, 5, 8, 9])) == 5).all()


def test_an_empty_row_stays_empty_when_any_coverage_will_do():
    averager = Averager(Grid(start=0, step=10, size=4), Grid(start=0, step=20, size=2), 0)
    assert averager.mean(np.array([GAP, GAP, 3, GAP])) == pytest.approx([GAP, 3], nan_ok=True)
