import json
import os
import subprocess
import sys
from pathlib import Path

import flint
import mpmath
import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=25,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--cases", type=int, default=300, help="how many claims the second judge composes")
    parser.addoption("--cases-seed", type=int, default=0, help="the seed of the second judge's claims")


@pytest.fixture(autouse=True)
def global_precision_is_left_alone():
    before = (flint.ctx.prec, flint.ctx.cap, mpmath.mp.prec)
    yield
    assert (flint.ctx.prec, flint.ctx.cap, mpmath.mp.prec) == before


@pytest.fixture(scope="session")
def paper_folder(tmp_path_factory):
    """The report on the whole paper, with a seeded sample of the self-test. All processes share one run.

    PAPER_REPORT may name the folder of such a report, as `make report` writes it, to spare the run.
    """
    if given := os.environ.get("PAPER_REPORT"):
        assert Path(given, "report.json").exists(), f"PAPER_REPORT is {given}, which holds no report.json"
        return Path(given).resolve()
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "paper"
    log = folder.with_suffix(".log")
    with FileLock(folder.with_suffix(".lock")):
        if not log.exists():
            command = [Path(sys.executable).with_name("sandpile-lcft"), "verify", "--out", folder]
            with log.open("wb") as file:
                subprocess.run([*command, "--self-test", "--changes=300"], stdout=file, stderr=file)
    assert (folder / "report.json").exists(), log.read_text(encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def paper_report(paper_folder):
    return json.loads((paper_folder / "report.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="session")
def paper_claims(paper_report):
    return {claim["id"]: claim for claim in paper_report["claims"]}
