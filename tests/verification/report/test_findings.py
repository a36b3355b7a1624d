"""The report says in words no more than the verdicts of its run bear out."""

from dataclasses import replace

import pytest
import sympy

import verification
from verification.api.selection import from_catalogue
from verification.claims.reading import read_entries
from verification.formulas.reading.grammar import parse
from verification.papers.paper import REPRODUCED, section_of
from verification.papers.poncelet_ruelle import PAPER
from verification.report.formats import html
from verification.report.formats.conclusion import conclusion
from verification.report.formats.markdown import markdown

NOTATION = ["2.12-through-i", "2.12-through-j", "2.13-pairs"]
PLACES = {place.claim: place for erratum in PAPER.commentary().errata for place in erratum.places}


def test_twelve_errata_are_ten_findings_in_the_order_of_their_consequence(staged, borne_out):
    report = staged(dict(sorted(borne_out.items())))
    errata = [finding for finding in report.to_dict()["findings"] if finding["kind"] == "erratum"]
    assert [one["consequence"] for one in errata] == ["result"] * 3 + ["step"] * 6 + ["notation"]
    assert (errata[0]["claims"], errata[-1]["claims"]) == (["6.26-sigma31-bulk-open"], NOTATION)
    assert report.totals["erratum"] == 12
    assert "the 12 errata are 10 findings" in repr(report)


@pytest.mark.parametrize("verdict", ["pass", "fail", "undecided"])
def test_nothing_is_shown_as_an_erratum_unless_the_run_found_it_so(staged, borne_out, verdict):
    changed = {name: {"verdict": verdict} for name in ("6.26-sigma31-bulk-open", "2.13-pairs")}
    text = markdown(staged(borne_out | changed), {})
    assert "The paper needs 9 corrections: 2 in final results, namely (6.29) and" in text
    assert ("(6.26):" in text, "(2.13), as printed" in text, "9. (2.12): " in text) == (False, False, True)
    assert ("None fails" in text) == (verdict == "pass")


def test_the_commentary_names_only_claims_of_the_catalogue(borne_out):
    entries = read_entries(PAPER.claim_files(), PAPER.vocabulary)
    (objection,) = PAPER.commentary().objections
    assert {*borne_out, *objection.resolution.claims} - {entry.values["id"] for _, entry in entries} == set()


@pytest.mark.parametrize("last", ["pass", "fail"])
def test_an_objection_stands_whether_or_not_its_resolution_is_borne_out(staged, borne_out, last):
    (objection,) = PAPER.commentary().objections
    resolution = objection.resolution
    passing = {name: {"verdict": "pass"} for name in resolution.claims}
    (found,) = staged(borne_out | passing | {resolution.claims[-1]: {"verdict": last}}).findings.objections
    assert objection.text in found.text
    assert (resolution.text in found.text) == (found.summary == resolution.summary) == (last == "pass")


def test_a_remark_is_made_only_if_all_its_claims_pass(staged, borne_out):
    commentary = PAPER.commentary()
    for remark in (*commentary.objections, *commentary.highlights):
        for verdict in ("pass", "undecided"):
            said = conclusion(staged(borne_out | {remark.claims[-1]: {"verdict": verdict}}))
            assert any(remark.summary in text for _, text in said) == (verdict == "pass")


@pytest.mark.parametrize(
    ("others", "is_said"),
    [
        ([{"verdict": "pass"}], True),
        ([], False),
        ([{"verdict": "pass"}, {"verdict": "undecided"}], False),
        ([{"verdict": "pass", "scope": "restatement"}], False),
    ],
)
def test_a_related_equation_is_said_to_pass_only_if_it_was_tested_and_did(staged, others, is_said):
    claims = {f"c{n}": fields | {"equations": ("A.25",)} for n, fields in enumerate(others)}
    report = staged({"A.24-first-order": {}} | claims)
    assert ("(A.25) passes as printed" in markdown(report, {})) == is_said
    assert "passes as printed" not in markdown(replace(report, is_whole_paper=False), {})


def test_the_conclusion_counts_scopes_apart_and_owns_a_failed_comparison(staged):
    verdicts = {"match-a": ("pass", "general"), "match-b": ("fail", "general"), "c": ("pass", "restatement")}
    statements = (claim.statement for claim in from_catalogue(["match-uhp-open-sigma[123]"]).claims)
    fields = {k: {"verdict": v, "scope": s, "statement": next(statements)} for k, (v, s) in verdicts.items()}
    said = dict(conclusion(staged(fields)))
    assert next(iter(said)) == "Verdicts"
    assert "Of 3 claims, 2 pass: 1 in general, and 1 merely by restating" in said["Verdicts"]
    assert said["Verdicts"].endswith("1 fails.")
    assert "in 1 of 2 comparisons" in said["Theory"]


def test_the_headline_on_two_heights_names_both_assumptions():
    report = verification.verify("beyond-sigma22")
    for text in (dict(conclusion(report))["New results"], *report[0].assumptions.values()):
        assert ("arm exponents" in text, "conformally invariant" in text) == (True, True)


def test_a_boundary_height_is_shown_as_reproduced_with_its_credit_and_not_as_new():
    text = markdown(verification.verify("beyond-boundary-sigma22-closed"), {})
    assert "**Reproduced.**" in text
    assert ("Ivashkevich" in text, "New results" in text, "beyond the paper" in text) == (True, False, False)


def test_each_reproduced_claim_has_its_credit():
    entries = read_entries(PAPER.claim_files(), PAPER.vocabulary)
    filed = {entry.values["id"] for path, entry in entries if section_of(path) == REPRODUCED}
    assert filed == {name for remark in PAPER.commentary().reproduced for name in remark.claims}


@pytest.mark.parametrize(
    ("name", "is_folded"), [("7.42-psi-phi-open", True), ("6.15-boundary-closed", False)]
)
def test_a_derived_form_is_folded_away_only_if_it_is_unwieldy(name, is_folded):
    card = html.card(verification.verify(name)[name], True, None)
    assert ("A long expression, which agrees with the claimed form" in card) == is_folded


@pytest.mark.parametrize(
    ("name", "spelled"),
    [
        ("6.26-sigma31-bulk-open", {"P(y_1,y_2)": "P", "Q(y_1,y_2)": "Q"}),
        ("6.29-sigma31-bulk-closed", {"P(y_1,y_2)": "P", "Q(y_1,y_2)": "Q"}),
        ("7.40-psi-phi-through-H", {"H(x)": "H"}),
        ("A.41-power-of-t", {r"\mathrm{e}^{-q\alpha_1}": "", r"+ \ldots": ""}),
    ],
)
def test_the_forms_that_are_shown_are_those_that_are_judged(name, spelled):
    (claim,) = from_catalogue([name]).claims
    names = {name: sympy.Symbol(name) for name in ("y1", "y2", "P", "Q", "H", "x", "P1", "q", "alpha1")}
    point = {symbol: sympy.Rational(3 + k * k, 7) for k, symbol in enumerate(names.values())}
    for is_corrected, statement in ((False, claim.statement), (True, claim.correction.claim.statement)):
        shown = " ".join(part for line in PLACES[name].lines(is_corrected) for part, _ in line)
        for old, new in spelled.items():
            shown = shown.replace(old, new)
        texts = (shown.partition("=")[2], statement.formula)
        ours, judged = (parse(text, names).expression.xreplace(point).evalf(30) for text in texts)
        assert abs(ours - judged) < 1e-25 * abs(judged)
