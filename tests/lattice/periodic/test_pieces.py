"""Repeated edges and the zipper on a piece of a supplied lattice, against lists of its states and trees."""

from dataclasses import dataclass
from functools import cache
from itertools import product
from math import prod

import numpy as np
import pytest
from flint import arb

from lattice.domains.periodic import Periodic
from lattice.domains.table import parse_geometry
from lattice.geometry.events import read_request
from lattice.heights.one_height import joint_probability
from lattice.heights.tree import tree_expectation
from lattice.numbers.rings import Balls
from tests.lattice.periodic.drawings import ODD


@dataclass(frozen=True, kw_only=True)
class Piece(Periodic):
    is_open = True

    def contains(self, site):
        return site in SITES


WHOLE = parse_geometry(ODD)
PIECE = Piece("piece", lattice=WHOLE.lattice, naming=WHOLE.naming)
SITES = [WHOLE.naming.site(text) for text in ("0,0,a", "0,0,b", "0,0,c", "0,0,d", "1,0,a", "0,1,a")]
LINKS = np.array([[PIECE.neighbours(u).count(v) for v in SITES] for u in SITES])
DEGREES = np.array([PIECE.degree(site) for site in SITES])


class Inverted:
    geometry, ring, direction = PIECE, Balls(), 0
    green = np.linalg.inv(np.diag(DEGREES) - LINKS)

    def value(self, u, v):
        return self._entry(self.green, u, v)

    def derivative(self, u, v, zipper):
        twist = LINKS * [[float(zipper.crossing(b, a)) for b in SITES] for a in SITES]
        return self._entry(self.green @ twist @ self.green, u, v)

    def _entry(self, matrix, u, v):
        return arb(matrix[SITES.index(u), SITES.index(v)], 1e-15) if {u, v} <= {*SITES} else arb(0)


@cache
def recurrent():
    heights = np.array(list(product(*(range(1, degree + 1) for degree in DEGREES))))
    unburnt = np.ones_like(heights)
    for _ in SITES:
        unburnt &= heights <= unburnt @ LINKS
    return heights[~unburnt.any(axis=1)]


@cache
def trees():
    def drains(tree, site):
        for _ in SITES:
            site = tree.get(site, site)
        return site not in SITES

    choices = (dict(zip(SITES, ends, strict=True)) for ends in product(*map(PIECE.neighbours, SITES)))
    return [tree for tree in choices if all(drains(tree, site) for site in SITES)]


@pytest.mark.parametrize("leaf", [None, 0, 1, 3, 5])
@pytest.mark.parametrize("site", [0, 1, 2])
def test_heights_are_as_frequent_as_among_the_recurrent_configurations(site, leaf):
    for height in range(1, DEGREES[site] + 1):
        event = ({} if leaf is None else {leaf: 1}) | {site: height}
        counted = np.mean(prod(recurrent()[:, k] == h for k, h in event.items()))
        computed = joint_probability(Inverted(), {SITES[k]: h for k, h in event.items()})
        assert float(computed) == pytest.approx(counted, abs=1e-10), event


A, B, C, _, EAST, NORTH = SITES


def degree(tree, site):
    return 1 + [*tree.values()].count(site)


@pytest.mark.parametrize(
    ("sites", "function"),
    [
        ("edge@0,0,a:0,0,b", lambda tree: tree[A] == B or tree[B] == A),
        ("arrow@0,0,a:0,0,b arrow@0,0,c:0,1,a", lambda tree: tree[A] == B and tree[C] == NORTH),
        ("degree2@0,0,a arrow@0,0,b:1,0,a", lambda tree: degree(tree, A) == 2 and tree[B] == EAST),
        ("degree@0,0,c div@0,0,b", lambda tree: degree(tree, C) * (2 - degree(tree, B))),
        ("1@0,0,a arrow@0,0,c:0,1,a", lambda tree: (degree(tree, A) == 1 and tree[C] == NORTH) / DEGREES[0]),
        ("1@0,0,b edge@0,0,a:0,0,b", lambda tree: (degree(tree, B) == 1 and tree[B] == A) / DEGREES[1]),
    ],
)
def test_an_event_on_a_repeated_edge_is_that_of_any_of_its_copies(sites, function):
    computed = tree_expectation(Inverted(), read_request(sites, PIECE))
    assert float(computed) == pytest.approx(np.mean([*map(function, trees())]), abs=1e-10)
