"""Claim files as people save them: decoding, TOML, and the line on which each key stands."""

import codecs
import difflib
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sandpile_lcft.errors import InputError

MAX_BYTES = 1_000_000
#: TOML's reader takes a kilobyte for each table, and memory as the square of the number of parts in a key.
MAX_DEPTH = 8
MAX_TABLES = 50_000
#: The longest key or number.
MAX_WORD = 1000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# A string that is never closed counts as one too, or each quote inside it would start the search again.
_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\.?|"(?!""))*+(?:"{3,5})?'
    r"|'''.*?(?:'{3,5}|\Z)"
    r'|"(?:[^"\\\n]|\\.)*+"?'
    r"|'[^'\n]*'?|#[^\n]*",
    re.DOTALL,
)
# The first two alternatives are TOML's own escapes, which people mean; the last catches the rest.
_ESCAPE = re.compile(
    r'\\(?:["\\]|[ \t]*\n|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|t(?![A-Za-z]))'
    r"|\\n(?!(?:u|eq?|abla|ot|otag|onumber|oalign)(?![A-Za-z]))"
    r"|(?P<latex>\\(?:[A-Za-z]+|.))"
)
_HEADER = re.compile(r"""\s*\[\[?\s*["']?([\w-]+)["']?\s*(?:\.\s*["']?([\w-]++)[^\]]*+)?\]\]?\s*$""")
_KEY = re.compile(r"""\s*["']?([\w-]+)["']?\s*[.=]""")


@dataclass(frozen=True)
class Table:
    """One `[[claim]]`: its keys in lower case, its strings stripped of surrounding space."""

    path: Path
    line: int
    values: dict[str, Any]
    lines: dict[str, int]

    def where(self, key: str | None = None) -> str:
        """Return `file:line` of a key, or of the table itself."""
        return f"{self.path}:{self.lines.get(key or '', self.line)}"


def read_tables(path: str | Path, name: str = "claim") -> list[Table]:
    """Return the file's `[[name]]` tables, of which there must be one or more, and nothing else."""
    path = Path(path)
    text = _with_plain_spaces(_decode(_read(path), path))
    _refuse_latex_in_double_quotes(text, path)
    _refuse_costly_structure(text, path)
    tables = []
    for heading, content in _load(text, path).items():
        if heading.lower() != name:
            raise InputError(f"{path}:{_first_line(text, heading)}: {_misplaced(heading, name)}")
        entries = content if isinstance(content, list) else [content]
        places = _places(text, heading)
        if len(places) != len(entries):  # an inline array of tables
            places = [(_first_line(text, heading), {})] * len(entries)
        tables += [_table(entry, path, *place) for entry, place in zip(entries, places, strict=True)]
    if not tables:
        raise InputError(f"{path}: the file has no [[{name}]] table")
    return sorted(tables, key=lambda table: table.line)


def _read(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read the file: {getattr(error, 'strerror', error)}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: the file is larger than the limit of {MAX_BYTES} bytes")
    return data


def _decode(data: bytes, path: Path) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:2].count(0) == 1:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        # The byte B9 is ¹ on Windows but π on an old Mac, and either would make a formula.
        legacy = encoding is None and b"\xb9" not in data and data.decode("utf-8", "ignore").isascii()
        # Whole words of accented letters are Cyrillic or Greek, in another code page.
        legacy = legacy and not re.search(rb"[\xc0-\xff]{4}", data)
        text = data.decode("cp1252", "replace")
        if not legacy or "\ufffd" in text:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"{path}:{line}: the file's encoding is unclear: save it as UTF-8") from None
    text = re.sub(r"\r+\n|\r", "\n", text).rstrip("\x00\x1a")
    if control := re.search(r"[\x00-\x08\x0b-\x1f\x7f]", text):
        place = f"{path}:{_line_at(text, control.start())}"
        raise InputError(f"{place}: control character U+{ord(control[0]):04X}: a claim file is plain text")
    return text


def _with_plain_spaces(text: str) -> str:
    return re.sub("[\u00a0\u2000-\u200a\u202f\u3000]", " ", re.sub("[\ufeff\u200b]", "", text))


