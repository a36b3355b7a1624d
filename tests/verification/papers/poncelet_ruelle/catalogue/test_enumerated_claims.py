"""Sections 2 and 3 and the table of neighbouring heights get their verdicts, with every equation covered."""

import re
from collections import Counter
from functools import cache
from itertools import product

import pytest
from flint import fmpq

from lattice.model.trees import path_to_sink, spanning_trees
from sandpile_lcft.errors import InputError
from verification.claims.keys import Entry
from verification.claims.reading import read_claim, read_entries
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.papers.poncelet_ruelle import PAPER
from verification.papers.poncelet_ruelle.enumerated import pairs
from verification.papers.poncelet_ruelle.enumerated.marked import marked_graph

FILES = r"section[23]_.*|beyond_neighbours"
ENTRIES = {
    entry.values["id"]: entry
    for _, entry in read_entries(
        (path for path in PAPER.claim_files() if re.fullmatch(FILES, path.stem)), PAPER.vocabulary
    )
}
ERRATA = {"2.12-through-i", "2.12-through-j", "2.13-pairs"}


def claim_on(quantity):
    return read_claim(Entry({"id": "trial", "quantity": quantity, "formula": "1"}, PAPER.vocabulary))


@pytest.mark.parametrize("name", ENTRIES)
def test_the_claim_gets_its_verdict(name, paper_claims):
    result = paper_claims[name]
    assert (result["verdict"], result["evidence"]) == ("erratum" if name in ERRATA else "pass", "exact")


def test_each_equation_of_the_two_sections_is_claimed_or_is_a_definition():
    claimed = {equation for entry in ENTRIES.values() for equation in entry.values.get("equations", ())}
    excused = {gap.equation for gap in PAPER.not_checked() if gap.equation[:2] in ("2.", "3.")}
    assert claimed.isdisjoint(excused)
    assert claimed | excused == {f"2.{n}" for n in range(1, 22)} | {f"3.{n}" for n in range(1, 17)}


@pytest.mark.parametrize("graph", [1, 2])
def test_the_printed_two_site_probabilities_add_up_to_more_than_one_and_the_corrected_to_one(graph):
    def total(largest):
        return sum(
            pairs.sum_apart(graph, a, b)
            + pairs.sum_through_i(graph, a, b, largest)
            + pairs.sum_through_j(graph, a, b, largest)
            for a in range(1, 5)
            for b in range(1, 5)
        )

    assert total(4) > total(0) == 1


@cache
def classes_of_trees(graph):
    """Return the fraction of trees by the order of i and j, and the k, l, m, n of their three-tree forest."""
    space, i, j = marked_graph(graph)
    counts = Counter()
    for tree in spanning_trees(space):
        at_i, at_j = (
            [
                next((site for site in path_to_sink(tree, end) if site in (i, j)), None)
                for end in space.ends[own]
            ]
            for own in (i, j)
        )
        order = "i<-j" if i in path_to_sink(tree, j) else "i->j" if j in path_to_sink(tree, i) else "i|j"
        counts[order, at_i.count(i), at_j.count(j), at_i.count(j), at_j.count(i)] += 1
    return Counter({key: fmpq(count, counts.total()) for key, count in counts.items()})


def printed_sums(graph, a, b, keeps_split):
    """Return the three sums of (2.13), over the sets (2.14)."""
    x = classes_of_trees(graph)
    square = list(product(range(5), repeat=2))

    def splits(first, second):
        return [(first, second)] if keeps_split else [p for p in square if sum(p) == first + second]

    def u(h):
        return [(p, q) for p, q in square if 1 <= p + q <= h - 1]

    def v(h):
        return [(p, q) for p, q in square if p + 1 <= h <= p + q <= 4]

    apart = sum(
        x["i|j", k, ell, m, n] * fmpq(1, (4 - k - m) * (4 - ell - n))
        for (k, m), (ell, n) in product(square, repeat=2)
        if k + m <= a - 1 and ell + n <= b - 1 and not (k == 0 and n > 0) and not (ell == 0 and m > 0)
    )
    through_i = sum(
        sum(x["i<-j", p, ell, q, n] for p, q in splits(k, m)) * fmpq(1, (4 - k - m) * n)
        for (k, m), (ell, n) in product(u(a), v(b))
    )
    through_j = sum(
        sum(x["i->j", k, p, m, q] for p, q in splits(ell, n)) * fmpq(1, m * (4 - ell - n))
        for (k, m), (ell, n) in product(v(a), u(b))
    )
    return apart, through_i, through_j


@pytest.mark.parametrize("graph", [1, 2, 3])
def test_the_printed_two_site_sums_hold_if_each_class_keeps_its_split(graph):
    for a, b in product(range(1, 5), repeat=2):
        assert sum(printed_sums(graph, a, b, keeps_split=True)) == pairs.pair_probability(graph, a, b)


@pytest.mark.parametrize("graph", [1, 2, 3])
def test_the_sums_that_the_erratum_refutes_are_the_printed_ones_with_the_classes_as_defined(graph):
    for a, b in product(range(1, 5), repeat=2):
        claimed = pairs.sum_through_i(graph, a, b, 4), pairs.sum_through_j(graph, a, b, 4)
        assert printed_sums(graph, a, b, keeps_split=False) == (pairs.sum_apart(graph, a, b), *claimed)


@pytest.mark.parametrize(
    ("quantity", "cause"),
    [
        ("tree_count(9, 9)", "1 to 6 sites"),
        ("tree_count(1/2, 2)", "takes integers"),
        ("has_no_fsc(1, 1, 5)", "from 1 to 4"),
        ("site_probability(4, 1, 1)", "outside"),
        ("burning_tree(1111111111111111)", "recurrent"),
        ("burning_times(12)", "16 digits"),
        ("pair_trees(0, 0, 0)", "numbered from 1"),
        ("sum_rule_misfits(7, 1, 0)", "at most 6 vertices"),
        ("mirror_formula(36)", "from 1 to 35"),
        ("bundle_minor(12, 3)", "as many rows"),
        ("bundle_groves(123, 7)", "one node or two"),
        ("annular_groves(11, 4)", "different"),
    ],
)
def test_an_object_that_does_not_exist_is_undecided_with_the_cause(quantity, cause):
    result = judge(claim_on(quantity), Options())
    assert result.verdict == "undecided"
    assert cause in result.routes[0].detail


def test_a_wrong_number_of_arguments_is_bad_input():
    with pytest.raises(InputError, match="takes the arguments w, h"):
        claim_on("tree_count(2)")
