"""What the judge asks of anything that a claim can speak about."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy
from flint import acb, arb

from sandpile_lcft.errors import UndecidedError
from verification.formulas.enclosure import enclose

Point = Mapping[sympy.Symbol, sympy.Rational]
"""A value for each coordinate symbol (an integer), and for any free parameter."""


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
    def shorthands(self) -> Mapping[str, sympy.Expr]:
        """Functions of the coordinates that a formula may name without defining them."""
        return {}

    @property
    def family(self) -> str:
        """Claims on quantities of one family run in one process, and so share its caches."""
        return self.label

    @property
    def logarithms(self) -> int:
        """The highest power of the logarithm of the distance to allow for in extrapolating."""
        return 1

    @property
    def divisor(self) -> "Quantity | None":
        """What it is divided by, if that has logarithms. `logarithms` are then those of the numerator."""
        return None

    @property
    def bounds(self) -> Mapping[sympy.Expr, int]:
        """For sizes that are linear in the symbols: the largest at which it has values."""
        return {}

    @property
    def reach(self) -> float:
        """The longest separation at which its values have a bound."""
        return 980

    @property
    def last_order(self) -> int | None:
        """The order at which its series ends, if that is early."""
        return None

    @property
    def has_fixed_width(self) -> bool:
        """Whether it is in a strip whose width is a number. Along that, it settles faster than any power."""
        return False

    @property
    def parities(self) -> tuple[sympy.Expr, ...]:
        """The integer combinations of the symbols on whose being even or odd its form depends."""
        return ()

    @property
    def separations(self) -> tuple[tuple[sympy.Expr, ...], ...]:
        """The vectors, linear in the symbols, that must be long for the asymptotic form to apply."""
        return ()

    @property
    def is_on_lattice(self) -> bool:
        """Whether its symbols place lattice sites, so that only their integer values are positions."""
        return False

    @property
    def depths(self) -> tuple[sympy.Expr, ...]:
        """The distance of each site from each wall, where that changes with the symbols."""
        return ()

    @property
    def least_depth(self) -> int:
        """The first row in which such a site may stand."""
        return 1

    @property
    def numbering(self) -> Mapping[sympy.Symbol, str]:
        """For each symbol that is no coordinate, what its values number: "graph", "diagram", "height"."""
        return {}

    def instances(self, points: Sequence[Point]) -> tuple[str, ...]:
        """If it is an example of something general: the graphs, or the like, that these points mean."""
        return ()

    def is_exhausted_by(self, ranges: Mapping[sympy.Symbol, range]) -> bool:
        """Whether its symbols have finitely many meaningful values, and these ranges hold them all."""
        return False

    def seeded(self, seed: int) -> "Quantity":
        """The quantity with whatever is random in it drawn from the run's seed. Its label stays."""
        return self

    def assumptions(self) -> Mapping[str, str]:
        """The name and the meaning of each unproved statement that its derivation, once done, rests on."""
        return {}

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

    def remarks(self) -> tuple[str, ...]:
        """What a reader must know about the derivation, once it has succeeded."""
        return ()

    def remarks_at(self, point: Point) -> tuple[str, ...]:
        """What a reader must know about its value at a position where a claim fails."""
        return ()

    def series(self, order: int) -> Expansion:
        """The asymptotic series through degree -order."""
        raise UndecidedError(f"no series is available for {self.label}")

    def command(self, point: Point, order: int | None = None) -> str | None:
        """A command line that prints the value at `point`, or the series through `order`."""
        return None
