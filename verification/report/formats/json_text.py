"""report.json, and what `--json` prints."""

import json
import re

from verification.report.record import Record

SIGNATURE = '\n  "command": "sandpile-lcft '


def json_text(report: Record) -> str:
    text = json.dumps(report.to_dict(), indent=2, ensure_ascii=False)
    # A file's name that is not UTF-8 holds lone surrogates, which only an escape can carry.
    return re.sub("[\ud800-\udfff]", lambda match: f"\\u{ord(match[0]):04x}", text)
