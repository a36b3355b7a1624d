"""Sampling on a user's finite graph, against its listed configurations and its exact values."""

from itertools import product

import networkx as nx
import pytest

import lattice
from lattice import InputError

PETERSEN = nx.petersen_graph()
MULTIGRAPH = nx.MultiGraph([(0, 1), (1, 2), (1, 2), (1, 2), (2, 3), (3, 0), (3, 0), (3, 1), (3, 4), (4, 2)])


def recurrent(graph, sinks):
    """Return the stable configurations that burn completely."""
    sites = [site for site in graph if site not in sinks]
    ends = {site: [end for _, end in graph.edges(site)] for site in sites}

    def burns(heights):
        left = set(sites)
        while ready := {one for one in left if heights[one] > sum(end in left for end in ends[one])}:
            left -= ready
        return not left

    stable = product(*(range(1, len(ends[site]) + 1) for site in sites))
    return list(filter(burns, (dict(zip(sites, heights, strict=True)) for heights in stable)))


def assert_agrees(estimate, value):
    assert abs(estimate.value - float(value)) < 4 * estimate.error < abs(float(value)) / 2
    assert (estimate.bias, estimate.box) == (0, None)


@pytest.mark.parametrize(
    ("graph", "sinks", "event"),
    [
        (PETERSEN, [0], {2: 2, 7: 3}),
        (PETERSEN, [0, 8], {2: 2, 7: 3, 1: 1}),
        (MULTIGRAPH, [0], {1: 4, 2: 5}),
        (MULTIGRAPH, [3], {1: 2, 4: 2}),
    ],
)
def test_heights_are_as_frequent_as_among_the_recurrent_configurations(graph, sinks, event):
    listed = recurrent(graph, sinks)
    sites = [*(f"{height}@{site}" for site, height in event.items()), *(f"omega@{sink}" for sink in sinks)]
    exact = sum(event.items() <= one.items() for one in listed) / len(listed)
    assert_agrees(lattice.sample(" ".join(sites), graph, samples=50_000), exact)


@pytest.mark.parametrize(
    ("sites", "graph", "moment"),
    [
        ("1@2 arrow@7:9 omega@0", PETERSEN, "probability"),
        ("edge@2:7 edge@7:9 omega@0", PETERSEN, "cumulant"),
        ("1@2 1@7 omega@0", PETERSEN, "correlator"),
        ("arrow@1:2 degree@3 omega@0", MULTIGRAPH, "probability"),
        ("1@2 edge@3:0 omega@0", MULTIGRAPH, "probability"),
    ],
)
def test_samples_agree_with_the_exact_values(sites, graph, moment):
    flags = {moment: True} if moment != "probability" else {}
    estimate = lattice.sample(sites, graph, samples=50_000, **flags)
    assert_agrees(estimate, getattr(lattice, moment)(sites, graph))


def test_a_height_beside_the_tree_counts_repeated_edges():
    """A degree and a divergence add up to 2."""
    listed = recurrent(MULTIGRAPH, [0])
    parts = [
        lattice.sample(f"4@1 {kind}@4 omega@0", MULTIGRAPH, samples=50_000) for kind in ("div", "degree")
    ]
    exact = sum(one[1] == 4 for one in listed) / len(listed)
    assert sum(one.value for one in parts) / 2 == pytest.approx(exact, abs=4 * parts[1].error)


def test_a_site_may_have_thousands_of_edges():
    """A star has one tree, and one recurrent configuration: the full one."""
    star = nx.star_graph(5000)
    for sites, value in (("5000@0", 1), ("4999@0", 0), ("degree@0", 5000), ("5000@0 arrow@9:0", 1)):
        assert lattice.sample(f"{sites} omega@1", star, samples=20).value == value


def test_a_graph_has_no_box():
    with pytest.raises(InputError, match="sampled as it is"):
        lattice.sample("2@1 omega@0", PETERSEN, box=20)
