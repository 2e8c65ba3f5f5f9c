"""The clock of a lake's files, and how far each download is from it."""

from collections.abc import Sequence

import numpy as np

from lhfa_core.base.errors import LhfaError
from lhfa_core.base.notices import Caution, Need, Notice
from lhfa_core.base.times import MINUTE, offset_text
from lhfa_core.base.wording import listed
from lhfa_core.importing.opening import Download
from lhfa_core.lake.finding import Lake
from lhfa_core.tables import stamps
from lhfa_core.tables.reading import read_table
from lhfa_core.tables.sources import Source
from lhfa_core.tables.workbooks import tables_in


def _offset_of(source: Source, date_order: str | None) -> int | None:
    try:
        source, layout = tables_in(source)[0]
        first = stamps.parse(np.array([layout.clock.text(layout.sample[0]).encode()]))
        if first.offsets[0] == stamps.NO_OFFSET:
            return layout.stated_offset
        return read_table(source, layout, [], date_order).utc_offset
    except LhfaError:  # reported when the file is merged or run
        return None


def lake_clock(
    lake: Lake,
    kept: Sequence[str],
    saved: int | None,
    given_hours: float | None,
    date_order: str | None,
) -> int | None:
    """The lake's UTC offset [minutes], if it has one already. The `kept` inputs have records."""
    stated = (_offset_of(source, date_order) for ext in kept if (source := lake.file(ext)))
    offset = saved
    if offset is None:
        offset = next((one for one in stated if one is not None), None)
    if given_hours is None:
        return offset
    given = round(60 * given_hours)
    if kept and offset not in (None, given):
        raise LhfaError(
            f"The records of {lake.name} are in {offset_text(offset or 0)}, not "
            f"{offset_text(given)}. To change that, import all its downloads again, and replace "
            "the earlier records.",
            needs=[Need("replace")],
        )
    return given


def shifts(
    downloads: Sequence[Download],
    lake_offset: int | None,
    earlier: str,
    notices: list[Notice],
    is_given: bool,
) -> tuple[int | None, list[int]]:
    """The lake's offset [minutes], and the seconds to add to each download's time stamps.

    `earlier` is what to call the records that the lake holds, if it holds any. `is_given` says that
    the user has just named the offset.
    """
    offsets = [download.utc_offset for download in downloads]
    stated = [offset for offset in offsets if offset is not None]
    unstated = [d.label for d, offset in zip(downloads, offsets, strict=True) if offset is None]
    if lake_offset is None:
        if not stated:
            return None, [0] * len(downloads)
        lake_offset = next(filter(None, stated), 0)  # a logger that says nothing is likelier local
        unstated += [earlier] if earlier else []
    for download, offset in zip(downloads, offsets, strict=True):
        if offset is not None and offset != lake_offset:
            notices.append(
                Caution(
                    f"{download.label} is in {offset_text(offset)}; its time stamps were moved to "
                    f"{offset_text(lake_offset)} to match the other files."
                )
            )
    if unstated and not is_given:
        text = (
            f"No UTC offset is stated for {listed(unstated)}; the clock is taken to be "
            f"{offset_text(lake_offset)}, like the lake's other records."
        )
        doubt = Caution(f"{text} If it is local time, give its offset.")
        notices.append(Notice(text) if lake_offset else doubt.needing(Need("utc_offset")))
    return lake_offset, [0 if one is None else (lake_offset - one) * MINUTE for one in offsets]
