"""What the outputs for stored heat, mixing and gas exchange need, beyond the weather."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

CHAIN, BASIN = "chain", "basin"
_FOR_BUOYANCY = (CHAIN, "light_extinction")
_REQUIREMENTS = {
    "Qstore": (CHAIN, BASIN),
    "Qres": (CHAIN, BASIN),
    "uSt_w": (),
    "zmix": (CHAIN,),
    "buoy": _FOR_BUOYANCY,
    "wSt": _FOR_BUOYANCY,
    "k600": (),
}
WATER_SIDE_CODES = tuple(_REQUIREMENTS)
LAKE_FACTS = ("light_extinction", "lake_area", "mean_depth")  # settings that a file can supply


class GasModel(NamedTuple):
    citation: str  # as a methods paragraph has it
    requirements: tuple[str, ...]


GAS_MODELS = {
    "cole-caraco": GasModel("Cole and Caraco (1998)", ()),
    "vachon-prairie": GasModel("Vachon and Prairie (2013)", ("lake_area",)),
    "macintyre": GasModel("MacIntyre et al. (2010)", _FOR_BUOYANCY),
}
_WORDING = {
    CHAIN: "a thermistor chain",
    BASIN: ".bth (or mean depth)",
    "light_extinction": "the light extinction",
    "lake_area": "the lake area",
}


def with_buoyancy(codes: Collection[str], gas_model: str) -> tuple[str, ...]:
    """The codes, and `buoy` if k600 is computed from it."""
    if "k600" in codes and gas_model == "macintyre" and "buoy" not in codes:
        return (*codes, "buoy")
    return tuple(codes)


def requirements(codes: Iterable[str], gas_model: str) -> list[str]:
    of_gas = GAS_MODELS[gas_model].requirements if gas_model in GAS_MODELS else ()
    by_code = _REQUIREMENTS | {"k600": of_gas}
    return list(dict.fromkeys(name for code in codes for name in by_code.get(code, ())))


def unmet(codes: Iterable[str], gas_model: str, supplied: Collection[str]) -> dict[str, str]:
    """The requirements that are not `supplied`, each in words."""
    met = {*supplied, BASIN} if "mean_depth" in supplied else supplied
    return {name: _WORDING[name] for name in requirements(codes, gas_model) if name not in met}
