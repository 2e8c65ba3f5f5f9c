"""The data check of a lake's files."""

from dataclasses import dataclass

from lhfa_core import check
from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.notices import Caution, Need, Notice, ordered
from lhfa_core.check.chain import sound_records
from lhfa_core.check.timing import Coverage
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.inputs import read_inputs
from lhfa_core.lake.water_column import read_chain
from lhfa_core.records.series import Chain, Series
from lhfa_core.settings.config import Config


@dataclass(frozen=True)
class DataCheck:
    lake: str
    series: list[Series]  # as read; the sensors of a thermistor chain come last
    coverages: list[Coverage]  # of what a run uses
    notices: list[Notice]
    refusals: list[LhfaError]  # one for each file that cannot be read


def check_lake(lake: Lake, config: Config) -> DataCheck:
    """Look at every input, needed or not. One unreadable file does not hide the others."""
    readable, refusals = [], []
    try:
        data = read_inputs(lake, lake.inputs, config)
    except DateOrderError:
        raise
    except LhfaError:
        for ext in lake.inputs:
            try:
                read_inputs(lake, [ext], config)
                readable.append(ext)
            except LhfaError as refusal:
                refusals.append(refusal)
        data = read_inputs(lake, readable, config)
    inputs = data.inputs
    try:
        coverages, findings = check.coverages(inputs, config), check.findings(inputs, config)
    except LhfaError as refusal:  # all of an input is excluded
        coverages, findings = [], []
        refusals.append(refusal)
    chain: Chain = {}
    if "wtr" in inputs:
        try:
            chain = read_chain(lake, config, data.notices)
        except LhfaError as refusal:
            refusals.append(refusal)
    findings += _chain_findings(chain, config)
    notices = ordered([*data.notices, *findings, *_unused_exclusions(config)])
    return DataCheck(lake.name, [*inputs.values(), *chain.values()], coverages, notices, refusals)


def _chain_findings(chain: Chain, config: Config) -> list[Notice]:
    findings: list[Notice] = []
    if config.method == "revised":  # the original method uses only the surface
        sound_records(chain, config, findings)
    return findings


def _unused_exclusions(config: Config) -> list[Notice]:
    if config.method == "revised" or not config.exclude:
        return []
    return [
        Caution(
            "The original method uses every record, so the excluded periods are not left out."
        ).needing(Need("method", "revised"))
    ]
