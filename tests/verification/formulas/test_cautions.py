"""A text that has a literal reading gets it, with a note on what else it may mean."""

import pytest
import sympy
from sympy import EulerGamma, I, Rational, exp, log, pi, sqrt

from verification.formulas.reading.grammar import parse, parse_conditions

SYMBOLS = P1, x, y, m, n = sympy.symbols("P1 x y m n")
NAMES = {symbol.name: symbol for symbol in SYMBOLS}


@pytest.mark.parametrize(
    ("text", "value", "other"),
    [
        ("(pi-2)2", 2 * (pi - 2), "(pi - 2)^2"),
        ("sqrt(2)2", 2 * sqrt(2), "sqrt(2)^2"),
        ("log(2)3", 3 * log(2), "log(2)^3"),
        ("|x|2", 2 * abs(x), "abs(x)^2"),
        ("P1(y)", P1 * y, "P1 alone"),
        ("P1(0)", 0, "P1 alone"),
        ("e^ix", exp(I) * x, "exp(I*x)"),
        ("e^2x", exp(2) * x, "exp(2*x)"),
        ("x (2)", 2 * x, "equation's number"),
        ("P1/(2 x^4)   (5.3)", Rational(53, 20) * P1 / x**4, "equation's number"),
        ("12(3)", 36, "12 ± 3"),
        ("1.5(1.2)", Rational(9, 5), "1.5 ± 1.2"),
        ("1.5e-1(4)", Rational(3, 5), "measurement"),
        (r"2{1\over2}", 1, "2 + 1/2"),
        ("1/2.5×10^3", 400, "1/(2.5*10^3)"),
        ("1.2 × 10−5", 7, "10^-5"),
        ("1·5", 5, "1.5"),
        (r"x - \\ - y", x + y, "line break"),
        ("2\nx + 1", 2 * x + 1, "several lines"),
        ("Log[2](x + 1)", log(2) * (x + 1), "base"),
        ("gamma[x + 1]", EulerGamma * (x + 1), "Gamma"),
        ("x +- 1", x - 1, "±"),
        ("3+-1", 2, "±"),
        ("x + 3 +- 1", x + 2, "±"),
        ("3 +- 1/x", 3 - 1 / x, "±"),
        (r"2\overline{3}", 6, "repeating"),
    ],
)
def test_the_literal_reading_is_taken_and_the_other_is_named(text, value, other):
    formula = parse(text, NAMES)
    (caution,) = formula.cautions
    assert formula.expression == value
    assert other in caution.partition("although")[2]
    echoed = parse(formula.echo, NAMES)
    assert echoed.expression == value
    assert not echoed.cautions or "conjugate" in formula.echo


@pytest.mark.parametrize(
    "text", ["(pi-2) 2", "P1 (y)", "P1(x + y)", "2(3)^2", "e^(2x)", "x+-y", "0.5 +- 0.1", "(3 +- 1)/x", "2·3"]
)
def test_a_plain_text_has_no_note(text):
    assert parse(text, NAMES).cautions == ()


def test_a_number_keeps_its_exponent_beside_a_name_e():
    formula = parse("2e-3", {"e": x})
    assert formula.expression == Rational(1, 500)
    assert "2*e -3" in formula.cautions[0]


def test_a_condition_has_notes_too():
    cautions = []
    assert parse_conditions("y > (x + 1)2", NAMES, cautions) == (y > 2 * x + 2,)
    assert "(x + 1)^2" in cautions[0]


@pytest.mark.parametrize(("text", "value"), [("min", I * m * n), ("min(x + 1)", I * m * n * (x + 1))])
def test_letters_stay_a_product_unless_arguments_follow(text, value):
    assert parse(text, NAMES).expression == value
    assert parse("min(m, n)", NAMES).expression.subs({m: 5, n: 3}) == 3
