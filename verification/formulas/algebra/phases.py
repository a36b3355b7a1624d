"""The argument of a sine or an exponential, as a sum of multiples of a few units.

So sin(π (y2 - y1)/W) and cos(2 π y1/W) are polynomials in the same generators.
"""

from dataclasses import dataclass

import sympy
from flint import fmpq

from verification.formulas.algebra.field import Field
from verification.formulas.algebra.quotient import Quotient


@dataclass(frozen=True)
class Phase:
    unit: Quotient
    multiple: fmpq
    #: Whether the unit is a ratio such as π y/W, over the one denominator that such units have.
    is_plain_ratio: bool


def phases(field: Field, argument: Quotient) -> list[Phase]:
    """Return the summands, with all that divides out taken apart: (W - y)/W is 1 - y/W."""
    whole, rest = argument.cancelled().divided()
    keys = list(rest.denominator.elements()) if rest else []
    is_plain = len(keys) == 1 and field.is_rational_function(
        Quotient(field.ring, field.ring.divisors[keys[0]])
    )
    is_plain = is_plain and field.common_width(keys[0])
    found = []
    for part in (whole, rest):
        for exponents, multiple in part.numerator.terms():
            unit = part.over_same(field.ring.context.from_dict({exponents: 1})).cancelled()
            is_ratio = all(g.expression in (sympy.pi, *field.domain.symbols) for g in field.generators(unit))
            found.append(Phase(unit, multiple, is_plain and is_ratio and part is rest))
    return found


def in_steps(field: Field, phase: Phase) -> tuple[Quotient, int, bool]:
    """Return a step that serves all multiples of the unit, their number here, and if it is independent."""
    unit, denominator = phase.unit.to_sympy(), int(phase.multiple.q)
    parts = field.ring.parts_of(unit, denominator)
    is_independent = parts is not None and (phase.is_plain_ratio or unit.is_Symbol)
    parts = parts or denominator
    return phase.unit * fmpq(1, parts), int((phase.multiple * parts).p), is_independent
