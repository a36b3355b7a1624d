"""The terms of a formula, at any depth within it, and the formula with one of them changed."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import product
from textwrap import shorten

import sympy
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from verification.claims.claim import Claim

#: A change is probed by no more than this, which crosses no pole and no branch of an ordinary formula.
_SLIGHT = sympy.Rational(1, 2**20)


@dataclass(frozen=True)
class Change:
    """The least change of one term: doubling it or, if it holds a long number, that number's last digit."""

    term: sympy.Expr
    #: The expression with that term changed slightly.
    probe: sympy.Basic
    #: How many times the probe's change the least change is.
    weight: sympy.Rational

    @property
    def unresolved(self) -> str:
        return f"the term {shortened(self.term)} is not resolved"


def changes_of(sides: sympy.Tuple) -> Iterator[Change]:
    """Yield one for each place where a term stands in either side. A sign() has no terms, only branches."""
    for index, side in enumerate(sides):
        for term, scaled in _places(side, is_sum=True):
            least = sympy.Rational(1, max(map(_height, _own_numbers(term)), default=1))
            slight = min(least, _SLIGHT)
            probe = sympy.Tuple(*sides[:index], scaled.xreplace({_FACTOR: 1 + slight}), *sides[index + 1 :])
            yield Change(term, probe, least / slight)


_FACTOR = sympy.Dummy()


def _places(part: sympy.Expr, is_sum: bool) -> Iterator[tuple[sympy.Expr, sympy.Expr]]:
    """Yield each term, and the part with a factor before that term."""
    if is_sum and not part.is_Add and part != 0:
        yield part, _FACTOR * part
    for index, inner in enumerate(() if isinstance(part, sympy.sign) else part.args):
        for term, scaled in _places(inner, part.is_Add or _holds_a_sum(part)):
            yield term, part.func(*part.args[:index], scaled, *part.args[index + 1 :])


def _own_numbers(term: sympy.Expr) -> Iterator[sympy.Rational]:
    """Yield the numbers of a term that are in no further sum."""
    if term.is_Rational:
        yield term
    for part in () if term.is_Add or isinstance(term, sympy.sign) else term.args:
        yield from _own_numbers(part)


def _height(number: sympy.Rational) -> int:
    """A fraction p/q can be tuned to about one part in p q; or in p, if q is a mere scale as in 3/1024."""
    return max(abs(number.p) * min(abs(number.p), number.q), 1)


def _holds_a_sum(part: sympy.Expr) -> bool:
    """An exponent or a phase is a sum even with one term: exp(1/r^4) is 1 + 1/r^4 + ..."""
    return isinstance(part, sympy.exp | sympy.cos | sympy.sin | HyperbolicFunction)


def all_terms(whole: sympy.Expr) -> Counter[sympy.Expr]:
    """Count the terms of the sum, and of all the sums within it."""
    terms = [term for term in sympy.Add.make_args(whole) if term != 0]
    return sum(map(inner_terms, terms), Counter(terms))


def inner_terms(part: sympy.Expr) -> Counter[sympy.Expr]:
    counts = (all_terms(one) if one.is_Add or _holds_a_sum(part) else inner_terms(one) for one in part.args)
    return sum(counts, Counter())


def doubled(term: sympy.Expr, whole: sympy.Expr) -> sympy.Expr:
    """Return the sum with the term doubled wherever it stands, in a denominator or a function too."""

    def within(part: sympy.Expr) -> sympy.Expr:
        is_sum = _holds_a_sum(part)
        arguments = tuple(doubled(term, one) if one.is_Add or is_sum else within(one) for one in part.args)
        return part if arguments == part.args else part.func(*arguments)

    return sympy.Add(*(2 * one if one == term else within(one) for one in sympy.Add.make_args(whole)))


def split_by(expression: sympy.Expr, symbols: Collection[sympy.Symbol]) -> dict[sympy.Expr, sympy.Expr]:
    """Multiply out just far enough to have a factor, free of the symbols, for each function of them.

    >>> a, b, x = sympy.symbols("a b x")
    >>> split_by((x + 1) * (a + 2) * b + x, [a, b])
    {1: x, b: 2*x + 2, a*b: x + 1}
    """
    one = sympy.S.One
    if expression.free_symbols.isdisjoint(symbols):
        return {one: expression}
    if expression.is_Add:
        pairs = [pair for term in expression.args for pair in split_by(term, symbols).items()]
    elif expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer and expression.exp > 1):
        factors = expression.args if expression.is_Mul else [expression.base] * int(expression.exp)
        pairs = [(one, one)]
        for factor in factors:
            products = product(_gathered(pairs).items(), split_by(factor, symbols).items())
            pairs = [(f * g, v * w) for (f, v), (g, w) in products]
    else:
        return {expression: one}
    return _gathered(pairs)


def _gathered(pairs: list[tuple[sympy.Expr, sympy.Expr]]) -> dict[sympy.Expr, sympy.Expr]:
    sums: dict[sympy.Expr, list[sympy.Expr]] = {}
    for function, factor in pairs:
        sums.setdefault(function, []).append(factor)
    return {function: sympy.Add(*factors) for function, factors in sums.items()}


def is_linear(claim: Claim, symbols: Collection[sympy.Symbol]) -> bool:
    def power(part: sympy.Expr) -> int:
        if part.free_symbols.isdisjoint(symbols) or part.is_Symbol:
            return int(part in symbols)
        return max(map(power, part.args)) if part.is_Add else sum(map(power, part.args)) if part.is_Mul else 2

    return max(power(claim.subject), power(claim.formula)) <= 1


def shortened(term: sympy.Expr) -> str:
    return shorten(str(term), 160, placeholder=" ...")
