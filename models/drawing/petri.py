"""The active part of the Petri net in one round: a row of places and transitions for each unit."""

from collections.abc import Iterator

import numpy as np

from ..cascade.model import BURNING, EXPLODING, INTACT, OUT, SPILLING, STATES, CascadeModel
from ..cascade.petri.replay import Frame
from ..text import lookup, percent, t
from .colours import GREY, RED, STATE_COLOURS
from .svg import INK, Svg, box, disc, label, line, picture

MOST_ROWS = 7
_WIDTH, _ROW, _TOP, _PLACE = 480, 46, 26, 11
_COLUMNS = {INTACT: 100, EXPLODING: 215, BURNING: 330, OUT: 445}
_SITE_COLUMNS = {INTACT: 100, EXPLODING: 188, BURNING: 276, SPILLING: 364, OUT: 452}


def active_units(model: CascadeModel, frame: Frame) -> list[int]:
    """Those that spread the accident, then those that it has just failed, then the most exposed."""
    was_active, is_active = (
        np.isin(states, (BURNING, EXPLODING, SPILLING)) for states in (frame.before, frame.states)
    )
    failed = (frame.before == INTACT) & (frame.states != INTACT)
    exposure = (is_active @ model.flux_w_m2 / 1e4 + is_active @ model.blast_hazard) * (frame.states == INTACT)
    spreading, struck = np.flatnonzero(was_active).tolist(), np.flatnonzero(failed).tolist()
    kept = max(2, MOST_ROWS - len(struck))
    exposed = [int(unit) for unit in np.argsort(-exposure)[:3] if exposure[unit] > 0]
    return [*spreading[:kept], *struck, *spreading[kept:], *exposed]


def petri_picture(model: CascadeModel, frame: Frame) -> Svg:
    """A dot is a token. The transition that has just fired is lit, with the chance that it had."""
    units = active_units(model, frame)
    names = [*map(lookup, STATES), t("bund fire")]
    parts = [label(x, 12, names[state], "middle", font_weight=600) for state, x in _columns(model).items()]
    for row, unit in enumerate(units[:MOST_ROWS]):
        parts += _unit_row(model, frame, unit, _TOP + (row + 0.55) * _ROW)
    if len(units) > MOST_ROWS:
        parts.append(
            label(
                4,
                _TOP + MOST_ROWS * _ROW + 14,
                t("and {count} more active units", count=len(units) - MOST_ROWS),
                size=13,
                opacity=0.75,
            )
        )
    return picture(_WIDTH, _TOP + MOST_ROWS * _ROW + 28, t("Petri net"), parts)


def _columns(model: CascadeModel) -> dict[int, int]:
    return _SITE_COLUMNS if len(model.state_names) > SPILLING else _COLUMNS


def _unit_row(model: CascadeModel, frame: Frame, unit: int, y: float) -> Iterator[Svg]:
    states, columns = model.states_of(unit), _columns(model)
    steps = [(INTACT, state) for state in states if state != INTACT]
    steps += [(EXPLODING, BURNING if model.has_fire[unit] else OUT)] * (EXPLODING in states)
    steps += [(state, OUT) for state in (BURNING, SPILLING) if state in states]
    yield label(80, y, model.ids[unit], "end", 80)
    for start, end in steps:
        fired = (frame.before[unit], frame.states[unit]) == (start, end)
        left, right = columns[start], columns[end]
        skips = any(left < columns[state] < right for state in states)
        level, bar = y + skips * (17 if end == OUT else -17), right - (68 if skips else 44)
        colour = RED if fired else GREY
        yield line(
            (left + _PLACE, y),
            (left + 30, level),
            (right - 30, level),
            (right - _PLACE, y),
            stroke=colour,
            stroke_width=2.2 if fired else 0.8,
        )
        yield box(bar - 2.5, level - 7, 5, 14, fill=colour)
        if fired and frame.round:
            yield label(
                bar - 6,
                level + (-8 if level >= y else 9),
                percent(float(frame.chance[unit])),
                "end",
                size=12,
                font_weight=600,
            )
    for state in states:
        marked = frame.states[unit] == state
        yield disc(columns[state], y, _PLACE, fill=STATE_COLOURS[state] if marked else "none", stroke=INK)
        if marked:
            yield disc(
                columns[state],
                y,
                4.5,
                fill="#111111",
                stroke="#FFFFFF",
                data_token=columns[int(frame.before[unit])] - columns[state],
            )
