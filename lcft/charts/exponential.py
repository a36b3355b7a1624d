"""Points as exp(πz/L), for a strip, and the way back from exponentials to sin, cos, sinh and cosh.

Each distinct x gives a generator exp(πx/L), and each distinct y a generator exp(iπy/L). A correlator is then
a rational function of those, with logarithms. A polynomial in them, divided by its central monomial, is a sum
of terms exp(X + iY) = (cosh X + sinh X)(cos Y + i sin Y), of which its symmetries cancel most.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cache
from itertools import product

import sympy

from lcft.algebra.staggered import PI
from lcft.charts.cartesian import Cartesian, site_meanings
from lcft.functions.budget import check_time
from lcft.functions.calculus import irreducible_factors, log
from lcft.functions.conversion import Factors, to_sympy
from lcft.functions.rational import ONE, Function, total, variable
from lcft.sites import SYMBOL_PREFIX

#: A monomial, as the power of each generator.
Powers = tuple[tuple[str, Fraction], ...]


class Exponential(Cartesian):
    def __init__(self, span: Function, origin: Function) -> None:
        """The walls are y = 0 and y = span. The x's are measured from `origin`."""
        self._span, self._origin = span, origin
        self._lengths: dict[str, Function] = {}
        self._phases: list[str] = []
        self._logarithms: dict[str, sympy.Expr] = {}
        self._wave = cache(lambda kind, powers: kind(self._angle(powers)))

    def point(self, x: Function, y: Function) -> Function:
        along = self._generator("exp", x - self._origin)
        if y == self._span:
            return -along
        phase = self._generator("phase", y)
        self._phases += [name for name in phase.generators if name not in self._phases]
        return along * phase

    def velocity(self, q: Function) -> Function:
        return PI * q / self._span

    def conjugate(self, f: Function) -> Function:
        return f.replace({name: 1 / variable(name) for name in self._phases})

    def log_modulus(self, f: Function) -> Function:
        if not self._lengths.keys() & f.generators:
            return log(f)
        content, factors = irreducible_factors(f)
        # Of the monomials, only exp(πx/L) has a modulus.
        top, _ = self._centred(Function(f.numerator))
        bottom, _ = self._centred(Function(f.denominator))
        scale = total(
            sign * n * self._logarithm(self._angle(((name, Fraction(1)),)))
            for sign, powers in ((1, top), (-1, bottom))
            for name, n in powers
            if name not in self._phases
        )
        binomials = {p for p, _ in factors if len(p.numerator) > 1}
        if not binomials:
            return log(content) + scale
        for name in self._phases:
            if binomials == {variable(name) - 1, variable(name) + 1}:  # w - w̄, whose sine is positive
                sine = sympy.sin(self._angle(((name, Fraction(1)),)))
                return log(2 * content) + scale + self._logarithm(sympy.log(sine))
        # What is left is w1 - w2 or w1 - w̄2, whose square modulus is 2 (cosh - cos).
        _, square = self._centred(Function((f * self.conjugate(f)).numerator))
        return log(2) / 2 + scale + self._logarithm(sympy.log(square / 2)) / 2

    def written(self, f: Function) -> sympy.Expr:
        return self._written(f, self._product)

    def _written(self, f: Function, product: Callable[[Factors], sympy.Expr] | None = None) -> sympy.Expr:
        meanings = site_meanings(f)
        variables = [*self._lengths, *(name for name in meanings if name.startswith(SYMBOL_PREFIX))]
        return to_sympy(f, variables, {**meanings, **self._logarithms}, product)

    def _generator(self, kind: str, length: Function) -> Function:
        if not length:
            return ONE
        self._lengths[name := f"{kind}({length})"] = length
        return variable(name)

    def _logarithm(self, value: sympy.Expr) -> Function:
        self._logarithms[name := f"logarithm {value}"] = value
        return variable(name)

    def _angle(self, powers: Powers) -> sympy.Expr:
        length = total(n * self._lengths[name] for name, n in powers) / self._span
        return sympy.pi * Cartesian().written(length)

    def _product(self, factors: Factors) -> sympy.Expr:
        shift: dict[str, Fraction] = defaultdict(Fraction)
        written = []
        for polynomial, exponent in self._paired(factors):
            if not self._lengths.keys() & polynomial.generators:
                written.append(self._written(polynomial) ** exponent)
                continue
            centre, waves = self._centred(polynomial)
            written += [
                part**exponent for factor in sympy.Mul.make_args(waves) for part in factor.primitive()
            ]
            for name, n in centre:
                shift[name] += n * exponent
        x, y = map(self._angle, self._parted(shift))
        return sympy.Mul(*written, sympy.exp(x + sympy.I * y))

    def _paired(self, factors: Factors) -> Iterator[tuple[Function, int]]:
        """Merge the factors that make a real function together: conjugates, and t - 1 with t + 1."""
        left = Counter(dict(factors))
        sines = {variable(name) - 1: variable(name) + 1 for name in self._phases}
        for p in list(left):
            reflected = [q for q, _ in irreducible_factors(self.conjugate(p))[1] if len(q.numerator) > 1]
            partner = sines.get(p, reflected[0] if reflected else p)
            if partner != p and left[p] * left[partner] > 0:
                shared = min(left[p], left[partner], key=abs)
                left.subtract({p: shared, partner: shared})
                yield p * partner, shared
        yield from ((p, n) for p, n in left.items() if n)

    def _parted(self, powers: Mapping[str, Fraction]) -> list[Powers]:
        """The real and the imaginary part of an exponent."""
        return [
            tuple((name, n) for name, n in powers.items() if n and (name in self._phases) == imaginary)
            for imaginary in (False, True)
        ]

    def _centred(self, polynomial: Function) -> tuple[Powers, sympy.Expr]:
        """The monomial midway between the extreme powers, and the polynomial over it in sin, cosh, etc."""
        names, terms = polynomial.numerator.context().names(), list(polynomial.numerator.terms())
        centre = [Fraction(int(min(e) + max(e)), 2) for e in zip(*(e for e, _ in terms), strict=True)]
        waves: dict[tuple[Powers, int, Powers, int], Fraction] = defaultdict(Fraction)
        for exponents, c in terms:
            powers = {name: int(e) - middle for name, e, middle in zip(names, exponents, centre, strict=True)}
            for (x, odd_x, sign_x), (y, odd_y, sign_y) in product(*map(_halves, self._parted(powers))):
                waves[x, odd_x, y, odd_y] += sign_x * sign_y * Fraction(int(c.p), int(c.q))
        parts: tuple[list[sympy.Expr], ...] = ([], [])
        for (x, odd_x, y, odd_y), weight in waves.items():
            check_time()
            if weight:
                along = self._wave((sympy.cosh, sympy.sinh)[odd_x], x)
                across = self._wave((sympy.cos, sympy.sin)[odd_y], y)
                parts[odd_y].append(sympy.Mul(sympy.Rational(weight), along, across))
        middle = tuple((name, n) for name, n in zip(names, centre, strict=True) if n)
        return middle, sympy.Add(*parts[0]) + sympy.I * sympy.Add(*parts[1])


def _halves(powers: Powers) -> list[tuple[Powers, int, int]]:
    """The even and the odd part of an exponential, as (argument, 1 if odd, sign). ±X have one argument."""
    if not powers:
        return [((), 0, 1)]
    sign = 1 if powers[0][1] > 0 else -1
    argument = tuple((name, sign * n) for name, n in powers)
    return [(argument, 0, 1), (argument, 1, sign)]
