"""A normal form written for a reader."""

import sympy

from verification.formulas.algebra.field import Field
from verification.formulas.algebra.quotient import Quotient


def grouped(field: Field, value: Quotient) -> sympy.Expr:
    """Return the value with one factored coefficient for each product of logarithms, roots and angles."""
    ring = field.ring
    # A cosine or an exponential that also stands below the line is factored with the coefficient.
    below = {index for part in value.polynomials()[1:] for index in ring.used(part)}
    factored = {i for i in below if isinstance(ring.generators[i].expression, sympy.cos | sympy.exp)}
    functions = [
        index
        for index, generator in ring.used(value.numerator).items()
        if generator.expression.free_symbols and not generator.expression.is_Symbol and index not in factored
    ]
    groups = ring.collect(value.numerator, functions)
    return sympy.Add(
        *(ring.to_sympy(monomial) * value.over_same(rest).to_sympy() for monomial, rest in groups)
    )
