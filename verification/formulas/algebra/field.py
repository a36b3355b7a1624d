"""Moduli, square roots and logarithms of quotients, split over irreducible factors as signs allow."""

from collections.abc import Callable

import sympy
from flint import fmpq, fmpq_mpoly, fmpz

from sandpile_lcft.errors import UndecidedError
from verification.formulas.algebra.domain import Domain
from verification.formulas.algebra.quotient import Quotient, total
from verification.formulas.algebra.ring import Generator, Ring
from verification.formulas.algebra.signs import Signs


class Field:
    """The functions on a domain. Coordinates are positive; other symbols are complex indeterminates.

    With `by_cases`, an open sign raises SignNeededError. Without it, |f| is a generator, and what had to be
    taken on trust is listed in `provisos`.
    """

    def __init__(self, ring: Ring, domain: Domain, by_cases: bool) -> None:
        self.ring = ring
        self.domain = domain
        self.signs = Signs(ring, domain, by_cases)
        self.provisos: list[sympy.Expr] = []  # each must be defined throughout the domain
        self.directions: dict[str, tuple[Quotient, Quotient]] = {}  # (x, y) for each generator atan2(y, x)
        self._logarithms: dict[str, sympy.Expr] = {}  # one name for each, even if its sign is learnt later
        self._width: str | None = None
        self.i = self.adjoin(Generator(sympy.I, real=False, square=ring.constant(-1)))
        self._i_index = next(iter(ring.generators))
        self.pi = self.adjoin(Generator(sympy.pi, positive=True, independent=True))
        for symbol in reversed(domain.symbols):
            self.adjoin(Generator(symbol, positive=True, independent=True))

    def number(self, value: int | fmpq) -> Quotient:
        return Quotient(self.ring, self.ring.constant(value))

    def adjoin(self, generator: Generator) -> Quotient:
        return Quotient(self.ring, self.ring.adjoin(generator))

    def opaque(self, function: Callable[..., sympy.Expr], *arguments: Quotient) -> Quotient:
        """Return a generator of which nothing is known."""
        expression = function(*(argument.to_sympy() for argument in arguments), evaluate=False)
        return self.adjoin(Generator(expression, real=False, analytic=not expression.free_symbols))

    def generators(self, value: Quotient) -> list[Generator]:
        return [g for polynomial in value.polynomials() for g in self.ring.used(polynomial).values()]

    def is_real(self, value: Quotient) -> bool:
        return all(g.real for g in self.generators(value))

    def is_rational_function(self, value: Quotient) -> bool:
        return all(g.expression in self.domain.symbols for g in self.generators(value))

    def common_width(self, divisor: str) -> bool:
        """Tell whether this is the first denominator that stood in the argument of a sine or exponential."""
        self._width = self._width or divisor
        return self._width == divisor

    def split_at_i(self, value: Quotient) -> tuple[Quotient, Quotient]:
        """Return (a, b) for a + i b."""
        numerator, i = value.numerator, self._i_index
        return value.over_same(numerator.subs({i: 0})), value.over_same(numerator.derivative(i))

    def parts(self, value: Quotient) -> tuple[Quotient, Quotient] | None:
        """Return the real and imaginary parts, unless an indeterminate hides them."""
        real, imaginary = self.split_at_i(value)
        return (real, imaginary) if self.is_real(real) and self.is_real(imaginary) else None

    def norm(self, x: Quotient, y: Quotient) -> Quotient:
        """Return x^2 + y^2, with the signs of its factors made known."""
        self.signs.note_sum_of_squares(x.numerator_over(y), y.numerator_over(x))
        return x**2 + y**2

    def modulus(self, value: Quotient) -> Quotient:
        if (parts := self.parts(value)) is None:
            return self.opaque(sympy.Abs, value)
        if parts[1]:
            return self.sqrt(self.norm(*parts))
        content, factors = value.factored()
        result = self.number(abs(content))
        for factor, n in factors:
            result *= self._modulus_of_factor(factor) ** n if n % 2 else Quotient(self.ring, factor) ** n
        return result

    def _modulus_of_factor(self, factor: fmpq_mpoly) -> Quotient:
        self.signs.assumed_nonzero[str(factor)] = factor
        if sign := self.signs.of_factor(factor):
            return Quotient(self.ring, sign * factor)
        expression = sympy.Abs(self.ring.to_sympy(factor), evaluate=False)
        return self.adjoin(Generator(expression, positive=True, square=self.ring.power(factor, 2)))

    def require_positive(self, value: Quotient) -> None:
        sign = self.signs.of(value)
        if sign is None and value and not self.signs.by_cases:
            self.provisos.append(sympy.log(value.to_sympy(), evaluate=False))
        elif sign != 1:
            where = f" where {self.domain}" if self.domain.positive else ""
            raise UndecidedError(f"{value.to_sympy()} is under a logarithm or root, but not positive{where}")

    def sqrt(self, value: Quotient) -> Quotient:
        if not value:
            return value
        if not self.is_real(value):
            return self.opaque(sympy.sqrt, value)
        self.require_positive(value)
        content, factors = value.factored()
        result = self.number(1)
        for factor, n in [*self._primes(content), *factors]:
            whole = Quotient(self.ring, factor)
            size = self._modulus_of_factor(factor) if n % 4 else whole
            result *= size ** (n // 2)
            if n % 2:
                # Unevaluated, or sympy would read it as a product that is another generator's name.
                expression = sympy.Pow(self.ring.to_sympy(size.numerator), sympy.S.Half, evaluate=False)
                plain = self.is_rational_function(whole)
                result *= self.adjoin(
                    Generator(expression, positive=True, square=size.numerator, independent=plain)
                )
        return result

    def real_log(self, value: Quotient) -> Quotient:
        self.require_positive(value)
        return self._log_of_modulus(value)

    def _log_of_modulus(self, value: Quotient) -> Quotient:
        content, factors = value.factored()
        return total(self.ring, (self._log_of_factor(f) * n for f, n in [*self._primes(content), *factors]))

    def _log_of_factor(self, factor: fmpq_mpoly) -> Quotient:
        ring, root = self.ring, self.ring.last_root(factor)
        if root is not None:
            plain, rooted = factor.subs({root: 0}), factor.derivative(root)
            partner = ring.negating(factor, root)
            norm = Quotient(ring, ring.multiply(factor, partner))
            if plain.is_zero():
                return self._log_of_modulus(norm) * fmpq(1, 2)
            # Of log|a + b s| and log|a - b s|, only one is a generator.
            if norm and plain.leading_coefficient() * rooted.leading_coefficient() < 0:
                self.signs.assumed_nonzero[str(partner)] = partner
                return self._log_of_modulus(norm) - self._log_of_modulus(Quotient(ring, partner))
        sign, argument = self.signs.proved(factor), ring.to_sympy(factor)
        argument = sign * argument if sign else sympy.Abs(argument, evaluate=False)
        independent = self.is_rational_function(Quotient(ring, factor)) and not factor.is_constant()
        expression = self._logarithms.setdefault(str(factor), sympy.log(argument, evaluate=False))
        return self.adjoin(Generator(expression, independent=independent))

    def _primes(self, content: fmpq) -> list[tuple[fmpq_mpoly, int]]:
        """Factor |content|. A large cofactor stays whole, which can only leave an identity undecided."""
        return [
            (self.ring.constant(prime), side * int(n))
            for side, integer in ((1, abs(content.p)), (-1, content.q))
            for prime, n in (
                fmpz(integer).factor() if integer.bit_length() < 100 else integer.factor_smooth(16)
            )
        ]
