import json
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from verification.cli.app import app

LINE = "sample-pairs --box 128 --reach 8 --seed 5 --json"


def run(*more):
    return CliRunner().invoke(app, [*LINE.split(), *map(str, more)], catch_exceptions=False)


@pytest.fixture
def old_run(tmp_path):
    """Never regenerate it: the first release saved it, and it stands for those on users' disks."""
    return shutil.copytree(Path(__file__).parent / "pairs-run-version-1", tmp_path / "run")


def test_a_run_of_the_first_release_resumes_to_what_that_release_printed(old_run):
    fields = json.loads(run("--samples", 600, "--run", old_run).stdout)
    printed = (-0.009838867829827926, 0.0020591913381159946)
    assert (fields["value"], fields["error"]) == pytest.approx(printed, rel=1e-8)
    assert fields["control"]["chi_square"] == pytest.approx(55.63473792887209)
    assert fields["correlators"][45]["value"] == pytest.approx(-5.7116820359329336e-05)


@pytest.mark.parametrize(
    ("option", "cause"), [("--reach", "reach 8 and not 9"), ("--seed", "seed 5 and not 9")]
)
def test_such_a_run_refuses_another_request_by_its_cause(old_run, option, cause):
    before = (old_run / "run.npz").read_bytes()
    result = run("--samples", 600, "--run", old_run, option, 9)
    assert (result.exit_code, (old_run / "run.npz").read_bytes()) == (2, before)
    assert cause in result.stderr


def test_a_damaged_run_is_refused_and_kept(tmp_path):
    (tmp_path / "run.npz").write_text("kept")
    assert "damaged" in run("--samples", 600, "--run", tmp_path).stderr
    assert (tmp_path / "run.npz").read_text() == "kept"


def test_a_new_run_resumes_to_the_result_of_a_fresh_one(tmp_path):
    run("--samples", 400, "--run", tmp_path)
    assert run("--samples", 600, "--run", tmp_path).stdout == run("--samples", 600).stdout != ""
