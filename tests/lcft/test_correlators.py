from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import sympy
from sympy import I, Rational, log, pi

import lcft
from lcft.equations.boundaries import CLOSED
from lcft.equations.insertion import Insertion
from lcft.solvers.determinants import determinant_correlator
from lcft.solvers.theory import sandpile_theory

r, s, x, y, P1, GAMMA0, PSI_OPEN, H1_T = sympy.symbols("r s x y P1 gamma0 psi_open h1_T")


def derived(sites, geometry="plane"):
    return lcft.correlator(sites, geometry).expression


def same(first, second):
    return sympy.cancel(sympy.expand_log(first - second, force=True)) == 0


@pytest.mark.parametrize(
    ("sites", "geometry", "expected"),
    [
        ("1@0,0 1@x,y", "plane", -(P1**2) / (2 * (x**2 + y**2) ** 2)),
        ("1@r,0 2@0,0 1@s,0", "plane", P1**3 / (8 * r**3 * s**3)),  # (7.22)
        ("1@0,0 1@r,0 1@x,y", "plane", 0),
        ("3@x,y", "plane", 0),
        ("T@0,0 T@x,y", "plane", -1 / (x + I * y) ** 4),
        ("omega@x,y", "plane", 1),
        ("omega@0,y", "uhp-open", log(2 * y) / (2 * pi) + GAMMA0),  # (7.25)
        ("rho@x,y", "uhp-open", -P1 / 4 / (2 * I * y)),  # (7.26a)
        ("2@0,y", "uhp-open", (PSI_OPEN + P1 / 4 * log(y)) / y**2),
        ("2@0,y", "duhp-open", 2 * (PSI_OPEN + P1 / 4 * (log(y) - log(2) / 2)) / y**2),
        ("rho@0,y", "duhp-open", P1 / 4 / ((1 + I) * y) * -1),
        ("1@0,y", "uhp-closed", -P1 / (4 * y**2)),
        ("phi@0,y T@x,0", "uhp-open", -P1 / (x**2 + y**2) ** 2),  # (7.27a)
        ("phi@0,y T@x,1", "uhp-open", -P1 / (x**2 + y**2) ** 2),
        ("1@0,y 1@x,1", "uhp-closed", H1_T * P1 / (x**2 + y**2) ** 2),  # (7.31a)
        ("1@0,0 1@3,4", "plane", -(P1**2) / 1250),
    ],
)
def test_correlators_at_sites(sites, geometry, expected):
    assert same(derived(sites, geometry), expected)


@pytest.mark.parametrize(
    ("other", "geometry"), [("1@x,s", "plane"), ("1@x,s", "uhp-open"), ("1@x,1", "uhp-closed")]
)
def test_the_four_heights_sum_to_zero(other, geometry):
    point = {x: 3, y: 7, s: 2}
    assert sympy.expand(sum(derived(f"{a}@0,y {other}", geometry) for a in range(1, 5)).subs(point)) == 0


def test_four_heights_one_are_the_cycles_of_the_two_point_kernel():
    """On a line the cycles of n points give (-P1/2)^n (-2) ∏ 1/distance², and n = 2 gives (7.7)."""
    points = [0, 1, 3, 7]

    def cycle(*order):
        steps = zip(order, order[1:] + order[:1], strict=True)
        return (
            -2
            * (P1 / 2) ** len(order)
            * sympy.prod(Rational(1, (points[i] - points[j]) ** 2) for i, j in steps)
        )

    pairs = cycle(0, 1) * cycle(2, 3) + cycle(0, 2) * cycle(1, 3) + cycle(0, 3) * cycle(1, 2)
    loops = 2 * (cycle(0, 1, 2, 3) + cycle(0, 1, 3, 2) + cycle(0, 2, 1, 3))
    assert derived([f"1@{point},0" for point in points]) == pairs + loops


def test_a_logarithm_of_a_difference_keeps_its_modulus():
    assert derived("2@r,0 1@s,0").atoms(log) == {log(sympy.Abs(r - s))}


def test_symbols_named_like_the_derivations_own_stay_apart():
    z1, z2 = sympy.symbols("z1 z2")
    assert same(derived("1@z2,0 1@0,z1"), -(P1**2) / (2 * (z1**2 + z2**2) ** 2))


def test_the_constants_of_a_correlator_are_listed():
    assert list(lcft.correlator("2@0,0 2@r,0").constants) == ["P1", "C_psiphi", "C_psipsi"]


def test_steps_show_equations_solution_conditions_and_result():
    steps = lcft.correlator("2@0,y 1@x,s", "uhp-open", steps=True).steps
    texts = [step.text for step in steps if step.correlator == "⟨ψ(1) φ(2)⟩_open"]
    wanted = [
        "left degeneracy of φ(2)",
        "cross-ratio",
        "general solution",
        "1 constant fixed by the bulk limit",
    ]
    assert [text for text in texts if text in wanted] == wanted
    assert steps[0].correlator != "⟨ψ(1) φ(2)⟩_open"


def test_a_value_has_the_working_precision():
    with mpmath.workdps(40):
        value = lcft.correlator("omega@0,y", "uhp-open").to_mpmath(y=3, gamma0=0)
        assert abs(value - mpmath.log(6) / (2 * mpmath.pi)) < 1e-39
    with pytest.raises(lcft.InputError, match="gamma0"):
        lcft.correlator("omega@0,y", "uhp-open").to_mpmath(y=3)
    with pytest.raises(lcft.InputError, match="singular"):
        lcft.correlator("1@0,0 1@r,0").to_mpmath(r=0, P1=1)


