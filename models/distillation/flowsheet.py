"""A design's columns solved in turn, with the reason if it cannot work."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..study.train import Train, TrainDesign
from ..text import Message
from .azeotropic import azeotropic_columns
from .column import NotConvergedError, Profile, Stream
from .extractive import extractive_columns
from .kernels.two_liquids import LEAST_WATER
from .sizes import WIDEST_M, diameter_m
from .specifications import SOLVENTS, Fault, InfeasibleError
from .substances import ETHANOL, SOLVENT, WATER, Substances, substances_with
from .utilities import HOTTEST_REBOILER_K

_COLUMNS = {"extractive": extractive_columns, "azeotropic": azeotropic_columns}
_NOT_CONVERGED = Fault(
    Message("The solver found no steady state. The design may or may not work."), 1e3, False
)


@dataclass(frozen=True, eq=False)
class Flowsheet:
    """The columns as far as they were solved. With a `fault` it is never priced or put on a site."""

    train: Train
    design: TrainDesign
    profiles: tuple[Profile, ...]
    fault: Fault | None

    @property
    def substances(self) -> Substances:
        """Ethanol, water and its solvent."""
        return substances_with(SOLVENTS[self.design.kind])

    @property
    def is_extractive(self) -> bool:
        """Or else azeotropic."""
        return self.design.kind == "extractive"

    @property
    def product(self) -> Stream:
        """The ethanol from the top of the glycerol column, or the blend from under the isooctane column."""
        return self.profiles[1].drawn if self.is_extractive else self.profiles[1].bottoms

    @property
    def purity_pct(self) -> float:
        """By weight. Isooctane belongs in the blend, so it is no impurity."""
        kg_h = self.product.kmol_h * self.substances.kg_kmol
        return float(100 * kg_h[ETHANOL] / kg_h[: 3 if self.is_extractive else 2].sum())

    @property
    def glycerol_lost_kg_h(self) -> float:
        """Over the tops of the columns."""
        lost_kmol_h = sum(one.drawn.kmol_h[SOLVENT] for one in self.profiles) * self.is_extractive
        return float(lost_kmol_h * self.substances.kg_kmol[SOLVENT])


def solve(train: Train, design: TrainDesign) -> Flowsheet:
    """Always from a cold start, so that one design has one answer."""
    profiles: list[Profile] = []
    fault = None
    try:
        profiles.extend(_COLUMNS[design.kind](train, design))
    except InfeasibleError as error:
        fault = error.fault
    except NotConvergedError:
        fault = _NOT_CONVERGED
    solved = Flowsheet(train, design, tuple(profiles), fault)
    return solved if fault else replace(solved, fault=next(_misses(solved), None))


def _misses(solved: Flowsheet) -> Iterator[Fault]:
    wanted_pct, drawn = solved.train.purity_pct, solved.profiles[1].drawn.kmol_h
    if solved.purity_pct < wanted_pct:
        reason = Message(
            "Its ethanol is {found} % impure, and at most {most} % is allowed. Try more solvent, more reflux "
            "or more stages.",
            found=100 - solved.purity_pct,
            most=100 - wanted_pct,
        )
        yield Fault(reason, math.log((100 - solved.purity_pct) / (100 - wanted_pct)))
    if not solved.is_extractive and (water := float(drawn[WATER] / drawn.sum())) < LEAST_WATER:
        reason = Message("The condensate of C2 is too dry to settle into two liquids. Give C2 more stages.")
        yield Fault(reason, 1 - water / LEAST_WATER)
    for place, profile in enumerate(solved.profiles, 1):
        if profile.reboiler_kw <= 0:
            yield Fault(
                Message("The reboiler of C{place} would have to cool. Give it more reflux.", place=place), 1
            )
        if (bottom_k := float(profile.temperature_k[-1])) > HOTTEST_REBOILER_K:
            reason = Message(
                "The reboiler of C{place} boils at {celsius} °C, too hot for steam. Use less solvent.",
                place=place,
                celsius=bottom_k - 273.15,
            )
            yield Fault(reason, bottom_k / HOTTEST_REBOILER_K)
        if (wide_m := diameter_m(profile)) > WIDEST_M:
            reason = Message(
                "C{place} would be {wide} m wide. Give it less reflux.", place=place, wide=wide_m
            )
            yield Fault(reason, wide_m / WIDEST_M)
