"""The distribution works when it is installed and run outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SOURCES = ["pyproject.toml", "README.md", ".gitignore", "lattice", "lcft", "sandpile_lcft", "verification"]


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
    assert all((target / package / "py.typed").exists() for package in ("lattice", "lcft", "verification"))


@pytest.mark.parametrize("package", ["lattice", "lcft", "verification"])
def test_a_package_that_another_distribution_overwrote_or_removed_is_named(package, tmp_path):
    for name in SOURCES[3:]:
        (tmp_path / name).mkdir()
        for file in (ROOT / name).glob("__*__.py"):
            shutil.copy(file, tmp_path / name)
    (tmp_path / "other-1.0.dist-info").mkdir()
    (tmp_path / "other-1.0.dist-info" / "METADATA").write_text("Name: other\nVersion: 1.0\n")
    (tmp_path / "other-1.0.dist-info" / "top_level.txt").write_text(package)

    def complaint():
        command = [sys.executable, "-SE", "-m", "sandpile_lcft", "check", "1@0,0", "--formula", "P1"]
        ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert (ended.returncode, ended.stdout, ended.stderr.count("\n")) == (4, "", 1)
        return ended.stderr

    (tmp_path / package / "__init__.py").write_text("print('the code of another')")
    assert f"'{package}' was overwritten or is hidden by the distribution other" in complaint()
    (tmp_path / package / "__init__.py").unlink()
    assert f"'{package}' is missing" in complaint()


@pytest.mark.parametrize("status", [0, 1])
def test_make_report_shows_one_line_while_it_installs_unless_that_fails(status, tmp_path):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (tools := tmp_path / ".venv" / "bin").mkdir(parents=True)
    for name, script in {
        "pip": f"echo noise; echo more >&2; exit {status}",
        "sandpile-lcft": "echo run",
    }.items():
        (tools / name).write_text(f"#!/bin/sh\n{script}\n")
        (tools / name).chmod(0o755)
    ended = subprocess.run(
        ["make", "--no-print-directory", "report"], cwd=tmp_path, capture_output=True, text=True
    )
    assert ended.stdout == "Installing sandpile-lcft into .venv ...\n" + "run\n" * (not status)
    assert ("noise\nmore" in ended.stderr, bool(ended.returncode)) == (bool(status), bool(status))
