"""The program's name and version, and what to cite."""

__version__ = "2.2.0"

PROGRAM = "Lake Heat Flux Analyzer"

CITATION = (
    "Woolway, R. I., Jones, I. D., Hamilton, D. P., Maberly, S. C., Muraoka, K., Read, J. S., "
    "Smyth, R. L. and Winslow, L. A. (2015). Automated calculation of surface energy fluxes with "
    "high-frequency lake buoy data. Environmental Modelling & Software 70, 191–198. "
    "doi:10.1016/j.envsoft.2015.04.013"
)
