from collections import Counter
from itertools import pairwise, product

import mpmath
import numpy as np
import pytest

from lattice.sampling.box import Box
from lattice.sampling.experiment import first_configuration
from lattice.sampling.wilson import draw, empty_pile

NORTH_EAST_SOUTH_WEST = ((0, 1), (1, 0), (0, -1), (-1, 0))
#: For even and for odd x + y.
CLOCKWISE = {
    "triangular": [((0, 1), (1, 1), (1, 0), (0, -1), (-1, -1), (-1, 0))] * 2,
    "honeycomb": [((0, 1), (1, 0), (-1, 0)), ((1, 0), (0, -1), (-1, 0))],
}


def graph_of(box):
    """Each site's neighbours, clockwise from north; one that is not a key is the sink."""
    geometry = box.geometry
    square = list(product(range(1, box.width + 1), range(1, box.height + 1)))
    steps = CLOCKWISE.get(box.name, [NORTH_EAST_SOUTH_WEST] * 2)
    around = {(x, y): [(x + i, y + j) for i, j in steps[(x + y) % 2]] for x, y in square}
    is_sealed = box.sinks and not geometry.is_open
    return {
        site: [end for end in ends if end in geometry.neighbours(site) and (end in around or not is_sealed)]
        for site, ends in around.items()
        if geometry.contains(site)
    }


def burn(graph, heights):
    """The tree of section 2.1 as each site's parent, or None if the configuration is not recurrent."""
    unburnt, parents = set(graph), {}
    burning = {end for ends in graph.values() for end in ends} - unburnt
    while burning:
        catching = set()
        for site in unburnt:
            rank = heights[site] - sum(end in unburnt for end in graph[site])
            if rank > 0:
                parents[site] = [end for end in graph[site] if end in burning][rank - 1]
                catching.add(site)
        unburnt, burning = unburnt - catching, catching
    return None if unburnt else parents


def recurrent(graph):
    stable = product(*(range(1, len(ends) + 1) for ends in graph.values()))
    return {heights for heights in stable if burn(graph, dict(zip(graph, heights, strict=True)))}


SMALL = [
    Box("grid-1x1", 1, 1),
    Box("grid-2x2", 2, 2),
    Box("grid-3x2", 3, 2),
    Box("uhp-closed", 3, 2),
    Box("duhp-open", 3, 3),
    Box("duhp-closed", 4, 4),
    Box("quadrant-mixed", 2, 2),
    Box("triangular", 2, 2),
    Box("honeycomb", 3, 2),
    Box("honeycomb", 2, 2),
    Box("plane", 3, 3, sinks=((2, 1),)),
    Box("triangular", 3, 2, sinks=((1, 1), (3, 1))),
    Box("uhp-open", 2, 2, sinks=((1, 2),)),
]


def test_the_enumeration_finds_the_192_recurrent_configurations_of_the_two_by_two_grid():
    assert len(recurrent(graph_of(Box("grid-2x2", 2, 2)))) == 192  # OEIS A007341


@pytest.mark.parametrize("box", SMALL, ids=str)
def test_every_recurrent_configuration_is_drawn_equally_often_and_no_other(box):
    graph = graph_of(box)
    expected, each = recurrent(graph), 30
    pile, generator, seen = box.pile(), np.random.default_rng(1), Counter()
    cells = np.array([box.index(site) for site in graph])
    for _ in range(each * len(expected)):
        draw(pile, generator)
        seen[tuple(pile.heights[cells].tolist())] += 1
    assert seen.keys() == expected
    chi_square = sum((count - each) ** 2 / each for count in seen.values())
    assert 0.001 < mpmath.gammainc((len(expected) - 1) / 2, chi_square / 2, regularized=True) < 0.999


def test_successive_configurations_are_independent():
    box = Box("grid-2x1", 2, 1)
    pile, generator, seen = empty_pile(box.cells()), np.random.default_rng(2), Counter()
    for _ in range(15**2 * 30):
        pair = []
        for _ in range(2):
            draw(pile, generator)
            pair.append(pile.heights.tobytes())
        seen[tuple(pair)] += 1
    assert len(seen) == 15**2
    chi_square = sum((count - 30) ** 2 / 30 for count in seen.values())
    assert 0.001 < mpmath.gammainc((15**2 - 1) / 2, chi_square / 2, regularized=True) < 0.999


