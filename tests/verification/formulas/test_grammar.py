import mpmath
import pytest
import sympy
from sympy import Abs, EulerGamma, I, Rational, atan, cos, log, pi, sin, sqrt

from sandpile_lcft.errors import InputError
from verification.formulas.algebra.normal_form import is_zero
from verification.formulas.enclosure import enclose
from verification.formulas.reading.grammar import parse, parse_conditions

SYMBOLS = sympy.symbols("P1 r phi x y y1 y2 x21 G00 gamma0 P1op e_tilde")
P1, r, phi, x, y, y1, y2, x21, G00, gamma0, P1op, e_tilde = SYMBOLS
NAMES = {symbol.name: symbol for symbol in SYMBOLS} | {"z1": x + I * y1, "z2": I * y2, "Q": y1 / y2}
G, Gp = sympy.symbols("G Gp", cls=sympy.Function)


def green(u1, u2, v1, v2):
    if not all(coordinate.is_Integer for coordinate in (u1, u2, v1, v2)):
        raise ValueError("sites have integer coordinates")
    return G(u1, u2, v1, v2)


def read(text):
    return parse(text, NAMES, {"G": green, "Gp": Gp})


@pytest.mark.parametrize(
    "text",
    [
        "-P1^2/(2 r^4)",
        "-P1**2/(2*r**4)",
        "−P₁²/(2r⁴)",
        r"-\frac{\P_1^2}{2r^4}",
        r"&= -\: {\mathbb{P}_{1}^{2} \over 2 \, r^4}, \label{s11} \nonumber \\",
        r"$-\tfrac12 {\mathbb P}_1^2 \times r^{-4}$.",
        "–½·ℙ₁²·r⁻⁴",
        "\u00a0-P_1^2 * r^-4\r\n / 2\u200b",
    ],
)
def test_every_notation_gives_the_same_formula(text):
    assert read(text).expression == -(P1**2) / (2 * r**4)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ln r + log r + Log[r] + ln(r)", 4 * log(r)),
        (r"\log^2 r + log(r)^2 + \log{\left(r \right)}^{2} + log² r", 4 * log(r) ** 2),
        ("log r^2", log(r**2)),
        (r"\log\Big|x\Big|^2", log(Abs(x) ** 2)),
        ("log r/(2 r^4)", log(r) / (2 * r**4)),
        ("log r/r^4 + log x / y", log(r) / r**4 + log(x) / y),
        ("3/2 Log[2]", 3 * log(2) / 2),
        ("1/(2 r) (x + y)", (x + y) / (2 * r)),
        (r"π + Pi + \pi + γ + gamma + EulerGamma + \gamma + \gamma_0", 3 * pi + 4 * EulerGamma + gamma0),
        (r"\tfrac32 + \frac\pi2 + \frac xy + \frac{y_1}4", Rational(3, 2) + pi / 2 + x / y + y1 / 4),
        (r"\cos 4\varphi \sin φ + \cos{4\phi}", cos(4 * phi) * sin(phi) + cos(4 * phi)),
        (r"\Big\{(\pi{-}2)\,r\Big\}\left[x\!+\!1\right]", (pi - 2) * r * (x + 1)),
        (r"2\Big\{x \Big]", 2 * x),
        (
            r"\sqrt2 + \sqrt{x^2+y^2} + \sqrt[3]{x} + √y",
            sqrt(2) + sqrt(x**2 + y**2) + sympy.cbrt(x) + sqrt(y),
        ),
        (r"\arctan{\frac xy} + ArcTan[x]", atan(x / y) + atan(x)),
        (r"|x| - 2|y| + \left|x - |y|\right|", Abs(x) - 2 * Abs(y) + Abs(x - Abs(y), evaluate=False)),
        (r"x_{21}^3 G_{0,0} \P_1^{\rm op} \widetilde{e}", x21**3 * G00 * P1op * e_tilde),
        ("4xy + y_1^2y_2^2 + y1y2", 4 * x * y + y1**2 * y2**2 + y1 * y2),
        (r"\frac{5}{2}\text{{\small $\log 2$}}", 5 * log(2) / 2),
        (r"G(0,0,1,0) + G_{(2,0),(-4,3)} G'(1, 2)", G(0, 0, 1, 0) + G(2, 0, -4, 3) * Gp(1, 2)),
        (r"G^{\prime}_{0,(x,-y)}", Gp(0, 0, x, -y)),
        ("Q(y_1,y_2) r", r * y1 / y2),
        ("-2^2 + 2^3^2 + 2^-1 + 8/4/2", Rational(1019, 2)),
        (r"{\rm e}^{-x}", sympy.exp(-x)),
    ],
)
def test_notation_means_what_it_does_on_paper(text, expected):
    formula = read(text)
    assert formula.expression == expected
    assert read(formula.echo).expression == expected


