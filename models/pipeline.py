"""One study in, one analysis out: scenarios, effects, escalation, cascade, loss."""

from collections.abc import Iterator, Sequence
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
from .effects.consequence import Consequence, Sequel
from .effects.curve import Curve
from .effects.holder import Holder, holder_of
from .effects.site_accidents import consequence_of, sequel_of
from .effects.site_fires import Conditions, conditions_of
from .effects.spill import Spill, spill_of
from .escalation.exposure import Exposure, exposure_of
from .escalation.leaks import rule_chances, rules_by_tree
from .escalation.probits import Targets, probit_notes, targets_of
from .escalation.site_exposure import Ground, farthest_reaching, site_exposure
from .escalation.striking import Bodies, bodies_of
from .experts.aggregation import answers
from .frequency.event_tree import Fork
from .frequency.scenario import Leak, Scenario, leaks_of, scenarios_of, trees_of
from .loss.dow import Dow, dow_of
from .loss.feel import Feel, feel_of
from .loss.risk import Risk, prices_of, risk_of
from .people.criteria import CRITERIA
from .people.harm import Contour, Deaths, Harm, Societal
from .people.places import Places, places_of
from .study.bunds import BundPlan, bunds_of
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
    bunds: tuple[BundPlan | None, ...] = ()  # per unit
    bodies: Bodies | None = None
    by_rule: Sequence[dict[str, float]] = ()  # per leak: the chances that its tree takes from a rule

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

    @cached_property
    def knocked_on_per_yr(self) -> Floats:
        """[unit]: how often another unit's accident fails it."""
        return self.exposure.frequency_per_yr @ self.accidents.failure_chance()

    @property
    def harm(self) -> Harm:
        """Harm to people."""
        return Harm(
            self.study, self.plant, self.scenarios, self.curves, self.exposure, self.accidents, self.bunds
        )

    @cached_property
    def deaths(self) -> Deaths | None:
        """Expected deaths; None if the study has no people."""
        return self.harm.deaths() if any(unit.occupants for unit in self.study.units) else None

    @property
    def expected_deaths_per_yr(self) -> float | None:
        """The headline for people."""
        return self.deaths.per_yr if self.deaths else None

    @cached_property
    def societal(self) -> Societal | None:
        """The F-N curve of everyone, on the site and off it."""
        return self.harm.societal(expected=self.deaths)

    @cached_property
    def judged_societal(self) -> Societal | None:
        """The F-N curve of the people whom the study's criteria count."""
        is_public = CRITERIA[self.study.people.criteria].neighbours_only
        return self.harm.societal(neighbours_only=True) if is_public else self.societal

    @cached_property
    def places(self) -> Places:
        """Individual risk at the buildings and on the fence."""
        return places_of(self.harm)

    @cached_property
    def contours(self) -> list[Contour]:
        """Lines of equal individual risk."""
        return self.harm.contours()

    def distances_from(self, row: int) -> Floats:
        """[target]: from a primary to each unit. A fire that fills a bund is measured from the bund."""
        accident = self.exposure.consequences[self.exposure.scenario[row]]
        return self._ground.distances_from(int(self.exposure.source[row]), accident)

    @cached_property
    def _ground(self) -> Ground:
        return Ground(self.plant, self.bunds, self.distance_m)

    def notes(self) -> dict[Message, list[str]]:
        """Each use of a model outside its range, with the units concerned."""
        found: dict[Message, list[str]] = {note: [] for note in probit_notes(self.study)}
        for scenario, curve, accident in zip(
            self.scenarios, self.curves, self.exposure.consequences, strict=True
        ):
            for note in (*self.leaks[scenario.leak].notes, *curve.notes, *accident.notes):
                found.setdefault(note, []).append(self.plant.ids[scenario.unit])
        return {note: list(dict.fromkeys(units)) for note, units in found.items()}

    def outcome_label(self, index: int) -> str:
        """A scenario's kind, or the name that engineers have for this sort of it."""
        scenario, accident = self.scenarios[index], self.exposure.consequences[index]
        if scenario.kind == "pool_fire" and accident.fire and accident.fire.height_m:
            return t("Roof fire")
        if scenario.kind == "pool_fire" and accident.in_bund:
            return t("Bund fire")
        if accident.fireball_m and self.spills[scenario.leak].phase == "liquefied_gas":
            return "BLEVE"
        return lookup(KIND_LABELS[scenario.kind])

    def scenario_label(self, index: int) -> str:
        """A scenario as people call it. Its leak is named only if the unit has several."""
        scenario = self.scenarios[index]
        leak = self.leaks[scenario.leak]
        label = t(
            "{outcome} at {unit}", outcome=self.outcome_label(index), unit=self.plant.ids[scenario.unit]
        )
        several = leak.release.parts or len(self.study.units[scenario.unit].releases) > 1
        return f"{label} ({leak.label})" if several else label

    def primary_label(self, row: int) -> str:
        """The same for a row of the exposure, which is a primary of the cascade."""
        return self.scenario_label(int(self.exposure.scenario[row]))


