"""The standard errors, `flags` and `coverage`, against values worked longhand."""

from contextlib import nullcontext

import numpy as np
import pytest

from lhfa_core import Config, analyze
from lhfa_core.base import threads
from lhfa_core.base.errors import Cancelled
from lhfa_core.base.notices import Need
from lhfa_core.base.progress import reporting_to
from lhfa_core.settings.outputs import MATLAB_CODES, OUTPUTS, Flag
from lhfa_core.settings.water_side import WATER_SIDE_CODES
from tests.core.revised.longhand import lakes
from tests.core.revised.longhand.lakes import NORTH, SOUTH
from tests.support import config, records, said, weather

UNCERTAIN = ["Qh", "Qe", "Evap", "Qtot"]
ACCURACIES = {
    "wtr": ("accuracy_water", 0.1),
    "airT": ("accuracy_air", 0.2),
    "rh": ("accuracy_humidity", 2),
    "wnd": ("accuracy_wind", 0.3),
    "sw": ("accuracy_shortwave", 5),
}
EXACT_SENSORS = {setting: 0 for setting, _ in ACCURACIES.values()}
both_hemispheres = pytest.mark.parametrize("site", [NORTH, SOUTH], ids=["north", "south"])


def run(frame, outputs, **settings):
    return analyze(frame, Config(**{"outputs": outputs, "resolution": 3600, **settings}))


def breezy_day(site):
    """Six-hour records in which every flux is close to linear in the sensors' errors.

    The wind keeps clear of 5 m/s, where the floor on the roughness ratio puts a bend in the fluxes.
    """
    frame = lakes.frame_of(site, "2021-03-20", days=1, seconds=6 * 3600)
    return frame.assign(wtr=[18, 19, 20, 19], wnd=[8, 7, 9, 6], airT=[9, 11, 13, 12], rh=70.0)


def sensor_effects(site, frame):
    """For each sensor, its accuracy times the slope of the longhand outputs."""
    for ext, (_, accuracy) in ACCURACIES.items():
        bias = frame[ext] * accuracy / 100 if ext == "sw" else accuracy
        high, low = (
            lakes.whole_table(site, frame.assign(**{ext: frame[ext] + sign * bias}))[UNCERTAIN]
            for sign in (1, -1)
        )
        yield (high - low) / 2


def test_no_extra_output_lacks_a_test_here():
    tested = {"coverage", "flags", *(f"{code}_sd" for code in UNCERTAIN)}
    assert set(OUTPUTS) - set(MATLAB_CODES) - set(WATER_SIDE_CODES) == tested


@both_hemispheres
def test_standard_errors(site):
    frame, codes = breezy_day(site), [f"{code}_sd" for code in UNCERTAIN]
    sensors, worked = list(sensor_effects(site, frame)), lakes.whole_table(site, frame)
    turbulent = worked[UNCERTAIN].assign(Qtot=worked["Qh"] + worked["Qe"])
    for resolution, longwave_error, scheme_error in ((6 * 3600, 25, 0), (86400, 16, 8)):
        effects = [*sensors, turbulent * scheme_error / 100]
        variance = sum(effect.resample(f"{resolution}s").mean() ** 2 for effect in effects)
        variance["Qtot"] += longwave_error**2
        settings = site | {"resolution": resolution, "accuracy_scheme": scheme_error}
        found = run(frame, ["wTemp", *codes], **settings).table
        # Terms of second order, which the program includes, stay under 0.2 % in this wind.
        np.testing.assert_allclose(found[codes], np.sqrt(variance), rtol=2e-3)


def test_the_error_of_the_estimate_counts_by_its_share_of_the_row():
    frame = breezy_day(NORTH).assign(lw=[300, 300, 300, np.nan])
    result = run(frame, "Qtot, Qtot_sd", resolution=86400, **NORTH, **EXACT_SENSORS)
    assert result.table["Qtot_sd"].tolist() == [16 / 4]
    assert said(result, "estimated", "1 of 4")


def test_a_biased_sensor_keeps_to_its_limits():
    """Saturated air cannot read higher. With one sensor the rule has three points: ±√3 σ, each
    with weight 1/6, and 0. Only the drier one moves Qe, so the error is √(1/6 − 1/36) of that."""
    frame = breezy_day(NORTH).assign(rh=100.0)
    settings = NORTH | EXACT_SENSORS | {"accuracy_humidity": 2}
    drier = frame.assign(rh=100 - 2 * np.sqrt(3))
    change = lakes.turbulent_table(NORTH, drier)["Qe"] - lakes.turbulent_table(NORTH, frame)["Qe"]
    found = run(frame, "Qe, Qe_sd", **settings).table["Qe_sd"]
    np.testing.assert_allclose(found, change * np.sqrt(5) / 6, rtol=1e-3)


