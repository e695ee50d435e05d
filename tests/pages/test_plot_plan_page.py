import io
import json

import pytest
from PIL import Image

from models.exchange.link import Visit
from models.exchange.plot_picture import read_picture
from models.study import load_case
from models.study.new_site import new_study
from models.study.underlay import Underlay
from tests.pages.visitor import Visitor
from ui.pictures import Click


def underlaid(study):
    file, visitor = io.BytesIO(), Visitor()
    Image.new("RGB", (80, 60)).save(file, "PNG")
    study = study.replace(underlay=Underlay(raster=read_picture(file.getvalue()), width_m=800))
    visitor.app.session_state.visit = Visit(None, study, study)
    return visitor.run()


def tracing(study):
    return underlaid(study).tab("Plot plan")


def click(visitor, *clicks):
    visitor.app.session_state["plot plan clicks"] = [Click((x_m, y_m), unit) for x_m, y_m, unit in clicks]
    return visitor.run()


def test_an_assumed_fence_follows_the_units_but_not_a_neighbour():
    visitor = tracing(new_study()).set("selectbox", "new unit", "")
    click(visitor, (700, 100, None), (600, 300, None))
    # Each has a radius of 7.5 m and a margin of 2.5 m.
    assert visitor.study.site.outline.bounds == (540, 40, 760, 360)
    click(visitor.set("checkbox", "plot new off_site", True), (100, 100, None))
    assert visitor.study.units[2].off_site and visitor.study.site.outline.bounds == (540, 40, 760, 360)
    assert "The fence is assumed" in visitor.text and "beyond the site" not in visitor.text


def test_a_given_fence_stays_with_a_warning_and_a_remedy():
    study = load_case("classroom")
    visitor = click(tracing(study.with_what_if(spacing=1.1)), (0, 0, 1), (790.04, 590, None))
    assert [(unit.x_m, unit.y_m) for unit in visitor.study.units[:2]] == [
        (study.units[0].x_m, study.units[0].y_m),
        (790, 590),
    ]
    assert visitor.study.site == study.site and "reach beyond the site: T2" in visitor.text
    assert "reach beyond the site" not in visitor.click("assume fence").text


def test_the_fence_is_drawn_by_its_corners_and_a_crossed_one_is_refused():
    visitor = tracing(new_study()).set("button_group", "plot mode", "fence")
    click(visitor, (0, 0, None), (300, 0, None), (0, 200, None), (300, 200, None)).click("use fence")
    assert "must not cross itself" in visitor.text and not visitor.study.site.fence
    assert visitor.click("drop corner").click("use fence").study.site.outline.area == pytest.approx(30_000)


def test_a_tag_serves_one_unit_and_a_taken_one_is_refused():
    visitor = tracing(new_study())
    click(visitor.type("plot new id", "TK-9"), (100, 100, None), (200, 100, None))
    click(visitor.type("plot new id", "TK-9"), (300, 100, None))
    assert [unit.id for unit in visitor.study.units] == ["TK-9", "T2"]
    assert "Nothing was changed" in visitor.text


@pytest.mark.parametrize("page", ["plant", "escalation", "petri_net", "people"])
def test_the_picture_is_sent_once(page):
    visitor = underlaid(load_case("classroom"))
    assert "data:image/webp" in visitor.pictures[0]
    visitor.go(page).set("select_slider", "leak_frequency", 2.0)
    assert json.loads(visitor.pictures[0])["viewer"]["underlay"]["name"]
    assert "data:image" not in "".join(visitor.pictures)
