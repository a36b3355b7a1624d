"""The large separations of a request, sorted into the few that are independent."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from math import gcd

from flint import fmpq

from lattice.geometry.graphs import Site, is_concrete, minus
from lattice.geometry.lattices import SQUARE, Lattice
from lattice.green.rhombi import Planar, planar, ratio
from sandpile_lcft.linear import Linear, constant_part, slopes_of


@dataclass(frozen=True)
class Multiple:
    """The separation (real + i imaginary) z, or the same times z̄, where z is the ``basis``.

    As in the scale, i is √−radicand.
    """

    basis: Site
    real: fmpq
    imaginary: fmpq
    conjugated: bool


def large_part(site: Site) -> Site:
    return site[0] - constant_part(site[0]), site[1] - constant_part(site[1])


def has_angle(basis: Site) -> bool:
    """Tell whether the direction varies with the symbols. If it does not, the basis is (length, 0)."""
    return isinstance(basis[1], Linear)


def separations_among(points: Iterable[Site], lattice: Lattice = SQUARE) -> list[Site]:
    """Return the large parts of the differences, those from the first point first, in ``periods``."""
    groups = [lattice.in_periods(large_part(point)) for point in points]
    differences = (minus(b, a) for a, b in combinations(dict.fromkeys(groups), 2))
    return [difference for difference in dict.fromkeys(differences) if not is_concrete(difference)]


def find_bases(separations: Iterable[Site], lattice: Lattice) -> list[Site]:
    """Return separations such that each given one is a turned, scaled or mirrored copy of one of them."""
    bases: list[Site] = []
    for separation in separations:
        if not any(_as_multiple(separation, basis, lattice) for basis in bases):
            x, y = (_primitive((coordinate, 0)) for coordinate in separation)
            line = y if is_concrete(x) else x
            bases.append(line if _as_multiple(separation, line, lattice) else _primitive(separation))
    return bases


def as_multiple(separation: Site, bases: Iterable[Site], lattice: Lattice) -> Multiple:
    return next(multiple for basis in bases if (multiple := _as_multiple(separation, basis, lattice)))


def _primitive(site: Site) -> Site:
    """Divide by the common factor; a length also gets its first symbol positive."""
    slopes = [slope for coordinate in site for slope in slopes_of(coordinate).values()]
    if not slopes:
        return site
    factor = gcd(*slopes) * (-1 if slopes[0] < 0 and not has_angle(site) else 1)
    x, y = (
        sum(Linear.symbol(name) * (slope // factor) for name, slope in slopes_of(coordinate).items())
        for coordinate in site
    )
    return x, y


def _as_multiple(separation: Site, basis: Site, lattice: Lattice) -> Multiple | None:
    slopes, own = _planar_slopes(separation, lattice), _planar_slopes(basis, lattice)
    for sign in (1, -1) if slopes.keys() == own.keys() else ():
        first, *others = (ratio(lattice, slopes[name], (a, sign * b)) for name, (a, b) in own.items())
        if all(other == first for other in others):
            return Multiple(basis, *first, sign < 0)
    return None


def _planar_slopes(site: Site, lattice: Lattice) -> dict[str, Planar]:
    x, y = map(slopes_of, site)
    return {name: planar(lattice, (x.get(name, 0), y.get(name, 0))) for name in x | y}
