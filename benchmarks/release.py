"""A release from git's history, by default the first: the baseline of benchmarks that compare versions."""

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
RELEASE = "329cabb"
PACKAGES = ("lattice", "lcft", "sandpile_lcft", "verification")


def command(tree: Path) -> list[str]:
    """Return how the command of the version in that folder starts."""
    if (tree / "sandpile_lcft" / "__main__.py").exists():
        return [sys.executable, "-m", "sandpile_lcft"]
    return [sys.executable, "-c", "from verification.cli.app import main; main()"]


@contextmanager
def unpacked_release(commit: str = RELEASE) -> Iterator[Path]:
    """Yield its folder. Both versions get their bytecode, as in an ordinary installation."""
    try:
        archive = subprocess.check_output(["git", "-C", ROOT, "archive", commit], stderr=subprocess.PIPE)
    except (OSError, subprocess.CalledProcessError):
        sys.exit(
            f"commit {commit}, the baseline, is not in this folder's history: "
            "run the benchmark in a full git clone (`git fetch --unshallow` completes a shallow one)"
        )
    with TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        for tree in (Path(folder), ROOT):
            for package in PACKAGES:
                if (tree / package).is_dir():
                    compileall.compile_dir(tree / package, quiet=1)
        yield Path(folder)
