"""Where a build puts its files, and what it calls them."""

from start import ROOT

from lhfa_core.version import __version__

NAME = "lake-heat-flux-analyzer"
STEM = f"{NAME}-{__version__}"
HERE, DIST, STAGED = ROOT / "packaging", ROOT / "dist", ROOT / "build" / "staged"
BUNDLE = DIST / NAME
