"""What the pages show of a study on the clock."""

import json
import re

import pytest

from models.pipeline import analyze
from models.study import load_case
from models.study.edits import with_value
from tests.pages.test_pages import chart_rows, every_tab, nothing_in_the_background  # noqa: F401
from tests.pages.visitor import Visitor, plain
from tests.plants import AWKWARD_NAMES, with_awkward_names
from tests.sites.made_up import beside_a_bund, bund_fire, row, site, with_wind


def following(page, study, primary):
    return Visitor(page, "depot", study).set("selectbox", "primary", primary)


def labelled(study, label):
    analysis = analyze(study)
    return [analysis.primary_label(at) for at in range(len(analysis.exposure.source))].index(label)


def played(visitor):
    return json.loads(visitor.pictures[0])


def test_escalation_gives_the_minutes_and_cools_the_gas_vessel_first():
    study = beside_a_bund()
    visitor = following("escalation", study, bund_fire(analyze(study)))
    assert "Cool LPG first, then East, Water." in visitor.text
    plan, race = visitor.pictures
    assert 'data-wind=\\"0\\"' in plan and "15 kW/m²" in plan
    assert all(text in race for text in (">LPG<", "Brigade: 10\u00a0min", "Minutes until it fails"))
    visitor.set("select_slider", "cooling_lines", 0.0)
    assert "There is no line to cool LPG" in visitor.text and "100 %" in visitor.answer


def test_a_bleve_is_told_by_whom_it_kills():
    study = site(row("S", "propane", 0, 0, 16), row("Homes", "", 150, 0, 30, occupants=80))
    primary = labelled(study, "BLEVE at S (Line rupture)")
    assert (
        "In the worst weather about 80 people die (Homes)." in following("escalation", study, primary).answer
    )
    visitor = following("petri_net", study, primary)
    assert "If nobody has left, about 80 people die (Homes)." in visitor.answer
    assert "data-fragment" in played(visitor)["plan"]


def bullets_beside_a_home():
    bullet = {"type": "bullet", "length": 18}
    return site(
        row("A", "propane", 0, 0, 3, **bullet),
        row("Bare", "propane", 0, 9, 3, **bullet),
        row("Coated", "propane", 0, -9, 3, barriers="fireproofing", **bullet),
        row("Home", "", 110, 0, 20, occupants=60),
    )


def test_a_small_jet_is_told_by_the_bleve_that_it_can_lead_to():
    study = bullets_beside_a_home()
    primary = labelled(study, "Jet fire at A (Hole of 10 mm)")
    visitor = following("escalation", study, primary)
    burst = int(re.search(r"bursts, about (\d+) people die \(Home\)", visitor.answer)[1])
    assert "Whatever the jet plays on needs water" in visitor.text
    assert "A itself can burst while its leak burns" in visitor.text
    bare, coated = (int(one) for one in re.findall(r">(\d+)\smin in the jet", visitor.pictures[1]))
    assert coated == pytest.approx(bare + 70, abs=1)
    visitor.go("petri_net")
    typical = int(re.search(r"about (\d+) people", visitor.answer)[1])
    bad = int(re.search(r"about (\d+) people", visitor.set("button_group", "run", "bad").answer)[1])
    assert 10 < burst <= 60 and 10 < typical <= bad <= 60
    story = played(visitor.set("button_group", "run", "typical").set("button_group", "response share", 0.25))
    told = " ".join(words for *_, words in story["events"])
    assert "Its jet plays on Bare" in told and "cools Bare" in told and story["plan"].count("data-jet") == 1


def test_a_rare_chain_to_a_sphere_is_named_though_no_sample_has_it():
    study = site(
        row("T", "gasoline", 0, 0, 20),
        row("V", "propane", 40, 0, 3, type="bullet", length=10),
        row("S", "butane", 190, 0, 16, barriers="fireproofing"),
        row("School", "", 330, 0, 30, occupants=200),
    )
    primary = labelled(study, "Bund fire at T (Large spill)")
    assert analyze(study).timed.failure_chance()[primary, 2] < 1e-3
    assert (
        "reaches S and it bursts, about 200 people die (School)."
        in following("escalation", study, primary).answer
    )


def test_foam_is_credited_against_fire_and_never_against_a_blast():
    tanks = [row(name, "gasoline", 32 * at, 0, 24, barriers="foam", bund="A") for at, name in enumerate("AB")]
    study = site(*tanks)
    assert (
        "foam to fail"
        in following("escalation", study, labelled(study, "Bund fire at A (Large spill)")).answer
    )
    assert (
        "foam" not in following("escalation", study, labelled(study, "Explosion at A (Large spill)")).answer
    )
    story = played(following("petri_net", study, labelled(study, "Bund fire at A (Large spill)")))
    told = " ".join(words for *_, words in story["events"])
    assert "Does not work: foam (A)" in told and "with its foam, it adds no heat" in told


def test_a_faster_brigade_is_told_by_the_lives_that_it_saves():
    study = beside_a_bund().with_what_if(response_time=30, cooling_lines=8)
    visitor = following("petri_net", study, bund_fire(analyze(study))).set("button_group", "run", "typical")
    assert "people die (School)" in visitor.answer
    assert re.match(
        r"Deaths fall from about \d+ to 0", visitor.set("button_group", "response share", 0.25).answer
    )
    assert "spreads with a chance" in visitor.set("button_group", "run", "bad").answer


def test_a_burning_vessel_is_never_forecast_to_be_safe():
    visitor = Visitor("bayesian_network", "depot", bullets_beside_a_home())
    visitor.set("selectbox", "seen unit", 1).type("seen minute", "15").click("observe")
    assert visitor.answer.startswith("Bare can burst at any moment while it burns")


