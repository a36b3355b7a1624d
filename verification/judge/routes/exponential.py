"""A claim with an order in a strip of a given width, along which every quantity settles exponentially."""

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.formulas.algebra.expansion import expansion
from verification.formulas.algebra.normal_form import is_zero
from verification.judge.finding import Finding, Witness
from verification.judge.sides import open_quantities, typed_values, with_closed_forms

ROUTE = "series"

_WHY = "along a strip of a given width, a correlator settles faster than any power"
_ADVICE = "for the scaling limit put symbols in the width, as in strip-W; for values, drop the order"


def is_needed(claim: Claim) -> bool:
    return any(one.symbols and one.layout.has_fixed_width for one in claim.quantities.values())


def refute_powers(claim: Claim) -> Finding:
    """Refute a term that no limit of the quantities could match. Nothing passes: an order is blind here."""
    assert claim.order is not None
    order, filled = claim.order, with_closed_forms(claim)
    limits = open_quantities(filled)
    difference = filled.subject - filled.formula
    # A limit may be zero, and then the logarithm or the inverse of a quantity does not settle.
    if all(claim.quantities[one].layout.has_fixed_width for one in limits) and difference.is_polynomial(
        *limits
    ):
        try:
            terms = expansion(difference, claim.symbols, order, claim.conditions, {*limits, *claim.constants})
        except UndecidedError:
            terms = {}
        for n, term in terms.items():
            if _cannot_vanish(term, claim):
                gap = term.xreplace(typed_values(claim.decimals))
                witness = Witness(str(-gap), "0", str(gap), degree=-n if isinstance(n, int) else float(-n))
                reason = f"the two sides differ at degree {-n}: {_WHY}"
                return Finding(ROUTE, "fail", "exact", reason, witness=witness, notes=(_ADVICE,))
    return Finding(ROUTE, "undecided", "none", f"{_WHY}, and an order does not test how: {_ADVICE}")


def _cannot_vanish(term: sympy.Expr, claim: Claim) -> bool:
    """It holds no limit and no unknown; and a decimal only as a factor, which cannot stand for zero."""
    nonzero = {decimal.symbol for decimal in claim.decimals if decimal.low * decimal.high > 0}
    rest = sympy.Mul(*(factor for factor in sympy.Mul.make_args(term) if factor not in nonzero))
    return rest.free_symbols <= set(claim.symbols) and is_zero(rest, claim.symbols, claim.conditions) is False
