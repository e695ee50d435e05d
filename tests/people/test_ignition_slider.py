import pytest

from models.exchange.slider_doubts import slider_doubts
from models.pipeline import analyze
from tests.sites.made_up import row, site


@pytest.mark.parametrize(
    ("distance_m", "ignition", "said"),
    [
        # A line rupture is lit at once with 0.5. At twice that it forms no cloud, which alone goes so far.
        (350, 2, "Fewer people die far away"),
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
    assert str(warning).startswith("More people die far away")
