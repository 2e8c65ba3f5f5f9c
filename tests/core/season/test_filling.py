"""Gaps filled from a station. The weather is simulated, except in the test of the real pairs."""

import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lhfa_core import LhfaError, analyze, revised
from lhfa_core.base.notices import Need
from lhfa_core.example.simulation import shore_station
from lhfa_core.records.filling import Filler, Gaps
from lhfa_core.records.frames import series_of
from lhfa_core.records.grid import Grid
from lhfa_core.records.season import Filling
from lhfa_core.results.summaries import summary
from tests import station_pairs
from tests.station_pairs import EXACT_SENSORS
from tests.support import config, said, weather

GAP = slice("2021-06-20", "2021-06-24")
FLUXES = config(outputs="Qe, Evap, Qs, Qlin, Qtot", extra_outputs="flags")


def pair(days=40, step=3600):
    lake = weather(days, step)
    columns = {ext: lake[ext].to_numpy() for ext in lake}
    return lake, pd.DataFrame(shore_station(lake.index.as_unit("s").asi8, columns), lake.index)


LAKE, STATION = pair()
TRUTH = analyze(LAKE, FLUXES).table


def cut(lake, columns=("wnd",), when=GAP):
    lake = lake.copy()
    lake.loc[when, list(columns)] = np.nan
    return lake


def reasons(result):
    return " ".join(gap.reason for gap in result.filling.gaps)


def test_the_checks_of_the_real_pairs(field):
    """The values in sites.csv come from a separate implementation of the method."""
    for name, site in station_pairs.sites().iterrows():
        lake, station, settings = station_pairs.pair(name)
        hours = pd.date_range(site.check_first_day, periods=168, freq="h")
        gappy = station_pairs.without_weather(lake, hours[0], 168)
        filled = analyze(gappy, settings, station=station).table["Qe"].reindex(hours)
        filled = filled[lake.reindex(hours)[["wtr", "wnd", "airT", "rh"]].notna().all(axis=1)]
        assert filled.count() == site.check_hours
        assert filled.mean() == pytest.approx(site.check_filled_Qe, rel=0.02), name


def test_the_fit_is_the_weighted_ridge_regression_written_out():
    first, stop, hours = 400, 520, np.arange(len(LAKE))
    lake = {ext: LAKE[ext].to_numpy() for ext in LAKE}
    filler = Filler(lake, {ext: STATION[ext].to_numpy() for ext in STATION}, hours % 24, dict)
    found = filler.values("wnd", Gaps(np.array([first]), np.array([stop])))

    exponent = 17.27 * STATION.airT / (237.3 + STATION.airT) + np.log(STATION.rh / 100)
    other = STATION.assign(dew=237.3 * exponent / (17.27 - exponent))
    other = other.rolling(3, center=True, min_periods=1).mean()
    angle = 2 * np.pi * hours / 24
    terms = np.column_stack(
        [
            hours**0,
            other.wnd,
            LAKE.wtr - other.airT,
            LAKE.wtr - other.dew,
            np.sin(angle),
            np.cos(angle),
        ]
    )
    distance = np.maximum(first - hours, hours - stop + 1)
    weights = np.where(distance > 0, np.exp(-distance / 720), 0)
    weighted = terms.T * weights / weights.sum()
    normal = weighted @ terms + np.diag([0, 0, 1, 1, 0, 0])
    fitted = other.wnd.to_numpy() + terms @ np.linalg.solve(
        normal, weighted @ (LAKE.wnd - other.wnd)
    )
    residual = lake["wnd"] - fitted
    for edge in (first - 1, stop):
        fitted += residual[edge] * np.exp(-np.abs(hours - edge) / 6)
    np.testing.assert_allclose(found, fitted[first:stop], atol=1e-6)


def test_the_edges_of_a_short_gap_do_not_add_up():
    lake = LAKE.copy()
    lake.loc["2021-06-20 11:00":"2021-06-20 13:00", "airT"] += 5
    station = LAKE.drop(columns="wtr")
    arrays = [{ext: frame[ext].to_numpy() for ext in frame} for frame in (lake, station)]
    noon = lake.index.get_loc("2021-06-20 12:00")
    filler = Filler(*arrays, lake.index.hour.to_numpy(), dict)
    found = filler.values("airT", Gaps(np.array([noon]), np.array([noon + 1])))
    assert found[0] == pytest.approx(lake["airT"].iloc[noon], abs=0.5)


