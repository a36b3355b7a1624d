"""report.csv: one row for each claim."""

import csv

from verification.report.formats.printable import printable
from verification.report.record import Record

SIGNATURE = '"id","equations","verdict","evidence","quantity","claimed"'


def spreadsheet(report: Record) -> str:
    cells = report.to_dataframe().map(lambda cell: _inert(cell) if isinstance(cell, str) else cell)
    return str(cells.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n"))


def _inert(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would run as a formula."""
    text = printable(text)
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@＝＋－＠")) else text
