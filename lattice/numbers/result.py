"""A probability or a correlator, to so many digits and perhaps exactly."""

from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, ROUND_UP, Context, Decimal
from typing import Any

from flint import arb, fmpq

from lattice.numbers.exact import Exact


@dataclass(frozen=True)
class Value:
    """The true value lies within ``error`` of ``value``: surely if ``rigorous``, by estimate if not.

    ``method`` is ``"exact"``, ``"enclosure"`` (ball arithmetic), ``"asymptotic series"`` or
    ``"quadrature"`` (on a supplied lattice, where two rules are compared).
    """

    value: str
    error: str
    method: str
    rigorous: bool
    _ball: tuple[tuple[int, int], tuple[int, int]] = field(repr=False)
    _exact: Exact | None = field(repr=False)

    @property
    def ball(self) -> arb:
        """The interval that was computed, which is narrower than the digits shown."""
        return arb(*self._ball)

    @property
    def exact(self) -> str | None:
        """The exact value, as text that ``sympy.sympify`` reads; None unless it was asked for."""
        return None if self._exact is None else self._exact.text()

    def latex(self) -> str:
        """Return the exact value if there is one, and the digits if not."""
        if self._exact is not None:
            return self._exact.latex()
        mantissa, _, exponent = self.value.partition("e")
        return rf"{mantissa} \times 10^{{{exponent}}}" if exponent else mantissa

    def to_sympy(self) -> Any:
        """Return the exact value if there is one, and a ``Float`` if not.

        ``float``, ``evalf`` and comparisons of it are right, however many digits of its terms cancel.
        """
        import sympy

        if self._exact is None:
            return sympy.Float(self.to_mpmath(), len(Decimal(self.value).as_tuple().digits))
        return self._exact.to_sympy()

    def to_mpmath(self) -> Any:
        """Return an ``mpf`` that holds every digit computed; of an exact value, at least mpmath's digits."""
        import mpmath

        ball, wanted = self.ball, mpmath.mp.prec + 8
        if self._exact is not None and ball.rel_accuracy_bits() < wanted:
            ball = self._exact.ball(wanted)
        # Every constructor of mpmath but this one rounds to the working precision.
        return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(*map(int, ball.mid().man_exp())))

    def __float__(self) -> float:
        return float(self.ball)

    def __str__(self) -> str:
        return self.value

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def rounded(ball: arb, digits: int, method: str, rigorous: bool, exact: Exact | None = None) -> Value:
    """Round a ball to significant digits. The error covers both its radius and the rounding."""
    centre, radius = ball.mid().fmpq(), ball.rad().fmpq()
    if exact is not None and exact.rational is not None:
        centre, radius = exact.rational, fmpq(0)
    value = _decimal(centre, digits, ROUND_HALF_EVEN)
    error = _decimal(abs(centre - fmpq(*value.as_integer_ratio())) + radius, 2, ROUND_UP)
    # Balls do not pickle; integers do.
    mid, rad = ((int(m), int(e)) for m, e in (ball.mid().man_exp(), ball.rad().man_exp()))
    return Value(f"{value:g}", f"{error:.1e}" if error else "0", method, rigorous, (mid, rad), exact)


def _decimal(number: fmpq, digits: int, rounding: str) -> Decimal:
    context = Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return context.divide(Decimal(int(number.p)), Decimal(int(number.q)))
