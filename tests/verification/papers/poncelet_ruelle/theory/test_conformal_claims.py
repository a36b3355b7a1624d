import re

import pytest

import lcft
import verification
from verification.claims.file import read_tables
from verification.papers.poncelet_ruelle import PAPER
from verification.papers.poncelet_ruelle.theory import OBJECTS

CLAIMS = [table.values for path in PAPER.claim_files() for table in read_tables(path)]
MATCHES = [claim for claim in CLAIMS if "match-" in claim["id"] and "define" in claim]
IN_THE_PAPER = {
    "P1": "ℙ₁",
    "C_psiphi": "b of (7.7)",
    "C_psipsi": "the constant of σ₂₂",
    "psi_open": "c₂ + d₂/2 of (7.26b)",
    "psi_closed": "c₂ of (7.30b)",
    "h3_psi": "the coefficient of ψ in (7.3c)",
    "h3_phi": "the coefficient of φ in (7.3c)",
    "arrow_rho": "the coefficient of ρ in the arrow",
    "h1_T": "the factor in (7.6)",
    "h2_T": "the coefficient of T in the boundary height 2",
    "h3_T": "the coefficient of T in the boundary height 3",
    "h2_chi": "the coefficient of ξ in the boundary height 2",
}


def judged(tmp_path, *lines):
    path = tmp_path / "claims.toml"
    path.write_text("\n".join(["[[claim]]", 'id = "mine"', *lines]), encoding="utf-8")
    (result,) = verification.check(path)
    return result


@pytest.mark.parametrize("claim", MATCHES, ids=lambda claim: claim["id"])
def test_a_match_lists_exactly_the_inputs_of_its_correlator(claim):
    listed = re.fullmatch(r"Inputs: (.*)\. Predicted: .*", claim["note"])[1]
    both = f"{IN_THE_PAPER['h3_psi']}, {IN_THE_PAPER['h3_phi']}"
    listed = re.split(", (?:and )?", listed.replace("the coefficients of ψ and φ in (7.3c)", both))
    assert claim["define"]["Conformal"] == f"cft({claim['correlator']})"
    constants = lcft.correlator(claim["correlator"], claim.get("geometry", "plane")).constants
    assert set(listed) == {IN_THE_PAPER[name] for name in constants}


def test_every_object_of_the_theory_has_a_claim():
    defined = {text for claim in CLAIMS for text in claim.get("define", {}).values()}
    subjects = {claim.get("theory") for claim in CLAIMS}
    assert [name for name in OBJECTS if name not in subjects and f"theory({name})" not in defined] == []


@pytest.mark.parametrize(
    ("formula", "verdict"), [("-P1^2/(2 r^4)", "pass"), ("-P1^2/(2 |z1 + z2|^2)", "fail")]
)
def test_a_formula_is_judged_against_the_conformal_correlator(tmp_path, formula, verdict):
    result = judged(tmp_path, 'cft = "phi@0,0 1@x,y"', f'formula = "{formula}"')
    assert (result.verdict, result.evidence) == (verdict, "exact")


def test_the_constant_of_two_heights_has_one_value(tmp_path):
    sites = 'cft = "2@0,0 2@1,0"'
    assert judged(tmp_path, sites, 'formula = "C_psipsi"').verdict == "pass"
    assert judged(tmp_path, sites, 'formula = "1/2"').verdict != "pass"


@pytest.mark.parametrize(
    ("lines", "beyond_the_module"),
    [
        (['theory = "beta"', 'formula = "1/2"'], ["no-dissipation"]),
        (['theory = "psi phi phi without dissipation"', 'formula = "0"'], []),
        (['cft = "2@0,0 1@1,0"', 'formula = "0"'], ["couplings", "no-dissipation"]),
        (['cft = "1@0,y"', 'geometry = "uhp-open"', 'formula = "P1/(4 y^2)"'], ["couplings"]),
    ],
)
def test_a_verdict_lists_the_assumptions_of_its_derivation(tmp_path, lines, beyond_the_module):
    assert list(judged(tmp_path, *lines).assumptions) == ["module", "covariance", *beyond_the_module]


def test_an_undetermined_correlator_is_undecided(tmp_path):
    for sites, geometry in (("2@0,y 2@x,s", "uhp-open"), ("2@0,y 3@x,1", "uhp-closed")):
        result = judged(tmp_path, f'cft = "{sites}"', f'geometry = "{geometry}"', 'formula = "0"')
        assert result.verdict == "undecided"
        assert "crashed" not in result.reason


@pytest.mark.parametrize(
    ("line", "cause"),
    [('cft = "xi@0,0"', "unknown height or field"), ('theory = "mu"', "the theory has no object 'mu'")],
)
def test_bad_input_names_its_cause(tmp_path, line, cause):
    with pytest.raises(verification.InputError, match=cause):
        judged(tmp_path, line, 'formula = "0"')


def test_a_verdict_names_what_the_theory_took_from_the_lattice(tmp_path):
    result = judged(tmp_path, 'cft = "1@0,y"', 'geometry = "uhp-open"', 'formula = "P1/(4 y^2)"')
    assert result.notes == ("the theory takes P1 from the probability of 1@0,0 on the plane",)


@pytest.mark.parametrize("name", ["7.17-law-psi", "7.40-psi-phi-through-H", "7.43-boundary-expansion"])
def test_the_theory_and_the_lattice_each_refute_a_misprint_and_confirm_its_correction(name, paper_claims):
    routes = [*paper_claims[name]["routes"], *paper_claims[name]["correction"]["routes"]]
    assert [route["verdict"] for route in routes] == ["fail", "fail", "pass", "pass"]
