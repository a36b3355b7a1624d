"""A run on disk: one file, replaced atomically, that holds the moments of the first so many batches."""

import json
import os
import zipfile
from pathlib import Path
from typing import Any
from uuid import uuid4

import numpy as np

from lattice.sampling.experiment import VERSION
from lattice.sampling.moments import Moments
from sandpile_lcft.errors import InputError

FILE_NAME = "run.npz"

_UNREADABLE = (OSError, ValueError, TypeError, KeyError, EOFError, RuntimeError, zipfile.BadZipFile)


class RunStore:
    """The directory of one run. Several callers may share it: each saves a true beginning of the run."""

    def __init__(self, directory: str | os.PathLike[str], request: dict[str, Any]) -> None:
        self.path = Path(directory) / FILE_NAME
        self.request = request

    def open(self, size: int) -> Moments:
        """Return what was saved. A new run is saved empty, so that a bad directory shows at once."""
        try:
            with open(self.path, "rb") as file, np.load(file, allow_pickle=False) as stored:
                header = json.loads(str(stored["header"]))
                self._require_same_run(header)
                moments = Moments(header["samples"], stored["mean"], stored["scatter"])
        except (FileNotFoundError, NotADirectoryError):
            moments = Moments.empty(size)
            self.save(moments)
        except InputError:
            raise
        except PermissionError as error:
            raise InputError(f"cannot read the run {self.path}: {error.strerror}") from None
        except _UNREADABLE:
            raise self._damaged() from None
        whole = isinstance(moments.count, int) and moments.count >= 0
        if not whole or (moments.mean.shape, moments.scatter.shape) != ((size,), (size, size)):
            raise self._damaged()
        return moments

    def save(self, moments: Moments) -> None:
        header = json.dumps({"version": VERSION, "request": self.request, "samples": moments.count})
        draft = self.path.with_name(f".{FILE_NAME}.{uuid4().hex}.tmp")
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            try:
                with open(draft, "wb") as file:
                    np.savez(file, header=header, mean=moments.mean, scatter=moments.scatter)
                    file.flush()
                    os.fsync(file.fileno())
                draft.replace(self.path)
            finally:
                draft.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"cannot save the run in {self.path.parent}: {error.strerror}") from None

    def _require_same_run(self, header: dict[str, Any]) -> None:
        if header["version"] != VERSION:
            raise InputError(
                f"{self.path} has format version {header['version']!r}, and this release reads {VERSION}: "
                "upgrade sandpile-lcft, or use another directory"
            )
        stored = dict(header["request"])
        for key, wanted in self.request.items():
            if stored.get(key) != wanted:
                raise InputError(
                    f"{self.path.parent} holds another run, with {key} {stored.get(key)!r} and not "
                    f"{wanted!r}: repeat its request, or use another directory"
                )

    def _damaged(self) -> InputError:
        return InputError(f"{self.path} is damaged or is no run: move it away, or use another directory")


def stored_request(directory: str | os.PathLike[str]) -> dict[str, Any]:
    """Return the request of the run in the directory. If none can be read it is empty: ``open`` tells why."""
    try:
        with open(Path(directory) / FILE_NAME, "rb") as file, np.load(file, allow_pickle=False) as stored:
            return dict(json.loads(str(stored["header"]))["request"])
    except _UNREADABLE:
        return {}
