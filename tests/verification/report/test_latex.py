"""What is typeset is the formula that was judged."""

import re
from xml.etree import ElementTree

import pytest
import sympy

from verification.api.selection import from_catalogue
from verification.formulas.reading.grammar import parse
from verification.report.formats.html import typeset
from verification.report.formats.latex import pieces
from verification.report.formats.mathml import inline
from verification.report.formats.notation import Notation

NAMES = {
    name: sympy.Symbol(name) for name in ("a", "b", "c", "x", "y", "y1", "y2", "x21", "x31", "r", "phi", "P1")
}
LONG = "(a^2 + b^2 + c^2 + x^2 + y^2 + 2*a*b - 2*b*c + 2*c*x - 2*x*y)"
WIDE = [
    f"2*a*{LONG}/(3*x^2*{LONG}^2*(a + b)*(b + c))*y",
    f"a/{LONG} - 1/({LONG}*log(a)) + b/(c/{LONG})",
    f"log({LONG}/a)^2*sqrt({LONG})/exp(-{LONG}/90) + abs(a - {LONG})",
    f"(a*{LONG}/b)^(-3)*cosh({LONG}/70)*2",
    "(a + b)*(b + c)*(c + x)*(x + y)*(y + a)*(a - c)/((a - b)*(b - c)*(c - x)*(x - y)*(y - a)*(a + c))",
]


def is_the_same_when_read_back(text):
    point = {symbol: sympy.Rational(7 + k * k, 5) for k, symbol in enumerate(NAMES.values())}
    latex = " ".join(pieces(text))
    typed, shown = (parse(form, NAMES).expression.xreplace(point).evalf(40) for form in (text, latex))
    return abs(typed - shown) <= 1e-30 * abs(typed)


@pytest.mark.parametrize(
    "text",
    [
        "a - (b - c)",
        "a*(-b)",
        "(a/b)/(c/x)",
        "(a/b)*c/x*y",
        "(a^2)^3 + a^(2^3)",
        "(-a)^2 - (a/b)^2 + (2*a)^(-1)",
        "2*3 + 2*(1/2) + a*2",
        "1.5e-3^2*a",
        "log(a)^2*abs(b - c)*sqrt(x)*EulerGamma",
        f"a - {LONG}",
        f"a*{LONG}/(b*c)*x/y - {LONG}*{LONG} + 1/{LONG}",
        f"(a/b)/(c*{LONG}) + (a*({LONG}/c))/x",
        *WIDE,
    ],
)
def test_brackets_and_fractions_keep_the_meaning(text):
    assert is_the_same_when_read_back(text)


def test_the_papers_correlators_read_back_from_their_latex():
    claims = from_catalogue(["5.3", "5.9", "5.11", "5.17", "6.18", "6.21"]).claims
    texts = [c.statement.formula for c in claims if set(c.statement.definitions) <= {"r", "phi"}]
    assert len(texts) >= 4
    assert [text for text in texts if not is_the_same_when_read_back(text)] == []


def test_a_long_sum_can_break_and_a_short_one_cannot():
    assert (len(pieces("a*(b + c)")), len(pieces(f"a*{LONG}"))) == (1, 10)


@pytest.mark.parametrize("text", WIDE)
def test_what_is_too_wide_for_a_line_is_broken_and_still_typeset(text):
    assert "<code" not in typeset(text)


def test_mathml_shows_a_fraction_an_index_and_a_whole_name():
    math = ElementTree.fromstring(str(typeset("y1/tree_ratio")))
    assert ["".join(part.itertext()) for part in math.find(".//mfrac")] == ["y1", "tree_ratio"]
    assert math.find(".//msub") is not None


def test_a_name_may_hold_several_primes():
    assert "".join(ElementTree.fromstring(str(typeset("a'_1'^2"))).itertext()) == "a′_1′2"


def test_only_the_term_that_differs_is_marked():
    marked = re.findall("<mark>(.*?)</mark>", str(typeset("a + 73*b + c", "a + 37*b + c")))
    assert ["".join(ElementTree.fromstring(math).itertext()) for math in marked] == ["+73b"]


@pytest.mark.parametrize("text", ["correlator(1@0,0)", "<b>", "a+" * 2000 + "a", "7" * 60 + "/pi"])
def test_what_is_not_typeset_is_shown_as_text(text):
    assert ElementTree.fromstring(str(typeset(text))).text == text


def test_a_papers_notation_takes_nested_arguments_and_leaves_other_names():
    notation = Notation({"trees": "X_{#2}^{#3}", "Far": "F"})
    (latex,) = pieces("trees(g, f(a, b), Far)*Farther")
    assert notation.applied(latex) == r"{X_{f\left(a, b\right)}^{{F}}} \, \mathrm{Farther}"


def test_math_in_a_sentence_is_typeset():
    assert ElementTree.fromstring(str(inline("X_{k+m,l}"))).find(".//msub") is not None


@pytest.mark.parametrize("latex", [r"\text{<b>a</b>}", r"\href{a}{b}", r"\frac{", "a^"])
def test_what_is_malformed_or_more_than_math_stays_text(latex):
    assert "<" not in inline(latex)
    assert inline(latex).unescape() == f"${latex}$"
