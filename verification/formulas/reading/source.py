"""Places in a formula's text, and errors that point at them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache

from sandpile_lcft.errors import InputError

_CONTEXT = 30
_compiled = cache(re.compile)


@dataclass(frozen=True)
class Span:
    """The characters `text[start:end]`."""

    start: int
    end: int


@dataclass(frozen=True)
class Token(Span):
    """A name, number, operator or bracket. The `text` of a name or a number is its standard spelling."""

    kind: str
    text: str


def match_at(pattern: str, text: str, position: int) -> re.Match[str] | None:
    """Compile a pattern only once it is needed: most formulas need few, and a start should be quick."""
    return _compiled(pattern).match(text, position)


class MisreadError(Exception):
    """An error at a position in a formula. `located_in` adds the text, to make the user's message."""

    def __init__(self, message: str, position: int) -> None:
        super().__init__(message)
        self.message = message
        self.position = position

    def located_in(self, text: str) -> InputError:
        """Return the error for the user: the cause, the position, and the text with a caret under it."""
        line = text.count("\n", 0, self.position) + 1
        column = self.position - text.rfind("\n", 0, self.position)
        place = f"line {line}, column {column}" if "\n" in text.strip() else f"column {column}"
        start = max(0, self.position - _CONTEXT)
        excerpt = "".join(c if c.isprintable() else " " for c in text[start : self.position + _CONTEXT])
        caret = " " * (self.position - start) + "^"
        return InputError(f"{self.message} (at {place} of the formula)\n  {excerpt}\n  {caret}")


@contextmanager
def faults_located_in(text: str) -> Iterator[None]:
    try:
        yield
    except MisreadError as error:
        raise error.located_in(text) from None
    except RecursionError:  # nesting without brackets, as in log log log ...
        raise InputError("the formula is nested deeper than the limit") from None
