# The PyInstaller spec for every system. make_installers.py prepares build/staged, then runs it.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_submodules

ROOT = Path(SPECPATH).parent
STAGED = ROOT / "build" / "staged"
sys.path[:0] = [str(ROOT), SPECPATH]

from bundle_licences import write_licences

from lhfa_core.version import PROGRAM, __version__

# pandas serves only the Python interface; Dask and the upload page serve only a checkout.
EXCLUDED = """
    pandas dask distributed readline tkinter IPython pytest _pytest hypothesis mypy setuptools
    pkg_resources openpyxl AirSeaFluxCode lxml yaml psutil jinja2 pygments tornado
    charset_normalizer PySide6.QtNetwork PySide6.QtDBus PySide6.QtOpenGL PySide6.QtQml
    PySide6.QtQuick PySide6.QtTest scipy.stats scipy.signal scipy.ndimage scipy.interpolate
    scipy.integrate PIL.AvifImagePlugin PIL._avif PIL.ImageTk PIL.ImageCms PIL._imagingcms
    PIL._webp PIL._imagingft lhfa_core.web flask waitress werkzeug selenium
    scipy.io._fast_matrix_market._fmm_core
""".split()  # noqa: SIM905
# matplotlib loads these by name, one for each file type.
BACKENDS = ["Agg", "QtAgg", "pdf", "svg", "ps"]
UNUSED_FILES = re.compile(
    r"Qt6?(Qml|Quick|Pdf|VirtualKeyboard|Network|EglF|WlShell)|opengl32sw|virtualkeyboard"
    r"|/(tls|generic|egldeviceintegrations|networkinformation|xcbglintegrations|translations)/"
    r"|q(direct2d|eglfs|linuxfb|minimal|vkkhrdisplay|vnc|gtk3|pdf|tiff|webp|wbmp|tga|gif)"
    r"|wayland-graphics-integration-client|wl-shell|sample_data"
)
# On Linux, what the graphics drivers and the desktop also use must come from the user's system,
# so only these are taken from the build machine's. The .deb depends on the others.
FROM_BUILD_MACHINE = re.compile(r"lib(python|bz2|crypto|ssl|ffi|lzma|mpdec|xcb-)")


def wanted(entry):
    name, source, kind = entry
    if kind == "BINARY" and re.match(r"/(usr/)?lib", source) and "-packages/" not in source:
        return bool(FROM_BUILD_MACHINE.match(name))
    return not UNUSED_FILES.search(name.replace("\\", "/"))


def modules_of(package):
    return collect_submodules(package, lambda name: not f"{name}.".startswith("lhfa_core.web."))


# One analysis serves both programs: they need nearly the same modules, and it takes minutes.
found = Analysis(
    [str(ROOT / "packaging" / script) for script in ("launch_cli.py", "launch_gui.py")],
    pathex=[str(ROOT)],
    hiddenimports=[*modules_of("lhfa_core"), *modules_of("lhfa_gui")],
    excludes=EXCLUDED,
    hooksconfig={"matplotlib": {"backends": BACKENDS}},
    datas=[(str(ROOT / name), f"lhfa_core/bundled/{name}") for name in ("docs", "resources")],
)
binaries = [entry for entry in found.binaries if wanted(entry)]
modules = PYZ(found.pure)


def executable(name, console, without):
    # That hook gives matplotlib a new folder at each start, and so makes it list the fonts again.
    left_out = {"pyi_rth_mplconfig", *without}
    windows = {"icon": str(STAGED / "icon.ico"), "version": str(STAGED / "version.txt")}
    extra = windows if sys.platform == "win32" else {}
    return EXE(
        modules,
        [entry for entry in found.scripts if entry[0] not in left_out],
        exclude_binaries=True,
        name=name,
        console=console,
        upx=False,
        **extra,
    )


licences = write_licences(STAGED / "licences", [*found.pure, *binaries])
folder = COLLECT(
    executable("lhfa", console=True, without=["launch_gui", "pyi_rth_pyside6"]),
    executable("lhfa-gui", console=False, without=["launch_cli"]),
    binaries,
    [entry for entry in found.datas if wanted(entry)],
    Tree(str(licences), "licences"),
    name="lake-heat-flux-analyzer",
    upx=False,
)
if sys.platform == "darwin":
    BUNDLE(
        folder,
        name=f"{PROGRAM}.app",
        icon=str(STAGED / "icon.icns"),
        bundle_identifier="app.lake-heat-flux-analyzer",
        version=__version__,
        info_plist={
            "CFBundleExecutable": "lhfa-gui",
            "LSBackgroundOnly": False,
            "NSHighResolutionCapable": True,
            "CFBundleDocumentTypes": [
                {
                    "CFBundleTypeName": f"{PROGRAM} configuration",
                    "CFBundleTypeExtensions": ["hfx"],
                    "CFBundleTypeIconFile": "icon.icns",
                    "CFBundleTypeRole": "Editor",
                    "LSHandlerRank": "Owner",
                }
            ],
        },
    )
