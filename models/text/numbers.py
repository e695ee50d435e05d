"""Money, chances and frequencies as a room can read them."""

import math

from .digits import number
from .translation import t

__all__ = ["duration", "money", "number", "once_in", "percent", "signed_percent", "yearly"]

NEGLIGIBLE_PER_YR = 1e-9


def money(usd: float, digits: int = 3) -> str:
    """USD 950, USD 12.3 k or USD 1.2 M."""
    size = float(f"{abs(usd):.{digits - 1}e}")
    sign = "-" if usd < 0 else ""
    for scale, suffix in ((1e6, "M"), (1e3, "k")):
        if size >= scale:
            return f"{sign}USD\u00a0{number(size / scale, digits)}\u00a0{suffix}"
    return f"{sign}USD\u00a0{number(size, digits)}"


def percent(share: float, digits: int = 2) -> str:
    """A share from 0 to 1 as a percentage. Near-certainty is not rounded up to certainty."""
    if 0 < share < 1e-9:
        return t("under 1 in a billion")
    if 0 < share < 1e-4:
        return t("1 in {count}", count=number(1 / share, digits))
    if 0.995 <= share < 1 - 1e-12 and digits <= 2:
        return ">\u00a099\u00a0%"
    return f"{number(100 * share, digits)}\u00a0%"


def signed_percent(change: float, digits: int = 2) -> str:
    """A relative change with its sign: +12 % or -40 %."""
    sign, size = "+" if change > 0 else "-" if change < 0 else "", abs(change)
    if 0.995 <= size < 1:
        # A sign cannot stand before "> 99 %", and a fall to a little is not a fall to nothing.
        return sign + percent(math.floor(1000 * size) / 1000, max(digits, 3))
    return sign + percent(size, digits)


def once_in(frequency_per_yr: float) -> str:
    """A frequency in words: once in 40 years."""
    if frequency_per_yr <= 0:
        return t("never")
    if frequency_per_yr < NEGLIGIBLE_PER_YR:
        return t("negligible")
    if 0.955 < frequency_per_yr < 1.05:
        return t("once a year")
    if frequency_per_yr > 1:
        return t("{times} times a year", times=number(frequency_per_yr, 2))
    years = 1 / frequency_per_yr
    if years >= 1e6:
        return t("once in {millions} million years", millions=number(years / 1e6, 2))
    return t("once in {years} years", years=number(years, 2))


def yearly(frequency_per_yr: float) -> str:
    """A frequency as a figure: 2.1 × 10⁻⁵ a year."""
    if frequency_per_yr < NEGLIGIBLE_PER_YR:
        return t("negligible")
    return t("{frequency} a year", frequency=number(frequency_per_yr, 2))


def duration(seconds: float) -> str:
    """0.4 min, 12 min or 2.5 h."""
    if seconds >= 7200:
        return f"{number(seconds / 3600, 2)}\u00a0h"
    return f"{number(round(seconds / 60, 0 if seconds >= 180 else 1))}\u00a0min"
