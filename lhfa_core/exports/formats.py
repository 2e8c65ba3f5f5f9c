"""The formats that results can be exported in."""

from typing import NamedTuple


class Export(NamedTuple):
    title: str
    ending: str  # follows the lake's name


EXPORTS = {
    "csv": Export("CSV table", "_results.csv"),
    "summary": Export("Summary as a CSV table", "_summary.csv"),
    "xlsx": Export("Excel workbook", "_results.xlsx"),
    "netcdf": Export("NetCDF file", "_results.nc"),
    "html": Export("HTML report", "_report.html"),
    "weather": Export("Weather for lake models", "_weather.csv"),
}
FIGURE_TYPES = ("png", "pdf", "svg")
# The keys of `figures.views.VIEWS`, to know their files without loading matplotlib.
VIEW_NAMES = ("series", "monthly", "budget", "cycle", "heatmap", "stability", "stored_heat")
ALIASES = {"nc": "netcdf", "excel": "xlsx", "report": "html"}
