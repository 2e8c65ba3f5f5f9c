from unittest import mock

import numpy as np
from hypothesis import example, given, settings
from hypothesis import strategies as st

from lhfa_core import analyze
from lhfa_core.base import threads
from lhfa_core.physics import air, schemes, surface_layer
from lhfa_core.physics.layer_equations import forcing_of, one_pass
from lhfa_core.physics.layer_state import Weather
from lhfa_core.revised import turbulence
from lhfa_core.revised.turbulence import site_of
from lhfa_core.settings.calibration import COEFFICIENTS
from lhfa_core.settings.config import SETTINGS
from lhfa_core.settings.outputs import MATLAB_CODES, OUTPUTS, Flag, Group
from tests.support import config, records, weather

CODES = [code for code in MATLAB_CODES if OUTPUTS[code].group in (Group.TURBULENT, Group.NEUTRAL)]
heights = st.floats(0.5, 20)
sites = st.fixed_dictionaries(
    {
        "wind_height": heights,
        "temperature_height": heights,
        "humidity_height": heights,
        "altitude": st.floats(-430, 5500),
        "latitude": st.floats(-90, 90),
    }
)
seeds = st.integers(0, 2**32 - 1)


def _allowed(name):
    kind = SETTINGS[name].kind
    return st.sampled_from([kind.low, kind.high]) | st.floats(kind.low, kind.high)


lake_sites = st.builds(
    lambda site, coefficients: site | coefficients | {"scheme": "lake"},
    sites,
    st.fixed_dictionaries({name: _allowed(name) for name in COEFFICIENTS}),
)


def extremes(seed, size=400):
    """Any weather, with calm and near-neutral air over-represented: they are the hard cases."""
    random = np.random.default_rng(seed)
    water = random.uniform(0, 35, size)
    wind = 40 * random.random(size) ** random.choice([1, 6], size) * (random.random(size) > 0.05)
    excess = random.uniform(-30, 20, size) * random.choice([1, 0.1, 0], size, p=[0.5, 0.45, 0.05])
    return records(
        wtr=water, wnd=wind, airT=water + excess, rh=random.uniform(-5, 105, size).clip(0, 100)
    )


def run(frame, site, **changes):
    usual = {"outputs": CODES, "extra_outputs": "flags", "min_wind": 0}
    return analyze(frame, config(**usual | site | changes)).table


@example(
    {"wind_height": 1.0, "temperature_height": 5.0, "humidity_height": 1.0, "altitude": 0.0}, 0
)
@given(sites | lake_sites, seeds)
def test_every_record_is_finite_or_flagged_and_follows_its_gradients(site, seed):
    frame = extremes(seed)
    table = run(frame, site)
    solved = table["flags"] & Flag.NOT_CONVERGED.value == 0
    assert solved[frame["wnd"] < 45 * site["wind_height"] ** 0.5].all()
    table, frame = table[solved], frame[solved]
    assert np.isfinite(table).all().all()
    warmer = frame["wtr"] - frame["airT"] - 0.0098 * site["temperature_height"]
    moister = air.saturation_vapour_pressure(frame["wtr"]) - air.vapour_pressure(
        frame["airT"], frame["rh"]
    )
    assert (table["Qh"] * warmer >= 0).all() and (table["Qe"] * moister >= -1e-20).all()
    assert (table.filter(regex="C_|tau") > 0).all().all()


