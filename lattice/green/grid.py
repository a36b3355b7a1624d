"""G and G′ on a finite grid, by exact linear algebra."""

from functools import lru_cache
from itertools import count, takewhile

from flint import fmpq, fmpz, fmpz_mat

from lattice.geometry.graphs import Geometry, Grid, Site
from lattice.green.zipper import UP, Zipper
from lattice.numbers.rings import Number, Ring
from sandpile_lcft.errors import InputError

MAX_GRID_SITES = 10_000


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
        self._values: dict[tuple[Site, Site], Number] = {}

    def value(self, u: Site, v: Site) -> Number:
        if (u, v) not in self._values:
            inside = self._grid.contains(u) and self._grid.contains(v)
            self._values[u, v] = self.ring.rational(_inverse_laplacian(self._grid, u, v) if inside else 0)
        return self._values[u, v]

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        edges = ((zipper.from_frame((0, -m)), zipper.from_frame((1, -m))) for m in count())
        inner = takewhile(lambda edge: all(map(self._grid.contains, edge)), edges)
        green = self.value
        terms = (green(u, end) * green(v, start) - green(u, start) * green(v, end) for start, end in inner)
        return sum(terms, self.ring.rational(0))  # (A.4)


def _inverse_laplacian(grid: Grid, source: Site, site: Site) -> fmpq:
    width, height = grid.width, grid.height
    if width > height:
        width, height, source, site = height, width, source[::-1], site[::-1]
    rows, denominator = _potential(width, height, source)
    return fmpq(rows[site[1]][site[0] - 1], denominator)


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
