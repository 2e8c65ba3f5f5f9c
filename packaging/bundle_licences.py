"""Gathering the licences of everything in the bundle."""

import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
_QT_NOTICE = """\
This program uses Qt and Qt for Python (PySide6), copyright The Qt Company and others,
unchanged and under the GNU Lesser General Public License, version 3: see LGPL-3.txt and GPL-3.txt.
They are separate library files in the folder PySide6, which you may replace with your own builds.
Their source is at https://download.qt.io/official_releases/, and the licences of what Qt itself
includes are at https://doc.qt.io/qt-6/licenses-used-in-qt.html.
"""


def _distributions(entries: Iterable[tuple[str, str, str]]) -> set[str]:
    owners = metadata.packages_distributions()
    tops = {re.split(r"[./\\]", name)[0] for name, _, _ in entries if not name.startswith("lhfa_")}
    return {owner for top in tops for owner in owners.get(top, ())} | {"pyinstaller"}


def _debian_copyrights(entries: Iterable[tuple[str, str, str]]) -> dict[str, Path]:
    """For the libraries that come from the build machine's own system."""
    patterns = [
        f"*/{name}"
        for name, source, _ in entries
        if source.startswith(("/lib", "/usr/lib")) and ".so" in name
    ]
    if not patterns or not shutil.which("dpkg"):
        return {}
    listing = subprocess.run(["dpkg", "-S", *patterns], capture_output=True, text=True).stdout
    files = {
        name: Path("/usr/share/doc", name, "copyright")
        for name in re.findall(r"^[\w.+-]+", listing, re.M)
    }
    return {name: file for name, file in files.items() if file.is_file()}


def write_licences(folder: Path, entries: list[tuple[str, str, str]]) -> Path:
    """`entries` are PyInstaller's lists of modules and libraries."""
    folder.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(ROOT / "LICENSE", folder / "lake-heat-flux-analyzer.txt")
    # Qt's wheels do not carry the GNU texts, and only Linux systems have them.
    shutil.copytree(ROOT / "packaging" / "licences", folder, dirs_exist_ok=True)
    homes = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    python = next(file for home in homes if (file := home / "LICENSE.txt").is_file())
    for name, file in {"Python": python, **_debian_copyrights(entries)}.items():
        shutil.copyfile(file, folder / f"{name}.txt")
    index = [_QT_NOTICE, f"Python {sys.version.split()[0]}"]
    for name in sorted(_distributions(entries), key=str.lower):
        package = metadata.distribution(name)
        files = [
            file
            for file in package.files or ()
            if re.search(r"dist-info/.*(licen[cs]e|copying)", str(file), re.I)
            and "Qt-Commercial" not in file.name  # not the terms under which Qt is used here
        ]
        stated = (
            package.metadata.get_all("License-Expression")
            or package.metadata.get_all("License")
            or [""]
        )
        texts = [file.read_binary() for file in files] or [stated[0].encode()]
        (folder / f"{name}.txt").write_bytes(b"\n\n".join(texts))
        index.append(f"{name} {package.version}")
    (folder / "README.txt").write_text("\n".join(index) + "\n", encoding="utf-8")
    return folder
