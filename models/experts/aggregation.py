"""From profiles and opinions in words to one probability."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import get_args

import numpy as np
import skfuzzy
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..study.panel import Education, Expert, Panel, Position, Question

TERMS: dict[str, tuple[float, float, float, float]] = {
    "very low": (0, 0, 0.1, 0.2),
    "low": (0.1, 0.2, 0.2, 0.3),
    "fairly low": (0.2, 0.3, 0.4, 0.5),
    "medium": (0.4, 0.5, 0.5, 0.6),
    "fairly high": (0.5, 0.6, 0.7, 0.8),
    "high": (0.7, 0.8, 0.8, 0.9),
    "very high": (0.8, 0.9, 1, 1),
}


@dataclass(frozen=True, eq=False)
class Consensus:
    """Each step of a similarity aggregation. Arrays have one entry per expert who answered."""

    weight: Floats
    opinions: Floats
    agreement: Floats
    consensus_weight: Floats
    trapezoid: Floats
    centroid: float


def score(expert: Expert) -> int:
    """The sum of the marks for position, experience, education and age."""
    marks_above_one = (
        get_args(Position).index(expert.position),
        bisect_right((6, 10, 20, 30), expert.experience_yr),
        get_args(Education).index(expert.education),
        bisect_right((30, 40, 50), expert.age_yr),
    )
    return sum(mark + 1 for mark in marks_above_one)


def expert_weights(panel: Panel) -> dict[str, float]:
    """Each expert's score over the sum of the scores."""
    total = sum(map(score, panel.experts))
    return {expert.id: score(expert) / total for expert in panel.experts}


def aggregate(opinions: ArrayLike, weights: ArrayLike, beta: float = 0.5, weighted: bool = True) -> Consensus:
    """Similarity aggregation of trapezoids.

    Similarity is 1 minus the mean gap between two opinions' corners, and agreement is its mean over
    the other experts. Consensus weight = beta * weight + (1 - beta) * normalised agreement.
    """
    corners, weight = np.asarray(opinions, dtype=float), np.asarray(weights, dtype=float)
    weight = weight / weight.sum()
    agreement = np.ones(1)
    if len(weight) > 1:
        similarity = 1 - np.abs(corners[:, None] - corners[None]).mean(axis=-1)
        others = (1 - np.eye(len(weight))) * (weight if weighted else 1)
        agreement = (similarity * others).sum(axis=1) / others.sum(axis=1)
    agreement = agreement / agreement.sum()
    consensus_weight = beta * weight + (1 - beta) * agreement
    trapezoid = consensus_weight @ corners
    centroid = float(skfuzzy.defuzz(trapezoid, np.array([0.0, 1, 1, 0]), "centroid"))
    return Consensus(weight, corners, agreement, consensus_weight, trapezoid, centroid)


def onisawa(centroid: float) -> float:
    """A rare event's probability from its possibility X: 10 ** -(2.301 * ((1 - X) / X) ** (1/3))."""
    return float(10 ** (-2.301 * ((1 - centroid) / centroid) ** (1 / 3))) if centroid > 0 else 0.0


def consensus_on(panel: Panel, question: Question) -> Consensus | None:
    """The panel's aggregated opinion, or None if nobody has answered."""
    if not question.opinions:
        return None
    weights = expert_weights(panel)
    return aggregate(
        [TERMS[opinion.term] for opinion in question.opinions],
        [weights[opinion.expert] for opinion in question.opinions],
        panel.beta,
        panel.weighted_agreement,
    )


def answer(panel: Panel, question: Question) -> float | None:
    """The probability that the panel gives, or None if nobody has answered."""
    consensus = consensus_on(panel, question)
    if consensus is None:
        return None
    return onisawa(consensus.centroid) if question.rare else consensus.centroid


def answers(panel: Panel) -> dict[str | None, float]:
    """The value of every answered question, by its id."""
    values = {question.id: answer(panel, question) for question in panel.questions}
    return {name: value for name, value in values.items() if value is not None}


def answers_without_each(panel: Panel, question: Question) -> dict[str, float]:
    """What the answer becomes when one expert is left out."""
    values = {
        opinion.expert: answer(
            panel, question.replace(opinions=[other for other in question.opinions if other != opinion])
        )
        for opinion in question.opinions
    }
    return {expert: value for expert, value in values.items() if value is not None}
