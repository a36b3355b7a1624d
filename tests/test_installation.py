"""The distribution works when it is installed and run outside the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SOURCES = ["pyproject.toml", "README.md", ".gitignore", "lattice", "lcft", "verification"]


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def wheel(folder):
    run(sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation", "-w", folder, ROOT)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """Commit the sources to a repository of their own, so that what git ignores is missed here too."""
    git = [
        "git",
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@example.invalid",
        "--git-dir",
        folder / "bare",
    ]
    run("git", "init", "--bare", folder / "bare")
    run(*git, "--work-tree", ROOT, "add", *SOURCES, cwd=ROOT)
    run(*git, "--work-tree", ROOT, "commit", "--no-gpg-sign", "-m", "Add the sources", cwd=ROOT)
    return f"git+{(folder / 'bare').as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_verify_works_from_an_installed_copy(source, tmp_path):
    target, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    elsewhere.mkdir()
    install = [
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        target,
    ]
    run(*install, source(tmp_path))
    options = {"cwd": elsewhere, "env": os.environ | {"PYTHONPATH": str(target)}}

    script = "import lattice, lcft, verification; print(*(m.__file__ for m in (lattice, lcft, verification)))"
    assert run(sys.executable, "-c", script, **options).count(str(target)) == 3
    run(target / "bin" / "sandpile-lcft", "verify", "--only", "4.*", "--out", "report", **options)
    claims = json.loads((elsewhere / "report" / "report.json").read_text(encoding="utf-8"))["claims"]
    assert "pass" in {claim["verdict"] for claim in claims}

    def files(root):
        found = (path for package in SOURCES[3:] for path in (root / package).rglob("*"))
        return {
            path.relative_to(root) for path in found if path.is_file() and "__pycache__" not in path.parts
        }

    assert files(target) == files(ROOT)
