"""The chance that a hydrogen leak ignites, from its rate."""

from ..study.trees import IgnitionRule


def ignition_probability(rule: IgnitionRule, rate_kg_s: float) -> float:
    """The stepped table of HyRAM+, or the power law of the Basque Government's guide (2025)."""
    if rule == "power_law":
        return float(min(1.0, 0.55 * rate_kg_s**0.87, 0.267 * rate_kg_s**0.52))
    step = (rate_kg_s >= 0.125) + (rate_kg_s > 6.25)
    return ((0.008, 0.053, 0.23) if rule == "stepped_immediate" else (0.004, 0.027, 0.12))[step]
