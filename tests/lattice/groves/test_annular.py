from collections import Counter

import pytest
from flint import fmpq

from lattice.groves.annular import AnnularGraph
from lattice.groves.partitions import annular_partitions, grove_fraction, set_partitions
from sandpile_lcft.errors import InputError

SINK = "sink"


def web(size):
    """Two rings with spokes and a few diagonals, and the sink outside: no symmetry is left."""
    rings = [(u, u + 1) for start in (0, size) for u in range(start, start + size - 1)]
    spokes = [(u, size + u) for u in range(size)] + [(u, size + u + 1) for u in range(0, size - 1, 3)]
    to_sink = [(size + u, SINK) for u in range(size) if u % 4 != 1] + [(size, SINK)]
    zipper = ((size - 1, 0), (2 * size - 1, size))
    return AnnularGraph((*rings, *spokes, *to_sink), zipper, tuple(range(size)), SINK)


def grove_counts(graph, largest_block=99):
    """Count forests by the partition of the nodes, an edge at a time, with no linear algebra."""
    size, nodes = len(graph.inner), {*graph.inner, SINK}
    edges = sorted(graph.plain + graph.zipper, key=lambda edge: max(u for u in edge if u != SINK))
    counts = Counter({frozenset(frozenset([u]) for u in [*range(2 * size), SINK]): 1})
    for index, edge in enumerate(edges):
        finished = {u for u in edge if u != SINK and u >= size}.difference(*edges[index + 1 :])
        following = Counter()
        for blocks, count in counts.items():
            touched = {block for block in blocks if block.intersection(edge)}
            joined = [blocks - touched | {frozenset().union(*touched)}] * (len(touched) == 2)
            for choice in [blocks, *joined]:
                if all(block - finished and len(block & nodes) <= largest_block for block in choice):
                    following[frozenset(block - finished for block in choice)] += count
        counts = following
    return counts


@pytest.mark.parametrize("size", [2, 3, 4, 5, 6])
def test_every_partition_has_the_enumerated_fraction(size):
    graph = web(size)
    counts = grove_counts(graph)
    trees = counts[frozenset([frozenset([*range(size), SINK])])]
    for blocks in set_partitions([*range(size), SINK]):
        assert graph.fraction(blocks) == fmpq(counts[frozenset(map(frozenset, blocks))], trees), blocks


def test_pairings_of_seven_nodes_and_the_sink_have_the_enumerated_fraction():
    graph = web(7)
    counts = grove_counts(graph, largest_block=2)
    trees = int(graph.bundle(1).partition_function(SINK))
    pairings = [blocks for blocks in counts if all(len(block) == 2 for block in blocks)]
    assert len(pairings) > 20
    for blocks in pairings:
        assert graph.fraction(list(blocks)) == fmpq(counts[blocks], trees)


def test_a_node_that_is_not_named_is_an_interior_vertex():
    graph = web(5)
    places = [[(0, 1, 3), (2,), (4, SINK)], [(0, 3), (1, 2), (4, SINK)], [(0, 3), (2,), (1, 4, SINK)]]
    assert graph.fraction([(0, 3), (2,), (4, SINK)]) == sum(map(graph.fraction, places)) != 0


def test_the_list_of_partitions_has_those_of_all_groves_and_no_others():
    found = {
        (
            sum(1 << u for block in blocks if SINK in block for u in block - {SINK}),
            tuple(sorted(sum(1 << u for u in block) for block in blocks if SINK not in block)),
        )
        for blocks in grove_counts(web(4))
    }
    listed = list(annular_partitions(4))
    # Catalan's 14 partitions without crossings, which have 35 blocks in all to join to the sink.
    assert len(listed) == len(set(listed)) == 14 + 35
    assert found <= set(listed)


@pytest.mark.parametrize("blocks", [[[0], [0, 1]], [[0], []], [[-1], [1]]])
def test_what_is_no_partition_is_refused(blocks):
    with pytest.raises(InputError, match="no partition"):
        grove_fraction(blocks[0], blocks[1:])


@pytest.mark.parametrize("blocks", [[(0,), (1,)], [(0, SINK), (5,)], [(0, SINK), (SINK,)]])
def test_a_partition_needs_the_outer_node_once_and_no_interior_vertex(blocks):
    with pytest.raises(InputError, match="outer node once"):
        web(3).fraction(blocks)


def test_a_disconnected_graph_is_refused():
    with pytest.raises(InputError, match="not connected"):
        AnnularGraph(((0, SINK), (1, 2)), (), (0, 1), SINK).fraction([(0, 1, SINK)])
