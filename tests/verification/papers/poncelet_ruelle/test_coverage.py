"""Every numbered equation and both tables of arXiv:1707.09296 are accounted for, each in one way."""

from collections import Counter

import pytest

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


@pytest.fixture(scope="module")
def claims():
    return [entry.values for _, entry in read_entries(PAPER.claim_files(), PAPER.vocabulary)]


@pytest.fixture(scope="module")
def cited(claims):
    return {equation for claim in claims for equation in claim.get("equations", ())}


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


def test_nothing_cites_a_number_that_the_paper_lacks(cited, excused):
    assert (cited | set(excused)) - set(EQUATIONS) == set()


def test_only_a_definition_or_notation_is_left_unchecked():
    assert [gap for gap in PAPER.not_checked() if not gap.reason.startswith(("Defines ", "Notation"))] == []


def test_both_tables_have_claims_and_no_other_table_is_cited(claims):
    assert {table for claim in claims for table in claim.get("tables", ())} == TABLES
