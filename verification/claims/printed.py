"""A formula as the commands print it: with headings, and with its `where` and `assuming` clauses."""

import re
from collections.abc import Mapping
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

import sympy

from sandpile_lcft.errors import InputError
from verification.formulas.enclosure import enclose
from verification.formulas.reading.grammar import parse
from verification.formulas.reading.limits import MAX_DIGITS
from verification.formulas.reading.terminals import DOTS, LAYOUT
from verification.formulas.reading.vocabulary import spelling

_NUMBER = r"-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]{1,4})?"
_VALUE = re.compile(
    rf"(?:exact:(?P<exact>[^:]*?))?(?:value:\s*(?P<value>{_NUMBER})"
    rf"(?:\s+error:\s*(?P<error>{_NUMBER}) \(\w+\))?(?:\s+method:[a-z ]+)?)?"
)
_LABEL = re.compile(r"\A(?:derived|claimed|formula):?\s")
_DEGREE = re.compile(r"\bdegree (?:0|-([0-9]{1,9})):|(?:\border\s+)?\bthrough degree (?:0|-([0-9]{1,9}))\b")
_CLAUSE = re.compile(r"(?:\\(?:text|mbox)\{\s*|\b)(where|assuming|for)\b(?:\s*\})?")
_NOTE = re.compile(r"(?:\\\\\s*&)?\\text\{note: [^{}]*\}|\s(?:note:|input from) .*")
_FREE = re.compile(r"\s*\w+ is free(?::[^\n=]*)?\s*")
_NAME = r"\\?[^\W\d_][^\W_]*(?:_(?:\w+|\{[^{}]*\}))?"
_ASSIGNED = re.compile(rf"({_NAME})[\s&]*=")
_SEPARATOR = rf"{LAYOUT}|[,;]|\band\b|\\text\{{\s*and\s*\}}"
_BEFORE_DOTS = r"([^/]{0,40}[0-9]\.[0-9][^/]{0,200})[-+]([^0-9]*)"


def keys_printed_in_formula(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the keys that change when the formula is parted from what is printed around it.

    >>> keys_printed_in_formula({"formula": "degree -2: + 1/d**2 where d = y - x assuming y > x"})
    {'order': 2, 'define': {'d': 'y - x'}, 'conditions': ['y > x'], 'formula': '+ 1/d**2'}
    """
    if "formula" not in values:
        return {}
    text, keys = _exact_side(_LABEL.sub("", _value_in(_NOTE.sub("", values["formula"])))), dict[str, Any]()
    degrees = [int(found[1] or found[2] or 0) for found in _DEGREE.finditer(text)]
    if degrees and "order" not in values:
        keys["order"] = max(degrees)
    formula, *clauses = _CLAUSE.split(_DEGREE.sub("", text))
    for word, clause in zip(clauses[::2], clauses[1::2], strict=True):
        known = {**values, **keys}
        if word != "where" or "=" not in re.sub("[<>!]=", "", clause):
            if not _FREE.fullmatch(clause):
                keys["conditions"] = [*known.get("conditions", ()), _trimmed(clause).replace("\n", " \\\\ ")]
        else:
            keys["define"] = _merged(known.get("define", {}), _definitions(clause))
    # With an order, the dots after a lone number stand for further terms, and not for further digits.
    lone = re.fullmatch(_BEFORE_DOTS, formula) if "order" in {**values, **keys} else None
    if lone and re.fullmatch(rf"(?:{DOTS})\.?", _trimmed(lone[2])):
        formula = lone[1]
    return keys | {"formula": (_trimmed(formula) if clauses else formula).strip()}


def _value_in(text: str) -> str:
    """Take the exact value from the lines of `prob` or, failing that, the digits with their error."""
    if not (text and (lines := _VALUE.fullmatch(text))):
        return text
    error = Decimal(lines["error"] or 0)
    return lines["exact"] or (f"{lines['value']} ± {error:f}" if error else lines["value"])


def _exact_side(text: str) -> str:
    """Read a witness's `1/7 ≈ 0.142857` as 1/7. Unless the sides are numbers that agree, keep both."""
    exact, sign, digits = text.rpartition(" ≈ ")
    if not (sign and re.fullmatch(_NUMBER, digits)):
        return text
    try:
        left, right = parse(exact, {}), parse(digits, {})
    except InputError:
        return text
    if left.decimals:
        return text
    reach = right.decimals[0].unit / 2 if right.decimals else 0
    excess = sympy.Abs(left.expression - right.expression, evaluate=False) - reach
    return exact if enclose(excess, {}, 4 * MAX_DIGITS) <= 0 else text


def _trimmed(text: str) -> str:
    """Drop the layout and the punctuation at both ends."""
    gaps = [(0, 0), *(found.span() for found in re.finditer(_SEPARATOR, text)), (len(text), len(text))]
    kept = [(left[1], right[0]) for left, right in pairwise(gaps) if left[1] < right[0]]
    return text[kept[0][0] : kept[-1][1]] if kept else ""


def _definitions(clause: str) -> list[tuple[str, str]]:
    before, *parts = _ASSIGNED.split(clause)
    if _trimmed(before) or not parts:
        raise InputError(f"after 'where', write NAME = FORMULA, not {clause.strip()!r:.60}")
    names = (name if name.isidentifier() else spelling(name) for name in parts[::2])
    return list(zip(names, map(_trimmed, parts[1::2]), strict=True))


def _merged(given: Mapping[str, str], further: list[tuple[str, str]]) -> dict[str, str]:
    """Return all the definitions, each after those that it uses: a paper may give them in any order."""
    texts = dict(given)
    names = {spelling(name): name for name in texts}
    for name, text in further:
        first = texts.setdefault(names.setdefault(spelling(name), name), text)
        if first.split() != text.split():
            raise InputError(f"{name} is defined twice, as {first!r:.60} and as {text!r:.60}")
    uses = {
        name: [
            names[word] for word in map(spelling, re.findall(_NAME, text)) if names.get(word, name) != name
        ]
        for name, text in texts.items()
    }
    try:
        return {name: texts[name] for name in TopologicalSorter(uses).static_order()}
    except CycleError as error:
        raise InputError(f"{' and '.join(error.args[1][1:])} are defined by each other") from None
