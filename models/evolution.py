"""Differential evolution with a tabu list, for layouts and for distillation trains alike."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import Flags, Floats, Ints

# The settings of Aviles Martinez (2018).
POPULATION, MUTATION, CROSSOVER, TABU_POINTS, TABU_RADIUS = 120, 0.6, 0.8, 60, 2.5e-6
Points = NDArray[Any]  # [member, coordinate], real or complex


class Evolution:
    """A population that is asked for trials and told their scores. It changes its arrays in place.

    A smaller breach of the limits wins, and then a smaller cost. `span` is the size of the space.
    """

    def __init__(
        self, members: Points, breaches: Floats, costs: Floats, random: np.random.Generator, span: float = 1.0
    ) -> None:
        self.members, self.breaches, self.costs, self._random = members, breaches, costs, random
        self._tabu, self._radius = members[:TABU_POINTS].copy(), TABU_RADIUS * span

    def trials(self, free: Ints | slice = slice(None), elite: int | None = None) -> Points:
        """One for each member, by DE/rand/1/bin on the `free` coordinates.

        With `elite`, each base is one of that many best members, which needs far fewer scores.
        """
        size, trials = len(self.members), self.members.copy()
        base, plus, minus = (self._random.permutation(size) for _ in range(3))
        if elite:
            base[:] = self.ranked()[base % elite]
        points = self.members[:, free]
        crosses = self._random.random(points.shape) < CROSSOVER
        trials[:, free] = np.where(crosses, points[base] + MUTATION * (points[plus] - points[minus]), points)
        return trials

    def ranked(self) -> Ints:
        """The members, from the best."""
        return np.lexsort((self.costs, self.breaches))

    def are_new(self, trials: Points) -> Flags:
        """Whether each is clear of the recent trials, and so worth a score."""
        return np.asarray(np.linalg.norm(trials[:, None] - self._tabu, axis=-1).min(axis=1) > self._radius)

    def select(self, trials: Points, are_new: Flags, breaches: Floats, costs: Floats) -> None:
        """Each new trial replaces its member if it is no worse, and becomes tabu."""
        wins = are_new & ((breaches < self.breaches) | ((breaches == self.breaches) & (costs <= self.costs)))
        self.members[wins], self.breaches[wins], self.costs[wins] = trials[wins], breaches[wins], costs[wins]
        self._tabu = np.vstack([self._tabu, trials[are_new]])[-TABU_POINTS:]