@pytest.mark.parametrize(
    ("sites", "geometry", "missing"),
    [
        ("2@0,y 2@x,s", "uhp-open", "leave a function of the cross-ratio free"),
        ("2@0,0 2@r,0 2@x,y", "plane", "leave a function of the cross-ratio free"),
        ("2@0,0 2@r,0 1@x,y", "plane", r"leave 1 constant\(s\) of"),
        ("2@0,0 1@r,0 1@x,y 1@0,s", "plane", "depends on 4 cross-ratios"),
        ("psi@0,y omega@x,s", "uhp-open", "ψ has no degeneracy equation"),
        ("2@0,y 2@x,1", "uhp-closed", "ξ of heights 2 and 3 is known only through its determinants"),
    ],
)
def test_an_undetermined_correlator_says_what_is_missing(sites, geometry, missing):
    with pytest.raises(lcft.UndecidedError, match=missing):
        lcft.correlator(sites, geometry)


def test_a_derivation_past_its_time_limit_is_undecided_and_spoils_nothing():
    with pytest.raises(lcft.UndecidedError, match="time limit"):
        lcft.correlator("T@0,0 T@r,0 T@s,0", time_limit=1e-6)
    assert same(derived("T@0,0 T@r,0 T@s,0"), -2 / (r * s * (r - s)) ** 2)


@pytest.mark.parametrize(
    ("sites", "geometry", "cause"),
    [
        ("", "plane", "no sites"),
        (None, "plane", "sites are text"),
        ("2@0", "plane", "malformed"),
        ("2@0,r^2", "plane", "neither an integer"),
        ("2@0,r+", "plane", "neither an integer"),
        ("5@0,0", "plane", "unknown height or field '5'"),
        ("xi@0,0", "plane", "unknown height or field 'xi'"),
        ("1@r,0 2@2r-r,0", "plane", "repeated"),
        ("T@0,0 1@0,1", "uhp-open", "one point of the boundary"),
        ("1@0,0", "uhp-open", "outside"),
        ("1@0,-y", "uhp-closed", "outside"),
        ("1@r+1,r", "duhp-open", "outside"),
        ("1@0,0 1@P1,0", "plane", "taken"),
        ("1@0,0 1@I,0", "plane", "taken"),
        ("1@1,1", "grid-3x3", "no conformal correlator"),
        ([f"1@{n},0" for n in range(11)], "plane", "limit of 10"),
    ],
)
def test_bad_input_is_refused_with_its_cause(sites, geometry, cause):
    with pytest.raises(lcft.InputError, match=cause):
        lcft.correlator(sites, geometry)


@pytest.mark.parametrize("name", ["N", "S", "E", "O", "beta", "lambda"])
def test_a_name_that_sympy_uses_is_an_ordinary_coordinate(name):
    expected = -(sympy.Symbol("P1") ** 2) / (2 * sympy.Symbol(name) ** 4)
    assert lcft.correlator(f"1@0,0 1@{name},0").expression == expected


def test_a_height_0_is_told_that_heights_run_from_1():
    with pytest.raises(lcft.InputError, match="run from 1"):
        lcft.correlator("0@0,0 0@r,0")


@pytest.mark.parametrize("number", [float, mpmath.mpf, Decimal, Fraction])
def test_a_float_costs_a_correlator_no_digits(number):
    with mpmath.workdps(50):
        value = lcft.correlator("2@0,0 1@r,0").to_mpmath(r=number(7), P1=number(0.5), C_psiphi=number(1))
        assert abs(value * 7**4 / (1 - mpmath.log(7) / 8) - 1) < 1e-49


def test_terms_of_a_correlator_may_cancel_to_hundreds_of_digits():
    x = sympy.Symbol("x")
    difference = lcft.Correlator(sympy.log(x + 1) - sympy.log(x), {})
    assert abs(difference.to_mpmath(x=1e200) * 1e200 - 1) < 1e-14


def test_a_correlator_holds_on_both_sides_of_a_shifted_site():
    constants = {"P1": 1, "C_psiphi": 1}
    shifted, plain = (lcft.correlator(f"2@0,0 1@{x},0") for x in ("x-5", "x"))
    assert shifted.to_mpmath(x=2, **constants) == plain.to_mpmath(x=3, **constants)


@pytest.mark.parametrize("fields", [("T", "T", "T"), ("phi", "T", "T")])
def test_the_fermions_of_the_determinants_have_the_stress_tensor_of_the_ward_identities(fields):
    theory, insertion = sandpile_theory(), Insertion(fields, CLOSED, True)
    assert determinant_correlator(theory.module, insertion) == theory.correlator(insertion)


@pytest.mark.parametrize("geometry", ["uhp-open", "uhp-closed", "duhp-open", "duhp-closed"])
def test_the_boundary_fields_of_all_heights_add_up_to_zero(geometry):
    terms = (lcft.correlator(f"{height}@0,1 1@0,y", geometry).expression for height in range(1, 5))
    assert sympy.simplify(sum(terms)) == 0
