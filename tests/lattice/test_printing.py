import sympy
from hypothesis import given
from hypothesis import strategies as st

from sandpile_lcft.printing import plain_text

X, Y = sympy.symbols("x y")
LEAVES = [X, Y, sympy.pi, sympy.I, sympy.EulerGamma, sympy.log(2), sympy.Float(0.25), sympy.Function("f")(1)]
LEAVES += [sympy.Rational(p, q) for p in (-3, 1, 2) for q in (1, 7)]


def grown(parts):
    lists = st.lists(parts, min_size=2, max_size=4)
    powers = st.builds(sympy.Pow, parts, st.sampled_from([-2, -1, 3, sympy.S.Half, X]))
    return lists.map(lambda a: sympy.Add(*a)) | lists.map(lambda a: sympy.Mul(*a)) | powers


@given(st.lists(st.recursive(st.sampled_from(LEAVES), grown, max_leaves=8), min_size=5, max_size=8))
def test_the_text_is_sympys_own(parts):
    for expression in (*parts, sympy.Add(*parts), parts[0] + sympy.O(X**2)):
        assert plain_text(expression) == str(expression)
