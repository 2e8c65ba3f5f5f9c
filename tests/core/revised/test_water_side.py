"""Stored heat, mixing and gas exchange through `analyze`."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lhfa_core import LhfaError, analyze
from lhfa_core.base.notices import Need
from lhfa_core.exports.methods_text import methods_paragraph
from lhfa_core.settings.outputs import Flag
from lhfa_core.settings.water_side import WATER_SIDE_CODES
from tests.support import config, records, said, weather

CONE = {0: 1e6, 10: 0}  # a mean depth of 5 m
PROFILE = {0.5: 20, 1.5: 19.5, 3: 18, 5: 14, 7: 10, 9: 8}
RATE = 4186 * 998.4 * 5 * 0.1 / 86400  # W/m², for 0.1 K a day; ρ is that of the mean temperature


def chain(days=20, step=3600):
    """Every sensor warms by 0.1 K a day."""
    index = pd.date_range("2021-06-01", periods=days * 86400 // step, freq=f"{step}s")
    warming = 0.1 * np.arange(index.size) * step / 86400
    return pd.DataFrame(
        {f"wtr_{depth}": start + warming for depth, start in PROFILE.items()}, index
    )


def stored(frame, bathymetry=CONE, **changes):
    changes = {"outputs": "wTemp Qstore flags", "resolution": 86400} | changes
    return analyze(frame, config(**changes), bathymetry=bathymetry)


def assert_no_false_heat(result, least_rows):
    rates = result.table["Qstore"].dropna()
    assert len(rates) >= least_rows
    np.testing.assert_allclose(rates, RATE, rtol=0.01)


@pytest.mark.parametrize(
    ("step", "resolution", "rows"),
    [(600, 3600, 478), (3600, 86400, 20), (86400, 86400, 18), (3600, 604800, 2)],
)
def test_steady_warming(step, resolution, rows):
    result = stored(chain(step=step), resolution=resolution)
    assert_no_false_heat(result, rows)
    assert not said(result, "", level="warning") and not result.table["flags"].any()


def test_daily_profiles_give_centred_differences_also_below_four_degrees():
    index = pd.date_range("2021-11-01", periods=4, freq="D")
    frame = pd.DataFrame({"wtr_1": [3.8, 3.6, 3.0, 2.9], "wtr_9": [3.8, 3.6, 3.0, 2.9]}, index)
    per_kelvin = 4186 * 1000 * 5 / 86400
    expected = [np.nan, -0.4 * per_kelvin, -0.35 * per_kelvin, np.nan]
    np.testing.assert_allclose(stored(frame).table["Qstore"], expected, rtol=3e-4)


@pytest.mark.parametrize(("stamps", "kelvin"), [("start", -0.4), ("middle", -0.6), ("end", -0.35)])
def test_stored_heat_places_each_record_by_its_stamp(stamps, kelvin):
    """2 November is the second record's day, runs from it to the third, or is the third's day."""
    temperatures = [3.8, 3.6, 3.0, 2.9, 2.9]
    index = pd.date_range("2021-11-01", periods=5, freq="D")
    frame = pd.DataFrame({"wtr_1": temperatures, "wtr_9": temperatures}, index)
    found = stored(frame, stamps=stamps).table["Qstore"]["2021-11-02"]
    assert found == pytest.approx(kelvin * 4186 * 1000 * 5 / 86400, rel=3e-4)


@pytest.mark.parametrize(("hours", "is_bridged"), [(12, True), (11, False)])
def test_stored_heat_bridges_a_gap_of_up_to_fill_gaps(hours, is_bridged):
    frame = chain(days=6)
    frame.loc["2021-06-03 18:00":"2021-06-04 05:00"] = np.nan
    result = stored(frame, fill_gaps=hours * 3600)
    assert_no_false_heat(result, 6 if is_bridged else 4)
    assert result.table["Qstore"]["2021-06-03":"2021-06-04"].notna().tolist() == [is_bridged] * 2
    filled = [0, 0, is_bridged, is_bridged, 0, 0]
    assert (result.flags["Qstore"] & Flag.FILLED.value).tolist() == filled


@pytest.mark.parametrize(
    ("temperature", "expansion", "density"), [(20, 2.07e-4, 997.9), (2, -0.327e-4, 999.9)]
)
@pytest.mark.parametrize("sunlight", [0, 700])
def test_each_output_by_hand(temperature, expansion, density, sunlight):
    towards_four = np.sign(4 - temperature)
    frame = records(wnd=[5, 5, 5], airT=temperature - 3, rh=70, sw=sunlight, lw=280)
    frame["wtr_0"], frame["wtr_4"] = temperature, temperature + 0.4 * towards_four
    codes = "Qsin Qtot tau u10 " + " ".join(WATER_SIDE_CODES)
    settings = config(
        outputs=codes, light_extinction=0.5, albedo=0.1, latitude=45, altitude=0, wind_height=10
    )

    def row(**changes):
        return analyze(frame, replace(settings, **changes), bathymetry={0: 1e7, 4: 0}).table.iloc[1]

    found = row()
    heat_flux = found["Qtot"] - 0.9 * sunlight * 0.45 * (1 - 0.103638)  # the optical depth is 1
    buoyancy = 9.806 * expansion * heat_flux / (density * 4186)
    assert (
        found["zmix"] == pytest.approx(2)
        and found["Qstore"] == 0
        and found["Qres"] == found["Qtot"]
    )
    assert found["uSt_w"] == pytest.approx((found["tau"] / density) ** 0.5, rel=1e-4)
    assert found["buoy"] == pytest.approx(buoyancy, rel=5e-3)
    convects = (temperature > 4) == (sunlight == 0)
    assert found["wSt"] == pytest.approx(np.cbrt(-2 * buoyancy) if convects else 0, rel=2e-3)
    assert found["k600"] == pytest.approx(1.29278, rel=1e-4)
    assert row(gas_model="vachon-prairie")["k600"] == pytest.approx(2.8464)
    assert row(gas_model="macintyre")["k600"] == pytest.approx(2.928 if convects else 2.052)


@settings(max_examples=20)
@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 400), st.integers(1, 70)), max_size=4))
def test_sensors_that_drop_out_and_return_add_no_heat(gaps):
    frame = chain().assign(wtr=20.0)
    for sensor, first, hours in gaps:
        frame.iloc[first : first + hours, sensor] = np.nan
    assert_no_false_heat(stored(frame, resolution=3600), 190)


def air(frame, mean=16, swing=5):
    return mean + swing * np.sin(2 * np.pi * (frame.index.hour - 9) / 24).to_numpy()


@pytest.mark.parametrize(
    ("sensors", "reading", "words"),
    [
        (["wtr_5"], lambda part: 85.0, "impossible"),
        (["wtr_5"], lambda part: 0.0, "stuck"),
        (["wtr_9"], lambda part: 9.5, "stuck"),
        (["wtr_0.5"], air, "out of the water"),
        (["wtr_0.5"], lambda part: air(part, 16, 2), "out of the water"),
        (["wtr_0.5", "wtr_1.5"], air, "out of the water"),
        (["wtr_7"], lambda part: air(part, 19, 1), "out of the water"),
        (["wtr_9"], air, "out of the water"),
        ([f"wtr_{depth}" for depth in PROFILE], lambda part: air(part, 16, 2), "every sensor"),
    ],
)
def test_a_faulty_sensor_adds_no_heat(sensors, reading, words):
    frame, days = chain(), slice("2021-06-08 10:00", "2021-06-11 15:00")
    for sensor in sensors:
        frame.loc[days, sensor] = reading(frame.loc[days])
    result = stored(frame, resolution=3600)
    assert_no_false_heat(result, 12 * 24)
    assert said(result, "thermistor chain", words, level="warning")


def test_a_chain_that_is_stored_indoors_adds_no_heat():
    frame = chain(days=30)
    indoors = frame.loc["2021-06-08 10:00":"2021-06-19 15:00"].index
    frame.loc[indoors] = np.linspace(24, 23, indoors.size)[:, np.newaxis].repeat(len(PROFILE), 1)
    assert_no_false_heat(stored(frame), 14)


def test_a_spike_adds_no_heat_and_its_warning_offers_the_exclusion():
    frame = chain()
    frame.loc["2021-06-08 00:00", "wtr_5"] += 9
    result = stored(frame)
    assert_no_false_heat(result, 20)
    (warning,) = (notice for notice in result.notices if "spikes" in notice)
    assert warning.needs == (Need("exclude", "wtr_5 2021-06-08 00:00 to 2021-06-08 00:00"),)
    assert not said(stored(frame, exclude=warning.needs[0].value), "", level="warning")


def test_steady_deep_water_and_internal_waves_are_no_fault():
    frame = chain().assign(wtr_9=8.0)
    frame["wtr_5"] += 3 * np.sin(np.arange(len(frame)) / 2)
    assert not said(stored(frame), "", level="warning")


def test_exclusions_of_one_depth_and_of_all():
    frame = chain()
    frame.loc["2021-06-05":"2021-06-06", "wtr_7"] += 1  # too small to be noticed
    result = stored(frame, exclude="WTR_7.0 2021-06-05 to 2021-06-06; wtr 2021-06-15 to 2021-06-15")
    assert_no_false_heat(result, 19)
    assert np.isnan(result.table["Qstore"]["2021-06-15"])
    assert result.table["flags"]["2021-06-05"] == Flag.STORAGE_APPROXIMATE
    assert np.isnan(
        stored(frame, exclude="wtr_0.5 2021-06-09 to 2021-06-09").table["wTemp"]["2021-06-09"]
    )
    assert said(
        stored(frame, exclude="wtr_6 2021-06-05 to 2021-06-06"), "Nothing is", level="warning"
    )


def test_too_few_sensors_leave_the_rows_empty():
    frame = chain()
    frame.loc["2021-06-10":, ["wtr_3", "wtr_5", "wtr_7", "wtr_9"]] = np.nan
    result = stored(frame)
    assert result.table["Qstore"]["2021-06-10":].isna().all() and said(result, "too few sensors")
    assert stored(frame, exclude="wtr_1.5 2021-01-01 to 2022-01-01").table["Qstore"].notna().any()


def test_an_idealised_basin_is_marked_as_approximate():
    result = stored(chain(), None, mean_depth=5)
    assert_no_false_heat(result, 20)
    assert (
        said(result, "approximate", level="warning")
        and "approximate" in methods_paragraph(result)[0]
    )
    assert (result.table["flags"] == Flag.STORAGE_APPROXIMATE.value).all()


def test_a_chain_that_does_not_fit_its_basin_draws_a_warning():
    assert said(stored(chain(), {0: 9, 40: 0}), "below the deepest sensor", level="warning")
    assert said(stored(chain(), {0: 9, 3: 0}), "both are in metres", level="warning")
    assert said(stored(chain().iloc[:, 2:]), "top sensor is 3 m down", level="warning")


def test_a_mixed_lake_is_flagged():
    result = analyze(records(wtr_1=[8, 8], wtr_6=8), config(outputs="wTemp zmix flags"))
    assert result.table.iloc[0].tolist() == [8, Flag.MIXED_TO_DEEPEST_SENSOR, 6]


@pytest.mark.parametrize(
    ("changes", "bathymetry", "words"),
    [
        ({"outputs": "Qe Qstore"}, None, r"mean depth\), needed for Qstore"),
        ({"outputs": "Qe wSt"}, None, "light extinction"),
        ({"outputs": "Qe k600", "gas_model": "vachon-prairie"}, {0: 1, 5: 0}, "lake area"),
        ({"outputs": "Qe k600", "gas_model": "macintyre", "light_extinction": 1}, None, "sw"),
        ({"outputs": "Qe Qstore"}, {1: 5, 2: 3}, "starting at 0 m"),
        ({"outputs": "Qe Qstore"}, {0: 5, 2: np.nan}, "bathymetry must"),
        ({"outputs": "Qe Qstore"}, [0, 1], "bathymetry must"),
    ],
)
def test_what_is_lacking_is_named(changes, bathymetry, words):
    frame = weather(days=1).join(chain(days=1))
    with pytest.raises(LhfaError, match=words):
        analyze(
            frame.drop(columns="sw") if words == "sw" else frame,
            config(**changes),
            bathymetry=bathymetry,
        )
    with pytest.raises(LhfaError, match="thermistor chain"):
        analyze(weather(days=1), config(outputs="Qe zmix"))


def test_outputs_do_not_change_one_another_and_rows_are_means_of_the_working_grid():
    frame = weather(days=3).join(chain(days=3))

    def run(codes, **changes):
        settings = config(
            outputs=["Qe", *codes], light_extinction=0.4, gas_model="macintyre", **changes
        )
        return analyze(frame, settings, bathymetry=CONE).table

    together = run(["Qtot_sd", *WATER_SIDE_CODES])
    assert together["Qe"].equals(run([])["Qe"])
    for code in WATER_SIDE_CODES:
        assert together[code].equals(run([code])[code]), code
    codes = ["uSt_w", "zmix", "buoy", "wSt", "k600"]
    np.testing.assert_allclose(
        run(codes, resolution=86400)[codes], together[codes].resample("D").mean()
    )


def test_the_shallowest_column_with_values_is_the_surface():
    result = analyze(records(wtr_0=np.nan, wtr_1=[8, 9], wtr_6=5), config(outputs="wTemp"))
    assert result.table["wTemp"].tolist() == [8, 9] and said(result, "column wtr_1")
