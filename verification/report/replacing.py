"""Replacing several files at once: after an error or an interruption, all are old or all are new."""

import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from sandpile_lcft.errors import InputError

#: Where the report on the whole paper goes by default.
DEFAULT_FOLDER = Path("reports")

_STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


def require_writable(folder: Path) -> None:
    """Create the folder and try it, so that no run is lost to a bad path at its end."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except FileExistsError:
        raise InputError(f"cannot write into {folder}: it is a file, not a folder") from None
    except OSError as error:
        raise InputError(f"cannot write into {folder}: {error.strerror}") from None


def replace_together(folder: Path, contents: Mapping[str, bytes | None]) -> None:
    """Write the files aside, and only then move them all in. None removes a file."""
    try:
        with _stops_postponed(), tempfile.TemporaryDirectory(prefix=".draft-", dir=folder) as drafts:
            for name, data in contents.items():
                if data is not None:
                    _write(Path(drafts, name), data)
                if os.path.lexists(folder / name):
                    shutil.copy2(folder / name, Path(drafts, f"{name}.old"), follow_symlinks=False)
            _move_in(Path(drafts), folder, contents)
    except OSError as error:
        raise InputError(f"cannot write into {folder}: {error.strerror}") from None


def _write(path: Path, data: bytes) -> None:
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _move_in(drafts: Path, folder: Path, contents: Mapping[str, bytes | None]) -> None:
    touched = []
    try:
        for name, data in contents.items():
            touched.append(name)
            if data is None:
                (folder / name).unlink(missing_ok=True)
            else:
                os.replace(drafts / name, folder / name)
    except BaseException:
        for name in touched:
            with suppress(OSError):  # the file that could not be replaced may not be restorable either
                if os.path.lexists(old := drafts / f"{name}.old"):
                    os.replace(old, folder / name)
                else:
                    (folder / name).unlink(missing_ok=True)
        raise


@contextmanager
def _stops_postponed() -> Iterator[None]:
    """Hold back Ctrl-C and requests to terminate until the block ends. Only the main thread can."""
    stops = _STOPS if threading.current_thread() is threading.main_thread() else []
    received: list[int] = []
    handlers = {stop: signal.signal(stop, lambda number, _: received.append(number)) for stop in stops}
    try:
        yield
    finally:
        for stop, handler in handlers.items():
            signal.signal(stop, handler or signal.SIG_DFL)
        for number in received:
            signal.raise_signal(number)
