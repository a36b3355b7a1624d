"""How far an asymptotic claim reaches: its order, and the O(...) that may end it."""

from collections.abc import Iterable, Mapping
from math import ceil

import sympy

from sandpile_lcft.errors import InputError, UndecidedError
from verification.claims.claim import Remainder
from verification.claims.keys import Entry
from verification.claims.limits import MAX_ORDER
from verification.claims.scope import Scope
from verification.formulas.algebra.expansion import growth
from verification.formulas.parity import in_each_case, with_plain_signs
from verification.formulas.reading.grammar import Formula


def read_remainder(formula: Formula, symbols: tuple[sympy.Symbol, ...], scope: Scope) -> Remainder | None:
    if formula.remainder is None:
        return None
    inside = [scope.quantities.get(symbol) for symbol in formula.remainder.free_symbols]
    if any(quantity and quantity.symbols for quantity in inside):
        raise InputError("O(...) takes powers and logarithms of the coordinates, not a derived quantity")
    cases = in_each_case(with_plain_signs(formula.remainder, symbols), symbols)
    try:
        sizes = {growth(_in_size(case), symbols) for case in cases}
    except UndecidedError:
        sizes = set()
    if len(sizes) != 1:
        raise InputError("O(...) takes a power of a distance times a whole power of its logarithm")
    return Remainder(*sizes.pop(), cases[0])


def _in_size(expression: sympy.Expr) -> sympy.Expr:
    """Only the size of a remainder counts, so a logarithm or root is taken of the modulus."""
    return expression.replace(
        lambda part: isinstance(part, sympy.log) or (part.is_Pow and not part.exp.is_Integer),
        lambda part: part.func(sympy.Abs(part.args[0], evaluate=False), *part.args[1:], evaluate=False),
    )


def read_order(entry: Entry, formula: Formula, remainder: Remainder | None, has_symbols: bool) -> int | None:
    implied = None if remainder is None else ceil(-remainder.degree) - 1
    order = entry.values.get("order", implied)
    with entry.blaming("order" if "order" in entry.values else "formula"):
        if implied is not None and implied < 0:
            raise InputError(
                "O(...) must fall as a power of the distance, since a degree is judged whole, with all its "
                "logarithms: write out the term of degree 0, and give the order 0"
            )
        if implied is not None and order != implied:
            raise InputError(f"the order is {order}, but the formula's O(...) means {implied}: keep one")
        if order is None and has_symbols and formula.has_dots:
            raise InputError("a formula that ends in '...' needs an order, or a last term such as O(r^-6)")
        if order is None and entry.values.get("sweep"):
            raise InputError("a sweep needs an order")
        if order is not None and not has_symbols:
            raise InputError("an order needs a symbol that grows, as in 1@0,0 1@r,0; without one, drop it")
        if order is not None and not 0 <= order <= MAX_ORDER:
            raise InputError(f"the order {order} is outside the limits of 0 to {MAX_ORDER}")
    return order


def is_same_size(
    remainder: Remainder, values: Mapping[sympy.Symbol, sympy.Expr], symbols: Iterable[sympy.Symbol]
) -> bool:
    """Tell whether the O(...) keeps its size with these values put in. O(x/y^5) does not, at x = 0."""
    try:
        return growth(_in_size(remainder.size.xreplace(values)), symbols) == (
            remainder.degree,
            remainder.logarithms,
        )
    except UndecidedError:
        return False
