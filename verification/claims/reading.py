"""From a table of keys to a `Claim`. The paper's claims, a user's files and one-liners all pass here."""

from collections.abc import Iterable
from dataclasses import replace
from math import prod
from pathlib import Path

import sympy

import lattice
from lattice.lattices import SQUARE, Lattice
from lattice.limits import MAX_STRIP_WIDTH
from lattice.named_geometries import parse_geometry
from verification.claims.calls import quantity_named_in, with_calls_defined
from verification.claims.claim import Claim, Correction, Statement
from verification.claims.file import read_tables
from verification.claims.keys import Entry
from verification.claims.limits import MAX_POSITIONS, MAX_SYMBOLS, MAX_UNKNOWNS
from verification.claims.order import read_order, read_remainder
from verification.claims.own_constant import with_own_constant
from verification.claims.parities import sorted_by_parity
from verification.claims.positions import require_a_position
from verification.claims.region import inside_geometry, with_region
from verification.claims.scope import Scope
from verification.errors import InputError
from verification.formulas.reading.grammar import Formula
from verification.quantities.at_sites import AtSites
from verification.quantities.heights import Heights
from verification.quantities.quantity import Quantity
from verification.quantities.vocabulary import Vocabulary


def read_entries(paths: Iterable[str | Path], vocabulary: Vocabulary) -> list[tuple[Path, Entry]]:
    """Return the validated tables of the files. Each needs an id, and no id may stand twice."""
    entries = []
    places: dict[str, str] = {}
    for path in paths:
        for table in read_tables(path):
            entry = Entry.validated(table.values, vocabulary, table.where)
            if (name := entry.values.get("id")) is None:
                raise InputError(f"{table.where()}: the claim has no 'id'")
            if name in places:
                raise InputError(f"{table.where('id')}: the id '{name}' is repeated, from {places[name]}")
            places[name] = table.where("id")
            entries.append((table.path, entry))
    return entries


def read_claim(entry: Entry) -> Claim:
    """Parse a claim and its correction. Nothing is derived yet; any doubt is an InputError."""
    claim = _as_printed(entry)
    if (changes := entry.values.get("correction")) is None:
        return claim
    if isinstance(changes, str):
        changes = ((entry.values["formula"], changes),)
    mended = Entry(
        _mended(entry, changes), entry.vocabulary, lambda key: f"{entry.where('correction')}: once corrected"
    )
    corrected = _as_printed(mended)
    with entry.blaming("correction"):
        if corrected.order != claim.order:
            raise InputError("a correction must have the same order as the formula that it mends")
    return replace(claim, correction=Correction(corrected, changes))


def _mended(entry: Entry, changes: tuple[tuple[str, str], ...]) -> dict:
    texts = {"": entry.values["formula"], **entry.values.get("define", {})}
    with entry.blaming("correction"):
        for printed, corrected in changes:
            count = 1 if printed == texts[""] else sum(text.count(printed) for text in texts.values())
            if count != 1:
                raise InputError(f"'{printed}' stands {count} times in the formula and definitions, not once")
            name = next(name for name, text in texts.items() if printed in text)
            texts[name] = texts[name].replace(printed, corrected)
    return {**entry.values, "formula": texts.pop(""), "define": texts}


