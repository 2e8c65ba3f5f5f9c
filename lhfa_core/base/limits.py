"""Sizes past which input is refused. Twenty years of 1-minute data are 10.5 million rows."""

FILE_BYTES = 8 * 1024**3
ZIP_BYTES = 16 * 1024**3  # all members together, unpacked
WORKBOOK_BYTES = 1024**3  # unpacked; a workbook, a zip or a NetCDF file is read into memory whole
SETTINGS_BYTES = 1024**2  # .hfx, .plt, .meta, .bth, run records and import mappings
LINE_BYTES = 100_000
COLUMNS = 2_000  # of a table; also the variables of a NetCDF file
CELLS = 100_000_000  # taken from a NetCDF or JSON file, which is held in memory
JSON_BYTES = 256 * 1024**2
ROWS = 50_000_000
OUTPUT_ROWS = 30_000_000
SPAN_YEARS = 100


def size_text(size: float) -> str:
    if size >= 1024**3:
        return f"{size / 1024**3:.3g} GB"
    return f"{round(size / 1024**2, 1):g} MB" if size >= 1024**2 else f"{size / 1024:.0f} kB"
