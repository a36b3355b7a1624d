from itertools import permutations, product

import numpy as np
import pytest

from lattice.model.graph import grid
from lattice.model.recurrence import event_count
from lattice.model.trees import pair_class, path_to_sink, predecessor_count, spanning_trees
from lattice.sampling.averaged_pairs import HEIGHT_CHANCES
from lattice.sampling.box import Box
from lattice.sampling.predecessors import draw_branches, find_branches, interlocks
from lattice.sampling.wilson import draw, empty_pile


def searches(box, pairs):
    return np.array([(tally, box.index(i), box.index(j)) for tally, (i, j) in enumerate(pairs)])


@pytest.mark.parametrize(("width", "height"), [(2, 2), (3, 2), (3, 3)])
def test_over_all_trees_the_averaged_heights_count_the_recurrent_configurations(width, height):
    graph, box = grid(width, height), Box(f"grid-{width}x{height}", width, height)
    pile, pairs = empty_pile(box.cells()), list(permutations(graph.sites, 2))
    starts, sizes = searches(box, pairs), np.empty_like(pile.depths)
    cell = {end: box.index(end) for site in graph.sites for end in (site, *graph.ends[site])}
    added, least = 0, []
    for tree in spanning_trees(graph):
        for site, parent in tree.items():
            pile.cells[cell[site]] = graph.ends[site].index(parent)
        order = sorted(tree, key=lambda site, tree=tree: len(path_to_sink(tree, site)))
        branches = find_branches(pile, np.array([cell[site] for site in order], np.int32), sizes)
        added += interlocks(branches, starts, 1)
        least.append(pile.heights.tolist())
    chances = HEIGHT_CHANCES[np.array(least)[:, [cell[site] for site in graph.sites]] - 1]
    products = np.tensordot(chances, chances, (0, 0))
    assert added.any()
    for (i, j), tallies in zip(pairs, added, strict=True):
        if i < j and i in ((1, 1), (1, 2)):  # on the square, the other pairs are images of these
            found = products[graph.sites.index(i), :, graph.sites.index(j)]
            counted = [event_count(graph, {i: a, j: b}) for a, b in product((1, 2, 3, 4), repeat=2)]
            found = found + HEIGHT_CHANCES.T @ tallies @ HEIGHT_CHANCES
            assert found.ravel() == pytest.approx(counted, abs=1e-6)


def test_a_drawn_tree_has_the_classes_that_its_paths_give():
    graph, box = grid(75, 12), Box("grid-75x12", 75, 12)
    pile, plain = empty_pile(box.cells()), empty_pile(box.cells())
    seen = 0
    for seed in range(3):
        branches = draw_branches(pile, np.random.default_rng(seed), np.empty_like(pile.depths))
        draw(plain, np.random.default_rng(seed))
        tree = {site: ends[plain.cells[box.index(site)] & 3] for site, ends in graph.ends.items()}
        for site in tree:
            assert pile.heights[box.index(site)] == 1 + predecessor_count(graph, tree, site)
        expected, unit = np.zeros((4, 4)), np.eye(4)
        for x, y in product(range(1, 71), range(1, 12)):
            order, k, ell, m, n = pair_class(graph, tree, (x, y), (x + 1, y + 1))
            if order == "i|j":
                expected -= np.outer(unit[k] - unit[k + m], unit[ell] - unit[ell + n])
        lines = np.array([(0, box.index((1, y)), box.index((2, y + 1))) for y in range(1, 12)])
        assert interlocks(branches, lines, 70)[0].tolist() == expected.tolist()
        seen += np.abs(expected).sum()
    assert seen > 50
