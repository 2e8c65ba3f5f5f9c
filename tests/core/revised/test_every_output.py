"""Every output of the revised method against the formulae worked longhand, north and south."""

from functools import cache

import numpy as np
import pandas as pd
import pytest

from lhfa_core import Config, analyze
from lhfa_core.settings.outputs import MATLAB_CODES, OUTPUTS
from tests.core.revised.longhand import fluxes, lakes, radiation
from tests.core.revised.longhand.lakes import NORTH, SOUTH
from tests.outside import REFERENCE

# In these months the southern shift of the season matters most, and noon is far from its mean.
PLACES = {"north": (NORTH, "2021-10-31"), "south": (SOUTH, "2020-01-31")}
both_hemispheres = pytest.mark.parametrize("place", PLACES)
HIGH_MAST = {"wind_height": 10, "temperature_height": 12, "humidity_height": 12}
SOLVER = 1e-4  # the solver's promise; what needs no solver must agree to rounding
ROUNDING = 1e-9


def computed(site, frame, codes, **changes):
    step = (frame.index[1] - frame.index[0]).total_seconds()
    settings = {"outputs": list(codes), "resolution": step, "min_wind": 0, **site, **changes}
    return analyze(frame, Config(**settings)).table


def assert_agrees(site, frame, expected, tolerance):
    found = computed(site, frame, expected)
    for code in expected:
        np.testing.assert_allclose(
            found[code], expected[code], rtol=tolerance, equal_nan=False, err_msg=code
        )


@cache
def tables(place):
    site, start = PLACES[place]
    frame = lakes.frame_of(site, start)
    return computed(site, frame, MATLAB_CODES), lakes.whole_table(site, frame)


def test_the_longhand_fluxes_match_a_separate_implementation():
    points = pd.read_csv(REFERENCE / "revised_points.tsv", sep="\t")
    site = NORTH | {"latitude": 45, "altitude": 500}
    for point in points.itertuples(index=False):
        worked = fluxes.turbulent_outputs(site, *point[:4])
        assert [worked[code] for code in points.columns[4:]] == pytest.approx(point[4:], rel=1e-4)


@both_hemispheres
def test_the_weather_reaches_every_range_of_stability(place):
    edges = [-15, -1.574, -0.465, 0, 1, 14.99, 15]
    assert np.histogram(tables(place)[1]["obu"], edges)[0].all()
    # Gusts keep z/L above −15 at a low mast.
    high_mast = PLACES[place][0] | HIGH_MAST
    lowest = min(fluxes.turbulent_outputs(high_mast, *one)["obu"] for one in lakes.WEATHER)
    assert lowest == pytest.approx(-15)


@both_hemispheres
@pytest.mark.parametrize("code", MATLAB_CODES)
def test_each_output(place, code):
    found, expected = tables(place)
    is_solved = "wnd" in OUTPUTS[code].group.inputs
    np.testing.assert_allclose(
        found[code],
        expected[code],
        rtol=SOLVER if is_solved else ROUNDING,
        atol=0.01 if code == "Qtot" else 0,  # a sum that passes through 0
        equal_nan=False,
    )


@both_hemispheres
@pytest.mark.parametrize(
    "changes",
    [
        {"scheme": "panin"},
        {"scheme": "foken"},
        {"shallow_depth": 1.5},
        {"scheme": "foken", "shallow_depth": 4},
        {"turbulent_factor": 1.4, "shallow_depth": 1.5},
        *(
            {"scheme": scheme, "water_activity": 0.8}
            for scheme in ("zeng", "panin", "foken", "lake")
        ),
        HIGH_MAST,
        {"scheme": "lake"},
        {"scheme": "lake", "neutral_drag": 2.4, "neutral_heat": 0.9, "neutral_vapour": 1.3},
    ],
    ids=str,
)
def test_other_schemes_and_heights(place, changes):
    site, start = PLACES[place]
    site, frame = site | changes, lakes.frame_of(site, start, days=1)
    assert_agrees(site, frame, lakes.turbulent_table(site, frame), SOLVER)


@both_hemispheres
def test_measured_pressure_enters_the_fluxes_and_the_clear_sky(place):
    site, start = PLACES[place]
    frame = lakes.frame_of(site, start, days=1).assign(pres=np.linspace(820, 1030, 24))
    assert_agrees(site, frame, lakes.turbulent_table(site, frame), SOLVER)
    assert_agrees(site, frame, lakes.radiation_table(site, frame), ROUNDING)


@both_hemispheres
@pytest.mark.parametrize("albedo", ["fresnel-diffuse", "fresnel"])
@pytest.mark.parametrize("seconds", [900, 3 * 3600, 6 * 3600])
def test_radiation_from_short_and_long_records(place, albedo, seconds):
    site, start = PLACES[place]
    site = site | {"albedo": albedo}
    frame = lakes.frame_of(site, start, seconds=seconds)
    assert_agrees(site, frame, lakes.radiation_table(site, frame), ROUNDING)


@both_hemispheres
@pytest.mark.parametrize("seconds", [3600, 6 * 3600])
def test_the_multisite_estimate(place, seconds):
    site, start = PLACES[place]
    site, frame = site | {"longwave": "multisite"}, lakes.frame_of(site, start, seconds=seconds)
    frame.loc[frame.index[[2, -3]], "sw"] = np.nan
    for inputs in (frame.assign(pres=870.0), frame.drop(columns="sw")):
        expected = radiation.multisite(site, lakes.records_of(site, inputs))
        # The program leaves out records whose weight is under a millionth.
        assert_agrees(site, inputs, {"Qlin": expected}, 1e-7)


@pytest.mark.parametrize("latitude", [-47, -0.5, 0])
@pytest.mark.parametrize("start", pd.date_range("2020-02", periods=6, freq="2ME").astype(str))
def test_daily_radiation_in_each_month(latitude, start):
    site = SOUTH | {"latitude": latitude}
    frame = lakes.frame_of(site, start, seconds=86400)
    assert_agrees(site, frame, lakes.radiation_table(site, frame), ROUNDING)


@pytest.mark.parametrize(
    ("latitude", "start"), [(0.5, "2021-01-10"), (88, "2021-06-10"), (-72, "2021-12-31")]
)
def test_radiation_at_the_equator_and_under_the_midnight_sun(latitude, start):
    site = NORTH | {"latitude": latitude}
    frame = lakes.frame_of(site, start)
    assert_agrees(site, frame, lakes.radiation_table(site, frame), ROUNDING)


@both_hemispheres
def test_a_day_takes_the_mean_of_fluxes_and_the_median_of_ratios(place):
    site, start = PLACES[place]
    found = computed(site, lakes.frame_of(site, start), MATLAB_CODES, resolution=86400)
    days = tables(place)[1].resample("D")
    for code in MATLAB_CODES:
        expected = days[code].median() if code.startswith(("C_", "obu")) else days[code].mean()
        np.testing.assert_allclose(found[code], expected, rtol=SOLVER, err_msg=code)


def test_neutral_wind_from_a_sensor_at_ten_metres_is_the_reading_itself():
    frame = lakes.frame_of(NORTH, "2021-06-01", days=1)
    assert computed(NORTH | HIGH_MAST, frame, ["u10N"])["u10N"].tolist() == frame["wnd"].tolist()
