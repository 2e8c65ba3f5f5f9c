"""The surface energy budget of a lake, from its buoy's records. See docs/python.md.

Only the names in `__all__` are public. They load on first use, so that the window and
`lhfa --version` start without numpy and pandas.
"""

from importlib import import_module
from typing import Any

from lhfa_core.version import __version__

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


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
