"""Checks of the probits, the cascade and the two published networks."""

import numpy as np

from ..cascade.bayes.published import infer_published
from ..cascade.model import BURNING, INTACT
from ..cascade.petri.additive import AdditiveNet, additive_net
from ..cascade.transition import next_states
from ..escalation.probits import targets_of
from ..loss.dow_curves import PA_PER_PSI
from ..pipeline import analyze
from ..study.cases import load_case
from ..text import mark
from .check import Check, Points, column, published_rows
from .sources import TERMINAL
from .textbook import row_of_tanks

_PROBITS, _CASCADE = mark("Escalation"), mark("Cascade")
_KHAKZAD = "Khakzad 2021"


def _tanks() -> list[str]:
    return [unit.id for unit in load_case("t320").units]


def _probits(is_blast: bool) -> Points:
    rows = [
        row
        for row in published_rows("t320/overpressure.csv" if is_blast else "t320/radiation.csv")
        if row["escalation_probability"]
    ]
    targets = targets_of(load_case("t320")).take(np.array([_tanks().index(row["target"]) for row in rows]))
    computed = (
        targets.blast_chance(PA_PER_PSI * column(rows, "aloha_psi"))
        if is_blast
        else targets.fire_chance(1e3 * column(rows, "aloha_kw_m2"))
    )
    return Points(
        [f"{row['source']} → {row['target']}" for row in rows],
        column(rows, "escalation_probability"),
        computed,
    )


def _five_tanks() -> Points:
    analysis = analyze(row_of_tanks(5, first_fire=1))
    chance = analysis.accidents.failure_chance()[1] + np.eye(5)[1]
    return Points(analysis.plant.ids, [0.63, 1, 0.63, 0.39, 0.24], chance)


def _two_fires() -> Points:
    model = analyze(row_of_tanks(3, first_fire=0)).model
    chance = next_states(
        model, np.array([0]), np.array([[BURNING, INTACT, BURNING]]), np.zeros((1, 3, 4), dtype=bool)
    )
    return Points(["T2"], [0.81], [chance[BURNING, 0, 1]])


def _dynamic_network() -> Points:
    rows = published_rows("t320/dbn_hugin.csv")
    beliefs = {
        seen: infer_published("t320-published", {seen: "accident"} if seen else {})
        for seen in {row["observed_accident"] for row in rows}
    }
    labels = [f"{row['node']} | {row['observed_accident'] or '–'}" for row in rows]
    return Points(
        labels,
        column(rows, "percent"),
        [100 * beliefs[row["observed_accident"]][row["node"]] for row in rows],
    )


def published_petri_net() -> AdditiveNet:
    """The additive net of the terminal, on the published overpressures."""
    tanks = _tanks()
    pressure = np.zeros((len(tanks), len(tanks)))
    for row in published_rows("t320/overpressure.csv"):
        pressure[tanks.index(row["source"]), tanks.index(row["target"])] = PA_PER_PSI * float(
            row["aloha_psi"]
        )
    order = [tanks.index(f"TK-{number}") for number in (17, 16, 18, 19, 20, 21, 74)]
    return additive_net(
        0.0135, order, targets_of(load_case("t320")).blast_chance(pressure), np.full(len(tanks), 0.5)
    )


def _petri_values() -> Points:
    rows, accident = published_rows("t320/feel.csv"), published_petri_net().accident
    return Points(
        [row["id"] for row in rows],
        column(rows, "eap_pct"),
        [100 * accident[_tanks().index(row["id"])] for row in rows],
    )


def _petri_size() -> Points:
    net = published_petri_net()
    return Points(["P", "T"], [33, 107], [net.places, net.transitions])


CHECKS = (
    Check(
        "t320_fire_probit",
        mark("Chance of failing in a fire"),
        _PROBITS,
        TERMINAL,
        "reproduction",
        lambda: _probits(False),
        0.002,
        relative=False,
    ),
    Check(
        "t320_blast_probit",
        mark("Chance of failing in a blast"),
        _PROBITS,
        TERMINAL,
        "reproduction",
        lambda: _probits(True),
        0.002,
        relative=False,
    ),
    Check(
        "khakzad_row",
        mark("Five tanks in a row"),
        _CASCADE,
        _KHAKZAD,
        "reproduction",
        _five_tanks,
        0.01,
        relative=False,
        independent=True,
    ),
    Check(
        "khakzad_two_fires",
        mark("A tank between two fires"),
        _CASCADE,
        _KHAKZAD,
        "reproduction",
        _two_fires,
        0.005,
        relative=False,
        independent=True,
    ),
    Check(
        "t320_dynamic_network",
        mark("The published dynamic network"),
        _CASCADE,
        f"{TERMINAL}, Hugin",
        "reproduction",
        _dynamic_network,
        0.15,
        relative=False,
        unit="%",
    ),
    Check(
        "t320_petri_net",
        mark("The published Petri net"),
        _CASCADE,
        TERMINAL,
        "reproduction",
        _petri_values,
        0.02,
        relative=False,
        unit="%",
    ),
    Check(
        "t320_petri_size",
        mark("Its places and transitions"),
        _CASCADE,
        TERMINAL,
        "reproduction",
        _petri_size,
        0,
        relative=False,
    ),
)
