"""The rule, as a truth table: every pair of findings that two routes can make on one part, and on two."""

from itertools import product

import pytest

from verification.judge.finding import Finding
from verification.judge.routes.table import ROUTES
from verification.judge.rule import verdict_of

#: In capitals, an outcome that its route may decide by. A coarse pass has a tilde.
KINDS = {
    "PASS": {"outcome": "pass", "may_pass": True},
    "PASS~": {"outcome": "pass", "may_pass": True, "is_coarse": True},
    "pass": {"outcome": "pass", "may_refute": True},
    "pass~": {"outcome": "pass", "is_coarse": True},
    "FAIL": {"outcome": "fail", "may_refute": True},
    "fail": {"outcome": "fail", "may_pass": True},
    "open": {"outcome": "undecided", "may_pass": True, "may_refute": True},
}
VERDICTS = {"P": "pass", "F": "fail", "?": "undecided"}

ON_ONE_PART = """
       PASS  PASS~  pass  pass~  FAIL  fail  open
PASS    P     P      P     P      ?     ?     P
PASS~   P     P      P     P      F     ?     P
pass    P     P      ?     ?      ?     ?     ?
pass~   P     P      ?     ?      F     ?     ?
FAIL    ?     F      ?     F      F     F     F
fail    ?     ?      ?     ?      F     ?     ?
open    P     P      ?     ?      F     ?     ?
"""
ON_TWO_PARTS = """
       PASS  PASS~  pass  pass~  FAIL  fail  open
PASS    P     P      ?     ?      F     ?     ?
PASS~   P     P      ?     ?      F     ?     ?
pass    ?     ?      ?     ?      F     ?     ?
pass~   ?     ?      ?     ?      F     ?     ?
FAIL    F     F      F     F      F     F     F
fail    ?     ?      ?     ?      F     ?     ?
open    ?     ?      ?     ?      F     ?     ?
"""


def finding(kind, part="", evidence="exact"):
    return Finding("route", evidence=evidence, detail=kind, part=part, **KINDS[kind])


def cells(table):
    header, *rows = (line.split() for line in table.strip("\n").splitlines())
    return {
        (row[0], kind): VERDICTS[cell] for row in rows for kind, cell in zip(header, row[1:], strict=True)
    }


@pytest.mark.parametrize(("table", "part"), [(ON_ONE_PART, ""), (ON_TWO_PARTS, "where x = y")])
def test_every_pair_of_findings_gives_the_verdict_of_the_table(table, part):
    found = {(a, b): verdict_of([finding(a), finding(b, part)])[0] for a, b in product(KINDS, repeat=2)}
    assert found == cells(table)


def test_no_further_finding_turns_a_failure_into_a_pass_or_a_pass_into_an_erratum():
    for kinds in product(KINDS, repeat=3):
        verdict = verdict_of([*map(finding, kinds)], [finding("PASS")])[0]
        assert verdict != "pass" or not {"FAIL", "fail"} & set(kinds)
        assert verdict != "erratum" or "FAIL" in kinds


def test_an_erratum_is_a_failure_whose_correction_passes():
    mended = {kind: verdict_of([finding("FAIL")], [finding(kind)])[0] for kind in KINDS}
    assert {kind for kind, verdict in mended.items() if verdict != "fail"} == {"PASS", "PASS~"}
    assert mended["PASS"] == "erratum"


def test_a_pass_has_the_weakest_evidence_of_its_parts_but_not_of_a_route_that_only_confirms():
    exact = finding("PASS")
    assert verdict_of([exact, finding("PASS", "where x = 0", "numerical")])[1].evidence == "numerical"
    assert verdict_of([exact, finding("pass", "", "numerical")])[1].evidence == "exact"


def test_a_disagreement_gives_both_sides():
    assert verdict_of([finding("PASS"), finding("fail")])[1].detail == "the routes disagree: PASS, but fail"


def test_no_route_may_pass_that_may_not_refute():
    assert all(route.may_refute for route in ROUTES if route.may_pass)
