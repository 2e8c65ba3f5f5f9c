"""The outputs as the lists offer them: by topic, and with what each lacks."""

from collections.abc import Iterable, Mapping

from lhfa_core.lake.contents import supplied_by
from lhfa_core.lake.finding import Lake
from lhfa_core.settings.availability import what_is_lacking
from lhfa_core.settings.config import NEW_CONFIGURATION
from lhfa_core.settings.outputs import OUTPUTS, Group, lacking_inputs

HEAT_BUDGET = ("Qsin", "Qlnet", "Qe", "Qh", "Qtot", "Evap", "wTemp")
_WITHOUT_A_BUDGET = ("u10N", "Qlin", "rhoa", "wTemp")
_LISTED = {
    "Heat budget": HEAT_BUDGET,
    "Radiation": ("Qs", "Qsr", "Qlin", "Qlout"),
    "Wind and stability": ("tau", "uSt_a", "uSt_aN", "u10", "u10N", "obu"),
    "Air and water": ("t10", "rh10", "rhoa", "rhoa10", "rhow"),
}
_WATER_SIDE, _COEFFICIENTS, _QUALITY = (
    "Stored heat, mixing and gas",
    "Transfer coefficients",
    "Uncertainty and quality",
)


def _topic(code: str) -> str:
    if code.endswith("_sd") or OUTPUTS[code].group is Group.ROW:
        return _QUALITY
    return _WATER_SIDE if OUTPUTS[code].extra else _COEFFICIENTS


def by_topic(codes: Iterable[str]) -> dict[str, list[str]]:
    others = list(codes)
    topics = {
        topic: [code for code in listed if code in others] for topic, listed in _LISTED.items()
    }
    others = [code for code in others if not any(code in listed for listed in _LISTED.values())]
    for topic in (_WATER_SIDE, _COEFFICIENTS, _QUALITY):
        topics[topic] = [code for code in others if _topic(code) == topic]
    return {topic: listed for topic, listed in topics.items() if listed}


def first_outputs(lake: Lake | None) -> tuple[str, ...]:
    """As much of the heat budget as the lake's files allow."""

    def possible(codes: tuple[str, ...]) -> tuple[str, ...]:
        if lake is None:
            return codes
        longwave = NEW_CONFIGURATION["longwave"]
        return tuple(
            code for code in codes if not lacking_inputs(code, "revised", lake.inputs, longwave)
        )

    return possible(HEAT_BUDGET) or possible(_WITHOUT_A_BUDGET)[:1] or HEAT_BUDGET


def lacks(texts: Mapping[str, str], lake: Lake | None) -> dict[str, str]:
    """In words, for each output that cannot be computed with these settings and files."""
    supplied = supplied_by(lake) if lake else None
    lacking = {code: what_is_lacking(code, texts, supplied) for code in OUTPUTS}
    return {code: words for code, words in lacking.items() if words}
