import pytest
import sympy
from sympy import Abs, EulerGamma, I, Rational, atan, atan2, conjugate, cos, exp, log, pi, sin, sqrt

from sandpile_lcft.errors import UndecidedError
from verification.formulas.algebra.expansion import expansion
from verification.formulas.algebra.normal_form import decide, is_zero, tidy, vanishing_equations

x, y, y1, y2, y3 = COORDINATES = sympy.symbols("x y y1 y2 y3")
A, B, G00, phi = sympy.symbols("A B G00 phi")
r, theta, z = sqrt(x**2 + y**2), atan2(y, x), x + I * y
half = Rational(1, 2)
ZERO = (x + 1) ** 2 - x**2 - 2 * x - 1

IDENTITIES = [
    (1 / (x - y) - 1 / (x + y), 2 * y / (x**2 - y**2), []),
    (1 / (r + x), (r - x) / y**2, []),
    (sqrt(8 * x + 8), 2 * sqrt(2) * sqrt(x + 1), []),
    (sqrt(x**2 - 2 * x * y + y**2), Abs(y - x), []),
    (log(12 * x**2 / y), 2 * log(2) + log(3) + 2 * log(x) - log(y), []),
    (log(r + x) + log(r - x), 2 * log(y), []),
    (log(y / sqrt(2)), log(y) - log(2) / 2, []),
    (log(Abs((y2 + y1) / (y2 - y1))), log(y1 + y2) - log((y1 - y2) ** 2) / 2, []),
    (log(Abs(y1 - y3)), log(y3 - y1), [y2 > y1, y3 >= y2]),
    (log(2 * y2**3 - 2 * y1**3 + 2 * x), log(y2**3 - y1**3 + x) + log(2), [y2 > y1]),
    (log(2 * y - 1), log(y - half) + log(2), [y >= 1]),
    (log(2 * (x - y) ** 2 + 2 * (y1 - 1) ** 2), log((x - y) ** 2 + (y1 - 1) ** 2) + log(2), []),
    (Abs(x**2 - 2 * y**2), x**2 - 2 * y**2, [x**2 > 2 * y**2]),
    (Abs(x - y) * Abs(y - y1), Abs(x * y - x * y1 - y**2 + y * y1), []),
    (Abs((pi - 4) * x - y), (4 - pi) * x + y, []),
    (cos(4 * theta), (x**4 - 6 * x**2 * y**2 + y**4) / r**4, []),
    (sin(3 * theta + pi / 2), (x**3 - 3 * x * y**2) / r**3, []),
    (theta + atan(x / y), pi / 2, []),
    (atan2(-y, -x), theta - pi, []),
    (atan2(x, x), pi / 4, []),
    (cos(4 * phi) * G00, (1 - 2 * sin(2 * phi) ** 2) * G00, []),
    (exp(2 * I * theta), z / conjugate(z), []),
    (exp(A + 2 * log(x)), x**2 * exp(A / 2) * exp(A / 2), []),
    (Abs(z - I * y1) ** 4, (x**2 + (y - y1) ** 2) ** 2, []),
    (Abs(z**2 + y1) ** 2, (x**2 - y**2 + y1) ** 2 + 4 * x**2 * y**2, []),
    (log(z) + log(conjugate(z)), 2 * log(r), []),
    (1 / (A * x + B) - 1 / B, -A * x / (B * (A * x + B)), []),
]


@pytest.mark.parametrize(("left", "right", "conditions"), IDENTITIES)
def test_an_identity_is_proved_and_the_least_change_to_it_is_refuted(left, right, conditions):
    assert is_zero(left - right, COORDINATES, conditions) is True
    assert is_zero(left - right * (1 + Rational(1, 10**200)), COORDINATES, conditions) is False


