import re
from dataclasses import replace
from math import inf
from pathlib import Path

import pytest
from hypothesis import given, settings

from lhfa_core import Config, LhfaError, read_config
from lhfa_core.lake.hfx import config_in, hfx_bytes, hfx_text
from lhfa_core.lake.plt import read_style
from lhfa_core.settings.config import RECOMMENDED
from lhfa_core.tables.sources import Source
from tests.support import damaged

OLD = Config(
    method="original",
    outputs="Qe, Qh",
    resolution=3600,
    wind_height=2.5,
    temperature_height=2,
    humidity_height=2,
    latitude=-38.1,
    altitude=280,
)
TEXT = hfx_text("Rotorua", OLD)
BARE = re.sub(r"\t*#.*", "", TEXT)
EVERYTHING = replace(
    OLD,
    method="revised",
    longitude=176.3,
    utc_offset=12,
    stamps="end",
    albedo=0.07,
    par_factor=0.47,
    min_coverage=0.5,
    fill_gaps=7200,
    scheme="foken",
    shallow_depth=3,
    extra_outputs="flags, Qe_sd",
    accuracy_wind=0.5,
    date_order="dmy",
    max_wind=None,
    longwave_reflection=True,
    turbulent_factor=1.3,
    water_activity=0.9,
    fill_from="Võru airport",
    ice="2020-11-10 to 2021-04-25; 2021-12-01 to",
    exclude="wtr 2021-05-21 to 2021-06-07 (on land); wnd 2021-01-01 10:00 to 2021-01-01 12:00",
)


def read(content):
    return config_in(
        Source("L.hfx", Path(), content=content if isinstance(content, bytes) else content.encode())
    )


@pytest.mark.parametrize(
    "content",
    [
        TEXT.encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.replace("Rotorua", "Võrtsjärv #2").encode("cp1252"),
        TEXT.replace("\n", "\r"),
        BARE,
        BARE.replace(".", ","),
        BARE.replace("\n", ";;\n"),
        BARE.replace("Qe, Qh", '"qe\tQH"').rstrip(),
        "My notes\n" + TEXT,
        TEXT.split("\n", 2)[2],
        TEXT.replace("\n", "\n\n"),
        TEXT + "\n\nchecked on site in May\n",
    ],
)
def test_forms(content):
    assert read(content) == OLD


@pytest.mark.parametrize("text", [TEXT, BARE])
def test_empty_wind_limits(text):
    found = read(text.replace("\n98", "\n").replace("\n0.2", "\n"))
    assert (found.max_wind, found.min_wind, found.plot) == (inf, -inf, True)


def test_every_setting_survives_and_matlabs_lines_stay():
    assert read(hfx_bytes("L", EVERYTHING)) == EVERYTHING
    assert len(TEXT.splitlines()) == 13
    assert hfx_text("L", replace(OLD, method="revised")).splitlines()[13:] == ["method = revised"]


@pytest.mark.parametrize("reason", ['probe #2; "lifted"', "50 % (or so)", "%3B", "a = b, ü"])
def test_the_reason_for_an_exclusion_survives(reason):
    period = replace(EVERYTHING.exclude[0], reason=reason)
    config = replace(EVERYTHING, exclude=[period, EVERYTHING.exclude[1]])
    assert read(hfx_bytes("L", config)).exclude[0].reason == reason


@pytest.mark.parametrize("ice", [None, ()])
def test_no_word_on_ice_is_not_the_same_as_no_ice(ice):
    assert read(hfx_bytes("L", Config(ice=ice))).ice == ice


@pytest.mark.parametrize("name", ["../Airport", "C:Airport", "a\\b", ".."])
def test_a_station_is_a_name_and_never_a_path(name):
    with pytest.raises(LhfaError, match="no path"):
        Config(fill_from=name)


def test_a_saved_file_spells_out_the_recommendation():
    lines = hfx_text("L", Config.recommended()).splitlines()
    assert {f"{name} = {text}" for name, text in RECOMMENDED.items()} <= set(lines)


def test_matlabs_own_file_is_written_back_unchanged(field):
    path = field / "esthwaite" / "Esthwaite.hfx"
    assert hfx_bytes("Esthwaite", read_config(path)) == path.read_bytes()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TEXT + "methd = revised\n", 'line 14: Unknown setting "methd". Did you mean method?'),
        (TEXT + "method = new\n", "line 14, method"),
        (TEXT + "albedo = 0.1\nalbedo = 0.2\n", "line 15: albedo is already set"),
        (TEXT + "latitude = 3\n", "belongs on line 8"),
        (TEXT.replace("3600", "hourly"), "line 4"),
        (TEXT.replace("-38.1", "nan"), "line 8"),
        (TEXT.replace("280", "1,280"), "could mean 1280 or 1.280"),
        (TEXT.replace("Qe, Qh", ""), "line 3"),
        (BARE.replace("2.5\n", ""), "13 lines"),
        (BARE.replace("2.5\n", "") + "method = revised\n", "line 7"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(LhfaError, match=re.escape(words)):
        read(text)


@settings(max_examples=300)
@given(damaged([TEXT.encode(), hfx_bytes("L", EVERYTHING)]))
def test_any_hfx_gives_settings_or_a_clear_error(content):
    try:
        found = read(content)
    except LhfaError as error:
        assert "L.hfx" in str(error)
    else:
        assert read(hfx_bytes("L", found)) == found


@given(damaged([b"figWidth\t6\rfigRes\t150\rfigType\tpng\rleftMargin\t.75\r"]))
def test_any_plt_gives_a_style_or_a_clear_error(content):
    try:
        style = read_style(Source("L.plt", Path(), content=content), [])
    except LhfaError as error:
        assert "L.plt" in str(error)
    else:
        assert style.width > style.left + style.right
