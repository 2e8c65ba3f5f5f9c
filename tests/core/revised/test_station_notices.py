"""A station's data are checked as the lake's own are. The weather is simulated."""

import pytest

from lhfa_core import analyze
from tests.core.season.test_filling import FLUXES, LAKE, STATION, cut


def warnings_about_the_station(lake, station):
    notices = analyze(lake, FLUXES, station=station).notices
    return [one for one in notices if one.level == "warning" and "station's column" in one]


@pytest.mark.parametrize(
    ("ext", "values", "words"),
    [
        ("rh", STATION.rh / 100, "a fraction"),
        ("rh", STATION.airT - 4, "a dew point"),
        ("airT", STATION.airT * 1.8 + 32, "Fahrenheit"),
    ],
)
def test_a_wrong_unit_is_reported_wherever_it_is_used(ext, values, words):
    station = STATION.assign(**{ext: values})
    for lake in (cut(LAKE, [ext]), LAKE.drop(columns=ext)):
        (warning,) = warnings_about_the_station(lake, station)
        assert words in warning and not warning.needs
    assert not warnings_about_the_station(LAKE, station)


def test_borrowed_sunlight_is_held_against_the_sun():
    lake = LAKE.drop(columns="sw")
    assert not warnings_about_the_station(lake, STATION)
    assert "Is it PAR?" in " ".join(
        warnings_about_the_station(lake, STATION.assign(sw=STATION.sw * 2))
    )
