"""The inverse hyperbolic functions, min and max, Gamma, and Catalan's constant."""

from fractions import Fraction

import mpmath
import pytest
import sympy

from sandpile_lcft.errors import InputError, UndecidedError
from verification.formulas.algebra.expansion import expansion
from verification.formulas.algebra.normal_form import is_zero
from verification.formulas.enclosure import enclose
from verification.formulas.reading.grammar import parse
from verification.report.formats.latex import pieces

x, y = sympy.symbols("x y")
NAMES = {"x": x, "y": y}


def read(text):
    return parse(text, NAMES).expression


@pytest.mark.parametrize(
    ("texts", "value"),
    [
        (["asinh(-x)", "ArcSinh[-x]", r"\operatorname{arsinh}(-x)"], mpmath.asinh(-1.5)),
        (["acosh x", "ArcCosh[x]", r"\mathrm{arccosh}\left(x\right)", "np.arccosh(x)"], mpmath.acosh(1.5)),
        (["atanh(y)", "ArcTanh[y]", r"\operatorname{artanh}{y}"], mpmath.atanh(0.25)),
        (["min(x, y)", "Min[x, 2, y]", "Min[{x, y}]", r"\min\{x, y\}", r"\min{\left(x, y\right)}"], 0.25),
        (["max(x, y)", "Max[y, x, 1]", r"\max\left\{x, y\right\}"], 1.5),
        (["Gamma(y)", "Gamma[1/4]", r"\Gamma\left(\frac14\right)", "Γ(y)", "GAMMA(y)"], mpmath.gamma(0.25)),
        (["Catalan", r"\mathrm{Catalan}", "%catalan", "mp.catalan"], mpmath.catalan),
    ],
)
def test_each_spelling_has_the_value_and_is_echoed(texts, value):
    for formula in (parse(text, NAMES) for text in texts):
        ball = enclose(formula.expression, {x: Fraction(3, 2), y: Fraction(1, 4)}, 64)
        assert float(ball) == pytest.approx(float(value), rel=1e-14)
        assert read(formula.echo) == read(" ".join(pieces(formula.echo))) == formula.expression


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("acosh(2) - log(2 + sqrt(3))", True),
        ("asinh(x - y) + asinh(y - x)", True),
        ("2 atanh(1/3) - log(2)", True),
        ("min(x, y) max(x, y) - x y", True),
        ("min(x, 1000 y) - x", False),
        ("Gamma(1/2)^2 - pi", True),
        ("Gamma(5/4) Gamma(-1/4) + pi sqrt(2)", True),
        ("Gamma(x + 3/2) - (x + 1/2) Gamma(x + 1/2)", True),
        ("Gamma(x + 1) - Gamma(x)", False),
        ("Catalan - 915965594177219/10^15", False),
        # True, by relations that the normal form does not know.
        ("Gamma(2x) sqrt(pi) - 2^(2x - 1) Gamma(x) Gamma(x + 1/2)", None),
        ("acosh(3) - 2 asinh(1)", None),
    ],
)
def test_an_identity_is_proved_or_refuted_or_left_open(text, expected):
    assert is_zero(read(text), [x, y]) is expected


@pytest.mark.parametrize(
    "text", ["Gamma(x + 1/2)/Gamma(x)", "Gamma(2x - 1/3)^2/(Gamma(2x) Gamma(2x + 1))", "acosh(2 - cos(1/x))"]
)
def test_what_a_series_leaves_out_falls_at_the_next_order(text):
    rest = read(text) - sum(expansion(read(text), [x], 4).values())
    near, far = (float(enclose(rest, {x: at}, 256)) for at in (1000, 10000))
    assert 10**4.2 < near / far < 10**5.1


@pytest.mark.parametrize("text", ["Gamma(x)", "Gamma(2x)/Gamma(x)^2", "Gamma(1/2 - x)/Gamma(1/4 - x)"])
def test_gamma_has_no_series_unless_it_balances_at_positive_arguments(text):
    with pytest.raises(UndecidedError):
        expansion(read(text), [x], 2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("acosh(1/2)", "at least 1"),
        ("atanh(1)", "between -1 and 1"),
        ("min(x)", "two or more"),
        ("max(i x, 1)", "not real"),
        ("0 Gamma(sin(1)^2 + cos(1)^2 - 3)", "poles"),
        ("Gamma(10^9)", "argument of Gamma is past the limit"),
        ("gamma(1/2)", r"Gamma\(...\) for the function"),
        (r"\cosh^{-1} x", "acosh"),
        ("Catlan", "did you mean 'Catalan'"),
    ],
)
def test_a_bad_use_is_refused_with_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    "text", ["Khinchin", "digamma(1)", "LogGamma[x]", "erf(x)", "cosec(x)", "Catalans_G"]
)
def test_no_far_fetched_name_is_offered(text):
    with pytest.raises(InputError, match=r"unknown name '\w+'\. "):
        read(text)


def test_the_callers_names_take_precedence():
    names = {"Gamma": x, "Catalan": y, "max": sympy.Integer(3)}
    assert parse(r"\Gamma (x + 1) Catalan max", NAMES | names).expression == 3 * x * y * (x + 1)
