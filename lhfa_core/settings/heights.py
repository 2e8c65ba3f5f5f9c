"""Sensor heights that are allowed, but unlikely."""

from collections.abc import Collection, Iterator

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.settings.config import Config

SENSORS = {
    "wind_height": ("wnd", "anemometer"),
    "temperature_height": ("airT", "air thermometer"),
    "humidity_height": ("rh", "humidity sensor"),
}
_LOWEST, _HIGHEST = 0.2, 30.0  # m; from a small raft to a tall tower on the shore


def doubt_about_height(height: float) -> str:
    """Empty for a likely height [m]."""
    if height > _HIGHEST:
        return "Unusually high. Give metres above the water, not centimetres or the altitude."
    if height < _LOWEST:
        return "Unusually low. Give metres above the water."
    return ""


def unlikely_heights(config: Config, inputs: Collection[str]) -> Iterator[Notice]:
    """The heights matter only with wind: the profiles are solved from it."""
    for name, (ext, sensor) in SENSORS.items():
        height = getattr(config, name)
        if "wnd" in inputs and ext in inputs and (doubt := doubt_about_height(height)):
            yield Caution(f"The {sensor} is set at {height:g} m. {doubt}").needing(Need(name))
