"""Sizes past which input is refused. Twenty years of 1-minute data are 10.5 million rows."""

FILE_BYTES = 8 * 1024**3
ZIP_BYTES = 16 * 1024**3  # all members together, unpacked
WORKBOOK_BYTES = 1024**3  # unpacked; a workbook is read into memory whole
SETTINGS_BYTES = 1024**2  # .hfx, .plt, .meta, .bth, run records and import mappings
LINE_BYTES = 100_000
ROWS = 50_000_000
OUTPUT_ROWS = 30_000_000
SPAN_YEARS = 100


def size_text(size: float) -> str:
    if size >= 1024**3:
        return f"{size / 1024**3:.3g} GB"
    return f"{round(size / 1024**2, 1):g} MB" if size >= 1024**2 else f"{size / 1024:.0f} kB"
