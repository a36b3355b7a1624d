"""A probability or a correlator, to so many digits and perhaps exactly."""

from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, ROUND_UP, Context, Decimal
from itertools import count
from typing import Any

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz

from lattice.lock import LOCK

#: Python reads no integer past 4300 digits, so longer ones are written as sums of shorter ones.
LONGEST_LITERAL = 4000


@dataclass(frozen=True)
class Value:
    """The true value lies within ``error`` of ``value``: surely if ``rigorous``, by estimate if not.

    ``method`` is ``"exact"``, ``"enclosure"`` (ball arithmetic) or ``"asymptotic series"``.
    """

    value: str
    error: str
    method: str
    rigorous: bool
    _ball: tuple[tuple[int, int], tuple[int, int]] = field(repr=False)
    _polynomial: tuple[tuple[int, int], ...] | None = field(repr=False)

    @property
    def ball(self) -> arb:
        """The interval that was computed, which is narrower than the digits shown."""
        return arb(*self._ball)

    @property
    def exact(self) -> str | None:
        """The polynomial in 1/π, as text that ``sympy.sympify`` reads; None unless it was asked for."""
        if self._polynomial is None:
            return None
        terms = []
        for power, numerator, denominator in self._terms():
            below = [_literal(denominator)] * (denominator != 1)
            below += [f"pi**{power}".removesuffix("**1")] * (power > 0)
            divisor = "/" + "*".join(below).join("()" if len(below) > 1 else ("", "")) if below else ""
            terms.append(("- " if numerator < 0 else "+ ") + _literal(abs(numerator)) + divisor)
        return _joined(terms)

    def latex(self) -> str:
        """Return the exact value if there is one, and the digits if not."""
        if self._polynomial is None:
            mantissa, _, exponent = self.value.partition("e")
            return rf"{mantissa} \times 10^{{{exponent}}}" if exponent else mantissa
        terms = []
        for power, numerator, denominator in self._terms():
            below = str(fmpz(denominator)) * (denominator != 1)
            below += rf"\pi^{{{power}}}".removesuffix("^{1}") * (power > 0)
            above = str(fmpz(abs(numerator)))
            terms.append(
                ("- " if numerator < 0 else "+ ") + (rf"\frac{{{above}}}{{{below}}}" if below else above)
            )
        return _joined(terms)

    def to_sympy(self) -> Any:
        """Return the exact value if there is one, and a ``Float`` if not.

        ``float``, ``evalf`` and comparisons of it are right, however many digits of its terms cancel.
        """
        import sympy

        from lattice.cancelling import evaluable
        from lattice.polynomials import in_inverse_pi

        if self._polynomial is None:
            return sympy.Float(self.to_mpmath(), len(Decimal(self.value).as_tuple().digits))
        return evaluable(in_inverse_pi(fmpq(p, q) for p, q in self._polynomial))

    def to_mpmath(self) -> Any:
        """Return an ``mpf`` that holds every digit computed; of an exact value, at least mpmath's digits."""
        import mpmath

        ball, wanted = self.ball, mpmath.mp.prec + 8
        if self._polynomial is not None and ball.rel_accuracy_bits() < wanted:
            ball = at_inverse_pi(fmpq_poly([fmpq(p, q) for p, q in self._polynomial]), wanted)
        # Every constructor of mpmath but this one rounds to the working precision.
        return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(*map(int, ball.mid().man_exp())))

    def __float__(self) -> float:
        return float(self.ball)

    def __str__(self) -> str:
        return self.value

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def _terms(self) -> list[tuple[int, int, int]]:
        return [(power, p, q) for power, (p, q) in enumerate(self._polynomial or ()) if p]


def at_inverse_pi(polynomial: fmpq_poly, wanted: int) -> arb:
    """Return a ball for the polynomial. As π is transcendental, this ends."""
    for attempt in count():
        with LOCK, ctx.workprec((wanted + 64 + polynomial.numer().height_bits()) << attempt):
            ball = arb_poly(polynomial.coeffs())(1 / arb.pi())
        if ball.rel_accuracy_bits() >= wanted:
            break
    return ball


def rounded(
    ball: arb, digits: int, method: str, rigorous: bool, polynomial: fmpq_poly | None = None
) -> Value:
    """Round a ball to significant digits. The error covers both its radius and the rounding."""
    centre, radius = ball.mid().fmpq(), ball.rad().fmpq()
    if polynomial is not None and polynomial.degree() < 1:
        centre, radius = polynomial[0], fmpq(0)
    value = _decimal(centre, digits, ROUND_HALF_EVEN)
    error = _decimal(abs(centre - fmpq(*value.as_integer_ratio())) + radius, 2, ROUND_UP)
    # Balls and polynomials do not pickle; integers do.
    mid, rad = ((int(m), int(e)) for m, e in (ball.mid().man_exp(), ball.rad().man_exp()))
    coefficients = None if polynomial is None else tuple((int(c.p), int(c.q)) for c in polynomial.coeffs())
    return Value(f"{value:g}", f"{error:.1e}" if error else "0", method, rigorous, (mid, rad), coefficients)


def _decimal(number: fmpq, digits: int, rounding: str) -> Decimal:
    context = Context(prec=digits, rounding=rounding, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return context.divide(Decimal(int(number.p)), Decimal(int(number.q)))


def _literal(number: int) -> str:
    text = str(fmpz(number))
    if len(text) <= LONGEST_LITERAL:
        return text
    pieces = (
        f"{text[max(end - LONGEST_LITERAL, 0) : end].lstrip('0') or 0}*10**{len(text) - end}"
        for end in range(len(text), 0, -LONGEST_LITERAL)
    )
    return f"({' + '.join(pieces)})"


def _joined(signed_terms: list[str]) -> str:
    text = " ".join(signed_terms) or "+ 0"
    return "-" * text.startswith("-") + text[2:]
