"""The fit of one profile, against profiles of known form and SciPy's own regressions."""

import numpy as np
import pytest
from scipy import optimize, stats

from lhfa_core.physics import profile_fit
from lhfa_core.physics.similarity import dyer_momentum

HEIGHTS = np.array([0.5, 1, 2, 4, 8])
NOISE = np.array([0.02, -0.03, 0.01, 0.025, -0.015])
LENGTH = 20  # m; stable air, where ψ is −5 z/L


def shape(height):
    return np.log(height) + 5 * height / LENGTH


def wind(height, offset=4.0, slope=0.7, displacement=0.2):
    return offset + slope * shape(height - displacement)


def fitted(values, displacement=None, heights=HEIGHTS):
    return profile_fit.fit(heights, values, dyer_momentum, 1 / LENGTH, displacement)


@pytest.mark.parametrize("displacement", [-3, 0, 0.2, 0.49])
def test_an_exact_profile_is_recovered(displacement):
    profile = fitted(wind(HEIGHTS, displacement=displacement))
    found = profile.offset, profile.slope, profile.displacement
    assert found == pytest.approx((4, 0.7, displacement), abs=1e-6)
    assert profile.at(6.0) == pytest.approx(wind(6.0, displacement=displacement))


def test_errors_are_those_of_curve_fit():
    values = wind(HEIGHTS) + NOISE
    parameters, covariance = optimize.curve_fit(wind, HEIGHTS, values, p0=(4, 0.7, 0.2))
    profile = fitted(values)
    found = profile.offset, profile.slope, profile.displacement
    assert found == pytest.approx(parameters, rel=1e-5)
    np.testing.assert_allclose(profile.covariance, covariance, rtol=1e-3)
    residuals = wind(HEIGHTS, *parameters) - values
    assert profile.scatter == pytest.approx(np.sqrt(np.mean(residuals**2)))


def test_a_given_displacement_leaves_a_straight_line():
    values = wind(HEIGHTS) + NOISE
    line, profile = stats.linregress(shape(HEIGHTS - 0.2), values), fitted(values, 0.2)
    assert (profile.offset, profile.slope) == pytest.approx((line.intercept, line.slope))
    errors = np.sqrt(profile.covariance.diagonal())
    assert errors == pytest.approx([line.intercept_stderr, line.stderr, 0])


def test_as_many_readings_as_parameters_give_no_error():
    profile = fitted(wind(HEIGHTS[:2]), 0.2, HEIGHTS[:2])
    assert profile.slope == pytest.approx(0.7)
    assert np.isnan(profile.covariance[:2, :2]).all()


@pytest.mark.parametrize(("displacement", "start"), [(0.2, (-3, 1)), (None, (-3, 1, 0.2))])
def test_roughness_length_and_its_error(displacement, start):
    """The error is that of a regression which has ln z0 as a parameter."""

    def from_surface(height, log_roughness, slope, displacement=0.2):
        return 1.5 + slope * (shape(height - displacement) - shape(np.exp(log_roughness)))

    values = wind(HEIGHTS) + NOISE
    parameters, covariance = optimize.curve_fit(from_surface, HEIGHTS, values, p0=start)
    expected = np.exp(parameters[0]), np.sqrt(covariance[0, 0])
    assert fitted(values, displacement).roughness(1.5, 0.5) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize("roughness", [1e-20, 1e-4, 0.29])
def test_roughness_length_of_an_exact_profile(roughness):
    found, _ = fitted(wind(HEIGHTS)).roughness(4 + 0.7 * shape(roughness), 0.5)
    assert found == pytest.approx(roughness, rel=1e-4, abs=0)


@pytest.mark.parametrize("surface", [wind(0.51), -100])
def test_no_roughness_length_above_the_lowest_sensor_or_too_small_for_any_surface(surface):
    assert np.isnan(fitted(wind(HEIGHTS), 0.2).roughness(surface, 0.5)).all()


def test_equal_readings_give_no_slope_and_no_roughness_length():
    profile = fitted(np.full(5, 3.0), 0.0)
    assert (profile.offset, profile.slope) == (3, 0)
    assert np.isnan(profile.roughness(2, 0.5)).all()


@pytest.mark.parametrize("values", [HEIGHTS**2, np.array([1.0, 5, 5, 5, 5])])
def test_no_fit_where_the_displacement_runs_away(values):
    assert profile_fit.fit(HEIGHTS, values, dyer_momentum, 0, None) is None


def test_obukhov_length():
    # Schieldge, eq. 13: 0.4 · 9.81 (−0.2 − 0.61 · 300 · 1e-4) / (0.25² · 300 · 1.0061).
    found = profile_fit.inverse_obukhov_length(0.25, -0.2, -1e-4, 26.85, 0.01, 0.4)
    assert found == pytest.approx(-0.856609 / 18.864375, rel=1e-6)
