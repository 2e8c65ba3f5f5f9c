"""What a run's settings lack of the recommended ones."""

from collections.abc import Collection, Iterator

from lhfa_core.base.notices import Need, Notice
from lhfa_core.base.wording import listed
from lhfa_core.settings.config import RECOMMENDED, Config, result_codes


def recommendation_note(config: Config, estimated: Collection[str]) -> Iterator[Notice]:
    """One note, on those that would change this run. `estimated` is as in `Result`."""
    if config.method != "revised":
        return
    codes = result_codes(config)
    would_change = {
        "longwave": bool(estimated) and config.longwave != RECOMMENDED["longwave"],
        "longwave_reflection": not config.longwave_reflection
        and not {"Qlout", "Qlnet", "Qtot", "Qres", "buoy", "wSt"}.isdisjoint(codes),
        "accuracy_scheme": not config.accuracy_scheme and any("_sd" in code for code in codes),
    }
    lacking = [f"{name} = {RECOMMENDED[name]}" for name, does in would_change.items() if does]
    if lacking:
        yield Notice(
            f"The recommended settings would give sounder results: {listed(lacking)}."
        ).needing(Need("recommended"))
