"""Reading a formula from a cold start, and deciding a large identity, each beside sympy."""

import subprocess
import sys
import time

import sympy

from verification.formulas.algebra.normal_form import is_zero

FIRST_PARSE = """
import time, sympy
start = time.process_time()
{}
print(time.process_time() - start)
"""
OURS = """
from verification.formulas.reading.grammar import parse
parse("-P1**2/(2*r**4)", {name: sympy.Symbol(name) for name in ("P1", "r")})
"""
SYMPYS = 'sympy.parse_expr("-P1**2/(2*r**4)")'
COORDINATES = x, y, a, b, c = sympy.symbols("x y a b c")


def first_parse(code: str) -> float:
    return float(subprocess.check_output([sys.executable, "-c", FIRST_PARSE.format(code)]))


def hidden_zero(count: int) -> sympy.Expr:
    """Return `count` terms, minus the same terms times x^2/(x^2 + y^2) and times y^2/(x^2 + y^2)."""
    first, second = x**2 + y**2, (x - a) ** 2 + (y - b) ** 2
    factors = [1, sympy.EulerGamma, sympy.log(2), sympy.log(first), sympy.log(second)]
    terms = [
        x ** (k % 7)
        * c ** (k % 3)
        * factors[k % 5]
        / (sympy.pi ** (k % 9) * first ** (k % 13) * second ** (k % 4))
        for k in range(count)
    ]
    return sympy.Add(*terms) - sympy.Add(*(term * part**2 / first for term in terms for part in (x, y)))


def main() -> None:
    print(f"import and first parse: {first_parse(OURS):.3f} s; sympy.parse_expr: {first_parse(SYMPYS):.3f} s")
    for count in (3, 300):
        expression = hidden_zero(count)
        start = time.process_time()
        assert is_zero(expression, COORDINATES)
        print(f"is_zero, {3 * count} terms: {time.process_time() - start:.3f} s")
    expression = hidden_zero(3)
    start = time.process_time()
    assert sympy.cancel(expression) == 0
    print(f"sympy.cancel, 9 terms: {time.process_time() - start:.3f} s")


if __name__ == "__main__":
    main()
