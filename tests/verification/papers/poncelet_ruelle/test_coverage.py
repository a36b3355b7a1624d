"""Every numbered equation and both tables of arXiv:1707.09296 are accounted for, each in one way."""

import re
from collections import Counter
from fnmatch import fnmatchcase

import pytest

from verification.claims.file import read_tables
from verification.claims.reading import read_entries
from verification.papers.poncelet_ruelle import PAPER

#: The last equation of each section that has any.
LAST = {"2": 21, "3": 16, "4": 12, "5": 17, "6": 29, "7": 43, "A": 49, "B": 24}
#: The equations that are printed in parts. Only the parts carry a number.
PARTS = {
    **dict.fromkeys(["6.7", "6.13", "7.9", "7.10", "7.19", "7.26", "7.27", "7.30"], "ab"),
    **dict.fromkeys(["7.31", "7.32", "7.34", "7.38"], "ab"),
    **dict.fromkeys(["7.2", "7.35", "7.36"], "abc"),
    "7.3": "abcd",
}
EQUATIONS = [
    f"{section}.{n}{part}"
    for section, last in LAST.items()
    for n in range(1, last + 1)
    for part in PARTS.get(f"{section}.{n}", [""])
]
TABLES = {"Table 1", "Table 2"}
#: The equations in which the paper only introduces a symbol or states its conjecture, with what they define.
DEFINITIONS = {
    "2.1": "toppling matrix",
    **dict.fromkeys(["3.1", "3.2", "3.3"], "Laplacian"),
    "3.6": "monodromy",
    "5.2": "three-site correlator",
    **dict.fromkeys(["7.1", "7.3a"], "height variables"),
    **dict.fromkeys(["7.2a", "7.2b"], "module"),
    "A.4": "G′",
}
NUMBER = r"[2-7AB]\.[0-9]+[a-d]?"


@pytest.fixture(scope="module")
def claims():
    return [entry.values for _, entry in read_entries(PAPER.claim_files(), PAPER.vocabulary)]


@pytest.fixture(scope="module")
def tests(claims):
    """A restatement cannot fail, so it covers nothing."""
    return [claim for claim in claims if "restates" not in claim]


@pytest.fixture(scope="module")
def cited(tests):
    return {equation for claim in tests for equation in claim.get("equations", ())}


@pytest.fixture(scope="module")
def excused():
    return Counter(gap.equation for gap in PAPER.not_checked())


def test_the_paper_prints_232_numbers():
    assert len(set(EQUATIONS)) == 232


def test_every_equation_has_a_claim_or_a_reason(cited, excused):
    assert [equation for equation in EQUATIONS if equation not in cited | set(excused)] == []


def test_no_equation_has_both_a_claim_and_a_reason(cited, excused):
    assert cited & set(excused) == set()


def test_no_equation_has_two_reasons(excused):
    assert [equation for equation, count in excused.items() if count > 1] == []


def test_nothing_cites_a_number_that_the_paper_lacks(claims, excused):
    named = {equation for claim in claims for equation in claim.get("equations", ())}
    assert (named | set(excused)) - set(EQUATIONS) == set()


def test_just_the_papers_definitions_are_left_unchecked_and_each_reason_says_what_is_defined():
    reasons = {gap.equation: gap.reason for gap in PAPER.not_checked()}
    assert reasons.keys() == DEFINITIONS.keys()
    assert [number for number, what in DEFINITIONS.items() if what not in reasons[number]] == []


def test_an_equation_that_a_reason_points_to_is_tested(cited):
    pointed = {number for gap in PAPER.not_checked() for number in re.findall(rf"\(({NUMBER})\)", gap.reason)}
    assert pointed
    assert pointed <= cited


def test_every_definition_is_used_by_claims_that_can_fail(tests):
    for table in read_tables(PAPER.catalogue / "not_checked.toml", "not_checked"):
        patterns = table.values["used_by"]
        assert patterns
        assert all(any(fnmatchcase(claim["id"], p) for claim in tests) for p in patterns)


def test_a_claim_on_the_prose_takes_no_credit_for_the_equation_after_it(claims):
    def credited(claim):
        after = re.findall(rf"prose before \(({NUMBER})\)", claim.get("title", ""))
        return set(after) & set(claim.get("equations", ()))

    assert [claim["id"] for claim in claims if credited(claim)] == []


def test_both_tables_have_claims_and_no_other_table_is_cited(claims):
    assert {table for claim in claims for table in claim.get("tables", ())} == TABLES
