import importlib
import shutil
from pathlib import Path

import pytest

import lhfa_core

ROOT = Path(__file__).parents[1]


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "packaging")
    return importlib.import_module


@pytest.mark.skipif(not shutil.which("makensis"), reason="NSIS is not installed")
def test_the_windows_installer_compiles_and_removes_only_its_own_files(
    script, tmp_path, monkeypatch
):
    build = script("make_installers")
    monkeypatch.setattr(build, "STAGED", tmp_path / "staged")
    (tmp_path / "app" / "_internal").mkdir(parents=True)
    (tmp_path / "app" / "_internal" / "a b.dll").write_text("x")
    build.stage()
    packing = script("windows_installer")
    installer = packing.windows_installer(
        tmp_path / "app", tmp_path / "app-setup.exe", icon=build.STAGED / "icon.ico"
    )
    assert installer.read_bytes().startswith(b"MZ")
    assert packing.uninstall_list(tmp_path / "app").splitlines() == [
        'Delete "$INSTDIR\\_internal\\a b.dll"',
        'RMDir "$INSTDIR\\_internal"',
    ]


def test_a_user_who_is_not_root_is_given_the_command(script, monkeypatch, capsys):
    start = script("start")
    monkeypatch.setattr(start.sys, "platform", "linux")
    monkeypatch.setattr(start.os, "geteuid", lambda: 1000, raising=False)
    monkeypatch.setattr(start.shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setattr(start, "loads", lambda library: "cursor" not in library)
    monkeypatch.setattr(start, "run", pytest.fail)
    start.provide_qt_libraries()
    assert "sudo apt-get install -y libxcb-cursor0\n" in capsys.readouterr().out


def test_the_citation_has_this_version():
    assert f"\nversion: {lhfa_core.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")
