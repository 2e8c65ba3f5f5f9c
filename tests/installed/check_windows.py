"""The Windows installer and the program that it installs. Only `.ci/windows checks` runs these.

They install and uninstall for the current user. That stage prepares build/checks: the installer
of a stand-in earlier version, and results that were computed on Linux.
"""

import _winapi
import csv
import ctypes
import filecmp
import os
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import pandas as pd
import pytest

from lhfa_core.version import PROGRAM, __version__
from tests.installed import windows_system as windows
from tests.installed.check_frozen import BARE, BUNDLE, run
from tests.installed.windows_system import UNINSTALL_KEY, registry_value, wait_for
from tests.outside import FIELD, REFERENCE
from tests.support import results

ROOT = Path(__file__).parents[2]
PREPARED = ROOT / "build" / "checks"
INSTALLER = ROOT / "dist" / f"lake-heat-flux-analyzer-{__version__}-setup.exe"
HOME = Path(os.environ["LOCALAPPDATA"], "Programs", PROGRAM)
SHORTCUT = Path(os.environ["APPDATA"], "Microsoft/Windows/Start Menu/Programs", f"{PROGRAM}.lnk")
COMMAND, WINDOW = HOME / "lhfa.exe", HOME / "lhfa-gui.exe"


def files_in(folder):
    return {file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file()}


def contents(folder):
    return {name: (folder / name).read_bytes() for name in files_in(folder)}


def copy_lake(folder, name):
    folder.mkdir(parents=True)
    for file in (REFERENCE / "Temperate").glob("Temperate.*"):
        shutil.copyfile(file, folder / (name + file.suffix))
    return folder / f"{name}.hfx"


def uninstall():
    # It copies itself away and returns at once. Its entry is the last thing that it removes.
    run(HOME / "uninstall.exe", "/S")
    wait_for(lambda: not registry_value(UNINSTALL_KEY, "DisplayName"), "the uninstaller")


@pytest.fixture
def clean_computer():
    if (HOME / "uninstall.exe").exists():
        uninstall()
    shutil.rmtree(HOME, ignore_errors=True)


@pytest.fixture
def installed():
    if not COMMAND.exists() or not filecmp.cmp(COMMAND, BUNDLE / COMMAND.name, shallow=False):
        run(INSTALLER, "/S")


def test_the_bundle_is_small_and_holds_no_library_twice():
    assert sum(file.stat().st_size for file in BUNDLE.rglob("*")) < 230e6
    large = Counter(file.name for file in BUNDLE.rglob("*.dll") if file.stat().st_size > 1e6)
    assert set(large.values()) == {1}, large


def test_installing_over_an_earlier_version(clean_computer):
    run(PREPARED / "earlier-setup.exe", "/S")
    assert registry_value(UNINSTALL_KEY, "DisplayVersion") == "1.0.0"
    assert (HOME / "_internal" / "outdated.dll").is_file()
    (HOME / "notes.txt").write_text("mine")
    run(INSTALLER, "/S")
    assert files_in(HOME) == files_in(BUNDLE) | {"uninstall.exe", "notes.txt"}
    assert registry_value(UNINSTALL_KEY, "DisplayVersion") == __version__
    assert SHORTCUT.is_file()
    assert __version__ in run(COMMAND, "--version")


def test_the_self_test_passes(installed):
    assert "The self-test passed." in run(WINDOW, "--self-test")


def test_the_licences_are_installed(installed):
    licences = contents(HOME / "_internal" / "licences")
    assert b"GNU LESSER GENERAL PUBLIC LICENSE" in licences["LGPL-3.txt"]
    assert b"GNU GENERAL PUBLIC LICENSE" in licences["GPL-3.txt"]
    for name in ("Python", "numpy", "scipy", "matplotlib"):
        assert len(licences[f"{name}.txt"]) > 1000


@pytest.mark.parametrize("method", ["original", "revised"])
@pytest.mark.parametrize("name", ["Temperate", "Esthwaite"])
def test_results_are_those_of_linux(installed, name, method, tmp_path, request):
    folder = REFERENCE / name
    if name == "Esthwaite":
        request.getfixturevalue("field")
        folder = FIELD / "esthwaite"
    run(COMMAND, "run", folder / f"{name}.hfx", "--set", f"method={method}", "--out", tmp_path)
    places = tmp_path, PREPARED / method
    here, on_linux = (results(place, name) for place in places)
    assert len(here) > 5
    # The revised method keeps its numbers to the solver's tolerance; the original, to the byte.
    pd.testing.assert_frame_equal(here, on_linux, rtol=1e-4, atol=0)
    if method == "original":
        assert filecmp.cmp(*(place / f"{name}_results.txt" for place in places), shallow=False)


