"""Move a study from the methods as published to the site methods."""

from contextlib import suppress

from .derived import deriving
from .errors import StudyError
from .library import library_substance
from .study import Origin, Study
from .substances import Substance
from .typical import ASSUMPTIONS
from .units import Unit

# What the library knows of a substance that a study made for the published methods does not say.
_SITE_PROPERTIES = ("sooty", "vapour_pressure_pa", "latent_heat_j_kg", "liquid_heat_j_kg_k")
_ASSUMED_PER_YR = 0.01
_REPLACED = (ASSUMPTIONS["frequency_per_yr"], ASSUMPTIONS["rate_kg_s"])


def has_own_releases(study: Study) -> bool:
    """Whether any release has what a generic one would lose: curves, models, parts or a fault tree."""
    return any(
        release.effects or release.parts or release.fault_tree or release.question
        for unit in study.units
        for release in unit.releases
    )


def with_site_methods(study: Study, generic_releases: bool | None = None) -> Study:
    """The study under the site methods, each unit with a type and a height.

    With `generic_releases`, each unit takes those of its type and keeps its stated leak frequency. None does
    that unless the study has releases of its own making. A designed train keeps those of its stages.
    """
    if generic_releases is None:
        generic_releases = not has_own_releases(study)
    was_assumed = any(origin.note == ASSUMPTIONS["frequency_per_yr"] for origin in study.origins)
    origins: list[Origin] = [one for one in study.origins if not (generic_releases and one.note in _REPLACED)]
    designed = study.train.designed_units if study.train else ()
    switched = study.replace(
        methods=study.methods.replace(basis="site"),
        substances=[_completed(substance) for substance in study.substances],
        units=[
            _typed(unit, generic_releases and unit.id not in designed, was_assumed) for unit in study.units
        ],
        origins=origins,
    )
    before, after = ({one.tree for unit in each.units for one in unit.releases} for each in (study, switched))
    return switched.replace(trees=[tree for tree in switched.trees if tree.id not in before - after])


def _completed(substance: Substance) -> Substance:
    with suppress(StudyError):
        known, fields = library_substance(substance.id), Substance.model_fields
        unstated = (
            name
            for name, value in substance
            if value is None or (name in _SITE_PROPERTIES and value == fields[name].default)
        )
        return substance.replace(**{name: getattr(known, name) for name in unstated})
    return substance


def _typed(unit: Unit, generic_releases: bool, was_assumed: bool) -> Unit:
    unit = deriving(unit, *(name for name in ("type", "height_m") if getattr(unit, name) is None))
    if not (generic_releases and unit.substance) or "releases" in unit.derived_fields:
        return unit
    stated = sum(release.frequency_per_yr for release in unit.releases)
    is_computed = any(one.parts or one.fault_tree or one.question for one in unit.releases)
    is_generic = is_computed or (was_assumed and stated == _ASSUMED_PER_YR)
    return deriving(unit.replace(leak_frequency_per_yr=None if is_generic else min(stated, 1000)), "releases")
