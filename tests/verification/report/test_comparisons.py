"""Only a claim that sets the theory against the lattice counts as a comparison, and only once."""

from dataclasses import replace

import pytest
import sympy

from lattice.domains.strip import Strip
from verification.api.selection import from_catalogue
from verification.judge.verdict import unjudged
from verification.quantities.conformal import Conformal
from verification.report.comparisons import comparisons
from verification.report.formats.conclusion import tally


def passing(*globs, failing=()):
    claims = from_catalogue(globs).claims
    return [replace(unjudged(c, "", 0), verdict="fail" if c.id in failing else "pass") for c in claims]


def counted(*globs, failing=()):
    return [result.id for result in comparisons(passing(*globs, failing=failing))]


@pytest.mark.parametrize(
    "name",
    [
        "corner-open-sigma2-formula",
        "strip-long-grid",
        "omega-sigma1-plane-theory",
        "omega-7.5-without-dissipation",
        "triangular-mean-height",
        "honeycomb-enumerated",
    ],
)
def test_a_test_of_one_side_is_no_comparison(name):
    assert counted(name) == []


@pytest.mark.parametrize("name", ["corner-open-schwarzian", "omega-sigma1-two-sinks", "strip-sigma21"])
def test_the_lattice_against_the_theory_is_a_comparison(name):
    assert counted(name) == [name]


@pytest.mark.parametrize("special", ["corner-open-sigma21", "honeycomb-sigma211"])
def test_of_two_claims_on_one_correlator_the_wider_counts_unless_the_other_fails(special):
    assert counted(f"{special}*") == [f"{special}-wider"]
    assert counted(f"{special}*", failing=[special]) == [special]


@pytest.mark.parametrize(
    ("lower", "largest"),
    [
        ("corner-open-sigma[123]", "corner-open-sigma4"),
        ("omega-sigma[123]-plane", "omega-sigma4-plane"),
        ("honeycomb-sigma[12]1", "honeycomb-sigma31"),
    ],
)
def test_the_largest_height_counts_only_if_the_others_do_not_give_it(lower, largest):
    assert largest not in counted(lower, largest)
    assert largest in counted(lower.replace("[1", "["), largest)
    assert largest in counted(lower, largest, failing=[largest])


def test_the_tally_keeps_the_supporting_claims_apart():
    assert tally(
        passing("corner-open-sigma[12]", "corner-open-large-grid", failing=["corner-open-sigma1"])
    ) == (
        "Of 2 comparisons of the theory with the lattice, 1 passes, 1 of them in general. "
        "Of 1 supporting claim, counted apart, 1 passes."
    )


def freedom(quantity):
    """Return how many independent ways the sites have to move, and how many their symbols use."""
    walls, coordinates = quantity.space.walls, [axis for point in quantity.points for axis in point]
    translations = 1 if isinstance(quantity.space, Strip) else 2 - len(walls)
    fixed = sum(wall.depth(*site) in (0, 1) for _, site in quantity.sites for wall in walls)
    used = sympy.Matrix(coordinates).jacobian([*quantity.symbols]).rank()
    return len(coordinates) - fixed - translations, used


def test_a_comparison_that_is_called_general_leaves_its_sites_free():
    claims = {claim.id: claim for claim in from_catalogue([]).claims}
    results = [replace(unjudged(claim, "", 0), verdict="pass") for claim in claims.values()]
    general = [claims[result.id] for result in comparisons(results) if result.scope == "general"]
    sides = [(c.id, freedom(q)) for c in general for q in c.quantities.values() if isinstance(q, Conformal)]
    assert len(sides) > 70
    assert [name for name, (possible, used) in sides if used < possible] == []
