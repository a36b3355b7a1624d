"""The suppliers of balls that successive requests share, with all that they have computed."""

from functools import lru_cache

from flint import ctx

from lattice.geometry.lattices import SQUARE, Lattice
from lattice.green.plane import ExactPlane
from lattice.numbers.rings import Balls

SHARED_BITS = 128
MAX_SHARED_BITS = 1024


def shared_precision(bits: int) -> int:
    """Round a precision up to one that other requests are likely to use too."""
    return bits + -bits % SHARED_BITS


def ball_plane(lattice: Lattice = SQUARE) -> ExactPlane:
    """Return a supplier for the precision in force, which the caller keeps in force under ``LOCK``."""
    periods = lattice.periods
    return _plane(ctx.prec, periods) if ctx.prec <= MAX_SHARED_BITS else ExactPlane(Balls(), 0, periods)


@lru_cache(maxsize=3)
def _plane(bits: int, lattice: Lattice) -> ExactPlane:
    return ExactPlane(Balls(), 0, lattice)
