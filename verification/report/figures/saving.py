"""Saving a figure where the user asked for it."""

import io
import os
from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from verification.errors import InputError

#: Without a date, the same figure is the same file.
_METADATA: dict[str, dict[str, None]] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


def require_figure_path(path: Path) -> None:
    """Refuse before a long computation what could not be saved after it."""
    if path.suffix.lower() not in _METADATA:
        raise InputError(f"cannot tell the format of the figure {path}: end it with {', '.join(_METADATA)}")
    if not os.path.isdir(path.parent):
        raise InputError(f"cannot write {path}: there is no directory {path.parent}")
    if os.path.isdir(path) or not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
        raise InputError(f"cannot write {path}: it is a directory, or is protected")


def save_figure(figure: Figure, path: Path) -> None:
    suffix, drawn = path.suffix.lower(), io.BytesIO()
    with rc_context({"svg.hashsalt": "sandpile-lcft"}):
        figure.savefig(drawn, format=suffix[1:], dpi=110, metadata=_METADATA[suffix])
    try:
        path.write_bytes(drawn.getvalue())
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
