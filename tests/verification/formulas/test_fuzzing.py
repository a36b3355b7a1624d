"""Random formulas, printed by sympy in three notations, and random junk."""

from contextlib import suppress

import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from sandpile_lcft.errors import InputError
from verification.formulas.enclosure import enclose
from verification.formulas.reading.grammar import parse, parse_conditions

x, y1, phi = sympy.symbols("x y1 phi")
NAMES = {"x": x, "y1": y1, "phi": phi}
POINT = {x: sympy.Rational(7, 3), y1: sympy.Rational(11, 5), phi: sympy.Rational(2, 7)}


def _compound(parts):
    return st.one_of(
        st.builds(lambda a, b: a + b, parts, parts),
        st.builds(lambda a, b: a - b, parts, parts),
        st.builds(lambda a, b: a * b, parts, parts),
        st.builds(lambda a, b: a / (b**2 + 1), parts, parts),
        st.builds(lambda a, n: (a**2 + 2) ** n, parts, st.sampled_from([-3, 2, sympy.Rational(-3, 2)])),
        st.builds(lambda a, f: f(a**2 + 1), parts, st.sampled_from([sympy.log, sympy.sqrt])),
        st.builds(lambda a, f: f(a), parts, st.sampled_from([sympy.cos, sympy.sin, sympy.Abs, sympy.atan])),
    )


numbers = st.fractions(-30, 30, max_denominator=12).map(sympy.Rational)
formulas = st.recursive(
    st.sampled_from([x, y1, phi, sympy.pi, sympy.EulerGamma]) | numbers, _compound, max_leaves=8
)


@settings(max_examples=120)
@given(formulas, st.sampled_from([sympy.sstr, sympy.latex, sympy.mathematica_code]))
def test_a_printed_formula_parses_to_the_same_value_and_so_does_its_echo(expression, printer):
    assume(sympy.count_ops(expression) < 25)
    formula = parse(printer(expression), NAMES)
    expected = float(expression.evalf(30, subs=POINT))
    assert abs(enclose(formula.expression, POINT, 128) - expected) < 1e-12 * (1 + abs(expected))
    assert parse(formula.echo, NAMES).expression == formula.expression


PLAIN = "x y_1 φ 0 1 2 9 999 0.5 1e3 pi I e + - * / ^ ** ( ) [ ] | , . ' ² ⁻¹ ₁ ½ √ ... O( = > and (x)"
PLAIN += " ± +- (3) 2. *^ ` {,} 000 %pi ArcTan acos O[ oo) ≈"
LATEX = (
    r"log cos tan exp atan2 sign G G_{(0,0),(1,2)} \frac \sqrt \over \bar \left \right \Big \{ \} { } _ {2}"
)
PIECES = [*PLAIN.split(), *LATEX.split(), r"\\", r"\rm", "&", r"\overline", r"\,", r"\[Pi]"]
junk = st.text(max_size=20) | st.lists(st.sampled_from([*PIECES, " "]), max_size=9).map("".join)


@settings(max_examples=600)
@given(junk)
def test_junk_is_read_or_refused_but_never_crashes(text):
    functions = {"G": sympy.Function("G")}
    with suppress(InputError):
        assert all(condition.is_Relational for condition in parse_conditions(text, NAMES))
    try:
        formula = parse(text, NAMES, functions)
    except InputError:
        return
    assert parse(formula.echo, NAMES, functions).expression == formula.expression
