"""report.json, and what `--json` prints."""

import json
import re
from typing import Any

SIGNATURE = '\n  "command": "sandpile-lcft '


def json_text(document: dict[str, Any]) -> str:
    text = json.dumps(document, indent=2, ensure_ascii=False)
    # A file's name that is not UTF-8 holds lone surrogates, which only an escape can carry.
    return re.sub("[\ud800-\udfff]", lambda match: f"\\u{ord(match[0]):04x}", text)
