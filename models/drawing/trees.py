"""Event trees, fault trees, and the two joined as a bow-tie."""

from collections.abc import Mapping
from itertools import count

from ..frequency.event_tree import Fork
from ..study.faults import FaultTree
from ..study.kinds import ESCALATING, KIND_LABELS
from ..text import lookup, number, once_in, percent, t
from .colours import BLUE, GREY, RED
from .svg import INK, Svg, box, disc, element, label, line, picture

WIDTH = 880
_ROW = 56
_FAULT_ROW = 40
_OUTCOME = 205
_MOST_FAULT_ROWS = 120


def event_tree_picture(forks: tuple[Fork, ...], name: str, frequency_per_yr: float) -> Svg:
    """A release on the left, and each outcome with its frequency on the right."""
    parts, root, height = _event_side(forks, frequency_per_yr, 170)
    return picture(WIDTH, height, t("Event tree"), [*parts, *_knot(2, root, 168, name, frequency_per_yr)])


def fault_tree_picture(tree: FaultTree, chances: Mapping[str, float]) -> Svg:
    """Basic events on the left, and the top event on the right."""
    parts, _, height = _fault_side(tree, chances, WIDTH, 99, True)
    return picture(WIDTH, height, t("Fault tree"), parts)


def bow_tie_picture(
    tree: FaultTree, chances: Mapping[str, float], forks: tuple[Fork, ...], name: str, frequency_per_yr: float
) -> Svg:
    """The direct causes of a release on the left, and its outcomes on the right."""
    causes, cause_root, cause_height = _fault_side(tree, chances, 190, 1, False)
    outcomes, outcome_root, outcome_height = _event_side(forks, frequency_per_yr, 350)
    middle = max(cause_root, outcome_root)
    sides = [
        element("g", *parts, transform=f"translate(0 {middle - root:.1f})")
        for parts, root in ((causes, cause_root), (outcomes, outcome_root))
    ]
    height = middle + max(cause_height - cause_root, outcome_height - outcome_root)
    return picture(WIDTH, height, t("Bow-tie"), [*sides, *_knot(190, middle, 160, name, frequency_per_yr)])


def _knot(x: float, y: float, width: float, name: str, frequency_per_yr: float) -> list[Svg]:
    middle = x + width / 2
    return [
        box(x, y - 26, width, 52, rx=8, fill=BLUE),
        label(middle, y - 10, name, "middle", width - 8, fill="#FFFFFF", font_weight=600),
        label(middle, y + 11, once_in(frequency_per_yr), "middle", width, 13, fill="#FFFFFF"),
    ]


def _depth(forks: tuple[Fork, ...]) -> int:
    return 1 + max(_depth(fork.forks) for fork in forks) if forks else 0


def _event_side(
    forks: tuple[Fork, ...], frequency_per_yr: float, left: float
) -> tuple[list[Svg], float, float]:
    right, rows, parts = WIDTH - _OUTCOME, count(), []
    step = (right - left - 12) / _depth(forks)

    def draw(siblings: tuple[Fork, ...], x: float) -> float:
        heights = []
        for fork in siblings:
            y = draw(fork.forks, x + step) if fork.forks else (next(rows) + 0.55) * _ROW
            end = x + step if fork.forks else right
            parts.append(line((x, y), (end, y), stroke_width=1 + 4 * fork.share, stroke=GREY))
            parts.append(label(x + 6, y - 13, lookup(fork.label), room=end - x - 8, size=13))
            parts.append(label(x + 6, y + 13, percent(fork.probability, 3), size=13, font_weight=600))
            if fork.kind:
                parts.append(disc(right + 7, y, 7, fill=RED if fork.kind in ESCALATING else GREY))
                parts.append(
                    label(right + 20, y - 9, lookup(KIND_LABELS[fork.kind]), size=15, font_weight=600)
                )
                parts.append(label(right + 20, y + 10, once_in(frequency_per_yr * fork.share), size=13))
            heights.append(y)
        parts.append(line((x, heights[0]), (x, heights[-1]), stroke=GREY, stroke_width=1.5))
        return (heights[0] + heights[-1]) / 2

    root = draw(forks, left + 12)
    return (
        [*parts, line((left, root), (left + 12, root), stroke=GREY, stroke_width=5)],
        root,
        (next(rows) + 0.2) * _ROW,
    )


def _fault_side(
    tree: FaultTree, chances: Mapping[str, float], right: float, levels: int, with_top: bool
) -> tuple[list[Svg], float, float]:
    gates, parts, rows = {gate.id: gate for gate in tree.gates}, [], 0
    depths: dict[str, int] = {}
    for gate in tree.gates_bottom_up():
        depths[gate.id] = 1 + max(depths.get(name, 0) for name in gate.inputs)
    step = (right - 30 * (not with_top)) / (min(levels, depths[tree.gates[0].id]) + with_top)

    def draw(name: str, x: float, level: int) -> float:
        nonlocal rows
        opens = name in gates and level < levels and rows < _MOST_FAULT_ROWS
        start = x - (step if level or with_top else 30)
        if opens:
            heights = [draw(child, start, level + 1) for child in gates[name].inputs]
            y = (heights[0] + heights[-1]) / 2
            parts.append(line((start, heights[0]), (start, heights[-1]), stroke=GREY, stroke_width=1.5))
        else:
            y, rows = (rows + 0.7) * _FAULT_ROW, rows + 1
        parts.append(line((start + 6, y), (x, y), stroke=GREY, stroke_width=1.5))
        if opens:
            parts.append(
                box(start - 16, y - 10, 34, 20, rx=10 if gates[name].logic == "or" else 2, fill=BLUE)
            )
            parts.append(
                label(
                    start + 1,
                    y,
                    t("OR") if gates[name].logic == "or" else t("AND"),
                    "middle",
                    size=11,
                    fill="#FFFFFF",
                    font_weight=600,
                )
            )
        else:
            parts.append(disc(start + 6, y, 4, fill=INK))
        if level or with_top:
            indent = 22 if opens else 12
            parts.append(label(start + indent, y - 9, lookup(name), room=step - indent - 6, size=13))
            parts.append(label(start + indent, y + 10, number(chances[name], 2), size=12, font_weight=600))
        return y

    root = draw(tree.gates[0].id, right, 0)
    return parts, root, (rows + 0.4) * _FAULT_ROW
