import hashlib
import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest
from PIL import Image

import lhfa_core
from lhfa_core.cli import main
from tests.support import edit, rename_lake, results, set_line


def in_new_process(*arguments, **environment):
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command,
        env=os.environ | environment,
        capture_output=True,
        cwd=Path(__file__).parents[3],
        check=True,
    )


def test_version_and_wrong_usage(capsys):
    for arguments, status in (
        (["--version"], 0),
        ([], 2),
        (["run", "x", "--set", "latitude"], 2),
        (["run", "x", "--format", "doc"], 2),
    ):
        with pytest.raises(SystemExit) as stopped:
            main(arguments)
        assert stopped.value.code == status
    assert lhfa_core.__version__ in capsys.readouterr().out


def test_a_run_loads_nothing_that_it_does_not_need(lake):
    code = "import sys, lhfa_core.cli as c; c.main(sys.argv[1:]); print(*sys.modules)"
    loaded = set(in_new_process("-c", code, "run", lake).stdout.decode(errors="replace").split())
    assert "numpy" in loaded
    assert not loaded & {"PySide6", "pandas", "matplotlib", "scipy"}


def test_a_run_writes_results_and_their_record(lake, lhfa):
    assert "misplaced bracket" in lhfa("run", lake / "Temperate.hfx", "--set", "latitude=50")
    content = (lake / "Temperate_results.txt").read_bytes()
    assert content.count(b"\r\n") == content.count(b"\n") == 121
    record = json.loads((lake / "Temperate_run.json").read_text("utf-8"))
    assert (record["version"], record["settings"]["latitude"]) == (lhfa_core.__version__, "50")
    assert {
        "name": "Temperate.rh",
        "sha256": hashlib.sha256((lake / "Temperate.rh").read_bytes()).hexdigest(),
    } in record["inputs"]
    assert any("bracket" in notice["text"] for notice in record["notices"])


def test_different_results_are_kept_as_bak(lake, lhfa):
    lhfa("run", lake)
    lhfa("run", lake)
    assert not list(lake.glob("*.bak"))
    first = (lake / "Temperate_results.txt").read_bytes()
    lhfa("run", lake, "--set", "outputs=Qe")
    assert (lake / "Temperate_results.txt.bak").read_bytes() == first


def test_figures_follow_the_plt_file(lake, lhfa):
    (lake / "Temperate.plt").write_bytes(
        b"figUnits\tcentimeters\rfigWidth\t12.7\rfigHeight\t7.62\rfigRes\t100\rfontName\tNo "
        b"Such\rheatMapMin\t0\r"
    )
    lhfa("run", lake, "--set", "plot=Y", "write=N", "outputs=Qe,obu")
    assert {file.name for file in lake.glob("*_*")} == {"Temperate_Qe.png", "Temperate_obu.png"}
    with Image.open(lake / "Temperate_Qe.png") as picture:
        assert picture.size == (500, 300)


@pytest.mark.parametrize(
    ("kind", "start"), [("eps", b"%!PS"), ("tiff", b"II"), ("jpeg", b"\xff\xd8"), ("bmp", b"BM")]
)
def test_matlabs_figure_types(lake, lhfa, kind, start):
    (lake / "Temperate.plt").write_text(f"figType\t{kind}\n")
    lhfa("run", lake, "--set", "plot=Y", "outputs=Qe")
    assert (lake / f"Temperate_Qe.{kind}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda lake: (lake / "Temperate.airT").unlink(), "lacks Temperate.airT"),
        (
            lambda lake: edit(lake / "Temperate.hfx", "Qh,", "Qhh,"),
            'line 3, outputs: unknown output "Qhh". Did you mean Qh?',
        ),
        (lambda lake: set_line(lake / "Temperate.hfx", 5, "0"), "line 5, wind height"),
        (
            lambda lake: (lake / "Temperate.rh").write_text("2001-01-01 00:00\t50\n"),
            "no time stamps in common",
        ),
        (lambda lake: (lake / "Temperate.rh").write_text(""), "Temperate.rh is empty"),
        (lambda lake: (lake / "Temperate.rh.txt").write_text(""), "Keep one"),
        (lambda lake: (lake / "Other.wnd").write_text(""), "--lake"),
    ],
)
def test_a_refusal_names_its_cause_and_keeps_earlier_results(lake, lhfa, damage, words):
    lhfa("run", lake)
    before = (lake / "Temperate_results.txt").read_bytes()
    damage(lake)
    assert words in lhfa("run", lake, status=1)
    assert (lake / "Temperate_results.txt").read_bytes() == before


