import doctest

import numpy as np
import pandas as pd
import pytest

from lhfa_core import LhfaError, analyze, bulk_fluxes
from lhfa_core.revised import bulk
from lhfa_core.settings.outputs import MATLAB_CODES, OUTPUTS, Group
from lhfa_core.settings.scheme_catalogue import SCHEMES
from tests.support import config, weather

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
USUAL = {"wtr": 20, "wnd": 5, "airT": 15, "rh": 70}


def test_the_example_in_the_docstring():
    outcome = doctest.testmod(bulk)
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize("scheme", SCHEMES)
def test_it_gives_what_analyze_gives(scheme):
    frame = weather(days=2).assign(pres=950.0)
    frame.iloc[3, 1], frame.iloc[4, 3], frame.iloc[5, -1] = 0, 103, np.nan
    site = {
        "wind_height": 3,
        "humidity_height": 1.5,
        "altitude": 500,
        "latitude": -20,
        "scheme": scheme,
    }
    fluxes = bulk_fluxes(*(frame[ext] for ext in USUAL), pressure=frame["pres"], **site)
    assert list(fluxes) == [code for code in MATLAB_CODES if OUTPUTS[code].group is Group.TURBULENT]
    table = analyze(frame, config(outputs=list(fluxes), **site)).table
    np.testing.assert_array_equal(pd.DataFrame(fluxes), table)


def test_numbers_give_numbers_and_arrays_broadcast():
    single = bulk_fluxes(**USUAL, wind_height=10)["Qe"]
    assert isinstance(single, float)
    table = bulk_fluxes(20, [[1], [5]], 15, 70, wind_height=[2, 10, 3])["Qe"]
    assert table.shape == (2, 3) and table[1, 1] == single
    assert bulk_fluxes([], 5, 15, 70)["Qe"].shape == (0,)


@pytest.mark.parametrize(
    "changed",
    [lambda one: one[::-1], lambda one: one.shift(freq="h"), lambda one: one[:1]],
    ids=["order", "time", "length"],
)
@pytest.mark.parametrize("name", ["wnd", "altitude"])
def test_series_with_different_indexes_are_refused(changed, name):
    frame = weather(days=1)
    with pytest.raises(LhfaError, match=f"wtr and {name} have different indexes"):
        bulk_fluxes(**USUAL | {"wtr": frame["wtr"], name: changed(frame["wnd"])})


def test_the_same_instants_in_two_zones_belong_together():
    frame = weather(days=1).tz_localize("UTC")
    found = bulk_fluxes(frame["wtr"], frame["wnd"].tz_convert("Etc/GMT-2"), 15, 70)["Qe"]
    assert isinstance(found, np.ndarray)
    assert found.tolist() == bulk_fluxes(frame["wtr"], list(frame["wnd"]), 15, 70)["Qe"].tolist()
    with pytest.raises(LhfaError, match="different indexes"):
        bulk_fluxes(frame["wtr"], frame["wnd"].tz_localize(None), 15, 70)


@pytest.mark.parametrize(
    "missing",
    [
        [20, np.nan],
        [20, None],
        np.ma.masked_equal([20, 7], 7),
        pd.Series([20, None], dtype="Float64"),
    ],
)
def test_a_missing_value_gives_nan(missing):
    assert np.isnan(bulk_fluxes(missing, 5, 15, 70)["Qh"]).tolist() == [False, True]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"wtr": 293.15}, "wtr.*°C"),
        ({"wnd": -5}, "wnd"),
        ({"rh": np.inf}, "rh"),
        ({"pressure": 101325}, "pressure.*hPa"),
        ({"airT": "warm"}, "airT must be a number"),
        ({"airT": np.array([15j])}, "airT must be a number"),
        ({"wtr": [1, 2], "rh": [1, 2, 3]}, r"wtr \(2,\), rh \(3,\)"),
        ({"wind_height": 0}, "wind_height"),
        ({"latitude": [45, 95]}, "latitude"),
        ({"scheme": "best"}, "scheme"),
    ],
)
def test_what_cannot_be_used_is_refused(change, words):
    with pytest.raises(LhfaError, match=words):
        bulk_fluxes(**USUAL | change)


@pytest.mark.parametrize(
    ("change", "words", "empty"),
    [
        ({"wnd": [5, -9999]}, "1 impossible value", True),
        ({"wnd": [5, 70], "wind_height": 0.5}, "No profile fits", True),
        ({"wtr": [20, 0]}, "open water", False),
        ({"rh": [70, 0.7]}, "rh must be in %.*fraction", False),
        ({"wtr": [20, 55]}, "wtr must be in °C.*°F", False),
    ],
)
def test_a_doubtful_value_is_not_used_in_silence(change, words, empty):
    with pytest.warns(UserWarning, match=words):
        latent = bulk_fluxes(**USUAL | change)["Qe"]
    assert np.isnan(latent).tolist() == [False, empty]
