"""The data check of a lake's files."""

from dataclasses import dataclass, field

from lhfa_core import check
from lhfa_core.base.errors import DateOrderError, LhfaError
from lhfa_core.base.notices import Notice, ordered
from lhfa_core.check.chain import sound_records
from lhfa_core.check.timing import Coverage
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.inputs import LakeData, add_season, read_inputs, read_station
from lhfa_core.lake.water_column import read_chain
from lhfa_core.records.ice import proposal_notices, proposed_ice
from lhfa_core.records.season import Filling
from lhfa_core.records.series import Chain, Inputs, Series
from lhfa_core.revised.station import PreparedInputs, prepared_inputs
from lhfa_core.settings.config import Config
from lhfa_core.settings.filling import one_sunlight
from lhfa_core.settings.kinds import Period


@dataclass(frozen=True)
class DataCheck:
    lake: str
    series: list[Series]  # as read; the sensors of a thermistor chain come last
    coverages: list[Coverage]  # of what a run uses
    notices: list[Notice]
    refusals: list[LhfaError]  # one for each file that cannot be read
    filling: Filling | None = None  # with a station
    station: list[Series] = field(default_factory=list)  # on the lake's clock, after any shift
    fills: list[Series] = field(default_factory=list)  # the hourly values that fill each input
    proposed_ice: tuple[Period, ...] = ()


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
        findings += check.clock_findings(inputs, config)
    except LhfaError as refusal:  # all of an input is excluded
        coverages, findings = [], []
        refusals.append(refusal)
    chain: Chain = {}
    if "wtr" in inputs:
        try:
            chain = read_chain(lake, config, data.notices)
        except LhfaError as refusal:
            refusals.append(refusal)
    if config.method == "revised":  # the original method uses only the surface
        sound_records(chain, config, findings)
    inputs.chain = chain
    prepared = PreparedInputs({}, config)
    try:
        if coverages and (station := read_station(lake, config)):
            add_season(data, lake, config, station)
            prepared = _filled(data, config)
    except LhfaError as refusal:
        refusals.append(refusal)
    proposed = proposed_ice(inputs, config) if coverages else ()
    findings += proposal_notices(proposed, config)
    return DataCheck(
        lake.name,
        [*inputs.values(), *chain.values()],
        coverages,
        ordered([*data.notices, *findings]),
        refusals,
        prepared.filling,
        prepared.station,
        prepared.fills(),
        proposed,
    )


def _filled(data: LakeData, config: Config) -> PreparedInputs:
    inputs = Inputs(data.inputs[ext] for ext in one_sunlight(data.inputs))
    inputs.chain, inputs.station = data.inputs.chain, data.inputs.station
    return prepared_inputs(inputs, config, data.notices, every_input=True)
