"""The sentences of a methods paragraph on stored heat, mixing and gas exchange."""

from collections.abc import Iterator

from lhfa_core.physics.mixing import ABSORBED_AT_SURFACE
from lhfa_core.results.result import Result
from lhfa_core.settings.config import Config
from lhfa_core.settings.water_side import GAS_MODELS, with_buoyancy

WATER_SIDE_REFERENCES = {
    "Cole and Caraco 1998": (
        "Cole, J. J. and Caraco, N. F. (1998). Limnology and Oceanography 43, 647–656."
    ),
    "Imberger 1985": "Imberger, J. (1985). Limnology and Oceanography 30, 737–770.",
    "Kim 1976": "Kim, J.-W. (1976). Journal of Physical Oceanography 6, 686–695.",
    "MacIntyre et al. 2010": (
        "MacIntyre, S. et al. (2010). Geophysical Research Letters 37, L24604."
    ),
    "Vachon and Prairie 2013": (
        "Vachon, D. and Prairie, Y. T. (2013). Canadian Journal of Fisheries and Aquatic "
        "Sciences 70, 1757–1764."
    ),
}


def _fact(result: Result, config: Config, name: str, wording: str) -> str:
    value = result.facts.values.get(name, getattr(config, name))
    return "" if value is None else wording.format(value)


def _stored_heat(result: Result) -> str:
    basin, shape = result.facts.basin, "the lake's basin"
    if basin and basin.idealised:
        shape = (
            f"an idealised basin with a mean depth of {basin.mean_depth:.3g} m and a greatest "
            f"depth of {basin.depths[-1]:g} m, so it is approximate"
        )
    return (
        "The change in stored heat was taken from the thermistors that worked at both ends of each "
        f"step, with temperature linear between them, and integrated over {shape}."
    )


def water_side_sentences(result: Result, config: Config) -> Iterator[str]:
    codes = set(with_buoyancy(list(result.columns), config.gas_model))
    if codes & {"Qstore", "Qres"}:
        yield _stored_heat(result)
    if codes & {"zmix", "buoy", "wSt"}:
        yield (
            "The mixing layer ends at the first denser water that differs from the top sensor's "
            f"temperature by {config.mixing_threshold:g} K."
        )
    if codes & {"buoy", "wSt"}:
        extinction = _fact(
            result, config, "light_extinction", " and a light extinction of {:g} per m"
        )
        yield (
            "Its buoyancy flux follows from the effective heat flux (Kim 1976; Imberger 1985), "
            f"with {100 * ABSORBED_AT_SURFACE:.0f} % of the short-wave absorbed at the "
            f"surface{extinction}."
        )
    if "k600" in codes:
        area = _fact(result, config, "lake_area", ", for a lake area of {:g} km²")
        yield (
            f"The gas transfer velocity k600 follows {GAS_MODELS[config.gas_model].citation}"
            f"{area if config.gas_model == 'vachon-prairie' else ''}."
        )