def test_a_double_click_opens_a_lake_with_spaces_and_accents(installed, tmp_path):
    hfx = copy_lake(tmp_path / "Données du lac" / "Łódź 2021", "Lac d'été")
    with windows.users_file_type(".hfx"):
        os.startfile(hfx)
    windows.close_window(wait_for(lambda: windows.window_titled("Lac d'été"), "the lake's window"))


def test_a_running_program_is_neither_replaced_nor_removed(installed, tmp_path):
    before = files_in(HOME)
    with subprocess.Popen([WINDOW, copy_lake(tmp_path / "lake", "Open lake")], env=BARE):
        window = wait_for(lambda: windows.window_titled("Open lake"), "the window")
        try:
            run(INSTALLER, "/S", status=2)
            # With `_?=`, which must have no quotes, the uninstaller stays and gives its status.
            assert subprocess.call(f'"{HOME}\\uninstall.exe" /S _?={HOME}') == 2
        finally:
            windows.close_window(window)
    assert files_in(HOME) == before


@pytest.mark.parametrize("held", ["results.txt", "run.json"])
@pytest.mark.parametrize(
    ("access", "sharing"),
    [
        pytest.param(_winapi.GENERIC_READ, windows.SHARE_READ_WRITE, id="reading"),
        pytest.param(_winapi.GENERIC_WRITE, windows.SHARE_READ, id="writing"),
        pytest.param(_winapi.GENERIC_WRITE, windows.SHARE_NOTHING, id="alone"),
    ],
)
def test_a_file_held_open_is_named_and_nothing_changes(installed, tmp_path, held, access, sharing):
    hfx = copy_lake(tmp_path / "lake", "Mere")
    run(COMMAND, "run", hfx)
    before = contents(hfx.parent)
    again = (COMMAND, "run", hfx, "--set", "resolution=86400", "outputs=Qe")
    with windows.held_open(hfx.with_name(f"Mere_{held}"), access, sharing):
        refusal = run(*again, status=1)
    assert f"Mere_{held}" in refusal and "open in another program" in refusal
    assert contents(hfx.parent) == before
    run(*again)
    assert contents(hfx.parent)["Mere_results.txt"] != before["Mere_results.txt"]


@pytest.mark.parametrize("code_page", [437, 850, 65001])
def test_the_console_shows_any_name_in_any_code_page(installed, tmp_path, code_page):
    hfx = copy_lake(tmp_path / "lake", "Søvatn-Łódź")
    status, screen = windows.shown_on_console([COMMAND, "run", hfx], code_page)
    assert status == 0 and "Søvatn-Łódź_results.txt" in screen, screen.strip()


def test_redirected_output_escapes_what_its_code_page_lacks(installed, tmp_path):
    assert ctypes.windll.kernel32.GetACP() == 1252
    hfx = copy_lake(tmp_path / "lake", "Søvatn-Łódź")
    assert r"Søvatn-\u0141ód\u017a_results.txt" in run(COMMAND, "run", hfx)


def test_a_batch_runs_in_parallel(installed, tmp_path):
    names = ["Mere", "Søvatn", "Lac d'été", "Łódź"]
    for name in names:
        copy_lake(tmp_path / "my lakes" / name, name)
    out = tmp_path / "out"
    run(COMMAND, "batch", tmp_path / "my lakes", "--out", out, "--jobs", 2)
    with (out / "summary.csv").open(encoding="utf-8-sig") as summary:
        statuses = {row["lake"]: row["status"] for row in csv.DictReader(summary)}
    assert statuses == dict.fromkeys(names, "ok")
    on_linux = (PREPARED / "original" / "Temperate_results.txt").read_bytes()
    assert [file.read_bytes() == on_linux for file in out.rglob("*_results.txt")] == [True] * 4


@pytest.mark.parametrize("name", ["Aux", "con"])
def test_a_name_that_windows_reserves_is_refused(installed, tmp_path, name):
    download = ROOT / "tests" / "stored" / "1" / "download.csv"
    refusal = run(COMMAND, "import", download, "--lake", name, "--out", tmp_path, status=1)
    assert name in refusal and "Windows" in refusal
    assert not files_in(tmp_path)


def test_uninstalling_leaves_only_the_users_files(installed):
    for name in ("notes.txt", "_internal/Mere.hfx"):
        (HOME / name).write_text("mine")
    uninstall()
    assert contents(HOME) == {"notes.txt": b"mine", "_internal/Mere.hfx": b"mine"}
    assert not SHORTCUT.exists()
    assert registry_value(r"Software\Classes\.hfx") is None
