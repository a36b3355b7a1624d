"""From a sympy expression to its normal form in a field."""

from functools import reduce
from operator import mul

import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from sandpile_lcft.errors import UndecidedError
from verification.formulas import gamma
from verification.formulas.algebra.angles import angle, rotation
from verification.formulas.algebra.field import Field
from verification.formulas.algebra.phases import in_steps, phases
from verification.formulas.algebra.quotient import Quotient, total
from verification.formulas.algebra.rewriting import rewritten
from verification.formulas.algebra.ring import Generator, rational

_WORTH_CANCELLING = 20  # terms


class Translation:
    def __init__(self, field: Field) -> None:
        self.field = field
        self._done: dict[sympy.Expr, Quotient] = {sympy.I: field.i}

    def __call__(self, expression: sympy.Expr) -> Quotient:
        if expression not in self._done:
            value = self._translate(expression)
            self._done[expression] = value.cancelled() if len(value.numerator) > _WORTH_CANCELLING else value
        return self._done[expression]

    def _translate(self, expression: sympy.Expr) -> Quotient:
        field = self.field
        if expression.is_Rational or expression.is_Float:
            exact = sympy.Rational(expression)
            return field.number(fmpq(exact.p, exact.q))
        if expression.is_Symbol:  # the coordinates are generators already
            return field.adjoin(Generator(expression, real=False, independent=True))
        if expression in (sympy.pi, sympy.EulerGamma, sympy.E, sympy.Catalan):
            return field.adjoin(Generator(expression, positive=True))
        if (plainer := rewritten(expression, field.domain.symbols)) is not None:
            return self(plainer)
        if expression.is_Add:
            return total(field.ring, map(self, expression.args))
        if expression.is_Mul:
            return reduce(mul, map(self, expression.args))
        if expression.is_Pow and expression.exp.is_Rational:
            return self.power(self(expression.base), expression.exp)
        if isinstance(expression, sympy.Abs):
            return self._modulus(expression.args[0])
        if isinstance(expression, AppliedUndef):
            arguments = [self(argument).to_sympy() for argument in expression.args]
            return field.adjoin(Generator(expression.func(*arguments), real=False, analytic=False))
        if expression.is_Pow or (expression.is_Function and not expression.is_Piecewise):
            return self.apply(expression.func, *map(self, expression.args))
        raise UndecidedError(f"{expression} has no normal form")

    def _modulus(self, argument: sympy.Expr) -> Quotient:
        """Take a product factor by factor, which spares multiplying it out and factoring it again."""
        if argument.is_Mul:
            return reduce(mul, map(self._modulus, argument.args))
        if argument.is_Pow and argument.exp.is_Integer:
            return self._modulus(argument.base) ** int(argument.exp)
        return self.field.modulus(self(argument))

    def power(self, base: Quotient, exponent: sympy.Rational) -> Quotient:
        order = exponent.q
        while order % 2 == 0:
            base, order = self.field.sqrt(base), order // 2
        if order > 1 and base:
            root = self.field.opaque(sympy.Pow, base, self.field.number(fmpq(1, order)))
            return base ** (exponent.p // order) * root ** (exponent.p % order)
        return base ** int(exponent.p)

    def apply(self, function: type, *arguments: Quotient) -> Quotient:
        """Apply a sympy function to normal forms."""
        field, first = self.field, arguments[0]
        match function:
            case sympy.log if len(arguments) == 1:
                return self._log(first)
            case sympy.exp:
                return self._exp(first)
            case sympy.Pow:
                return self._exp(arguments[1] * self._log(first))
            case sympy.cos | sympy.sin | sympy.tan:
                cosine, sine = rotation(field, first, self)
                return cosine if function is sympy.cos else sine if function is sympy.sin else sine / cosine
            case sympy.atan if field.is_real(first):
                return angle(field, first, field.number(1))
            case sympy.atan2 if field.is_real(first) and field.is_real(arguments[1]):
                return angle(field, *arguments)
            case sympy.Abs:
                return field.modulus(first)
            case gamma.Gamma if field.is_real(first):
                return self._gamma(first)
            case sympy.sign:
                return first / field.modulus(first) if first else first
            case sympy.conjugate | sympy.re | sympy.im | sympy.arg:
                return self._of_parts(function, first)
        raise UndecidedError(f"{function.__name__} of this argument has no normal form")

    def _gamma(self, value: Quotient) -> Quotient:
        """Its values obey further relations, so the generator is not independent."""
        z = sympy.expand(value.to_sympy())
        if (plainer := gamma.reduced(z)) is not None:
            return self(plainer)
        positive = self.field.signs.is_positive(value)
        if not positive:
            self(1 / sympy.sin(sympy.pi * z))  # so that z must be shown to be no pole
        analytic = all(g.analytic for g in self.field.generators(value))
        return self.field.adjoin(Generator(gamma.Gamma(z), positive=positive, analytic=analytic))

    def _of_parts(self, function: type, value: Quotient) -> Quotient:
        if (parts := self.field.parts(value)) is None:
            return self.field.opaque(function, value)
        real, imaginary = parts
        if function is sympy.arg:
            return angle(self.field, imaginary, real)
        return {sympy.re: real, sympy.im: imaginary, sympy.conjugate: real - self.field.i * imaginary}[
            function
        ]

    def _exp(self, value: Quotient) -> Quotient:
        field = self.field
        growth, turn = field.split_at_i(value.cancelled())
        cosine, sine = rotation(field, turn, self)
        result = cosine + field.i * sine
        for phase in phases(field, growth):
            argument, real = phase.unit.to_sympy(), field.is_real(phase.unit)
            if isinstance(argument, sympy.log):
                result *= self.power(self(argument.args[0]), rational(phase.multiple))
                continue
            step, count, independent = in_steps(field, phase)
            generator = Generator(
                sympy.exp(step.to_sympy(), evaluate=argument == 1),
                real,
                positive=real,
                analytic=all(g.analytic for g in field.generators(step)),
                independent=independent and phase.is_plain_ratio,
                above_one=real and field.signs.is_positive(step),
            )
            result *= field.adjoin(generator) ** count
        return result

    def _log(self, value: Quotient) -> Quotient:
        field = self.field
        if (parts := field.parts(value)) is None:
            field.signs.assumed_nonzero[str(value.numerator)] = value.numerator
            return field.opaque(sympy.log, value)
        real, imaginary = parts
        if not imaginary:
            return field.real_log(real)
        return field.real_log(field.norm(real, imaginary)) * fmpq(1, 2) + field.i * angle(
            field, imaginary, real
        )