@stage(entries=96, megabytes=48)
def analyze(study: Study) -> Analysis:
    """Analyse a study. Raises StudyError, naming the release, if a model lacks an input."""
    plant, judged, targets = plant_of(study), answers(study.panel), targets_of(study)
    bunds, conditions, is_site = bunds_of(study, plant), conditions_of(study), study.methods.is_site
    holders = [holder_of(study, unit, bund) for unit, bund in zip(study.units, bunds, strict=True)]
    bodies, leaks, rules = (
        bodies_of(study, holders, targets, judged),
        leaks_of(study, judged),
        rules_by_tree(study),
    )
    spills, by_rule = [], []
    for leak in leaks:
        with _blaming(study, leak.unit, leak.position):
            spills.append(spill_of(study, leak, holders[leak.unit]))
            by_rule.append(rule_chances(rules[leak.release.tree], leak, spills[-1], bodies, conditions))
    trees = trees_of(study, leaks, [spill.rate_kg_s for spill in spills], judged, by_rule)
    scenarios = scenarios_of(leaks, trees, is_site)
    curves, consequences, scale = [], [], study.what_if.spill_size
    for scenario in scenarios:
        leak, spill = leaks[scenario.leak], spills[scenario.leak]
        with _blaming(study, leak.unit, leak.position):
            if is_site:
                consequences.append(consequence_of(leak.release, scenario.kind, spill, conditions, scale))
                curves.append(consequences[-1].curve(scenario.kind))
            else:
                curves.append(curve_of(effect_of(leak.release, scenario.kind), spill, study.weather, scale))
    distance_m = plant.distances_m(study.methods.distance == "edge")
    if is_site:
        sequels = _sequels(study, holders, conditions, scenarios, consequences)
        exposure = site_exposure(scenarios, consequences, sequels, Ground(plant, bunds, distance_m), bodies)
    else:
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
        bunds,
        bodies,
        by_rule,
    )


def _sequels(
    study: Study,
    holders: list[Holder],
    conditions: Conditions,
    scenarios: list[Scenario],
    consequences: list[Consequence],
) -> list[Sequel]:
    """What each unit does once it is knocked on. One that names no substance has only its own tables."""
    sequels = []
    for index, (unit, holder) in enumerate(zip(study.units, holders, strict=True)):
        if substance := study.substance_of(unit):
            with _blaming(study, index):
                sequels.append(sequel_of(substance, holder, study.phase_of(unit) == "gas", conditions))
        else:
            own = [
                one for scenario, one in zip(scenarios, consequences, strict=True) if scenario.unit == index
            ]
            sequels.append(farthest_reaching(own))
    return sequels


@contextmanager
def _blaming(study: Study, unit: int, release: int | None = None) -> Iterator[None]:
    try:
        yield
    except StudyError as error:
        path = ("units", unit) if release is None else ("units", unit, "releases", release)
        raise StudyError(*(problem_at(study, path, problem.cause) for problem in error.problems)) from None
