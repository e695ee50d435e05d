"""A train as a flowsheet. A column is as tall as its stages, and its feeds enter where they do."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..distillation.column import Stream
from ..distillation.costs import Costs
from ..distillation.flowsheet import Flowsheet
from ..distillation.substances import ETHANOL
from ..study.train import Stages
from ..text import number, t
from .colours import RED, SKY, STREAMS
from .svg import INK, Svg, box, disc, label, line, picture, polygon

_WIDTH, _HEIGHT, _FOOT, _UNDER, _RETURN = 780, 345, 232, 256, 278
_CENTRES = (175, 420, 640)
_ETHANOL, _WATER, _SOLVENT = STREAMS
Place = tuple[float, float]


@dataclass(frozen=True)
class _Tower:
    x: float
    half: float
    stages: Stages

    @property
    def top(self) -> float:
        return _FOOT - 55 - 1.25 * self.stages.stages

    def at(self, stage: int | None, side: int = -1) -> Place:
        """Where a stage meets the left wall, or with a `side` of 1 the right."""
        share = (stage or self.stages.feed_stage) / self.stages.stages
        return self.x + side * self.half, self.top + 8 + share * (_FOOT - self.top - 16)


def flowsheet_picture(flowsheet: Flowsheet, costs: Costs | None) -> Svg:
    """A design with a fault is drawn without its sizes and duties."""
    columns = flowsheet.design.columns
    widths_m = [one.size.diameter_m for one in costs.columns] if costs else [2.0] * len(columns)
    towers = [
        _Tower(x, min(10 + 3 * width_m, 28), stages)
        for x, width_m, stages in zip(_CENTRES, widths_m, columns, strict=False)
    ]
    streams = _extractive if flowsheet.is_extractive else _azeotropic
    names = [
        t("Concentrator"),
        *([t("Glycerol column"), t("Vacuum column")] if flowsheet.is_extractive else [t("Isooctane column")]),
    ]
    parts = [*_concentrator(flowsheet, *towers[:2]), *streams(flowsheet, *towers)]
    for place, (tower, name) in enumerate(zip(towers, names, strict=True)):
        figures = t("{count} stages", count=tower.stages.stages)
        if costs:
            size = costs.columns[place].size
            figures += f", Ø {number(size.diameter_m, 2)} m, {number(size.duty_kw / 1e3, 3)} MW"
        parts += [
            *_shell(tower),
            label(tower.x, 312, f"C{place + 1}  {name}", "middle", size=16, font_weight=600),
            label(tower.x, 333, figures, "middle", size=15),
        ]
    return picture(_WIDTH, _HEIGHT, t("Flowsheet"), parts)


def _shell(tower: _Tower) -> Iterator[Svg]:
    left, height = tower.x - tower.half, _FOOT - tower.top
    yield box(
        left,
        tower.top,
        2 * tower.half,
        height,
        rx=12,
        fill=SKY,
        fill_opacity=0.15,
        stroke=INK,
        stroke_width=1.5,
    )
    for y in range(round(tower.top) + 14, _FOOT - 10, 9):
        yield line((left, y), (left + 2 * tower.half, y), stroke_opacity=0.25)
    yield disc(tower.x, tower.top - 16, 7, fill=SKY, stroke=INK)
    yield disc(tower.x, _FOOT + 12, 7, fill=RED, stroke=INK)


def _concentrator(flowsheet: Flowsheet, first: _Tower, second: _Tower) -> Iterator[Svg]:
    train, (_, y), inlet = flowsheet.train, first.at(None), second.at(None)
    yield from _arrow(_ETHANOL, (6, y), first.at(None))
    yield _words(6, y - 32, t("Feed, {flow} t/h", flow=train.ethanol_kg_h / train.feed_pct / 10))
    yield _words(6, y - 13, t("{share} % ethanol", share=float(train.feed_pct)))
    yield from _arrow(_WATER, (first.x, _FOOT), (first.x, _UNDER), (70, _UNDER))
    yield _words(64, _UNDER, t("Water"), "end")
    turn, over = first.x + 115, first.top - 16
    yield from _arrow(_ETHANOL, (first.x, first.top), (first.x, over), (turn, over), (turn, inlet[1]), inlet)
    if flowsheet.profiles:
        kg_h = flowsheet.profiles[0].drawn.kmol_h * flowsheet.substances.kg_kmol
        share = number(100 * kg_h[ETHANOL] / kg_h.sum(), 2)
        yield _words(first.x + 10, over - 14, t("{share} % ethanol", share=share))


def _extractive(flowsheet: Flowsheet, first: _Tower, second: _Tower, third: _Tower) -> Iterator[Svg]:
    yield from _arrow(_ETHANOL, (second.x, second.top), (second.x, 22), (second.x + 70, 22))
    yield _words(second.x + 76, 22, _product(flowsheet, t("Ethanol")), font_weight=600)
    inlet, turn = third.at(None), third.x - 110
    yield from _arrow(
        _SOLVENT, (second.x, _FOOT), (second.x, _UNDER), (turn, _UNDER), (turn, inlet[1]), inlet
    )
    yield from _arrow(_WATER, (third.x, third.top), (third.x, third.top - 16), (third.x + 70, third.top - 16))
    yield _words(third.x + 76, third.top - 16, t("Water"))
    inlet, turn = second.at(second.stages.side_stage), second.x - 75
    yield from _arrow(
        _SOLVENT, (third.x, _FOOT), (third.x, _RETURN), (turn, _RETURN), (turn, inlet[1]), inlet
    )
    yield _words(third.x + 12, _RETURN - 22, t("Glycerol"))
    yield _words(third.x + 12, _RETURN - 3, _solvent_flow(flowsheet))


def _azeotropic(flowsheet: Flowsheet, first: _Tower, second: _Tower) -> Iterator[Svg]:
    inlet, turn, over = second.at(second.stages.side_stage), second.x - 55, second.top - 16
    yield from _arrow(_SOLVENT, (turn, 30), (turn, inlet[1]), inlet)
    yield _words(turn - 30, 16, f"{t('Isooctane')}, {_solvent_flow(flowsheet)}")
    yield from _arrow(_ETHANOL, (second.x, second.top), (second.x, over), (600, over))
    yield box(600, over - 18, 120, 50, rx=22, fill=SKY, fill_opacity=0.15, stroke=INK, stroke_width=1.5)
    yield label(660, over + 7, t("Decanter"), "middle", size=16, font_weight=600)
    yield from _arrow(
        _SOLVENT, (600, over + 14), (560, over + 14), (560, over + 34), (second.x + second.half, over + 34)
    )
    yield _words(second.x + second.half + 14, over + 48, t("Organic liquid"))
    inlet, turn = first.at(first.stages.side_stage, 1), first.x + 65
    yield from _arrow(_WATER, (705, over + 30), (705, _RETURN), (turn, _RETURN), (turn, inlet[1]), inlet)
    recycle = f", {_flow(flowsheet, flowsheet.profiles[1].drawn)}" if flowsheet.profiles else ""
    yield _words(705, _RETURN + 14, t("Aqueous liquid") + recycle, "end")
    yield from _arrow(_ETHANOL, (second.x, _FOOT), (second.x, _UNDER), (second.x + 45, _UNDER))
    yield _words(second.x + 51, _UNDER, _product(flowsheet, t("Fuel blend")), font_weight=600)


def _product(flowsheet: Flowsheet, name: str) -> str:
    return f"{name}, {_flow(flowsheet, flowsheet.product)}" if len(flowsheet.profiles) > 1 else name


def _solvent_flow(flowsheet: Flowsheet) -> str:
    kg_kmol = flowsheet.substances.kg_kmol
    kg_h = flowsheet.design.solvent_ratio * flowsheet.train.ethanol_kg_h * kg_kmol[-1] / kg_kmol[ETHANOL]
    return f"{number(kg_h / 1e3)} t/h"


def _flow(flowsheet: Flowsheet, stream: Stream) -> str:
    return f"{number(float(stream.kmol_h @ flowsheet.substances.kg_kmol) / 1e3)} t/h"


def _words(x: float, y: float, text: str, anchor: str = "start", **style: float) -> Svg:
    return label(x, y, text, anchor, None, 15, **style)


def _arrow(colour: str, *points: Place) -> Iterator[Svg]:
    """It ends level."""
    (x, y), back = points[-1], -10 if points[-1][0] > points[-2][0] else 10
    yield line(*points[:-1], (x + back, y), stroke=colour, stroke_width=2.5)
    yield polygon([(x, y), (x + back, y - 5), (x + back, y + 5)], fill=colour)
