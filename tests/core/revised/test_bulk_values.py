"""`bulk_fluxes` against the longhand formulae, and the edges of its warnings."""

import warnings

import pytest

from lhfa_core import bulk_fluxes
from tests.core.revised.longhand import fluxes

USUAL = {"wtr": 20, "wnd": 5, "airT": 15, "rh": 70}
DEFAULT_SITE = {"wind_height": 2, "temperature_height": 2, "humidity_height": 2}
DEFAULT_SITE |= {"altitude": 0, "latitude": 45}


def warnings_of(**changes):
    with warnings.catch_warnings(record=True, action="always") as caught:
        bulk_fluxes(**USUAL | changes)
    assert all(warning.filename == __file__ for warning in caught)
    return [str(warning.message) for warning in caught]


def test_the_default_site():
    found, worked = bulk_fluxes(**USUAL), fluxes.turbulent_outputs(DEFAULT_SITE, *USUAL.values())
    assert found == pytest.approx({code: worked[code] for code in found}, rel=1e-4)
    assert found == bulk_fluxes(**USUAL, **DEFAULT_SITE)


def test_each_record_may_have_its_own_site():
    sites = {name: [2, 2] for name in DEFAULT_SITE} | {"wind_height": [8, 3], "latitude": [-40, 9]}
    found = bulk_fluxes(**USUAL, **sites, pressure=[900, 1000])["tau"]
    for record, pressure in enumerate([900, 1000]):
        site = {name: values[record] for name, values in sites.items()}
        worked = fluxes.turbulent_outputs(site, *USUAL.values(), pressure)
        assert found[record] == pytest.approx(worked["tau"], rel=1e-4)


@pytest.mark.parametrize(
    ("name", "usual", "doubtful", "words"),
    [
        ("wtr", 40, 40.5, "40.5 in another unit (°F)"),
        ("airT", 48, 48.5, "48.5 in another unit (°F)"),
        ("wtr", 0.51, 0.5, "in 1 record. The formulae are for open water"),
        ("rh", 1.6, 1.5, "1.5 in another unit (fraction)"),
    ],
)
def test_one_doubtful_record_draws_a_warning(name, usual, doubtful, words):
    assert not warnings_of(**{name: usual})
    (warning,) = warnings_of(**{name: [usual, doubtful]})
    assert words in warning
