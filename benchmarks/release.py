"""The last release, from git's history: the baseline of benchmarks that compare versions."""

import compileall
import io
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "83f96c7"
PACKAGES = ("lattice", "lcft", "sandpile_lcft", "verification")
COMMAND = [sys.executable, "-m", "sandpile_lcft"]


@contextmanager
def unpacked_release() -> Iterator[Path]:
    """Yield its folder. Both versions get their bytecode, as in an ordinary installation."""
    try:
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", RELEASE], stderr=subprocess.PIPE)
    except (OSError, subprocess.CalledProcessError):
        sys.exit(
            f"commit {RELEASE}, the baseline, is not in this folder's history: "
            "run the benchmark in a full git clone (`git fetch --unshallow` completes a shallow one)"
        )
    with TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        for tree in (Path(folder), ROOT):
            for package in PACKAGES:
                compileall.compile_dir(tree / package, quiet=1)
        yield Path(folder)
