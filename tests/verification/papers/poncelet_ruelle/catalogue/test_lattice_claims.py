"""The paper's lattice results get their verdicts, and the numerical route alone catches a slip in them."""

import os
import re
from dataclasses import replace
from random import Random

import pytest
import sympy

from verification.claims.reading import read_claim, read_entries
from verification.judge.extrapolation.route import confirm
from verification.judge.finding import Options
from verification.papers.poncelet_ruelle import PAPER

FILES = (
    r"section4_one_site|section5_(correlators|spanning_trees)|section6_(images|one_site|bulk_boundary|two_sites)"
    r"|appendix_a1_zipper|appendix_a3_(modified_graph|far_derivative)"
)
ENTRIES = {
    entry.values["id"]: entry
    for _, entry in read_entries(
        (path for path in PAPER.claim_files() if re.fullmatch(FILES, path.stem)), PAPER.vocabulary
    )
}
ERRATA = {"6.26-sigma31-bulk-open", "6.29-sigma31-bulk-closed", "A.24-first-order"}
#: How many coefficients of each series are changed. Set ALL_COEFFICIENTS=1 to change every one in turn.
CHANGED = 10**6 if os.environ.get("ALL_COEFFICIENTS") else 2


def with_one_coefficient_changed(expression):
    """Yield the expression with each term of each sum in turn larger by 1 part in 10⁴."""
    if expression.is_Add or expression.is_Mul:
        for index, part in enumerate(expression.args):
            changes = [part * sympy.Rational(10001, 10000)] * expression.is_Add
            for changed in (*changes, *with_one_coefficient_changed(part)):
                yield expression.func(*expression.args[:index], changed, *expression.args[index + 1 :])


@pytest.mark.parametrize("name", ENTRIES)
def test_the_claim_holds_and_no_changed_coefficient_does(name, paper_claims):
    claim, result = read_claim(ENTRIES[name]), paper_claims[name]
    assert result["verdict"] == ("erratum" if name in ERRATA else "pass"), result["reason"]
    if name in ERRATA:
        assert [route["verdict"] for route in result["routes"]] == ["fail", "fail"]
        assert [route["verdict"] for route in result["correction"]["routes"]] == ["pass", "pass"]
        claim = claim.correction.claim
    elif claim.order is not None:
        assert [route["verdict"] for route in result["routes"]] == ["pass", "pass"]
    if claim.order is not None and claim.formula != 0:
        changes = [claim.formula * sympy.Rational(10001, 10000), *with_one_coefficient_changed(claim.formula)]
        for formula in Random(name).sample(changes, min(CHANGED, len(changes))):
            finding = confirm(replace(claim, formula=formula), claim.order, Options())
            assert finding.outcome == "fail", (finding.detail, sympy.expand(formula - claim.formula))


def test_sections_4_and_5_and_the_correlators_of_section_6_are_all_accounted_for():
    covered = {
        name
        for _, entry in read_entries(PAPER.claim_files(), PAPER.vocabulary)
        for name in entry.values.get("equations", ())
    }
    listed = covered | {gap.equation for gap in PAPER.not_checked()}
    wanted = [f"4.{n}" for n in range(1, 13)] + [f"5.{n}" for n in range(1, 18)]
    wanted += ["6.7a", "6.7b", "6.13a", "6.13b", *(f"6.{n}" for n in range(14, 30))]
    assert [equation for equation in wanted if equation not in listed] == []
