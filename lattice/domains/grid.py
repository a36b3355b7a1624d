"""The rectangle with four open sides. Its G and G′ come from exact linear algebra."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, takewhile
from operator import mul

from flint import fmpz, fmpz_mat

from lattice.domains.family import Family
from lattice.geometry.graphs import Geometry, Site, open_walls
from lattice.green.zipper import DOWN, UP, Zipper
from lattice.numbers.rings import Balls, Number, Ring
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import plain_name

MAX_GRID_SITES = 10_000


@dataclass(frozen=True, kw_only=True)
class Grid(Geometry):
    """The sites 1..width by 1..height."""

    width: int
    height: int

    noun = "grid"
    has_images = False

    @staticmethod
    def of(width: int, height: int) -> "Grid":
        walls = open_walls("x", width) + open_walls("y", height)
        return Grid(f"grid-{width}x{height}", walls, width=width, height=height)

    @property
    def columns(self) -> int:
        return self.width

    @property
    def rows(self) -> int:
        return self.height

    def contains(self, site: Site) -> bool:
        return 1 <= site[0] <= self.width and 1 <= site[1] <= self.height and site not in self.sinks

    def own_green(self, ring: Ring) -> "GreenOnGrid":
        return GreenOnGrid(self, ring)

    def rough_green(self, site: Site) -> tuple["_GreenAtBottom", Site]:
        """The grid is turned or mirrored to bring the site to the bottom row."""
        x, y = site
        if y in (1, self.height):
            return _GreenAtBottom(self.width, self.height), (x, 1)
        return _GreenAtBottom(self.height, self.width), (y, 1)

    def latex(self, formula: Callable[[str], str]) -> str:
        return rf"{self.width} \times {self.height}"


def _read(text: str) -> Grid | None:
    sides = re.fullmatch(r"grid-?([0-9]{1,9})-?[x×]-?([0-9]{1,9})", plain_name(text))
    if not sides:
        return None
    width, height = int(sides[1]), int(sides[2])
    if not width or not height:
        raise InputError(f"the geometry {text!r} has no sites: each side must be at least 1")
    return Grid.of(width, height)


GRIDS = Family(
    "grid-MxN",
    Grid.of(4, 3),
    _read,
    pattern=r"grid-\d+x\d+",
    misspelt=r"grid|[0-9]x[0-9]",
    suggestion="grid-MxN, such as grid-4x3",
)


class GreenOnGrid:
    direction = UP

    def __init__(self, grid: Grid, ring: Ring) -> None:
        if grid.width * grid.height > MAX_GRID_SITES:
            raise InputError(
                f"{grid.name} is past the limit of {MAX_GRID_SITES} sites for exact values: "
                "use a smaller grid, an infinite geometry, or sampling"
            )
        self.geometry: Geometry = grid
        self.ring = ring
        self._grid = grid

    def value(self, u: Site, v: Site) -> Number:
        if not (self._grid.contains(u) and self._grid.contains(v)):
            return self.ring.rational(0)
        (numerator,), denominator = _inverse_laplacian(self._grid, u, [v])
        return self.ring.rational(numerator) / self.ring.rational(denominator)

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        starts, ends = _edges_of(self._grid, zipper)
        if not (self._grid.contains(u) and self._grid.contains(v)):
            return self.ring.rational(0)
        from_u, first = _inverse_laplacian(self._grid, u, [*ends, *starts])
        from_v, second = _inverse_laplacian(self._grid, v, [*starts, *ends])
        terms = [*map(mul, from_u, from_v)]
        current = sum(terms[: len(ends)]) - sum(terms[len(ends) :])  # (A.4)
        return self.ring.rational(current) / self.ring.rational(first * second)


@lru_cache(maxsize=4)
def _edges_of(grid: Grid, zipper: Zipper) -> tuple[list[Site], list[Site]]:
    """Return the starts and the ends of the zipper's edges, up to the wall."""
    edges = ((zipper.from_frame((0, -m)), zipper.from_frame((1, -m))) for m in count())
    inner = [*takewhile(lambda edge: all(map(grid.contains, edge)), edges)]
    return [start for start, _ in inner], [end for _, end in inner]


def _inverse_laplacian(grid: Grid, source: Site, sites: Sequence[Site]) -> tuple[list[fmpz], fmpz]:
    """Return G from the source to the sites, over a common denominator. To cancel it would cost more."""
    if grid.width > grid.height:
        rows, denominator = _potential(grid.height, grid.width, source[::-1])
        return [rows[x][y - 1] for x, y in sites], denominator
    rows, denominator = _potential(grid.width, grid.height, source)
    return [rows[y][x - 1] for x, y in sites], denominator


@lru_cache(maxsize=32)
def _potential(width: int, height: int, source: Site) -> tuple[list[list[fmpz]], fmpz]:
    """Solve Δf = δ for the first row such that f vanishes above the last: one equation a column."""
    miss = _shoot([fmpz(0)] * width, height, source, fmpz(1))[-1]
    first, denominator = _response(width, height).solve(-fmpz_mat(width, 1, miss)).numer_denom()
    return _shoot(first.entries(), height, source, denominator), denominator


@lru_cache(maxsize=4)
def _response(width: int, height: int) -> fmpz_mat:
    """Return the (symmetric) matrix that takes the first row of a harmonic f to the row above the last."""
    units = ([fmpz(x == column) for x in range(width)] for column in range(width))
    return fmpz_mat([_shoot(unit, height, (1, 1), fmpz(0))[-1] for unit in units])


def _shoot(first: list[fmpz], height: int, source: Site, charge: fmpz) -> list[list[fmpz]]:
    """Return the rows 0 to height + 1 of the f with this first row and Δf = charge δ."""
    rows = [[fmpz(0)] * len(first), first]
    for y in range(1, height + 1):
        row = rows[y]
        stencils = zip(row, [0, *row[:-1]], [*row[1:], 0], rows[y - 1], strict=True)
        rows.append([4 * centre - west - east - south for centre, west, east, south in stencils])
        if y == source[1]:
            rows[-1][source[0] - 1] -= charge
    return rows


class _GreenAtBottom:
    """G as a sum over the sine modes of a row, in doubles, for a zipper that leaves the grid at once."""

    direction = DOWN

    def __init__(self, width: int, height: int) -> None:
        self.geometry: Geometry = Grid.of(width, height)
        self.ring: Ring = Balls()
        self._width, self._height = width, height

    def value(self, u: Site, v: Site) -> Number:
        import numpy as np  # here, since exact values start faster without it

        if not (self.geometry.contains(u) and self.geometry.contains(v)):
            return self.ring.rational(0)
        wave = np.arange(1, self._width + 1) * np.pi / (self._width + 1)
        decay = 2 * np.arcsinh(np.sin(wave / 2))  # cosh(decay) + cos(wave) = 2
        (low, high), top = sorted((u[1], v[1])), self._height + 1
        # sinh(decay low) sinh(decay (top − high)) / (sinh(decay) sinh(decay top)), without overflow
        across = np.expm1(-2 * decay * low) * np.expm1(-2 * decay * (top - high))
        across *= np.exp(-decay * (high - low)) / (-2 * np.sinh(decay) * np.expm1(-2 * decay * top))
        modes = np.sin(wave * u[0]) * np.sin(wave * v[0]) * across
        return self.ring.rational(2) * float(modes.sum()) / (self._width + 1)

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        return self.ring.rational(0)
