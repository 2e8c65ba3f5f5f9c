"""The data check of a thermistor chain, and the records of it that pass.

Unlike a doubtful value of any other input, one of these is left out: a few kelvin over a few
metres of water would pass for a great deal of heat.
"""

from collections.abc import Callable, Mapping

import numpy as np

from lhfa_core.base.arrays import Array
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, stamp_text
from lhfa_core.base.wording import counted, listed
from lhfa_core.check import chain_faults
from lhfa_core.check.spans import exclusion_of
from lhfa_core.records.screening import excluded
from lhfa_core.records.series import Chain, impossible
from lhfa_core.records.spans import marked_runs
from lhfa_core.settings.config import Config

Masks = Mapping[float, Array]  # for the records of each sensor, by depth


def _impossible(chain: Chain) -> Masks:
    return {depth: impossible("wtr", sensor.values) for depth, sensor in chain.items()}


def _spikes(chain: Chain) -> Masks:
    return {depth: chain_faults.spikes(sensor) for depth, sensor in chain.items()}


def _stuck(chain: Chain) -> Masks:
    sensors = list(chain.values())
    masks = {}
    for place, (depth, sensor) in enumerate(chain.items()):
        below = sensors[place + 1 : place + 2]
        # The deepest sensor may well be steady while the one above it is not.
        neighbours = [*sensors[max(place - 1, 0) : place], *below] if below else []
        masks[depth] = chain_faults.stuck(sensor, neighbours)
    return masks


_FAULTS: dict[str, Callable[[Chain], Masks]] = {
    "impossible values": _impossible,
    "spikes": _spikes,
    "a reading that seems stuck": _stuck,
    "signs of being out of the water or faulty (a jump, a large daily range, or denser water "
    "above lighter)": chain_faults.out_of_water,
}


def _without(chain: Chain, masks: Masks) -> Chain:
    return {
        depth: sensor.only(~masks[depth])
        for depth, sensor in chain.items()
        if not masks[depth].all()
    }


def _exclusions(chain: Chain, masks: Masks) -> list[Need]:
    periods = []
    for depth, marked in masks.items():
        sensor = chain[depth]
        firsts, stops = marked_runs(marked)
        needs = exclusion_of(sensor.name, sensor.time[firsts], sensor.time[stops - 1])
        periods += [need.value for need in needs]
    return [Need("exclude", "; ".join(periods))] if periods else []


def _warning(chain: Chain, masks: Masks, fault: str, span: tuple[float, float]) -> list[Notice]:
    in_span = {
        depth: masks[depth] & (sensor.time >= span[0]) & (sensor.time < span[1])
        for depth, sensor in chain.items()
    }
    faulty = {depth: marked for depth, marked in in_span.items() if marked.any()}
    if not faulty:
        return []
    days = np.unique(
        np.concatenate([chain[depth].time[marked] // DAY for depth, marked in faulty.items()])
    )
    first, last = (stamp_text(day * DAY)[:10] for day in days[[0, -1]])
    when = (
        f"on {first}"
        if days.size == 1
        else f"on {counted(days.size, 'day')} from {first} to {last}"
    )
    if len(faulty) == len(chain):
        subject = "every sensor has"
    elif len(faulty) == 1:
        subject = f"the sensor at {min(faulty):g} m has"
    else:
        subject = f"the sensors at {listed(f'{depth:g}' for depth in faulty)} m have"
    cost = ""
    if min(chain) in faulty:
        cost = (
            " The fluxes still use the top sensor, and excluding it empties them. The period "
            "may be too long: look at the plot, and shorten it."
        )
    return [
        Caution(
            f"In the thermistor chain, {subject} {fault}, {when}. Those records are left out of "
            f"the stored heat and the mixing depth.{cost}"
        ).needing(*_exclusions(chain, faulty))
    ]


def _exclusion_notices(chain: Chain, config: Config) -> list[Notice]:
    sensors = {sensor.name: sensor for sensor in chain.values()}
    notices: list[Notice] = []
    for period in config.exclude:
        if period.depth is None:
            continue
        if period.ext not in sensors:
            text = f"Nothing is excluded by {period.wording}: the chain has {listed(sensors)}."
            notices.append(Caution(f"{text} Correct the depth.").needing(Need("exclude")))
            continue
        count = int(excluded(sensors[period.ext], [period]).sum())
        label = sensors[period.ext].label
        text = f"{label}: {counted(count, 'record')} excluded ({period.wording})."
        notices.append(Notice(text) if count else Caution(text).needing(Need("exclude")))
    return notices


def sound_records(
    chain: Chain,
    config: Config,
    notices: list[Notice],
    span: tuple[float, float] = (-np.inf, np.inf),
) -> Chain:
    """The chain without its excluded and its faulty records. Warnings speak only of `span`."""
    if not chain:
        return chain
    notices += _exclusion_notices(chain, config)
    chain = _without(
        chain, {depth: excluded(sensor, config.exclude) for depth, sensor in chain.items()}
    )
    for fault, find in _FAULTS.items():
        if chain:
            masks = find(chain)
            notices += _warning(chain, masks, fault, span)
            chain = _without(chain, masks)
    return chain
