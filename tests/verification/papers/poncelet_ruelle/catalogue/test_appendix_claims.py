"""The steps of the appendices and the lattice's results beyond the paper get their verdicts."""

import re

import pytest

from verification.claims.reading import read_entries
from verification.papers.poncelet_ruelle import PAPER

FILES = r"appendix_(a1_definitions|a2_.*|a3_integrals|a3_woodbury|b_.*)|beyond_(plane|half_planes)"
ENTRIES = {
    entry.values["id"]: entry
    for _, entry in read_entries(
        (path for path in PAPER.claim_files() if re.fullmatch(FILES, path.stem)), PAPER.vocabulary
    )
}
ERRATA = {"A.39-third-piece-cosine", "A.41-power-of-t"}


def verdicts(routes):
    return [route["verdict"] for route in routes]


@pytest.mark.parametrize("name", sorted(ENTRIES.keys() - ERRATA))
def test_the_claim_holds_and_a_series_has_a_second_route(name, paper_claims):
    result = paper_claims[name]
    assert result["verdict"] == "pass", result["reason"]
    if result["order"] is not None or name.endswith(("by-quadrature", "double-integral")):
        assert verdicts(result["routes"]) == ["pass", "pass"]


@pytest.mark.parametrize("name", sorted(ERRATA))
def test_two_routes_refute_the_misprint_and_confirm_its_correction(name, paper_claims):
    result = paper_claims[name]
    assert result["verdict"] == "erratum"
    assert verdicts(result["routes"]) == ["fail", "fail"]
    assert verdicts(result["correction"]["routes"]) == ["pass", "pass"]


def test_every_cross_check_in_the_catalogue_goes_through(paper_claims):
    entries = read_entries(PAPER.claim_files(), PAPER.vocabulary)
    named = [entry.values["id"] for _, entry in entries if "cross_check" in entry.values]
    assert named
    assert [name for name in named if verdicts(paper_claims[name]["routes"]) != ["pass", "pass"]] == []