@pytest.mark.parametrize("longwave", ["crawford-duchon", "multisite"])
def test_only_the_gap_changes(longwave):
    settings = config(outputs="Qe, Qsin, Qlin, Qtot", extra_outputs="flags", longwave=longwave)
    lake = cut(LAKE, ["wnd", "airT", "rh", "sw"])
    before, result = lake.copy(), analyze(lake, settings, station=STATION)
    pd.testing.assert_frame_equal(lake, before)
    table, unfilled = result.table, analyze(lake, settings).table
    flagged = table["flags"] & 1024 > 0
    assert list(table.index[flagged]) == list(LAKE[GAP].index) and table.notna().all(axis=None)
    pd.testing.assert_frame_equal(table[~flagged], unfilled[~flagged], rtol=1e-4)
    truth, terms = analyze(LAKE, settings).table, ["Qe", "Qsin", "Qlin"]
    np.testing.assert_allclose(table[GAP][terms].mean(), truth[GAP][terms].mean(), rtol=0.1)
    assert result.filled_rows("Qtot").tolist() == flagged.tolist()
    assert summary(result)["filled"][0] == pytest.approx(5 / 30)


def test_an_excluded_period_is_filled():
    wrong = LAKE.copy()
    wrong.loc[GAP, "wnd"] = 0
    settings = config(outputs="Qe", exclude="wnd 2021-06-20 to 2021-06-24")
    expected = analyze(cut(LAKE), config(outputs="Qe"), station=STATION).table
    pd.testing.assert_frame_equal(analyze(wrong, settings, station=STATION).table, expected)


def test_a_sensor_that_died_is_filled_to_the_end_of_the_lakes_record_and_no_further():
    lake = cut(LAKE[:"2021-07-01 05:00"], when=slice("2021-06-25", None))
    table = analyze(lake, FLUXES, station=STATION).table
    assert list(table.index) == list(lake.index) and table["Qe"].notna().all()


def test_a_dead_sensor_asks_for_a_station():
    warnings = [n for n in analyze(cut(LAKE), FLUXES).notices if n.level == "warning"]
    assert [notice.needs for notice in warnings] == [(Need("station"),)]
    assert not said(analyze(cut(LAKE), FLUXES, station=STATION), level="warning")


@pytest.mark.parametrize(("late", "shift"), [(6, -6), (-2, 2), (1, 0)])
def test_the_stations_clock_is_found(late, shift):
    result = analyze(cut(LAKE), FLUXES, station=STATION.shift(late, "h"))
    assert result.filling.shift == shift
    assert said(result, f"moved by {shift:+d} h", level="warning") == bool(shift)


def test_stated_time_zones_need_no_shift():
    lake = cut(LAKE).tz_localize("Etc/GMT-1")
    result = analyze(
        lake, FLUXES, station=STATION.tz_localize("Etc/GMT-1").tz_convert("Asia/Tokyo")
    )
    assert result.filling.shift == 0
    pd.testing.assert_frame_equal(result.table, analyze(cut(LAKE), FLUXES, station=STATION).table)


@pytest.mark.parametrize("days", [3, 11, 365])
def test_a_station_with_the_wrong_dates_is_refused(days):
    result = analyze(cut(LAKE), FLUXES, station=STATION.shift(days, "D"))
    assert said(result, "No gap was filled from the station", level="warning")
    assert result.table["Qe"][GAP].isna().all() and not result.filled.any()


def test_each_reason_for_not_filling_is_given():
    short = analyze(cut(LAKE), FLUXES, station=STATION["2021-06-13":"2021-06-30"])
    assert "share only 312 hours" in reasons(short) and said(short, "Not filled", level="warning")
    assert "does not measure" in reasons(analyze(cut(LAKE), FLUXES, station=STATION[["airT"]]))
    both_dead = analyze(cut(LAKE), FLUXES, station=cut(STATION, when="2021-06-22"))
    assert [gap.filled for gap in both_dead.filling.gaps] == [True, False, True]
    assert "no values then" in reasons(both_dead)
    lake, station = pair(130)
    far = analyze(cut(lake, when=slice("2021-07-01", None)), config(outputs="Qe"), station=station)
    assert str(far.table["Qe"].last_valid_index()) == "2021-09-28 23:00:00"
    assert "over 90 days" in reasons(far)


