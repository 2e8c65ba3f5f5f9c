"""Warnings for the known faults of version 1.1.2 that touch a run. Sizes: docs/differences.md."""

from collections.abc import Iterator

from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import DAY, HOUR, clock_text, duration_text
from lhfa_core.base.wording import listed
from lhfa_core.original.radiation import sees_no_sun
from lhfa_core.original.time_axis import Records
from lhfa_core.physics.sun import hours_apart
from lhfa_core.records.series import Inputs
from lhfa_core.records.solar_noon import DISAGREEMENT, noon_of_record
from lhfa_core.settings.config import SETTINGS, Config
from lhfa_core.settings.outputs import OUTPUTS, Group

_REVISED = Need("method", "revised")


def fault_notices(
    inputs: Inputs, config: Config, records: Records, estimates: bool, misplaced: float
) -> list[Notice]:
    """`estimates`: long-wave was estimated. `misplaced`: share of rows with t10's fault."""
    notices: list[Notice] = []
    for codes, fault in _faults(inputs, config, records, estimates, misplaced):
        if touched := [code for code in codes if code in config.outputs]:
            notices.append(
                Caution(
                    f"Known fault of the original method in {listed(touched)}: {fault}. "
                    "It is corrected in method = revised."
                ).needing(_REVISED)
            )
    return [*notices, *_unused_settings(config, estimates), *_time_axis(config, records)]


def _faults(
    inputs: Inputs, config: Config, records: Records, estimates: bool, misplaced: float
) -> Iterator[tuple[list[str], str]]:
    measured = "lw" in inputs or "lwnet" in inputs
    estimated = ["Qlin", "Qtot"] if measured else ["Qlin", "Qlnet", "Qtot"]
    estimated = estimated if estimates else []
    reflected = ["Qsr", "Qsin", "Qtot"]
    daily = records.step >= DAY
    if daily:
        yield (
            estimated,
            "with daily rows the sun is looked up once, at the row's time stamp, so at midnight "
            "every day counts as cloudless. Incoming long-wave is likely 35 to 45 W/m² too low, "
            "enough to reverse the sign of the mean heat budget",
        )
    if daily or config.resolution >= DAY:
        yield (
            reflected,
            "the whole day gets the albedo of one instant (noon, at daily resolution). Reflected "
            "short-wave is then likely about half its true size, some 5 W/m² too low",
        )
    if "wnd" in records.averaged and config.resolution > HOUR:
        nonlinear = (Group.TURBULENT, Group.NEUTRAL, Group.TOTAL)
        yield (
            [code for code, output in OUTPUTS.items() if output.group in nonlinear],
            f"the inputs are averaged over {duration_text(config.resolution)} before the nonlinear "
            "formulae. Over a day that makes the momentum flux about 20 % too low",
        )
    if sees_no_sun(config.latitude):
        yield (
            estimated,
            "within 5° of the equator or a pole the sky always counts as cloudless. Incoming "
            "long-wave is likely about 40 W/m² too low",
        )
    if "Qlin" in config.outputs and inputs.present & {"lw", "lwnet"}:
        yield (
            ["Qlin", "Qtot"],
            "the measured long-wave is ignored in favour of the estimate, whose error is about "
            "35 W/m² hourly and 50 W/m² daily",
        )
    if misplaced:
        inherited = ["C_H10"] + (
            ["t10", "rh10", "rhoa10"] if config.temperature_height != 10 else []
        )
        yield (
            inherited,
            f"a misplaced bracket makes the air at 10 m too cold in {100 * misplaced:.3g} % of "
            "the rows (mildly unstable air), by about 0.8 K",
        )
    light = inputs.sunlight
    if light and not daily and config.resolution < DAY:
        noon = noon_of_record(light, "middle")
        if hours_apart(noon, 12) > DISAGREEMENT:
            yield (
                list(dict.fromkeys(estimated + reflected)),
                f"noon is fixed at 12:00, but the sunlight in {light.label} is centred on "
                f"{clock_text(noon)}. That shifts mean reflected short-wave by about 2 W/m² "
                "for one hour, and by about 65 W/m² for five",
            )


def _unused_settings(config: Config, estimates: bool) -> list[Notice]:
    # A new configuration holds these two unasked, so they count only where they would matter.
    idle = {"longwave": not estimates, "accuracy_scheme": not config.extra_outputs}
    unused = [
        name
        for name, setting in SETTINGS.items()
        if setting.revised_only and getattr(config, name) != setting.default and not idle.get(name)
    ]
    if not unused:
        return []
    return [Caution(f"Unused by the original method: {listed(unused)}.").needing(_REVISED)]


def _time_axis(config: Config, records: Records) -> Iterator[Notice]:
    if records.step > config.resolution:
        yield Notice(
            f"The rows are {duration_text(records.step)} apart: the inputs have no finer time "
            f"stamps in common, though the output resolution is {duration_text(config.resolution)}."
        )
    if records.time.size < records.most:
        kind = Caution if records.time.size < records.most / 2 else Notice
        subject = "The whole record has" if config.period else "The results have"
        yield kind(
            f"{subject} {records.time.size:,} rows where the longest input has "
            f"{records.most:,}: the original method keeps only the time stamps that all "
            "inputs share."
        )
