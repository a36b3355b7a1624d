"""The keys of a claim's table, and the type of each value."""

import difflib
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from math import prod
from typing import Any

from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import LabelledSites
from verification.claims.calls import holds_a_call
from verification.claims.limits import MAX_ORDER, MAX_POSITIONS
from verification.claims.printed import keys_printed_in_formula
from verification.claims.supplied import Finder, called_in
from verification.quantities.vocabulary import Vocabulary

#: Beside the keys that were given: the user's own lattices and graphs, by their names in the claim.
SUPPLIED = "supplied"


@dataclass(frozen=True)
class Entry:
    """A claim's keys with their values in standard form, and the place of each for messages."""

    values: Mapping[str, Any]
    vocabulary: Vocabulary
    where: Callable[[str | None], str] = lambda key: ""

    @classmethod
    def validated(
        cls,
        values: Mapping[str, Any],
        vocabulary: Vocabulary,
        where: Callable[[str | None], str] = lambda key: "",
    ) -> "Entry":
        readers = {**_READERS, **dict.fromkeys(vocabulary.keys, _sites)}
        raw, standard = cls(values, vocabulary, where), {}
        for key, value in values.items():
            with raw.blaming(key):
                if key not in readers:
                    raise InputError(_unknown_key(key, readers))
                if key == "define":
                    _refuse_keys_as_names(value, readers, vocabulary)
                standard[key] = readers[key](value)
        with raw.blaming("formula"):
            for key, value in keys_printed_in_formula(standard).items():
                standard[key] = readers[key](value)
        return cls(standard, vocabulary, where)

    def with_geometries(self, finder: Finder) -> "Entry":
        """Return it with the files that it names read. Only a claim that is judged needs its files."""
        values, supplied = dict(self.values), {}
        with self.blaming("geometry"):
            if "geometry" in values and (own := finder.find(values["geometry"])):
                values["geometry"], supplied[str(own.name)] = own.name, own
            elif "geometry" in values:
                values["geometry"] = _line(values["geometry"])
        for key, typed in called_in(values):
            with self.blaming(key):
                if typed not in supplied and (own := finder.find(typed)):
                    supplied[typed] = own
        return replace(self, values=values | {SUPPLIED: supplied} if supplied else values)

    @property
    def assumptions(self) -> dict[str, str]:
        """The meaning of each assumption that the claim states."""
        stated = self.values.get("assumptions", {})
        known = self.vocabulary.assumptions if stated else {}
        with self.blaming("assumptions"):
            for name, meaning in stated.items():
                if name in known and meaning:
                    raise InputError(f"'{name}' has a meaning already: list it by name, or choose another")
                if name not in known and not meaning:
                    others = f", or use one of {', '.join(known)}" if known else ""
                    raise InputError(f"""say what '{name}' means, as {{ "{name}" = "..." }}{others}""")
        return {name: meaning or known[name] for name, meaning in stated.items()}

    @contextmanager
    def blaming(self, key: str | None, name: str = "") -> Iterator[None]:
        """Begin the message of any InputError with the file, the line and the key."""
        try:
            yield
        except InputError as error:
            place = (self.where(key), f"{key} {name}".strip() if key else "")
            raise InputError(": ".join(filter(None, (*place, str(error))))) from None


def _unknown_key(key: str, known: Mapping[str, Any]) -> str:
    nearest = [_OTHER_WORDS[key]] if key in _OTHER_WORDS else difflib.get_close_matches(key, known, n=1)
    return f"unknown key: did you mean '{nearest[0]}'?" if nearest else f"unknown key: use {', '.join(known)}"


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, not {value!r:.60}")
    return value.strip()


def _line(value: Any) -> str:
    text = " ".join(_text(value).split())
    if any(unicodedata.category(character) == "Cc" for character in text):
        raise InputError("the text holds a control character")
    return text


def _id(value: Any) -> str:
    if not (text := _line(str(value) if type(value) is int else value)):
        raise InputError("the id is empty")
    return text


def _formula(value: Any) -> str:
    if isinstance(value, float):
        raise InputError(f"put {value} in quotes, so that the digits typed are kept")
    return _text(str(value) if type(value) is int else value)


def _lines(value: Any) -> tuple[str, ...]:
    return tuple(map(_line, value if isinstance(value, list | tuple) else [value]))


def _sites(value: Any) -> str | LabelledSites:
    return value if isinstance(value, LabelledSites) else " ".join(_lines(value))


