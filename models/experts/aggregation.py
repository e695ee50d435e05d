"""From profiles and opinions in words to one probability."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import get_args

import numpy as np
import skfuzzy
from numpy.typing import ArrayLike

from ..arrays import Floats
from ..caching import stage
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
# Each step that a profile has reached adds a mark.
EXPERIENCE_STEPS_YR, AGE_STEPS_YR = (6, 10, 20, 30), (30, 40, 50)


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
        bisect_right(EXPERIENCE_STEPS_YR, expert.experience_yr),
        get_args(Education).index(expert.education),
        bisect_right(AGE_STEPS_YR, expert.age_yr),
    )
    return sum(mark + 1 for mark in marks_above_one)


def expert_weights(panel: Panel) -> dict[str, float]:
    """Each expert's score over the sum of the scores."""
    scores = {expert.id: score(expert) for expert in panel.experts}
    total = sum(scores.values())
    return {name: marks / total for name, marks in scores.items()}


def aggregate(opinions: ArrayLike, weights: ArrayLike, beta: float = 0.5, weighted: bool = True) -> Consensus:
    """Similarity aggregation of trapezoids.

    Similarity is 1 minus the mean gap between two opinions' corners, and agreement is its mean over
    the other experts. Consensus weight = beta * weight + (1 - beta) * normalised agreement.
    """
    corners, weight = np.asarray(opinions, dtype=float), np.asarray(weights, dtype=float)
    weight = weight / weight.sum()
    agreement = np.ones(1)
    if len(weight) > 1:
        # A whole room gives only a few distinct opinions. Each person's similarity to themselves is 1.
        distinct, which = np.unique(corners, axis=0, return_inverse=True)
        similarity = 1 - np.abs(distinct[:, None] - distinct[None]).mean(axis=-1)
        voice = weight if weighted else np.ones(len(weight))
        agreement = ((similarity @ np.bincount(which, voice))[which] - voice) / (voice.sum() - voice)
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


def probability(question: Question, consensus: Consensus) -> float:
    """What a consensus means for this question."""
    return onisawa(consensus.centroid) if question.rare else consensus.centroid


def answer(panel: Panel, question: Question) -> float | None:
    """The probability that the panel gives, or None if nobody has answered."""
    consensus = consensus_on(panel, question)
    return probability(question, consensus) if consensus else None


def answers(panel: Panel) -> dict[str | None, float]:
    """The value of every answered question, by its id."""
    return dict(_answers(panel))


@stage(entries=64, megabytes=1)
def _answers(panel: Panel) -> tuple[tuple[str, float], ...]:
    values = ((question.id, answer(panel, question)) for question in panel.questions)
    return tuple((name, value) for name, value in values if value is not None)


@stage(entries=16, megabytes=1)
def answers_without_each(panel: Panel, question: Question) -> dict[str, float]:
    """What the answer becomes when one expert is left out."""
    whole = consensus_on(panel, question)
    if whole is None or len(question.opinions) < 2:
        return {}

    def without(at: int) -> float:
        opinions, weights = np.delete(whole.opinions, at, axis=0), np.delete(whole.weight, at)
        return probability(question, aggregate(opinions, weights, panel.beta, panel.weighted_agreement))

    return {opinion.expert: without(at) for at, opinion in enumerate(question.opinions)}


def by_word(question: Question, values: ArrayLike | None = None) -> dict[str, float]:
    """For each of the seven words, the sum of a value over those who chose it; by default their number."""
    words = [list(TERMS).index(opinion.term) for opinion in question.opinions]
    sums = np.bincount(
        np.array(words, dtype=int), np.asarray(values) if values is not None else None, len(TERMS)
    )
    return dict(zip(TERMS, sums.tolist(), strict=True))


def meaning_of(term: str, question: Question) -> float:
    """The probability that one word stands for, if everybody chooses it."""
    return probability(question, aggregate([TERMS[term]], [1]))


def is_split(question: Question) -> bool:
    """Whether a quarter or more lie on each side of a gap of three words, so that a mean speaks for few."""
    words = sorted(list(TERMS).index(opinion.term) for opinion in question.opinions)
    quarter = -(-len(words) // 4)
    return len(words) > 1 and words[-quarter] - words[quarter - 1] > 3
