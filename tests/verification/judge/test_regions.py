"""A claim is judged on all the positions that its conditions name, and on no others."""

from cmath import phase
from itertools import product
from math import pi, sqrt

import pytest
import sympy

from sandpile_lcft.errors import InputError
from verification.api.selection import from_keys
from verification.claims.region.positions import holds, is_position
from verification.claims.region.whole import on_piece

LEADING = "(-P1^2/(2 r^4))"
PAIR = {"correlator": "1@0,0 1@x,y", "order": 4}
THEORY = {"cft": "1@0,0 1@x,y"}
BOX = {**THEORY, "ranges": {"x": [-2, 2], "y": [-2, 2]}}
DIAGONAL = {"correlator": "1@x,y", "geometry": "duhp-open", "order": 2}
STRIP = {"correlator": "1@0,y", "geometry": "strip-W", "order": 3}
PROFILE = "(P1 pi^2/(4 (W+1)^2 sin(pi y/(W+1))^2))"

PLACES = {
    "plane": complex,
    "triangular": lambda x, y: complex(x - y / 2, sqrt(3) * y / 2),
    "honeycomb": lambda x, y: complex(sqrt(3) * x / 2, 3 * y / 2 - (x + y) % 2 / 2),
}


def read(condition, **keys):
    (claim,) = from_keys({"formula": LEADING, "conditions": [condition], **keys}).claims
    return claim


def covered(claim, size):
    """Return the (x, y), as typed, that the claim and its pieces reach with symbols up to 3 × size."""
    x, y = claim.symbols
    flip = claim.base.values if claim.base else {}
    found = set()
    for values, there in [({}, claim), *((piece.values, on_piece(claim, piece)) for piece in claim.pieces)]:
        for numbers in product(map(sympy.Integer, range(1, 3 * size)), repeat=len(there.symbols)):
            point = dict(zip(there.symbols, numbers, strict=True))
            site = tuple(int(flip.get(s, s).xreplace(values).xreplace(point)) for s in (x, y))
            is_near = max(map(abs, site)) <= size
            if is_near and is_position(there, point) and all(holds(one, point) for one in there.filters):
                found.add(site)
    return found


@pytest.mark.parametrize("geometry", PLACES)
@pytest.mark.parametrize(
    ("condition", "in_degrees"),
    [
        ("0 < phi < 2 pi", lambda a: a != 0),
        ("-pi < phi <= pi", lambda a: True),
        ("0 <= phi <= pi/4", lambda a: 0 <= a <= 45),
        ("pi/6 <= phi < pi", lambda a: 30 <= a < 180),
        ("pi < phi < 3 pi/2", lambda a: -180 < a < -90),
        ("pi/2 < phi <= 5 pi/3", lambda a: a > 90 or a <= -60),
        ("phi < 0", lambda a: a < 0),
        ("phi > pi/2", lambda a: a > 90),
        ("phi >= pi", lambda a: a < 0 or a == 180),
        ("abs(phi) >= 2 pi/3", lambda a: abs(a) >= 120),
        ("cos(phi) >= 0, phi != 0", lambda a: 0 < abs(a) <= 90),
    ],
)
def test_the_pieces_hold_just_the_sites_in_a_range_of_angles(geometry, condition, in_degrees):
    sites = set(product(range(-3, 4), repeat=2)) - {(0, 0)}
    expected = {s for s in sites if in_degrees(round(phase(PLACES[geometry](*s)) * 180 / pi, 6))}
    assert covered(read(condition, **THEORY, geometry=geometry), 3) == expected


@pytest.mark.parametrize(("row", "expected"), [("y", "pass"), ("abs(y)", "fail")])
def test_a_full_turn_includes_the_lower_half_of_the_triangular_lattice(judged, row, expected):
    formula = f"-P1^2 (6 sqrt(3)/(pi+6 sqrt(3)))^2/(2 (x^2+y^2-x {row})^2)"
    assert judged(formula, **PAIR, geometry="triangular", conditions="0 < phi < 2 pi").verdict == expected


