import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import lattice

#: A row of each kind of count: by lookup and by passes, closed, on each lattice, of the tree, of all pairs.
ROWS = """
from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment, read_request
from lattice.sampling.averaged_pairs import AveragedPairCount
from lattice.sampling.box import Box
from lattice.sampling.experiment import measure_batch
from lattice.sampling.request import event_count
from lattice.sampling.two_site import PairCount
counts = [kind(Box("plane", 80, 80), 2, (0.07, 0.17, 0.3)) for kind in (PairCount, AveragedPairCount)] + [
    event_count(read_request(sites, parse_geometry(geometry), Moment(moment)), side)
    for sites, geometry, moment, side in (
        ("1@0,0", "plane", "probability", 20),
        ("2@0,0 4@2,1", "plane", "correlator", 90),
        ("2@0,1 3@1,3", "duhp-closed", "correlator", 24),
        ("4@1,1 3@2,3", "grid-2x3", "correlator", None),
        ("5@0,0", "triangular", "probability", 20),
        ("2@1,0 omega@0,0", "honeycomb", "probability", 20),
        ("3@0,1 curl@1,1", "uhp-closed", "cumulant", 20),
    )
]
rows = [measure_batch(count, 1, 0, 2, 1).tolist() for count in counts]
"""

CALLEE = "from lattice.sampling.compiled import compiled\n@compiled\ndef callee():\n    return {}\n"
CALLER = """
from lattice.sampling.callee import callee
from lattice.sampling.compiled import compiled
@compiled
def caller():
    return callee()
"""
#: Prints the result, and 1 if the machine code came from the cache.
CALL = "from lattice.sampling.caller import caller; print(caller(), caller.stats.cache_hits.total())"


@pytest.fixture
def installed(tmp_path):
    """A copy of the package, with two more compiled functions, which are quick to compile."""
    source = Path(lattice.__file__).parent
    shutil.copytree(source, tmp_path / "lattice", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "lattice/sampling/callee.py").write_text(CALLEE.format(1))
    (tmp_path / "lattice/sampling/caller.py").write_text(CALLER)
    return tmp_path


def output(script, root, **variables):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    command = [sys.executable, "-B", "-W", "error::RuntimeWarning", "-c", script]
    ended = subprocess.run(command, cwd=root, env=environment | variables, capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (0, "")
    return ended.stdout.strip()


def rows_here():
    names = {}
    exec(ROWS, names)
    return names["rows"]


def test_plain_python_gives_the_numbers_of_the_compiled_code():
    root = Path(lattice.__file__).parent.parent
    assert json.loads(output(ROWS + "print(rows)", root, NUMBA_DISABLE_JIT="1")) == rows_here()


def test_the_sampler_works_where_no_directory_can_be_written(installed):
    blocked = installed / "lattice/sampling/__pycache__"
    blocked.touch()  # a file in the place of a directory stops root too
    homes = dict.fromkeys(("HOME", "XDG_CACHE_HOME"), str(blocked))
    assert json.loads(output(ROWS + "print(rows)", installed, **homes)) == rows_here()
    assert not list(installed.rglob("*.nbi"))


def test_machine_code_is_kept_until_any_file_that_went_into_it_changes(installed):
    assert [output(CALL, installed) for _ in range(2)] == ["1 0", "1 1"]
    (installed / "lattice/sampling/callee.py").write_text(CALLEE.format(2))
    assert output(CALL, installed) == "2 0"


@pytest.mark.parametrize("kind", ["*.nbi", "*.nbc"])
def test_a_damaged_cache_is_replaced(installed, kind):
    output(CALL, installed)
    for path in installed.rglob(kind):
        path.write_bytes(path.read_bytes()[:40])
    assert [output(CALL, installed) for _ in range(2)] == ["1 0", "1 1"]


def test_a_full_disk_costs_only_the_cache(installed):
    pytest.importorskip("resource")
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)); "
    assert output(limit + CALL, installed) == "1 0"
    assert not list(installed.rglob("*.nbc"))
