"""Individual risk on the plan, and deaths among the occupants of buildings."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from contourpy import contour_generator
from scipy.special import bdtrc

from ..arrays import Floats
from ..cascade.accidents import Accidents
from ..cascade.model import BURNING, EXPLODING, hazard
from ..effects.curve import Curve
from ..escalation.exposure import Exposure
from ..frequency.scenario import Scenario
from ..study.kinds import HARMLESS
from ..study.plant import Plant
from ..study.study import Study
from .lethality import lethal_distance_m, lethality, risk_index_m_yr

DECADES_PER_YR = (1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8)
_GRID_POINTS = 71
_MAPPED_ACCIDENTS = 1200


@dataclass(frozen=True, eq=False)
class Contour:
    """Where a person who stood in the open all year would die this often."""

    frequency_per_yr: float
    with_domino: bool
    lines_m: tuple[Floats, ...]


@dataclass(frozen=True, eq=False)
class Societal:
    """Deaths a year, and the F-N curve: how often at least so many die."""

    deaths_per_yr: float
    deaths: Floats
    frequency_per_yr: Floats


@dataclass(frozen=True, eq=False)
class Harm:
    """Harm to people from one analysis. Each accident reaches equally far in every direction."""

    study: Study
    plant: Plant
    scenarios: Sequence[Scenario]
    curves: Sequence[Curve]
    exposure: Exposure
    accidents: Accidents

    def lethal_distances_m(self) -> Floats:
        """[scenario]: the distance of 50 % lethality."""
        pairs = zip(self.scenarios, self.curves, strict=True)
        return np.array(
            [lethal_distance_m(one.kind, curve, self.study.people.exposure_s) for one, curve in pairs],
            dtype=float,
        )

    def risk_index_m_yr(self) -> float:
        """The plant's risk index."""
        return risk_index_m_yr([one.frequency_per_yr for one in self.scenarios], self.lethal_distances_m())

    def individual_risk_per_yr(self, points_m: Floats) -> tuple[Floats, Floats]:
        """The yearly frequency of death at each point: without domino effects, and with them."""
        alone, total = np.zeros((2, len(points_m)))
        samples = max(8, _MAPPED_ACCIDENTS // max(1, len(self.exposure.source)))
        for frequency, first, escalates, cascades, _ in self._lethalities(points_m, samples):
            alone += frequency * first
            total += frequency * (first + escalates * (cascades.mean(axis=0) - first))
        return alone, total

    def contours(self) -> list[Contour]:
        """Lines of equal individual risk, in decades, over the plant and as far as accidents kill."""
        if not self.scenarios:
            return []
        low, high = self.plant.position_m.min(axis=0), self.plant.position_m.max(axis=0)
        border = 1.6 * self.lethal_distances_m().max() + self.plant.size_m.max()
        # Points crowd over the plant, where the risk changes fastest, and thin out beyond it.
        core = (high - low) / 2 + self.plant.size_m.max()
        spread = np.linspace(-1, 1, _GRID_POINTS)[:, None] * np.arcsinh(1 + border / core)
        east, north = ((low + high) / 2 + core * np.sinh(spread)).T
        points = np.stack(np.meshgrid(east, north), axis=-1).reshape(-1, 2)
        found = []
        for with_domino, risk in enumerate(self.individual_risk_per_yr(points)):
            field = contour_generator(east, north, np.log10(np.maximum(risk, 1e-10)).reshape(len(north), -1))
            for level in DECADES_PER_YR:
                if lines := field.lines(math.log10(level)):
                    found.append(Contour(level, bool(with_domino), tuple(np.asarray(line) for line in lines)))
        return found

    def societal(self) -> Societal | None:
        """Occupants die of a collapse, or of heat and flash fire as in the open. None if nobody is inside."""
        occupants = np.array([unit.occupants for unit in self.study.units])
        occupied = np.flatnonzero(occupants)
        if not occupied.size:
            return None
        weights, means = [np.zeros(1)], [np.zeros(1)]
        for frequency, first, escalates, cascades, row in self._lethalities(
            self.plant.position_m[occupied], None
        ):
            if row is not None:
                collapsed = self.accidents.knocked_on[row][:, occupied]
                cascades = cascades + (1 - cascades) * collapsed * self.study.people.collapse_lethality
            weights.append(
                frequency * np.r_[1 - escalates, np.full(len(cascades), escalates / len(cascades))]
            )
            means.append(np.vstack([first, cascades]) @ occupants[occupied])
        mean, group = np.unique(np.concatenate(means), return_inverse=True)
        weight, people = np.bincount(group, np.concatenate(weights)), math.ceil(occupants.sum())
        deaths = np.unique(np.geomspace(1, people, 40).round())
        at_least = bdtrc(deaths[:, None] - 1, people, np.minimum(mean / people, 1))
        return Societal(float(weight @ mean), deaths, at_least @ weight)

    def _lethalities(
        self, points_m: Floats, samples: int | None
    ) -> Iterator[tuple[float, Floats, float, Floats, int | None]]:
        """Per scenario: frequency, lethality, chance of escalating, lethality if it does, and row."""
        distance = np.linalg.norm(self.plant.position_m[:, None] - points_m, axis=-1)
        seconds, exposure = self.study.people.exposure_s, self.exposure
        fire, blast = np.zeros((2, *distance.shape))
        for hazards, rows in ((fire, exposure.secondary_fire), (blast, exposure.secondary_blast)):
            for unit in np.flatnonzero(rows >= 0):
                hazards[unit] = hazard(
                    lethality(
                        exposure.kinds[rows[unit]], exposure.curves[rows[unit]], distance[unit], seconds
                    )
                )
        row_of = {int(scenario): row for row, scenario in enumerate(exposure.scenario)}
        knocked_on = self.accidents.knocked_on[:, :samples]
        for index, (scenario, curve) in enumerate(zip(self.scenarios, self.curves, strict=True)):
            if scenario.kind in HARMLESS:
                continue
            first, row = lethality(scenario.kind, curve, distance[scenario.unit], seconds), row_of.get(index)
            if row is None:
                yield scenario.frequency_per_yr, first, 0.0, first[None], None
                continue
            state = self.accidents.first_state[row, :samples] * knocked_on[row]
            exploded = state == EXPLODING
            further = (
                -np.expm1(-(((state == BURNING) | exploded) @ fire + exploded @ blast))
                if state.any()
                else np.zeros((len(state), 1))
            )
            yield (
                scenario.frequency_per_yr,
                first,
                float(self.accidents.escalation_chance[row]),
                first + (1 - first) * further,
                row,
            )
