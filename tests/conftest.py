import flint
import mpmath
import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=25,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def global_precision_is_left_alone():
    before = (flint.ctx.prec, flint.ctx.cap, mpmath.mp.prec)
    yield
    assert (flint.ctx.prec, flint.ctx.cap, mpmath.mp.prec) == before
