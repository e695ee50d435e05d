import json

from streamlit.testing.v1 import AppTest

from models.exchange.link import Visit
from tests.large_study import too_large_for_a_link
from tests.pages.test_pages import nothing_in_the_background  # noqa: F401
from tests.pages.visitor import Visitor


def test_minutes_are_shown_and_taken_and_a_refused_field_springs_back():
    visitor, key = (
        Visitor("event_trees", language="es").tab("Editar liberaciones"),
        "units.0.releases.0.source",
    )
    assert (
        visitor.type(f"{key}.isolated_after_s", "90 s").study.units[0].releases[0].source.isolated_after_s
        == 90
    )
    visitor.type(f"{key}.isolated_after_s", "5 %")
    field = visitor.app.text_input(key=f"typed {key}.isolated_after_s.es")
    assert "Este campo va en min" in visitor.text and field.value == "1,5" and field.label.endswith("(min)")


def test_many_releases_change_in_one_step():
    visitor = Visitor("event_trees").tab("Many releases").set("multiselect", "release units", ["T1", "T3"])
    before = visitor.study
    visitor.set("selectbox", "release change", False).app.text_input(key="release amount").set_value("3e-4")
    units = visitor.click("apply to releases").study.units
    assert [units[at].releases[0].frequency_per_yr for at in (0, 2)] == [3e-4, 3e-4]
    assert units[1] == before.units[1] and "Releases changed: 2" in visitor.app.toast[0].value
    assert visitor.click("undo change").study == before


def renaming_and_undoing():
    import streamlit as st

    from models.study.edits import renamed, without
    from ui import state

    state.begin()
    state.view().update({"sightings": [("T1", 5.0, 1), ("T3", 9.0, 0)], "dow others": ["T1", "T2"]})
    for step in (
        lambda: state.edit(lambda study: without(study, "units", "T3")),
        lambda: state.edit(lambda study: renamed(study, "units", "T1", "T3")),
        state.undo,
        state.undo,
    ):
        step()
        ids = [unit.id for unit in state.study().units]
        st.text(str([one for one in state.view()["sightings"] if one[0] in ids] + state.view()["dow others"]))


def test_what_was_observed_follows_a_renaming_and_its_undoing():
    assert [
        text.value for text in AppTest.from_function(renaming_and_undoing, default_timeout=120).run().text
    ] == [
        "[('T1', 5.0, 1), 'T1', 'T2']",
        "[('T3', 5.0, 1), 'T3', 'T2']",
        "[('T1', 5.0, 1), 'T1', 'T2']",
        "[('T1', 5.0, 1), ('T3', 9.0, 0), 'T1', 'T2']",
    ]


def stopped_in_its_callback():
    import streamlit as st

    from ui import listening
    from ui.widgets import bound

    def commit(text):
        if not st.session_state.get("was stopped"):
            st.session_state["was stopped"] = True
            st.stop()
        st.session_state.value = text

    listening.catch_up()
    bound(st.text_input, "Field", "field", st.session_state.get("value", "old"), commit)


def test_text_is_not_lost_when_its_run_is_stopped():
    app = AppTest.from_function(stopped_in_its_callback, default_timeout=120).run()
    app.text_input[0].set_value("new").run()
    assert app.session_state["was stopped"] and app.run().text_input[0].value == "new"


def test_a_slider_sends_the_browser_no_piece_of_a_kept_study():
    visitor, study = Visitor(), too_large_for_a_link("classroom")
    visitor.app.session_state.visit = Visit(None, study, study)

    def order():
        return json.loads(visitor.app.sidebar.get("bidi_component")[0].proto.json)

    visitor.run()
    assert len(order()["bodies"]) == 1 and set(visitor.app.query_params) == {"kept"}
    visitor.set("select_slider", "spacing", 2.0)
    assert order()["bodies"] == {} and '"spacing": 2.0' in order()["index"]
