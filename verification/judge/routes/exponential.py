"""A claim with an order on a quantity that settles exponentially: along a strip, or with a mass."""

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.formulas.algebra.expansion import expansion
from verification.formulas.algebra.normal_form import is_zero
from verification.judge.finding import Finding, Witness
from verification.judge.sides import open_quantities, typed_values, with_closed_forms

ROUTE = "series"


def is_needed(claim: Claim) -> bool:
    return any(one.symbols and one.growth.exponential for one in claim.quantities.values())


def refute_powers(claim: Claim) -> Finding:
    """Refute a term that no limit of the quantities could match. Nothing passes: an order is blind here."""
    assert claim.order is not None
    order, filled = claim.order, with_closed_forms(claim)
    limits = open_quantities(filled)
    where, advice = next(filter(None, (one.growth.exponential for one in claim.quantities.values())))
    why = f"{where}, a correlator settles faster than any power"
    difference = filled.subject - filled.formula
    # A limit may be zero, and then the logarithm or the inverse of a quantity does not settle.
    settle = (not one.symbols or one.growth.exponential for one in map(claim.quantities.__getitem__, limits))
    if all(settle) and difference.is_polynomial(*limits):
        try:
            terms = expansion(difference, claim.symbols, order, claim.conditions, {*limits, *claim.constants})
        except UndecidedError:
            terms = {}
        for n, term in terms.items():
            if _cannot_vanish(term, claim):
                gap = term.xreplace(typed_values(claim.decimals))
                witness = Witness(str(-gap), "0", str(gap), degree=-n if isinstance(n, int) else float(-n))
                reason = f"the two sides differ at degree {-n}: {why}"
                return Finding(ROUTE, "fail", "exact", reason, witness=witness, notes=(advice,))
    return Finding(ROUTE, "undecided", "none", f"{why}, and an order does not test how: {advice}")


def _cannot_vanish(term: sympy.Expr, claim: Claim) -> bool:
    """It holds no limit and no unknown; and a decimal only as a factor, which cannot stand for zero."""
    nonzero = {decimal.symbol for decimal in claim.decimals if decimal.low * decimal.high > 0}
    rest = sympy.Mul(*(factor for factor in sympy.Mul.make_args(term) if factor not in nonzero))
    return rest.free_symbols <= set(claim.symbols) and is_zero(rest, claim.symbols, claim.conditions) is False
