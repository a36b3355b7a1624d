"""Quantities that are given by their sites within a formula, as in `2 correlator(1@0,y; uhp-open)`."""

import re
from collections.abc import Iterator, Mapping
from itertools import count
from typing import Any

from sandpile_lcft.errors import InputError
from verification.quantities.quantity import Quantity
from verification.quantities.vocabulary import Vocabulary

#: Its sites and its width may have brackets of their own.
_CALL = re.compile(
    r"(?P<key>[A-Za-z]+)\s*[(\[](?=[^()\[\]]*@)(?P<inside>(?:[^()\[\]]|[(\[][^()\[\]]*[)\]])*)[)\]]"
)
#: A geometry is a name, or a path, which may stand in quotes.
_GEOMETRY = re.compile(
    r"""(?P<sites>.*?)(?:;\s*["']?(?P<geometry>(?=[^\W\d]|[^@;]*[./])[^@;]*?)["']?\s*)?""", re.S
)


def holds_a_call(text: str) -> bool:
    return re.search(r"[A-Za-z]\s*[(\[][^()\[\]]*@", text) is not None


def geometries_called(text: str) -> list[str]:
    """Return the geometries that the calls in a text name.

    >>> geometries_called("probability(1@0,0,a; ../my lattice.toml) + cft(1@0,0; 1@r,0)")
    ['../my lattice.toml']
    """
    insides = (_GEOMETRY.fullmatch(call["inside"]) for call in _CALL.finditer(text)) if ";" in text else ()
    return [parts["geometry"] for parts in insides if parts and parts["geometry"]]


def quantity_named_in(
    text: str, geometry: str, vocabulary: Vocabulary, supplied: Mapping[str, str]
) -> Quantity | None:
    """Read a definition such as `correlator(2@0,0 1@r,0)` or `probability(1@0,y; uhp-open)`."""
    if "@" not in text:
        return None
    keys, call = vocabulary.keys, _CALL.fullmatch(text)
    if call is None or call["key"].lower() not in keys:
        raise InputError(f"write a quantity as KIND(SITES) or KIND(SITES; GEOMETRY), KIND in {[*keys]}")
    parts = _GEOMETRY.fullmatch(call["inside"])
    assert parts is not None  # it matches any text
    own = parts["geometry"]
    return keys[call["key"].lower()](parts["sites"], supplied.get(own, own) if own else geometry)


def with_calls_defined(values: Mapping[str, Any], vocabulary: Vocabulary) -> Mapping[str, Any]:
    """Return the keys with a defined name in place of each call that is part of a formula.

    >>> with_calls_defined({"formula": "2 cft(1@0,y)"}, Vocabulary())
    {'formula': '2  cft1 ', 'define': {'cft1': 'cft(1@0,y)'}}
    """
    taken, lifted = repr(values).replace("_", ""), dict[str, str]()

    def names(kind: str) -> Iterator[str]:
        return (name for k in count(1) if (name := f"{kind}{k}") not in taken and name not in lifted.values())

    def name_of(call: re.Match[str]) -> str:
        if (kind := call["key"].lower()) not in vocabulary.keys:
            return call[0]
        return f" {lifted.setdefault(call[0], next(names(kind)))} "

    def unless_alone(text: str) -> str:
        return text if _CALL.fullmatch(text) else _CALL.sub(name_of, text)

    changed = {"quantity": unless_alone(values["quantity"])} if "quantity" in values else {}
    definitions = {name: unless_alone(text) for name, text in values.get("define", {}).items()}
    changed |= {"formula": _CALL.sub(name_of, values["formula"])} if "formula" in values else {}
    definitions = {name: call for call, name in lifted.items()} | definitions
    return {**values, **changed, "define": definitions} if lifted else values
