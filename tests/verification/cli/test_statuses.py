"""Status 1 means a refutation, whatever the streams are and whatever breaks."""

import json
import os
import subprocess
import sys

import pytest

from verification.cli import streams

COMMAND = [sys.executable, "-m", "sandpile_lcft"]
PASSING = ["check", "1@0,0", "--formula", "2(π − 2)/π³"]


def run(*arguments, encoding="utf-8", command=COMMAND, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    environment = os.environ | {"PYTHONIOENCODING": encoding}
    return subprocess.run([*command, *arguments], env=environment, timeout=120, **options)


@pytest.mark.parametrize(
    ("arguments", "encoding", "status", "text"),
    [
        (["verify", "--only", "4.1-P1"], "cp1252", 0, "pass (exact)"),
        (["check", "1@0,0", "--formula", "π"], "ascii", 1, "fail (exact)"),
        (["--help"], "cp1252", 0, "omega(oo)"),
        (["cft", "--help"], "cp437", 0, "--steps"),
        (["prob", "σ₂@0,0"], "ascii", 2, "sigma2"),
    ],
)
def test_text_is_spelled_in_the_streams_encoding(arguments, encoding, status, text):
    ended = run(*arguments, encoding=encoding)
    assert ended.returncode == status
    assert text in (ended.stdout + ended.stderr).decode(encoding)


def test_json_has_the_same_content_in_any_encoding():
    (claim,) = json.loads(run(*PASSING, "--json", encoding="cp1252").stdout)["claims"]
    assert (claim["verdict"], PASSING[-1] in claim["command"]) == ("pass", True)


def test_json_beyond_the_basic_plane_is_escaped_as_json_does_it(monkeypatch):
    monkeypatch.setattr(sys, "stdout", type("Stream", (), {"encoding": "cp1252"}))
    assert streams.json_for_stdout('["𝟙 é"]') == r'["\ud835\udfd9 \u00e9"]'


@pytest.mark.parametrize("arguments", [["--help"], ["prob", "1@0,0"], ["check", "1@0,0", "--formula", "1"]])
def test_a_closed_pipe_ends_the_command_silently(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as pipe:
        ended = run(*arguments, stdout=pipe)
    assert (ended.returncode, ended.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_named_and_a_lost_message_changes_no_status():
    with open("/dev/full", "wb") as full:
        lost, both = run("prob", "1@0,0", stdout=full), run("--help", stdout=full, stderr=full)
        refused = run("prob", "--nonsense", stderr=full)
    assert lost.stderr == b"error: cannot write the output: No space left on device\n"
    assert (lost.returncode, both.returncode, refused.returncode) == (4, 4, 2)


def test_a_closed_stdout_is_named():
    ended = run(*PASSING, command=["sh", "-c", '"$@" >&-', "sh", *COMMAND])
    assert (ended.returncode, ended.stderr) == (4, b"error: cannot write the output: it is closed\n")


@pytest.mark.parametrize(
    "error", ["KeyError('x')", "EOFError()", "BrokenPipeError(32, 'x')", "SystemExit(1)"]
)
def test_a_defect_is_one_line_and_status_4(error):
    script = f"""
import lattice, sandpile_lcft
def broken(*_, **__):
    raise {error}
lattice.probability = broken
sandpile_lcft.main()
"""
    ended = run("prob", "1@0,0", command=[sys.executable, "-c", script])
    line = ended.stderr.decode().splitlines()[-1]
    assert (ended.returncode, b"Traceback" in ended.stderr) == (4, False)
    assert error.partition("(")[0] in line


def test_a_one_line_check_imports_sympy_in_its_worker_alone_whatever_the_folder_holds(tmp_path):
    for name in ("random", "lattice"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a script of the user')")
    script = "import atexit, sys, sandpile_lcft; atexit.register(lambda: print('sympy' in sys.modules)); "
    (command := tmp_path / "bin" / "command").parent.mkdir()
    command.write_text(script + "sandpile_lcft.main()")
    ended = run(*PASSING, command=[sys.executable, command], cwd=tmp_path)
    assert (ended.returncode, ended.stdout.split()[-1], ended.stderr) == (0, b"False", b"")
