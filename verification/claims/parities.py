"""On the honeycomb a quantity has one form where x + y is even and another where it is odd.

A claim is then judged in each class of positions that no such sign tells apart.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import prod

import sympy

from verification.claims.claim import Claim
from verification.errors import InputError, UndecidedError
from verification.formulas.algebra.expansion import far_away
from verification.formulas.algebra.region import Region
from verification.formulas.parity import Residues, alternating, in_each_case, sign_of, signs_in, with_residues
from verification.quantities.quantity import Quantity


@dataclass(frozen=True)
class ParityClass:
    #: One position of the class; empty if the claim has nothing to do with parities.
    residues: Residues = field(default_factory=dict)
    #: (-1)^n throughout the class, for each sum n of symbols that matters.
    signs: Mapping[sympy.Expr, int] = field(default_factory=dict)

    def put_in(self, expression: sympy.Expr) -> sympy.Expr:
        return with_residues(expression, self.residues)

    @property
    def place(self) -> str:
        words = [f"{n} is {'even' if sign > 0 else 'odd'}" for n, sign in self.signs.items()]
        return f" where {' and '.join(words)}" * bool(words)


def parity_classes(claim: Claim) -> list[ParityClass]:
    """Return the classes that the conditions allow."""
    if not (exponents := _of_quantities(claim.quantities.values())):
        return [ParityClass()]
    written = sympy.Tuple(claim.subject, claim.formula, *claim.parity_conditions)
    exponents += sorted(signs_in(written, claim.symbols).values(), key=str)
    sums = dict.fromkeys(power.exp for n in exponents for power in alternating(n).atoms(sympy.Pow))
    classes: dict[tuple[int, ...], ParityClass] = {}
    for values in product((0, 1), repeat=len(claim.symbols)):
        residues = dict(zip(claim.symbols, values, strict=True))
        signs = {n: sign_of(n, residues) for n in sums}
        classes.setdefault(tuple(signs.values()), ParityClass(residues, signs))
    return [one for one in classes.values() if all(_allows(c, one) for c in claim.parity_conditions)]


def joined(classes: Sequence[ParityClass], values: Sequence[sympy.Expr]) -> sympy.Expr:
    """Return one expression that has each value in its class."""
    if len(set(values)) == 1:
        return values[0]
    indicators = (prod((1 + s * alternating(n)) / 2 for n, s in one.signs.items()) for one in classes)
    return sympy.Add(*(indicator * value for indicator, value in zip(indicators, values, strict=True)))


def sorted_by_parity(
    conditions: Iterable[sympy.Rel],
    quantities: Iterable[Quantity],
    symbols: Sequence[sympy.Symbol],
    order: int | None,
    ranges: Mapping[sympy.Symbol, range],
) -> tuple[tuple[sympy.Rel, ...], tuple[sympy.Rel, ...]]:
    """Return the conditions that bound the region, and those such as (-1)^(x + y) > 0 that pick parities."""
    bounding, picking = [], []
    has_parities = bool(_of_quantities(quantities))
    for condition in conditions:
        gaps = in_each_case(condition.lhs - condition.rhs, symbols) if has_parities else []
        if not (gaps and signs_in(condition, symbols)):
            bounding.append(condition)
        elif ranges or not any(gap.free_symbols for gap in gaps):
            picking.append(condition)
        else:
            bounding.append(_far_away([condition.func(gap, 0) for gap in gaps], symbols, order is not None))
    return tuple(bounding), tuple(picking)


def _far_away(cases: list[sympy.Rel], symbols: Sequence[sympy.Symbol], is_asymptotic: bool) -> sympy.Rel:
    """Return one case of a condition such as r > 10, if far away they all say the same."""
    try:
        if is_asymptotic and len({far_away(Region.where(symbols, [case])).positive for case in cases}) == 1:
            return cases[0]
    except UndecidedError:
        pass
    raise InputError(
        "this bounds the even and the odd sites differently, as r and phi do on the honeycomb: "
        "bound the coordinates themselves, and pick a parity by a condition such as (-1)^(x + y) > 0"
    )


def _of_quantities(quantities: Iterable[Quantity]) -> list[sympy.Expr]:
    return [n for quantity in quantities if quantity.symbols for n in quantity.parities]


def _allows(condition: sympy.Rel, one: ParityClass) -> bool:
    return bool(condition.func(one.put_in(condition.lhs - condition.rhs), 0))
