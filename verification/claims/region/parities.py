"""A claim may have one form where x + y is even and another where it is odd.

On the honeycomb its quantities do, and on any lattice a sign such as (-1)^x makes it so. It is then judged in
each class of positions that no such sign tells apart.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from math import prod

import sympy

from verification.claims.claim import Claim
from verification.formulas.parity import (
    Residues,
    alternating,
    in_each_case,
    sign_of,
    signs_in,
    with_plain_signs,
    with_residues,
)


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
        return f" where {' and '.join(words)}" if words else ""

    @property
    def filters(self) -> tuple[sympy.Rel, ...]:
        return tuple(sympy.Eq(alternating(n), sign, evaluate=False) for n, sign in self.signs.items())


def with_parities(claim: Claim) -> Claim:
    """Return the claim with its signs written as (-1)^n, and the conditions on parities as its filters."""
    filters = tuple(
        condition
        for condition in claim.conditions
        if not any(gap.free_symbols for gap in in_each_case(condition.lhs - condition.rhs, claim.symbols))
    )
    claim = replace(claim, conditions=tuple(c for c in claim.conditions if c not in filters), filters=filters)
    if not (claim.is_on_lattice or filters):  # its symbols may be any positive numbers
        return claim
    subject, formula = (with_plain_signs(side, claim.symbols) for side in (claim.subject, claim.formula))
    return replace(claim, subject=subject, formula=formula)


def parity_classes(claim: Claim) -> list[ParityClass]:
    """Return the classes that the filters allow."""
    exponents = [
        n for quantity in claim.quantities.values() if quantity.symbols for n in quantity.layout.parities
    ]
    written = sympy.Tuple(claim.subject, claim.formula, *claim.filters)
    exponents += sorted(signs_in(written, claim.symbols).values(), key=str)
    filters = () if claim.ranges else claim.filters
    return [one for one in classes_of(exponents, claim.symbols) if all(_allows(c, one) for c in filters)]


def classes_of(exponents: Iterable[sympy.Expr], symbols: Sequence[sympy.Symbol]) -> list[ParityClass]:
    """Return the classes in which each of these integers is either even or odd."""
    if not (exponents := list(exponents)):
        return [ParityClass()]
    sums = dict.fromkeys(n for one in exponents for n in signs_in(alternating(one), symbols).values())
    classes: dict[tuple[int, ...], ParityClass] = {}
    for values in product((0, 1), repeat=len(symbols)):
        residues = dict(zip(symbols, values, strict=True))
        signs = {n: sign_of(n, residues) for n in sums}
        classes.setdefault(tuple(signs.values()), ParityClass(residues, signs))
    return list(classes.values())


def joined(classes: Sequence[ParityClass], values: Sequence[sympy.Expr]) -> sympy.Expr:
    """Return one expression that has each value in its class."""
    if len(set(values)) == 1:
        return values[0]
    indicators = (prod((1 + s * alternating(n)) / 2 for n, s in one.signs.items()) for one in classes)
    return sympy.Add(*(indicator * value for indicator, value in zip(indicators, values, strict=True)))


def _allows(condition: sympy.Rel, one: ParityClass) -> bool:
    return bool(condition.func(one.put_in(condition.lhs - condition.rhs), 0))
