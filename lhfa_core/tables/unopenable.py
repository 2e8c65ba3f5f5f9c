"""Files that are no tables, named for what they are, with the way to get a table from each."""

import re

from lhfa_core.base.errors import LhfaError
from lhfa_core.tables import netcdf
from lhfa_core.tables.sources import Source, wide_encoding

_FROM_R = "an R data file", "In R, load it and save its table with write.csv."
_FROM_RBR = "an RBR logger's file", "In Ruskin, export it to Excel or to text."
_FROM_HOBO = "a HOBO logger's file", "In HOBOware or HOBOconnect, export it as CSV."
_FROM_SEA_BIRD = (
    "a Sea-Bird file",
    "In SBE Data Processing, export it with ASCII Out, with the time as a date. A single cast "
    "gives no heat fluxes: they need a record over days.",
)
_BY_START = {
    rb"MATLAB \d": ("a MATLAB file", "In MATLAB, load it and save its table with writetable."),
    rb"RD[ABX]\d\n|[ABX]\n\0\0\0[\2\3]": _FROM_R,
    rb"\* Sea-Bird": _FROM_SEA_BIRD,
    rb'"TOB\d"': ("a Campbell logger's binary file", "Convert it to TOA5 with CardConvert."),
    rb"GRIB": ("a GRIB file", "Download the same data as NetCDF or as CSV."),
    rb"%PDF": ("a PDF", "Ask its author for the table as CSV or as a workbook."),
}
_BY_ENDING = {
    ".mat": _BY_START[rb"MATLAB \d"],
    **dict.fromkeys((".rds", ".rda", ".rdata"), _FROM_R),
    **dict.fromkeys((".hobo", ".hproj"), _FROM_HOBO),
    ".rsk": _FROM_RBR,
    ".gz": ("a compressed file", "Unpack it, and import the file in it."),
}
_OTHER = "not a text file", "Export it as CSV or as a workbook, from the program that wrote it."


def unopenable(source: Source) -> LhfaError | None:
    start = source.start(4096)
    known = next((form for mark, form in _BY_START.items() if re.match(mark, start)), None)
    # A power cut leaves NULs in a text file, so those do not count.
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x19\x1c-\x1f]", start))
    binary = controls > max(2, len(start) / 100) and not wide_encoding(start)
    binary |= start.startswith(b"SQLite format")
    if not known and binary and not start.startswith(netcdf.SIGNATURES):
        ending = "." + source.label.rpartition(".")[2].lower()
        known = _BY_ENDING.get(ending, _OTHER)
    if known is None:
        return None
    return LhfaError(f"{source.label} is {known[0]}, which cannot be read here. {known[1]}")
