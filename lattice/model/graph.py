"""Finite graphs with a sink, and their toppling matrix."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from flint import fmpz_mat

from lattice.geometry.graphs import Site, plus
from sandpile_lcft.errors import InputError

#: North, east, south, west: the order in which the burning algorithm breaks ties.
CLOCKWISE = ((0, 1), (1, 0), (0, -1), (-1, 0))

#: The height of each site.
Configuration = dict[Site, int]


@dataclass(frozen=True)
class Graph:
    """``ends`` has the far ends of each site's edges, in a fixed order. An end that is no site is the sink.

    Counting takes repeated edges. For all else, edges are simple, and each to the sink has its own end.

    >>> grid(2, 1).toppling_matrix().tolist()
    [[4, -1], [-1, 4]]
    """

    ends: Mapping[Site, tuple[Site, ...]]

    def __post_init__(self) -> None:
        for site, ends in self.ends.items():
            is_mutual = all(self.ends[end].count(site) == ends.count(end) for end in ends if end in self.ends)
            if not is_mutual or site in ends:
                raise InputError(f"the edges of {site} must be no loops, and listed at both their ends")
        cut_off = set(self.ends)
        while drained := {site for site in cut_off if not cut_off.issuperset(self.ends[site])}:
            cut_off -= drained
        if cut_off:
            raise InputError(f"no path leads from {min(cut_off)} to the sink, so it would topple for ever")

    @property
    def sites(self) -> list[Site]:
        return list(self.ends)

    def degree(self, site: Site) -> int:
        """Return z*, the number of the site's edges, which is its largest stable height."""
        return len(self.ends[site])

    def toppling_matrix(self) -> fmpz_mat:
        """Return Δ of (2.1), in the order of the sites."""
        return fmpz_mat(
            [[self.degree(i) if i == j else -self.ends[i].count(j) for j in self.ends] for i in self.ends]
        )

    def without(self, edges: Iterable[tuple[Site, Site]]) -> "Graph":
        """Return the graph less these edges, which lowers the degree at their ends."""
        removed = set(map(frozenset, edges))
        return Graph({i: tuple(j for j in ends if {i, j} not in removed) for i, ends in self.ends.items()})


def grid(width: int, height: int) -> Graph:
    """Return the sites 1..width by 1..height, open on all sides."""
    sites = [(x, y) for y in range(1, height + 1) for x in range(1, width + 1)]
    return Graph({site: tuple(plus(site, step) for step in CLOCKWISE) for site in sites})


def from_rows(rows: Sequence[str]) -> Configuration:
    """Return the heights on a grid from its rows of digits, the top row first, as a figure shows them.

    >>> from_rows(["4", "2"])
    {(1, 1): 2, (1, 2): 4}
    """
    return {(x, y): int(digit) for y, row in enumerate(reversed(rows), 1) for x, digit in enumerate(row, 1)}
