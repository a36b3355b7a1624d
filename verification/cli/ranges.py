"""The values of a symbol, as people type them after ``--range``."""

import re
from collections.abc import Iterable

from sandpile_lcft.errors import InputError

#: The key of a range that names no symbol.
UNNAMED = ""

_NAME, _END = r"[A-Za-z]\w*", r"[-+]?[0-9]{1,18}"
_RANGE = re.compile(
    rf"\s*(?:(?P<names>{_NAME}(?:\s*,\s*{_NAME})*?)\s*(?:=|:|∈|\sin\b))?\s*\[?\s*"
    rf"(?P<first>{_END})\s*(?:\.\.\.?|…|:|to|,)\s*(?P<last>{_END})\s*\]?\s*(?:$|[,;\s](?=\s*[A-Za-z]))"
)


def read_ranges(texts: Iterable[str]) -> dict[str, range]:
    """Return the values of each symbol, both ends included.

    >>> read_ranges(["x=-2..2", "u,v = 1:3; w in [0, 1]"])
    {'x': range(-2, 3), 'u': range(1, 4), 'v': range(1, 4), 'w': range(0, 2)}
    """
    ranges: dict[str, range] = {}
    for text in texts:
        rest = re.sub(r"[\u2010-\u2015\u2212]", "-", text).translate(
            str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
        )
        while True:
            if not (found := _RANGE.match(rest)):
                raise InputError(f"--range takes NAME=FIRST..LAST, such as x=-20..20, not {text!r:.60}")
            first, last = int(found["first"]), int(found["last"])
            if first > last:
                raise InputError(f"the range {text!r:.60} is empty: write the lower end first")
            for name in re.split(r"\s*,\s*", found["names"] or UNNAMED):
                if name in ranges:
                    raise InputError(f"--range gives {name or 'a range without a name'} twice")
                ranges[name] = range(first, last + 1)
            if not (rest := rest[found.end() :]):
                break
    return ranges


def is_range(word: str) -> bool:
    """Tell a further range, as the last word of `--range x=1..9 y=1..9`, from a part of a site."""
    return "=" in word and "@" not in word
