"""The normal forms of an expression, one for each choice of the signs that the conditions leave open."""

from collections.abc import Iterator
from functools import partial
from itertools import islice

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.formulas.algebra.domain import Domain, is_nonzero_at
from verification.formulas.algebra.field import Field
from verification.formulas.algebra.quotient import Quotient
from verification.formulas.algebra.ring import Ring, in_a_ring
from verification.formulas.algebra.signs import SignNeededError
from verification.formulas.algebra.translation import Translation

MAX_CASES = 256


def cases(expression: sympy.Expr, domain: Domain) -> Iterator[tuple[Field, Quotient]]:
    """Cover the domain; raise UndecidedError unless it has points and the expression is defined on it."""
    if next(domain.points(), None) is None:
        raise UndecidedError(f"no position was found where {domain}")
    pending = [domain]
    for _ in range(2 * MAX_CASES):
        if not pending:
            return
        case = pending.pop()
        try:
            found = in_a_ring(partial(_normal_form, expression, case, domain))
        except SignNeededError as needed:
            pending += [case.with_positive(sign * needed.expression) for sign in (-1, 1)]
            continue
        if found is not None:
            yield found
    raise UndecidedError(f"the signs in the formula make more than {MAX_CASES} cases")


def _normal_form(
    expression: sympy.Expr, case: Domain, whole: Domain, ring: Ring
) -> tuple[Field, Quotient] | None:
    """Return None for a case that the conditions exclude."""
    field = Field(ring, case, by_cases=True)
    translate = Translation(field)
    for condition in whole.positive:
        if whole.row(condition) is None:
            value = translate(condition)
            if field.is_real(value) and field.signs.of(value) == -1:
                _require_nonzero_factors(field, whole)
                return None
    result = translate(expression)
    _require_nonzero_factors(field, case)
    return field, result


def doubtful_factors(field: Field) -> Iterator[tuple[sympy.Expr, bool]]:
    """Yield (factor, is analytic) for what must not vanish but might, by a relation unknown to the ring."""
    ring = field.ring
    for factor in (ring.divisors | field.signs.assumed_nonzero).values():
        generators = ring.used(factor).values()
        if not all(g.independent for g in generators):
            yield ring.to_sympy(factor), all(g.analytic for g in generators)


def _require_nonzero_factors(field: Field, domain: Domain) -> None:
    for factor, analytic in doubtful_factors(field):
        points = list(islice(domain.points(factor.free_symbols), 12)) if factor.free_symbols else [{}]
        if not (analytic and points and all(is_nonzero_at(factor, point) for point in points)):
            raise UndecidedError(f"{factor} must not be zero, and that could not be shown")


def require_provisos(field: Field) -> None:
    """Check, case by case, what a field without case distinctions took on trust."""
    inverses = [sympy.Pow(factor, -1, evaluate=False) for factor, _ in doubtful_factors(field)]
    for proviso in dict.fromkeys([sympy.S.One, *field.provisos, *inverses]):
        for _ in cases(proviso, field.domain):
            pass
