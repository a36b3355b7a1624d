"""The names that one claim's formulas may use, gathered as its keys are read."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import partial

import sympy

from lattice.geometry.graphs import Geometry
from lattice.geometry.lattices import SQUARE
from lcft.constants import MEANINGS
from sandpile_lcft.errors import InputError, UndecidedError
from verification.formulas.reading.factors import caution
from verification.formulas.reading.grammar import Formula, names_in_conditions, parse, parse_conditions
from verification.formulas.reading.literals import DecimalLiteral
from verification.formulas.reading.vocabulary import spelling
from verification.quantities.at_sites import AtSites
from verification.quantities.constant import Constant
from verification.quantities.green import G00
from verification.quantities.heights import one_site_values
from verification.quantities.inputs import home_of
from verification.quantities.one_site import AtEverySite, at_every_site
from verification.quantities.quantity import Quantity
from verification.quantities.vocabulary import Vocabulary

#: Sites that differ by less are told apart when the claim is judged, and make it undecided.
_BITS_TO_TELL_SITES_APART = 40


class Scope:
    """The claim's own names hide the shorthands of its quantities, which hide the vocabulary.

    `named` are the quantities that are given by their sites, in order. The subject has the empty name.
    """

    def __init__(
        self, vocabulary: Vocabulary, spaces: Sequence[Geometry], named: Mapping[str, Quantity]
    ) -> None:
        self.vocabulary = vocabulary
        self._spaces = spaces
        self._graphs = [space for space in spaces if not space.naming.has_cells]
        on_lattices = {space.lattice: space for space in spaces if space.naming.has_cells}
        self._lattices = list(on_lattices)
        #: P1, P2, ...: those of the first lattice that has each.
        self._one_site = {
            name: p
            for lattice, space in reversed(on_lattices.items())
            for name, p in (at_every_site(space) if space.naming.names else one_site_values(lattice)).items()
        }
        self._named = named
        self._meanings = _shorthands(named)
        self.quantities: dict[sympy.Symbol, Quantity] = {}
        self.decimals: list[DecimalLiteral] = []
        #: The names in each definition, and under the empty name those in the rest of the claim.
        self.words: dict[str, set[str]] = {"": set()}
        self._own: dict[str, sympy.Expr] = {}
        self._defined: dict[str, str] = {}
        self._cautions: list[str] = []
        #: The words that were not the claim's own where they stood.
        self._standard_words: set[str] = set()

    def stand_in(self, quantity: Quantity, name: str | None = None) -> sympy.Symbol:
        """Return the symbol that stands for the quantity in expressions."""
        symbol = sympy.Symbol(name or quantity.label)
        self.quantities[symbol] = quantity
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

    def read(self, text: str, defining: str = "") -> Formula:
        functions = {
            name: partial(self._call, function)
            for name, function in _unless_in(self._own, self.vocabulary.functions).items()
        }
        formula = parse(text, self._names_for(text), functions)
        self.decimals += formula.decimals
        self._cautions += formula.cautions
        self._note(re.findall(r"[\w']+", formula.echo), defining)
        return formula

    def conditions(self, text: str) -> tuple[sympy.Rel, ...]:
        names = self._names_for(text)
        self._note(names_in_conditions(text, names))
        return parse_conditions(text, names, self._cautions)

    @property
    def definitions(self) -> dict[str, str]:
        """What each defined name means, and each shorthand that a formula used."""
        used = {name: str(next(iter(meanings))) for name, meanings in self._used(self._meanings).items()}
        one_site = {} if self._has_default_lattice else self._used(self._one_site)
        return {name: p.label for name, p in one_site.items()} | used | self._defined

    @property
    def _has_default_lattice(self) -> bool:
        return any(lattice.is_default for lattice in self._lattices)

    @property
    def cautions(self) -> tuple[str, ...]:
        """Those of the texts, and one for each shorthand that was used and has another meaning."""
        rivals = []
        for name, meanings in self._used(self._meanings).items():
            first, *others = (f"{value} for {quantity.label}" for value, quantity in meanings.items())
            rivals += [f"{name} is {caution(first, other)}" for other in others]
        if any(map(_hides_the_distance, self._named.values())):
            rivals.append("r counts cells here, and is not the distance: for that, call the coordinate n")
        return tuple(dict.fromkeys([*self._cautions, *rivals]))

    def settle(self) -> None:
        """Give each constant that was used its geometry, and refuse the names that have none, or several."""
        self._require_one_divergence()
        for word in sorted(self._standard_words - {G00.name}):
            if self._graphs:
                self._require_meaning_beside_graph(word)
            if word in MEANINGS and word not in self._one_site:
                self.stand_in(self._constant(word), word)
            elif self._lattices and (self._lattices[1:] or not self._has_default_lattice):
                self._require_one_lattice(word)
            if isinstance(shared := self._one_site.get(word), AtEverySite):
                self._require_one_value(word, shared)

    def _names_for(self, text: str) -> dict[str, sympy.Expr]:
        standard = {
            name: self.stand_in(value, name) if isinstance(value, Quantity) else value
            for name, value in _unless_in(self._own, {**self.vocabulary.names, **self._one_site}).items()
        }
        shorthands = {name: next(iter(one)) for name, one in _unless_in(self._own, self._meanings).items()}
        names = {**standard, **shorthands, **self._own}
        return names | {name: sympy.Symbol(name) for name in _constants_in(text, names)}

    def _used(self, names: Mapping) -> dict:
        return {name: value for name, value in names.items() if name in self._standard_words}

    def _note(self, words: Collection[str], defining: str = "") -> None:
        self.words.setdefault(defining, set()).update(words)
        self._standard_words.update(_unless_in(self._own, dict.fromkeys(words)))

    def _constant(self, name: str) -> Constant:
        homes = dict.fromkeys(home for space in self._spaces if (home := home_of(name, space.name)))
        if not homes:
            places = " or ".join(space.name for space in self._spaces)
            raise InputError(f"the theory has no {name} on {places}: it is {MEANINGS[name]}")
        first, *others = (Constant(*home) for home in homes)
        if others:
            raise InputError(f"{name} is ambiguous, being {first.label} or {others[0].label}: define it")
        return first

    def _require_one_divergence(self) -> None:
        """G00 is one symbol, but each lattice has its own, and they do not cancel each other."""
        sited = (one for one in self.quantities.values() if isinstance(one, AtSites))
        owners = {one.space.lattice: one.label for one in sited if one.divergence}
        if owners and self.own(G00.name) == G00:
            raise InputError("G00 diverges, so it cannot be an unknown: a claim must hold for all its values")
        if used := self._standard_words & self.vocabulary.functions.keys():
            owners.setdefault(SQUARE, min(used))
        if len(owners) > 1:
            first, second, *_ = owners.values()
            raise InputError(
                f"{first} and {second} are on two lattices, each with a divergent G00 of its own: "
                "add a sink, as in green(u@1,0 v@1,0 omega@0,0), which makes G finite"
            )

    def _require_one_lattice(self, word: str) -> None:
        """The vocabulary is the square lattice's, apart from the one-site values."""
        first, *others = (one.name for one in self._lattices)
        if word in self._one_site and others:
            raise InputError(
                f"{word} is ambiguous, since the claim is on the {first} and the {others[0]} lattice: "
                f"define a name for the one that you mean, as {_as_call(self._one_site[word])}"
            )
        is_square = word in self.vocabulary.names or word in self.vocabulary.functions
        if is_square and word not in self._one_site and not self._has_default_lattice:
            top = self._lattices[0].degree
            raise InputError(
                f"{word} belongs to the square lattice, and this claim is on the {first} lattice, "
                f"which has P1 to P{top}"
            )

    def _require_meaning_beside_graph(self, word: str) -> None:
        graph = self._graphs[0]
        if height := re.fullmatch(r"P(\d+)", word):
            raise InputError(
                f"{word} has no meaning in a claim on the finite graph {graph.name}: name the site, "
                f"as in probability({height[1]}@{graph.naming.written((1, 1))})"
            )
        if not self._lattices and (word in self.vocabulary.names or word in self.vocabulary.functions):
            raise InputError(f"{word} belongs to the square lattice, and this claim is on {graph.name}")

    def _require_one_value(self, word: str, shared: AtEverySite) -> None:
        try:
            shared.digits({}, _BITS_TO_TELL_SITES_APART)
        except UndecidedError as error:
            raise InputError(
                f"{word} has no one value on {shared.geometry}: {error}. Name the site that you mean, "
                f"as in {_as_call(shared)}"
            ) from None

    def _call(self, function: Callable[..., Quantity], *arguments: sympy.Expr) -> sympy.Symbol:
        return self.stand_in(function(*arguments))


