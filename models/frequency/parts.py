"""Leak frequencies of a hydrogen section, by counting its parts."""

from functools import cache

from ..resources import read_table
from ..study.releases import PartCount
from .fault_tree import lognormal_value

LEAK_SIZES_PCT = (0.01, 0.1, 1.0, 10.0, 100.0)


@cache
def _lognormals() -> dict[tuple[str, bool, float], tuple[float, float]]:
    return {
        (row["component"], row["phase"] == "gas", float(row["leak_size_pct"])): (
            float(row["mu"]),
            float(row["sigma"]),
        )
        for row in read_table("leak_frequencies.csv")
    }


def parts_without_data(parts: tuple[PartCount, ...], is_gas: bool) -> list[str]:
    """The components for which the table has no row in this phase."""
    return [part.component for part in parts if (part.component, is_gas, 100.0) not in _lognormals()]


def section_frequency_per_yr(
    parts: tuple[PartCount, ...], is_gas: bool, size_pct: float, statistic: str = "median"
) -> float:
    """The sum over the parts. A part with no liquid data takes its gas figure, so that it is never zero."""
    table = _lognormals()
    return sum(
        part.count
        * lognormal_value(
            *table.get((part.component, is_gas, size_pct), table[part.component, True, size_pct]), statistic
        )
        for part in parts
    )
