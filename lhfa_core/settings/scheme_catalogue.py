"""The catalogue of bulk schemes. Their formulae are in physics/schemes.py, under the same codes."""

from typing import NamedTuple


class SchemeEntry(NamedTuple):
    name: str
    wording: str  # for a methods paragraph
    source: tuple[str, str]  # as the wording cites it, and in full


_PANIN = (
    "Panin et al. 2006",
    "Panin, G. N., Nasonov, A. E., Foken, T. and Lohse, H. (2006). "
    "Theoretical and Applied Climatology 85, 123–129.",
)
_FAIRALL = (
    "Fairall et al. 2003",
    "Fairall, C. W., Bradley, E. F., Hare, J. E., Grachev, A. A. and Edson, J. B. (2003). "
    "Journal of Climate 16, 571–591.",
)
_GUSEVA = (
    "Guseva et al. 2023",
    "Guseva, S. et al. (2023). Bulk transfer coefficients estimated from eddy-covariance "
    "measurements over lakes and reservoirs. Journal of Geophysical Research: Atmospheres 128.",
)
_ZENG = (
    "Zeng et al. 1998",
    "Zeng, X., Zhao, M. and Dickinson, R. E. (1998). Journal of Climate 11, 2628–2644.",
)

SCHEMES = {
    "zeng": SchemeEntry("Zeng", "that same solution", _ZENG),
    "coare": SchemeEntry(
        "COARE 3.6",
        "COARE 3.6 (Fairall et al. 2003), through the pycoare package, for fresh water, "
        "with no cool skin",
        _FAIRALL,
    ),
    "panin": SchemeEntry(
        "Panin",
        "the deep-water coefficients in Panin et al. (2006), with a neutral value of 0.0011",
        _PANIN,
    ),
    "foken": SchemeEntry(
        "Foken", "Foken's three-layer model as given in Panin et al. (2006)", _PANIN
    ),
    "lake": SchemeEntry("Lake", "that same solution", _GUSEVA),
}
SCHEME_NAMES = {code: entry.name for code, entry in SCHEMES.items()}
