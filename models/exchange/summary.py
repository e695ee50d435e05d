"""The headline of an analysis, in sentences and as a table, and numbers in a table made readable."""

import pandas as pd

from ..layout.costs import costs_of
from ..pipeline import Analysis
from ..text import money, number, once_in, percent, t


def headline_sentence(analysis: Analysis) -> str:
    """The expected loss and how often an accident spreads."""
    risk = analysis.risk
    if not risk.expected_annual_loss_usd:
        return no_loss_reason(analysis)
    return t(
        "Accidents are expected to cost {loss} a year, and one spreads to another unit {often}.",
        loss=money(risk.expected_annual_loss_usd),
        often=once_in(risk.domino_frequency_per_yr),
    )


def domino_sentence(analysis: Analysis) -> str:
    """How much of the expected loss is due to domino effects."""
    risk = analysis.risk
    if not risk.expected_annual_loss_usd:
        return no_loss_reason(analysis)
    return t(
        "Of the expected loss of {loss} a year, {share} exists only because of domino effects.",
        loss=money(risk.expected_annual_loss_usd),
        share=percent(risk.domino_share),
    )


def no_loss_reason(analysis: Analysis) -> str:
    """Why the expected loss is zero."""
    if not analysis.study.units:
        return t("The site is empty. Add a unit, or open a table of units.")
    if not analysis.exposure.frequency_per_yr.any():
        return t("The expected loss is zero, because no fire or explosion can start here.")
    return t("The expected loss is zero, because nothing that can be damaged has a value.")


def comparison(analyses: dict[str, Analysis]) -> pd.DataFrame:
    """The headline figures of several studies, one row each."""
    every = list(analyses.values())
    return pd.DataFrame(
        {
            t("Study"): list(analyses),
            t("Expected loss (USD a year)"): [one.risk.expected_annual_loss_usd for one in every],
            t("Sampling error, 95 % (USD a year)"): [one.risk.margin_usd for one in every],
            t("Domino effects a year"): [one.risk.domino_frequency_per_yr for one in every],
            t("Loss once in 100 years (USD)"): [one.risk.loss_once_in_usd(100) for one in every],
            t("Loss once in 1,000 years (USD)"): [one.risk.loss_once_in_usd(1000) for one in every],
            t("Risk index (m a year)"): [one.harm.risk_index_m_yr() for one in every],
            t("Land and piping (USD)"): [costs_of(one).capital_usd for one in every],
        }
    )


def readable(table: pd.DataFrame, digits: int = 3) -> pd.DataFrame:
    """The table as text, rounded and in the reader's number format. Lengths keep their decimetres."""

    def shown(value: object, header: str) -> str:
        if isinstance(value, float):
            return number(
                value, max(digits, len(f"{abs(value):.0f}") + 1) if header.endswith("(m)") else digits
            )
        return "–" if value is None else str(value)

    return pd.DataFrame(
        {header: [shown(value, header) for value in table[header].tolist()] for header in table.columns}
    )
