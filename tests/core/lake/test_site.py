"""One value and one origin for each fact about the site."""

import pickle
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given

from lhfa_core import Config, LhfaError, analyze, read_config
from lhfa_core.lake.finding import one_lake
from lhfa_core.lake.hfx import hfx_bytes
from lhfa_core.lake.meta import OF_THE_SITE, read_meta
from lhfa_core.lake.site import lake_config
from lhfa_core.run import run_lake
from lhfa_core.settings.config import SITE, with_settings
from lhfa_core.tables.sources import Source
from tests.support import config, damaged, said, set_line, weather

CASES = Path(__file__).parents[2] / "cases" / "lake"
META = b"Value\tID\tunits\n4\twindZ\tmeters\n1850\televation\tmeters\n39.5\tlatitude\tdegrees\n"


def site_in(content):
    notices = []
    return read_meta(Source("L.meta", Path(), content=content), notices, OF_THE_SITE), notices


def run(folder, **changes):
    lake = one_lake(folder)
    return run_lake(lake, *lake_config(lake, {"outputs": "u10N", **changes}))


@pytest.fixture
def import_wind(tmp_path, lhfa):
    """Wind that its header puts at 10 m."""
    rows = [f"2021-06-01 {hour:02}:00,{2 + hour % 5}" for hour in range(24)]
    (tmp_path / "met.csv").write_text("\n".join(["time,wind speed 10m (m/s)", *rows]))
    return lambda *flags: lhfa(
        "import", tmp_path / "met.csv", "--lake", "L", "--out", tmp_path, *flags
    )


@pytest.mark.parametrize(
    ("case", "expected"),
    [
        ("meta-commas", (4, 1850, 39.5)),
        ("meta-id-first", (4, 1850, 39.5)),
        ("meta-feet", (3.048, 1280.16, 39.5)),
    ],
)
def test_meta_cases(case, expected):
    found, _ = lake_config(one_lake(CASES / case), {})
    assert (found.wind_height, found.altitude, found.latitude) == expected
    assert found.assumed == ("temperature_height", "humidity_height")


@pytest.mark.parametrize(
    "line", ['"39,5","latitude","degrees"', "latitude;39,5;°N", "39.5 Latitude NA", "latitude,39.5"]
)
def test_forms_of_a_meta_line(line):
    assert site_in(line.encode()) == ({"latitude": 39.5}, [])


@pytest.mark.parametrize(
    "line",
    ["1,850\televation\tm", "4\twindZ\tfathoms", "39\tlatitude\tS", "1 windZ 4", "95 latitude"],
)
def test_a_doubtful_meta_line_is_named_and_not_used(line):
    values, (warning,) = site_in(line.encode())
    assert not values and "L.meta, line 1" in warning


@pytest.mark.parametrize(
    "content",
    [
        "1.850\televation\n39,5\tlatitude",
        "1,850\televation\n39.5\tlatitude",
        "1850;elevation;m;GPS, 2019\n39.5;latitude;degrees north;checked",
    ],
)
def test_thousands_and_remarks_in_a_meta(content):
    assert site_in(content.encode()) == ({"altitude": 1850, "latitude": 39.5}, [])


@given(damaged([META]))
def test_a_damaged_meta_gives_only_values_that_can_be_set(content):
    try:
        values, _ = site_in(content)
    except LhfaError:
        return
    assert not set(Config(**values).assumed) & set(values)


@pytest.mark.parametrize("content", [b"\x00\x01\x02" * 99, b"about this lake\n"])
def test_a_meta_that_gives_nothing_is_named(tmp_path, import_wind, content):
    import_wind()
    (tmp_path / "L.meta").write_bytes(content)
    assert said(run(tmp_path), "L.meta", level="warning")


def test_a_default_stays_one_until_it_is_given(tmp_path):
    assert Config().assumed == SITE and Config() == Config(latitude=54)
    assert "latitude" not in Config(latitude=54).assumed
    assert "latitude" not in with_settings(Config(), {"latitude": 54}).assumed
    moved = replace(Config(), latitude=36, resolution=60)
    assert pickle.loads(pickle.dumps(moved)).assumed == SITE[1:]
    (path := tmp_path / "L.hfx").write_bytes(hfx_bytes("L", Config()))
    assert read_config(path).assumed == SITE
    set_line(path, 8, "36")
    assert read_config(path).assumed == SITE[1:]


def test_54_north_at_sea_level_can_be_the_users_word(tmp_path):
    (path := tmp_path / "L.hfx").write_bytes(hfx_bytes("L", config(latitude=54, altitude=0)))
    assert read_config(path).assumed == ()
    path.write_text(path.read_text().replace("assumed = none", ""))  # as version 2.1 wrote it
    assert read_config(path).assumed == ("latitude", "altitude")


@pytest.mark.parametrize(
    ("outputs", "named"),
    [("wTemp", []), ("Qsin", ["latitude"]), ("u10N", ["wind"]), ("Qe", ["altitude", "wind"])],
)
def test_a_result_names_the_defaults_that_it_depends_on(outputs, named):
    result = analyze(weather(), Config(outputs=outputs))
    words = ("latitude", "altitude", "wind")
    assert [w for w in words if said(result, "defaults", w, level="warning")] == named


def test_a_height_corrected_after_the_import_is_the_last_word(tmp_path, import_wind):
    import_wind()
    (tmp_path / "L.hfx").write_bytes(hfx_bytes("L", config(wind_height=3)))
    assert "runs use" not in import_wind()
    result = run(tmp_path)
    assert said(result, "is 3", "10 (from met.csv)", level="note")
    assert not any(need.name == "wind_height" for notice in result.notices for need in notice.needs)


def test_a_height_that_a_later_import_contradicts_warns_until_it_is_answered(tmp_path, import_wind):
    (tmp_path / "L.hfx").write_bytes(hfx_bytes("L", config()))
    assert "runs use 2 (from L.hfx)" in import_wind()
    assert said(run(tmp_path), "a later import had 10", level="warning")
    assert not said(run(tmp_path, wind_height="4"), "wind height", level="warning")
    import_wind("--set", "wind_height=2")
    assert not said(run(tmp_path), "wind height")


def test_the_meta_stands_above_a_download_and_below_the_user(tmp_path, import_wind):
    (tmp_path / "L.meta").write_bytes(META)
    assert "runs use 4 (from L.meta)" in import_wind()
    assert run(tmp_path).config.wind_height == 4
    import_wind("--set", "wind_height=6")
    assert run(tmp_path).config.wind_height == 6


def test_a_position_may_be_written_with_its_compass_point():
    found = Config(latitude="38.1 °S", longitude="72,06W")
    assert (found.latitude, found.longitude) == (-38.1, -72.06)
    assert Config(latitude="43.38 n").latitude == 43.38
    for wrong in ("43 W", "-43 S", "4 E"):
        with pytest.raises(LhfaError, match="must be a number"):
            Config(latitude=wrong)
