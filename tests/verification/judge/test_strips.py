import pytest
import sympy

from verification import InputError

SHAPE = "pi^2/(4 (W+1)^2 sin(pi y/(W+1))^2)"
ONE_SITE = {"correlator": "1@0,y", "geometry": "strip-W"}
ALONG = {"correlator": "1@0,3 1@r,3", "geometry": "strip-10"}
P1 = 2 * (sympy.pi - 2) / sympy.pi**3


@pytest.mark.parametrize("order", [2, 3])
def test_the_profile_across_a_strip_passes_by_extrapolation(judged, order):
    result = judged(f"P1 {SHAPE}", **ONE_SITE, order=order)
    assert (result.verdict, result.evidence, result.scope) == ("pass", "numerical", "instances")


@pytest.mark.parametrize(
    ("formula", "order", "degree"),
    [
        (f"(1 + 10^-9) P1 {SHAPE}", 2, -2),
        (f"1.000001 P1 {SHAPE}", 2, -2),
        (f"P1 {SHAPE}".replace("W+1", "W"), 3, -3),
        (f"P1 {SHAPE}", 4, -4),
        (f"P1 {SHAPE} sign(5 W - 6 y)", 2, -2),
        (f"P1 {SHAPE} + 1/(W + 10^9)^2", 2, -2),
        ("1/y^3", 2, -2),
    ],
)
def test_a_small_error_in_it_fails(judged, formula, order, degree):
    result = judged(formula, **ONE_SITE, order=order)
    assert (result.verdict, result.witness.degree) == ("fail", degree)


@pytest.mark.parametrize("term", ["W/10^40", "1/(10^30 W)"])
def test_a_term_that_dominates_only_past_the_widest_strip_does_not_pass(judged, term):
    assert judged(f"P1 {SHAPE} + {term}", **ONE_SITE, order=2).verdict in ("fail", "undecided")


def test_a_direction_on_a_jump_refutes_nothing(judged):
    assert judged(f"P1 {SHAPE} sign(W - 2 y)^2", **ONE_SITE, order=2).verdict == "pass"


def test_an_order_below_the_leading_term_compares_nothing(judged):
    assert "raise it" in judged(f"P1 {SHAPE}", **ONE_SITE, order=1).reason


def test_two_sites_follow_the_theory_and_no_multiple_of_it(judged):
    sites = "2@0,n 1@n,n"
    keys = {"correlator": sites, "geometry": "strip-2*n-1", "order": 4, "define": {"t": f"cft({sites})"}}
    assert [judged(formula, **keys).verdict for formula in ("t", "(1 + 10^-6) t")] == ["pass", "fail"]


def test_an_unknown_is_given_to_the_digits_that_are_right(judged):
    found = judged(f"A {SHAPE}", **ONE_SITE, order=2, unknowns=["A"]).unknowns["A"]
    digits = len(str(found).lstrip("0."))
    assert digits > 8
    assert abs(found / P1.evalf(30) - 1) < 10 ** (1 - digits)


def test_an_unknown_does_not_mend_a_wrong_shape(judged):
    assert judged("A/y^2", **ONE_SITE, order=2, unknowns=["A"]).verdict == "fail"
    assert judged(f"(A + B) {SHAPE}", **ONE_SITE, order=2, unknowns=["A", "B"]).verdict == "undecided"


@pytest.mark.parametrize(
    ("formula", "unknowns"),
    [
        ("A/y^2 + A/(W - y)^2 + B/W^2 + C y (W - y)/W^4", "A B C"),
        ("(A + B y (W - y)/W^2 + C y^2 (W - y)^2/W^4)/W^2", "A B C"),
        ("(1.546 - 9.143 y (W - y)/W^2 + 14.74 y^2 (W - y)^2/W^4)/W^2", ""),
    ],
)
def test_mirror_images_do_not_count_as_further_tests_of_a_fit(judged, formula, unknowns):
    assert judged(formula, **ONE_SITE, order=2, unknowns=unknowns.split()).verdict == "fail"


