"""One design's cost beside its risk."""

from dataclasses import dataclass

from ..caching import stage
from ..pipeline import analyze
from ..study.edits import without
from ..study.study import Study
from ..study.train import Train, TrainDesign
from .costs import Costs, costs_of
from .flowsheet import Flowsheet, solve
from .placing import with_design_on_site
from .published import design_of


@dataclass(frozen=True, eq=False)
class Assessment:
    """A design with a fault has no costs and no risk. Risk is in m a year, for each unit of the train."""

    flowsheet: Flowsheet
    costs: Costs | None = None
    inventories_kg: tuple[float, ...] = ()
    risks_m_yr: tuple[float, ...] = ()
    reaches_m: tuple[float, ...] = ()  # of 50 % lethality, in each unit's worst accident

    @property
    def total_usd_yr(self) -> float | None:
        """The total annual cost."""
        return self.costs.total_usd_yr if self.costs else None

    @property
    def risk_index_m_yr(self) -> float | None:
        """The sum of frequency x distance of 50 % lethality, over the train's own accidents."""
        return sum(self.risks_m_yr) if self.costs else None


def assess(study: Study, design: TrainDesign | None = None) -> Assessment:
    """A design for the study's train, or else its own, in the study's weather and by its methods."""
    train = study.train or Train()
    return _assessed(_train_alone(study), design or design_of(train))


@stage(entries=32, megabytes=1)
def site_with(study: Study, design: TrainDesign) -> Study | None:
    """The whole site with a design on it; None if the design has a fault."""
    found = assess(study, design)
    return with_design_on_site(study, found.flowsheet, found.costs) if found.costs else None


@stage(entries=16, megabytes=1)
def _train_alone(study: Study) -> Study:
    """Without the other units and designs, which change nothing here."""
    train = (study.train or Train()).replace(kind="extractive", designs=())
    members = {one.unit for one in train.units}
    others = [unit.id for unit in study.units if unit.id not in members]
    return without(
        study.model_copy(update={"train": train, "designs": (), "underlay": None}), "units", *others
    )


@stage(entries=256, megabytes=16)
def _assessed(study: Study, design: TrainDesign) -> Assessment:
    assert study.train is not None
    flowsheet = _solved(study.train.replace(kind=design.kind, units=()), design)
    if (costs := costs_of(flowsheet)) is None:
        return Assessment(flowsheet)
    analysis = analyze(with_design_on_site(study, flowsheet, costs))
    assert analysis.study.train is not None
    units = [analysis.study.unit(one.unit) for one in analysis.study.train.units]
    accidents: dict[str, list[tuple[float, float]]] = {unit.id: [(0.0, 0.0)] for unit in units}
    for one, lethal_m in zip(analysis.scenarios, analysis.harm.lethal_distances_m().tolist(), strict=True):
        accidents[analysis.plant.ids[one.unit]].append((one.frequency_per_yr * lethal_m, lethal_m))
    return Assessment(
        flowsheet,
        costs,
        tuple(unit.inventory_kg or 0 for unit in units),
        tuple(sum(risk for risk, _ in each) for each in accidents.values()),
        tuple(max(lethal_m for _, lethal_m in each) for each in accidents.values()),
    )


_solved = stage(entries=256, megabytes=16)(solve)
