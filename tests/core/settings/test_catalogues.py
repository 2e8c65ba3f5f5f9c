import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from lhfa_core import Config, analyze
from lhfa_core.base.notices import Need
from lhfa_core.lake.hfx import POSITIONAL
from lhfa_core.settings.config import SETTINGS
from lhfa_core.settings.topics import TOPICS
from tests.support import config, results, weather

WITH_A_NEW_INPUT = """
import sys
from lhfa_core.settings.inputs import INPUTS, Input
INPUTS["mud"] = Input("mud", "sediment temperature", "°C", -5, 40, ("temperature",), spike=3)
from lhfa_core.cli import main
download, lake = sys.argv[1:]
assert not main(["import", download, "--lake", "Temperate", "--out", lake, "--map", "mud=probe"])
assert not main(["check", lake])
assert not main(["run", lake, "--set", "method=revised", "plot=N", "--format", "html"])
"""


def test_a_new_input_is_one_entry_in_the_catalogue(lake, tmp_path):
    time = pd.read_csv(lake / "Temperate.wtr", sep="\t").iloc[:, 0]
    fahrenheit = 50 + pd.Series(range(time.size)) % 7 / 10
    fahrenheit[[20, 40]] = 68, 140
    pd.DataFrame({"time": time, "probe (F)": fahrenheit}).to_csv(tmp_path / "new.csv", index=False)
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", WITH_A_NEW_INPUT, tmp_path / "new.csv", lake],
        capture_output=True,
        encoding="utf-8",
        cwd=Path(__file__).parents[3],
    )
    assert done.returncode == 0, done.stderr
    assert "Temperate.mud: 1 spike (the first is 20 °C" in done.stderr
    assert "Temperate.mud: 1 impossible value, outside -5 to 40 °C" in done.stderr


def test_every_setting_has_a_place_in_the_window_and_in_the_help():
    placed = [*POSITIONAL, *(name for names in TOPICS.values() for name in names)]
    assert sorted([*placed, "extra_outputs", "assumed"]) == sorted(SETTINGS)
    help_text = " ".join(Config.__doc__.split())
    assert all(f"{name} {one.label}: " in help_text for name, one in SETTINGS.items())


def test_the_recommended_settings_are_the_same_in_python_and_on_the_command_line(lake, lhfa):
    lhfa("run", lake, "--recommended", "--set", "plot=N", "Longwave=crawford-duchon")
    by_flag = results(lake)["Qtot"]
    spelt_out = ["method=revised", "longwave_reflection=Y", "accuracy_scheme=20"]
    lhfa("run", lake, "--set", "plot=N", *spelt_out)
    assert by_flag.equals(results(lake)["Qtot"])
    expected = Config(longwave="multisite", longwave_reflection=True, accuracy_scheme=15)
    assert Config.recommended(accuracy_scheme=15) == expected


@pytest.mark.parametrize(
    ("outputs", "named"),
    [("Qe", 0), ("Qlin", 1), ("Qtot", 2), ("Qtot, Qtot_sd", 3)],
)
def test_one_note_names_what_the_recommendation_would_change(outputs, named):
    def notes(settings):
        notices = analyze(weather(), settings).notices
        return [notice for notice in notices if "multisite" in notice or notice.needs]

    found = notes(config(outputs=outputs))
    assert [note.count("=") for note in found] == ([named] if named else [])
    assert all(note.needs == (Need("recommended"),) for note in found)
    site = {"latitude": 47, "altitude": 400}
    recommended = analyze(weather(), Config.recommended(outputs=outputs, **site))
    assert not any(Need("recommended") in notice.needs for notice in recommended.notices)
