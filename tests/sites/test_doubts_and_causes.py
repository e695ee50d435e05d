"""Inputs that would hide a hazard or a person, and what the user is told about where a risk comes from."""

import numpy as np
import pytest

from models.decisions.barriers import rank_barriers
from models.exchange.verdicts import cause_sentence
from models.pipeline import analyze
from models.study.assumed import grave_omission
from models.study.doubts import doubts
from models.study.edits import with_value
from models.study.plant import plant_of
from tests.sites.made_up import imported, row, site

HOUSES = row("Houses", "", 150, 0, 30, occupants=20)


def said(study):
    return " ".join(map(str, doubts(study, plant_of(study))))


def fires_per_yr(study):
    return sum(one.frequency_per_yr for one in analyze(study).scenarios if one.kind != "no_ignition")


@pytest.mark.parametrize("words", ["tank", "horizontal tank", "pressure tank", "LPG storage tank", "drum"])
def test_a_small_tank_of_propane_can_bleve_whatever_it_is_called(words):
    study = site(row("V", "propane", 0, 0, 3, type=words, volume=100), HOUSES)
    assert study.unit("V").type == "bullet"
    assert any(one.kind == "fireball" and one.frequency_per_yr for one in analyze(study).scenarios)


@pytest.mark.parametrize(
    "cells, is_doubted",
    [
        ({"diameter": 8, "volume": 400}, True),
        ({"diameter": 8, "volume": 400, "temperature (C)": -42}, False),
        ({"diameter": 40, "volume": 25_000}, False),
    ],
)
def test_a_refrigerated_tank_that_may_be_under_pressure_is_a_grave_omission(cells, is_doubted):
    study = site(row("V", "propane", 0, 0, 0, type="fixed roof") | cells)
    assert ("cannot BLEVE" in str(grave_omission(study))) == is_doubted


@pytest.mark.parametrize(
    "cells, doubt",
    [
        # The shell holds pi / 4 x 10^2 x 10 = 785 m3, or about 580 t of petrol.
        ({"volume": 7850}, "volume of T cannot fit"),
        ({"volume": 785, "inventory (t)": 5800}, "inventory of T cannot fit"),
    ],
)
def test_contents_that_cannot_fit_are_named(cells, doubt):
    assert doubt in said(site(row("T", "gasoline", 0, 0, 10, height=10) | cells))


def test_a_neighbour_with_nobody_in_it_is_named():
    assert "No deaths are counted at School" in said(
        site(row("T", "gasoline", 0, 0, 10), row("School", "", 200, 0, 30))
    )


@pytest.mark.parametrize("name", ["terminal", "spheres", "office", "large_tanks", "small_stock"])
def test_an_ordinary_site_raises_no_doubt(name):
    study = imported(name).study
    assert not said(study) and not grave_omission(study)


def test_a_rack_leaks_in_proportion_to_its_hours():
    usual, seldom = (
        site(row("R", "gasoline", 0, 0, 10, type="loading rack", hours_of_use=hours)) for hours in ("", 200)
    )
    assert fires_per_yr(seldom) == pytest.approx(fires_per_yr(usual) / 10)


def test_a_gas_rack_does_not_catch_fire_within_a_working_life():
    study = site(row("R", "propane", 0, 0, 10, type="loading rack"))
    # Small leaks give 0.08 x 0.01, and ruptures at most 0.008 x 0.06.
    assert 8e-4 < fires_per_yr(study) <= 8e-4 + 4.8e-4 + 1.16e-6


def test_the_cause_is_the_sphere_by_the_houses_and_not_the_far_tank():
    study = site(row("S", "propane", 0, 0, 14, type="sphere"), row("T", "diesel", -600, 0, 20), HOUSES)
    sentence = cause_sentence(analyze(study))
    assert sentence.startswith("Houses") and "comes from S (" in sentence and "generic" in sentence
    stated = with_value(study, ("units", 0, "leak_frequency_per_yr"), 1e-3)
    assert "generic" not in cause_sentence(analyze(stated))


def test_the_scenarios_shares_add_up_to_the_individual_risk():
    harm, spot = analyze(imported("spheres").study).harm, np.array([[120.0, 60.0]])
    assert harm.individual_by_scenario(spot).sum() == pytest.approx(harm.individual_risk_per_yr(spot)[1][0])
    assert harm.individual_by_scenario(spot).sum() > 1e-7


def test_the_best_barrier_for_people_is_on_the_vessel_that_can_reach_them():
    analysis = analyze(
        site(row("S", "propane", 0, 0, 14, type="sphere"), row("T", "diesel", -600, 0, 20), HOUSES)
    )
    best = max(rank_barriers(analysis), key=lambda one: one.avoided_deaths_per_yr)
    assert best.unit == "S" and 0 < best.avoided_deaths_per_yr < analysis.expected_deaths_per_yr
