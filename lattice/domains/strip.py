"""The strip between two open walls. Its G and G′ are finite sums over the standing waves across it."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from math import pi

from flint import arb, arb_mat, ctx

from lattice.domains.family import Family
from lattice.geometry.events import Event
from lattice.geometry.graphs import Geometry, Site, open_walls
from lattice.geometry.limits import MAX_REACH, MAX_SITES, at_most, reach, steps_of_decay
from lattice.green import waves
from lattice.green.boundary import Profile
from lattice.green.zipper import DOWN, Zipper
from lattice.numbers.rings import Balls, Ring
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Coordinate, Linear, can_be_positive, parse_coordinate
from sandpile_lcft.sites import typed_width

MAX_STRIP_WIDTH = 5000
#: A strip has a wave for each row, so its rows multiply the cost of the digits and of the sites.
MAX_ROWS_TIMES_DIGITS = 2_000_000
MAX_ROWS_TIMES_SITES = 50_000
#: A correlator that tends to 0 falls by 2.7 digits for each width, and all those digits must be computed.
MAX_WIDTHS_APART = 1000
MAX_STEPS_APART = 10**6

_MOST_CURRENTS = 256


@dataclass(frozen=True, kw_only=True)
class Strip(Geometry):
    """The sites with y in 1..width. In claims and in the theory, the width may hold symbols."""

    width: Coordinate

    noun = "strip"
    has_images = False
    has_exact_values = False
    largest_size = MAX_STRIP_WIDTH

    @staticmethod
    def of(width: Coordinate) -> "Strip":
        return Strip(_name(width), open_walls("y", width), width=width)

    @property
    def rows(self) -> int | None:
        return self.width if isinstance(self.width, int) else None

    def contains(self, site: Site) -> bool:
        """In a strip of a given width, a symbol for y stands for the values that fit."""
        if isinstance(site[1], Linear) and self.rows:
            return site not in self.sinks
        return super().contains(site)

    def own_green(self, ring: Ring) -> "GreenOnStrip":
        return _green(self, ctx.prec)

    @property
    def decay_rate(self) -> float:
        """That of the longest wave. A width that grows with the distances leaves no decay."""
        return pi / (self.rows + 1) if self.rows else 0

    def check_size(self) -> None:
        at_most(self.rows or 0, MAX_STRIP_WIDTH, "rows", "for a strip")

    def check_limits(self, event: Event, digits: int, *, exact: bool, subtracted: bool) -> None:
        assert self.rows
        if exact:
            raise InputError(
                f"{self.name} has no exact values, since they are algebraic numbers of a high degree: "
                "ask for digits, which come with a bound"
            )
        at_most(digits, MAX_ROWS_TIMES_DIGITS // self.rows, "digits", f"in {self.name}")
        at_most(len(event) + len(self.sinks), MAX_ROWS_TIMES_SITES // self.rows, "sites", f"in {self.name}")
        at_most(reach(event, self), MAX_REACH, "steps between the sites")
        if subtracted:
            scope = f"for a correlator in {self.name}, which falls exponentially"
            farthest = min(MAX_WIDTHS_APART * (self.rows + 1), MAX_STEPS_APART)
            at_most(steps_of_decay(event, self), farthest, "steps between the sites", scope)

    @property
    def sizes(self) -> tuple[Coordinate]:
        return (self.width,)

    def name_with(self, *sizes: object) -> str:
        return _name(*sizes)

    def require_numbers(self) -> None:
        if not self.rows:
            raise InputError(f"{self.name} needs a number for its width, such as strip-20")

    def nearest_mirrored(self, site: Site) -> list[Site]:
        return [wall.mirror(*site) for wall in self.walls]

    def latex(self, formula: Callable[[str], str]) -> str:
        return rf"\mathrm{{strip}}\ {formula(self.name.removeprefix('strip-'))}"


def _name(width: object) -> str:
    return f"strip-{width}".replace(" ", "")


def _read(text: str) -> Strip | None:
    if (typed := typed_width(text)) is None:
        return None
    text = text[:60]
    try:
        width = parse_coordinate(typed, text)
    except InputError:
        width = None
    if width is None or re.search(r"open|closed|mixed|[0-9]x[0-9]", typed, re.IGNORECASE):
        raise InputError(
            f"unknown geometry {text!r}: a strip is open on both sides, and is named by its width, "
            "such as strip-20"
        )
    if not can_be_positive(width):
        raise InputError(f"the geometry {text!r} has no sites: its width must be at least 1")
    return Strip.of(width)


STRIPS = Family(
    "strip-W",
    Strip.of(20),
    _read,
    pattern=r"strip-[-+*\w]*\w",
    misspelt="strip",
    suggestion="strip-W with its width, such as strip-20",
)


@lru_cache(maxsize=2)
def _green(strip: Strip, bits: int) -> "GreenOnStrip":
    return GreenOnStrip(strip)


@lru_cache(maxsize=256)
def _currents(across: waves.Across) -> dict[tuple, arb]:
    """Return the sums (A.4) found so far for this width and precision. Other heights reuse them."""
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
        most_sites = min(MAX_SITES, MAX_ROWS_TIMES_SITES // strip.width)
        self._profile = lru_cache(maxsize=5 * most_sites)(self._new_profile)
        self._column = lru_cache(maxsize=5 * most_sites)(self._new_column)

    def value(self, u: Site, v: Site) -> arb:
        if not (0 < u[1] < self._span and 0 < v[1] < self._span):
            return arb(0)
        across, distance = self._across, abs(u[0] - v[0])
        return waves.at_point(across, distance, abs(u[1] - v[1])) - waves.at_point(
            across, distance, u[1] + v[1]
        )

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> arb:
        (x, head), span = zipper.origin, self._span
        if not (0 < u[1] < span and 0 < v[1] < span and 0 < head < span):
            return arb(0)
        # Seen from the zipper, which has its left ends at 0 and its right ends at 1, all columns are alike.
        if zipper.direction == DOWN:
            first, second, crossed, others = u[0] - x, v[0] - x, range(1, head + 1), range(head + 1, span)
        else:
            first, second, crossed, others = x - u[0], x - v[0], range(head, span), range(1, head)
        if len(crossed) <= len(others):
            return self._current((first, u[1]), (second, v[1]), crossed)
        # A zipper from wall to wall is a gauge transformation, so the shorter part of it serves as well.
        current, swept = self._current((first, u[1]), (second, v[1]), others), (first > 0) - (second > 0)
        return self.value(u, v) * swept - current if swept else -current

    def _current(self, u: Site, v: Site, rows: range) -> arb:
        known, key = _currents(self._across), (u, v, rows)
        if rows and key not in known:
            if len(known) >= _MOST_CURRENTS:
                known.clear()
            known[key] = self._profile(u, rows).current(self._profile(v, rows))
        return known[key] if rows else arb(0)

    def _new_profile(self, site: Site, rows: range) -> Profile:
        x, y = site
        return Profile(self._column(abs(x), y, rows), self._column(abs(x - 1), y, rows))

    def _new_column(self, distance: int, y: int, rows: range) -> arb_mat:
        g = waves.column(self._across, distance)
        return arb_mat(1, len(rows), [g[m - y] - g[m + y] for m in rows])
