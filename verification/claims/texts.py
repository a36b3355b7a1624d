"""The texts of a claim, each read with the names that it may use: definitions, sides and conditions."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy

from lattice.domains.table import parse_geometry
from lattice.geometry.graphs import PLANE, Geometry
from sandpile_lcft.errors import InputError
from verification.claims.calls import quantity_named_in
from verification.claims.keys import SUPPLIED, Entry
from verification.claims.limits import MAX_SYMBOLS, MAX_UNKNOWNS
from verification.claims.scope import Scope
from verification.formulas.reading.grammar import Formula
from verification.formulas.reading.vocabulary import spelling
from verification.quantities.at_sites import AtSites
from verification.quantities.constant import Constant
from verification.quantities.inputs import PAIR_CONSTANT
from verification.quantities.quantity import Quantity


@dataclass(frozen=True)
class Texts:
    scope: Scope
    subject_key: str
    subject: sympy.Expr
    subject_label: str
    #: Each formula among the keys, by its key or as `define.NAME`.
    formulas: Mapping[str, Formula]
    #: What each name means, also one that the claim defines and does not use.
    definitions: Mapping[str, str]
    symbols: tuple[sympy.Symbol, ...]
    unknowns: tuple[sympy.Symbol, ...]
    conditions: tuple[sympy.Rel, ...]


def read_texts(entry: Entry) -> Texts:
    """Every definition must be readable, but one that is not used has no say in what the claim means.

    It stays only if the claim cannot be read without it, as when its sites alone bring in a coordinate.
    """
    texts = whole = _read(entry)
    defined = entry.values.get("define", {})
    unused = _unused(defined, whole.scope)
    at_sites = [name for name in unused if "@" in defined[name]]
    for spared in ([], *([name] for name in at_sites), at_sites) if unused else ():
        kept = {name: text for name, text in defined.items() if name not in unused or name in spared}
        with suppress(InputError):
            texts = _read(replace(entry, values={**entry.values, "define": kept}))
            break
    with entry.blaming("formula"):
        texts.scope.settle()
    _require_a_use_for_the_geometry(entry, texts.scope)
    shown = {name: text for name, text in whole.definitions.items() if name in defined}
    others = {name: text for name, text in texts.definitions.items() if name not in defined}
    return replace(texts, definitions=others | shown)


def _unused(defined: Iterable[str], scope: Scope) -> list[str]:
    """The conformal correlators use C_psipsi without naming it."""
    used = set(scope.words[""])
    for name in reversed([*defined]):
        if name in used or spelling(name) == spelling(PAIR_CONSTANT):
            used |= {name, *scope.words.get(name, ())}
    return [name for name in defined if name not in used]


def _read(entry: Entry) -> Texts:
    values = entry.values
    key = _subject_key(entry)
    named = _named_quantities(entry, key, values.get("geometry", "plane"))
    scope = Scope(entry.vocabulary, _spaces(entry, named.values()), named)
    stand_ins = {name: scope.stand_in(one) for name, one in named.items()}
    symbols, unknowns = _declare_symbols(entry, scope, named.values())

    parts = {}
    for name, text in values.get("define", {}).items():
        with entry.blaming("define", name):
            if name in named:
                scope.declare(name, stand_ins[name], named[name].label)
            else:
                parts[f"define.{name}"] = definition = _whole(scope.read(text, defining=name))
                scope.declare(name, definition.with_decimal_symbols, definition.echo)
    if "" in named:
        subject, label = stand_ins[""], named[""].label
    else:
        with entry.blaming(key):
            written = _whole(scope.read(values[key]))
        subject, label, parts = written.with_decimal_symbols, written.echo, {key: written, **parts}
    with entry.blaming("formula"):
        formulas = {"formula": scope.read(values["formula"]), **parts}
    conditions = _conditions(entry, scope, symbols)
    return Texts(scope, key, subject, label, formulas, scope.definitions, symbols, unknowns, conditions)


def _subject_key(entry: Entry) -> str:
    kinds = [*entry.vocabulary.keys, "quantity"]
    given = [key for key in kinds if key in entry.values]
    with entry.blaming(None):
        if len(given) != 1:
            raise InputError(f"a claim needs exactly one of the keys {', '.join(kinds)}, not {len(given)}")
        if "formula" not in entry.values:
            raise InputError("the claim has no 'formula'")
    return given[0]


def _named_quantities(entry: Entry, key: str, geometry: str) -> dict[str, Quantity]:
    """Return the quantities that are given by their sites; the subject has the empty name."""
    named = {}
    supplied = {typed: one.name for typed, one in entry.values.get(SUPPLIED, {}).items()}
    with entry.blaming(key):
        if key != "quantity":
            named[""] = entry.vocabulary.keys[key](entry.values[key], geometry)
        elif quantity := quantity_named_in(entry.values[key], geometry, entry.vocabulary, supplied):
            named[""] = quantity
    for name, text in entry.values.get("define", {}).items():
        with entry.blaming("define", name):
            if quantity := quantity_named_in(text, geometry, entry.vocabulary, supplied):
                named[name] = quantity
    return named


def _spaces(entry: Entry, quantities: Iterable[Quantity]) -> list[Geometry]:
    """Return where the claim is: where its sites are, and on another lattice that its geometry names."""
    found = [quantity.space for quantity in quantities if isinstance(quantity, AtSites)]
    named = _geometry(entry)
    if not named.lattice.is_default or not found:
        found.append(named)
    return list({space.name: space for space in found}.values())


def _geometry(entry: Entry) -> Geometry:
    with entry.blaming("geometry"):
        return parse_geometry(entry.values["geometry"]) if "geometry" in entry.values else PLANE


def _require_a_use_for_the_geometry(entry: Entry, scope: Scope) -> None:
    if "geometry" not in entry.values or not _geometry(entry).lattice.is_default:
        return
    has_sites = _subject_key(entry) != "quantity" or any(
        "@" in text for text in (entry.values["quantity"], *entry.values.get("define", {}).values())
    )
    if not has_sites and not any(isinstance(one, Constant) for one in scope.quantities.values()):
        with entry.blaming("geometry"):
            raise InputError("nothing in this claim is given by sites, so the geometry would be ignored")


def _declare_symbols(
    entry: Entry, scope: Scope, quantities: Iterable[Quantity]
) -> tuple[tuple[sympy.Symbol, ...], tuple[sympy.Symbol, ...]]:
    names = {symbol.name for quantity in quantities for symbol in quantity.symbols}
    coordinates = sorted(names.union(*(entry.values.get(key, ()) for key in ("symbols", "ranges", "random"))))
    unknowns = entry.values.get("unknowns", ())
    for key, group, limit in (("symbols", coordinates, MAX_SYMBOLS), ("unknowns", unknowns, MAX_UNKNOWNS)):
        with entry.blaming(key):
            if len(group) > limit:
                raise InputError(f"{len(group)} are past the limit of {limit}")
            for name in group:
                if isinstance(entry.vocabulary.names.get(name), sympy.Symbol) and key == "symbols":
                    raise InputError(f"{name} is a constant of the theory, not a coordinate")
                scope.declare(name, sympy.Symbol(name))
    return tuple(map(sympy.Symbol, coordinates)), tuple(map(sympy.Symbol, unknowns))


def _whole(formula: Formula) -> Formula:
    if formula.remainder is not None or formula.has_dots:
        raise InputError("O(...) and '...' belong at the end of the formula, not here")
    return formula


def _conditions(entry: Entry, scope: Scope, symbols: tuple[sympy.Symbol, ...]) -> tuple[sympy.Rel, ...]:
    with entry.blaming("conditions"):
        texts = entry.values.get("conditions", ())
        conditions = tuple(condition for text in texts for condition in scope.conditions(text))
        if any(not condition.free_symbols <= set(symbols) for condition in conditions):
            raise InputError("a condition may hold only the coordinates and exact numbers")
    return conditions
