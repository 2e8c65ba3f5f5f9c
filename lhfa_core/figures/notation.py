"""The field's symbols and units, for the outputs' codes and the units as typed."""

import re

from lhfa_core.settings.outputs import OUTPUTS

# The letter and the subscript of each code that is not simply Q or C_ and its subscript.
_SYMBOLS = {
    "tau": (r"\tau", ""),
    "u10": ("U", "10"),
    "u10N": ("U", "10N"),
    "t10": ("T", "10"),
    "rh10": (r"\mathrm{RH}", "10"),
    "uSt_a": ("u", "*a"),
    "uSt_aN": ("u", "*aN"),
    "uSt_w": ("u", "*w"),
    "wSt": ("w", "*"),
    "Evap": ("E", ""),
    "wTemp": ("T", "w"),
    "obu": ("z/L", ""),
    "rhoa": (r"\rho", "a"),
    "rhoa10": (r"\rho", "a10"),
    "rhow": (r"\rho", "w"),
    "zmix": ("z", "mix"),
    "buoy": ("B", ""),
    "k600": ("k", "600"),
}
_CODE = re.compile(rf"(?<![A-Za-z0-9_])({'|'.join(sorted(OUTPUTS, key=len, reverse=True))})\b")
_QUOTIENT = re.compile(r"\b(W|MJ|N|kg|mm|cm|m|m²)/(m|s|day|h)([²³]?)(?!\w)")


def _symbol(code: str) -> str | None:
    if code.endswith("_sd"):
        uncertain = _symbol(code.removesuffix("_sd"))
        return uncertain and rf"\sigma({uncertain})"
    if code in _SYMBOLS:
        letter, subscript = _SYMBOLS[code]
    elif parts := re.fullmatch(r"(Q|C)_?([A-Za-z0-9]+)", code):
        letter, subscript = parts.groups()
    else:
        return None
    return rf"{letter}_{{\mathrm{{{subscript}}}}}" if subscript else letter


def with_symbols(text: str) -> str:
    """`Qe` becomes Q with the subscript e, in matplotlib's notation for formulae."""

    def typeset(code: re.Match) -> str:
        symbol = _symbol(code[1])
        return f"${symbol}$" if symbol else code[1]

    return _CODE.sub(typeset, text)


def with_powers(text: str) -> str:
    """`W/m²` becomes `W m⁻²`."""

    def power(unit: re.Match) -> str:
        return f"{unit[1]} {unit[2].replace('day', 'd')}⁻{unit[3] or '¹'}"

    return _QUOTIENT.sub(power, text).replace(" (–)", "")


def with_factor(label: str, exponent: int) -> str:
    """An axis's label, for numbers that count in units of ten to that power."""
    factor = "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
    name, bracket, unit = label.removesuffix(" (–)").rpartition(" (")
    return f"{name} ({factor} {unit}" if bracket else f"{unit} ({factor})"
