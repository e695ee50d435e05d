import pytest

from models.exchange.slider_doubts import slider_doubts
from models.pipeline import analyze
from models.study import load_case
from models.study.doubts import doubts
from models.study.edits import with_value
from models.study.plant import plant_of
from tests.sites.made_up import row, site


@pytest.mark.parametrize(
    ("distance_m", "ignition", "said"),
    [
        # A line rupture is lit at once with 0.5. At twice that it forms no cloud, which alone goes so far.
        (350, 2, "Expected deaths far away fall"),
        (350, 1, ""),
        (350, 0.3, ""),
        (25, 2, ""),
        (25, 0.5, ""),
    ],
)
def test_deaths_that_fall_with_more_ignition_are_explained(distance_m, ignition, said):
    study = site(row("V", "propane", 0, 0, 3, volume=60), row("Houses", "", distance_m, 0, 10, occupants=6))
    warnings = slider_doubts(analyze(study.with_what_if(ignition=ignition)))
    assert [str(one).split(" only")[0] for one in warnings] == [said] * bool(said)


def test_so_are_deaths_that_rise_with_less():
    # Clouds go as f (1 - 0.7 f) for this large a leak, which is higher at f = 0.7 than at 1.
    study = site(row("V", "propane", 0, 0, 3, volume=60), row("Houses", "", 350, 0, 10, occupants=6))
    (warning,) = slider_doubts(analyze(study.with_what_if(spill_size=2, ignition=0.7)))
    assert str(warning).startswith("Expected deaths far away rise")


def two_vessels(people):
    return site(row("A", "propane", 0, 0, 3, volume=60), row("B", "propane", 100, 0, 3, volume=60), people)


@pytest.mark.parametrize(
    ("spacing", "said"),
    [
        (0.8, "less spacing draws units away from them"),
        (1, ""),
        (2, "more spacing brings units nearer to people"),  # B goes from 160 m to 110 m from the houses
        (3, "more spacing brings units nearer to people"),  # and then over the fence
    ],
)
@pytest.mark.parametrize("basis", ["site", "as_published"])
def test_deaths_that_rise_with_spacing_are_explained_once(spacing, said, basis):
    study = two_vessels(row("Houses", "", 260, 0, 20, occupants=30)).with_what_if(
        spacing=spacing, ignition=1.2
    )
    study = with_value(study, ("methods", "basis"), basis)
    warnings = (*doubts(study, plant_of(study)), *slider_doubts(analyze(study)))
    assert [str(one).split(", so ")[1] for one in warnings if "stay put" in str(one)] == [f"{said}."] * bool(
        said
    )


@pytest.mark.parametrize("spacing", [0.8, 1.2])
def test_spacing_that_protects_needs_no_explaining(spacing):
    assert not list(slider_doubts(analyze(load_case("depot").with_what_if(spacing=spacing))))
