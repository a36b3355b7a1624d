"""Standard streams that no encoding, closed pipe or full disk can make raise an error."""

import codecs
import errno
import io
import json
import os
import re
import sys
import unicodedata
from typing import Any

_SPELLINGS = {"−": "-", "–": "-", "—": "--", "·": "*", "×": "*", "±": "+/-", "≤": "<=", "≥": ">=", "≠": "!="}
_SPELLINGS |= {"⟨": "<", "⟩": ">", "⟦": "[[", "⟧": "]]", "→": "->", "↔": "<->", "′": "'", "∞": "oo", "∂": "d"}
_SPELLINGS |= {"…": "...", "≈": "~", "\N{COMBINING MACRON}": "bar"}


class Sink(io.RawIOBase):
    """An output stream that never raises. If a write fails, it keeps the `error` for the exit status."""

    def __init__(self, stream: Any) -> None:
        self.stream = stream
        self.error: OSError | None = None

    def write(self, data: Any) -> int:
        if self.stream is None:
            self.error = OSError(errno.EBADF, "it is closed")
        elif self.error is None:
            try:
                count = self.stream.buffer.write(data)
                self.stream.buffer.flush()
                return count
            except OSError as error:
                self.error = error
                # Python flushes the stream once more as it ends.
                os.dup2(os.open(os.devnull, os.O_WRONLY), self.fileno())
        return len(data)

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return self.stream is not None and self.stream.isatty()

    def fileno(self) -> int:
        return super().fileno() if self.stream is None else self.stream.fileno()


def guard(name: str) -> Sink:
    """Replace `sys.stdout` or `sys.stderr`, keeping its encoding."""
    sink = Sink(stream := getattr(sys, name))
    if stream is None:
        os.open(os.devnull, os.O_WRONLY)  # takes the free descriptor, or the next file would get the output
    encoding = getattr(stream, "encoding", "utf-8")
    setattr(sys, name, io.TextIOWrapper(io.BufferedWriter(sink), encoding, "spelled", line_buffering=True))
    return sink


def json_for_stdout(text: str) -> str:
    """Return JSON with the same content, which is UTF-8 as JSON must be: in any other encoding, as ASCII."""
    if codecs.lookup(sys.stdout.encoding).name == "utf-8":
        return text
    return re.sub(r"[^\x00-\x7f]+", lambda match: json.dumps(match[0])[1:-1], text)


def _spelled(error: Any) -> tuple[str, int]:
    r"""Spell in ASCII the first character that the encoding lacks.

    >>> print("σ₂₁ ≤ 2πr⁻⁴ 漢".encode("ascii", "spelled").decode())
    sigma21 <= 2pi r^-4 \u6f22
    """
    text, start = error.object, error.start
    if power := re.match("[⁻⁺]?[⁰¹²³⁴-⁹]+", text[start : start + 20]):
        return "^" + unicodedata.normalize("NFKC", power[0]).replace("−", "-"), start + len(power[0])
    letter = unicodedata.normalize("NFKC", text[start])
    if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter[0], "")):
        word = greek[2].lower().replace("lamda", "lambda")
        word = word.title() if greek[1] == "CAPITAL" else word
        before = " " if re.match("[A-Za-z]", text[start - 1 : start]) else ""
        after = " " if text[start + 1 : start + 2].isalpha() else ""
        return before + word + after, start + 1
    plain = _SPELLINGS.get(text[start], letter if letter.isalnum() else text[start])
    return plain.encode("ascii", "backslashreplace").decode(), start + 1


codecs.register_error("spelled", _spelled)
