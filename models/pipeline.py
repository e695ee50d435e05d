"""One study in, one analysis out: scenarios, effects, escalation, cascade, loss."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .arrays import Floats
from .caching import stage
from .cascade.accidents import Accidents
from .cascade.model import CascadeModel, cascade_model
from .cascade.persistence import Persistence, persistence_of
from .cascade.roles import Roles, roles_of
from .cascade.sampler import sample_accidents
from .effects.catalogue import curve_of, effect_of
from .effects.curve import Curve
from .effects.spill import Spill, spill_of
from .escalation.exposure import Exposure, exposure_of
from .escalation.probits import Targets, probit_notes, targets_of
from .experts.aggregation import answers
from .frequency.event_tree import Fork
from .frequency.scenario import Leak, Scenario, leaks_of, scenarios_of, trees_of
from .loss.dow import Dow, dow_of
from .loss.feel import Feel, feel_of
from .loss.risk import Risk, prices_of, risk_of
from .people.harm import Contour, Harm
from .study.errors import StudyError
from .study.kinds import KIND_LABELS
from .study.plant import Plant, plant_of
from .study.references import problem_at
from .study.study import Study
from .text import Message, lookup, t


@dataclass(frozen=True, eq=False)
class Analysis:
    """Everything known about a study. Later stages run when first asked for; nothing may be changed."""

    study: Study
    plant: Plant
    judged: dict[str | None, float]
    leaks: list[Leak]
    spills: list[Spill]
    trees: list[tuple[Fork, ...]]
    scenarios: list[Scenario]
    curves: list[Curve]
    targets: Targets
    distance_m: Floats  # [source, target], to the centre or the edge as the study says
    exposure: Exposure
    persistence: Persistence
    model: CascadeModel

    @property
    def accidents(self) -> Accidents:
        """The sampled cascades. They are large, so only their own bounded cache keeps them."""
        return sample_accidents(self.model, self.study.methods.samples, self.study.methods.seed)

    @cached_property
    def risk(self) -> Risk:
        """The headline figures."""
        return self.risk_given(self.accidents)

    def risk_given(self, accidents: Accidents) -> Risk:
        """The risk of other cascades from the same primaries, at this study's prices."""
        own_share: Floats = np.array(
            [self.scenarios[index].destroyed_share for index in self.exposure.scenario]
        )
        prices = prices_of(self.study, self.plant.value_usd)
        return risk_of(accidents, self.exposure.source, own_share, self.exposure.frequency_per_yr, prices)

    @cached_property
    def dow(self) -> Dow:
        """Dow's index and loss."""
        return dow_of(self.study, self.plant)

    @cached_property
    def feel(self) -> Feel:
        """The FEEL index and loss."""
        return feel_of(self.study, self.dow, self.exposure, self.model, self.accidents)

    @cached_property
    def roles(self) -> Roles:
        """Starters, spreaders and victims."""
        return roles_of(self.model, self.accidents, self.exposure.frequency_per_yr)

    @property
    def harm(self) -> Harm:
        """Harm to people."""
        return Harm(self.study, self.plant, self.scenarios, self.curves, self.exposure, self.accidents)

    @cached_property
    def contours(self) -> list[Contour]:
        """Lines of equal individual risk."""
        return self.harm.contours()

    def notes(self) -> dict[Message, list[str]]:
        """Each use of a model outside its range, with the units concerned."""
        found: dict[Message, list[str]] = {note: [] for note in probit_notes(self.study)}
        for scenario, curve in zip(self.scenarios, self.curves, strict=True):
            for note in (*self.leaks[scenario.leak].notes, *curve.notes):
                found.setdefault(note, []).append(self.plant.ids[scenario.unit])
        return {note: list(dict.fromkeys(units)) for note, units in found.items()}

    def scenario_label(self, index: int) -> str:
        """A scenario as people call it. Its leak is named only if the unit has several."""
        scenario = self.scenarios[index]
        leak = self.leaks[scenario.leak]
        label = t(
            "{outcome} at {unit}",
            outcome=lookup(KIND_LABELS[scenario.kind]),
            unit=self.plant.ids[scenario.unit],
        )
        several = leak.release.parts or len(self.study.units[scenario.unit].releases) > 1
        return f"{label} ({leak.label})" if several else label

    def primary_label(self, row: int) -> str:
        """The same for a row of the exposure, which is a primary of the cascade."""
        return self.scenario_label(int(self.exposure.scenario[row]))


@stage(entries=96, megabytes=48)
def analyze(study: Study) -> Analysis:
    """Analyse a study. Raises StudyError, naming the release, if a model lacks an input."""
    plant, judged = plant_of(study), answers(study.panel)
    leaks = leaks_of(study, judged)
    spills = []
    for leak in leaks:
        with _blaming(study, leak):
            spills.append(spill_of(study, leak))
    trees = trees_of(study, leaks, [spill.rate_kg_s for spill in spills], judged)
    scenarios = scenarios_of(leaks, trees)
    curves = []
    for scenario in scenarios:
        leak = leaks[scenario.leak]
        with _blaming(study, leak):
            curves.append(
                curve_of(
                    effect_of(leak.release, scenario.kind),
                    spills[scenario.leak],
                    study.weather,
                    study.what_if.spill_size,
                )
            )
    targets = targets_of(study)
    distance_m = plant.distances_m(study.methods.distance == "edge")
    exposure = exposure_of(scenarios, curves, distance_m, targets)
    persistence = persistence_of(study, exposure, targets, judged)
    model = cascade_model(study, exposure, targets, persistence.chance, judged)
    return Analysis(
        study,
        plant,
        judged,
        leaks,
        spills,
        trees,
        scenarios,
        curves,
        targets,
        distance_m,
        exposure,
        persistence,
        model,
    )


@contextmanager
def _blaming(study: Study, leak: Leak) -> Iterator[None]:
    try:
        yield
    except StudyError as error:
        path = ("units", leak.unit, "releases", leak.position)
        raise StudyError(*(problem_at(study, path, problem.cause) for problem in error.problems)) from None
