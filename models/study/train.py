"""A distillation train that dries ethanol: what is asked of it, and a design of each of its two kinds."""

from typing import Literal, Self

from pydantic import model_validator

from ..text import Message, mark
from .errors import StudyError
from .fields import Part, declare

TrainKind = Literal["extractive", "azeotropic"]
TRAIN_LABELS: dict[str, str] = {"extractive": mark("Extractive"), "azeotropic": mark("Azeotropic")}
FEWEST_STAGES, MOST_STAGES = 5, 100
SOURCE_ETHANOL_KG_H = 18_796  # the capacity for which Aviles Martinez (2018) states designs and limits


class Stages(Part):
    """A column's equilibrium stages, counted from the top."""

    stages: int = declare(
        "Stages", "With the reboiler, and with a total condenser.", low=FEWEST_STAGES, high=MOST_STAGES
    )
    feed_stage: int = declare("Feed stage", low=1, high=MOST_STAGES - 1)
    side_stage: int | None = declare(
        "Second feed stage",
        "Where the solvent or the recycle enters. Empty means with the feed.",
        default=None,
        low=1,
        high=MOST_STAGES - 1,
    )
    reflux: float | None = declare(
        "Reflux ratio", "Empty for a column whose decanter sets it.", default=None, low=0.05, high=15
    )

    @property
    def first_tray(self) -> int:
        """Stage 1 is the condenser, unless that drains into a decanter."""
        return 1 if self.reflux is None else 2

    def resized(self, stages: int) -> Self:
        """With another number of stages, and its feeds as far down it as before."""

        def moved(stage: int) -> int:
            share = (stage - self.first_tray) / (self.stages - 1 - self.first_tray)
            return self.first_tray + round(share * (stages - 1 - self.first_tray))

        self.replace(stages=stages, feed_stage=self.first_tray, side_stage=None)  # names a bad number
        side_stage = self.side_stage and moved(self.side_stage)
        return self.replace(stages=stages, feed_stage=moved(self.feed_stage), side_stage=side_stage)

    @model_validator(mode="after")
    def _is_fed_on_trays(self) -> Self:
        for stage in (self.feed_stage, self.side_stage or self.feed_stage):
            if not self.first_tray <= stage < self.stages:
                raise StudyError(
                    Message(
                        "A feed must enter on a tray, from stage {first} to {last}. Stage {stage} is none.",
                        first=self.first_tray,
                        last=self.stages - 1,
                        stage=stage,
                    )
                )
        return self


class TrainDesign(Part):
    """The columns of one kind of train, and its solvent."""

    kind: TrainKind = declare("Kind of train")
    columns: tuple[Stages, ...] = declare("Columns", shortest=2, longest=3)
    solvent_ratio: float = declare(
        "Solvent ratio", "Moles of glycerol or isooctane for each of ethanol.", low=0.05, high=10
    )
    passed_water_pct: float = declare(
        "Least water passed on",
        "The least that leaves the top of an extractive train's first column, by weight of the ethanol.",
        default=0,
        unit="%",
        low=0,
        high=50,
    )

    @model_validator(mode="after")
    def _has_its_columns(self) -> Self:
        wanted = [True, True, True] if self.kind == "extractive" else [True, False]
        if [column.reflux is not None for column in self.columns] != wanted:
            raise StudyError(
                Message(
                    "An extractive train has three columns, each with a reflux ratio. An azeotropic one has "
                    "two, and only the first has a reflux ratio."
                )
            )
        return self

    def with_column(self, place: int, column: Stages) -> Self:
        """With one column, counted from 0, replaced."""
        return self.replace(columns=[column if at == place else old for at, old in enumerate(self.columns)])

    def has_side_feed(self, column: int) -> bool:
        """Whether the solvent or a recycle enters a column, counted from 0."""
        return column == 1 or self.kind == "azeotropic"


class TrainUnit(Part):
    """A unit of the site that belongs to the train."""

    unit: str = declare("Unit", refers="units")
    kind: TrainKind = declare("Kind of train")
    place: int = declare("Place in the train", "The columns in order, and then the decanter.", low=1, high=3)
    designed: bool = declare("Designed", "Its releases were made from a design.", default=False)


class Train(Part):
    """Its units change only when a design is put on the site."""

    kind: TrainKind = declare("Kind of train", default="extractive")
    feed_pct: float = declare("Ethanol in the feed", "By weight.", default=12, unit="%", low=2, high=40)
    purity_pct: float = declare(
        "Purity", "Of the ethanol by weight, without any isooctane.", default=99, unit="%", low=96, high=99.99
    )
    ethanol_kg_h: float = declare(
        "Ethanol fed", default=SOURCE_ETHANOL_KG_H, unit="kg/h", low=500, high=100_000
    )
    designs: tuple[TrainDesign, ...] = declare(
        "Designs", "A kind with none takes the published design of the nearest feed.", default=(), longest=2
    )
    units: tuple[TrainUnit, ...] = declare("Units", default=(), longest=6)

    @model_validator(mode="after")
    def _has_no_twins(self) -> Self:
        kinds, places = [one.kind for one in self.designs], [(one.kind, one.place) for one in self.units]
        if any(len(set(some)) < len(some) for some in (kinds, places, [one.unit for one in self.units])):
            raise StudyError(Message("A train has one design of each kind, and one unit for each place."))
        return self

    @property
    def designed_units(self) -> set[str]:
        """The ids of the units that a design made."""
        return {one.unit for one in self.units if one.designed}

    def with_design(self, design: TrainDesign) -> Self:
        """The train as this design. That of the other kind is kept."""
        others = [one for one in self.designs if one.kind != design.kind]
        return self.replace(kind=design.kind, designs=sorted([*others, design], key=lambda one: one.kind))
