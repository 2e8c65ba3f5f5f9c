"""The water side at the limits that docs/water-side.md states."""

import numpy as np
import pytest

from lhfa_core import analyze
from lhfa_core.base.times import DAY, HOUR
from lhfa_core.physics import water
from lhfa_core.settings.outputs import Flag
from tests.core.revised.test_water_side import CONE, RATE, chain, stored
from tests.support import config, records, said, weather


def test_a_hundred_watts_evaporate_three_and_a_half_millimetres():
    """100 · 86400 / (2.4536e6 J/kg · 997.9 kg/m³), at 20 °C."""
    assert water.evaporation(100, 20) == pytest.approx(3.529, abs=1e-3)


@pytest.mark.parametrize(("last_hour", "is_known"), [(23, True), (22, True), (21, False)])
def test_the_trend_is_carried_a_sixteenth_of_a_row_beyond_the_last_record(last_hour, is_known):
    frame = chain(days=3).loc[: f"2021-06-03 {last_hour}:00"]
    last = stored(frame).table["Qstore"].iloc[-1]
    assert last == pytest.approx(RATE if is_known else np.nan, rel=0.01, nan_ok=True)


@pytest.mark.parametrize(("left", "is_known"), [((1, 5), True), ((1, 3), False)])
def test_the_water_may_be_three_times_as_far_from_a_sensor_as_usual(left, is_known):
    """In a basin 8 m deep with upright sides, the full chain is 0.5 m away on average. Sensors
    at 1 and 5 m are 1.125 m away, and at 1 and 3 m, 1.75 m."""
    frame = records(**{f"wtr_{depth}": np.linspace(20, 21, 72) - depth for depth in (1, 3, 5, 7)})
    frame.loc["2021-06-02":, [f"wtr_{depth}" for depth in {1, 3, 5, 7} - set(left)]] = np.nan
    assert np.isnan(stored(frame, {0: 1, 8: 1}).table["Qstore"].iloc[-1]) != is_known


@pytest.mark.parametrize(("bottom", "warns"), [(7.4, True), (7.6, False)])
def test_the_deepest_sensor_may_pass_the_bottom_by_a_fifth(bottom, warns):
    result = stored(chain(days=2), {0: 9, bottom: 0})
    assert said(result, "deepest sensor is at 9 m", level="warning") == warns


def test_the_mixing_depth_needs_a_sensor_in_the_top_two_metres():
    gap = np.nan
    frame = records(wtr=20, wtr_0=[20, gap, gap], wtr_2=[20, 20, gap], wtr_4=20, wtr_6=[18, 20, 20])
    result = analyze(frame, config(outputs="wTemp zmix"))
    np.testing.assert_allclose(result.table["zmix"], [4.2, 6, gap])
    mixed = result.flags["zmix"] & Flag.MIXED_TO_DEEPEST_SENSOR.value
    assert (mixed > 0).tolist() == [False, True, False]


@pytest.mark.parametrize(("hours", "warns"), [(3, False), (4, True)])
def test_convection_from_records_of_over_three_hours_draws_a_warning(hours, warns):
    frame = weather(days=2, step=hours * HOUR).join(chain(days=2, step=hours * HOUR))
    result = analyze(frame, config(outputs="Qe wSt", light_extinction=0.5), bathymetry=CONE)
    assert said(result, "hides the night's cooling", level="warning") == warns


@pytest.mark.parametrize(
    ("logged", "drawn"), [(600, HOUR), (2 * HOUR, 3 * HOUR), (4 * HOUR, 6 * HOUR), (DAY, DAY)]
)
def test_the_map_of_the_chain_is_never_finer_than_its_records(logged, drawn):
    chain_map = stored(chain(days=4, step=logged)).chain_map
    assert chain_map.grid.step == drawn
    assert np.nanmean(chain_map.temperatures[0]) == pytest.approx(20.2, abs=0.06)
