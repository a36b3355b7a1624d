"""The large separations of a request, sorted into the few that are independent."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations
from math import gcd

from flint import fmpq

from lattice.geometry import Site, is_concrete, minus
from lattice.linear import Linear, constant_part, slopes_of


@dataclass(frozen=True)
class Multiple:
    """The separation (real + i imaginary) z, or the same times z̄, where z is the ``basis``."""

    basis: Site
    real: fmpq
    imaginary: fmpq
    conjugated: bool

    @property
    def norm(self) -> fmpq:
        return self.real**2 + self.imaginary**2


def large_part(site: Site) -> Site:
    return site[0] - constant_part(site[0]), site[1] - constant_part(site[1])


def has_angle(basis: Site) -> bool:
    """Tell whether the direction varies with the symbols. If it does not, the basis is (length, 0)."""
    return isinstance(basis[1], Linear)


def separations_among(points: Iterable[Site]) -> list[Site]:
    """Return the large parts of the differences, those from the first point first."""
    differences = (minus(b, a) for a, b in combinations(dict.fromkeys(map(large_part, points)), 2))
    return [difference for difference in dict.fromkeys(differences) if not is_concrete(difference)]


def find_bases(separations: Iterable[Site]) -> list[Site]:
    """Return separations such that each given one is a turned, scaled or mirrored copy of one of them."""
    bases: list[Site] = []
    for separation in separations:
        if not any(_as_multiple(separation, basis) for basis in bases):
            x, y = (_primitive((coordinate, 0)) for coordinate in separation)
            line = y if is_concrete(x) else x
            bases.append(line if _as_multiple(separation, line) else _primitive(separation))
    return bases


def as_multiple(separation: Site, bases: Iterable[Site]) -> Multiple:
    return next(multiple for basis in bases if (multiple := _as_multiple(separation, basis)))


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


def _as_multiple(separation: Site, basis: Site) -> Multiple | None:
    x, y, basis_x, basis_y = map(slopes_of, (*separation, *basis))
    names = sorted({*x, *y, *basis_x, *basis_y})
    for sign in (1, -1):
        pairs = [(x.get(n, 0), y.get(n, 0), basis_x.get(n, 0), sign * basis_y.get(n, 0)) for n in names]
        a, b, c, d = next(pair for pair in pairs if any(pair[2:]))
        real, imaginary = fmpq(a * c + b * d, c * c + d * d), fmpq(b * c - a * d, c * c + d * d)
        if all((a, b) == (real * c - imaginary * d, real * d + imaginary * c) for a, b, c, d in pairs):
            return Multiple(basis, real, imaginary, sign < 0)
    return None
