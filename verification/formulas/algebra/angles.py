"""Angles as generators, and their cosines and sines as algebraic functions."""

from collections.abc import Callable

import sympy
from flint import fmpq

from sandpile_lcft.errors import UndecidedError
from verification.formulas.algebra.field import Field
from verification.formulas.algebra.phases import Phase, in_steps, phases
from verification.formulas.algebra.quotient import Quotient
from verification.formulas.algebra.ring import Generator, rational

Rotation = tuple[Quotient, Quotient]  # (cosine, sine)

_MAX_MULTIPLE = 1000


def angle(field: Field, y: Quotient, x: Quotient) -> Quotient:
    """Return atan2(y, x) of real values, by way of an angle in the first quadrant."""
    if not (x or y):
        raise UndecidedError("the angle of the point (0, 0) is undefined")
    up, right = field.signs.of(y) if y else 1, field.signs.of(x) if x else 1
    if up is None or right is None:
        return _adjoin(field, sympy.atan2(y.to_sympy(), x.to_sympy(), evaluate=False), x, y)
    acute = _acute(field, y * up, x * right)
    return (acute if right > 0 else field.pi - acute) * up


def _acute(field: Field, y: Quotient, x: Quotient) -> Quotient:
    if not (x and y):
        return field.pi * fmpq(1 if y else 0, 2)
    slope, inverse = (y / x).to_sympy(), (x / y).to_sympy()
    if slope.is_number and (turn := sympy.atan(slope) / sympy.pi).is_Rational:
        return field.pi * fmpq(turn.p, turn.q)
    # Of atan(t) and atan(1/t), only one is a generator.
    if str(slope) < str(inverse):
        return field.pi * fmpq(1, 2) - _adjoin(field, sympy.atan(inverse, evaluate=False), y, x)
    return _adjoin(field, sympy.atan(slope, evaluate=False), x, y)


def _adjoin(field: Field, expression: sympy.Expr, x: Quotient, y: Quotient) -> Quotient:
    # Several angles may be tied by the addition law.
    alone = not field.directions and field.is_rational_function(x) and field.is_rational_function(y)
    generator = field.adjoin(Generator(expression, independent=alone and not expression.is_number))
    field.directions.setdefault(str(generator.numerator), (x, y))
    return generator


def rotation(field: Field, turn: Quotient, convert: Callable[[sympy.Expr], Quotient]) -> Rotation:
    """Return the cosine and sine of a sum of multiples of angles."""
    result = (field.number(1), field.number(0))
    for phase in phases(field, turn):
        result = _composed(result, _of_multiple(field, phase, convert))
    return result


def _of_multiple(field: Field, phase: Phase, convert: Callable[[sympy.Expr], Quotient]) -> Rotation:
    unit, multiple = phase.unit, phase.multiple
    if not (unit - field.pi) and 12 % multiple.q == 0:
        turn = sympy.pi * rational(multiple)
        return convert(sympy.cos(turn)), convert(sympy.sin(turn))
    if abs(multiple.p) > _MAX_MULTIPLE:
        return _free(field, unit * multiple, independent=False)
    direction = None if unit.denominator else field.directions.get(str(unit.numerator))
    if multiple.q == 1 and direction:
        inverse = field.sqrt(field.norm(*direction)) ** -1
        step, count = (direction[0] * inverse, direction[1] * inverse), int(multiple.p)
    else:
        fraction, count, independent = in_steps(field, phase)
        step = _free(field, fraction, independent)
    result = (field.number(1), field.number(0))
    for bit in bin(abs(count))[2:]:
        result = _composed(result, result)
        result = _composed(result, step) if bit == "1" else result
    return result if multiple > 0 else (result[0], -result[1])


def _free(field: Field, turn: Quotient, independent: bool) -> Rotation:
    argument, real = turn.to_sympy(), field.is_real(turn)
    analytic = all(g.analytic for g in field.generators(turn))

    def generator(function: type, square: Quotient | None, first_zero: Quotient) -> Quotient:
        relation = None if square is None else square.numerator
        expression = function(argument, evaluate=False)
        positive = real and all(map(field.signs.is_positive, (turn, first_zero - turn)))
        return field.adjoin(Generator(expression, real, positive, relation, analytic, independent))

    cosine = generator(sympy.cos, None, field.pi * fmpq(1, 2))
    return cosine, generator(sympy.sin, field.number(1) - cosine**2, field.pi)


def _composed(first: Rotation, second: Rotation) -> Rotation:
    cosine = first[0] * second[0] - first[1] * second[1]
    return cosine.cancelled(), (first[1] * second[0] + first[0] * second[1]).cancelled()
