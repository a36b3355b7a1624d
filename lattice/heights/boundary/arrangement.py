"""Which heights above 1 on a boundary have a value, and their possible orders from left to right."""

from collections.abc import Callable, Collection, Iterator
from itertools import combinations, groupby, pairwise, permutations

from flint import fmpq

from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.limits import MAX_BOUNDARY_SITES
from lattice.numbers.rings import Number
from sandpile_lcft.linear import Linear, can_be_positive, constant_part


def is_along_boundary(above_one: Collection[Site], geometry: Geometry) -> bool:
    is_served = geometry.takes_heights_along_wall and not geometry.sinks
    return (
        is_served and 1 < len(above_one) <= MAX_BOUNDARY_SITES and all(map(geometry.on_boundary, above_one))
    )


def arrangements(sites: Collection[Site]) -> Iterator[tuple[Site, ...]]:
    """Yield each order from left to right that the symbols allow; first the given one, if it is allowed.

    >>> x, y = Linear.symbol("x"), Linear.symbol("y")
    >>> [[str(site[0]) for site in row] for row in arrangements([(x, 1), (y, 1), (0, 1)])]
    [['0', 'x', 'y'], ['0', 'y', 'x']]
    """
    for row in permutations(sites):
        groups = [place for place, _ in groupby(x - constant_part(x) for x, _ in row)]
        is_together = len(set(groups)) == len(groups)
        if is_together and all(can_be_positive(b[0] - a[0]) for a, b in combinations(row, 2)):
            yield row


def open_gaps(sites: Collection[Site]) -> list[Linear]:
    """Return the large parts of the distances whose sign the symbols leave open, each in one direction."""
    places = dict.fromkeys(x - constant_part(x) for x, _ in sites)
    gaps = (b - a for a, b in combinations(places, 2))
    return [gap for gap in dict.fromkeys(gaps) if can_be_positive(gap) and can_be_positive(-gap)]


def in_any_arrangement(
    sites: Collection[Site], value: Callable[[tuple[Site, ...]], Number], signs: dict[Linear, Number]
) -> Number:
    """Return one series that holds in every order of the sites, given a symbol for each open gap's sign.

    The symbols appear only in the terms that differ between the orders.
    """
    first, *others = arrangements(sites)
    total = usual = value(first)
    for row in others:
        change = value(row) - usual
        for (left, _), (right, _) in pairwise(row):
            gap = right - left - constant_part(right - left)
            if gap in signs or -gap in signs:
                change = (change + change * (signs[gap] if gap in signs else -signs[-gap])) * fmpq(1, 2)
        total += change
    return total
