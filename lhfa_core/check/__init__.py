"""The data check. It reports; it changes nothing."""

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.progress import report
from lhfa_core.base.threads import in_order
from lhfa_core.base.wording import listed
from lhfa_core.check import light, timing, values, wrong_units
from lhfa_core.records.ice import stated_ice
from lhfa_core.records.screening import without_excluded
from lhfa_core.records.series import Inputs, Series, impossible
from lhfa_core.settings.config import Config
from lhfa_core.settings.heights import site_doubts
from lhfa_core.settings.inputs import INPUTS


def in_use(inputs: Inputs, config: Config) -> Inputs:
    """Without the excluded periods, which only the revised method leaves out."""
    return without_excluded(inputs, config, notices=[]) if config.method == "revised" else inputs


def coverages(inputs: Inputs, config: Config) -> list[timing.Coverage]:
    return [timing.coverage(series) for series in in_use(inputs, config).values()]


def clock_findings(inputs: Inputs, config: Config) -> list[Notice]:
    """One noon serves the whole record, so this matters also to a run of a part of it."""
    sunlight = in_use(inputs, config).sunlight
    if sunlight is None or (wrong := impossible(sunlight.ext, sunlight.values)).all():
        return []
    return list(light.clock_findings(sunlight.only(~wrong), config))


def findings(inputs: Inputs, config: Config) -> list[Notice]:
    report("Checking the data")
    as_read, inputs = inputs, in_use(inputs, config)

    def of_one(series: Series) -> list[Notice]:
        report()
        wrong = impossible(series.ext, series.values)
        found = [
            *values.impossible_values(series, wrong, config),
            *wrong_units.findings(series, config),
        ]
        if not wrong.all():
            possible = series.only(~wrong)
            found += _value_findings(possible, as_read[series.ext], config)
            if INPUTS[series.ext].is_sunlight:
                found += light.findings(possible, config)
        return found

    found = [notice for some in in_order(of_one, inputs.values()) for notice in some]
    return [
        *site_doubts(config, inputs),
        *found,
        *wrong_units.against_physics(inputs, config),
        *timing.gaps(inputs, config),
        *timing.dead_sensors(inputs, config),
        *timing.overlap(inputs),
        *_unused_by_original(config),
    ]


def _value_findings(series: Series, as_read: Series, config: Config) -> list[Notice]:
    """No output uses the wind under ice, so a fault there is only a note."""
    ice = stated_ice(config)
    if series.ext != "wnd" or not ice:
        return values.findings(series, as_read)
    frozen = ice.holds(series.time)
    under_ice = values.findings(series.only(frozen), as_read) if frozen.any() else []
    in_open = [] if frozen.all() else values.findings(series.only(~frozen), as_read)
    only_weather = "This is under ice, where only the weather export uses the wind."
    return in_open + [Notice(f"{one} {only_weather}").needing(*one.needs) for one in under_ice]


def _unused_by_original(config: Config) -> list[Notice]:
    consequences = {
        "the excluded periods are not left out": config.exclude,
        "no gap is filled from the station": config.fill_from,
        "the days under ice are computed as open water": config.ice,
    }
    unused = [text for text, setting in consequences.items() if setting]
    if config.method == "revised" or not unused:
        return []
    text = f"The original method uses every record as it is, so {listed(unused)}."
    return [Caution(text).needing(Need("method", "revised"))]