@settings(max_examples=25)
@example(
    {"wind_height": 0.5, "temperature_height": 1.0, "humidity_height": 1.0, "altitude": 0.0}, 21239
)
@given(sites | lake_sites, seeds)
@np.errstate(all="ignore")
def test_fluxes_are_within_a_ten_thousandth_of_the_fixed_point(site, seed):
    readings = Weather(*extremes(seed).to_numpy().T, air.standard_pressure(site["altitude"]))
    place = site_of(config(**site))
    layer = surface_layer.solve(readings, place)
    with mock.patch.multiple(surface_layer, _PRECISION=float, _PASSES=400):
        exact_layer = surface_layer.solve(readings, place, tolerance=1e-10)
    found, exact = (schemes.zeng(readings, place, one).latent for one in (layer, exact_layer))
    in_range = readings.wind < 45 * site["wind_height"] ** 0.5
    assert not np.isnan(found[in_range]).any() and np.isnan(exact[in_range]).mean() < 0.02

    # Calm air can have a stable and an unstable solution. Ours must then be one of them.
    twofold = layer.stability * exact_layer.stability < 0
    again = one_pass(layer.friction_velocity, layer.stability, forcing_of(readings, place), place)
    assert (readings.wind[twofold] < 1).all()
    np.testing.assert_allclose(again.stability[twofold], layer.stability[twofold], rtol=1e-4)
    known = ~np.isnan(found + exact) & ~twofold
    np.testing.assert_allclose(found[known], exact[known], rtol=1e-4)


@settings(max_examples=20)
@given(sites | lake_sites, seeds)
def test_no_record_depends_on_its_neighbours(site, seed):
    frame = extremes(seed)
    some = frame.sample(7, random_state=0)
    alone = run(some.set_axis(frame.index[:7]), site)
    np.testing.assert_array_equal(alone, run(frame, site).loc[some.index])


@settings(max_examples=6)
@given(sites | lake_sites, seeds)
def test_blocks_and_threads_change_no_digit(site, seed):
    frame = extremes(seed)
    frame.iloc[::17, 1] = np.nan
    together = run(frame, site)
    with mock.patch.object(threads, "BLOCK", 50), threads.using_threads(2):
        np.testing.assert_array_equal(run(frame, site), together)


def test_blocks_and_threads_change_no_digit_of_a_standard_error():
    frame, settings = weather(days=5), config(outputs="Qe Qe_sd")
    together = analyze(frame, settings).table
    with mock.patch.object(threads, "BLOCK", 20), threads.using_threads(2):
        np.testing.assert_array_equal(analyze(frame, settings).table, together)


@settings(max_examples=5)
@given(sites | lake_sites, seeds, st.sampled_from([1, 0.1]))
def test_standard_errors_are_within_a_hundredth_of_those_solved_closely(site, seed, share):
    frame = extremes(seed, 60)
    usual = {"water": 0.1, "air": 0.2, "humidity": 2, "wind": 0.3}
    changes = {f"accuracy_{name}": share * value for name, value in usual.items()}
    changes |= {"outputs": "Qe", "extra_outputs": "Qh_sd Qe_sd"}
    found = run(frame, site, **changes)
    with mock.patch.object(turbulence, "_roughly", turbulence.turbulence_by_blocks):
        np.testing.assert_allclose(found, run(frame, site, **changes), rtol=0.01)


@settings(max_examples=15)
@given(sites | lake_sites, seeds)
def test_sensors_at_ten_metres_are_returned(site, seed):
    frame = extremes(seed)
    for height, code, ext in (("wind", "u10", "wnd"), ("temperature", "t10", "airT")):
        np.testing.assert_allclose(
            run(frame, site, **{f"{height}_height": 10})[code].fillna(frame[ext]),
            frame[ext],
            atol=1e-9,
        )
    table = run(frame, site, wind_height=10, temperature_height=10, humidity_height=10)
    np.testing.assert_allclose(table["rh10"], frame["rh"], atol=1e-9)


@settings(max_examples=10)
@given(sites, seeds, st.sampled_from(["coare", "panin", "foken"]))
def test_other_schemes_are_finite_or_flagged(site, seed, scheme):
    table = run(extremes(seed), site, scheme=scheme, shallow_depth=2)
    solved = table[table["flags"] & Flag.NOT_CONVERGED.value == 0]
    assert len(solved) > 0.8 * len(table)
    assert np.isfinite(solved[["Qh", "Qe"]]).all().all()