def test_a_vessel_that_its_own_fire_bursts_says_how_long_that_took():
    study = bullets_beside_a_home()
    visitor = following("escalation", study, labelled(study, "BLEVE at Bare (Line rupture)"))
    # By hand: exp(8.835 x 127^0.032 - 0.947 ln 350) = 118 s.
    assert "the leak's fire has played on the vessel: for 2 min if that is bare" in visitor.text


def test_a_wind_that_threatens_a_vessel_is_not_hidden_by_a_commoner_one():
    study = with_wind(beside_a_bund().with_what_if(wind_from=None), (180, 0.999), (0, 0.001))
    study = with_value(study, ("units", 3, "y_m"), -55)
    assert re.search(r"from 0°, cool LPG too", following("escalation", study, bund_fire(analyze(study))).text)


def test_a_cloud_that_fails_nothing_is_not_called_harmless():
    study = site(row("S", "propane", 0, 0, 16), row("Homes", "", 200, 0, 30, occupants=80))
    primary = labelled(study, "Flash fire at S (All at once)")
    assert "people die (Homes)" in following("escalation", study, primary).answer


def test_the_played_accident_has_its_arcs_its_lines_and_its_words():
    visitor = Visitor("petri_net", "depot")
    story = played(visitor)
    (_, _, start), (_, when, failure), (_, _, arrival), (_, _, end) = story["events"]
    unit = re.fullmatch(r"Heat from T1 fails (T.) before the brigade comes: fire\.", failure)[1]
    assert f"{unit} fails after {plain(when)}, and 2 of 16 units are lost" in visitor.answer
    assert start.startswith("Roof fire at T1") and end == "The last fire is out."
    cooled = re.fullmatch(r"The brigade arrives, and cools (.*)\.", arrival)[1].split(", ")
    assert 'data-arc="heat"' in story["net"] and f'data-free-lines="{4 - len(cooled)}"' in story["net"]
    visitor.set("button_group", "response share", 0.5)
    assert "Units lost: 1 instead of 2" in visitor.answer
    assert played(visitor)["events"][0] == story["events"][0]


def test_a_slider_does_not_change_which_accident_is_followed():
    visitor = Visitor("escalation", "depot")
    before = visitor.widget("selectbox", "primary").value
    assert visitor.set("select_slider", "wind_from", 45.0).widget("selectbox", "primary").value == before
    assert visitor.study.what_if.wind_from == 45
    assert "all year" not in visitor.text and "from 45° all year" in visitor.go("people").text
    assert visitor.go("escalation").set("select_slider", "wind_from", -1.0).study.what_if.wind_from is None


def test_a_sighting_updates_the_cause_and_rounds_are_one_click_away():
    visitor = Visitor("bayesian_network", "depot")
    assert ">20 min<" in visitor.pictures[0]
    visitor.set("selectbox", "seen unit", 7).set("selectbox", "sighted state", 2)
    visitor.type("seen minute", "7").click("observe")
    assert visitor.answer.startswith("If S1 has exploded by minute 7, the likeliest start is: BLEVE at")
    assert ">7 min<" in visitor.pictures[0]
    assert set(chart_rows(visitor.charts[0])["series"]) == {"Before observing", "After observing"}
    assert "points of the sampler's" in visitor.tab("Export").text
    headline = visitor.tab("Network").headline
    visitor.set("toggle", "network in rounds", True)
    assert "within 3 rounds" in visitor.answer and visitor.headline == headline


def test_a_small_plant_on_the_clock_is_solved_exactly_in_rounds():
    visitor = Visitor("bayesian_network", study=load_case("classroom").with_cascade("clock"))
    assert "Exact inference by variable elimination" in visitor.set("toggle", "network in rounds", True).text


def test_the_sidebar_leads_with_the_sliders_of_the_page_and_keeps_the_rest():
    visitor = Visitor("plant", "depot", load_case("depot").with_what_if(asset_value=2))
    (more,) = (one for one in visitor.app.sidebar.get("popover") if "sliders" in one.proto.popover.label)
    assert more.proto.popover.label == "More sliders (1 moved)"
    assert len(visitor.app.sidebar.select_slider) == 8 and len(more.select_slider) == 3
    assert visitor.app.sidebar.select_slider[0].label == "Response time"


@pytest.mark.parametrize("page", ["escalation", "petri_net", "bayesian_network"])
def test_names_stay_text_on_the_clock(page):
    visitor = Visitor(page, study=with_awkward_names(load_case("classroom").with_cascade("clock")))
    for picture in map(json.loads, visitor.pictures):
        assert all(AWKWARD_NAMES[1] not in picture.get(part, "") for part in ("svg", "plan", "net"))
    assert "&lt;script" in "".join(visitor.pictures)


@pytest.mark.parametrize(
    "study",
    [
        site(row("A", "diesel", 0, 0, 10)),
        site(row("W", "water", 0, 0, 10)),
        load_case("hydrogen").with_cascade("clock"),
        load_case("depot").with_what_if(response_time=10_000, cooling_lines=500, ignition=0),
    ],
    ids=["one tank", "nothing burns", "published jets", "extreme"],
)
@pytest.mark.parametrize("page", ["escalation", "petri_net", "bayesian_network"])
def test_odd_studies_get_an_answer_in_every_section(page, study):
    visitor = Visitor(page, study=study)
    for _ in (None, *every_tab(visitor)):
        assert visitor.answer.endswith(".") and "nan" not in visitor.answer.lower().split()
