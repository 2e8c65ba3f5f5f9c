"""Which inputs a station can fill, or stand in for."""

from collections.abc import Collection

from lhfa_core.settings.config import Config, inputs_to_read
from lhfa_core.settings.inputs import INPUTS
from lhfa_core.settings.outputs import lacking_inputs

WEATHER = ("wnd", "airT", "rh", "sw", "par")  # what is read of a station
FILLED = ("wtr", *WEATHER)  # each helps to fill the others, whatever outputs are selected


def station_name(config: Config) -> str | None:
    """Of the station that a run uses. The original method uses none."""
    return config.fill_from if config.method == "revised" else None


def kind_of(ext: str) -> str:
    """PAR and short-wave serve for one another."""
    return "sw" if INPUTS[ext].is_sunlight else ext


def one_sunlight(exts: Collection[str]) -> list[str]:
    """PAR is used only where there is no short-wave."""
    return [ext for ext in exts if ext != "par" or "sw" not in exts]


def borrowed(own: Collection[str], offered: Collection[str]) -> list[str]:
    """The station's inputs that the lake lacks altogether. It must have one, to set the span."""
    had = {kind_of(ext) for ext in own if ext in FILLED}
    return [ext for ext in WEATHER if had and ext in offered and kind_of(ext) not in had]


def weather_codes(present: Collection[str], config: Config) -> tuple[str, ...]:
    """Outputs that between them use all of the weather, as far as these inputs can give them."""
    codes = ("wTemp", "u10N", "u10", "rhoa", "Qs", "Qlin")
    return tuple(c for c in codes if not lacking_inputs(c, "revised", present, config.longwave))


def own_inputs_to_read(
    config: Config, own: Collection[str], offered: Collection[str], owner: str, prefix: str
) -> list[str]:
    """The lake's inputs that a run uses, given those that its station offers."""
    needed = inputs_to_read(config, [*own, *borrowed(own, offered)], owner, prefix)
    helping = FILLED if offered else ()
    return one_sunlight([e for e in INPUTS if e in own and (e in needed or e in helping)])