def _line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _refuse_latex_in_double_quotes(text: str, path: Path) -> None:
    for string in _STRING_OR_COMMENT.finditer(text):
        for escape in _ESCAPE.finditer(string[0]) if string[0].startswith('"') else ():
            if escape["latex"]:
                raise InputError(
                    f"{path}:{_line_at(text, string.start() + escape.start())}: between double quotes, TOML "
                    f"reads the backslash of {escape[0]} as an escape (\\f, \\t and \\b become control "
                    "characters): put LaTeX in single quotes, '...' or '''...'''"
                )


def _refuse_costly_structure(text: str, path: Path) -> None:
    bare = _STRING_OR_COMMENT.sub(lambda match: "\n" * match[0].count("\n"), text)
    depth = dots = tables = 0
    for token in re.finditer(r"[\w-]+|[^ \t]", bare):
        mark = token[0]
        depth = max(depth + (mark in "[{") - (mark in "]}"), 0)
        dots = 0 if mark in "=,\n" else dots + (mark == ".")
        tables += mark in "[{."
        if len(mark) > MAX_WORD:
            fault = f"a key or a number is longer than the limit of {MAX_WORD} characters"
        elif dots >= MAX_DEPTH:
            fault = f"a dotted key has more than the limit of {MAX_DEPTH} parts (or text lacks its quotes)"
        elif depth > MAX_DEPTH:
            fault = f"the file's brackets are nested too deeply, past the limit of {MAX_DEPTH}"
        elif tables > MAX_TABLES:
            fault = f"the file has more than the limit of {MAX_TABLES} tables and arrays"
        else:
            continue
        raise InputError(f"{path}:{_line_at(bare, token.start())}: {fault}")


def _load(text: str, path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except ValueError as error:
        cause, _, place = str(error).partition(" (at ")
        lines = text.rstrip("\n").split("\n")
        number = min(int(found[1]), len(lines)) if (found := re.match(r"line (\d+)", place)) else len(lines)
        line = lines[number - 1].strip()
        if re.search("[“”„‘’]", _STRING_OR_COMMENT.sub("", line)):
            cause = "curly quotes cannot enclose a value: use straight ones, \" or '"
        elif cause.startswith("Cannot overwrite"):
            cause = "this key is given twice (is a [[claim]] line missing?)"
        elif re.fullmatch(r"[\w-]+\s*=\s*[^\s\"'\[{].*", line):
            cause += "; text needs quotes around it"
        raise InputError(f"{path}:{number}: not valid TOML: {cause}\n  {line[:100]}") from None


def _structure(text: str) -> Iterator[tuple[int, str]]:
    """Yield the numbered lines, without comments and without the inside of multi-line strings."""

    def blank(match: re.Match[str]) -> str:
        return "\n" * match[0].count("\n") if match[0].startswith(("#", '"""', "'''")) else match[0]

    return enumerate(_STRING_OR_COMMENT.sub(blank, text).split("\n"), start=1)


def _places(text: str, heading: str) -> list[tuple[int, dict[str, int]]]:
    """Return the line of each table under this heading, and the lines of its keys."""
    places: list[tuple[int, dict[str, int]]] = []
    inside = False
    for number, line in _structure(text):
        if header := _HEADER.match(line):
            inside = header[1] == heading and not header[2]
            if inside:
                places.append((number, {}))
            elif header[1] == heading and places:
                places[-1][1].setdefault(header[2].lower(), number)
        elif inside and (key := _KEY.match(line)):
            places[-1][1].setdefault(key[1].lower(), number)
    return places


def _first_line(text: str, heading: str) -> int:
    matches = ((number, _HEADER.match(line) or _KEY.match(line)) for number, line in _structure(text))
    return next((number for number, match in matches if match and match[1] == heading), 1)


def _misplaced(heading: str, name: str) -> str:
    if difflib.get_close_matches(heading.lower(), [name]):
        return f"unknown table '{heading}': did you mean [[{name}]]?"
    return f"'{heading}' is outside any [[{name}]] table"


def _table(entry: Any, path: Path, line: int, lines: dict[str, int]) -> Table:
    if not isinstance(entry, dict):
        raise InputError(f"{path}:{line}: expected a table under a heading such as [[claim]], not a value")
    table = Table(path, line, {}, lines)
    for written, value in entry.items():
        key = written.strip().lower()
        if key in table.values:
            raise InputError(f"{table.where(key)}: the key '{key}' is given twice, in different case")
        table.values[key] = value.strip() if isinstance(value, str) else value
    return table