def test_the_error_of_the_short_wave_is_a_share_of_the_reading():
    frame = records(wtr=15, wnd=5, airT=12, rh=70, lw=300, sw=[0, 200, 800])
    settings = EXACT_SENSORS | {"accuracy_shortwave": 5, "albedo": 0.1}
    found = run(frame, "Qtot, Qtot_sd", **settings).table["Qtot_sd"]
    assert found.tolist() == pytest.approx([0, 9, 36])


def test_a_biased_anemometer_reads_no_less_than_the_least_wind():
    frame = records(wtr=15, wnd=[0.2, 0.2], airT=12, rh=70)
    settings = NORTH | EXACT_SENSORS | {"accuracy_wind": 0.3}
    windier = frame.assign(wnd=0.2 + 0.3 * np.sqrt(3))
    change = lakes.turbulent_table(NORTH, windier)["Qh"] - lakes.turbulent_table(NORTH, frame)["Qh"]
    found = run(frame, "Qh, Qh_sd", **settings).table["Qh_sd"]
    np.testing.assert_allclose(found, change * np.sqrt(5) / 6, rtol=1e-3)


@both_hemispheres
def test_flags_of_the_turbulent_outputs(site):
    frame = lakes.frame_of(site, "2021-03-20", days=1)
    stability = lakes.turbulent_table(site, frame)["obu"]
    expected = (
        4 * (frame["wnd"] <= 0.2)
        + 8 * (stability.abs() > 14.999)
        + 16 * (stability / site["wind_height"] > 15 / 10)
    )
    found = run(frame, "Qe, flags", min_wind=0, **site).table["flags"]
    assert found.tolist() == expected.tolist()


@pytest.mark.parametrize("code", ["Qe", "uSt_aN"])
def test_calm_clipped_and_unsolved_wind(code):
    frame = records(wtr=20, airT=18, rh=70, wnd=[0.2, 0.21, 0.1, np.nan, 60, 5, 60, 5])
    result = run(frame, f"{code}, flags", wind_height=0.5)
    assert result.table["flags"].tolist() == [4, 0, 4 + 2, 0, 32, 0, 32, 0]
    assert np.flatnonzero(result.table[code].isna()).tolist() == [3, 4, 6]
    assert said(result, "2 steps", "2021-06-01 04:00", "wind", level="warning")
    assert any(Need("wind_height") in notice.needs for notice in result.notices)


@pytest.mark.parametrize("code", ["wTemp", "Qe", "Qlnet", "Qtot"])
@pytest.mark.parametrize("measured", [{"lw": 300}, {"lwnet": -40}], ids=str)
def test_possible_ice(code, measured):
    frame = records(wtr=[0.5, 0.51, 0], wnd=5, airT=0, rh=80, sw=0, **measured)
    result = run(frame, f"{code}, wTemp, flags")
    assert result.table["flags"].tolist() == [128, 0, 128]
    assert result.flags[code].tolist() == [128, 0, 128]
    assert said(result, "2 of 3 rows", level="warning")


@pytest.mark.parametrize("code", ["rhoa", "Qe", "Qlin"])
def test_filled_pressure_flags_what_it_enters(code):
    frame = breezy_day(NORTH).assign(pres=[1000, 1000, np.nan, 1000])
    flags = run(frame, f"{code}, flags", fill_gaps=86400, **NORTH).table["flags"]
    assert (flags & Flag.FILLED.value).tolist() == [0, 0, 1, 0]


def test_a_gap_in_pressure_takes_the_standard_one():
    frame = breezy_day(SOUTH).assign(pres=[900, 900, np.nan, 900])
    result = run(frame, "rhoa", **SOUTH)
    expected = lakes.turbulent_table(SOUTH, frame.fillna(882.56))["rhoa"]  # ISO 2533 at 1150 m
    np.testing.assert_allclose(result.table["rhoa"], expected, rtol=1e-4)
    assert said(result, "pres", "883 hPa")


@both_hemispheres
def test_coverage_of_a_sum_is_that_of_its_poorest_term(site):
    frame = lakes.frame_of(site, "2021-03-20", days=1).assign(lw=300.0)
    frame.loc[frame.index[3:6], "wnd"] = frame.loc[frame.index[9:11], "sw"] = np.nan
    table = run(frame, "Qtot, coverage", resolution=86400, **site).table
    assert table["coverage"].tolist() == [21 / 24]


@pytest.mark.parametrize("cancel_at", [None, 0.5])
def test_the_repeats_report_one_progress_and_can_be_cancelled(cancel_at, monkeypatch):
    monkeypatch.setattr(threads, "BLOCK", 20)
    heard = []

    def listen(stage, share):
        if stage:
            heard.append((stage, share))
        elif ("Standard errors", cancel_at) in heard:
            raise Cancelled

    ending = pytest.raises(Cancelled) if cancel_at else nullcontext()
    with threads.using_threads(2), reporting_to(listen), ending:
        analyze(weather(days=2), config(outputs="Qe", extra_outputs="Qe_sd"))
    repeats = heard[heard.index(("Standard errors", 0)) :]
    assert repeats == [("Standard errors", done / 24) for done in range(len(repeats))]
    assert (len(repeats) == 25) == (cancel_at is None)