@pytest.mark.parametrize(
    ("inner", "outer", "factor"),
    [
        ("0 <= phi < pi/4", "0 <= phi <= pi/4", "sign(x - y)"),
        ("0 < phi <= pi/4", "0 <= phi <= pi/4", "sign(y)"),
        ("0 < phi < atan(2)", "0 < phi <= atan(2)", "sign(2 x - y)"),
        ("0 < arg(x + i y) < pi", "0 < arg(x + i y) <= pi", "sign(y)"),
        ("phi > pi/2", "phi >= pi/2", "(-sign(x))"),
        ("x < 0", "x <= 0", "(-sign(x))"),
        ("x < -y", "x <= -y", "(-sign(x + y))"),
        ("x^2 < y^2", "x^2 <= y^2", "sign(y^2 - x^2)"),
        ("4 r < 5 x", "4 r <= 5 x", "sign(3 x - 4 y)^2"),
        ("2 x < 3 y + 1", "2 x <= 3 y + 1", "sign(3 y + 1 - 2 x)"),
    ],
)
def test_an_edge_is_judged_just_if_the_condition_includes_it(judged, inner, outer, factor):
    verdicts = [judged(f"{factor} {LEADING}", **PAIR, conditions=one).verdict for one in (inner, outer)]
    assert verdicts == ["pass", "fail"]


def test_a_sector_too_narrow_for_small_steps_is_not_dropped():
    assert "x < 0" in read("0 < phi < pi/2 + 1/10^9", **PAIR).statement.region


@pytest.mark.parametrize(("condition", "count"), [("pi < phi < 2 pi", 10), ("x < 0, y < 0", 4)])
def test_a_condition_picks_negative_values_among_the_ranges(judged, condition, count):
    result = judged(f"-sign(y) {LEADING}", **BOX, conditions=condition)
    assert (result.verdict, f"each of the {count} positions" in result.reason) == ("pass", True)


@pytest.mark.parametrize(
    ("condition", "note"), [("phi > 1", "between -pi and pi"), ("0 < phi < 45", "radians")]
)
def test_a_note_says_how_a_doubtful_angle_was_read(condition, note):
    assert note in read(condition, **PAIR).cautions[0]


@pytest.mark.parametrize(
    ("condition", "names"),
    [
        ("x < 0", lambda x, y: x < 0 < y),
        ("x < 1", lambda x, y: x <= 0 < y),
        ("x < -y", lambda x, y: x < -y),
        ("x < y < 0", lambda x, y: x < y < 0),
        ("x y < 0, x odd", lambda x, y: x * y < 0 and x % 2),
    ],
)
def test_a_region_may_lie_at_negative_coordinates_alone(condition, names):
    assert covered(read(condition, **THEORY), 3) == {s for s in product(range(-3, 4), repeat=2) if names(*s)}


@pytest.mark.parametrize("condition", ["y >= x + 1", "x <= y - 1", "y >= x", "y >= x + 2"])
def test_stating_the_half_plane_changes_no_verdict(judged, condition):
    verdicts = [judged(f"P1/({n} (y-x)^2)", **DIAGONAL, conditions=condition).verdict for n in (2, 3)]
    assert verdicts == ["pass", "fail"]


@pytest.mark.parametrize("condition", ["1 <= y <= W", "y/W <= 1", "y <= W - 1"])
def test_stating_the_rows_of_a_strip_brings_in_no_boundary_row(judged, condition):
    result = judged(PROFILE, **STRIP, conditions=condition)
    assert result.verdict == "pass"
    assert any(note.startswith("not judged where W = y") for note in result.notes)


def test_sites_that_stay_neighbours_are_no_direction(judged):
    assert judged(LEADING, correlator="1@x1,0 1@x2,0", order=4, conditions="x2 >= x1 + 1").verdict == "pass"


