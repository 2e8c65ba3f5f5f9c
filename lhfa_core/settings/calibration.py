"""The `calibration` setting: which settings were fitted, and to what days.

It changes no number. It repeats the fitted values, so that a methods paragraph claims no fit for
a value that has been retyped since. A fit of the factor also has fingerprints of what it was
fitted with.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from lhfa_core.base.wording import quoted

# Each coefficient's setting, what it carries, and the measurement to which it is fitted.
COEFFICIENTS = {
    "neutral_drag": ("momentum", "friction velocity"),
    "neutral_heat": ("heat", "sensible heat flux"),
    "neutral_vapour": ("vapour", "latent heat flux"),
}
FACTOR = "turbulent_factor"  # fitted to the stored heat


@dataclass(frozen=True)
class Calibration:
    coefficients: Mapping[str, float] = field(hash=False)  # the fitted ones, by setting
    first: date
    last: date
    later: "Calibration | None" = None  # a fit that was made on top of this one
    settings: str = ""  # fingerprints; empty if unknown
    basin: str = ""

    def __str__(self) -> str:
        fitted = ", ".join(f"{name} {float(value)}" for name, value in self.coefficients.items())
        text = f"{fitted} fitted from {self.first:%Y-%m-%d} to {self.last:%Y-%m-%d}"
        text += f" with settings {self.settings}" if self.settings else ""
        text += f" and basin {self.basin}" if self.basin else ""
        return f"{text}; {self.later}" if self.later else text


def fit_of(calibration: Calibration | None, setting: str, value: float) -> Calibration | None:
    """The recorded fit that gave this value of a setting."""
    while calibration and calibration.coefficients.get(setting) != value:
        calibration = calibration.later
    return calibration


def with_factor(earlier: Calibration | None, factor: Calibration) -> Calibration:
    """A fit of the factor replaces an earlier one, and keeps that of the coefficients."""
    if earlier and FACTOR not in earlier.coefficients:
        return replace(earlier, later=factor)
    return factor


class Calibrations:
    accepts = (
        "text such as `neutral_heat 1.2, neutral_vapour 1.1 fitted from 2021-06-01 to 2021-08-31`"
    )
    _COEFFICIENT = rf"({'|'.join([*COEFFICIENTS, FACTOR])}) (\d+(?:\.\d+)?)"
    _DAY = r"\d{4}-\d\d-\d\d"
    _WITH = r"(?: with settings ([0-9a-f]{6})(?: and basin ([0-9a-f]{6}))?)?"

    def convert(self, value: Calibration | str | None) -> Calibration | None:
        text = "" if value is None else " ".join(str(value).lower().split())
        if text in ("", "none"):
            return None
        fit = rf"(?:{self._COEFFICIENT},? )+fitted from {self._DAY} to {self._DAY}{self._WITH}"
        if not re.fullmatch(rf"{fit}(?:; ?{fit})?", text, re.ASCII):
            raise ValueError(f"must be empty, or {self.accepts}; not {quoted(text)}")
        text, _, later = text.partition(";")
        first, last = map(date.fromisoformat, re.findall(self._DAY, text))
        coefficients = {name: float(number) for name, number in re.findall(self._COEFFICIENT, text)}
        settings, basin = re.findall(self._DAY + self._WITH, text)[-1]
        return Calibration(coefficients, first, last, self.convert(later), settings, basin)

    def text(self, value: Calibration | None) -> str:
        return str(value or "")
