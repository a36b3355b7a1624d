"""Each cross-check confirms the catalogue's formulas, and no wrong one."""

from dataclasses import replace

import pytest

from verification.api.selection import from_catalogue, from_keys
from verification.judge.routes.second import cross_check
from verification.self_test.changes import Edit, changes_of

ONE_OF_EACH_KIND = [
    "4.2-P2-from-X1",
    "4.6-grove-34-56",
    "5.10-P31-from-X2",
    "5.13-sigma211-from-probabilities",
    "6.2-green-uhp-closed",
    "6.8-green-duhp-open",
    "6.11-derivative-duhp-closed",
    "A.15-zipper-down",
    "A.26-determinant",
    "A.28-one-edge",
    "beyond-neighbours-P23",
]


@pytest.fixture(scope="module")
def claims():
    return {
        claim.id: replace(claim, draws=min(claim.draws, 4))
        for claim in from_catalogue(ONE_OF_EACH_KIND).claims
    }


@pytest.mark.parametrize("name", ONE_OF_EACH_KIND)
def test_a_cross_check_passes_the_formula_and_no_change_to_it(claims, name):
    claim = claims[name]
    changes = [
        change for change in changes_of(claim) if not isinstance(change, Edit) or change.key == "formula"
    ]
    assert cross_check(claim).outcome == "pass"
    assert "pass" not in [cross_check(change.applied_to(claim)).outcome for change in changes[-4:]]


@pytest.mark.parametrize(
    ("quantity", "formula"),
    [
        ("Gp(0, m, p, m)", "Gp(0, m + 1, p, m + 1)"),  # the sums differ by their first edge
        ("Gpup(0, m, p, m, 0)", "Gp(0, m, p, m)"),  # and here by the sites that are swept
        ("G(m, p)", "G(m, p + 1)"),
    ],
)
def test_the_algebra_does_not_confuse_sums_or_sites(quantity, formula):
    keys = {"quantity": quantity, "formula": formula, "symbols": ["m", "p"], "cross_check": "algebra"}
    assert cross_check(from_keys(keys).claims[0]).outcome == "undecided"
