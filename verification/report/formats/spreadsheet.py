"""report.csv: one row for each claim, written so that a spreadsheet shows each cell as it is."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any

from verification.report.formats.printable import printable
from verification.report.record import COLUMNS, row_of

SIGNATURE = '"id","equations","verdict","evidence","quantity","claimed"'

#: The most that Excel holds in a cell, in units of UTF-16.
MAX_CELL = 32_767
_CUT = " [cut here: the whole text is in report.json]"

#: What may stand beside digits in a number, a date or a time: an exponent, a month, AM or PM.
_NUMERIC_WORD = re.compile(
    r"(?<=[\d.])[et](?=[-+]?\d)|(?<=\d)\s*[ap]m$|(?<=\d)\s+[ap]$|jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?"
    r"|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?"
)


def spreadsheet(entries: Iterable[dict[str, Any]]) -> str:
    file = io.StringIO()
    file.write("\N{BYTE ORDER MARK}")  # Without it, Excel does not read UTF-8.
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(COLUMNS)
    writer.writerows(map(_cell, row_of(entry).values()) for entry in entries)
    return file.getvalue()


def _cell(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    text = printable(value)
    if _is_converted(text):
        text = "'" + text
    units = text.encode("utf-16-le")
    if len(units) <= 2 * MAX_CELL:
        return text
    return units[: 2 * (MAX_CELL - len(_CUT))].decode("utf-16-le", "ignore") + _CUT


def _is_converted(text: str) -> bool:
    """Whether a spreadsheet might take it for a formula, a number, a date or a truth value, even in quotes.

    An apostrophe of the text's own counts too, so that a program can always remove the first one.
    """
    plain = text.strip().lower()
    if plain.startswith(tuple("=+-@＝＋－＠#'")) or plain in ("true", "false"):
        return True
    return any(map(str.isdigit, plain)) and not any(map(str.isalpha, _NUMERIC_WORD.sub("", plain)))
