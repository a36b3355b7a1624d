from collections import Counter
from itertools import product

import pytest
from flint import fmpq
from hypothesis import given
from hypothesis import strategies as st

import lattice
from lattice.model.burning import (
    burning_times,
    configuration_of,
    is_recurrent,
    recurrent_configurations,
    tree_of,
)
from lattice.model.dynamics import invariant_measures, relax, seed, stable_configurations, topple
from lattice.model.graph import Graph, from_rows, grid
from lattice.model.recurrence import event_count, forbidden_subconfigurations, weighted_count
from lattice.model.trees import is_predecessor, pair_class, predecessor_count, spanning_trees
from sandpile_lcft.errors import InputError

GRID = grid(3, 2)

#: Closed along the bottom, with one inner edge removed.
UNEVEN = GRID.without([*(((x, 1), (x, 0)) for x in (1, 2, 3)), ((1, 2), (2, 2))])


def heights_on(graph, largest=4):
    return st.fixed_dictionaries({site: st.integers(1, largest) for site in graph.sites})


def test_a_toppling_subtracts_a_row_of_the_toppling_matrix():
    before = dict.fromkeys(UNEVEN.sites, 7)
    for site, row in zip(UNEVEN.sites, UNEVEN.toppling_matrix().tolist(), strict=True):
        assert list(topple(UNEVEN, before, site).values()) == [7 - entry for entry in row]


@given(heights_on(grid(4, 4), 12), st.randoms(use_true_random=False))
def test_the_order_of_topplings_does_not_matter(heights, random):
    stable = relax(grid(4, 4), heights)
    assert relax(grid(4, 4), heights, random.choice) == stable
    assert set(stable.values()) <= {1, 2, 3, 4}


@given(heights_on(grid(3, 3)))
def test_the_sites_that_never_burn_are_the_union_of_the_forbidden_subconfigurations(heights):
    forbidden = set().union(*forbidden_subconfigurations(grid(3, 3), heights))
    assert heights.keys() - burning_times(grid(3, 3), heights).keys() == forbidden


def test_the_recurrent_configurations_are_those_that_the_dynamics_reaches_from_the_fullest():
    queue = [{site: UNEVEN.degree(site) for site in UNEVEN.sites}]
    reached = {tuple(queue[0].values())}
    for heights in queue:
        for following in (relax(UNEVEN, seed(heights, site)) for site in UNEVEN.sites):
            if tuple(following.values()) not in reached:
                reached.add(tuple(following.values()))
                queue.append(following)
    assert reached == {tuple(heights.values()) for heights in recurrent_configurations(UNEVEN)}


def test_the_one_invariant_measure_is_uniform_on_the_fifteen_states_without_two_ones():
    states = list(stable_configurations(grid(2, 1)))
    assert invariant_measures(grid(2, 1)) == [[fmpq(set(s.values()) != {1}, 15) for s in states]]


@pytest.mark.parametrize(("side", "count"), [(1, 4), (2, 192), (3, 100352)])  # OEIS A007341
def test_square_grids_have_the_known_number_of_recurrent_configurations(side, count):
    assert weighted_count(grid(side, side), {}) == grid(side, side).toppling_matrix().det() == count


@pytest.mark.parametrize("graph", [GRID, UNEVEN])
def test_burning_is_a_bijection_with_the_spanning_trees(graph):
    trees = list(spanning_trees(graph))
    configurations = [configuration_of(graph, tree) for tree in trees]
    assert [tree_of(graph, heights) for heights in configurations] == trees
    assert sorted(tuple(heights.values()) for heights in configurations) == [
        tuple(heights.values()) for heights in recurrent_configurations(graph)
    ]


@pytest.mark.parametrize("graph", [GRID, UNEVEN])
def test_counting_by_subsets_agrees_with_the_list(graph):
    sites = [(1, 1), (2, 2), (3, 1)]
    listed = Counter(tuple(heights[site] for site in sites) for heights in recurrent_configurations(graph))
    for heights in product(range(1, 5), repeat=3):
        assert event_count(graph, dict(zip(sites, heights, strict=True))) == listed[heights]


def test_predecessors_give_the_probabilities_that_green_functions_give():
    counts = Counter(predecessor_count(GRID, tree, (2, 1)) for tree in spanning_trees(GRID))
    for height in range(1, 5):
        expected = sum(fmpq(counts[k], counts.total() * (4 - k)) for k in range(height))
        assert lattice.probability({(2, 1): height}, "grid-3x2", exact=True).exact == str(expected)


def test_on_a_path_to_the_sink_each_site_precedes_the_later_ones():
    tree = {(x, 1): (x + 1, 1) for x in range(1, 5)}
    assert is_predecessor(tree, (1, 1), (4, 1))
    assert not is_predecessor(tree, (4, 1), (1, 1))
    assert not is_predecessor(tree, (2, 1), (2, 1))
    assert pair_class(grid(4, 1), tree, (1, 1), (4, 1)) == ("i->j", 0, 1, 1, 0)
    assert pair_class(grid(4, 1), tree, (4, 1), (1, 1)) == ("i<-j", 1, 0, 0, 1)


@pytest.mark.parametrize("rows", [["11"], ["54"]])
def test_a_transient_or_unstable_configuration_has_no_tree(rows):
    assert not is_recurrent(grid(2, 1), from_rows(rows))
    with pytest.raises(InputError, match="only a recurrent"):
        tree_of(grid(2, 1), from_rows(rows))


@pytest.mark.parametrize(
    ("tree", "cause"),
    [({(1, 1): (2, 1), (2, 1): (1, 1)}, "cycle"), ({(1, 1): (5, 5), (2, 1): (1, 1)}, "neighbours")],
)
def test_what_is_no_tree_has_no_configuration(tree, cause):
    with pytest.raises(InputError, match=cause):
        configuration_of(grid(2, 1), tree)


@pytest.mark.parametrize(
    ("ends", "cause"),
    [({(0, 0): ((1, 0),), (1, 0): ((0, 0),)}, "for ever"), ({(0, 0): ((1, 0),), (1, 0): ((2, 0),)}, "both")],
)
def test_a_graph_needs_mutual_edges_and_a_way_to_the_sink(ends, cause):
    with pytest.raises(InputError, match=cause):
        Graph(ends)


@pytest.mark.parametrize(
    "attempt",
    [
        spanning_trees,
        invariant_measures,
        lambda g: next(stable_configurations(g)),
        lambda g: event_count(g, {}),
    ],
)
def test_a_large_graph_is_refused_at_once(attempt):
    with pytest.raises(InputError, match="past the limit"):
        attempt(grid(5, 5))
