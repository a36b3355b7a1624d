"""Whatever a command prints as a formula, `check` reads back and passes."""

import json

import pytest
from typer.testing import CliRunner

import lcft
from sandpile_lcft.errors import InputError
from verification.api.selection import from_keys
from verification.cli.app import app
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.report.formats.text import facts


def printed(command, sites, geometry, *flags):
    result = CliRunner().invoke(app, [command, *sites.split(), f"--geometry={geometry}", *flags])
    assert result.exit_code == 0, result.output
    return result.stdout


def claim_of(**keys):
    return from_keys(keys).claims[0]


def judged(**keys):
    return judge(claim_of(**keys), Options())


def not_passed(texts, **keys):
    results = {text: judged(formula=text, **keys) for text in texts}
    return {text: result.reason for text, result in results.items() if not result}


@pytest.mark.parametrize(
    ("kind", "sites", "geometry"),
    [
        ("probability", "2@0,0", "plane"),
        ("correlator", "1@0,0 1@12,5", "plane"),
        ("probability", "3@0,2", "uhp-closed"),
        ("probability", "1@1,1 2@2,2", "grid-3x3"),
    ],
)
def test_a_printed_value_passes(kind, sites, geometry):
    forms = [[], ["--exact"], ["--latex"], ["--exact", "--latex"]]
    texts = [
        printed("prob", sites, geometry, *form, *["--correlator"] * (kind == "correlator")) for form in forms
    ]
    assert not_passed(texts, **{kind: sites}, geometry=geometry) == {}


@pytest.mark.parametrize(
    ("kind", "sites", "geometry", "order"),
    [
        ("probability", "2@0,0 1@x,y", "plane", 6),
        ("correlator", "1@0,0 1@r,y", "plane", 6),
        ("correlator", "1@0,0 1@phi,y", "plane", 6),
        ("correlator", "1@0,0 1@2*x,-y", "plane", 6),
        ("correlator", "2@0,0 1@N,0", "plane", 4),
        ("correlator", "1@0,0 1@E,S", "plane", 4),
        ("correlator", "1@0,0 1@r,0", "plane", 2),
        ("correlator", "2@a,0 1@b,0", "plane", 4),
        ("correlator", "2@a,0 3@b,0", "plane", 4),
        ("probability", "2@0,0 2@x,y", "plane", 4),
        ("correlator", "1@0,0 1@r,0 1@0,r", "plane", 8),
        ("probability", "1@0,y1 1@0,y2", "uhp-open", 4),
        ("probability", "3@0,y", "uhp-closed", 4),
        ("probability", "2@x,y", "duhp-open", 2),
    ],
)
def test_a_printed_series_passes_with_its_clauses(kind, sites, geometry, order):
    flags = [f"--order={order}", *["--correlator"] * (kind == "correlator")]
    text, latex, fields = (
        printed("expand", sites, geometry, *flags, *f) for f in ([], ["--latex"], ["--json"])
    )
    keys = {kind: sites, "geometry": geometry, "order": order}
    derived = dict(facts(judged(formula=text, **keys)))["derived"]
    assert (
        not_passed([text, " ".join(text.split()), latex, json.loads(fields)["series"], derived], **keys) == {}
    )


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [
        ("2@0,0 2@x,y", "plane"),
        ("3@0,0 1@N,E", "plane"),
        ("phi@0,0 omega@e,i rho@a,b", "plane"),
        ("psi@0,y", "uhp-closed"),
        ("2@0,y1 1@x,y2", "uhp-open"),
        ("2@x,y", "duhp-open"),
        ("2@1,y 1@u,v", "quadrant-mixed"),
        ("2@0,y", "strip-W"),
        ("2@0,0 2@r,0", "triangular"),
        ("3@0,0 omega@2*x,0", "honeycomb"),
    ],
)
def test_a_printed_conformal_correlator_passes(sites, geometry):
    text, latex, fields = (printed("cft", sites, geometry, *f) for f in ([], ["--latex"], ["--json"]))
    texts = [text, latex, json.loads(fields)["expression"], str(lcft.correlator(sites, geometry).expression)]
    assert not_passed(texts, cft=sites, geometry=geometry) == {}


def test_a_form_printed_for_even_sites_says_so_where_it_fails_at_an_odd_one():
    keys = {
        "cft": "1@0,0 1@x,y",
        "geometry": "honeycomb",
        "formula": printed("cft", "1@0,0 1@x,y", "honeycomb"),
    }
    assert any("odd x + y" in note for note in judge(claim_of(**keys), Options()).notes)
    assert judged(**keys, order=4)


def test_a_witness_and_a_solved_constant_pass():
    keys = {"correlator": "2@0,0 1@x,y", "order": 4}
    witness = judge(claim_of(formula="1/r^4", **keys), Options()).witness
    lines = dict(facts(judged(formula="(A log(r) + B)/r^4", unknowns=["A", "B"], **keys)))
    assert (
        not_passed([f"derived: {witness.derived}", f"(A log(r) + B)/r^4 where {lines['solved']}"], **keys)
        == {}
    )


def test_a_witness_with_its_digits_passes():
    witness = judge(claim_of(probability="2@0,0", formula="1/7"), Options()).witness
    assert not_passed([witness.derived], probability="2@0,0") == {}


@pytest.mark.parametrize("formula", ["P1 ≈ 0.08", "P1 ≈ 0.0736", "2/pi^2 - 4/pi^3 ≈ 0.08"])
def test_digits_after_a_formula_are_dropped_only_if_they_restate_it(formula):
    with pytest.raises(InputError, match="right-hand side"):
        claim_of(probability="1@0,0", formula=formula)


def test_clauses_are_judged_and_not_skipped():
    keys = {"correlator": "1@0,0 1@x,y", "order": 4}
    assert judged(formula="-P1^2/(2 r^4) where r = x + y", **keys).verdict == "fail"
    claim = claim_of(formula=r"s \quad\text{where } s = 1/t_{0},\ t_0 = x^4 \text{ for } x \geq y.", **keys)
    assert (str(claim.formula), str(claim.conditions)) == ("x**(-4)", "(x >= y,)")


def test_the_last_heading_is_the_order_unless_one_is_given():
    keys = {"probability": "1@0,y", "geometry": "uhp-open", "formula": "degree 0: + P1 degree -2: + 1/y^2"}
    assert (claim_of(**keys).order, claim_of(**keys, order=3).order) == (2, 3)


def test_dots_after_a_lone_number_end_a_series_if_there_is_an_order():
    series = claim_of(probability="1@0,y", geometry="uhp-open", formula="0.07364 + ...", order=0)
    value = claim_of(probability="1@0,0", formula="0.07364 + ...")
    assert (series.decimals[0].is_truncated, value.decimals[0].is_truncated) == (False, True)


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("s where s = 2", "defined twice"),
        ("a where a = b, b = a", "by each other"),
        ("a where 2 a = 1", "NAME = FORMULA"),
        ("x where x = 1", "already a coordinate"),
    ],
)
def test_a_doubtful_clause_is_refused(formula, cause):
    with pytest.raises(InputError, match=cause):
        claim_of(correlator="1@0,0 1@x,y", order=4, formula=formula, define={"s": "1"})