@pytest.mark.parametrize("text", [r"\bar z_1", r"\bar{z}_1", r"\overline{z_1}", "z̄₁", "Conjugate[z1]"])
def test_a_bar_conjugates(text):
    assert is_zero(read(text).expression - (x - I * y1), [x, y1]) is True


def test_a_barred_name_of_the_callers_comes_before_conjugation():
    assert parse(r"\bar z_1", {"z1": x, "zbar1": y}).expression == y


def test_a_display_of_several_lines_pastes_in():
    formula = read(
        r"""\egal -\: \frac{\P_1^2}{2r^4} \bigg\{\Big(\log r+\gamma+\frac{3}{2}\log 2\Big) \bigg\}\nonumber\\
        \noalign{\medskip} && \hspace{1.5cm} - \; \tfrac16 (73\pi-218) \cos{4\varphi} \displaybreak[0] \\[2mm]
        \plus {1 \over 2\pi} \log{|z_{1}-\bar z_{2}|^{2} \over |z_{1}-\bar z_{1}| |z_{2}-\bar z_{2}|}
        + \O(r^{-7})."""
    )
    expected = (
        -(0.25**2) / (2 * 3**4) * (mpmath.log(3) + mpmath.euler + 1.5 * mpmath.log(2))
        - (73 * mpmath.pi - 218) / 6 * mpmath.cos(4)
        + mpmath.log((2**2 + 12**2) / (10 * 14)) / (2 * mpmath.pi)
    )
    point = {"P1": Rational(1, 4), "r": 3, "phi": 1, "x": 2, "y1": 5, "y2": 7}
    assert float(enclose(formula.expression, point, 64)) == pytest.approx(float(expected), rel=1e-13)
    assert formula.remainder == sympy.Symbol("r") ** -7


def test_dots_are_recorded_and_echoed():
    formula = read(r"2 (1/r + \cdots) + \ldots")
    assert (formula.expression, formula.has_dots, formula.echo) == (2 / r, True, "2*(1/r + ...) + ...")
    assert not read("2/r").has_dots


def test_a_decimal_keeps_its_typed_precision():
    formula = read("0.0730/r^2.0 + 1.5e-3")
    first, second = formula.decimals
    assert (first.value, first.unit) == (Rational(73, 1000), Rational(1, 10**4))
    assert (second.value, second.unit) == (Rational(15, 10**4), Rational(1, 10**4))
    assert formula.expression == first.value / r**2 + second.value
    assert formula.with_decimal_symbols == first.symbol / r**2 + second.symbol


def test_a_decimal_with_no_significant_digit_is_exactly_zero():
    formula = read("0.00/r^4")
    assert (formula.with_decimal_symbols, formula.decimals) == (0, ())


def test_each_number_and_sign_can_be_altered_in_turn():
    text = r"-\tfrac39 y_1² {+} 0.25r⁻¹ + \ldots + O(r^-6)"
    formula = read(text)
    quarter = Rational(1, 4)
    assert [read(number.altered(text)).expression for number in formula.numbers] == [
        -4 * y1**2 / 9 + quarter / r,
        -3 * y1**2 / 10 + quarter / r,
        -(y1**3) / 3 + quarter / r,
        -(y1**2) / 3 + Rational(28, 100) / r,
        -(y1**2) / 3 + quarter / r**2,
    ]
    assert [read(sign.altered(text)).expression for sign in formula.signs] == [
        y1**2 / 3 + quarter / r,
        -(y1**2) / 3 - quarter / r,
        -(y1**2) / 3 + quarter * r,
    ]


