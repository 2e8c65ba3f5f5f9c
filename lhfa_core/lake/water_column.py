"""What a lake's files say about its water: the thermistor chain, the `.bth` and the `.meta`."""

from lhfa_core.base.notices import Notice
from lhfa_core.lake.bathymetry import areas_by_depth, basin_in
from lhfa_core.lake.finding import Lake
from lhfa_core.lake.input_file import depth_columns, in_lake_units
from lhfa_core.lake.meta import read_meta
from lhfa_core.records.basin import Basin, LakeFacts, basin_of
from lhfa_core.records.series import Chain, Depths, chain_of
from lhfa_core.settings.config import Config
from lhfa_core.settings.water_side import BASIN, LAKE_FACTS
from lhfa_core.tables.reading import read_table
from lhfa_core.tables.sources import Source
from lhfa_core.tables.workbooks import tables_in


def read_chain(lake: Lake, config: Config, notices: list[Notice], pick: Depths = list) -> Chain:
    """Empty unless the `.wtr` names two or more depths. `pick` chooses those to read.

    It needs no shift: a lake's other files are put on the clock of its `.wtr`.
    """
    file = lake.file("wtr")
    if file is None:
        return {}
    source, layout = tables_in(file)[0]
    depths = depth_columns(layout)
    if len(set(depths.values())) < 2:
        return {}
    wanted = pick(sorted(set(depths.values())))
    depths = {column: depth for column, depth in depths.items() if depth in wanted}
    table = read_table(source, layout, list(depths), config.date_order, strict=False)
    notices += table.notices
    table.notices = []
    columns = [
        (
            depth,
            f"{source.label} at {depth:g} m",
            in_lake_units(table, layout, column, "wtr", config),
        )
        for column, depth in depths.items()
    ]
    notices += table.notices
    return chain_of(table.time, columns, notices)


def read_basin(source: Source) -> Basin:
    table = basin_in(source)
    return basin_of(areas_by_depth(table, []) if table else {}, source.label)


def read_facts(
    lake: Lake, config: Config, needed: list[str], notices: list[Notice]
) -> tuple[LakeFacts, list[Source]]:
    """The facts for these requirements, and the files that were read: only those that can help."""
    meta, bathymetry = lake.file("meta"), lake.file("bth")
    unset = [name for name in needed if name in LAKE_FACTS and getattr(config, name) is None]
    facts, files = LakeFacts(), []
    if meta and (unset or (BASIN in needed and not bathymetry)):
        values = read_meta(meta, notices)
        facts = LakeFacts(values, dict.fromkeys(values, meta.label))
        files.append(meta)
    if bathymetry and (BASIN in needed or "lake_area" in set(unset) - facts.supplied):
        facts = facts.with_basin(read_basin(bathymetry))
        files.append(bathymetry)
    return facts, files
