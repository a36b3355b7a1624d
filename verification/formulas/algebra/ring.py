"""FLINT polynomials in generators that appear along the way: symbols, logarithms, roots, angles."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from math import comb, lcm
from typing import Any, TypeVar

import sympy
from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from sandpile_lcft.errors import UndecidedError

T = TypeVar("T")

_CAPACITIES = (16, 48, 400)
_SMALL_PRODUCT = 10**4
_MAX_WORK = 3 * 10**8
_MAX_TERMS = 2 * 10**7
_MAX_FACTORED_DEGREE = 200
_MAX_STEPS = 12
_MOST_TERMS_KEPT = 40


@dataclass(frozen=True)
class Generator:
    expression: sympy.Expr
    real: bool = True
    positive: bool = False
    square: fmpq_mpoly | None = None  # of a root, in the generators before it
    # Smooth wherever the signs are fixed, so that a polynomial in it is zero throughout or almost nowhere.
    analytic: bool = True
    # Known to obey no polynomial relation with the others, apart from `square`.
    independent: bool = False
    above_one: bool = False


class _FullError(Exception):
    """A FLINT context cannot grow: the work starts again in a larger one."""


class _CoarseError(Exception):
    """The generators are those of an angle, and those of its half are needed: the work starts again."""


class Ring:
    def __init__(self, capacity: int, parts: dict[sympy.Expr, int] | None = None) -> None:
        self._parts = {} if parts is None else parts
        self.context = fmpq_mpoly_ctx.get(("g", capacity), "lex")
        # Keyed by FLINT's index. A later generator has a lower one, so it leads its own relation.
        self.generators: dict[int, Generator] = {}
        self.divisors: dict[str, fmpq_mpoly] = {}  # every factor that was ever divided by
        self._indices: dict[sympy.Expr, int] = {}
        self._relations: list[tuple[int, fmpq_mpoly]] = []  # each root's index, and what vanishes for it

    def constant(self, value: int | fmpq) -> fmpq_mpoly:
        return self.context.constant(value)

    def adjoin(self, generator: Generator) -> fmpq_mpoly:
        if generator.expression not in self._indices:
            index = self.context.nvars() - 1 - len(self.generators)
            if index < 0:
                raise _FullError
            self._indices[generator.expression] = index
            self.generators[index] = generator
            if generator.square is not None:
                self._relations.append((index, self.context.gen(index) ** 2 - generator.square))
        return self.context.gen(self._indices[generator.expression])

    def parts_of(self, unit: sympy.Expr, denominator: int) -> int | None:
        """Return n such that unit/n serves all fractions of it, or None if this one is too unlike them."""
        parts = self._parts.setdefault(unit, denominator)
        common = lcm(parts, denominator)
        if common > _MAX_STEPS * min(parts, denominator):
            return None
        if common > parts:
            self._parts[unit] = common
            raise _CoarseError
        return parts

    def used(self, polynomial: fmpq_mpoly) -> dict[int, Generator]:
        """Return the generators that occur, the latest first."""
        return {index: self.generators[index] for index, n in enumerate(polynomial.degrees()) if n > 0}

    def last_root(self, polynomial: fmpq_mpoly) -> int | None:
        return next((index for index, g in self.used(polynomial).items() if g.square is not None), None)

    def negating(self, polynomial: fmpq_mpoly, root: int) -> fmpq_mpoly:
        """Return a - b*s for a + b*s, where s is the root."""
        return 2 * polynomial.subs({root: 0}) - polynomial

    def multiply(self, left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
        """Multiply, leaving no root squared."""
        if len(left) * len(right) > _SMALL_PRODUCT and not self._affordable(left, right):
            raise UndecidedError("the formula is too large to multiply out")
        result = left * right
        degrees = result.degrees() if self._relations else ()
        for index, relation in reversed(self._relations):
            if degrees[index] > 1:
                result %= relation
                degrees = result.degrees()
        return result

    def _affordable(self, left: fmpq_mpoly, right: fmpq_mpoly) -> bool:
        """Estimate time and memory beforehand, since no time limit can interrupt FLINT."""
        pairs = len(left) * len(right)
        words = [1 + factor.coefficient(len(factor) // 2).height_bits() // 256 for factor in (left, right)]
        variables = len(self.used(left) | self.used(right))
        dense = comb(int(left.total_degree() + right.total_degree()) + variables, variables)
        return pairs * words[0] * words[1] <= _MAX_WORK and min(pairs, dense // 10) <= _MAX_TERMS

    def power(self, base: fmpq_mpoly, exponent: int) -> fmpq_mpoly:
        if exponent < 2:
            return base if exponent else self.constant(1)
        half = self.power(base, exponent // 2)
        square = self.multiply(half, half)
        return self.multiply(square, base) if exponent % 2 else square

    def factor(self, polynomial: fmpq_mpoly) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """Return the content and the factors, each with a positive leading coefficient."""
        known = _factors(self.context, str(polynomial)) if len(polynomial) <= _MOST_TERMS_KEPT else []
        if not known:
            huge = polynomial.total_degree() > _MAX_FACTORED_DEGREE
            known.append(polynomial.factor_squarefree() if huge else polynomial.factor())
        content, factors = known[0]
        return content, [(factor, int(multiplicity)) for factor, multiplicity in factors]

    def collect(self, polynomial: fmpq_mpoly, indices: Iterable[int]) -> list[tuple[fmpq_mpoly, fmpq_mpoly]]:
        """Return (monomial in these generators, its coefficient in the others) pairs."""
        chosen = set(indices)
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for exponents, coefficient in polynomial.terms():
            inside = tuple(n if index in chosen else 0 for index, n in enumerate(exponents))
            outside = tuple(0 if index in chosen else n for index, n in enumerate(exponents))
            groups.setdefault(inside, {})[outside] = coefficient
        build = self.context.from_dict
        return [(build({monomial: 1}), build(terms)) for monomial, terms in groups.items()]

    def to_sympy(self, polynomial: fmpq_mpoly) -> sympy.Expr:
        used = self.used(polynomial).items()
        return sympy.Add(
            *(
                sympy.Mul(rational(c), *(g.expression ** int(n[index]) for index, g in used if n[index]))
                for n, c in polynomial.terms()
            )
        )


@lru_cache(maxsize=1024)
def _factors(context: fmpq_mpoly_ctx, text: str) -> list[Any]:
    """Return the place where the factors of that polynomial are kept. FLINT's polynomials have no hash."""
    return []


def rational(number: fmpq) -> sympy.Rational:
    return sympy.Rational(int(number.p), int(number.q))


def in_a_ring(work: Callable[[Ring], T]) -> T:
    """Run `work` in the smallest ring that holds its generators."""
    capacities = list(_CAPACITIES)
    parts: dict[sympy.Expr, int] = {}
    while capacities:
        try:
            return work(Ring(capacities[0], parts))
        except _FullError:
            del capacities[0]
        except _CoarseError:
            continue
    raise UndecidedError(f"the formula has more than {_CAPACITIES[-1]} symbols, logarithms and roots")
