"""Many opinions at once: each word's fuzzy number, how many chose it, and the consensus."""

from collections.abc import Iterator, Sequence

from ..experts.aggregation import TERMS, by_word, consensus_on, probability
from ..study.panel import Panel, Question
from ..text import lookup, percent, t
from .colours import BLUE, GREY, ORANGE
from .svg import INK, Svg, label, line, picture, polygon

_WIDTH, _LEFT, _RIGHT, _TOP, _BASE, _ROW = 760, 84, 752, 56, 222, 25
Asked = tuple[Panel, Question]


def opinions_picture(now: Asked, earlier: Asked | None = None, rounds: Sequence[str] = ("", "")) -> Svg:
    """`rounds` name the two, if there is an earlier one to show beside this."""
    consensus = consensus_on(*now)
    people = by_word(now[1])
    weights = by_word(now[1], consensus.consensus_weight) if consensus else people
    rows = [
        (t("People"), [f"{count:.0f}" if count else "" for count in people.values()]),
        (t("Weight"), [percent(weight) if weight else "" for weight in weights.values()]),
    ]
    if earlier:
        rows.append((rounds[1], [f"{count:.0f}" if count else "" for count in by_word(earlier[1]).values()]))
    heaviest = max(weights.values()) or 1
    parts = [
        polygon(
            _corners(TERMS[word]),
            fill=BLUE,
            fill_opacity=0.1 + 0.6 * weight / heaviest if weight else 0,
            stroke=BLUE if weight else GREY,
            stroke_opacity=1 if weight else 0.35,
        )
        for word, weight in weights.items()
    ]
    if earlier:
        parts += _consensus(earlier, rounds[1], 14, stroke=INK, stroke_width=2, stroke_dasharray="6 5")
    parts += _consensus(now, rounds[0] or t("Consensus"), 37, stroke=ORANGE, stroke_width=5)
    parts += [line((_LEFT, _BASE), (_RIGHT, _BASE)), *_table(rows)]
    return picture(_WIDTH, _BASE + 48 + _ROW * len(rows), t("The opinions as fuzzy numbers"), parts)


def _x(possibility: float) -> float:
    return _LEFT + (_RIGHT - _LEFT) * possibility


def _corners(trapezoid: Sequence[float]) -> list[tuple[float, float]]:
    return [(_x(at), y) for at, y in zip(trapezoid, (_BASE, _TOP, _TOP, _BASE), strict=True)]


def _consensus(asked: Asked, name: str, label_y: float, **style: str | float) -> list[Svg]:
    if (consensus := consensus_on(*asked)) is None:
        return []
    x = min(max(_x(consensus.centroid), _LEFT + 40), _RIGHT - 90)
    said = f"{name}: {percent(probability(asked[1], consensus))}"
    return [
        line(*_corners(consensus.trapezoid.tolist()), **style),
        label(x, label_y, said, "middle", size=18),
    ]


def _table(rows: list[tuple[str, list[str]]]) -> Iterator[Svg]:
    columns = [_x(0.05 + 0.15 * at) for at in range(len(TERMS))]
    for x, word in zip(columns, TERMS, strict=True):
        for down, part in enumerate(lookup(word).split(" ", 1)):
            yield label(x, _BASE + 14 + 17 * down, part, "middle", size=16)
    for down, (name, cells) in enumerate(rows):
        y = _BASE + 58 + _ROW * down
        yield label(0, y, name, "start", size=16)
        yield from (
            label(x, y, cell, "middle", size=18) for x, cell in zip(columns, cells, strict=True) if cell
        )