def test_water_comes_from_the_next_sensor_down_or_a_line_of_at_most_a_week():
    settings, long_gap = config(outputs="wTemp"), slice("2021-06-15", "2021-06-22")
    chain = LAKE.drop(columns="wtr").assign(wtr_0=LAKE.wtr, wtr_1=LAKE.wtr - 0.4, wtr_9=6.0)
    result = analyze(cut(chain, ["wtr_0"], long_gap), settings, station=STATION)
    np.testing.assert_allclose(result.table["wTemp"], LAKE.wtr)
    assert said(result, "from the sensor at 1 m")
    lake = cut(LAKE, ["wtr"])
    bridged = analyze(lake, settings, station=STATION).table["wTemp"]
    np.testing.assert_allclose(bridged, lake.wtr.interpolate())
    too_long = analyze(cut(LAKE, ["wtr"], long_gap), settings, station=STATION)
    assert too_long.table["wTemp"][long_gap].isna().all()


def test_par_is_filled_from_short_wave():
    lake = cut(LAKE, ["sw"]).rename(columns={"sw": "par"}).eval("par = par * 2.3")
    table = analyze(lake, FLUXES, station=LAKE[["airT", "sw"]]).table
    np.testing.assert_allclose(table["Qs"], LAKE.sw * 2.3 * 0.4957, rtol=1e-9)


def test_an_input_that_the_lake_never_had_is_the_stations():
    settings = config(outputs="Qe", extra_outputs="Qe_sd")
    result = analyze(LAKE.drop(columns="airT")[24:], settings, station=STATION)
    expected = analyze(LAKE.assign(airT=STATION.airT)[24:], settings).table
    np.testing.assert_allclose(result.table["Qe"], expected["Qe"])
    np.testing.assert_allclose(result.table["Qe_sd"], np.hypot(expected.Qe_sd, 0.07 * expected.Qe))
    assert said(result, "no air temperature", "−14 to +13 %", level="warning")
    assert result.filled.all() and result.config.accuracy_scheme == 0
    with pytest.raises(LhfaError, match=r"no air temperature.*dates are wrong"):
        analyze(LAKE.drop(columns="airT"), settings, station=STATION.shift(9, "D"))


def test_the_gaps_of_a_borrowed_input_are_reported():
    result = analyze(LAKE.drop(columns="wnd"), FLUXES, station=cut(STATION))
    assert said(result, "Not filled: 1 gap in wind speed (5 days", level="warning")


def test_a_station_cannot_stand_in_for_the_whole_lake():
    with pytest.raises(LhfaError, match="lacks the column sw"):
        analyze(LAKE[[]].assign(pres=960.0), config(outputs="Qs"), station=STATION)


def test_rows_finer_than_an_hour():
    lake, station = pair(20, 600)
    when = slice("2021-06-17 10:20", "2021-06-18 13:30")
    settings = config(outputs="Qe, Qs", extra_outputs="flags", resolution=600)
    gappy = cut(cut(lake, ["wnd", "sw"], when), when=slice("2021-06-03 04:10", "2021-06-03 04:20"))
    table = analyze(gappy, settings, station=station.resample("h").mean()).table
    truth, flagged = analyze(lake, settings).table, table["flags"] & 1024 > 0
    assert flagged.tolist() == gappy["wnd"].isna().tolist()
    pd.testing.assert_frame_equal(table[~flagged], truth[~flagged], rtol=1e-4)
    hourly = analyze(gappy, config(outputs="Qe, Qs"), station=station).table
    whole = slice("2021-06-17 11:00", "2021-06-18 12:59")
    np.testing.assert_allclose(table[whole].mean()[:2], hourly[whole].mean(), rtol=0.03)


@pytest.mark.parametrize("step", ["3h", "D"])
def test_a_station_slower_than_hourly(step):
    result = analyze(cut(LAKE, ["wnd", "sw"]), FLUXES, station=STATION.resample(step).mean())
    found, truth = result.table[GAP], TRUTH[GAP]
    np.testing.assert_allclose(found[["Qe", "Qs"]].mean(), truth[["Qe", "Qs"]].mean(), rtol=0.1)
    assert found["Qs"].between_time("23:00", "02:00").max() == 0  # no sun at night


def test_a_gap_in_sunlight_does_not_change_the_error_of_evaporation():
    gappy = cut(cut(LAKE), ["sw"], slice("2021-06-08", "2021-07-02"))
    alone, with_heat = (
        summary(analyze(gappy, config(outputs="Evap", extra_outputs=codes), station=STATION))
        for codes in ("Evap_sd", "Evap_sd, Qtot_sd")
    )
    assert with_heat["Evap_total_sd (mm)"] == pytest.approx(alone["Evap_total_sd (mm)"])


