"""The Validation page: measured and published beside computed."""

from collections.abc import Iterator, Sequence
from functools import cache

import pandas as pd
import streamlit as st

from models.exchange.summary import readable
from models.text import lookup, mark, number, t
from models.validation.check import Evidence, Outcome
from models.validation.evidence import (
    EVIDENCE_LABELS,
    MAIN_GAP,
    NOT_COVERED,
    headline,
    largest_source,
    tallies,
)
from models.validation.measured.score import Score
from models.validation.measured.scoring import recorded_scores
from models.validation.measured.series import CARRIERS
from models.validation.sources import MISPRINTS
from models.validation.suite import outcome_table, run_checks, score_legend, score_table, verdict

from .. import charts
from ..answers import Say
from ..widgets import choose, inert, table

_PLOTTED_FROM = 6
_MOSTLY = 0.5


@cache
def outcomes() -> list[Outcome]:
    """The checks depend on no visitor, so they run once for the server."""
    return run_checks()


@cache
def scores() -> list[Score]:
    """The measurements are not shipped, so these are the recorded scores."""
    return recorded_scores()


def overview(say: Say) -> None:
    """The figures by kind of evidence, beside what they do and do not show."""
    say(headline(outcomes(), scores()))
    counted = tallies(outcomes(), scores())
    left, right = st.columns(2, gap="medium")
    with left:
        names = [f"{lookup(EVIDENCE_LABELS[kind])}: {number(one.points, 6)}" for kind, one in counted.items()]
        charts.bars(names, {"": [one.points for one in counted.values()]}, t("Figures compared"))
        st.caption(t("The scores against measurements are recorded, not recomputed."))
    with right:
        lines = [_agreement(), f"{verdict(outcomes())} {largest_source(outcomes())}"]
        if poor := [lookup(one.series.title) for one in scores() if one.fac2 < _MOSTLY]:
            lines.insert(1, t("Mostly off by more: {names}.", names="; ".join(poor)))
        lines.append(
            t("No check covers generic frequencies, late ignition, fragments, whole chains or deaths.")
        )
        st.markdown("\n".join(f"- {inert(line)}" for line in lines))


def measurements(say: Say) -> None:
    """The recorded score of each series, with its credit."""
    say(_agreement())
    st.markdown(t("The scores against measurements are recorded, not recomputed."))
    charts.bars(
        [lookup(one.series.title) for one in scores()],
        {"": [one.fac2 for one in scores()]},
        t("Predicted within a factor of two (FAC2)"),
        "share",
        most=len(scores()),
    )
    table(score_table(scores()), height="content")
    st.caption(score_legend())
    series = [one.series for one in scores()]
    st.markdown(
        "\n".join(
            f"- **{inert(lookup(one.title))}.** {inert(lookup(one.note))} *{inert(one.credit)}*"
            for one in series
        )
    )
    st.caption(inert(lookup(CARRIERS)))


def _agreement() -> str:
    measured = [one for one in scores() if one.series.evidence == "measurement"]
    return t(
        "In {good} of {all} independent series of measurements, most predictions are within a factor of two.",
        good=sum(one.fac2 >= _MOSTLY for one in measured),
        all=len(measured),
    )


def not_covered(say: Say) -> None:
    """What no check covers."""
    say(lookup(MAIN_GAP))
    half = (len(NOT_COVERED) + 1) // 2
    for column, gaps in zip(st.columns(2), (NOT_COVERED[:half], NOT_COVERED[half:]), strict=True):
        column.markdown("\n".join(f"- **{inert(lookup(name))}.** {inert(lookup(gap))}" for name, gap in gaps))


def checks(kind: Evidence, say: Say) -> None:
    """The checks of one kind of evidence, one at a time and then all in a table."""
    found = [one for one in outcomes() if one.check.evidence == kind]
    say(_checks_answer(kind, found))
    meanings = {
        "example": t("Textbooks and other programs. Agreeing shows that the equations are coded correctly."),
        "source_case": t(
            "Knockon was built from these sources, so agreeing shows only that it follows them."
        ),
        "calibration": t(
            "Something was fitted to these figures, so agreeing proves less. The Montoir fires are one too, "
            "under Measurements."
        ),
        "disagreement": t(
            "Knockon does not match these figures. The tolerance only keeps the known gap from growing."
        ),
    }
    summary = outcome_table(found)
    largest = max(range(len(found)), key=lambda at: len(found[at].labels))
    at = choose(meanings[kind], f"check {kind}", dict(enumerate(summary.iloc[:, 0])), largest)
    _detail(found[at], summary.iloc[at])
    table(summary.drop(columns=t("Kind")))


def _checks_answer(kind: Evidence, found: Sequence[Outcome]) -> str:
    templates = {
        "example": mark(
            "Against textbooks and other programs, {passed} of {checks} checks agree, over {points} figures."
        ),
        "source_case": mark(
            "Against Knockon's own sources, {passed} of {checks} checks agree, over {points} figures."
        ),
        "calibration": mark(
            "Against the figures that Knockon was fitted to, {passed} of {checks} checks agree, over "
            "{points} figures."
        ),
        "disagreement": mark(
            "In {checks} checks Knockon is known to differ from what was published; {passed} stay within "
            "the known gap."
        ),
    }
    return t(
        templates[kind],
        passed=sum(one.passed for one in found),
        checks=len(found),
        points=number(sum(len(one.labels) for one in found), 6),
    )


def _detail(outcome: Outcome, row: pd.Series) -> None:
    unit = f" ({lookup(outcome.check.unit)})" if outcome.check.unit else ""
    titles = t("Published") + unit, t("Computed") + unit
    left, right = st.columns(2 if outcome.unfitted is None else [2, 1], gap="medium")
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
        if outcome.unfitted is not None:
            points[t("Our inputs") + unit] = outcome.unfitted
        st.dataframe(readable(points, 5), hide_index=True, height=min(280, 38 + 35 * len(points)))
    with right:
        if len(outcome.labels) >= _PLOTTED_FROM:
            charts.parity(outcome.labels, outcome.published, outcome.computed, titles)


def misprints(say: Say) -> None:
    """Each source's errors, and what Knockon does about them."""
    sources = dict.fromkeys(one.source for one in MISPRINTS)
    say(
        t(
            "{count} errors and doubtful figures were found in {sources} sources. Each is listed with "
            "its remedy.",
            count=len(MISPRINTS),
            sources=len(sources),
        )
    )
    for source in sources:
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
    yield (
        r"\mathrm{bias} = e^{\overline{\ln(p/o)}}, \quad \mathrm{scatter} = e^{\overline{\ln^2(p/o)}}",
        t(
            "Each measurement o is set against its prediction p. The measurements are not shipped with "
            "Knockon, so this page shows the scores that were recorded from them."
        ),
    )
