"""The data check. It reports; it changes nothing."""

from lhfa_core.base.notices import Notice
from lhfa_core.base.progress import report
from lhfa_core.base.threads import in_order
from lhfa_core.check import light, timing, values, wrong_units
from lhfa_core.records.screening import without_excluded
from lhfa_core.records.series import Inputs, Series, impossible
from lhfa_core.settings.config import Config


def findings(inputs: Inputs, config: Config) -> list[Notice]:
    if config.method == "revised":
        inputs = without_excluded(inputs, config, notices=[])

    def of_one(series: Series) -> list[Notice]:
        report()
        wrong = impossible(series.ext, series.values)
        found = [
            *values.impossible_values(series, wrong, config),
            *wrong_units.findings(series, config),
        ]
        if not wrong.all():
            possible = series.only(~wrong)
            found += values.findings(possible)
            if series.ext in ("sw", "par"):
                found += light.findings(possible, config)
        return found

    found = [notice for some in in_order(of_one, inputs.values()) for notice in some]
    return [
        *found,
        *wrong_units.air_against_water(inputs),
        *timing.gaps(inputs),
        *timing.overlap(inputs),
    ]
