"""The r⁻⁴ term of a claim on two sites of the plane, as numbers at the displacements that were sampled."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import sympy

from lattice.geometry.events import Moment
from lattice.geometry.graphs import Site, minus
from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.positions import is_position
from verification.formulas.algebra.expansion import expansion
from verification.formulas.algebra.normal_form import is_zero
from verification.judge.sampling.linear_claim import real_value, split_linear
from verification.quantities.heights import Heights
from verification.quantities.sampled.pair_table import CONTROL_PAIRS, pair_weights

DEGREE = 4

_SCOPE = (
    "sampling judges an asymptotic claim only if it is a fixed combination of two-site quantities on the "
    "plane, without omega and all at one separation such as 0,0 and x,y; for any other, give integer sites"
)


@dataclass(frozen=True, eq=False)
class LeadingTerm:
    """``weights`` · σ(``separation``) = ``claimed`` + Σ unknown × its term in ``free``, through r⁻⁴."""

    claim: Claim
    weights: np.ndarray
    separation: tuple[sympy.Expr, sympy.Expr]
    claimed: sympy.Expr
    free: dict[sympy.Symbol, sympy.Expr]
    #: Why a good fit would not settle the claim, if it would not.
    unseen: str | None

    @classmethod
    def read(cls, claim: Claim, order: int) -> "LeadingTerm":
        if order < DEGREE or any(text.decimals for text in claim.texts.values()):
            raise UndecidedError(
                f"sampling judges the term of degree -{DEGREE}: it needs an order of at least {DEGREE}, "
                "and exact numbers or unknowns in place of decimals"
            )
        pairs = {s: q for s, q in claim.quantities.items() if isinstance(q, Heights) and q.symbols}
        separations = {minus(*pair.event) if len(pair.event) == 2 else None for pair in pairs.values()}
        separation = separations.pop() if len(separations) == 1 else None
        forms = {s: q.closed_form() for s, q in claim.quantities.items() if s not in pairs}
        if separation is None or None in forms.values() or len(claim.symbols) > 3:
            raise UndecidedError(_SCOPE)
        coefficients, rest = split_linear((claim.subject - claim.formula).xreplace(forms), pairs)
        has_offset = any(axis.as_coeff_Add()[0] for axis in separation)
        if has_offset or any(c.free_symbols for c in coefficients):
            raise UndecidedError(_SCOPE)
        weights = np.zeros_like(pair_weights(1, 1))
        for pair, coefficient in zip(pairs.values(), coefficients, strict=True):
            if not pair.space.takes_distant_pair or pair.sinks or pair.request.tree:
                raise UndecidedError(_SCOPE)
            weights += real_value(coefficient, {}) * pair_weights(*pair.event.values())
            if pair.moment is Moment.PROBABILITY:
                means = (
                    Heights.read({(0, 0): height}, "plane", Moment.PROBABILITY).exact({})
                    for height in pair.event.values()
                )
                rest += coefficient * sympy.Mul(*means)
        if np.abs(weights[len(CONTROL_PAIRS) :]).max() <= 1e-9 * np.abs(weights).max():
            raise UndecidedError("the heights above 1 cancel from this claim: write it without them")
        terms = expansion(-rest, claim.symbols, min(order, DEGREE + 1), claim.conditions)
        leading = sympy.Add(*(terms[n] for n in terms if n <= DEGREE))
        unknowns = sorted({*claim.unknowns, *leading.free_symbols} - {*claim.symbols}, key=str)
        shapes, claimed = split_linear(leading, unknowns)
        others = [n for n in terms if n != DEGREE and not is_zero(terms[n], claim.symbols, claim.conditions)]
        unseen = f"sampling cannot vouch for the term of degree {-others[0]}" if others else None
        if claim.remainder and (claim.remainder.degree, claim.remainder.logarithms) < (-DEGREE - 1, 0):
            unseen = "sampling cannot vouch for the O(...): give an order in its place"
        if order > DEGREE + 1:
            unseen = f"sampling cannot resolve the terms of degree -{DEGREE + 2} and beyond"
        return cls(claim, weights, separation, claimed, dict(zip(unknowns, shapes, strict=True)), unseen)

    def tabulated(self, displacements: list[Site]) -> tuple[list[Site], np.ndarray, bool]:
        """Return the displacements where the claim has a position, with ``claimed`` and each ``free``.

        The flag tells whether positions that are images of each other get the same values.
        """
        symbols, terms = self.claim.symbols, (self.claimed, *self.free.values())
        rows: dict[Site, list[float]] = {}
        is_symmetric = True
        for values in product(range(1, max(map(max, displacements)) + 1), repeat=len(symbols)):
            point = dict(zip(symbols, map(sympy.Integer, values), strict=True))
            y, x = sorted(abs(int(axis.xreplace(point))) for axis in self.separation)
            if (x, y) in displacements and is_position(self.claim, point):
                row = [real_value(term, point) for term in terms]
                is_symmetric &= np.allclose(row, rows.setdefault((x, y), row), rtol=1e-12, atol=0)
        if not rows:
            raise UndecidedError("the claim has no position at the short distances that sampling resolves")
        return list(rows), np.array(list(rows.values())).T, is_symmetric
