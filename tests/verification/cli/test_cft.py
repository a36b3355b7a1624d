import json

import pytest
import sympy
from sympy import EulerGamma, log, pi
from typer.testing import CliRunner

from verification.cli.app import app

r, x, y = sympy.symbols("r x y")
P1 = 2 * (pi - 2) / pi**3
SIGMA21 = -(P1**2) / (2 * r**4) * (log(r) + EulerGamma + 3 * log(2) / 2 + (16 - 5 * pi) / (2 * (pi - 2)))


def cft(*arguments):
    return CliRunner().invoke(app, ["cft", *arguments])


def fields(*arguments):
    result = cft(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@pytest.mark.parametrize(
    ("sites", "geometry", "printed"),
    [
        ("2@0,0 1@r,0", "plane", SIGMA21),
        ("psi@(0, 0), phi@0,−r", "plane", SIGMA21),
        ("4@0,0 1@r,0 1@x,0", "plane", -((pi - 2) ** 2) * (pi + 4) / (2 * pi**9 * r**3 * x**3)),
        ("omega@0,y", "uhp-open", (log(2 * y) + EulerGamma + 3 * log(2) / 2) / (2 * pi) + 1),
        ("1@0,y 1@0,1", "uhp-closed", -2 * (pi - 2) * (3 * pi - 8) / (pi**5 * y**4)),
    ],
)
def test_the_expression_is_the_papers_with_every_constant_filled_in(sites, geometry, printed):
    expression = sympy.sympify(fields(sites, "--geometry", geometry)["expression"])
    assert expression.free_symbols == printed.free_symbols
    assert sympy.cancel(sympy.expand_log(expression - printed, force=True)) == 0


def test_the_inputs_are_named_with_what_they_assume():
    answer = fields("2@0,0", "3@r,0")
    assert list(answer["inputs"]) == ["P1", "C_psiphi", "C_psipsi", "h3_psi", "h3_phi"]
    assert answer["free"] == []
    assert sympy.sympify(answer["expression"]).free_symbols == {r}
    (remark,) = answer["remarks"]
    assert "arm exponents" in remark
    assert remark in cft("2@0,0", "2@r,0").stdout
    assert fields("2@0,0", "1@r,0")["remarks"] == []


def test_steps_end_with_the_inputs_and_the_result():
    sites = ("2@0,0", "1@r,0", "1@x,y")
    lines = cft(*sites, "--steps").stdout.splitlines()
    for wanted in ("left degeneracy of φ(2)", "they combine to", "general solution", "fixed by the fusion"):
        assert any(wanted in line for line in lines)
    assert lines[-3].endswith("P1 = 2*(-2 + pi)/pi**3")
    assert lines[-1] == fields(*sites)["expression"]
    assert {"correlator", "text", "equation"} == set(fields(*sites, "--steps")["steps"][0])


def test_latex_has_no_stray_unicode():
    assert (
        cft("1@0,0", "1@r,0", "--latex").stdout
        == "- \\frac{2 \\left(-2 + \\pi\\right)^{2}}{\\pi^{6} r^{4}}\n"
    )
    for sites in (("2@0,0", "1@r,0", "1@x,y"), ("2@0,y", "1@x,1", "--geometry", "uhp-closed")):
        assert cft(*sites, "--steps", "--latex").stdout.isascii()


def test_a_boundary_field_shows_its_inputs_and_assumptions():
    words = ("2@0,1", "2@x,1", "--geometry", "uhp-closed")
    fields = json.loads(cft(*words, "--json").stdout)
    assert list(fields["inputs"]) == ["h2_T", "h2_chi"]
    assert "boundary-fields" in fields["assumptions"]
    assert cft(*words, "--steps", "--latex").stdout.isascii()


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        (["2@0,y", "2@x,r", "--geometry", "uhp-open"], 3, "undecided: the equations of ⟨ψ(1) ψ(2)⟩_open"),
        (["T@0,0", "T@r,0", "T@x,y", "T@0,r", "--time-limit", "1e-6"], 3, "time limit"),
        (["1@0,0", "--time-limit", "0"], 2, "positive number of seconds"),
        (["1@0,0", "--time-limit", "nan"], 2, "positive number of seconds"),
        (["xi@0,0"], 2, "unknown height or field"),
        (["1@0"], 2, "malformed site"),
        (["1@0,0", "--geometry", "torus"], 2, "torus"),
        (["1@1,1", "--geometry", "grid-3x3"], 2, "no conformal correlator"),
    ],
)
def test_a_refusal_is_one_line_on_stderr(arguments, status, cause):
    result = cft(*arguments)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (status, "", 1)
    assert cause in result.stderr


def test_on_another_lattice_each_input_is_printed_with_its_source():
    lines = cft("2@0,0 1@r,0", "--geometry", "honeycomb").stdout.splitlines()
    assert "input from the probability of 1@0,0 on honeycomb:  P1 = 1/12" in lines
    assert any("2@0,0 omega@2*r,0" in line and "h2_psi" in line for line in lines)
    assert lines[-1].startswith("note: where symbols leave the parity")


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [("2@0,y", "Strip 2n-1"), ("1@x,y 2@1,v", "quadrant-mixed"), ("1@0,0 1@x,y", "honeycomb")],
)
def test_the_steps_of_any_geometry_end_with_the_result_in_text_and_in_plain_latex(sites, geometry):
    result = fields(sites, "--geometry", geometry)
    assert result["sources"].keys() == result["inputs"].keys()
    assert result["expression"] in cft(sites, "--geometry", geometry, "--steps").stdout
    assert cft(sites, "--geometry", geometry, "--steps", "--latex").stdout.isascii()
