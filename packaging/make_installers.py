"""Build this system's installers into dist/. With `bundle`, stop at the folder bundle."""

import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

from PIL import Image
from places import BUNDLE, DIST, HERE, NAME, STAGED, STEM
from start import QT_LIBRARIES, ROOT
from windows_installer import windows_installer

from lhfa_core.version import PROGRAM, __version__

DOWNLOAD_LIMIT = 150e6  # bytes


def run(*command: object) -> None:
    subprocess.run([str(word) for word in command], check=True)


def _windows_version_details() -> str:
    numbers = (*map(int, re.findall(r"\d+", __version__)[:3]), 0)
    details = {
        "ProductName": PROGRAM,
        "FileDescription": PROGRAM,
        "ProductVersion": __version__,
        "FileVersion": __version__,
    }
    table = ", ".join(f"StringStruct({name!r}, {text!r})" for name, text in details.items())
    return (
        f"VSVersionInfo(ffi=FixedFileInfo(filevers={numbers}, prodvers={numbers}), kids=["
        f"StringFileInfo([StringTable('040904B0', [{table}])]), "
        "VarFileInfo([VarStruct('Translation', [1033, 1200])])])"
    )


def stage() -> None:
    shutil.rmtree(STAGED, ignore_errors=True)
    STAGED.mkdir(parents=True)
    with Image.open(ROOT / "resources" / "icon.png") as icon:
        icon.save(STAGED / "icon.ico")
        icon.save(STAGED / "icon.icns")
    (STAGED / "version.txt").write_text(_windows_version_details(), encoding="utf-8")


def bundle() -> None:
    stage()
    run(
        sys.executable,
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--log-level=WARN",
        "--distpath",
        DIST,
        "--workpath",
        ROOT / "build" / "pyinstaller",
        HERE / "lhfa.spec",
    )


def _ownerless(member: tarfile.TarInfo) -> tarfile.TarInfo:
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


def portable_archive() -> Path:
    target = DIST / f"{STEM}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(target, "w:gz", compresslevel=6) as archive:
        archive.add(BUNDLE, NAME, filter=_ownerless)
    return target


def debian_package() -> Path:
    tree = STAGED / "deb"
    shutil.copytree(BUNDLE, tree / "opt" / NAME, symlinks=True)
    copies = {
        f"applications/{NAME}.desktop": HERE / "linux" / f"{NAME}.desktop",
        f"mime/packages/{NAME}.xml": HERE / "linux" / f"{NAME}.xml",
        f"icons/hicolor/512x512/apps/{NAME}.png": ROOT / "resources" / "icon.png",
        f"icons/hicolor/scalable/apps/{NAME}.svg": ROOT / "resources" / "icon.svg",
        f"doc/{NAME}/copyright": ROOT / "LICENSE",
    }
    for place, source in copies.items():
        (tree / "usr/share" / place).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, tree / "usr/share" / place)
    for folder in ("usr/bin", "DEBIAN"):
        (tree / folder).mkdir()
    for command in ("lhfa", "lhfa-gui"):
        (tree / "usr/bin" / command).symlink_to(f"/opt/{NAME}/{command}")
    architecture = subprocess.check_output(["dpkg", "--print-architecture"], text=True).strip()
    control = {
        "Package": NAME,
        "Version": __version__,
        "Architecture": architecture,
        "Maintainer": f"{PROGRAM} contributors",
        "Section": "science",
        "Priority": "optional",
        "Installed-Size": sum(file.lstat().st_size for file in tree.rglob("*")) // 1024,
        "Depends": ", ".join(
            [f"libc6 (>= {platform.libc_ver()[1]})", "libstdc++6", *QT_LIBRARIES.values()]
        ),
        "Recommends": "shared-mime-info, desktop-file-utils, libwayland-cursor0, libwayland-egl1",
        "Description": "surface energy budget of a lake, from its buoy's records",
    }
    (tree / "DEBIAN" / "control").write_text(
        "".join(f"{key}: {value}\n" for key, value in control.items()), encoding="utf-8"
    )
    target = DIST / f"{NAME}_{__version__}_{architecture}.deb"
    run("dpkg-deb", "--root-owner-group", "-Zxz", "--build", tree, target)
    return target


def disk_image() -> Path:
    content, target = STAGED / "dmg", DIST / f"{STEM}-macos-{platform.machine()}.dmg"
    content.mkdir()
    run("ditto", DIST / f"{PROGRAM}.app", content / f"{PROGRAM}.app")
    (content / "Applications").symlink_to("/Applications")
    run(
        "hdiutil",
        "create",
        "-ov",
        "-format",
        "UDZO",
        "-volname",
        PROGRAM,
        "-srcfolder",
        content,
        target,
    )
    return target


def main(arguments: list[str]) -> None:
    if arguments not in ([], ["bundle"]):
        sys.exit(__doc__)
    os.umask(0o022)
    bundle()
    if arguments:
        return
    if sys.platform == "win32":
        made = [windows_installer()]
    elif sys.platform == "darwin":
        made = [disk_image()]
    else:
        made = [portable_archive(), *([debian_package()] if shutil.which("dpkg-deb") else [])]
    for path in made:
        print(f"{path}: {path.stat().st_size / 1e6:.0f} MB")
    if any(path.stat().st_size > DOWNLOAD_LIMIT for path in made):
        sys.exit(
            f"A download is over {DOWNLOAD_LIMIT / 1e6:.0f} MB. See what has grown in {BUNDLE}."
        )


if __name__ == "__main__":
    main(sys.argv[1:])
