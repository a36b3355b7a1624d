"""From a table of keys to a `Claim`. The paper's claims, a user's files and one-liners all pass here."""

from collections.abc import Iterable
from dataclasses import replace
from math import prod
from pathlib import Path

import sympy

from sandpile_lcft.errors import InputError
from verification.claims.calls import with_calls_defined
from verification.claims.claim import Claim, Correction, Statement
from verification.claims.file import read_tables
from verification.claims.keys import SUPPLIED, Entry
from verification.claims.limits import MAX_POSITIONS
from verification.claims.order import read_order, read_remainder
from verification.claims.own_constant import with_own_constant
from verification.claims.region.parities import with_parities
from verification.claims.region.whole import with_region
from verification.claims.texts import read_texts
from verification.quantities.on_lattice import OnLattice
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
    further = (f"in the corrected form, {one}" for one in corrected.cautions if one not in claim.cautions)
    return replace(claim, correction=Correction(corrected, changes), cautions=(*claim.cautions, *further))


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
    values, texts = entry.values, read_texts(entry)
    scope, key, formula = texts.scope, texts.subject_key, texts.formulas["formula"]
    symbols, unknowns, conditions = texts.symbols, texts.unknowns, texts.conditions

    own = with_own_constant(scope)
    subject, claimed = texts.subject.xreplace(own), formula.with_decimal_symbols.xreplace(own)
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
    limits = [
        f"{span[0]} <= {s} <= {span[-1]}" + (" at random" if s in drawn else "") for s, span in ranges.items()
    ]
    claim = Claim(
        id=values["id"],
        title=values.get("title", ""),
        equations=values.get("equations", ()),
        tables=values.get("tables", ()),
        note=values.get("note", ""),
        statement=Statement(
            quantity=texts.subject_label,
            formula=formula.echo,
            order=order,
            definitions=texts.definitions,
            conditions=(*limits, *values.get("conditions", ())),
            supplied=tuple(one.name for one in values.get(SUPPLIED, {}).values()),
        ),
        subject=subject,
        formula=claimed,
        quantities=quantities,
        unknowns=unknowns,
        decimals=tuple(decimal for decimal in scope.decimals if decimal.symbol in used),
        symbols=symbols,
        conditions=conditions,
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
        supplied=values.get(SUPPLIED, {}),
        texts=texts.formulas,
        cautions=scope.cautions,
    )
    with entry.blaming("geometry"):
        _require_sizes_with_values(claim)
    with entry.blaming("conditions" if conditions else "ranges" if ranges else key):
        return with_region(with_parities(claim))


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


def _require_sizes_with_values(claim: Claim) -> None:
    """The theory and the sampler take larger geometries than the lattice's values do."""
    for one in claim.quantities.values() if claim.samples is None else ():
        if isinstance(one, OnLattice):
            one.space.check_size()


def _require_a_usable_cross_check(entry: Entry, order: int | None) -> None:
    if (name := entry.values.get("cross_check")) is not None:
        with entry.blaming("cross_check"):
            if name not in entry.vocabulary.cross_checks:
                raise InputError(f"'{name}' is not one of {', '.join(entry.vocabulary.cross_checks)}")
            if order is not None:
                raise InputError("a cross-check is for an exact identity, with no order")
