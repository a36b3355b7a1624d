"""A formula with a modulus or a sign has several branches, and a direction tests only the one it is in."""

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.parities import ParityClass
from verification.formulas.algebra.breaks import breaks_in
from verification.formulas.algebra.cases import cases
from verification.formulas.algebra.domain import Domain
from verification.formulas.algebra.expansion import far_away
from verification.formulas.algebra.normal_form import decide
from verification.judge.sides import closed_forms, typed_values

_MOST_BRANCHES = 16

Branch = tuple[sympy.Rel, ...]


def branches_of(claim: Claim, parity: ParityClass) -> list[Branch]:
    """Return the further conditions of each part of the region within which no side changes its form."""
    sides = parity.put_in(sympy.Tuple(claim.subject, claim.formula))
    numbers = {**closed_forms(claim), **typed_values(claim.decimals)}
    breaks = [parity.put_in(one.xreplace(numbers)) for one in breaks_in(sides)]
    breaks = [one for one in breaks if len(one.free_symbols) > 1 and one.free_symbols <= set(claim.symbols)]
    if not breaks:
        return [()]
    whole = far_away(Domain.where(claim.symbols, claim.conditions))
    moduli = sympy.Add(*(sympy.Dummy() * sympy.Abs(one, evaluate=False) for one in breaks))
    found = [field.domain.positive[len(whole.positive) :] for field, _ in cases(moduli, whole)]
    branches = [tuple(sympy.Gt(f, 0, evaluate=False) for f in one) for one in found if _may_be(claim, one)]
    if len(branches) > _MOST_BRANCHES:
        raise UndecidedError(f"the formula has more than {_MOST_BRANCHES} branches")
    return branches


def _may_be(claim: Claim, positive: tuple[sympy.Expr, ...]) -> bool:
    """Tell whether the functions can all be positive far away, as far as that can be shown."""
    conditions = [*claim.conditions, *(sympy.Gt(one, 0, evaluate=False) for one in positive)]
    try:
        far_away(Domain.where(claim.symbols, conditions))
    except UndecidedError:
        return False
    return not any(_is_a_negative_wave(claim, one) for one in positive)


def _is_a_negative_wave(claim: Claim, function: sympy.Expr) -> bool:
    """A sine is negative while its phase stays between -π and 0, which the algebra does not know."""
    sign, wave = function.as_coeff_Mul()
    if not isinstance(wave, sympy.sin | sympy.cos):
        return False
    phase = sympy.sign(sign) * (wave.args[0] + (sympy.pi / 2 if isinstance(wave, sympy.cos) else 0))
    room = -phase * (phase + sympy.pi)
    return decide(sympy.Abs(room) - room, claim.symbols, claim.conditions, far=True).is_zero is True
