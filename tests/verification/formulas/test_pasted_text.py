"""What is copied out of Mathematica, Maple, Maxima, sympy, LaTeX and PDFs."""

import mpmath
import pytest
import sympy
from sympy import EulerGamma, I, atan2, exp, log, pi

from sandpile_lcft.errors import InputError
from verification.formulas.algebra.normal_form import is_zero
from verification.formulas.enclosure import enclose
from verification.formulas.reading.grammar import parse, parse_conditions
from verification.report.formats.latex import pieces

SYMBOLS = P1, r, phi, x, y, N, S = sympy.symbols("P1 r phi x y N S")
NAMES = {symbol.name: symbol for symbol in SYMBOLS}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\[Pi] \[Gamma] \[CurlyPhi]\[Times]\[ExponentialE]^x", pi * EulerGamma * phi * exp(x)),
        (r"\[ Subscript[P, 1]^2 \]", P1**2),
        ("ArcTan[x, y]", atan2(y, x)),
        (r"\operatorname{atan}_{2}{\left(y,x \right)}", atan2(y, x)),
        ("%pi*%gamma + %i*%e^x;", pi * EulerGamma + I * exp(x)),
        ("np.pi*math.log(r)", pi * log(r)),
        ("Symbol('N')**4/S", N**4 / S),
        (r"\text{P1} + \mathit{P1} + {\it P1}", 3 * P1),
        ("𝜋 𝑙𝑜𝑔(𝑟)", pi * log(r)),
        ("Log[2] (x + 1)", log(2) * (x + 1)),
        ("x +\n 2", x + 2),
    ],
)
def test_another_programs_spelling_is_read_and_echoed(text, expected):
    formula = parse(text, NAMES)
    assert formula.expression == parse(formula.echo, NAMES).expression == expected
    assert parse(" ".join(pieces(formula.echo)), NAMES).expression == expected


@pytest.mark.parametrize(
    ("text", "remainder"),
    [
        ("O[1/r]^5", r**-5),
        ("O(r**-5, (r, oo))", r**-5),
        ("O(1/(x*y**4), (x, oo), (y, oo))", 1 / (x * y**4)),
        (r"O\left(\frac{\log{\left(r \right)}}{r^{5}}; r\rightarrow \infty\right)", log(r) / r**5),
        (r"O\left(\left(\frac{1}{r}\right)^5\right)", r**-5),
    ],
)
def test_a_remainder_is_kept_whole_and_none_of_it_is_altered(text, remainder):
    formula = parse(f"2/r + {text}", NAMES)
    assert (formula.expression, formula.remainder) == (2 / r, remainder)
    assert (len(formula.numbers), len(formula.signs)) == (1, 0)
    assert parse(formula.echo, NAMES).remainder == remainder


@pytest.mark.parametrize("name", ["arcsin", "arccos", "cot", "sec", "csc"])
@pytest.mark.parametrize("value", ["-9/10", "-1/3", "2/7", "1"])
def test_further_trigonometric_functions_have_their_principal_values(name, value):
    expected = getattr(mpmath, name.replace("arc", "a"))(float(sympy.Rational(value)))
    ball = enclose(parse(rf"\{name}(x)", NAMES).expression, {x: sympy.Rational(value)}, 64)
    assert float(ball) == pytest.approx(float(expected), abs=1e-14)


@pytest.mark.parametrize(
    "text", ["arccos(x/sqrt(x^2 + y^2)) - atan(y/x)", "ArcSin[1/2] - pi/6", "acos(-1) - pi"]
)
def test_the_normal_form_knows_inverse_sines_and_cosines(text):
    assert is_zero(parse(text, NAMES).expression, [x, y]) is True


def test_an_upright_i_is_the_imaginary_unit_beside_a_coordinate_i():
    assert parse(r"\mathrm{i} i", {"i": x}).expression == I * x


def test_a_coordinate_named_e_is_not_the_base_of_logarithms():
    E = sympy.Symbol("E")
    formula = parse("2 E^4", {"E": E})
    assert (formula.expression, pieces(formula.echo)) == (2 * E**4, (r"2 \, E^{4}",))
    with pytest.raises(InputError, match="exp"):
        parse("%e^2", {"E": E})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((text, "log(x)/log(b)") for text in (r"\log_2 4", r"\log_{10}(r)")),
        *((text, "log(x)/log(b)") for text in ("Log[2, x]", "Log10[x]", r"\log_b x", "lg(x)")),
        ("arctan(y, x)", "atan2(y, x) or atan2(x, y)"),
        ("arcsin(2)", "between -1 and 1"),
        ("1/r + O(r**5, (r, 0))", "not r → 0"),
        ("1/r + O(r**-5, (r, -oo))", "not r → -oo"),
        ("1/r + o(r^-2)", "capital"),
        ("%phi", "%"),
        (r"\[Wolf]", "unknown symbol"),
        *((text, "right-hand side") for text in ("P_1 = 0.07", r"\sigma_{1,1}(r) \simeq r", "Out[3]= r")),
        (r"\sim 1/r^4", "unknown"),
        ("1\n--\npi", "several lines"),
    ],
)
def test_what_pasting_would_misread_is_refused_by_name(text, cause):
    with pytest.raises(InputError) as error:
        parse(text, NAMES)
    assert cause in str(error.value)


@pytest.mark.parametrize("joint", ["&&", r"\quad", r"\land", r"\text{ and }", r"\\ &"])
def test_two_conditions_never_run_together_into_a_product(joint):
    assert parse_conditions(f"x > 1 {joint} y > 2", NAMES) == (x > 1, y > 2)
