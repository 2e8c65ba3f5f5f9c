"""Which column of a flux station's table holds what, told from its name."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Need
from lhfa_core.base.wording import listed, quoted, suggestion

# AmeriFlux appends a position (horizontal, vertical, replicate) or the number of a layer.
_POSITION = re.compile(r"(_\d+_\d+_(\d+|a)|_\d+)(?=(_pi)?(_f)?$)")
_FIRST_POSITION = "_1_1_1"  # what a name without one means
_GAP_FILLED = r"(_pi)?_f(_mds)?"
_NETWORK_NAME = re.compile(
    r"timestamp_(start|end)|.*(_\d+_\d+_\w|_ssitc_test|_pi_f|_f_mds).*", re.I
)

# Names in plain tables, EddyPro's output, Campbell's flux tables and the networks' files, without
# their position; the best first.
_QUANTITIES = {
    "H": (r"h(_pi)?|qh", rf"h{_GAP_FILLED}"),
    "LE": (r"le(_pi)?|qe", rf"le{_GAP_FILLED}"),
    "ustar": (r"ustar(_pi)?|u\*|u_star",),
    "direction": (r"wd(_pi)?|wind_?dir\w*|wdir",),
}
_FLAGGED_AS = {"H": "h", "LE": "le", "ustar": "tau"}
_ANY_FLUXS_FLAG = r"qc|flag|quality|qc_flag"
_WIND_AT = re.compile(r"(?:wnd|ws|wind|u)_(\d+(?:\.\d+)?)m?", re.I)


@dataclass(frozen=True)
class FluxFilter:
    """Which measured records count."""

    flags: Collection[float] | None = None
    flag_column: str | None = None
    sector: tuple[float, float] | None = None  # degrees, clockwise
    stamps: str | None = None


def _without_unit(name: str) -> str:
    return name.partition(" (")[0].lower()


def _position(name: str) -> str:
    match = _POSITION.search(_without_unit(name))
    return match[0] if match else _FIRST_POSITION


def _matching(patterns: Iterable[str], names: Collection[str]) -> list[str]:
    return [
        name
        for pattern in patterns
        for name in names
        if re.fullmatch(pattern, _POSITION.sub("", _without_unit(name)))
    ]


def is_gap_filled(name: str) -> bool:
    return bool(_matching([rf"(h|le){_GAP_FILLED}"], [name]))


def is_from_a_network(names: Iterable[str]) -> bool:
    """Whether the names are those of FLUXNET or AmeriFlux."""
    return any(_NETWORK_NAME.fullmatch(name) for name in names)


def flag_like(names: Iterable[str]) -> list[str]:
    return [name for name in names if re.search(r"(^|_)(qc|flag|quality|ssitc)(_|$)", name, re.I)]


def wind_layers(names: Collection[str]) -> list[str]:
    """The networks' WS_1, WS_2 and so on, whose numbers are layers and not heights."""
    numbered = [name for name in names if re.fullmatch(r"WS_\d+", name)]
    counted_from_one = set(numbered) == {f"WS_{n + 1}" for n in range(len(numbered))}
    return numbered if counted_from_one or is_from_a_network(names) else []


def wind_heights(names: Collection[str]) -> dict[str, float]:
    layers = wind_layers(names)
    found = {name: float(match[1]) for name in names if (match := _WIND_AT.fullmatch(name))}
    return {name: height for name, height in found.items() if height > 0 and name not in layers}


def other_positions(role: str, chosen: str, names: Collection[str]) -> list[str]:
    """The same quantity from the station's other instruments."""
    found = _matching(_QUANTITIES[role], names)
    return [name for name in found if _position(name) != _position(chosen)]


def has_flux(names: Collection[str]) -> bool:
    return bool(_matching((*_QUANTITIES["H"], *_QUANTITIES["LE"]), names))


def _quantities(names: Collection[str], position: str | None) -> dict[str, str]:
    """All from one position where they can be: the given one, or else the first flux's."""
    found = {}
    for role, patterns in _QUANTITIES.items():
        if fitting := _matching(patterns, names):
            beside = [name for name in fitting if _position(name) == position]
            found[role] = (beside or fitting)[0]
            position = position or _position(found[role])
    return found


def _flag_of(role: str, column: str, names: Collection[str]) -> str | None:
    flux = _FLAGGED_AS[role]
    patterns = [rf"qc_{flux}|{flux}_qc|{flux}_ssitc_test(_pi)?(_f)?", rf"{flux}{_GAP_FILLED}_qc"]
    if is_gap_filled(column):
        patterns.reverse()
    beside = [name for name in _matching(patterns, names) if _position(name) == _position(column)]
    return next(iter(beside or _matching([_ANY_FLUXS_FLAG], names)), None)


def _flags(quantities: dict[str, str], names: Collection[str]) -> dict[str, str]:
    flags = {
        f"{role}_flag": flag
        for role in _FLAGGED_AS
        if role in quantities and (flag := _flag_of(role, quantities[role], names))
    }
    flux = "H" if "H" in quantities else "LE"
    same_anemometer = _position(quantities.get("ustar", "")) == _position(quantities[flux])
    if "ustar" in quantities and f"{flux}_flag" in flags and same_anemometer:
        flags.setdefault("ustar_flag", flags[f"{flux}_flag"])
    return flags


def roles(names: Collection[str], selection: FluxFilter, label: str) -> dict[str, str]:
    """The column that serves each role: H, LE, ustar, direction, and H_flag and the like."""
    column = selection.flag_column
    if column and column not in names:
        raise LhfaError(
            f"{label} has no column {quoted(column)}. {suggestion(column, names)}",
            needs=[Need("flag_column")],
        )
    if not has_flux(names):
        raise LhfaError(
            f"{label} has no column H or LE. Give these names to the measured sensible and latent "
            "heat fluxes (W/m², upward positive)."
        )
    found = _quantities(names, _position(column) if column else None)
    if selection.sector and "direction" not in found:
        raise LhfaError(f"{label} has no wind direction for the sector. Name its column wind_dir.")
    if column:
        if selection.flags is None:
            raise LhfaError(f"Say which values of {column} to keep.", needs=[Need("flags")])
        return found | {f"{role}_flag": column for role in _FLAGGED_AS if role in found}
    flags = _flags(found, names)
    flagged_elsewhere = _matching([r"(h|le)_ssitc_test.*"], names)
    if selection.flags is not None and not flags and not flagged_elsewhere:
        likely = flag_like(names)[:4]
        raise LhfaError(
            f"Say which column of {label} is the quality flag of its fluxes"
            + (f": it may be {listed(likely, 'or')}." if likely else "; no name shows it."),
            needs=[Need("flag_column")],
        )
    return found | flags
