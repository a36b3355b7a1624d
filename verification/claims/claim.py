"""A claim: two expressions in derived quantities, and the sense in which they are said to be equal."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from math import ceil, prod
from typing import Any

import sympy

from verification.claims.limits import DEFAULT_EXAMPLES, DEFAULT_SEED, MAX_POSITIONS
from verification.claims.supplied import Supplied
from verification.formulas.reading.grammar import Formula
from verification.formulas.reading.literals import DecimalLiteral
from verification.quantities.cross_check import CrossCheck
from verification.quantities.quantity import Quantity
from verification.quantities.vocabulary import Vocabulary


@dataclass(frozen=True)
class Statement:
    """The claim as it was understood, in plain text."""

    quantity: str
    formula: str
    order: int | None
    definitions: Mapping[str, str]
    conditions: tuple[str, ...]
    #: The positions that are judged, with all that goes without saying; empty if the sites are fixed.
    region: str = ""
    #: The names of the user's own lattices and graphs in these texts. Each carries its definition.
    supplied: tuple[str, ...] = ()


@dataclass(frozen=True)
class Remainder:
    """A last term O(...): what the formula leaves out has at most this degree and power of logarithm."""

    degree: Fraction
    logarithms: int
    #: What was typed inside it.
    size: sympy.Expr


@dataclass(frozen=True)
class Piece:
    """Positions that the conditions include, but positive and generic symbols do not reach."""

    where: str
    #: What to put for some symbols to get there, such as -x for x.
    values: Mapping[sympy.Symbol, sympy.Expr]
    #: The claim's `conditions` and `filters` there, with those values put in.
    conditions: tuple[sympy.Rel, ...] = ()
    filters: tuple[sympy.Basic, ...] = ()


@dataclass(frozen=True)
class Correction:
    """The claim with a misprint mended, and each change as (printed, corrected)."""

    claim: "Claim"
    changes: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Claim:
    """`subject` = `formula`: through degree -`order` as the `symbols` grow, or exactly if there is no order.

    In both expressions a symbol stands for each of the `quantities`, the `unknowns` and the `decimals`.
    """

    id: str
    title: str
    equations: tuple[str, ...]
    tables: tuple[str, ...]
    note: str
    statement: Statement

    subject: sympy.Expr
    formula: sympy.Expr
    quantities: Mapping[sympy.Symbol, Quantity]
    unknowns: tuple[sympy.Symbol, ...]
    decimals: tuple[DecimalLiteral, ...]

    symbols: tuple[sympy.Symbol, ...]
    #: Those that were typed, and those that keep the sites inside the geometry.
    conditions: tuple[sympy.Rel, ...]
    #: The values of each symbol, if the claim is about finitely many positions.
    ranges: Mapping[sympy.Symbol, range]
    order: int | None
    #: Whether the numerical route draws its directions at random.
    sweep: bool
    #: Conditions that pick positions but bound no region: parities, and any condition beside `ranges`.
    filters: tuple[sympy.Basic, ...] = ()
    remainder: Remainder | None = None
    #: If no position has all symbols positive: the piece that the claim was moved to, by putting -x for x.
    base: Piece | None = None
    #: The rest of the region. Their values are for the symbols as they are after that move.
    pieces: tuple[Piece, ...] = ()
    correction: Correction | None = None
    #: How many configurations may be sampled, if nothing else can judge the claim.
    samples: int | None = None
    #: The symbols among the ranges whose values are drawn at random, how many times, and from which seed.
    drawn: tuple[sympy.Symbol, ...] = ()
    draws: int = 0
    seed: int = DEFAULT_SEED
    #: If the derivation is built on the formula: how.
    restates: str = ""
    #: If the claim is only an example of its equation, in a way that the judge cannot see: which.
    instances: str = ""
    #: The meaning of each assumption that the claim states, beyond those of its quantities.
    assumptions: Mapping[str, str] = field(default_factory=dict)
    #: A note on each part of its text that may have been meant otherwise than it is read.
    cautions: tuple[str, ...] = ()
    #: The keys that it was read from, and each formula among them, by its key or as `define.NAME`.
    keys: Mapping[str, Any] = field(default_factory=dict)
    texts: Mapping[str, Formula] = field(default_factory=dict)
    vocabulary: Vocabulary = field(default_factory=Vocabulary)
    #: The user's own lattices and graphs, by their names in the claim.
    supplied: Mapping[str, Supplied] = field(default_factory=dict)

    def seeded(self, seed: int, examples: int = DEFAULT_EXAMPLES) -> "Claim":
        """Return the claim with the random positions of this seed, the more for more examples."""
        at_each_draw = prod(len(span) for symbol, span in self.ranges.items() if symbol not in self.drawn)
        draws = min(
            ceil(self.keys.get("draws", 0) * examples / DEFAULT_EXAMPLES), MAX_POSITIONS // at_each_draw
        )
        return replace(self, seed=seed, draws=draws)

    @property
    def cross_check(self) -> CrossCheck | None:
        return self.vocabulary.cross_checks[self.keys["cross_check"]] if "cross_check" in self.keys else None

    @property
    def sole_quantity(self) -> Quantity | None:
        """The subject, if it is one quantity and nothing else."""
        return self.quantities.get(self.subject)

    @property
    def is_on_lattice(self) -> bool:
        """Whether the symbols place lattice sites, so that only their integer values are positions."""
        return any(
            quantity.layout.is_on_lattice and quantity.symbols for quantity in self.quantities.values()
        )

    @property
    def constants(self) -> tuple[sympy.Symbol, ...]:
        """The symbols whose values are still to be found: the unknowns, and those of the decimals."""
        return (*self.unknowns, *(decimal.symbol for decimal in self.decimals))

    @property
    def family(self) -> str:
        """Claims of one family share computations."""
        in_subject = (q.family for symbol, q in self.quantities.items() if self.subject.has(symbol))
        return min(in_subject, default=self.id)
