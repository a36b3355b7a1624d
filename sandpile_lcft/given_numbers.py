"""The number that a user gives for a symbol of a result."""

from decimal import Decimal
from fractions import Fraction

import sympy

from sandpile_lcft.errors import InputError


def exact_number(name: str, value: object) -> sympy.Expr:
    """Return the value of the named symbol, with any float in it as the fraction that it is."""
    try:
        number = sympy.sympify(Fraction(value) if isinstance(value, Decimal) else value, strict=True)
    except (ValueError, OverflowError):
        number = None
    if not isinstance(number, sympy.Expr) or not number.is_number:
        raise InputError(f"the value of {name} must be a number, not {value!r:.60}")
    return number.xreplace({part: sympy.Rational(part) for part in number.atoms(sympy.Float)})
