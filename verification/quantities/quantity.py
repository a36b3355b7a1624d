"""What the judge asks of anything that a claim can speak about."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy
from flint import acb, arb

from sandpile_lcft.errors import UndecidedError
from verification.formulas.enclosure import enclose
from verification.quantities.descriptions import Examples, Growth, Layout
from verification.quantities.descriptions import Point as Point


@dataclass(frozen=True)
class Expansion:
    """The term of degree -n for each n through some order."""

    terms: Mapping[int, sympy.Expr]
    #: The series laid out for a reader, where the derivation offers that.
    display: str | None = None


def bits_that_may_cancel(value: sympy.Expr) -> int:
    """Exact lattice values are sums of huge terms: return the size of the longest integer in one."""
    return max((max(abs(n.p), n.q).bit_length() for n in value.atoms(sympy.Rational)), default=0)


class Quantity:
    """Something that `lattice` or `lcft` derives. Subclasses are frozen dataclasses.

    A quantity known in closed form overrides `closed_form`. One known position by position
    overrides `exact`, and `series` if it has one. Constructing a quantity validates its arguments and
    derives nothing: the derivation runs later, in a worker, under the time limit.
    """

    @property
    def label(self) -> str:
        """The quantity in words or symbols. Equal labels mean equal quantities."""
        raise NotImplementedError

    @property
    def symbols(self) -> frozenset[sympy.Symbol]:
        """The coordinates on which it depends."""
        return frozenset()

    @property
    def family(self) -> str:
        """Claims on quantities of one family run in one process, and so share its caches."""
        return self.label

    @property
    def layout(self) -> Layout:
        return Layout()

    @property
    def growth(self) -> Growth:
        return Growth()

    @property
    def examples(self) -> Examples:
        return Examples()

    @property
    def divisor(self) -> "Quantity | None":
        """What it is divided by, if that has logarithms."""
        return None

    @property
    def divergence(self) -> sympy.Expr:
        """The multiple of G00 that it holds, if it is that plus a finite part."""
        return sympy.S.Zero

    @property
    def is_measured(self) -> bool:
        """Whether its error is that of a few constants, and so varies as smoothly as its `digits` do."""
        return False

    def substituted(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "Quantity":
        """The quantity with integer combinations put for symbols; InputError if no site is then valid."""
        raise UndecidedError(f"{self.label} is derived for positive, generic symbols only")

    def admits(self, point: Point) -> bool:
        """Whether the quantity is defined at this position."""
        return True

    def faint_bits(self, point: Point) -> int:
        """How many bits below its value its sites may still feel each other, if that falls exponentially."""
        return 0

    def is_slow(self, point: Point) -> bool:
        """Whether its value there takes many seconds, so that no search should try that position."""
        return False

    def closed_form(self) -> sympy.Expr | None:
        """One expression for generic, positive values of the symbols, or None if none is known."""
        return None if self.symbols else self.exact({})

    def exact(self, point: Point) -> sympy.Expr:
        """The exact value at one position."""
        raise UndecidedError(f"no exact value is known for {self.label}")

    def enclose(self, point: Point, bits: int) -> arb | acb:
        """A ball around the value at one position."""
        value = self.exact(point)
        return enclose(value, point, bits + bits_that_may_cancel(value))

    def digits(self, point: Point, bits: int) -> tuple[arb | acb, bool]:
        """A ball for the value by any method, and whether its radius is a bound rather than an estimate."""
        return self.enclose(point, bits), True

    def estimate(self, point: Point) -> arb | None:
        """The value by an independent numerical method, with its error as the radius, if there is one."""
        return None

    def rederived(self) -> sympy.Expr | None:
        """The closed form again, from the lattice's series, if it was not derived from them."""
        return None

    def series(self, order: int) -> Expansion:
        """The asymptotic series through degree -order."""
        raise UndecidedError(f"no series is available for {self.label}")

    def assumptions(self) -> Mapping[str, str]:
        """The name and the meaning of each unproved statement that its derivation, once done, rests on."""
        return {}

    def remarks(self, failing: Point | None) -> tuple[str, ...]:
        """What a reader must know about the derivation, and about its value where a claim fails."""
        return ()

    def command(self, point: Point, order: int | None = None) -> str | None:
        """A command line that prints the value at `point`, or the series through `order`."""
        return None
