"""An exact value, as text, LaTeX, a sympy expression or a ball. It is plain data, and so pickles."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from flint import arb, arb_poly, ctx, fmpq, fmpq_poly, fmpz

from sandpile_lcft.lock import LOCK

#: Python reads no integer past 4300 digits, so longer ones are written as sums of shorter ones.
LONGEST_LITERAL = 4000

#: The numerator and the denominator of each coefficient, the constant first.
Coefficients = tuple[tuple[int, int], ...]
#: p/q times a square root, which may be √1, over a power of π.
Term = tuple[int, int, int, int]

_ONE: Coefficients = ((1, 1),)


@dataclass(frozen=True)
class Exact:
    """A ratio of polynomials in √radicand/π, in lowest terms. Only added sinks bring a denominator."""

    numerator: Coefficients
    denominator: Coefficients
    radicand: int

    @staticmethod
    def of(numerator: fmpq_poly, denominator: fmpq_poly, radicand: int) -> "Exact":
        common = numerator.gcd(denominator) if denominator.degree() else fmpq_poly([1])
        common *= (denominator / common).leading_coefficient()
        top, bottom = (
            tuple((int(c.p), int(c.q)) for c in (part / common).coeffs()) for part in (numerator, denominator)
        )
        return Exact(top, bottom, radicand)

    @property
    def rational(self) -> fmpq | None:
        is_rational = len(self.numerator) < 2 and self.denominator == _ONE
        return _polynomial(self.numerator)[0] if is_rational else None

    def ball(self, wanted: int) -> arb:
        """Return a ball with so many correct bits. As π is transcendental, this ends."""
        top, bottom = _polynomial(self.numerator), _polynomial(self.denominator)
        bits = wanted + 64 + max(part.numer().height_bits() for part in (top, bottom))
        for attempt in count():
            with LOCK, ctx.workprec(bits << attempt):
                variable = arb(self.radicand).sqrt() / arb.pi()
                ball = arb_poly(top.coeffs())(variable) / arb_poly(bottom.coeffs())(variable)
            if ball.rel_accuracy_bits() >= wanted:
                break
        return ball

    def text(self) -> str:
        """Return what ``sympy.sympify`` reads."""
        return self._written(_plain_term, "({})/({})")

    def latex(self) -> str:
        return self._written(_latex_term, r"\frac{{{}}}{{{}}}")

    def to_sympy(self) -> Any:
        from lattice.numbers.polynomials import combination, over_pi
        from sandpile_lcft.sympy_internals import evaluable

        top, bottom = (
            evaluable(
                combination((fmpq(p, q), over_pi(root, power)) for p, q, root, power in self._terms(part))
            )
            for part in (self.numerator, self.denominator)
        )
        return top if self.denominator == _ONE else evaluable(top / bottom)

    def _terms(self, coefficients: Coefficients) -> Iterator[Term]:
        for power, (p, q) in enumerate(coefficients):
            if p:
                c = fmpq(p, q) * self.radicand ** (power // 2)
                yield int(c.p), int(c.q), self.radicand ** (power % 2), power

    def _written(self, write: Callable[[int, int, int, int], str], fraction: str) -> str:
        def written(coefficients: Coefficients) -> str:
            signed = (
                ("- " if p < 0 else "+ ") + write(abs(p), *rest) for p, *rest in self._terms(coefficients)
            )
            text = " ".join(signed) or "+ 0"
            return ("-" if text.startswith("-") else "") + text[2:]

        top = written(self.numerator)
        return top if self.denominator == _ONE else fraction.format(top, written(self.denominator))


def _polynomial(coefficients: Coefficients) -> fmpq_poly:
    return fmpq_poly([fmpq(p, q) for p, q in coefficients])


def _plain_term(p: int, q: int, root: int, power: int) -> str:
    above = _factors(_literal(p), f"sqrt({root})" if root != 1 else "")
    below = _factors(_literal(q), f"pi**{power}".removesuffix("**1") if power else "")
    top, bottom = "*".join(above) or "1", "*".join(below)
    if len(below) > 1:
        return f"{top}/({bottom})"
    return f"{top}/{bottom}" if below else top


def _latex_term(p: int, q: int, root: int, power: int) -> str:
    above = "".join(_factors(str(fmpz(p)), rf"\sqrt{{{root}}}" if root != 1 else "")) or "1"
    below = "".join(_factors(str(fmpz(q)), rf"\pi^{{{power}}}".removesuffix("^{1}") if power else ""))
    return rf"\frac{{{above}}}{{{below}}}" if below else above


def _factors(*texts: str) -> list[str]:
    return [text for text in texts if text not in ("", "1")]


def _literal(number: int) -> str:
    text = str(fmpz(number))
    if len(text) <= LONGEST_LITERAL:
        return text
    pieces = (
        f"{text[max(end - LONGEST_LITERAL, 0) : end].lstrip('0') or 0}*10**{len(text) - end}"
        for end in range(len(text), 0, -LONGEST_LITERAL)
    )
    return f"({' + '.join(pieces)})"
