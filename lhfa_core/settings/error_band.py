"""What the standard errors of a run include, for the legend of their band."""

from lhfa_core.base.wording import listed
from lhfa_core.settings.config import Config


def band_legend(code: str, config: Config | None, longwave_estimated: bool) -> str:
    """`code` is that of the output about which the band is drawn."""
    if config is None:
        return "± 1 standard error"
    sources = ["sensors"]
    if code == "Qtot" and longwave_estimated:
        sources.append("long-wave estimate")
    if not config.accuracy_scheme:
        return f"± 1 standard error: {listed(sources)}, not the scheme"
    return f"± 1 standard error: {listed([*sources, f'scheme ({config.accuracy_scheme:g} %)'])}"
