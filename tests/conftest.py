import pytest
from hypothesis import HealthCheck, settings

from benchmarks.server import chromium

settings.register_profile(
    "quick",
    max_examples=60,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(scope="module")
def browser():
    with chromium() as opened:
        yield opened
