"""The surface energy budget of a lake, from its buoy's records. See docs/python.md.

Only the names in `__all__` are public. They load on first use, so that the window and
`lhfa --version` start without numpy and pandas.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lhfa_core.version import __version__

if TYPE_CHECKING:
    from lhfa_core.analysis import analyze
    from lhfa_core.base.errors import LhfaError
    from lhfa_core.batch.running import run_batch
    from lhfa_core.lake.hfx import read_config
    from lhfa_core.results.result import Result
    from lhfa_core.revised.bulk import bulk_fluxes
    from lhfa_core.settings.config import Config
    from lhfa_core.studies.flux_comparison import compare_fluxes
    from lhfa_core.studies.profiles import fit_profiles
    from lhfa_core.studies.scheme_spread import compare_schemes

_HOMES = {
    "Config": "settings.config",
    "LhfaError": "base.errors",
    "Result": "results.result",
    "analyze": "analysis",
    "bulk_fluxes": "revised.bulk",
    "read_config": "lake.hfx",
    "run_batch": "batch.running",
    "compare_schemes": "studies.scheme_spread",
    "fit_profiles": "studies.profiles",
    "compare_fluxes": "studies.flux_comparison",
}

__all__ = [
    "Config",
    "LhfaError",
    "Result",
    "__version__",
    "analyze",
    "bulk_fluxes",
    "compare_fluxes",
    "compare_schemes",
    "fit_profiles",
    "read_config",
    "run_batch",
]


if not TYPE_CHECKING:  # a type checker would take any misspelt name to exist

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