def _name(value: Any) -> str:
    if not re.fullmatch(r"\\?[^\W\d_][\w']*", name := _text(value)):
        raise InputError(f"{name!r:.60} is not a name such as A, c_1 or phi")
    return name.removeprefix("\\")


def _names(value: Any) -> tuple[str, ...]:
    return tuple(_name(name) for line in _lines(value) for name in line.replace(",", " ").split())


def _order(value: Any) -> int:
    if isinstance(value, str) and re.fullmatch(r"\s*[0-9]{1,9}\s*", value):
        value = int(value)
    if type(value) is not int or value < 0:
        raise InputError(f"expected a whole number N >= 0, for terms through degree -N, not {value!r:.60}")
    if value > MAX_ORDER:
        raise InputError(f"{value} is past the limit of {MAX_ORDER}")
    return value


def _samples(value: Any) -> int:
    if type(value) is not int or value < 2:
        raise InputError(f"expected a whole number of at least 2, not {value!r:.60}")
    return value


def _flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"expected true or false, not {value!r:.60}")
    return value


def _table(value: Any, example: str) -> dict[str, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"expected a table such as {example}, not {value!r:.60}")
    return dict(value)


def _refuse_keys_as_names(definitions: Any, keys: Mapping[str, Any], vocabulary: Vocabulary) -> None:
    """The key of a subject is free as a name, unless it is given bare sites, which no definition is."""
    for name, value in definitions.items() if isinstance(definitions, Mapping) else ():
        is_free = name.lower() in vocabulary.keys and ("@" not in str(value) or holds_a_call(str(value)))
        if name.lower() in keys and not is_free:
            raise InputError(f"'{name}' is a key of the claim, not a name: write it above [claim.define]")


def _definitions(value: Any) -> dict[str, str]:
    return {_name(name): _formula(text) for name, text in _table(value, '{ s = "x^2 + y^2" }').items()}


def _ranges(value: Any) -> dict[str, range]:
    ranges = {}
    for name, ends in _table(value, "{ r = [1, 20] }").items():
        if not isinstance(ends, list | tuple) or list(map(type, ends)) != [int, int] or ends[0] > ends[1]:
            raise InputError(f"expected the first and last value of {name}, such as [1, 20]")
        ranges[_name(name)] = range(ends[0], ends[1] + 1)
    return ranges


def _whole_ranges(value: Any) -> dict[str, range]:
    ranges = _ranges(value)
    if (count := prod(span.stop - span.start for span in ranges.values())) > MAX_POSITIONS:
        raise InputError(f"{count} positions are past the limit of {MAX_POSITIONS}")
    return ranges


def _draws(value: Any) -> int:
    if type(value) is not int or not 1 <= value <= MAX_POSITIONS:
        raise InputError(f"expected a whole number from 1 to {MAX_POSITIONS}, not {value!r:.60}")
    return value


def _assumptions(value: Any) -> dict[str, str]:
    """Names that the vocabulary explains, or a table of new names and their meanings."""
    if isinstance(value, Mapping):
        return {_line(name): _line(meaning) for name, meaning in value.items()}
    return dict.fromkeys(_lines(value), "")


def _correction(value: Any) -> str | tuple[tuple[str, str], ...]:
    """A whole new formula, or (printed, corrected) for each change."""
    if isinstance(value, str):
        return value.strip()
    example = """{ replace = "73", with = "37" }"""
    tables = [_table(change, example) for change in (value if isinstance(value, list) else [value])]
    changes = [{key.lower(): text for key, text in table.items()} for table in tables]
    if not changes or any(change.keys() != {"replace", "with"} for change in changes):
        raise InputError(f"expected a formula, or a change such as {example}")
    return tuple((_text(change["replace"]), _text(change["with"])) for change in changes)


_READERS: dict[str, Callable[[Any], Any]] = {
    "id": _id,
    "title": _line,
    "equations": _lines,
    "tables": _lines,
    "note": _line,
    "quantity": _formula,
    "geometry": lambda value: value,  # see Entry.with_geometries
    "formula": _formula,
    "order": _order,
    "symbols": _names,
    "conditions": _lines,
    "ranges": _whole_ranges,
    "random": _ranges,
    "draws": _draws,
    "define": _definitions,
    "unknowns": _names,
    "sweep": _flag,
    "samples": _samples,
    "correction": _correction,
    "restates": _line,
    "instances": _line,
    "assumptions": _assumptions,
    "cross_check": _line,
    "survives_junk": _line,
}
_OTHER_WORDS = {"name": "id", "where": "conditions", "sites": "correlator", "let": "define"}