@pytest.mark.parametrize("name", ["plane", "uhp-open", "uhp-closed", "duhp-open", "duhp-closed"])
def test_the_heights_burn_back_into_the_tree_they_came_from(name):
    box = Box(name, 37, 37)
    graph, pile = graph_of(box), empty_pile(box.cells())
    draw(pile, np.random.default_rng(3))
    arrows = {site: NORTH_EAST_SOUTH_WEST[pile.cells[box.index(site)] & 3] for site in graph}
    tree = {(x, y): (x + i, y + j) for (x, y), (i, j) in arrows.items()}
    assert burn(graph, {site: int(pile.heights[box.index(site)]) for site in graph}) == tree
    assert np.count_nonzero(pile.heights) == len(graph)


@pytest.mark.parametrize("name", ["quadrant-closed", "triangular", "honeycomb"])
def test_the_part_of_a_tree_that_is_grown_gives_the_heights_of_the_whole_one(name):
    box = Box(name, 21, 21, sinks=((11, 11),), watched=((9, 12), (1, 2)))
    graph, pile = graph_of(box), box.pile()
    watched = [image(site) for image in box.symmetries() for site in box.watched]
    for seed in range(5):
        draw(pile, np.random.Generator(np.random.PCG64DXSM(np.random.SeedSequence(seed, spawn_key=(0,)))))
        whole = first_configuration(box, seed)[0]
        assert burn(graph, {(x, y): int(whole[y, x]) for x, y in graph})
        assert [pile.heights[box.index(site)] for site in watched] == [whole[y, x] for x, y in watched]


def walked_tree(graph, generator):
    """Wilson's algorithm by the book, on the steps that a seed has always meant: 26 to a random double."""
    words = iter(lambda: int(generator.random() * 2**52), None)
    steps = (NORTH_EAST_SOUTH_WEST[word >> 2 * k & 3] for word in words for k in range(26))
    parents = {}
    for start in sorted(graph, key=lambda site: site[::-1]):
        path = [start]
        while path[-1] in graph and path[-1] not in parents:
            (x, y), (i, j) = path[-1], next(steps)
            if (end := (x + i, y + j)) in graph[x, y]:
                path = path[: path.index(end) + 1] if end in path else [*path, end]
        parents |= pairwise(path)
    return parents


@pytest.mark.parametrize(
    "box",
    [Box("grid-1x60", 1, 60), Box("grid-110x3", 110, 3), Box("plane", 46, 46)]
    + [Box(name, 29, 29) for name in ("uhp-closed", "duhp-open", "duhp-closed")],
    ids=str,
)
def test_a_seed_gives_the_trees_of_the_textbook_walk(box):
    graph, pile = graph_of(box), empty_pile(box.cells())
    ours, textbook = np.random.default_rng(4), np.random.default_rng(4)
    for _ in range(3):
        draw(pile, ours)
        heights = {site: int(pile.heights[box.index(site)]) for site in graph}
        assert burn(graph, heights) == walked_tree(graph, textbook)


@pytest.mark.parametrize(
    ("box", "order"),
    [(Box("grid-3x2", 3, 2), 4), (Box("grid-3x3", 3, 3), 8), (Box("plane", 5, 5), 8)]
    + [(Box("uhp-open", 5, 5), 8)]
    + [(Box(name, 5, 5), 2) for name in ("uhp-closed", "duhp-open", "duhp-closed")]
    + [(Box("quadrant-open", 5, 5), 8), (Box("quadrant-closed", 5, 5), 2), (Box("quadrant-mixed", 5, 5), 2)]
    + [(Box("strip-3", 7, 3), 4), (Box("triangular", 5, 5), 4)]
    + [(Box("honeycomb", side, side), 2) for side in (5, 6)]
    + [(Box("plane", 5, 5, sinks=(sink,)), order) for sink, order in (((3, 3), 8), ((3, 2), 2))]
    + [(Box("uhp-closed", 5, 5, sinks=((3, 3),)), 8), (Box("quadrant-closed", 6, 6, sinks=((1, 2),)), 1)],
    ids=str,
)
def test_the_symmetries_are_distinct_and_keep_the_graph(box, order):
    graph = graph_of(box)
    edges = {(site, end) for site, ends in graph.items() for end in ends}
    assert len({tuple(map(image, graph)) for image in box.symmetries()}) == order
    for image in box.symmetries():
        assert {(image(site), image(end)) for site, end in edges} == edges


def test_a_pile_takes_ten_bytes_a_cell():
    pile = empty_pile(Box("plane", 62, 62).cells())
    assert sum(array.nbytes for array in (pile.cells, pile.depths, pile.heights, pile.path)) == 10 * 64**2