def test_a_right_shape_among_several_is_still_found(judged):
    found = judged(f"A {SHAPE} + B/W^2 + C/(y (W - y))", **ONE_SITE, order=2, unknowns=["A", "B", "C"])
    assert [float(found.unknowns[name]) for name in "ABC"] == pytest.approx([float(P1), 0, 0], abs=1e-6)


def test_translates_along_the_strip_fix_a_constant_only_once(judged):
    result = judged("A/n^2", correlator="1@x,n", geometry="strip-2*n", order=2, unknowns=["A"])
    assert any("tests only the form" in note for note in result.notes)


def test_only_the_lattice_is_refused_past_the_widest_strip(judged):
    with pytest.raises(InputError, match="past the limit of 5000"):
        judged("0.07", probability="1@0,3", geometry="strip-5001")
    assert judged("P1 pi^2/(4*5002^2)", cft="1@0,2501", geometry="strip-5001").verdict == "pass"


def test_the_region_states_no_condition_that_another_implies(judged):
    result = judged("cft(1@0,y)", cft="1@x,y", geometry="strip-W+y")
    assert result.statement.region == "W > 0, x > 0, y > 0, y >= 2"
    assert judged("cft(1@0,y)", **ONE_SITE, order=2).statement.region.count("W - y + 1") == 1


def test_a_decimal_is_judged_to_its_digits(judged):
    verdicts = [
        judged(f"{digits} {SHAPE}", **ONE_SITE, order=2).verdict for digits in ("0.073636", "0.073637")
    ]
    assert verdicts == ["pass", "fail"]


def test_a_forbidden_event_has_probability_exactly_zero(judged):
    result = judged("0", probability="1@0,y 1@1,y", geometry="strip-3", ranges={"y": [1, 3]})
    assert (result.verdict, result.evidence) == ("pass", "exact")


def test_a_witness_names_the_width(judged):
    assert "--geometry strip-1 " in judged(f"P1 {SHAPE}", **ONE_SITE).witness.command


@pytest.mark.parametrize("formula", ["-P1^2/(2 r^4)", "-0.0027/r^4", "r"])
def test_no_power_of_the_distance_is_left_in_a_strip_of_a_given_width(judged, formula):
    result = judged(formula, **ALONG, order=4)
    assert (result.verdict, result.evidence) == ("fail", "exact")


@pytest.mark.parametrize("formula", ["0", "exp(-r)", "1/r^5"])
def test_an_order_shows_nothing_true_there(judged, formula):
    assert judged(formula, **ALONG, order=4).verdict == "undecided"


def test_the_logarithm_of_what_falls_exponentially_is_not_taken_to_settle(judged):
    keys = {"quantity": "log(-s)", "define": {"s": "correlator(1@0,1 1@r,1; strip-3)"}, "order": 0}
    assert judged("-r", **keys).verdict == "undecided"


def test_a_row_cannot_grow_in_a_strip_of_a_given_width(judged):
    with pytest.raises(InputError, match="strip-W"):
        judged("0", correlator="1@0,y", geometry="strip-10", order=2)


def test_only_the_rows_that_fit_are_tried(judged):
    assert judged("0", correlator="1@0,y", geometry="strip-2").verdict == "undecided"
    assert judged("0", correlator="1@0,y", geometry="strip-3").witness.position == {"y": "2"}


@pytest.mark.parametrize(
    ("factor", "verdict"),
    [("1 + 1/(W + 3)", "pass"), ("1 + W/(W + 10^30)", "undecided"), ("1 + atan(W/10^30)", "undecided")],
)
def test_what_shows_only_past_the_widest_strip_is_not_overlooked_beside_a_quantity(judged, factor, verdict):
    assert judged(f"({factor}) correlator(1@0,W+1-y)", **ONE_SITE, order=2).verdict == verdict
