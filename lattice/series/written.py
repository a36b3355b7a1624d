"""One order of a series, from FLINT's generators to the form in which the paper would print it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import comb
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from lattice.green.matching import DIGAMMA_AT, diagonal_step_squared
from lattice.series.factored import PI, factored, rational
from lattice.series.lazy import Term
from lattice.series.polar import Polar
from lattice.series.scale import SeriesScale
from lattice.series.separations import has_angle
from sandpile_lcft.linear import Coordinate, as_sympy, slopes_of

Expression = Any

_DIAGONAL_CONSTANT = -sympy.digamma(rational(DIGAMMA_AT))

#: A monomial: its coefficient, its power of 1/π, and for each basis the powers of 1/r, cos and sin.
Monomial = tuple[fmpq, int, tuple[tuple[int, int, int], ...]]


class Writer:
    """Writes each order as a list of summands, one for each product of logarithms, with π as ``PI``.

    ``further`` gives the meaning of the generators that the scale was asked to add.
    """

    def __init__(self, scale: SeriesScale, further: Mapping[str, Expression] | None = None) -> None:
        self._scale, self._radicand = scale, scale.lattice.radicand
        self._root = sympy.sqrt(self._radicand)
        names = sorted({name for basis in scale.bases for axis in basis for name in slopes_of(axis)})
        self._symbols = [sympy.Symbol(name) for name in names]
        self._context = fmpq_mpoly_ctx.get(("v", 1 + len(names)), "lex")
        self._pi, *variables = self._context.gens()
        zero = self._context.constant(0)

        def linear(axis: Coordinate) -> Term:
            return sum((slope * variables[names.index(n)] for n, slope in slopes_of(axis).items()), zero)

        self._axes = [scale.lattice.position(linear(x), linear(y), 1, 1) for x, y in scale.bases]
        #: r² where the direction varies, and the signed length where it does not.
        self._lengths = [x * x + self._radicand * y * y if y else x for x, y in self._axes]
        self._meanings = {f"log{k}": self._log(k, self._log_length(k)) for k in range(len(scale.bases))}
        self._meanings |= {f"prime{prime}": sympy.log(prime) for prime in scale.primes} | dict(further or {})

    def cartesian(self, term: Term, order: int) -> list[Expression]:
        """Return the summands as rational functions of the symbols."""
        summands: dict[Expression, Expression] = {}
        for logs, monomials in self._by_logarithms(term, order, self._meanings):
            for coefficient in self._fractions(monomials):
                if logs != 1 and -coefficient in summands:  # a difference of logarithms, which has no γ
                    summands[-coefficient] -= logs
                else:
                    summands[coefficient] = summands.get(coefficient, 0) + logs
        return [coefficient * logs for coefficient, logs in summands.items()]

    def polar(self, term: Term, order: int, form: Polar) -> list[Expression]:
        """Return the summands in r and φ, for a term that is ``recentred``."""
        (r, phi), summands = form.legend, []
        meanings = self._meanings | {"log0": self._log(0, sympy.log(r), form.size)}
        for logs, monomials in self._by_logarithms(term, order, meanings):
            modes: dict[tuple[int, Expression], fmpq] = defaultdict(fmpq)
            for coefficient, p, ((_, cos, sin),) in monomials:
                for j in range(cos + 1):  # cos^n φ = 2^−n Σ C(n, j) cos((n − 2j) φ), and likewise with sin φ
                    mode = sympy.sin((cos - 2 * j + 1) * phi) if sin else sympy.cos((cos - 2 * j) * phi)
                    sign, mode = mode.as_coeff_Mul()
                    modes[p, mode] += coefficient * fmpq(int(sign) * comb(cos, j), 2**cos)
            waves = list(dict.fromkeys(mode for _, mode in modes if mode != 1))
            top = max(p for p, _ in modes)
            context = fmpq_mpoly_ctx.get(("v", 1 + len(waves)), "lex")
            polynomial = context.from_dict(
                {(top - p, *(int(mode == wave) for wave in waves)): c for (p, mode), c in modes.items()}
            )
            waves = [wave / self._root if wave.func is sympy.sin else wave for wave in waves]
            below = self._plain(self._pi) ** top * (r / sympy.sqrt(rational(form.size))) ** order
            summands.append(factored(polynomial, waves, below, self._radicand) * logs)
        return summands

    def _by_logarithms(
        self, term: Term, order: int, meanings: Mapping[str, Expression]
    ) -> list[tuple[Expression, list[Monomial]]]:
        """Split a term by its powers of the generators that have a meaning, the highest first."""
        groups: dict[tuple[int, ...], list[Monomial]] = defaultdict(list)
        for exponents, coefficient in term.terms():
            power = defaultdict(int, zip(self._scale.context.names(), map(int, exponents), strict=True))
            bases = range(len(self._scale.bases))
            powers = tuple((power[f"rho{k}"] - order, power[f"cos{k}"], power[f"sin{k}"]) for k in bases)
            groups[tuple(power[name] for name in meanings)].append((coefficient, power["p"], powers))
        return [
            (sympy.Mul(*(value**n for value, n in zip(meanings.values(), key, strict=True))), groups[key])
            for key in sorted(groups, key=lambda key: (sum(key), key), reverse=True)
        ]

    def _fractions(self, monomials: list[Monomial]) -> list[Expression]:
        """Return one fraction, or one for each set of separations if that is shorter. Zero gives none."""
        groups: dict[tuple[bool, ...], list[Monomial]] = defaultdict(list)
        for monomial in monomials:
            groups[tuple(map(any, monomial[2]))].append(monomial)
        apart = [self._fraction(group) for group in groups.values()]
        whole = [self._fraction(monomials)] if len(apart) > 1 else apart
        apart_size, whole_size = (sum(len(top) for top, _ in fractions) for fractions in (apart, whole))
        return [
            factored(
                numerator,
                self._symbols,
                sympy.Mul(*(self._plain(f) ** n for f, n in denominator)),
                self._radicand,
            )
            for numerator, denominator in (apart if 2 * apart_size < whole_size else whole)
            if numerator
        ]

    def _fraction(self, monomials: Sequence[Monomial]) -> tuple[Term, list[tuple[Term, int]]]:
        """Return the sum in lowest terms: a numerator, and the denominator's factors with their powers."""
        factors = [self._pi, *self._lengths]
        angled = [has_angle(basis) for basis in self._scale.bases]

        def below(p: int, powers: Sequence[tuple[int, int, int]]) -> list[int]:
            return [p, *(sum(triple) // (1 + varies) for triple, varies in zip(powers, angled, strict=True))]

        common = [
            max(0, *column) for column in zip(*(below(p, powers) for _, p, powers in monomials), strict=True)
        ]
        exponents = {
            (
                *(n - m for n, m in zip(common, below(p, powers), strict=True)),
                *(n for triple in powers for n in triple[1:]),
            ): coefficient
            for coefficient, p, powers in monomials
        }
        generators = [*factors, *(axis for axes in self._axes for axis in axes)]
        free = fmpq_mpoly_ctx.get(("g", len(generators)), "lex").from_dict(exponents)
        numerator = free.compose(*generators, ctx=self._context)
        for index, factor in enumerate(factors):
            while numerator and common[index] and not (division := divmod(numerator, factor))[1]:
                numerator, common[index] = division[0], common[index] - 1
        return numerator, list(zip(factors, common, strict=True))

    def _plain(self, factor: Term) -> Expression:
        """Return π/√radicand, a length or the square of one, as it stands."""
        if factor == self._pi:
            return PI / self._root
        x, y = (as_sympy(axis) for axis in self._scale.bases[self._lengths.index(factor)])
        if not y:
            return x
        a, b = self._scale.lattice.position(x, y, 1, 1)
        if all(c.is_Integer for axis in (a, b) for c in axis.as_coefficients_dict().values()):
            return _square(a) + self._radicand * _square(b)
        return _square(x) - x * y + _square(y)  # on the triangular lattice

    def _log_length(self, k: int) -> Expression:
        length, basis = self._plain(self._lengths[k]), self._scale.bases[k]
        if has_angle(basis):
            return sympy.log(length) / 2
        return sympy.log(length if min(slopes_of(basis[0]).values()) > 0 else sympy.Abs(length))

    def _log(self, k: int, log_length: Expression, size: fmpq | int = 1) -> Expression:
        """Return the generator, given the logarithm of √size times the basis's length."""
        powers = sympy.factorrat(
            rational(self._scale.log_norms[k] / size / diagonal_step_squared(self._scale.lattice))
        )
        return (
            log_length
            + _DIAGONAL_CONSTANT
            + sum(n * sympy.log(prime) for prime, n in powers.items()) / sympy.Integer(2)
        )


def _square(axis: Expression) -> Expression:
    return (-axis if axis.could_extract_minus_sign() else axis) ** 2
