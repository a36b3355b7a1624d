import json
import runpy
from pathlib import Path

import sympy
from sympy import pi

import verification

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_the_true_conjectures_pass_by_both_routes():
    report = verification.check(EXAMPLES / "true_conjecture.toml")
    assert [[route.verdict for route in result.routes] for result in report] == [["pass", "pass"]] * 2


def test_the_false_conjectures_fail_at_a_degree_and_at_a_position():
    series, identity = verification.check(EXAMPLES / "false_conjecture.toml")
    assert (series.verdict, series.witness.degree) == ("fail", -6)
    assert (identity.verdict, identity.witness.position) == ("fail", {"r": "1"})


def test_the_unknown_constants_are_those_of_equation_7_3c():
    (result,) = verification.check(EXAMPLES / "unknown_constants.toml")
    assert sympy.cancel(result.unknowns["A"] - (8 - pi) / (2 * (pi - 2))) == 0
    assert sympy.cancel(result.unknowns["B"] - (pi**3 - 5 * pi**2 + 12 * pi - 48) / (4 * (pi - 2) ** 2)) == 0


def test_the_pytest_file_passes():
    tests = [f for name, f in runpy.run_path(EXAMPLES / "test_conjecture.py").items() if name[:5] == "test_"]
    assert len(tests) == 2
    for test in tests:
        test()


def test_the_notebook_finds_the_logarithm():
    names = {}
    for cell in json.loads((EXAMPLES / "conjecture.ipynb").read_text(encoding="utf-8"))["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert (names["guess"].verdict, names["better"].verdict) == ("fail", "pass")
    assert sympy.cancel(names["better"].unknowns["A"] + 2 * (pi - 2) ** 2 / pi**6) == 0
    assert set(names["table"].verdict) == {"pass"}


def test_the_conjectures_in_other_geometries_pass():
    report = verification.check(EXAMPLES / "other_geometries.toml")
    assert [(result.verdict, result.evidence) for result in report] == [
        ("pass", evidence) for evidence in ("exact", "numerical", "exact", "exact")
    ]


def test_the_claims_on_graphs_pass():
    assert [result.verdict for result in verification.check(EXAMPLES / "graphs.toml")] == ["pass"] * 3