def _hides_the_distance(quantity: Quantity) -> bool:
    r = sympy.Symbol("r")
    is_drawn = isinstance(quantity, AtSites) and bool(quantity.space.naming.names) and r in quantity.symbols
    return is_drawn and sympy.expand(quantity.layout.shorthands.get("r", r) ** 2) != r**2


def _as_call(one_site: Quantity) -> str:
    return one_site.parts[0].label if isinstance(one_site, AtEverySite) else one_site.label


def _shorthands(named: Mapping[str, Quantity]) -> dict[str, dict[sympy.Expr, Quantity]]:
    """Return the meanings of each shorthand, the prevailing one first, each with a quantity that gives it.

    The subject's have no rivals. A distance from a corner yields to one between two sites.
    """
    settled = named[""].layout.shorthands if "" in named else {}
    offers = [(one, one.layout.shorthands) for one in named.values()]
    offers += [(one, one.from_corner) for one in named.values() if isinstance(one, AtSites)]
    found = {word: {value: named[""]} for word, value in settled.items()}
    for quantity, shorthands in offers:
        for word, value in shorthands.items():
            meanings = found.setdefault(word, {})
            if word not in settled and sympy.expand(value) not in map(sympy.expand, meanings):
                meanings[value] = quantity
    return found


def _constants_in(text: str, names: Iterable[str]) -> Iterator[str]:
    """Yield the theory's constants that the text may have. They yield to a product of names, such as h1 T."""
    letters, taken = spelling(text), {"i", *map(spelling, names)}
    for name in MEANINGS:
        plain = spelling(name)
        if plain in letters and plain not in taken and not taken.issuperset(re.findall(r"\D\d*", plain)):
            yield name


def _unless_in(hiding: Iterable[str], names: Mapping) -> dict:
    hidden = set(map(spelling, hiding))
    return {name: value for name, value in names.items() if spelling(name) not in hidden}
