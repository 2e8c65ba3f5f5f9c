import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lhfa_core import LhfaError, fit_profiles
from tests import schieldge, validation
from tests.support import said

HEIGHTS = np.array([0.5, 1, 2, 4, 8])


def fit(frame, **options):
    return fit_profiles(frame, **options).tables["fit"]


def neutral(wind=None, **columns):
    wind = 0.3 / 0.4 * np.log(HEIGHTS / 2e-4) if wind is None else wind
    return pd.DataFrame({"dateTime": "2022-07-01 12:00", "height": HEIGHTS, "wnd": wind, **columns})


def test_schieldges_tables():
    differences = validation.profiles().abs()
    assert differences.loc["IB"].max().max() < 0.05
    assert differences.loc["III A"].max().max() < 2


def test_table_ia_was_made_with_the_other_constant():
    found = fit(schieldge.table_ia(), karman=0.41, dry=True)
    np.testing.assert_allclose(found[["uSt", "tSt"]], [[0.25, -0.5]] * 3, rtol=1e-3)


def test_equal_roughness_lengths_overstate_the_heat_flux():
    found = fit(schieldge.table_ia(), dry=True)  # z0h is z0m, a tenth of it, and a hundredth
    assert found["H"].tolist() == pytest.approx([1.2095 * 1006 * 0.2439 * 0.4878] * 3, rel=0.02)
    assert found["H_equal"][0] == pytest.approx(found["H"][0], rel=1e-3)
    assert found["H"][1] * 1.5 < found["H_equal"][1] < found["H_equal"][2]


def test_no_surface_value_no_scalar_roughness():
    study = fit_profiles(schieldge.davis(schieldge.AI))
    assert study.tables["fit"][["z0h", "z0q"]].isna().all().all()
    assert study.tables["fit"][["H", "LE", "z0m_se"]].gt(0).all().all()
    assert said(study, "Without a surface value")


def test_open_water_and_shared_lengths():
    zero = fit(neutral(), zero_displacement=True).iloc[0]
    assert (zero["dm"], zero["z0m"], zero["uSt"]) == pytest.approx((0, 2e-4, 0.3))
    shared = fit(schieldge.davis(schieldge.AI), shared=True)
    np.testing.assert_array_equal(shared[["dh", "z0h"]], shared[["dm", "z0m"]])


def test_standard_errors_match_the_scatter_of_repeated_fits():
    random = np.random.default_rng(1)
    stamps = pd.date_range("2022-07-01", periods=150, freq="h")
    found = fit(
        pd.concat(
            neutral(neutral()["wnd"] + random.normal(0, 0.01, 5), dateTime=stamp)
            for stamp in stamps
        )
    )
    for name in ("uSt", "dm", "z0m"):
        assert np.sqrt(np.mean(found[f"{name}_se"] ** 2)) == pytest.approx(
            found[name].std(), rel=0.2
        )


def test_a_profile_that_cannot_be_fitted_gets_a_status():
    cases = [
        neutral().iloc[:2],
        neutral(HEIGHTS / 100),
        neutral(9 - HEIGHTS),
        neutral(1 + np.log(HEIGHTS) / 10, airT=10 + 2 * np.log(HEIGHTS)),
        neutral(airT=15.0),
    ]
    frame = pd.concat(
        case.assign(dateTime=f"2022-07-0{day} 12:00") for day, case in enumerate(cases, 1)
    )
    statuses = [status.split(":")[0].split(";")[0] for status in fit(frame)["status"]]
    assert statuses == ["too few levels", "calm", "no convergence", "no convergence", "ok"]


@settings(max_examples=40)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([0, 0.5, 1, 2, 4]),
            st.floats(0, 15),
            st.floats(-5, 30),
            st.floats(0, 100) | st.just(np.nan),
        ),
        min_size=1,
        max_size=7,
    ),
    st.booleans(),
    st.booleans(),
)
def test_any_readings_give_a_fit_or_a_status(rows, zero, shared):
    frame = pd.DataFrame(rows, columns=["height", "wnd", "airT", "rh"]).assign(
        dateTime="2022-07-01"
    )
    found = fit(frame, zero_displacement=zero, shared=shared).iloc[0]
    assert found["status"].startswith("ok") == (found["uSt"] > 0)


def test_a_missing_column_is_named():
    with pytest.raises(LhfaError, match="no column height"):
        fit(neutral().drop(columns="height"))


def test_the_command(tmp_path, lhfa):
    schieldge.table_ia().to_csv(tmp_path / "mast.csv", index=False)
    lhfa("profile", tmp_path / "mast.csv", "--out", tmp_path, "--dry")
    table = pd.read_csv(tmp_path / "mast_fit.txt", sep="\t")
    assert list(table)[:19] == [
        "dateTime",
        "L",
        "uSt",
        "tSt",
        "qSt",
        "dm",
        "dh",
        "dq",
        "z0m",
        "z0h",
        "z0q",
        "Su",
        "St",
        "Sq",
        "H",
        "LE",
        "Cd",
        "Ch",
        "Cq",
    ]
    np.testing.assert_allclose(table["z0h"], schieldge.IB["z0h"], rtol=1e-3)
    assert (tmp_path / "mast_profiles.png").stat().st_size > 10_000


def test_units_in_a_tables_header(tmp_path, lhfa):
    table = schieldge.table_ia()
    table.assign(wnd=table["wnd"] * 3.6).rename(columns={"wnd": "wnd (km/h)"}).to_csv(
        tmp_path / "mast.csv", index="dateTime" not in table, index_label="dateTime"
    )
    assert "converted from km/h" in lhfa("profile", tmp_path / "mast.csv", "--out", tmp_path)
    found = pd.read_csv(tmp_path / "mast_fit.txt", sep="\t")
    np.testing.assert_allclose(found["uSt"], schieldge.IB["uSt"], rtol=1e-3)


def test_humidity_as_a_fraction():
    table = schieldge.table_ia()
    humidity = 70 - np.log(table["height"].clip(lower=0.01))
    percent, fraction = (fit_profiles(table.assign(rh=humidity / scale)) for scale in (1, 100))
    np.testing.assert_allclose(fraction.tables["fit"]["LE"], percent.tables["fit"]["LE"], rtol=1e-4)
    assert said(fraction, "as a fraction", level="warning") and said(percent, "at sea level")
