"""How much of each kind of evidence there is, and what none of it covers."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..text import mark, number, t
from .check import Evidence, Outcome
from .measured.score import Score
from .sources import TERMINAL

EVIDENCE_LABELS: dict[Evidence, str] = {
    "measurement": mark("Measurements"),
    "example": mark("Independent examples"),
    "calibration": mark("Calibrations"),
    "source_case": mark("Sources' own cases"),
    "disagreement": mark("Known disagreements"),
}
MAIN_GAP = mark(
    "No measurement here is of a large sooty fire or of an atmospheric tank failing, and those are "
    "Knockon's main case."
)
# A subject, and what is not known about it.
NOT_COVERED = (
    (
        mark("Large sooty fires"),
        mark(
            "The largest sooty fire scored is 6 m across, and none is on a roof. For a 40 m petrol tank the "
            "three smoke models differ by more than a factor of two."
        ),
    ),
    (
        mark("Failure of tanks"),
        mark(
            "No atmospheric tank's failure in a fire is scored, nor any unit's in a blast. The probits are "
            "only recomputed."
        ),
    ),
    (
        mark("Frequencies"),
        mark("Generic leak and fire frequencies are taken from handbooks or assumed, and tested on no site."),
    ),
    (
        mark("Late ignition"),
        mark(
            "Its chance is assumed, as are the time to isolate a leak and a fire playing on its own vessel."
        ),
    ),
    (
        mark("Clouds"),
        mark(
            "Only LNG on open water and hydrogen jets are scored. LPG and petrol vapour, flashing, "
            "evaporation, sudden releases, obstacles and slopes are not."
        ),
    ),
    (
        mark("Blasts"),
        mark("No explosion of a hydrocarbon cloud, and no blast of a bursting vessel, is scored."),
    ),
    (
        mark("Jet fires and fireballs"),
        mark(
            "A jet's heat, the flame of an LPG spray, and a fireball of more than about a tonne meet no "
            "measurement."
        ),
    ),
    (mark("Fragments"), mark("Their number, range and damage are unconfirmed.")),
    (
        mark("Knock-on chains"),
        mark(
            "No whole chain is compared with a real accident, nor is the effect of barriers or fire fighting."
        ),
    ),
    (
        mark("Lethality"),
        mark("Deaths follow published rules, and are compared with no record of casualties."),
    ),
    (mark("Money"), mark("Losses follow published formulas, and are compared with no real loss.")),
)


@dataclass(frozen=True)
class Tally:
    """The checks or series of one kind of evidence, and the figures in them."""

    sets: int
    points: int


def tallies(outcomes: Sequence[Outcome], scores: Sequence[Score]) -> dict[Evidence, Tally]:
    """Each figure counts once, so measurements that a constant was fitted to are a calibration."""
    sizes = [(one.check.evidence, len(one.labels)) for one in outcomes]
    sizes += [(one.series.evidence, one.points) for one in scores]
    found = {kind: [size for evidence, size in sizes if evidence == kind] for kind in EVIDENCE_LABELS}
    return {kind: Tally(len(each), sum(each)) for kind, each in found.items()}


def headline(outcomes: Sequence[Outcome], scores: Sequence[Score]) -> str:
    """The evidence in one sentence, strongest first."""
    counted = tallies(outcomes, scores)
    return t(
        "Of {all} figures, {measured} are independent measurements and {examples} independent examples; none "
        "measures a large sooty fire or a failing atmospheric tank, Knockon's main case.",
        all=number(sum(tally.points for tally in counted.values()), 6),
        measured=number(counted["measurement"].points, 6),
        examples=number(counted["example"].points, 6),
    )


def largest_source(outcomes: Sequence[Outcome]) -> str:
    """How much of what the checks agree with rests on one document."""
    compared = [one for one in outcomes if one.check.category != "disagreement"]
    return t(
        "One thesis supplies {some} of those {all} figures.",
        some=number(sum(len(one.labels) for one in compared if one.check.source.startswith(TERMINAL)), 6),
        all=number(sum(len(one.labels) for one in compared), 6),
    )