@pytest.mark.skipif(os.name == "nt", reason="Windows has no read-only folders by mode")
def test_a_read_only_folder(lake, lhfa, tmp_path):
    lake.chmod(0o555)
    try:
        assert "read-only" in lhfa("run", lake, status=1)
        lhfa("run", lake, "--out", tmp_path / "else where")
    finally:
        lake.chmod(0o755)
    assert len(results(tmp_path / "else where")) == 120


def test_a_results_file_held_open(lake, lhfa, monkeypatch):
    lhfa("run", lake)
    before = {file: file.read_bytes() for file in lake.iterdir()}

    def refuse(*_):
        raise PermissionError(13, "Permission denied")  # what Windows says of a file in use

    monkeypatch.setattr(Path, "replace", refuse)
    assert "open in another program" in lhfa("run", lake, "--set", "outputs=Qe", status=1)
    assert {file: file.read_bytes() for file in lake.iterdir()} == before


def test_a_zip_runs_like_a_folder_and_nothing_escapes(lake, lhfa, tmp_path):
    lhfa("run", lake)
    inner = tmp_path / "a" / "b"
    inner.mkdir(parents=True)
    with zipfile.ZipFile(inner / "upload.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for file in lake.glob("Temperate.*"):
            archive.write(file, f"../../{file.name}")
            archive.writestr(f"__MACOSX/._{file.name}", b"\0\5\x16\7")
    lhfa("run", inner / "upload.zip")
    pd.testing.assert_frame_equal(results(inner), results(lake))
    assert {path.name for path in tmp_path.iterdir()} == {"a", "lake"}
    assert len(list(inner.iterdir())) == 3


def test_several_lakes_in_one_folder(lake, lhfa):
    (lake / "Other.wtr").write_text("2020-01-01 00:00\t4\n")
    assert "no Other.hfx" in lhfa("run", lake, "--lake", "other", "--set", "plot=N")
    assert results(lake, "Other")["wTemp"].tolist() == [4]


def test_time_zone_and_locale_change_nothing(lake, tmp_path):
    for file in lake.glob("Temperate.*"):  # across the start of summer time in Europe
        text = file.read_text().replace("2021-06-", "2021-03-").replace("2021-07-", "2021-04-")
        file.write_text(text)
    rename_lake(lake, "Võrtsjärv")
    places = {"UTC": "C.UTF-8", "Europe/Berlin": "de_DE.UTF-8", "Pacific/Chatham": "C"}
    written = set()
    for number, (zone, locale) in enumerate(places.items()):
        out = tmp_path / str(number)
        in_new_process(
            "-m",
            "lhfa_core",
            "run",
            lake,
            "--out",
            out,
            "--set",
            "method=revised",
            TZ=zone,
            LC_ALL=locale,
            PYTHONIOENCODING="ascii",
        )
        written.add((out / "Võrtsjärv_results.txt").read_bytes())
    assert len(written) == 1
    assert b"2021-03-28 02:00" in written.pop()


def test_the_example_is_seeded_and_warns_only_of_its_dead_anemometer(example, lhfa, tmp_path):
    lhfa("example", tmp_path)
    assert all(
        file.read_bytes() == (tmp_path / file.name).read_bytes() for file in example.iterdir()
    )
    (warning,) = (line for line in lhfa("run", tmp_path).splitlines() if "warning" in line)
    assert "no wind speed for 21 days" in warning
    means = results(tmp_path, "SimulatedLake").mean()
    assert 1 < means["Evap"] < 5 and 0 < means["Qh"] < means["Qe"] < means["Qsin"]


def test_lakes_with_par_alone_and_no_configuration(field, lhfa, tmp_path):
    quick = ("--out", tmp_path, "--set", "plot=N", "resolution=3600")
    assert "latitude = 46.0082" in lhfa("run", field / "sparkling", *quick, "outputs=Qtot")
    assert results(tmp_path, "sparkling")["Qtot"].notna().all()
    lhfa("run", field / "mendota", *quick, "outputs=wTemp,Qsin,u10N,Qlout")
    assert results(tmp_path, "mendota").notna().mean().min() > 0.9
    assert "mendota.airT" in lhfa("run", field / "mendota", *quick, "outputs=Qe", status=1)
