"""Checks of lethality, the risk index and the process designs."""

from scipy.special import ndtri

from ..decisions.designs import design_figures
from ..people.lethality import heat_dose, risk_index_m_yr
from ..pipeline import analyze
from ..study.cases import load_case
from ..study.kinds import HARMLESS
from ..text import mark
from .bioethanol_distances import fitted_distances_m
from .check import Check, Points
from .sources import BIOETHANOL

_TOPIC = mark("People")
# Fireball, explosion and flash fire of a sudden release; jet and flash fire of a continuous one.
_DISTANCES_M = {
    "A2": (307, 140.5, 789, 29, 145.4),
    "AD": (41, 44, 241.4, 27.4, 171.85),
    "E2": (200.8, 130, 1147.6, 20.5, 183.6),
    "E3": (213, 136.7, 1822, 20.1, 215.5),
    "TK": (1083, 309.3, 1933, 29.8, 146),
}


def _harmful(unit: str) -> list[int]:
    analysis = analyze(load_case("bioethanol"))
    return [
        index
        for index, one in enumerate(analysis.scenarios)
        if analysis.plant.ids[one.unit] == unit and one.kind not in HARMLESS
    ]


def _indices() -> Points:
    scenarios = analyze(load_case("bioethanol")).scenarios
    computed = [
        risk_index_m_yr([scenarios[index].frequency_per_yr for index in _harmful(unit)], distances)
        for unit, distances in _DISTANCES_M.items()
    ]
    return Points(list(_DISTANCES_M), [0.046, 0.015, 0.057, 0.070, 0.040], computed, 5e-4)


def _own_distances() -> Points:
    analysis = analyze(load_case("bioethanol"))
    rows = [index for unit in _DISTANCES_M for index in _harmful(unit)]
    published = [distance for distances in _DISTANCES_M.values() for distance in distances]
    return Points(
        [analysis.scenario_label(index) for index in rows],
        published,
        analysis.harm.lethal_distances_m()[rows],
    )


def _fitted_distances() -> Points:
    own = _own_distances()
    fitted = [distance for unit in _DISTANCES_M for distance in fitted_distances_m(unit)]
    return Points(own.labels, own.published, fitted, unfitted=own.computed)


def _energy() -> Points:
    study = load_case("bioethanol")
    return Points(
        [one.id for one in study.designs],
        [3261, 2316, 1950, 4723, 3169, 2424],
        [design_figures(study, one).energy_kwh_t for one in study.designs],
    )


CHECKS = (
    Check(
        "eisenberg_dose",
        mark("Heat dose that kills 1 % and 50 %"),
        _TOPIC,
        "HSE SPC/Tech/OSD/30",
        "reproduction",
        lambda: Points(["1 %", "50 %"], [960, 2380], [heat_dose(5 + ndtri(share)) for share in (0.01, 0.5)]),
        0.005,
        independent=True,
    ),
    Check(
        "bioethanol_risk_index",
        mark("Risk index from the published distances"),
        _TOPIC,
        BIOETHANOL,
        "reproduction",
        _indices,
        0.01,
        unit="m/yr",
    ),
    Check(
        "bioethanol_energy",
        mark("Energy use of the six designs"),
        _TOPIC,
        BIOETHANOL,
        "reproduction",
        _energy,
        0.005,
        unit="kWh/t",
    ),
    Check(
        "bioethanol_fitted_distances",
        mark("Distances of 50 % lethality, with inputs chosen to fit"),
        _TOPIC,
        BIOETHANOL,
        "calibration",
        _fitted_distances,
        0.1,
        share=0.85,
        unit="m",
        note=mark(
            "To match, each shell is 60 % full and all of it is airborne, glycerol too. Every leak is 88 "
            "kg/s, and the air is of class B. No study uses these inputs; the last column has the case's."
        ),
    ),
    Check(
        "bioethanol_distances",
        mark("Our distances of 50 % lethality"),
        _TOPIC,
        BIOETHANOL,
        "disagreement",
        _own_distances,
        10,
        unit="m",
        note=mark(
            "The source gives no hole sizes, hold-up or explosion efficiency. We assume a 25 mm hole at 2 "
            "bar, 5 % hold-up, a tenth of a sudden release airborne and 10 % efficiency, in class F air."
        ),
    ),
)
