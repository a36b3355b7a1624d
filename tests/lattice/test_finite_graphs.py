"""Finite graphs against their listed configurations and other geometries, and files as people save them."""

import random
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest
import sympy

import lattice
from lattice.green import sparse
from lattice.heights import refusals


def exact(sites, graph, moment="probability"):
    return getattr(lattice, moment)(sites, graph, exact=True).to_sympy()


def recurrent(graph, sinks):
    """Return the stable configurations that burn completely."""
    ends = {site: [end for _, end in graph.edges(site)] for site in graph if site not in sinks}

    def burns(heights):
        left = set(ends)
        while ready := {one for one in left if heights[one] > sum(end in left for end in ends[one])}:
            left -= ready
        return not left

    stable = product(*(range(1, len(own) + 1) for own in ends.values()))
    return list(filter(burns, (dict(zip(ends, heights, strict=True)) for heights in stable)))


def drawn(seed):
    """Return a connected multigraph, which often has cut vertices, with one sink or two."""
    generator = random.Random(seed)
    graph = nx.MultiGraph([(k, generator.randrange(k)) for k in range(1, 7)])
    graph.add_edges_from(tuple(generator.sample(range(7), 2)) for _ in range(generator.randint(2, 7)))
    return graph, generator.sample(range(7), generator.choice((1, 1, 2)))


def typed(event, sinks):
    return {**event, **dict.fromkeys(sinks, "omega")}


def frequency(event, listed):
    return sympy.Rational(sum(event.items() <= one.items() for one in listed), len(listed))


@pytest.mark.parametrize("seed", range(20))
def test_the_formula_for_one_height_gives_the_frequency_among_recurrent_configurations(seed, monkeypatch):
    monkeypatch.setattr(refusals.limits, "MAX_COUNTED_SITES", 0)
    graph, sinks = drawn(seed)
    listed, sites = recurrent(graph, sinks), [site for site in graph if site not in sinks]
    for site, other in zip(sites, [*sites[1:], sites[0]], strict=True):
        for height, leaves in product(range(1, min(graph.degree(site), 6) + 1), ({}, {other: 1})):
            event = {site: height, **leaves}
            if graph.degree(site) <= 6:
                assert exact(typed(event, sinks), graph) == frequency(event, listed), event


@pytest.mark.parametrize("seed", range(5))
def test_any_event_on_a_small_graph_is_counted(seed):
    graph, sinks = drawn(seed)
    listed = recurrent(graph, sinks)
    event = dict(list(random.Random(seed).choice(listed).items())[:3])
    assert exact(typed(event, sinks), graph) == frequency(event, listed)
    a, b = ({site: event[site]} for site in list(event)[:2])
    covariance = frequency(a | b, listed) - frequency(a, listed) * frequency(b, listed)
    for moment in ("correlator", "cumulant"):
        assert exact(typed(a | b, sinks), graph, moment) == covariance


def wired_grid(side):
    graph = nx.MultiGraph(nx.grid_2d_graph(range(1, side + 1), range(1, side + 1)))
    graph.add_edges_from([(site, "out") for site in list(graph) for _ in range(4 - graph.degree(site))])
    return graph


@pytest.mark.parametrize(
    "sites", ["2@4,4 1@6,3", "4@1,2", "3@3,4 edge@6,6:6,7", "arrow@2,2:2,3 degree2@5,5 1@7,7"]
)
def test_a_grid_typed_as_a_graph_is_the_grid(sites):
    graph = wired_grid(7)
    assert exact(f"{sites} omega@out", graph) == exact(sites, "grid-7x7")
    digits = (
        lattice.probability(*one, digits=40).value
        for one in ((f"{sites} omega@out", graph), (sites, "grid-7x7"))
    )
    assert len(set(digits)) == 1


def test_conjugate_gradients_give_the_same_columns(monkeypatch):
    monkeypatch.setattr(sparse, "_MOST_DENSE", 0)
    assert exact("3@3,3 omega@out", wired_grid(6)) == exact("3@3,3", "grid-6x6")


