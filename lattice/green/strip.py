"""G and G′ on a strip, in balls, as finite sums over the standing waves across it."""

from functools import lru_cache

from flint import arb, arb_mat, ctx

from lattice.geometry.graphs import Geometry, Site, Strip
from lattice.geometry.limits import MAX_SITES, MAX_STRIP_ROWS_TIMES_SITES
from lattice.green import waves
from lattice.green.boundary import Profile
from lattice.green.zipper import DOWN, Zipper
from lattice.numbers.rings import Balls, Ring

_MOST_CURRENTS = 256


@lru_cache(maxsize=256)
def _currents(across: waves.Across) -> dict[tuple, arb]:
    """Return those that are known. Other heights at the same sites need them again, at many widths."""
    return {}


class GreenOnStrip:
    """A supplier for the precision in force. Its zippers run across the strip, to either wall."""

    direction = DOWN

    def __init__(self, strip: Strip) -> None:
        assert isinstance(strip.width, int)
        self.geometry: Geometry = strip
        self.ring: Ring = Balls()
        self._span = strip.width + 1
        self._across = waves.Across(self._span, ctx.prec)
        # A request needs a profile for each site and for its four neighbours.
        most_sites = min(MAX_SITES, MAX_STRIP_ROWS_TIMES_SITES // strip.width)
        self._profile = lru_cache(maxsize=5 * most_sites)(self._new_profile)

    def value(self, u: Site, v: Site) -> arb:
        if not (0 < u[1] < self._span and 0 < v[1] < self._span):
            return arb(0)
        direct, mirrored = (
            waves.at_point(self._across, abs(u[0] - v[0]), n) for n in (abs(u[1] - v[1]), u[1] + v[1])
        )
        return direct - mirrored

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> arb:
        if not all(0 < y < self._span for _, y in (u, v, zipper.origin)):
            return arb(0)
        head, rows = zipper.origin[1], range(1, self._span)
        cut = head if zipper.direction == DOWN else head - 1
        crossed, others = (rows[:cut], rows[cut:]) if zipper.direction == DOWN else (rows[cut:], rows[:cut])
        sides = tuple(zipper.from_frame((side, 0))[0] for side in (0, 1))
        if len(crossed) <= len(others):
            return self._current(u, v, sides, crossed)
        # A zipper from wall to wall is a gauge transformation, so the shorter part of it serves as well.
        u_beyond, v_beyond = (zipper.to_frame(site)[0] > 0 for site in (u, v))
        return self.value(u, v) * (u_beyond - v_beyond) - self._current(u, v, sides, others)

    def _current(self, u: Site, v: Site, sides: tuple[int, ...], rows: range) -> arb:
        known, key = _currents(self._across), (u, v, sides, rows)
        if rows and key not in known:
            if len(known) >= _MOST_CURRENTS:
                known.clear()
            known[key] = self._profile(u, sides, rows).current(self._profile(v, sides, rows))
        return known[key] if rows else arb(0)

    def _new_profile(self, site: Site, sides: tuple[int, ...], rows: range) -> Profile:
        x, y = site
        columns = (waves.column(self._across, abs(x - side)) for side in sides)
        return Profile(*(arb_mat(1, len(rows), [g[m - y] - g[m + y] for m in rows]) for g in columns))
