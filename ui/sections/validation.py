"""The Validation page: published beside computed."""

from collections.abc import Iterator, Sequence
from functools import cache

import pandas as pd
import streamlit as st

from models.exchange.summary import readable
from models.text import lookup, number, t
from models.validation.check import Outcome
from models.validation.sources import MISPRINTS
from models.validation.suite import outcome_table, run_checks

from .. import charts
from ..widgets import choose, inert, table

_PLOTTED_FROM = 6


@cache
def outcomes() -> list[Outcome]:
    """The checks depend on no visitor, so they run once for the server."""
    return run_checks()


def category(name: str) -> None:
    """The checks of one category, one at a time and then all in a table."""
    found = [one for one in outcomes() if one.check.category == name]
    meanings = {
        "reproduction": t("Nothing was fitted to these figures."),
        "calibration": t("Something was fitted to these figures, so agreeing with them proves less."),
        "disagreement": t(
            "Knockon does not match these figures. The tolerance only keeps the known gap from growing."
        ),
    }
    summary = outcome_table(found)
    largest = max(range(len(found)), key=lambda at: len(found[at].labels))
    at = choose(meanings[name], f"check {name}", dict(enumerate(summary.iloc[:, 0])), largest)
    _detail(found[at], summary.iloc[at])
    table(summary.drop(columns=t("Kind")))


def _detail(outcome: Outcome, row: pd.Series) -> None:
    unit = f" ({lookup(outcome.check.unit)})" if outcome.check.unit else ""
    titles = t("Published") + unit, t("Computed") + unit
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown(
            inert(
                " · ".join(
                    f"{name}: {row[name]}"
                    for name in (t("Result"), t("Worst deviation"), t("Tolerance"), t("Publication"))
                )
            )
        )
        if outcome.check.note:
            st.caption(lookup(outcome.check.note))
        points = pd.DataFrame(
            {
                "": [lookup(label) for label in outcome.labels],
                titles[0]: outcome.published,
                titles[1]: outcome.computed,
            }
        )
        st.dataframe(readable(points, 5), hide_index=True, height=min(280, 38 + 35 * len(points)))
    with right:
        if len(outcome.labels) >= _PLOTTED_FROM:
            charts.parity(outcome.labels, outcome.published, outcome.computed, titles)


def misprints() -> None:
    """Each source's errors, and what Knockon does about them."""
    for source in dict.fromkeys(one.source for one in MISPRINTS):
        lines = [
            f"- {inert(lookup(one.problem))} *{inert(lookup(one.remedy))}*"
            for one in MISPRINTS
            if one.source == source
        ]
        st.markdown("\n".join([f"**{inert(lookup(source))}**", *lines]))


def steps(found: Sequence[Outcome]) -> Iterator[tuple[str, str]]:
    """How a check is judged."""
    points = number(sum(len(one.labels) for one in found), 6)
    yield (
        r"d = |y_\mathrm{Knockon} - y| \,/\, |y|",
        t(
            "Each of {points} figures y is recomputed with the functions that the other pages use. It "
            "passes within the tolerance, or within its printed rounding. Chances are compared by their "
            "plain difference.",
            points=points,
        ),
    )
