"""The outputs as the lists offer them: by topic, and with what each lacks."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from lhfa_core.base.notices import Need
from lhfa_core.lake.contents import supplied_by
from lhfa_core.lake.finding import Lake
from lhfa_core.settings.availability import what_is_lacking
from lhfa_core.settings.outputs import OUTPUTS, Group

HEAT_BUDGET = ("Qsin", "Qlnet", "Qe", "Qh", "Qtot", "Evap", "wTemp")
USUAL = (*HEAT_BUDGET, "Evap_sd", "Qtot_sd", "Qstore", "Qres")  # for a new lake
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


def codes_in(text: str) -> list[str]:
    return list(dict.fromkeys(re.findall(r"[^\s,;]+", text)))


def output_texts(codes: Iterable[str]) -> dict[str, str]:
    """The two settings that hold them."""
    codes = list(dict.fromkeys(codes))
    extra = [code for code in codes if code in OUTPUTS and OUTPUTS[code].extra]
    usual = [code for code in codes if code not in extra]
    return {"outputs": ", ".join(usual), "extra_outputs": ", ".join(extra)}


def supplies(lake: Lake, texts: Mapping[str, str]) -> set[str]:
    """With the inputs that only its station has."""
    return supplied_by(lake, station_in(texts))


def ways_to_inputs(supplied: Collection[str]) -> list[Need]:
    """A station can lend any weather, but not the water's temperature."""
    return [Need("import"), Need("station")] if "wtr" in supplied else [Need("import")]


def station_in(texts: Mapping[str, str]) -> str | None:
    return (texts["fill_from"].strip() or None) if texts["method"] == "revised" else None


def lacks(
    texts: Mapping[str, str], lake: Lake | None, codes: Iterable[str] = OUTPUTS
) -> dict[str, str]:
    """In words, for each output that cannot be computed with these settings and files."""
    supplied = supplies(lake, texts) if lake else None
    lacking = {code: what_is_lacking(code, texts, supplied) for code in codes}
    return {code: words for code, words in lacking.items() if words}


def possible(codes: Sequence[str], texts: Mapping[str, str], lake: Lake | None) -> list[str]:
    lacking = lacks(texts, lake, codes)
    return [code for code in codes if code not in lacking]


def first_outputs(texts: Mapping[str, str], lake: Lake | None) -> Sequence[str]:
    """As much of the heat budget as the lake's files allow, with its errors and its test."""
    return (
        possible(USUAL, texts, lake) or possible(_WITHOUT_A_BUDGET, texts, lake)[:1] or HEAT_BUDGET
    )
