"""What the report says of the mended theory."""

import lcft
import verification
from lcft.algebra.staggered import RELATIONS
from lcft.assumptions import conflicts
from lcft.solvers.theory import sandpile_theory
from verification.claims.file import read_tables
from verification.papers.poncelet_ruelle import PAPER
from verification.papers.poncelet_ruelle.theory import OBJECTS
from verification.papers.poncelet_ruelle.theory.conflict import PRINTED

SECTION_7 = [t.values for path in PAPER.claim_files() if "section7" in path.name for t in read_tables(path)]


def test_no_claim_rests_on_assumptions_that_conflict(paper_claims):
    assert [name for name, claim in paper_claims.items() if conflicts(claim["assumptions"])] == []


def test_no_object_of_the_theory_rests_on_assumptions_that_conflict():
    assert conflicts(["descendants", "no-dissipation"])
    assert [name for name, derived in OBJECTS.items() if conflicts(derived.assumptions)] == []


def test_every_correlator_that_section_7_prints_is_the_same_under_both_sets_of_relations():
    printed = {(claim["cft"], claim.get("geometry", "plane")) for claim in SECTION_7 if "cft" in claim}
    assert len(printed) > 20
    for sites, geometry in sorted(printed):
        mended, paper = (lcft.correlator(sites, geometry, relations=name).expression for name in RELATIONS)
        assert mended == paper, sites


def test_so_are_the_differential_equations_and_their_general_solutions():
    for insertion in PRINTED:
        mended, paper = (sandpile_theory(name).derivation(insertion) for name in RELATIONS)
        assert mended.correlator == paper.correlator
        if mended.system:
            assert mended.system.completed == paper.system.completed
            assert mended.system.in_frame == paper.system.in_frame


def test_the_lattice_refutes_the_growth_that_the_other_value_of_psi_phi_would_give(tmp_path):
    path = tmp_path / "claims.toml"
    path.write_text(
        '[[claim]]\nid = "growth"\ncorrelator = "2@0,0 1@10,0 omega@0,W"\norder = 0\n'
        'formula = "A + P1^2 log(W)/20000"\nunknowns = ["A"]\n',
        encoding="utf-8",
    )
    (result,) = verification.check(path)
    assert (result.verdict, result.evidence) == ("fail", "exact")
