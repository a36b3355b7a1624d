"""P1, P2, ... on a lattice with a cell of named sites. Each has a meaning only if all the sites share it."""

from dataclasses import dataclass
from functools import reduce
from math import inf

from flint import arb, ctx

from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment
from lattice.geometry.graphs import Geometry
from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.lock import LOCK
from verification.quantities.descriptions import Growth
from verification.quantities.heights import Heights
from verification.quantities.quantity import Point, Quantity


@dataclass(frozen=True)
class AtEverySite(Quantity):
    height: int
    geometry: str

    @property
    def label(self) -> str:
        return f"the probability of the height {self.height} at every site of {self.geometry}"

    @property
    def growth(self) -> Growth:
        return Growth(logarithms=0, reach=inf)

    @property
    def parts(self) -> list[Heights]:
        naming = parse_geometry(self.geometry).naming
        sites = (naming.written(naming.in_cell(0, 0, k)) for k in range(len(naming.names)))
        return [Heights.read(f"{self.height}@{site}", self.geometry, Moment.PROBABILITY) for site in sites]

    def closed_form(self) -> None:
        return None

    def digits(self, point: Point, bits: int) -> tuple[arb, bool]:
        """The ball holds the value of each site, so that a verdict is true of them all."""
        balls, are_bounds = [], True
        for part in (parts := self.parts):
            ball, is_bound = part.digits({}, bits)
            balls.append(ball)
            are_bounds &= is_bound
            if not ball.overlaps(balls[0]):
                first, other = (one.str(6, radius=False) for one in (balls[0], ball))
                other = other if other != first else "a slightly different one"
                raise UndecidedError(
                    f"{parts[0].sites} has the probability {first}, but {part.sites} has {other}"
                )
        with LOCK, ctx.workprec(2 * bits):
            return reduce(arb.union, balls), are_bounds


def at_every_site(space: Geometry) -> dict[str, AtEverySite]:
    return {f"P{height}": AtEverySite(height, space.name) for height in range(1, space.lattice.degree + 1)}
