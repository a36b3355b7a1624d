"""The sign of a real polynomial throughout a domain, where it can be proved."""

from math import prod

import sympy
from flint import fmpq, fmpq_mat, fmpq_mpoly

from verification.formulas.algebra.amplitudes import mean_and_amplitude
from verification.formulas.algebra.domain import Domain
from verification.formulas.algebra.quotient import Quotient
from verification.formulas.algebra.ring import Ring
from verification.formulas.algebra.scaling import in_powers_of_log
from verification.formulas.enclosure import enclose


class SignNeededError(Exception):
    """The sign of this expression is open: the work starts again for each of its two signs."""

    def __init__(self, expression: sympy.Expr) -> None:
        self.expression = expression


class Signs:
    """Signs are +1 or -1 away from the polynomial's zeros, and None where they are open."""

    def __init__(self, ring: Ring, domain: Domain, by_cases: bool) -> None:
        self.ring = ring
        self.domain = domain
        self.by_cases = by_cases  # ask for a case distinction where a sign is open
        self.assumed_nonzero: dict[str, fmpq_mpoly] = {}
        self._known: dict[str, int | None] = {}

    def of(self, value: Quotient) -> int | None:
        """Return the sign of a real value, and note that it must not vanish identically."""
        content, factors = value.factored()
        self.assumed_nonzero |= {str(factor): factor for factor, _ in factors}
        signs = [self.of_factor(factor) for factor, n in factors if n % 2]
        return prod(sign or 0 for sign in signs) * ((content > 0) - (content < 0)) or None

    def of_factor(self, factor: fmpq_mpoly) -> int | None:
        if self.domain.is_far:  # where the highest power of a logarithm outgrows the rest
            powers = in_powers_of_log(self.ring, self.domain.symbols, factor)
            if powers and len(powers) > 1:
                return self.of(Quotient(self.ring, powers[-1]))
        sign = self.proved(factor) or self._with_root(factor)
        if sign is None and self.by_cases:
            raise SignNeededError(self.ring.to_sympy(factor))
        return sign

    def proved(self, factor: fmpq_mpoly) -> int | None:
        """Return the sign if it needs no case distinction."""
        key = str(factor)
        if key not in self._known:
            ways = (self._termwise, self._semidefinite, self._assumed, self._above_one, self._outweighing)
            self._known[key] = next(filter(None, (way(factor) for way in ways)), None)
        return self._known[key]

    def is_positive(self, value: Quotient) -> bool:
        """Tell whether a real value is shown to be positive, apart from its zeros, without cases."""
        content, factors = value.factored()
        return bool(content * prod(self.proved(factor) or 0 for factor, n in factors if n % 2) > 0)

    def note_sum_of_squares(self, first: fmpq_mpoly, second: fmpq_mpoly) -> None:
        """A factor of odd power in a^2 + b^2 never changes sign, so it has that of its leading term."""
        if self.ring.last_root(first) is None and self.ring.last_root(second) is None:
            _, factors = self.ring.factor(self.ring.power(first, 2) + self.ring.power(second, 2))
            self._known |= {str(factor): 1 for factor, n in factors if n % 2}

    def _termwise(self, polynomial: fmpq_mpoly) -> int | None:
        """Find one sign in all the constant coefficients of monomials that cannot be negative."""
        ring = self.ring
        varying = {index: g for index, g in ring.used(polynomial).items() if g.expression.free_symbols}
        signs = set()
        for monomial, coefficient in ring.collect(polynomial, varying):
            if any(n % 2 and not varying[index].positive for index, n in enumerate(monomial.degrees())):
                return None
            balls = (enclose(ring.to_sympy(coefficient), {}, bits).real for bits in (64, 2048))
            signs.add(next((1 if ball > 0 else -1 for ball in balls if ball > 0 or ball < 0), None))
        return signs.pop() if len(signs) == 1 else None

    def _above_one(self, polynomial: fmpq_mpoly) -> int | None:
        """Put 1 + g for each generator g that exceeds 1, as exp(x/W) does."""
        large = [index for index, g in self.ring.used(polynomial).items() if g.above_one]
        shifted = (g + int(index in large) for index, g in enumerate(self.ring.context.gens()))
        return self._termwise(polynomial.compose(*shifted)) if large else None

    def _outweighing(self, polynomial: fmpq_mpoly) -> int | None:
        """Return the sign of the mean over all angles, if what oscillates is no larger."""
        if (parts := mean_and_amplitude(self.ring, polynomial)) is None:
            return None
        margins = {sign: Quotient(self.ring, sign * parts[0] - parts[1]) for sign in (1, -1)}
        return next(
            (sign for sign, margin in margins.items() if not margin or self.is_positive(margin)), None
        )

    def _semidefinite(self, polynomial: fmpq_mpoly) -> int | None:
        """Recognise a quadratic such as (x1 - x2)^2 + (y - 1)^2: its matrix has no negative eigenvalue."""
        if polynomial.total_degree() != 2:
            return None
        indices = list(self.ring.used(polynomial))
        size = len(indices) + 1
        matrix = fmpq_mat(size, size)
        for exponents, coefficient in polynomial.terms():
            i, j, *_ = [k + 1 for k, index in enumerate(indices) for _ in range(exponents[index])] + [0, 0]
            matrix[i, j] += coefficient
            matrix[j, i] += coefficient
        return 1 if all(c >= 0 for c in (-matrix).charpoly().coeffs()) else None

    def _assumed(self, polynomial: fmpq_mpoly) -> int | None:
        expression = self.ring.to_sympy(polynomial)
        for sign in (1, -1):
            if sign * expression in self.domain.positive:
                return sign
            if self.domain.with_positive(-sign * expression).is_provably_empty:
                return sign
        return self._termwise(self._in_gaps(polynomial))

    def _in_gaps(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Where y2 > y1, put y1 + y2 for y2: the new y2 is the gap, which is positive."""
        ring, variables = self.ring, list(self.ring.context.gens())
        coordinates = {
            i: g.expression for i, g in ring.generators.items() if g.expression in self.domain.symbols
        }
        if not self.domain.positive or not ring.used(polynomial).keys() <= coordinates.keys():
            return polynomial
        by_symbol = {symbol: variables[index] for index, symbol in coordinates.items()}
        basis = [ring.constant(1), *(by_symbol[symbol] for symbol in self.domain.symbols)]
        gaps: list[fmpq_mpoly] = [
            sum(fmpq(a.numerator, a.denominator) * item for a, item in zip(row, basis, strict=True))
            for row in map(self.domain.row, self.domain.positive)
            if row
        ]
        while gaps:
            gap = gaps.pop()
            larger = [(exponents, c) for exponents, c in gap.terms() if c > 0]
            if len(larger) == 1 and any(larger[0][0]):
                index = larger[0][0].index(1)
                shifted = [
                    *variables[:index],
                    2 * variables[index] - gap / larger[0][1],
                    *variables[index + 1 :],
                ]
                polynomial, gaps = polynomial.compose(*shifted), [item.compose(*shifted) for item in gaps]
        return polynomial

    def _with_root(self, polynomial: fmpq_mpoly) -> int | None:
        """With s > 0, a + b s has the sign of the larger of a and b s."""
        ring, root = self.ring, self.ring.last_root(polynomial)
        if root is None or not ring.generators[root].positive:
            return None
        plain = self.of(Quotient(ring, polynomial.subs({root: 0})))
        rooted = self.of(Quotient(ring, polynomial.derivative(root)))
        if plain == rooted:
            return plain
        excess = self.of(Quotient(ring, ring.multiply(polynomial, ring.negating(polynomial, root))))
        return None if excess is None else plain if excess > 0 else rooted
