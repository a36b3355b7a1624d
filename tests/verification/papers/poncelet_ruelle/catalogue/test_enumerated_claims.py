"""Sections 2 and 3 and the table of neighbouring heights get their verdicts, with every equation covered."""

import re

import pytest

from verification.claims.keys import Entry
from verification.claims.reading import read_claim, read_entries
from verification.errors import InputError
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.papers.poncelet_ruelle import PAPER
from verification.papers.poncelet_ruelle.enumerated import pairs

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


def test_the_printed_two_site_sums_hold_if_each_class_keeps_its_split():
    splits = [(x, y) for x in range(5) for y in range(5 - x)]
    for a, b in [(2, 2), (2, 3), (3, 4), (4, 4)]:
        total = sum(
            pairs.pair_forests(1, k, ell, m, n)
            for k, m in splits
            for ell, n in splits
            if (a > k + m and b > ell) or (a > k and b > ell + n)
        )
        assert total == pairs.pair_probability(1, a, b)


@pytest.mark.parametrize(
    ("quantity", "cause"),
    [
        ("tree_count(9, 9)", "1 to 6 sites"),
        ("tree_count(1/2, 2)", "takes integers"),
        ("has_no_fsc(1, 1, 5)", "from 1 to 4"),
        ("site_probability(4, 1, 1)", "outside"),
        ("burning_tree(1111111111111111)", "recurrent"),
        ("burning_times(12)", "16 digits"),
        ("pair_trees(3, 0, 0)", "graphs are 1 and 2"),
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
