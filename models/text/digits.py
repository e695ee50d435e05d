"""A number rounded for reading, with the current language's separators."""

import math

from .language import current_language

_SPANISH_SEPARATORS = str.maketrans({",": "\u202f", ".": ","})
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float, digits: int = 3) -> str:
    """`value` to `digits` significant figures: 1,230 or 0.0123 or 1.23 × 10⁻⁶."""
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if -4 < power < 12:
        text = _without_trailing_zeros(f"{float(f'{mantissa}e{power}'):,.{max(0, digits - 1 - power)}f}")
    else:
        text = f"{_without_trailing_zeros(mantissa)} × 10{str(power).translate(_SUPERSCRIPTS)}"
    return text.translate(_SPANISH_SEPARATORS) if current_language() == "es" else text


def _without_trailing_zeros(text: str) -> str:
    return text.rstrip("0").rstrip(".") if "." in text else text
