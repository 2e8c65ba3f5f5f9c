"""Whether an output can be computed, and if not, what it lacks."""

from collections.abc import Collection, Mapping

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.wording import listed
from lhfa_core.settings.config import Config, result_codes
from lhfa_core.settings.outputs import OUTPUTS, lacking_inputs, lacking_text, with_incoming
from lhfa_core.settings.water_side import BASIN, CHAIN, LAKE_FACTS, unmet, with_buoyancy


def what_is_lacking(code: str, texts: Mapping[str, str], supplied: Collection[str] | None) -> str:
    """In words; empty if nothing is.

    `texts` are the settings as typed, valid or not. `supplied` are the lake's inputs and the
    requirements that its files meet, or None with no lake.
    """
    if OUTPUTS[code].extra and texts["method"] == "original":
        return "the revised method"
    if supplied is None:
        return ""
    parts = with_incoming([code], texts["method"], texts["longwave_reflection"] == "Y")
    exts = dict.fromkeys(
        ext
        for part in with_buoyancy(parts, texts["gas_model"])
        for ext in lacking_inputs(part, texts["method"], supplied, texts["longwave"])
    )
    typed = [name for name in LAKE_FACTS if texts[name].strip().lower() not in ("", "none", "off")]
    others = unmet([code], texts["gas_model"], {*supplied, *typed})
    lacking = [*(lacking_text([ext]) for ext in exts), *others.values()]
    return listed(lacking) if lacking else ""


def require_water_side(config: Config, supplied: Collection[str], owner: str) -> None:
    """Refuses if a selected output lacks a chain, a basin or a fact about the lake."""
    available = {*supplied, *(name for name in LAKE_FACTS if getattr(config, name) is not None)}
    blocked = [code for code in result_codes(config) if unmet([code], config.gas_model, available)]
    if not blocked:
        return
    lacking = unmet(blocked, config.gas_model, available)
    settings = ["mean_depth" if name == BASIN else name for name in lacking if name != CHAIN]
    chain = " A chain is water temperature at two or more depths." if CHAIN in lacking else ""
    raise LhfaError(
        f"{owner} lacks {listed(lacking.values())}, needed for {listed(blocked)}.{chain} "
        "Add what is missing, or remove those outputs.",
        needs=map(Need, settings[:1]),
    )
