"""Writing a report into a folder, so that an interrupted run leaves the previous files whole."""

import json
import os
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path

from verification.errors import InputError
from verification.report.markdown import markdown
from verification.report.report import Report


def as_json(report: Report) -> str:
    return json.dumps(report.to_dict(), indent=2, ensure_ascii=False) + "\n"


#: Each file of a report, with the function that gives its text.
FORMATS: dict[str, Callable[[Report], str]] = {"report.json": as_json, "report.md": markdown}


def require_writable(folder: Path) -> None:
    """Create the folder and try it, so that no run is lost to a bad path at its end."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except FileExistsError:
        raise InputError(f"cannot write into {folder}: it is a file, not a folder") from None
    except OSError as error:
        raise InputError(f"cannot write into {folder}: {error.strerror}") from None


def write_report(report: Report, folder: Path) -> None:
    write_atomically(
        {folder / name: render(report).encode(errors="replace") for name, render in FORMATS.items()}
    )


def write_atomically(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its place first, and only then move them all in."""
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.tmp") for path in contents}
    try:
        for path, data in contents.items():
            with drafts[path].open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