@pytest.mark.parametrize(
    "expression",
    [
        Abs(y2 - y1) - (y2 - y1),
        Abs(y1 - y2) - (y1 - y2),
        log(Abs(y2 - y1)) - log(y2 - y1),
        Abs(10**9 * x - y) - (10**9 * x - y),
        Abs(y - Rational(1, 10**9)) - (y - Rational(1, 10**9)),
        Abs((x - y) ** 2 - Rational(1, 100)) - (x - y) ** 2 + Rational(1, 100),
        atan2(y, x - y1) - atan(y / (x - y1)),
    ],
)
def test_what_holds_on_part_of_the_domain_only_is_refuted_by_a_point(expression):
    decision = decide(expression, COORDINATES)
    assert decision.is_zero is False
    assert all(value > 0 for value in decision.witness.values())
    assert abs(expression.subs(decision.witness).evalf(30)) > 1e-20


@pytest.mark.parametrize(
    "expression",
    [
        ZERO * log(-x),
        log(-2 * x) - log(-x) - log(2),
        ZERO * log(y2 - y1),
        ZERO * sqrt(y2 - y1),
        ZERO * log(ZERO),
        ZERO / (x * (y + 1) - x * y - x),
        ZERO / (Abs(x - y) - x + y),
        ZERO / (log(6) - log(2) - log(3)),
        ZERO / (atan(half) + atan(Rational(1, 3)) - pi / 4),
        ZERO / (atan(x) + atan(y) - atan2(x + y, 1 - x * y)),
        ZERO / (sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2)),
        ZERO / (Abs(A) - A),
        ZERO * log(cos(phi) - 2 * cos(phi / 2) ** 2 + 1),
        ZERO * sympy.zoo,
        sympy.nan,
    ],
)
def test_what_is_undefined_somewhere_is_never_an_identity(expression):
    decision = decide(expression, COORDINATES)
    assert decision.is_zero is None
    assert decision.reason


def test_an_identity_beyond_the_normal_form_is_not_refuted():
    assert is_zero(atan(half) + atan(Rational(1, 3)) - pi / 4, []) is None


def test_an_inert_symbol_is_not_taken_to_be_positive():
    assert is_zero(sqrt(A**2) - A, [x]) is False


@pytest.mark.parametrize("conditions", [[x > y, y > x], [x < 0], [x**2 + y**2 < 0], [False]])
def test_nothing_is_proved_on_an_empty_domain(conditions):
    assert is_zero(ZERO, [x, y], conditions) is None


def test_hundreds_of_terms_over_high_powers_cancel():
    first, second = x**2 + y**2, (x - y1) ** 2 + (y - y2) ** 2
    factors = [1, EulerGamma, log(2), log(first), log(second)]
    terms = [
        x ** (k % 7)
        * y3 ** (k % 3)
        * factors[k % 5]
        / (pi ** (k % 9) * first ** (k % 13) * second ** (k % 4))
        for k in range(300)
    ]
    difference = sympy.Add(*terms) - sympy.Add(*(term * part**2 / first for term in terms for part in (x, y)))
    assert is_zero(difference, COORDINATES) is True
    assert expansion(difference + 1 / x**40, COORDINATES, 40) == {40: 1 / x**40}


def test_more_generators_than_the_first_ring_holds_are_no_obstacle():
    assert is_zero(sum(log(2 * x + 2 * k) - log(x + k) for k in range(1, 31)) - 30 * log(2), [x]) is True


