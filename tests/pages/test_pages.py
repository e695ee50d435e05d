import re

import pyarrow
import pytest

from models.exchange.link import from_token
from models.pipeline import analyze
from models.study import Study, case_names, load_case
from models.study.typical import with_new_unit
from models.text import money
from tests.pages.visitor import Visitor, plain
from tests.plants import plant, tank
from ui import warm_up
from ui.layout_desk import Desk
from ui.navigation import REFERENCE, WALK

ANSWERS = {
    "plant": "Accidents are expected to cost USD",
    "event_trees": "starts once in",
    "escalation": "can damage equipment up to",
    "experts": "The panel says",
    "bayesian_network": "Once an accident has started, it spreads",
    "petri_net": "spreads with a chance of",
    "losses": "exists only because of domino effects",
    "people": "people",
    "layout": "layout",
}


@pytest.fixture(autouse=True)
def nothing_in_the_background(monkeypatch):
    """The browser tests cover the live search."""
    monkeypatch.setattr(warm_up, "start", lambda: None)
    monkeypatch.setattr(Desk, "start_if_wanted", lambda desk: None)


def chart_rows(chart):
    return pyarrow.ipc.open_stream(chart.proto.data.data).read_pandas()


def every_tab(visitor):
    for label in visitor.tabs.options if visitor.tabs else ():
        yield visitor.tab(label)


@pytest.mark.parametrize("case", case_names())
def test_every_page_of_the_walk_has_its_answer_a_picture_and_the_same_headline(case):
    visitor, loss = Visitor(case=case), plain(money(analyze(load_case(case)).risk.expected_annual_loss_usd))
    on_clock = {"escalation": "can fail T2 in"} if case == "depot" else {}
    for page, answer in (ANSWERS | on_clock).items():
        visitor.go(page)
        assert answer in visitor.answer and (visitor.pictures or visitor.charts)
        assert visitor.headline[0] == (loss, "as the baseline")
        assert visitor.unfold(f"how {page}").app.latex


@pytest.mark.parametrize(
    ("case", "language"),
    [
        ("t320", "en"),
        ("depot", "en"),
        ("depot", "es"),
        ("refuelling", "es"),
        ("hydrogen", "en"),
        ("bioethanol", "es"),
        ("ethylene", "en"),
    ],
)
def test_every_tab_shows_something_and_no_chart_is_empty(case, language):
    visitor = Visitor(case=case, language=language)
    for page in (*WALK, "compare"):
        for shown in every_tab(visitor.go(page)):
            assert next(
                block for block in shown.app.main.get("flex_container") if block.proto.id.endswith("section")
            ).children
            assert all(len(chart_rows(chart)) for chart in shown.charts)
            assert not re.search(r"\bnan\b|\binf\b|_usd|_per_yr|[{}]", f"{shown.answer} {shown.text}")


@pytest.mark.parametrize(
    "study",
    [Study(), with_new_unit(Study(), "diesel"), plant([tank("A", 50), tank("B", 90)])],
    ids=["empty", "one unit", "no hazard"],
)
def test_a_bare_plant_is_explained_on_every_page(study):
    visitor = Visitor(case=None, study=study)
    for page in (*WALK, "compare"):
        assert len(visitor.go(page).answer) > 20
        for shown in every_tab(visitor):
            assert "nan" not in shown.text.split()


def test_a_slider_moves_the_headline_and_the_baseline_can_be_pinned_and_reset():
    visitor = Visitor().set("select_slider", "leak_frequency", 2.0)
    assert [delta for _, delta in visitor.headline] == ["+100 %", "+100 %"]
    assert visitor.go("losses").headline[0][1] == "+100 %"
    assert visitor.click("pin").headline[0][1] == "as the baseline"
    assert visitor.set("select_slider", "leak_frequency", 1.0).headline[0][1] == "-50 %"
    assert visitor.click("reset").study.what_if.leak_frequency == 2
    assert visitor.click("undo change").study.what_if.leak_frequency == 1


def test_two_visitors_never_see_each_other():
    first, second = Visitor(), Visitor(language="es")
    first.set("select_slider", "spacing", 2.0)
    assert second.run().study.what_if.spacing == 1 and second.answer.startswith("Se espera")
    assert first.run().study.what_if.spacing == 2 and first.answer.startswith("Accidents")


def test_the_address_follows_the_visit():
    visitor = Visitor().set("select_slider", "spill_size", 2.0)
    token = visitor.app.query_params["s"]
    assert from_token(token if isinstance(token, str) else token[0]) == visitor.app.session_state.visit


