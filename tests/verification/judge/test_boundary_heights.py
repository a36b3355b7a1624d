"""Claims on several heights above 1 that have exact values: on a boundary, or four steps apart."""

import pytest
import sympy

import lcft
import verification
from verification.quantities.inputs import dominant_term, filled

SIZE = "(-61/(4 pi^2) + 96/pi^3 - 144/pi^4)"
LEADING = f"{SIZE}/x^4"


def judged(tmp_path, **keys):
    path = tmp_path / "claims.toml"
    lines = (f"{key} = {value!r}" for key, value in keys.items())
    path.write_text("\n".join(["[[claim]]", 'id = "mine"', *lines]), encoding="utf-8")
    (result,) = verification.check(path)
    return result


@pytest.mark.parametrize(
    ("sites", "formula", "order", "verdict"),
    [
        ("2@0,1 2@x,1", LEADING, 4, "pass"),
        ("2@0,1 2@x,1", LEADING, 5, "fail"),
        ("2@y,1 2@x+y,1", f"{LEADING} - 2/(pi^2 x^5)", 5, "pass"),
        ("2@y,1 2@x,1", f"{SIZE}/(x - y)^4 - 2/(pi^2 |x - y|^5)", 5, "pass"),
        ("2@y,1 2@x,1", f"{SIZE}/(x - y)^4 - 2/(pi^2 (x - y)^5)", 5, "fail"),
    ],
)
def test_a_boundary_pair_is_judged_by_its_series(tmp_path, sites, formula, order, verdict):
    result = judged(tmp_path, correlator=sites, geometry="uhp-closed", formula=formula, order=order)
    assert (result.verdict, result.evidence, dict(result.assumptions)) == (verdict, "exact", {})


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [
        ("2@0,1 2@x,1 2@x+y,1", "uhp-closed"),
        ("2@0,1 1@x,1 3@x+y,1", "uhp-closed"),
        ("2@0,1 3@x,1 1@0,x", "uhp-closed"),
        ("3@0,1 1@x,1 4@x+y,1", "uhp-open"),
    ],
)
def test_the_boundary_fields_predict_the_whole_three_point_function(sites, geometry):
    predicted = filled(lcft.correlator(sites, geometry).expression, geometry)
    assert predicted != 0 == sympy.cancel(dominant_term(sites, 6, geometry) - predicted)


def test_the_search_for_a_counterexample_leaves_out_slow_values(tmp_path):
    result = judged(tmp_path, probability="2@0,0 2@r+3,0", formula="0")
    assert result.verdict == "undecided"  # the value at r = 1 would refute it
    assert "put integers for the symbols, and ask for it with --samples" in result.reason