@pytest.mark.parametrize(
    "even",
    [
        "(-1)^(x+y) = 1",
        "(-1)^(x+y) == 1",
        "(-1)^(x-y) != -1",
        "(-1)^x = (-1)^y",
        "Mod(x + y, 2) = 0",
        "(x + y) % 2 == 0",
        "x + y mod 2 = 0",
        "x = y (mod 2)",
        r"x + y \equiv 0 \pmod{2}",
        "x + y is even",
        "cos(pi (x + y)) > 0",
        "exp(i pi (x + y)) = 1",
        "sin(pi (x + y)/2)^2 < 1",
    ],
)
def test_a_parity_has_many_spellings(judged, even):
    verdicts = [judged(f"{sign}(-1)^(x+y) {LEADING}", **THEORY, conditions=even).verdict for sign in "+-"]
    assert verdicts == ["pass", "fail"]


@pytest.mark.parametrize("keys", [PAIR, THEORY, BOX])
@pytest.mark.parametrize(
    "factor", ["(-1)^x", "cos(pi x)", "exp(i pi x)", "cos(pi x/2)^2", "(1 - mod(x, 2))", "(-1)^(x y + x)"]
)
def test_a_formula_for_even_sites_fails_without_that_condition(judged, keys, factor):
    verdicts = [judged(f"{factor} {LEADING}", **keys, conditions=one).verdict for one in (["x even"], [])]
    assert verdicts == ["pass", "fail"]


@pytest.mark.parametrize(("sign", "expected"), [("y", "pass"), ("W", "fail")])
def test_parities_are_told_apart_in_a_strip(judged, sign, expected):
    assert judged(f"(-1)^{sign} {PROFILE}", **STRIP, conditions="mod(y, 2) = 0").verdict == expected


@pytest.mark.parametrize(
    ("condition", "cause"),
    [
        ("mod(x, 3) = 0", "modulo 2"),
        ("mod(r, 2) = 0", "whole number"),
        ("x + y % 2 = 0", "ambiguous"),
        ("phi = pi/4", "inequality"),
        ("pi/4 <= phi <= pi/4", "pin"),
        ("x even, x odd", "no direction"),
    ],
)
def test_a_condition_that_names_no_region_is_refused(condition, cause):
    with pytest.raises(InputError, match=cause):
        read(condition, **PAIR)


def test_a_region_at_negative_coordinates_is_reported_in_them(judged):
    result = judged("P1^2/(2 x^4)", cft="1@0,0 1@x,0", conditions=["x < 0"])
    assert (result.verdict, result.witness.position) == ("fail", {"x": "-1"})
    shifted = judged("0", correlator="1@1,0 1@x,0", conditions=["x < 0"], order=5)
    p1, x = 2 * (sympy.pi - 2) / sympy.pi**3, sympy.Symbol("x")
    assert sympy.simplify(shifted.derived + p1**2 * (1 + 4 / x) / (2 * x**4)) == 0


@pytest.mark.parametrize("condition", ["-n < y < n", "y > -n", "1 - n <= y <= n - 1"])
@pytest.mark.parametrize(("depth", "verdict"), [("n + y", "pass"), ("n + abs(y)", "fail")])
def test_a_wall_that_lies_at_negative_values_brings_them_in(judged, condition, depth, verdict):
    keys = {"correlator": "1@0,n+y", "geometry": "uhp-open", "order": 2, "conditions": [condition]}
    assert judged(f"P1/(4 ({depth})^2)", **keys).verdict == verdict


@pytest.mark.parametrize(("factor", "verdict"), [("1", "pass"), ("2", "fail")])
def test_no_condition_puts_a_moving_conformal_site_into_the_first_row(judged, factor, verdict):
    keys = {"cft": "1@0,x", "geometry": "strip-x+y", "conditions": ["1 <= x <= x + y"]}
    assert judged(f"{factor} P1 pi^2/(4 (x+y+1)^2 sin(pi x/(x+y+1))^2)", **keys).verdict == verdict
