import json
import shlex
import subprocess
import sys

import pytest
import sympy

import verification
from verification.api.writing import as_text

r, y1, y2, P1, A = sympy.symbols("r y1 y2 P1 A")


def test_a_sympy_expression_sets_its_order_by_its_remainder():
    formula = -(P1**2) / (2 * r**4) + sympy.O(r**-6, (r, sympy.oo))
    result = verification.check("1@0,0 1@r,0", formula, correlator=True)
    assert (bool(result), result.statement.order) == (True, 5)


def test_a_sympy_remainder_keeps_its_logarithms():
    remainder = sympy.O(sympy.log(r) ** 2 / r**6, (r, sympy.oo))
    assert as_text(1 / r**4 + remainder) == "r**(-4) + O(log(r)**2/r**6)"


def test_a_sympy_remainder_at_zero_is_refused_since_it_swallows_the_terms():
    with pytest.raises(verification.InputError, match=r"write O\(r\*\*\(-6\), \(r, oo\)\)"):
        verification.check("1@0,0 1@r,0", -(P1**2) / (2 * r**4) + sympy.O(r**-6), correlator=True)


def test_conditions_and_unknowns_may_be_sympy_too():
    keys = {"conditions": [y2 > y1], "unknowns": [A], "order": 4, "correlator": True}
    result = verification.check("1@0,y1 1@0,y2", A * P1**2 / ((y2 - y1) * abs(y2 - y1) ** 3), **keys)
    assert result.unknowns == {"A": -sympy.S.Half}


def test_only_a_pass_is_true():
    assert verification.check({(0, 0): 1}, "0.0736")
    assert not verification.check({(0, 0): 1}, "0.0737")
    assert not verification.check("1@x,0", "P1")


@pytest.mark.parametrize(
    "keys", [{"time_limit": 0}, {"workers": 0}, {"examples": 0}, {"seed": "x"}, {"only": "z*"}]
)
def test_a_bad_request_is_an_input_error(keys):
    with pytest.raises(verification.InputError):
        verification.verify(**{"only": "4.1", **keys})


def test_a_report_renders_and_converts_to_a_dataframe():
    steps = []
    report = verification.verify(["4.1", "6.15-boundary-open"], progress=lambda *step: steps.append(step))
    assert list(report.to_dataframe().id) == ["4.1-P1", "4.1-P1-decimal", "6.15-boundary-open"]
    assert "| 4.1-P1 | (4.1) | P₁ | pass | exact |" in report._repr_markdown_()
    assert "**pass** (exact)" in report[0]._repr_markdown_()
    assert steps == [(done, 3) for done in range(4)]


@pytest.mark.parametrize(
    ("subject", "formula", "keys", "verdict"),
    [
        ("1@0,0 1@x,y", "-P1^2/(2 r^4)", {"correlator": True, "order": 4, "sweep": True}, "pass"),
        ((), 2 * P1, {"probability": "1@0,0", "correction": P1, "id": "mine", "note": "it's"}, "erratum"),
        ("1@x,0", "P1", {"random": {sympy.Symbol("x"): (-9, 9)}, "draws": 3}, "pass"),
        ("phi phi without dissipation", "1", {"theory": True}, "fail"),
    ],
)
def test_any_key_of_a_claim_is_taken_and_its_command_repeats_it(subject, formula, keys, verdict):
    result = verification.check(subject, formula, **keys)
    command = [sys.executable, "-m", "sandpile_lcft", *shlex.split(result.command)[1:], "--json"]
    (again,) = json.loads(subprocess.run(command, capture_output=True).stdout)["claims"]
    assert result.verdict == verdict
    for part in ("id", "verdict", "reason", "command"):
        assert again[part] == result.to_dict()[part]


@pytest.mark.parametrize(
    ("keys", "message"), [({"swep": True}, "did you mean 'sweep'"), ({"cft": "1@0,0"}, "given twice")]
)
def test_a_key_that_is_unknown_or_repeats_the_subject_is_refused(keys, message):
    with pytest.raises(verification.InputError, match=message):
        verification.check("1@0,0", "P1", **keys)
