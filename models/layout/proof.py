"""How far a layout can be from the best possible, by the mixed-integer model."""

import math
from dataclasses import dataclass

from ..study.errors import StudyError
from ..study.study import Study
from ..text import Message
from .exact import PROVED_WITHIN, solve_exactly
from .offer import Scored
from .optimize import Search, check_seconds
from .polish import polished
from .solver import has_scip


@dataclass(frozen=True, eq=False)
class Proof:
    """The better of the study's layout and the solver's, and any lower bound on the objective."""

    best: Scored
    objective_usd: float
    bound_usd: float | None

    @property
    def gap(self) -> float | None:
        """The share of the objective that a better layout could save at most."""
        if self.bound_usd is None:
            return None
        return max(0.0, 1 - self.bound_usd / self.objective_usd) if self.objective_usd else 0.0

    @property
    def is_optimal(self) -> bool:
        """Whether the bound meets the objective, within the linear model's own error."""
        return self.gap is not None and self.gap <= PROVED_WITHIN

    def verdict(self) -> Message:
        """What the solver has shown, in a sentence."""
        if self.is_optimal:
            return Message("This layout is proved optimal, within {slack} %.", slack=100 * PROVED_WITHIN)
        if self.gap is None:
            return Message("The solver found no bound in this time.")
        return Message(
            "It is not proved optimal. Its objective is USD {objective}, and no layout can get below USD "
            "{bound}.",
            objective=self.objective_usd,
            bound=self.bound_usd,
        )


def prove(
    study: Study,
    seconds: float = 10.0,
    cost_only: bool = False,
    use_scip: bool = False,
    baseline: Study | None = None,
) -> Proof:
    """Solve the linear model with HiGHS, or the non-linear one with SCIP.

    The model knows nothing of people, so its bound holds for every layout. Its own layout is taken only if
    no more die than in `baseline`, or without one in the study.
    """
    check_seconds(seconds)
    if use_scip and not has_scip():
        raise StudyError(Message("SCIP is not installed. Install the package pyscipopt to use it."))
    search = Search(study, cost_only, baseline=baseline)
    result = solve_exactly(search.problem, seconds, linear=not use_scip)
    if result.bound_usd == math.inf:
        raise StudyError(Message("The solver has proved that no layout meets every limit."))
    if result.state is not None:
        search.add(polished(search.problem, result.state, 4))
    best = search.result().after
    return Proof(best, best.costs.objective_usd(cost_only), result.bound_usd)
