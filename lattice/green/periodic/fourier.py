"""The scalar Green function g(X, Y), the mean of z^X w^Y / P(z, w) over |z| = |w| = 1.

The integral over w is a sum of residues. That over z = exp(iθ) is then analytic on 0 ≤ θ ≤ π, and is summed
by two rules of Gauss and Legendre. Their difference is the estimate of the error: it is no proved bound.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import ceil, comb, factorial
from operator import add, mul

from flint import acb, acb_poly, arb, arb_mat, ctx, fmpq

from lattice.green.periodic.symbol import POLYNOMIALS, Offset, Stencil, Symbol
from sandpile_lcft.errors import UndecidedError

#: Offsets up to this share one set of nodes, as do those up to each doubling of it.
_NEAR = 16
_GUARD_BITS = 64
_MAX_HALVINGS = 60
#: The bits of nodes' values that are kept for reuse, for each set of nodes.
_KEPT_BITS = 10**9

#: (w, j, c) adds c w^(n − j) binomial(n, j) to the residues of w^n / F(w). Only a repeated root has j > 0.
Mode = tuple[acb, int, acb]


class ScalarGreen:
    """It serves the precision in force when it is made. Without a mass it gives g less the infinite g(0)."""

    def __init__(self, symbol: Symbol) -> None:
        spans = [max(offset[axis] for offset in symbol.determinant) for axis in (0, 1)]
        self._is_turned = spans[0] < spans[1]  # the residues are taken in the variable of lower degree
        stencil = {(y, x) if self._is_turned else (x, y): c for (x, y), c in symbol.determinant.items()}
        self._bits, self._is_massive = ctx.prec, symbol.is_massive
        self._roots = _Roots(stencil)
        self._rules: dict[int, tuple[_Rule, _Rule]] = {}
        self._known = lru_cache(maxsize=200_000)(self._new_value)

    def __call__(self, x: int, y: int) -> arb:
        if self._is_turned:
            x, y = y, x
        return self._known(-x, -y) if (y, x) < (0, 0) else self._known(x, y)

    def _new_value(self, x: int, y: int) -> arb:
        reach = _NEAR << ((max(abs(x), y, 1) - 1) // _NEAR).bit_length()
        with ctx.workprec(self._bits + _GUARD_BITS):
            if reach not in self._rules:
                coarse, fine = zip(*self._panels(reach, fmpq(0), 0), strict=True)
                self._rules[reach] = _Rule.joined(coarse), _Rule.joined(fine)
            return self._estimate(*self._rules[reach], x, y) + arb(0, self._tolerance)

    @property
    def _tolerance(self) -> arb:
        return self._roots.scale * arb(2) ** -self._bits

    def _estimate(self, coarse: "_Rule", fine: "_Rule", x: int, y: int) -> arb:
        rough, value = (rule.sum(x, y, less_origin=not self._is_massive) for rule in (coarse, fine))
        return value + arb(0, (value - rough).abs_upper())

    def _panels(self, reach: int, start: fmpq, halvings: int) -> Iterator[tuple["_Rule", "_Rule"]]:
        """Halve an interval of θ/π until its two rules agree at the nearest and the farthest offsets."""
        width = fmpq(1, 2**halvings)
        count = 8 * ceil((self._bits / 3 + reach * float(width) * (1.3 + 0.7 * halvings)) / 8 + 1)
        coarse, fine = (self._rule(start, width, nodes) for nodes in (count, count + 8 + count // 32 * 2))
        probes = (1, 0), (0, 1), (reach, 0), (reach - 1, 0), (0, reach), (reach, reach), (-reach, reach)
        sums = ([rule.sum(*at, less_origin=not self._is_massive) for rule in (coarse, fine)] for at in probes)
        if not any(abs(rough - value) > self._tolerance for rough, value in sums):
            yield coarse, fine
        elif halvings < _MAX_HALVINGS:
            yield from self._panels(reach, start, halvings + 1)
            yield from self._panels(reach, start + width / 2, halvings + 1)
        else:
            raise UndecidedError("the quadrature of the Fourier integral does not converge")

    def _rule(self, start: fmpq, width: fmpq, count: int) -> "_Rule":
        angles, modes = [], []
        for node, weight in _gauss(count, ctx.prec):
            angles.append(angle := (start + width * node).mid())
            modes.append([(w, j, c * weight * width) for w, j, c in self._roots.modes(angle)])
        return _Rule(angles, modes, self._roots.degree)


class _Rule:
    """Nodes θ/π with their weighted modes. One value is one scalar product, of a row for X and one for Y."""

    def __init__(self, angles: list[arb], modes: list[list[Mode]], degree: int) -> None:
        self._angles, self._modes, self._degree = angles, modes, degree
        self._z = _powers([acb(angle).exp_pi_i() for angle in angles])
        columns = (zip(*column, strict=True) for column in zip(*modes, strict=True))
        self._columns = [(_powers(roots), orders[0], factors) for roots, orders, factors in columns]
        kept = lru_cache(maxsize=_KEPT_BITS // (4 * len(angles) * (ctx.prec + 512)) + 8)
        self._waves, self._residues = kept(self._new_waves), kept(self._new_residues)
        self._origin = (self._waves(0) * self._residues(0))[0, 0]

    @staticmethod
    def joined(rules: tuple["_Rule", ...]) -> "_Rule":
        angles, modes = (
            [a for rule in rules for a in rule._angles],
            [m for rule in rules for m in rule._modes],
        )
        return _Rule(angles, modes, rules[0]._degree) if rules[1:] else rules[0]

    def sum(self, x: int, y: int, *, less_origin: bool) -> arb:
        total = (self._waves(x) * self._residues(y))[0, 0]
        return total - self._origin if less_origin else total

    def _new_waves(self, x: int) -> arb_mat:
        powers, sign = self._z(abs(x)), -1 if x > 0 else 1
        return arb_mat([[part for power in powers for part in (power.real, power.imag * sign)]])

    def _new_residues(self, y: int) -> arb_mat:
        n, sums = y + self._degree - 1, [acb(0)] * len(self._angles)
        for powers, j, factors in self._columns:
            terms = map(mul, powers(n - j), factors)
            sums = [*map(add, sums, map(acb(comb(n, j)).__mul__, terms) if j else terms)]
        return arb_mat(2 * len(sums), 1, [part for total in sums for part in (total.real, total.imag)])


def _powers(bases: Sequence[acb]) -> Callable[[int], Sequence[acb]]:
    """Return a function for their n-th powers. Near exponents share all but one or two products."""

    @lru_cache(maxsize=32)
    def powers(n: int) -> Sequence[acb]:
        if n < 2:
            return bases if n else [acb(1)] * len(bases)
        part = n & (n - 1) or n // 2
        return [*map(mul, powers(part), powers(n - part))]

    return powers


class _Roots:
    """The roots of F(w) = w^degree P(z, w) inside the unit circle, for a z on it."""

    def __init__(self, stencil: Stencil) -> None:
        self._shift, self.degree = (max(offset[axis] for offset in stencil) for axis in (0, 1))
        whole = POLYNOMIALS.from_dict(
            {(x + self._shift, y + self.degree): c for (x, y), c in stencil.items()}
        )
        #: The size of g, about.
        self.scale = 1 / arb(stencil[0, 0]).mid()
        self._bits = ctx.prec + _GUARD_BITS
        with ctx.workprec(2 * self._bits):
            self._whole = _by_powers(whole.to_dict())
            factors = [(_by_powers(one.to_dict()), power) for one, power in whole.factor_squarefree()[1]]
        self._factors = [(factor, int(power)) for factor, power in factors if factor[1:]]

    def modes(self, angle: arb) -> list[Mode]:
        bits, modes = self._bits, []
        with ctx.workprec(2 * bits):
            z = acb(angle).exp_pi_i()
            whole = acb_poly([row(z) for row in self._whole]) * z**-self._shift
            for factor, power in self._factors:
                for root in _inner_roots(acb_poly([row(z) for row in factor]), bits):
                    inverse = _inverse_series(whole, root, power)
                    modes += [(root, j, inverse[power - 1 - j]) for j in range(power)]
        if len(modes) != self.degree:
            raise UndecidedError("the precision is too low to separate the poles of the Fourier integral")
        return modes


def _by_powers(terms: dict[Offset, fmpq]) -> list[acb_poly]:
    """Return the coefficient of each power of w, as a polynomial in z."""
    across, up = (int(max(offset[axis] for offset in terms)) + 1 for axis in (0, 1))
    return [acb_poly([terms.get((x, y), 0) for x in range(across)]) for y in range(up)]


def _inner_roots(polynomial: acb_poly, bits: int) -> list[acb]:
    if polynomial.degree() == 2:
        c, b, a = polynomial.coeffs()
        root = b * (1 - 4 * a * c / (b * b)).sqrt()
        if (inner := -2 * c / (b + root)).rel_accuracy_bits() > bits and abs(inner) < 1:
            return [inner]
    try:
        roots = polynomial.roots(tol=arb(2) ** -(bits + _GUARD_BITS), maxprec=4 * ctx.prec)
    except ValueError:
        return []
    return [root for root in roots if abs(root) < 1]


def _inverse_series(polynomial: acb_poly, root: acb, power: int) -> list[acb]:
    """Return the first Taylor coefficients of (w − root)^power / polynomial."""
    taylor: list[acb] = []
    inverse: list[acb] = []
    for order in range(1, 2 * power):
        polynomial = polynomial.derivative()
        if order >= power:
            taylor.append(polynomial(root) / factorial(order))
    for k in range(power):
        inverse.append((int(k == 0) - sum(taylor[k - j] * c for j, c in enumerate(inverse))) / taylor[0])
    return inverse


@lru_cache(maxsize=32)
def _gauss(count: int, bits: int) -> list[tuple[arb, arb]]:
    """Return an even number of nodes on 0..1, with their weights."""
    half = [arb.legendre_p_root(count, k, weight=True) for k in range(count // 2)]
    return [((1 + sign * node) / 2, weight / 2) for node, weight in half for sign in (1, -1)]
