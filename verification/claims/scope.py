"""The names that one claim's formulas may use, gathered as its keys are read."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial

import sympy

from lattice.lattices import SQUARE, Lattice
from verification.errors import InputError
from verification.formulas.reading.grammar import Formula, parse, parse_conditions
from verification.formulas.reading.literals import DecimalLiteral
from verification.formulas.reading.vocabulary import spelling
from verification.quantities.heights import one_site_values
from verification.quantities.quantity import Quantity
from verification.quantities.vocabulary import Vocabulary


class Scope:
    """The claim's own names hide the shorthands of its quantities, which hide the vocabulary."""

    def __init__(self, vocabulary: Vocabulary, lattices: Sequence[Lattice] = (SQUARE,)) -> None:
        self.vocabulary = vocabulary
        self._lattices = lattices
        #: P1, P2, ...: those of the first lattice that has each.
        self._one_site = {name: p for one in reversed(lattices) for name, p in one_site_values(one).items()}
        self.quantities: dict[sympy.Symbol, Quantity] = {}
        self.decimals: list[DecimalLiteral] = []
        self._own: dict[str, sympy.Expr] = {}
        #: Each meaning that the quantities give to a shorthand, with one quantity that gives it.
        self._meanings: dict[str, dict[sympy.Expr, Quantity]] = {}
        self._settled: set[str] = set()
        self._defined: dict[str, str] = {}
        self._words: set[str] = set()

    def stand_in(self, quantity: Quantity, name: str | None = None) -> sympy.Symbol:
        """Return the symbol that stands for the quantity in expressions."""
        symbol = sympy.Symbol(name or quantity.label)
        self.quantities[symbol] = quantity
        for word, value in quantity.shorthands.items():
            meanings = self._meanings.setdefault(word, {})
            if word not in self._settled and sympy.expand(value) not in map(sympy.expand, meanings):
                meanings[value] = quantity
        return symbol

    def subject(self, quantity: Quantity) -> sympy.Symbol:
        """Return the subject's symbol. Its shorthands prevail, so it must come before any other quantity."""
        symbol = self.stand_in(quantity)
        self._settled |= set(self._meanings)
        return symbol

    def declare(self, name: str, value: sympy.Expr, meaning: str | None = None) -> None:
        if spelling(name) in ("pi", "EulerGamma"):
            raise InputError(f"the name '{name}' is a constant: choose another")
        if spelling(name) in map(spelling, self._own):
            raise InputError(f"the name '{name}' is already a coordinate, an unknown or a definition")
        self._own[name] = value
        if meaning is not None:
            self._defined[name] = meaning

    def own(self, name: str) -> sympy.Expr | None:
        """Return what the claim itself declared under this name, in any spelling."""
        return next((value for own, value in self._own.items() if spelling(own) == spelling(name)), None)

    @property
    def names(self) -> dict[str, sympy.Expr]:
        shorthands = {name: next(iter(meanings)) for name, meanings in self._unhidden.items()}
        standard = {
            name: self.stand_in(value, name) if isinstance(value, Quantity) else value
            for name, value in _unless_in(self._own, {**self.vocabulary.names, **self._one_site}).items()
        }
        return {**standard, **shorthands, **self._own}

    def read(self, text: str) -> Formula:
        functions = {
            name: partial(self._call, function)
            for name, function in _unless_in(self._own, self.vocabulary.functions).items()
        }
        formula = parse(text, self.names, functions)
        self.decimals += formula.decimals
        self._note_words(re.findall(r"\w+", formula.echo))
        return formula

    def conditions(self, text: str) -> tuple[sympy.Rel, ...]:
        names = self.names
        marks = {name: sympy.Symbol(name) for name in self._unhidden}
        found = (s.name for part in parse_conditions(text, names | marks) for s in part.free_symbols)
        self._note_words(found)
        return parse_conditions(text, names)

    @property
    def definitions(self) -> dict[str, str]:
        """What each defined name means, and each shorthand that a formula used."""
        used = {name: str(*meanings) for name, meanings in self._unhidden.items() if name in self._words}
        one_site = _unless_in(self._own, self._one_site) if SQUARE not in self._lattices else {}
        return {name: p.label for name, p in one_site.items() if name in self._words} | used | self._defined

    @property
    def _unhidden(self) -> dict[str, dict[sympy.Expr, Quantity]]:
        return _unless_in(self._own, self._meanings)

    def _note_words(self, words: Iterable[str]) -> None:
        self._words.update(words)
        for name, meanings in self._unhidden.items():
            if name in self._words and len(meanings) > 1:
                readings = " but ".join(f"{value} for {q.label}" for value, q in [*meanings.items()][:2])
                raise InputError(f"{name} is ambiguous, being {readings}: write it out, or define it")
        if list(self._lattices) != [SQUARE]:
            for word in sorted(_unless_in(self._own, dict.fromkeys(self._words))):
                self._require_one_lattice(word)

    def _require_one_lattice(self, word: str) -> None:
        """The vocabulary is the square lattice's, apart from the one-site values."""
        first, *others = (one.name for one in self._lattices)
        if word in self._one_site and others:
            raise InputError(
                f"{word} is ambiguous, since the claim is on the {first} and the {others[0]} lattice: "
                f"define a name for the one that you mean, as {self._one_site[word].label}"
            )
        is_square = word in self.vocabulary.names or word in self.vocabulary.functions
        if is_square and word not in self._one_site and SQUARE not in self._lattices:
            top = self._lattices[0].degree
            raise InputError(
                f"{word} belongs to the square lattice, and this claim is on the {first} lattice, "
                f"which has P1 to P{top}"
            )

    def _call(self, function: Callable[..., Quantity], *arguments: sympy.Expr) -> sympy.Symbol:
        return self.stand_in(function(*arguments))


def _unless_in(hiding: Iterable[str], names: Mapping) -> dict:
    hidden = set(map(spelling, hiding))
    return {name: value for name, value in names.items() if spelling(name) not in hidden}
