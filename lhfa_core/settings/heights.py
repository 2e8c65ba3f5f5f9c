"""Site settings that are allowed but doubtful: unlikely heights, and mere defaults."""

from collections.abc import Collection, Iterator

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.settings.config import SETTINGS, Config
from lhfa_core.settings.inputs import HEIGHTS, INPUTS

_LOWEST, _HIGHEST = 0.2, 30.0  # m; from a small raft to a tall tower on the shore


def doubt_about_height(height: float) -> str:
    """Empty for a likely height [m]."""
    if height > _HIGHEST:
        return "Unusually high. Give metres above the water, not centimetres or the altitude."
    if height < _LOWEST:
        return "Unusually low. Give metres above the water."
    return ""


def site_doubts(config: Config, inputs: Collection[str]) -> Iterator[Notice]:
    """Only about the settings that a run on these inputs depends on."""
    # The heights matter only with wind: the profiles are solved from it.
    heights = {ext: name for ext, name in HEIGHTS.items() if "wnd" in inputs and ext in inputs}
    for ext, name in heights.items():
        height = getattr(config, name)
        if doubt := doubt_about_height(height):
            text = f"The {INPUTS[ext].sensor} is set at {height:g} m. {doubt}"
            yield Caution(text).needing(Need(name))
    matters = dict.fromkeys(heights.values(), True) | {
        "latitude": any(INPUTS[ext].is_sunlight for ext in inputs),
        "altitude": "rh" in inputs and "pres" not in inputs,
    }
    if assumed := [name for name in config.assumed if matters.get(name)]:
        values = listed(f"{SETTINGS[name].label} = {getattr(config, name):g}" for name in assumed)
        yield Caution(
            f"The results depend on defaults that may not suit this lake: {values}. Give the "
            "lake's own values."
        ).needing(Need(assumed[0]))
