"""Three lakes with eddy covariance. The expected scores are from a separate implementation."""

import pytest

from tests import field_sites

CALIBRATED_RMSE = {
    "Zub": {"LE": 21.2, "H": 23.7, "ustar": 0.073},
    "IJssel": {"LE": 38.7, "H": 11.3},
    "Acton": {"LE": 35.1, "H": 11.5, "ustar": 0.073},
}


@pytest.mark.parametrize("lake", CALIBRATED_RMSE)
def test_the_calibrated_errors_against_eddy_covariance(field, lake):
    found = field_sites.lake_scores(lake)["rmse"].xs("calibrated", level="scheme")
    assert found.to_dict() == pytest.approx(CALIBRATED_RMSE[lake], rel=0.03)


def test_the_measured_latent_heat_is_within_two_error_bars(field):
    bars = field_sites.error_bars()["bars"].unstack()
    assert (bars[20] < 2).all()
    assert (bars[0] > 2).any()  # the sensors' errors alone are not enough