def test_every_edge_of_the_petersen_graph_has_nine_in_fifteen():
    assert exact("edge@2:7 omega@0", nx.petersen_graph()) == Fraction(9, 15)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("plain.edges", b"a b\nb c\nc a\nc d\nd a"),
        ("windows.txt", b"\xef\xbb\xbf# a kite\r\n\r\na\tb\r\nb\tc # one\r\nc\ta\r\nc\td\r\nd\ta\r\n"),
        ("excel.csv", 'Source,Target,Weight\n"a","b",1\nb, c,1\nc;a;1.0\nc,d,1\nd,a,1\n'.encode("utf-16")),
        ("written.edgelist", b"a b {}\nb c {'weight': 1}\nc a {'colour': 'red'}\nc d {}\nd a {}\n"),
        ("drawn.graphml", "".join(nx.generate_graphml(nx.Graph(["ab", "bc", "ca", "cd", "da"]))).encode()),
    ],
)
def test_a_file_is_read_as_people_save_it(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    assert (
        exact("edge@a:c omega@d", tmp_path / name)
        == exact("edge@a:c omega@d", str(tmp_path / name))
        == Fraction(1, 2)
    )


def test_a_first_row_that_looks_like_a_header_is_an_edge_if_its_names_recur(tmp_path):
    (tmp_path / "g.edges").write_text("source target\ntarget x\nx source\n")
    assert exact("edge@source:target omega@x", tmp_path / "g.edges") == Fraction(2, 3)


def test_the_pairs_that_networkx_writes_are_names(tmp_path):
    nx.write_edgelist(nx.grid_2d_graph(2, 2), tmp_path / "g.edges")
    assert exact("edge@(0, 0):(0, 1) omega@1,1", tmp_path / "g.edges") == Fraction(3, 4)


@pytest.mark.parametrize(
    ("text", "sites", "cause"),
    [
        ("a b\nc d", "1@a omega@b", "g.edges: the graph is not connected"),
        ("a b\nb", "1@a omega@b", "g.edges, line 2: expected the two names"),
        ("a b\nb c 2", "1@a omega@b", "line 2: .* repeat the edge"),
        ("a b {'weight': 3}", "1@a omega@b", "line 1: .* repeat the edge"),
        ("a b\nb b", "1@a omega@b", "line 2: .* loop"),
        ("# nothing", "1@a omega@b", "g.edges: the graph has no edges"),
        ("a b", "1@a", "g.edges has no sink"),
        ("a b", "1@z omega@b", "no site is named 'z'"),
        ("a b\nb c", "edge@a:c omega@b", "not neighbours"),
        ("a b\nb c\nc a", "curl@a omega@b", "no drawing"),
        ("\n".join(nx.generate_edgelist(nx.heawood_graph())), "2@1 omega@0", "not planar: use `sample`"),
        ("\n".join(nx.generate_edgelist(nx.cycle_graph(20))), "2@1 2@5 omega@0", "`sample` estimates"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(tmp_path, text, sites, cause):
    (tmp_path / "g.edges").write_text(text)
    with pytest.raises(lattice.InputError, match=cause):
        lattice.probability(sites, tmp_path / "g.edges")


def test_a_directed_graph_is_refused():
    with pytest.raises(lattice.InputError, match="directed"):
        lattice.probability("1@0 omega@1", nx.DiGraph([(0, 1)]))


@pytest.mark.parametrize(
    ("graph", "listed"),
    [
        (nx.complete_graph(4), "222 221 212 122 220 202 022 211 121 112 210 201 120 102 021 012"),
        (nx.cycle_graph(4), "111 011 101 110"),
    ],
)
def test_the_recurrent_configurations_are_those_in_the_documentation_of_sage(graph, listed):
    """They are the examples of `recurrents` in its sandpile module, by David Perkinson, counted from 0."""
    for grains in product("012"[: graph.degree(1)], repeat=3):
        event = {site: int(count) + 1 for site, count in enumerate(grains, start=1)}
        assert exact(typed(event, [0]), graph) == Fraction(
            "".join(grains) in listed.split(), len(listed.split())
        )
