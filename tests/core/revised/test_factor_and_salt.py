"""`turbulent_factor` and `water_activity`."""

import numpy as np
import pytest
from pycoare import coare_36

from lhfa_core import analyze, bulk_fluxes, compare_schemes
from lhfa_core.settings.scheme_catalogue import SCHEME_NAMES
from tests.support import config, records, said, weather

USUAL = {"wtr": 20, "wnd": 5, "airT": 15, "rh": 70}
SITE = {"latitude": 45, "altitude": 0}
# Qe and Qh [W/m²] over a brine of activity 0.8, from `longhand`. Fresh water loses 70 % more.
BRINE = {
    "zeng": (113.352, 55.0526),
    "panin": (91.0932, 44.4160),
    "foken": (94.2047, 44.8900),
    "lake": (91.6709, 66.3394),
}
every_scheme = pytest.mark.parametrize("scheme", SCHEME_NAMES)


@pytest.mark.parametrize("scheme", BRINE)
def test_brine_in_a_run_and_in_bulk_fluxes(scheme):
    settings = config(outputs="Qe Qh", scheme=scheme, water_activity=0.8, **SITE)
    row = analyze(records(**USUAL | {"wtr": [20, 20]}), settings).table.iloc[0]
    bulk = bulk_fluxes(**USUAL, scheme=scheme, water_activity=0.8)
    for found in (row, bulk):
        assert (found["Qe"], found["Qh"]) == pytest.approx(BRINE[scheme], rel=1e-4)


def test_coare_with_an_activity_of_0_98_is_pycoare_over_the_sea():
    sea = coare_36([5.0], t=15, rh=70, ts=20, p=1013.25, zu=2, zt=2, zq=2, lat=45, ss=35, jcool=0)
    found = bulk_fluxes(**USUAL, scheme="coare", water_activity=0.98)
    assert found["Qe"] == pytest.approx(sea.fluxes.hlb[0])


@every_scheme
def test_brine_is_at_rest_under_air_whose_humidity_is_its_activity(scheme):
    latent = bulk_fluxes(20, 5, 20, 75, scheme=scheme, water_activity=[0.8, 0.75, 0.7])["Qe"]
    assert latent[0] > 10 and latent[2] < -10
    assert latent[1] == pytest.approx(0, abs=0.05)


def test_the_comparison_of_schemes_is_for_the_brine():
    frame = records(**USUAL | {"wtr": [20, 20]})
    series = compare_schemes(frame, config(water_activity=0.8, **SITE)).tables["series"]
    for scheme, (latent, _) in BRINE.items():
        assert series[f"Qe_{scheme}"].tolist() == pytest.approx([latent] * 2, rel=1e-4)


@every_scheme
def test_the_factor_multiplies_the_heat_fluxes_and_nothing_else(scheme):
    frame, settings = weather(days=1), {"scheme": scheme, "accuracy_scheme": 20}
    plain, scaled = (
        analyze(frame, config(extra_outputs="Qe_sd", turbulent_factor=factor, **settings)).table
        for factor in (1, 1.5)
    )
    expected = plain.copy()
    expected[["Qh", "Qe", "Evap", "C_H", "C_E", "C_H10", "C_E10", "Qe_sd"]] *= 1.5
    expected["Qtot"] -= 0.5 * (plain["Qh"] + plain["Qe"])
    np.testing.assert_allclose(scaled, expected, rtol=1e-4)


@pytest.mark.parametrize(
    ("outputs", "water", "named"),
    [("Qe rhow", 20, "rhow"), ("Qe uSt_w", 20, "uSt_w"), ("Qe", 0, "the rule for ice")],
)
def test_a_salt_lake_is_told_what_assumes_fresh_water(outputs, water, named):
    frame = records(**USUAL | {"wtr": [water] * 2})
    salt, fresh = (analyze(frame, config(outputs=outputs, water_activity=a)) for a in (0.9, 1))
    assert said(salt, f"Fresh water is still assumed in {named}.", level="warning")
    assert not said(fresh, "Fresh water")


def test_the_fluxes_of_a_warm_salt_lake_need_no_such_warning():
    result = analyze(weather(days=1), config(outputs="Qe Evap Qtot k600", water_activity=0.9))
    assert not said(result, "Fresh water")
