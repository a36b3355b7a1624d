"""If one of these fails after an upgrade of sympy, mend sandpile_lcft/sympy_internals.py."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from sandpile_lcft.sympy_internals import ValuedLike, as_it_stands, evaluable, packed, plain_text, unpacked

X, Y = sympy.symbols("x y")


@pytest.mark.parametrize("built", [X + 2 * Y - 1, 3 * X / sympy.pi])
def test_an_expression_built_as_it_stands_is_sympys_own(built):
    again = as_it_stands(built.func, built.args)
    assert (again, hash(again), again.is_commutative) == (built, hash(built), True)


def test_an_expression_crosses_to_a_worker_unevaluated():
    x, d = sympy.Symbol("x", positive=True), sympy.Dummy("d")
    with sympy.evaluate(False):
        expressions = [x - x, sympy.log(sympy.S.One) * d / d, sympy.Abs(x) ** 1, sympy.Lt(-x, x)]
    expressions += [sympy.Function("f")(x).diff(x), sympy.Piecewise((1, d > 0), (x, True))]
    assert unpacked(packed(expressions)) == expressions


def test_a_cancelling_sum_has_its_value_also_after_a_crossing():
    plain = sympy.Rational(str(sympy.pi.evalf(201))) - sympy.pi
    expected = float(plain.evalf(15, maxn=1000))
    assert float(plain) != pytest.approx(expected, abs=0), "sympy copes by itself now: delete CancellingSum"
    for total in (evaluable(plain), unpacked(packed(evaluable(plain)))):
        assert (total, str(total), hash(total)) == (plain, str(plain), hash(plain))
        assert float(total) == pytest.approx(expected, abs=0)
        assert float((X * total).evalf().coeff(X)) == pytest.approx(expected, abs=0)


LEAVES = [X, Y, sympy.pi, sympy.I, sympy.EulerGamma, sympy.log(2), sympy.Float(0.25), sympy.Function("f")(1)]
LEAVES += [sympy.Rational(p, q) for p in (-3, 1, 2) for q in (1, 7)]


def grown(parts):
    lists = st.lists(parts, min_size=2, max_size=4)
    powers = st.builds(sympy.Pow, parts, st.sampled_from([-2, -1, 3, sympy.S.Half, X]))
    return lists.map(lambda a: sympy.Add(*a)) | lists.map(lambda a: sympy.Mul(*a)) | powers


@given(st.lists(st.recursive(st.sampled_from(LEAVES), grown, max_leaves=8), min_size=5, max_size=8))
def test_the_quick_text_is_sympys_own(parts):
    for expression in (*parts, sympy.Add(*parts), parts[0] + sympy.O(X**2)):
        assert plain_text(expression) == str(expression)


def test_a_function_of_our_own_has_the_values_of_its_original():
    class Factorial(ValuedLike):
        original = sympy.gamma

    assert abs(Factorial(sympy.S.Half).evalf(30) ** 2 - sympy.pi) < 1e-28
