"""Mamdani inference over arrays, on scikit-fuzzy's stateless functions.

Its `control` package is not thread-safe and takes seconds to build, so it serves only as the tests'
reference. A rule fires with the product of its inputs' memberships; rules with the same conclusion add
up; each conclusion is clipped at that strength; the output is the centroid of their union. Product and
sum keep the surface from dipping between two rules, as minimum and maximum do.
"""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
import skfuzzy
from numpy.typing import ArrayLike

from ..arrays import Floats, Ints
from ..caching import stage
from ..resources import read_json
from ..study.fuzzy import Conclusion, Level, Rule
from ..study.panel import Panel
from ..study.study import Study
from .aggregation import expert_weights

SystemName = Literal["persistence", "apf"]
LEVELS: tuple[str, ...] = get_args(Level)
CONCLUSIONS: tuple[str, ...] = get_args(Conclusion)
UNIVERSE_PCT = np.linspace(0, 100, 401)


@dataclass(frozen=True, eq=False)
class FuzzySystem:
    """Inputs and output run from 0 to 100. Memberships are sampled on `UNIVERSE_PCT`."""

    inputs: tuple[str, ...]
    output: str
    input_sets: Floats  # [input, level, universe]
    output_sets: Floats  # [conclusion, universe]
    levels: Ints  # [rule, input]
    votes: Floats  # [rule, conclusion]: the weight of the experts who conclude so

    def firing(self, values_pct: ArrayLike) -> Floats:
        """[case, rule]: how strongly each rule fires for rows of inputs."""
        values = np.clip(np.atleast_2d(values_pct), 0, 100)
        strength = np.ones((len(values), len(self.levels)))
        for column, sets in enumerate(self.input_sets):
            degrees = np.array(
                [skfuzzy.interp_membership(UNIVERSE_PCT, one, values[:, column]) for one in sets]
            )
            strength *= degrees[self.levels[:, column]].T
        return strength

    def output_set(self, values_pct: ArrayLike) -> Floats:
        """[case, universe]: the union of the clipped conclusions."""
        cuts = self.firing(values_pct) @ self.votes
        return np.minimum(cuts[:, :, None], self.output_sets).max(axis=1)

    def evaluate(self, values_pct: ArrayLike) -> Floats:
        """The crisp output, in %, for rows of inputs."""
        union = self.output_set(values_pct)
        return np.asarray(np.trapezoid(union * UNIVERSE_PCT, axis=1) / np.trapezoid(union, axis=1))


def fuzzy_system(study: Study, name: SystemName) -> FuzzySystem:
    """A study's persistence or APF system, with its experts' conclusions weighted."""
    return _build(name, getattr(study.fuzzy, name), study.panel)


@stage(entries=16)
def _build(name: str, rules: tuple[Rule, ...], panel: Panel) -> FuzzySystem:
    shape = read_json("fuzzy.json")[name]
    weights = expert_weights(panel)
    votes = np.zeros((len(rules), len(CONCLUSIONS)))
    for row, rule in zip(votes, rules, strict=True):
        for expert, then in {dissent.expert: dissent.then for dissent in rule.dissents}.items():
            row[CONCLUSIONS.index(then)] += weights[expert]
        row[CONCLUSIONS.index(rule.then)] += max(0, 1 - row.sum())
    return FuzzySystem(
        inputs=tuple(shape["inputs"]),
        output=shape["output"],
        input_sets=np.array([_triangles(peaks) for peaks in shape["inputs"].values()]),
        output_sets=np.array([skfuzzy.trimf(UNIVERSE_PCT, shape["conclusions"][one]) for one in CONCLUSIONS]),
        levels=np.array([[LEVELS.index(level) for level in rule.when] for rule in rules]),
        votes=votes,
    )


def _triangles(peaks: list[float]) -> Floats:
    feet = [peaks[0], *peaks, peaks[-1]]
    return np.array([skfuzzy.trimf(UNIVERSE_PCT, feet[at : at + 3]) for at in range(len(peaks))])