@pytest.mark.parametrize(
    ("expression", "order", "expected"),
    [
        (1 / (y - half) ** 2, 4, {2: y**-2, 3: y**-3, 4: 3 / (4 * y**4)}),
        (log(y - half), 2, {0: log(y), 1: -1 / (2 * y), 2: -1 / (8 * y**2)}),
        (log(r + 1), 2, {0: log(r), 1: 1 / r, 2: -1 / (2 * r**2)}),
        (sqrt(r**2 + 1), 3, {-1: r, 1: 1 / (2 * r), 3: -1 / (8 * r**3)}),
        (1 / (sqrt(x**2 + 1) - x), 1, {-1: 2 * x, 1: 1 / (2 * x)}),
        ((x + 1) ** 3 * G00, -2, {-3: G00 * x**3, -2: 3 * G00 * x**2}),
        (log(Abs(y1 - y2 + 1)), 1, {0: log(Abs(y1 - y2)), 1: 1 / (y1 - y2)}),
        (Abs(y1 - y2 + 1), 5, {-1: Abs(y1 - y2), 0: (y1 - y2) / Abs(y1 - y2)}),
        (atan2(y + 1, x), 1, {0: theta, 1: x / r**2}),
        (atan(x), 3, {0: pi / 2, 1: -1 / x, 3: 1 / (3 * x**3)}),
        (cos(phi + 1 / x), 2, {0: cos(phi), 1: -sin(phi) / x, 2: -cos(phi) / (2 * x**2)}),
        (sqrt(x) * sqrt(x + 2), 0, {-1: x, 0: 1}),
        (1 / (x + A), 2, {1: 1 / x, 2: -A / x**2}),
        (log(x) ** 2 / x**5, 4, {}),
    ],
)
def test_expansions_are_the_textbook_ones(expression, order, expected):
    terms = expansion(expression, COORDINATES, order)
    assert list(terms) == list(expected)
    assert all(is_zero(terms[n] - expected[n], COORDINATES) for n in terms)


def test_a_condition_settles_the_sign_in_an_expansion():
    assert expansion(log(y2 - y1 - 1), [y1, y2], 0, [y2 > y1 + 1]) == {0: log(y2 - y1)}


@pytest.mark.parametrize(
    ("expression", "conditions"),
    [
        (cos(x), []),
        (exp(x), []),
        (exp(y - x), []),
        (x**A, []),
        (x ** (5 * pi) / x**9, []),
        (log(1 - x), []),
        (log(y2 - y1) / x**9, []),
        (1 / (ZERO * x**9), []),
        (1 / (Abs(x - y) - x + y + 1), []),
        (atan2(1, -x), []),
        (sympy.Function("f")(x) / x**9, []),
        (1 / x, [x < 5]),
    ],
)
def test_what_has_no_series_is_undecided(expression, conditions):
    with pytest.raises(UndecidedError):
        expansion(expression, COORDINATES, 2, conditions)


def test_unknown_constants_are_fixed_by_the_vanishing_equations():
    derived = ((pi - 2) * (log(2 * r) + EulerGamma) + 1) / r**4
    equations = vanishing_equations((A * log(r**2) + B) / r**4 - derived, [A, B], [x, y])
    (solution,) = sympy.solve(equations, [A, B], dict=True)
    assert solution[A] == pi / 2 - 1
    assert sympy.expand(solution[B] - (pi - 2) * (log(2) + EulerGamma) - 1) == 0


def test_unknowns_must_fit_on_both_sides_of_an_open_sign():
    expression = A * Abs(y2 - y1) - (y2 - y1)
    assert sympy.solve(vanishing_equations(expression, [A], [y1, y2]), A) == []
    assert vanishing_equations(expression, [A], [y1, y2], [y2 > y1]) == [A - 1]


@pytest.mark.parametrize(
    "expression", [log(A * x) - log(x), A * (atan(x) + atan(y)) - atan2(x + y, 1 - x * y)]
)
def test_equations_that_might_not_be_necessary_are_not_given(expression):
    with pytest.raises(UndecidedError):
        vanishing_equations(expression, [A], [x, y])


def test_a_tidy_term_is_factored_and_grouped_by_logarithm():
    term = (pi - 2) ** 2 * log(x) / (x + y) ** 2 + (x - y) / (pi * x**3)
    assert tidy(sympy.expand(term), [x, y]) == term


def test_tidying_leaves_alone_what_is_not_defined_everywhere():
    assert tidy(log(y2 - y1), [y1, y2]) == log(y2 - y1)