def _as_printed(entry: Entry) -> Claim:
    entry = replace(entry, values=with_calls_defined(entry.values, entry.vocabulary))
    values = entry.values
    key = _subject_key(entry)
    geometry = values.get("geometry", "plane")
    named = _named_quantities(entry, key, geometry)
    scope = Scope(entry.vocabulary, _lattices(entry, named.values()))
    stand_ins = {name: (scope.stand_in if name else scope.subject)(one) for name, one in named.items()}
    symbols, unknowns = _declare_symbols(entry, scope, named.values())

    texts = {}
    for name, text in values.get("define", {}).items():
        with entry.blaming("define", name):
            if name in named:
                scope.declare(name, stand_ins[name], named[name].label)
            else:
                texts[f"define.{name}"] = definition = _whole(scope.read(text))
                scope.declare(name, definition.with_decimal_symbols, definition.echo)
    with entry.blaming(key):
        written = None if "" in named else _whole(scope.read(values[key]))
    subject = stand_ins[""] if written is None else written.with_decimal_symbols
    with entry.blaming("formula"):
        formula = scope.read(values["formula"])

    own = with_own_constant(scope)
    subject, claimed = subject.xreplace(own), formula.with_decimal_symbols.xreplace(own)
    used = subject.free_symbols | claimed.free_symbols
    quantities = {symbol: quantity for symbol, quantity in scope.quantities.items() if symbol in used}
    used |= {symbol for quantity in quantities.values() for symbol in quantity.symbols}
    with entry.blaming("unknowns"):
        if absent := [unknown for unknown in unknowns if unknown not in used]:
            raise InputError(f"{absent[0]} is not in the formula")
    with entry.blaming(key):
        if strays := {s for quantity in quantities.values() for s in quantity.symbols} - set(symbols):
            raise InputError(f"{min(strays, key=str)} is not a coordinate, so it cannot place a site")

    ranges, drawn = _ranges(entry)
    with entry.blaming("formula"):
        remainder = read_remainder(formula, symbols, scope)
    order = read_order(entry, formula, remainder, bool(used.intersection(symbols)))
    with entry.blaming("ranges"):
        if ranges and (order is not None or len(ranges) < len(symbols)):
            raise InputError("ranges are for exact identities, with no order, and every symbol needs one")
    _require_a_usable_cross_check(entry, order)
    conditions = _conditions(entry, scope, symbols)
    with entry.blaming("conditions"):
        bounding, parity_conditions = sorted_by_parity(
            conditions, quantities.values(), symbols, order, ranges
        )
    limits = [f"{span[0]} <= {s} <= {span[-1]}" + " at random" * (s in drawn) for s, span in ranges.items()]
    claim = Claim(
        id=values["id"],
        title=values.get("title", ""),
        equations=values.get("equations", ()),
        tables=values.get("tables", ()),
        note=values.get("note", ""),
        statement=Statement(
            quantity=named[""].label if written is None else written.echo,
            formula=formula.echo,
            order=order,
            definitions=scope.definitions,
            conditions=(*limits, *values.get("conditions", ())),
        ),
        subject=subject,
        formula=claimed,
        quantities=quantities,
        unknowns=unknowns,
        decimals=tuple(decimal for decimal in scope.decimals if decimal.symbol in used),
        symbols=symbols,
        conditions=bounding if ranges else (*bounding, *inside_geometry(quantities.values())),
        parity_conditions=parity_conditions,
        ranges=ranges,
        drawn=drawn,
        draws=values.get("draws", 0),
        order=order,
        sweep=values.get("sweep", False),
        remainder=remainder,
        samples=values.get("samples"),
        restates=values.get("restates", ""),
        instances=values.get("instances", ""),
        assumptions=entry.assumptions,
        keys=values,
        vocabulary=entry.vocabulary,
        texts={"formula": formula, **({} if written is None else {key: written}), **texts},
    )
    with entry.blaming("geometry"):
        _require_values_in_strips(claim)
    with entry.blaming("conditions" if conditions else "ranges" if ranges else key):
        require_a_position(claim)
    return with_region(claim)


def _ranges(entry: Entry) -> tuple[dict[sympy.Symbol, range], tuple[sympy.Symbol, ...]]:
    """Return the range of each symbol, and those symbols that are drawn from theirs at random."""
    whole, random = entry.values.get("ranges", {}), entry.values.get("random", {})
    with entry.blaming("random" if random else "draws"):
        if bool(random) != ("draws" in entry.values):
            raise InputError("'random' and 'draws' go together, as random = { r = [1, 99] } and draws = 5")
        if both := whole.keys() & random.keys():
            raise InputError(f"{min(both)} is in 'ranges' too: keep one")
        if (count := prod(map(len, whole.values())) * entry.values.get("draws", 1)) > MAX_POSITIONS:
            raise InputError(f"{count} positions are past the limit of {MAX_POSITIONS}")
    ranges = {sympy.Symbol(name): span for name, span in (whole | random).items()}
    return ranges, tuple(map(sympy.Symbol, random))


def _require_values_in_strips(claim: Claim) -> None:
    """The theory and the sampler take wider strips than the lattice's values do."""
    for one in claim.quantities.values() if claim.samples is None else ():
        width = one.width if isinstance(one, Heights) else None
        if isinstance(width, sympy.Integer) and width > MAX_STRIP_WIDTH:
            raise InputError(f"{width} rows are past the limit of {MAX_STRIP_WIDTH} for a strip")


def _require_a_usable_cross_check(entry: Entry, order: int | None) -> None:
    if (name := entry.values.get("cross_check")) is not None:
        with entry.blaming("cross_check"):
            if name not in entry.vocabulary.cross_checks:
                raise InputError(f"'{name}' is not one of {', '.join(entry.vocabulary.cross_checks)}")
            if order is not None:
                raise InputError("a cross-check is for an exact identity, with no order")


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
    with entry.blaming(key):
        if key != "quantity":
            named[""] = entry.vocabulary.keys[key](entry.values[key], geometry)
        elif quantity := quantity_named_in(entry.values[key], geometry, entry.vocabulary):
            named[""] = quantity
    for name, text in entry.values.get("define", {}).items():
        with entry.blaming("define", name):
            if quantity := quantity_named_in(text, geometry, entry.vocabulary):
                named[name] = quantity
    with entry.blaming("geometry"):
        if "geometry" in entry.values and not named and _lattice_named(geometry) is SQUARE:
            raise InputError("nothing in this claim is given by sites, so the geometry would be ignored")
    return named


def _lattices(entry: Entry, quantities: Iterable[Quantity]) -> list[Lattice]:
    """Return the lattices that the claim is on: those of its sites, and one that its geometry names."""
    found = [quantity.space.lattice for quantity in quantities if isinstance(quantity, AtSites)]
    with entry.blaming("geometry"):
        named = _lattice_named(entry.values.get("geometry", "plane"))
    return list(dict.fromkeys(found + [named] * (named is not SQUARE))) or [SQUARE]


def _lattice_named(geometry: str) -> Lattice:
    try:
        return parse_geometry(geometry).lattice
    except lattice.InputError as error:
        raise InputError(str(error)) from None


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