def test_a_damaged_link_is_explained():
    visitor = Visitor(token="1.broken")
    assert "This link is damaged" in visitor.text and visitor.study == load_case("depot")


def test_a_penalty_out_of_range_is_refused_and_one_in_range_goes_to_many_units():
    visitor = Visitor("losses").tab("Dow form").set("multiselect", "dow others", ["T2", "T3"])
    visitor.type("units.0.dow.general.access", "0.9")
    assert "from 0.2 to 0.35" in visitor.text and visitor.study == load_case("classroom")
    visitor.type("units.0.dow.general.access", "0.3")
    assert [unit.dow.general.access for unit in visitor.study.units] == [0.3, 0.3, 0.3, 0, 0]


def test_an_empty_site_can_be_built_up():
    visitor = Visitor().set("selectbox", "case", "empty site")
    assert "The site is empty" in visitor.answer
    visitor.tab("Edit units").click("add unit").click("copy unit")
    assert visitor.answer.startswith("The study has 2 units") and len(visitor.study.units) == 2
    assert len(visitor.click("delete unit").study.units) == 1
    assert "Accidents are expected to cost" in visitor.tab("Plan").answer


def test_a_widget_that_the_browser_resets_still_holds_the_real_value():
    slider = Visitor(study=load_case("classroom").with_what_if(spacing=2)).app.select_slider(key="spacing.en")
    assert slider.options[int(slider.proto.default[0])] == "2 ×"


def test_the_picker_names_the_unit_that_delete_will_take():
    visitor = Visitor().tab("Edit units").set("selectbox", "unit", 1).click("delete unit")
    picker = visitor.app.selectbox(key="unit.en").proto
    assert picker.set_value and picker.raw_value == "T3"


def test_one_opinion_moves_the_headline():
    visitor = Visitor("experts").set("selectbox", "opinion A", "very high")
    assert visitor.headline[0][1].startswith("+") and "illustrative" in visitor.text


def test_evidence_ranks_the_start_and_impossible_evidence_is_explained():
    visitor = Visitor("bayesian_network", "t320").set("selectbox", "seen unit", 11).click("observe")
    assert visitor.answer.startswith("If TK-22 is burning in round 2, the likeliest start is")
    assert set(chart_rows(visitor.charts[0])["series"]) == {"Before observing", "After observing"}
    visitor.set("selectbox", "seen state", 3).set("selectbox", "seen round", 1).click("observe")
    assert "TK-22 cannot be out in round 1 and burning in round 2" in visitor.text


def test_the_published_methods_stand_beside_the_cascade():
    visitor = Visitor("bayesian_network", "t320").tab("Published network")
    assert re.search(r"chance of 76\.7\d %", visitor.answer)
    rows = (
        chart_rows(visitor.go("petri_net").tab("Chances by unit").charts[0]).groupby("series")["value"].max()
    )
    assert rows["Additive method"] > 5 and rows["Cascade"] <= 1


def test_the_checklist_adds_what_is_missing():
    visitor = Visitor("event_trees", "hydrogen").tab("Hydrogen checklist")
    assert "Missing scenarios: C8: Membrane failure" in visitor.text
    assert "Every scenario that the guide asks for is there" in visitor.click("add missing").text


def test_scenarios_are_saved_and_compared_and_uncertainty_gives_a_band():
    visitor = Visitor("compare").set("select_slider", "spacing", 2.0)
    visitor.app.text_input(key="scenario name").set_value("Wide")
    visitor.click("save scenario").click("reset")
    assert visitor.answer.startswith("“Wide” has the lowest expected loss")
    assert re.search(r"USD \d+ k and USD \d+ k", visitor.tab("Uncertainty").click("uncertainty").answer)


@pytest.mark.parametrize("language", ["en", "es"])
def test_a_lesson_hides_its_answer_until_a_prediction_is_made(language):
    visitor = Visitor("lessons", language=language)
    for shown in every_tab(visitor):
        assert not shown.charts and shown.app.main.button[0].disabled
        shown.app.main.radio[0].set_value(0)
        shown.run().app.main.button[0].click()
        assert len(chart_rows(shown.run().charts[0])) > 1 and (shown.app.info or shown.app.success)


def test_every_page_file_is_in_the_menu():
    from ui.navigation import ROOT

    assert {path.stem for path in (ROOT / "pages").glob("*.py")} == {*WALK, *REFERENCE, "room"}
