"""The accident that the visitor follows from page to page."""

from models.pipeline import Analysis
from models.text import t

from ..widgets import choose, chosen


def _primaries(analysis: Analysis) -> tuple[dict[int, str], int]:
    """Every primary's label, and the one whose domino effects cost most."""
    risk = analysis.risk
    knock_on = risk.frequency_per_yr * (risk.mean_loss_usd - risk.alone_loss_usd + risk.escalation_chance)
    return {row: analysis.primary_label(row) for row in range(len(knock_on))}, int(knock_on.argmax())


def chosen_primary(analysis: Analysis) -> int:
    """The accident that the visitor is following, on this page and the Petri net's."""
    return chosen("primary", *_primaries(analysis))


def choose_primary(analysis: Analysis) -> int:
    """The widget that picks it."""
    return choose(t("Accident"), "primary", *_primaries(analysis), width=420, label_visibility="collapsed")
