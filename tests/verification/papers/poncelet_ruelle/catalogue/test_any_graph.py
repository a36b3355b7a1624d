"""Claims on small graphs name them, and the identities for any graph refute a wrong one."""

from itertools import product

import pytest
import sympy

from verification.claims.keys import Entry
from verification.claims.reading import read_claim
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.papers.poncelet_ruelle import PAPER
from verification.papers.poncelet_ruelle.appendices import indeterminate
from verification.papers.poncelet_ruelle.enumerated import annuli
from verification.papers.poncelet_ruelle.enumerated.complete import CompleteGraph
from verification.papers.poncelet_ruelle.enumerated.marked import marked_graph


def judged(quantity, formula, **keys):
    keys |= {"id": "claim", "quantity": quantity, "formula": formula}
    return judge(read_claim(Entry.validated(keys, PAPER.vocabulary)), Options())


@pytest.mark.parametrize(
    ("quantity", "formula", "keys", "named"),
    [
        ("bundle_minor(1, 2)", "bundle_green(1, 2)", {}, "nonplanar graph with the edges 14 15"),
        ("zipper_groves(z, 41, 32)", "zipper_groves(z, 41, 23)", {"symbols": ["z"]}, "zipper edges 31 ca"),
        ("tree_count(w, 1)", "recurrent_count(w, 1)", {"ranges": {"w": [1, 2]}}, "open grids 1×1, 2×1"),
        ("pair_trees(2, 0, 0)", "trees_apart(2, 0, 0, 0, 0)", {}, "open 3×2 grid"),
        ("marked_recurrent(g)", "marked_determinant(g)", {"random": {"g": [3, 99]}, "draws": 2}, "2 graphs"),
        ("reflected_formula(D)", "mirror_formula(D)", {"ranges": {"D": [1, 3]}}, "3 diagrams"),
    ],
)
def test_a_pass_on_some_graphs_says_which(quantity, formula, keys, named):
    result = judged(quantity, formula, **keys)
    assert (result.verdict, result.scope) == ("pass", "instances")
    assert named in result.scope_detail


@pytest.mark.parametrize(
    ("quantity", "formula"),
    [
        ("grove_formula(12, 34)", "grove_formula(23, 14)"),
        ("any_groves(145, 236)", "any_groves(14, 26) - any_groves(12, 36)"),
        ("reflected_formula(2)", "mirror_formula(3)"),
    ],
)
def test_a_wrong_identity_between_indeterminates_is_refuted(quantity, formula):
    assert judged(quantity, formula).verdict == "fail"


def test_the_free_numbers_of_groves_add_up_to_the_listed_ones():
    terms = indeterminate.any_groves(1, 24).args
    listed = [annuli.annular_groves(*map(int, term.name.split("_")[1:])) for term in terms]
    assert len(terms) == 2
    assert sum(listed) == annuli.annular_groves(1, 24)


def test_the_complete_graph_has_cayleys_number_of_trees_and_tells_the_direction_of_a_path():
    graph = CompleteGraph(4)
    assert graph.groves([], [0])(*[1] * 12) == 4**2
    assert graph.minor([1], [0]) == graph.groves([(0, 1)], []) != graph.groves([(1, 0)], [])


def test_the_reflected_formula_needs_the_reversed_zipper():
    slopes = {indeterminate.any_slope(u, v) for u, v in product(range(1, 5), repeat=2) if u < v}
    unreversed = indeterminate.reflected_formula(2).xreplace({slope: -slope for slope in slopes})
    assert sympy.expand(unreversed - indeterminate.mirror_formula(2)) != 0


def test_random_marked_graphs_differ_and_keep_their_two_sites_apart():
    graphs = [marked_graph(g) for g in range(3, 43)]
    assert len({str(graph.ends) for graph, _, _ in graphs}) == len(graphs)
    for graph, i, j in graphs:
        assert len({i, j, *graph.ends[i], *graph.ends[j]}) == 10
