"""Pack the Windows folder bundle in dist/ into its installer. This step also runs on Linux."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from places import BUNDLE, DIST, HERE, STAGED, STEM

from lhfa_core.version import PROGRAM, __version__


def uninstall_list(folder: Path) -> str:
    """The uninstaller names each file, so that anything a user has put in the folder stays."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):
        name = "\\".join(path.relative_to(folder).parts).replace("$", "$$")
        lines.append(f'{"RMDir" if path.is_dir() else "Delete"} "$INSTDIR\\{name}"\n')
    return "".join(lines)


def windows_installer(
    folder: Path = BUNDLE,
    target: Path = DIST / f"{STEM}-setup.exe",
    version: str = __version__,
    icon: Path = STAGED / "icon.ico",
) -> Path:
    compiler = shutil.which("makensis") or shutil.which(
        "makensis", path=os.environ.get("PROGRAMFILES(X86)", "") + r"\NSIS"
    )
    if compiler is None:
        sys.exit("NSIS is not installed. Get it from https://nsis.sourceforge.io")
    with tempfile.TemporaryDirectory() as scratch:
        installed_files = Path(scratch, "uninstall.nsh")
        installed_files.write_text(uninstall_list(folder), encoding="utf-8-sig")
        values = {
            "PROGRAM": PROGRAM,
            "VERSION": version,
            "TARGET": target,
            "FILES": folder / "*",
            "SIZE_KB": sum(file.stat().st_size for file in folder.rglob("*")) // 1024,
            "ICON": icon,
            "UNINSTALL_LIST": installed_files,
        }
        defines = [f"-D{name}={value}" for name, value in values.items()]
        script = str(HERE / "windows" / "installer.nsi")
        subprocess.run([compiler, "-V2", "-WX", *defines, script], check=True)
    return target


if __name__ == "__main__":
    made = windows_installer()
    print(f"{made.name}: {made.stat().st_size / 1e6:.0f} MB")