def test_only_the_filled_days_in_the_period_are_told():
    settings = config(outputs="Evap", period="2021-06-23 to 2021-06-30")
    assert "2 days in 1 gap" in analyze(cut(LAKE), settings, station=STATION).filling.description()


def test_a_totals_error_includes_the_fills():
    settings = config(outputs="Evap", extra_outputs="Evap_sd, Qtot_sd", **EXACT_SENSORS)
    result = analyze(cut(LAKE, ["wnd", "airT", "rh"]), settings, station=STATION)
    table, (gap,) = summary(result), result.filling.errors
    june, july = table["Evap_total_sd (mm)"][:2]
    assert june == pytest.approx(5 * gap.errors["Evap"]) and july == pytest.approx(0, abs=1e-9)
    missed = abs(table["Evap_total (mm)"][0] - TRUTH["Evap"]["2021-06"].sum() / 24)
    assert missed < 3 * june < 0.3 * TRUTH["Evap"][GAP].sum() / 24
    assert gap.errors["Qtot"] > 0.8 * 28 * gap.errors["Evap"]  # 1 mm a day takes 28 W/m²
    stored = json.loads(json.dumps(result.filling.to_json()))
    assert Filling.from_json(stored).to_json() == result.filling.to_json()


def test_a_stuck_station_is_reported_only_where_it_is_used():
    for when, is_used in ((GAP, True), (slice("2021-07-05", "2021-07-06"), False)):
        station = STATION.copy()
        station.loc[when, "wnd"] = 2.0
        result = analyze(cut(LAKE), FLUXES, station=station)
        assert said(result, "station's column wnd", "stuck") == is_used
        assert not any(need.name == "exclude" for n in result.notices for need in n.needs)


def test_the_weather_as_the_run_used_it():
    settings = config(outputs="u10, u10N, Qlin", fill_from="S", ice="2021-07-05 to")
    inputs = series_of(cut(LAKE), settings, [], station=STATION)
    rows = Grid(int(LAKE.index[0].timestamp()), 3600, len(LAKE))
    used = pd.DataFrame(revised.weather_used(inputs, settings, rows), LAKE.index)
    thawed = analyze(cut(LAKE), config(outputs="u10, u10N, Qlin"), station=STATION).table
    assert used.notna().all(axis=None)
    np.testing.assert_allclose(used[["airT", "sw"]], LAKE[["airT", "sw"]])
    np.testing.assert_allclose(used["Qlin"], thawed["Qlin"])
    np.testing.assert_allclose(used["u10"][:"2021-06-19"], thawed["u10"][:"2021-06-19"], rtol=1e-4)
    np.testing.assert_allclose(used["u10"]["2021-07-05":], thawed["u10N"]["2021-07-05":])


@settings(max_examples=12)
@given(
    st.lists(st.tuples(st.sampled_from(list(LAKE)), st.integers(0, 959), st.integers(1, 400))),
    st.sets(st.sampled_from(list(STATION)), min_size=1),
    st.sampled_from([1, 1, 6, 24]),
    st.sampled_from([3600, 86400, 7 * 86400]),
    st.sampled_from(["start", "end"]),
    st.sampled_from(["", "2021-06-10 to 2021-06-14"]),
)
def test_filling_never_loses_or_changes_a_complete_row(holes, has, every, resolution, stamps, ice):
    lake = LAKE.copy()
    for ext, first, length in holes[:2]:
        lake.loc[lake.index[first : first + length], ext] = np.nan
    lake = lake[::every]
    chosen = config(
        outputs="Evap, Qtot",
        extra_outputs="flags, Evap_sd",
        resolution=resolution,
        stamps=stamps,
        ice=ice,
        **EXACT_SENSORS,
    )
    unfilled = analyze(lake, chosen).table
    result = analyze(lake, chosen, station=STATION[sorted(has)])
    table = result.table.reindex(unfilled.index)
    assert table.notna()[unfilled.notna()].all(axis=None)
    untouched = table["flags"] & 1024 == 0
    pd.testing.assert_frame_equal(table[untouched], unfilled[untouched], rtol=1e-2)
    assert np.nanmax(summary(result)["filled"]) <= 1
