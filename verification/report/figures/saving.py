"""Saving a figure where the user asked for it. After a failure, the file is as it was."""

import io
import os
import stat
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from sandpile_lcft.errors import InputError
from verification.report.replacing import replace_together, require_writable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

#: Without a date, the same figure is the same file.
_METADATA: dict[str, dict[str, None]] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


def require_figure_path(path: Path, *other_suffixes: str) -> None:
    """Refuse before a long computation what could not be saved after it."""
    if path.suffix.lower() not in (suffixes := [*_METADATA, *other_suffixes]):
        raise InputError(f"cannot tell the format of the figure {path}: end it with {', '.join(suffixes)}")
    if not os.path.isdir(path.parent):
        raise InputError(f"cannot write {path}: there is no directory {path.parent}")
    try:
        with suppress(FileNotFoundError):
            if not (stat.S_ISREG(path.stat().st_mode) and os.access(path, os.W_OK)):
                raise InputError(f"cannot write {path}: it is a directory, or is protected")
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    require_writable(path.resolve().parent)


def save_figure(figure: "Figure", path: Path) -> None:
    """Call it in the block of `default_settings` in which the figure was built."""
    suffix, drawn = path.suffix.lower(), io.BytesIO()
    figure.savefig(drawn, format=suffix[1:], dpi=110, metadata=_METADATA[suffix])
    save(drawn.getvalue(), path)


def save(data: bytes, path: Path) -> None:
    target = path.resolve()  # A link stays a link.
    replace_together(target.parent, {target.name: data})