@pytest.mark.parametrize(
    ("text", "cause", "column"),
    [
        ("1/2r", "1/(2*r) or (1/2)*r", 4),
        ("1/(x)(y)", "1/(x*y) or (1/x)*y", 6),
        ("log 2 r", "log(2*r) or log(2)*r", 7),
        ("log 2*r", "log(2*r) or log(2)*r", 7),
        (r"\log z_1 \bar z_1", "log(z1*conjugate(z1)) or log(z1)*conjugate(z1)", 10),
        ("log x/y", "log(x/y) or log(x)/y", 7),
        ("cos 4*phi", "cos(4*phi) or cos(4)*phi", 7),
        (r"\log{r}^2", "log(r)^2 or log(r^2)", 5),
        (r"2\frac12", "2 + 1/2 or 2*(1/2)", 2),
        (r"\sin^{-1} x", "inverse function", 1),
        (r"\sqrt23", "use braces", 6),
        ("|x|y|r|", "ambiguous bars", 5),
        ("Q(x)", "Q or Q*x", 2),
        ("Q(y2, y1)", "comma", 2),
        ("gamma(x)", "Euler's constant", 1),
        ("1 + gama", "did you mean 'gamma'", 5),
        ("p1", "did you mean 'P1'", 1),
        ("rr", "unknown name 'rr'", 1),
        ("2 e", "unknown name 'e'", 3),
        ("1 000", "operator is missing", 3),
        ("0,0736", "decimals take a point", 2),
        ("(x + y", "never closed", 1),
        ("(x + y]", "closed by", 7),
        ("x +", "ends where a value", 4),
        ("x = y", "right-hand side", 3),
        ("“x”", "quotation mark", 1),
        ("x % y", "comment", 3),
        ("x + O(r^-2) + y", "very end", 5),
        ("x + 2 O(r^-2)", "very end", 7),
        ("x ... y", "may only end a sum", 3),
        ("0/((x+1)^2 - x^2 - 2x - 1)", "division by zero", 4),
        ("log(2 - pi)", "not positive", 1),
        ("tan(pi/2)", "undefined", 1),
        ("log(x, 2)", "takes 1 argument", 1),
        ("2 log", "needs an argument", 3),
        ("G(0, 0)", "wrong number", 1),
        ("G(x, 0, 0, 0)", "integer coordinates", 1),
        ("__import__('os')", "unexpected character", 1),
    ],
)
def test_a_doubtful_formula_is_refused_with_its_cause_and_position(text, cause, column):
    with pytest.raises(InputError) as error:
        read(text)
    assert cause in str(error.value)
    assert f"column {column} " in str(error.value)


def test_a_fault_in_a_later_line_is_located_by_line():
    with pytest.raises(InputError, match="line 2, column 3"):
        read("x\n+ w")


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "((x + 1)^999)^999",
        "(x + y + r + 1)^1000",
        "exp(exp(exp(99)))",
        "cos(exp(999 pi^10))",
        "x^(1/10^100)",
        "sqrt(10^999 + 1)",
        "1e999999999",
        pytest.param("9" * 5000, id="long number"),
        pytest.param("10^999*" * 50 + "1", id="long product"),
        pytest.param("+".join(f"1/{10**30 + k}" for k in range(400)), id="many denominators"),
        pytest.param("(" * 500 + "x" + ")" * 500, id="brackets"),
        pytest.param("x^" * 500 + "x", id="tower"),
        pytest.param("log " * 2000 + "x", id="logarithms"),
        pytest.param("sqrt(2 - cos(" * 14 + "2" + "))" * 14, id="nested constant"),
        pytest.param("x + " * 20_000 + "x", id="long text"),
    ],
)
def test_a_formula_past_a_limit_is_refused(text):
    with pytest.raises(InputError, match="limit"):
        read(text)


def test_names_defined_through_each_other_cannot_get_round_the_limits():
    def define_each_by_the_last():
        value = x
        for _ in range(60):
            value = parse("(a + 1)/(a + 2) + (a + 3)/(a + 4)", {"a": value}).expression

    with pytest.raises(InputError, match="limit"):
        define_each_by_the_last()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("y2 > y1", (y2 > y1,)),
        (r"1 < y_1 \le y_2", (sympy.Lt(1, y1), y1 <= y2)),
        ("y₂ ≥ 2y₁ and x != y1, x >= 3", (y2 >= 2 * y1, sympy.Ne(x, y1), x >= 3)),
    ],
)
def test_conditions_chain_and_combine(text, expected):
    assert parse_conditions(text, NAMES) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("y2", "comparison"),
        ("y2 = y1", "inequality"),
        ("2 > 1", "does not depend"),
        ("z1 > 0", "complex"),
        ("", "empty"),
    ],
)
def test_what_is_no_condition_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_conditions(text, NAMES)
