"""Checks of releases, fires, clouds and explosions."""

import math

import numpy as np

from ..effects.blast import tnt_pa
from ..effects.curve import Curve
from ..effects.dispersion import puff_kg_m3
from ..effects.fireball import aloha_fireball_curve, fireball_diameter_m
from ..effects.outflow import gas_flow, liquid_flow
from ..effects.pool_fire import view_factor
from ..effects.spill import Spill
from ..pipeline import analyze
from ..study.cases import load_case
from ..study.effects import AlohaFireball
from ..study.substances import Substance
from ..study.weather import Weather
from ..text import mark
from .check import Check, Points, column, published_rows
from .sources import TERMINAL

_TOPIC = mark("Effects")
_CROWL = "Crowl, Louvar"


def _pool_fires() -> Points:
    analysis, rows = analyze(load_case("t320")), published_rows("t320/radiation.csv")
    fires = dict(zip(analysis.plant.ids, analysis.exposure.secondary_fire, strict=True))
    computed = [
        analysis.exposure.curves[fires[row["source"]]].at(float(row["distance_m"])) / 1e3 for row in rows
    ]
    return Points(
        [f"{row['source']} → {row['target']}" for row in rows], column(rows, "aloha_kw_m2"), computed
    )


def _outflows() -> Points:
    benzene = 0.61 * math.pi / 4 * 0.02**2 * liquid_flow(879.4, 7e5 + 101_325).flux_kg_m2_s
    nitrogen = math.pi / 4 * 0.002**2 * gas_flow(15.013e5, 298, 0.028, 1.41).flux_kg_m2_s
    return Points(["4-1", "4-4"], [6.72, 0.0109], [benzene, nitrogen])


def _view_factors() -> Points:
    shapes = ((2, 2), (3, 3), (5, 2), (1.5, 1), (10, 5))
    return Points(
        [f"X/R {x}, L/R {length}" for x, length in shapes],
        [0.267, 0.166, 0.054, 0.355, 0.030],
        [view_factor(*shape) for shape in shapes],
    )


def _fireball(fuel: Substance, mass_kg: float, weather: Weather) -> Curve:
    return aloha_fireball_curve(
        AlohaFireball(), Spill(fuel, "liquid", 0, mass_kg, 0, 0, 1, 101_325, 1), weather
    )


def _propane_fireball() -> Points:
    curve = _fireball(
        Substance(id="propane", heat_of_combustion_j_kg=46.3e6), 16_037, Weather(humidity_pct=60)
    )
    return Points(
        ["D", "10 kW/m²", "5 kW/m²", "2 kW/m²"],
        [146, 338, 478, 745],
        [fireball_diameter_m(16_037), *(curve.reach_m(level) for level in (10e3, 5e3, 2e3))],
    )


def _terminal_fireballs() -> Points:
    study, points = load_case("t320"), []
    for row in published_rows("t320/fireball.csv"):
        fuel = study.substance_of(study.unit(row["id"]))
        assert fuel is not None
        curve = _fireball(fuel, (float(row["diameter_m"]) / 5.8) ** 3, study.weather)
        points += [
            (f"{row['id']}, {level} kW/m²", float(row[f"to_{level}kw_m"]), curve.reach_m(1e3 * level))
            for level in (10, 5, 2)
        ]
    return Points(*zip(*points, strict=True))


CHECKS = (
    Check(
        "t320_pool_fires",
        mark("Heat from the terminal's pool fires"),
        _TOPIC,
        f"{TERMINAL}, ALOHA",
        "calibration",
        _pool_fires,
        0.25,
        share=0.9,
        unit="kW/m²",
        note=mark(
            "The spill rates are not published. One constant, a speed of 1 m/s in the inlet pipe, was fitted."
        ),
    ),
    Check(
        "outflow",
        mark("Liquid and gas flow through a hole"),
        _TOPIC,
        _CROWL,
        "reproduction",
        _outflows,
        0.005,
        unit="kg/s",
        independent=True,
    ),
    Check(
        "puff",
        mark("Concentration in a puff"),
        _TOPIC,
        _CROWL,
        "reproduction",
        lambda: Points(["5-2"], [8.85e-4], [puff_kg_m3(10, 100, "B")]),
        0.005,
        unit="kg/m³",
        independent=True,
    ),
    Check(
        "view_factors",
        mark("View factors of a cylinder of flame"),
        _TOPIC,
        "Yellow Book, 6.A.1",
        "reproduction",
        _view_factors,
        0.001,
        relative=False,
        note=mark(
            "The table cuts its figures off after three decimals: the closed form gives 0.0546 where it has "
            "0.054."
        ),
        independent=True,
    ),
    Check(
        "propane_fireball",
        mark("A propane fireball"),
        _TOPIC,
        "ALOHA",
        "reproduction",
        _propane_fireball,
        0.03,
        unit="m",
        independent=True,
    ),
    Check(
        "t320_fireballs",
        mark("Reach of the terminal's fireballs"),
        _TOPIC,
        f"{TERMINAL}, ALOHA",
        "reproduction",
        _terminal_fireballs,
        0.1,
        unit="m",
    ),
    Check(
        "tnt",
        mark("Blast of ten tonnes of TNT"),
        _TOPIC,
        "Kingery-Bulmash",
        "reproduction",
        lambda: Points(["500 m"], [5.055], [tnt_pa(500 / np.cbrt(1e4)) / 1e3]),
        0.005,
        unit="kPa",
        independent=True,
    ),
)
