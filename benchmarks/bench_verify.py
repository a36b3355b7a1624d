"""Time a cold `verify` of the paper, report included, beside the first release and on that release's claims.

    python benchmarks/bench_verify.py [--rounds N] [--self-test]

The release is taken from git's history. Each run starts with no cache of Numba or matplotlib.
"""

import argparse
import compileall
import glob
import io
import json
import os
import resource
import subprocess
import sys
import tarfile
import time
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "329cabb"
PACKAGES = ("lattice", "lcft", "verification")
CORES = 2

#: How each version's command starts.
RELEASE_COMMAND = ["-c", "from verification.cli.app import main; main()"]
COMMAND = ["-m", "sandpile_lcft"]


def unpack_release(folder):
    try:
        command = ["git", "-C", ROOT, "archive", RELEASE, *PACKAGES]
        archive = subprocess.run(command, check=True, capture_output=True).stdout
    except (OSError, subprocess.CalledProcessError):
        sys.exit(
            f"commit {RELEASE}, the baseline, is not in this folder's history: "
            "run the benchmark in a full git clone (`git fetch --unshallow` completes a shallow one)"
        )
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")


def claim_ids(tree):
    tables = (tomllib.loads(path.read_text(encoding="utf-8")) for path in tree.glob("verification/**/*.toml"))
    return {claim["id"] for table in tables for claim in table.get("claim", ())}


def timed(tree, *options):
    """Return the seconds on the clock and on the processors, and each claim's verdict with its routes."""

    def confine():
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])

    with TemporaryDirectory() as scratch:
        places = {"NUMBA_CACHE_DIR": f"{scratch}/numba", "MPLCONFIGDIR": f"{scratch}/matplotlib"}
        environment = os.environ | places | {"PYTHONPATH": str(tree)}
        start = COMMAND if tree == ROOT else RELEASE_COMMAND
        command = [sys.executable, *start, "verify", "--out=report", f"--workers={CORES}", *options]
        before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        subprocess.run(
            command, check=True, stdout=subprocess.DEVNULL, cwd=scratch, env=environment, preexec_fn=confine
        )
        seconds, after = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
        claims = json.loads(Path(scratch, "report", "report.json").read_text(encoding="utf-8"))["claims"]
    outcomes = {one["id"]: (one["verdict"], {route["route"] for route in one["routes"]}) for one in claims}
    return seconds, sum(after[:2]) - sum(before[:2]), outcomes


def row(name, seconds, processor):
    print(f"{name:<44}{seconds:7.1f} s{processor:7.1f} s of CPU", flush=True)


def require_same_work(old, new):
    for name, (verdict, routes) in old.items():
        if name not in new or new[name][0] != verdict or not routes <= new[name][1]:
            sys.exit(f"{name} was {old[name]} in {RELEASE}, but is now {new.get(name, 'missing')}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=1, help="alternate so many times, and compare the best")
    parser.add_argument("--self-test", action="store_true", help="also time the whole self-test")
    arguments = parser.parse_args()
    with TemporaryDirectory() as scratch:
        release = Path(scratch)
        unpack_release(release)
        for tree in (release, ROOT):
            for package in PACKAGES:
                compileall.compile_dir(tree / package, quiet=1)
        ids = claim_ids(release)
        has_more = claim_ids(ROOT) != ids
        only = [f"--only={glob.escape(name)}" for name in sorted(ids)] if has_more else []
        old, new = [], []
        for _ in range(max(arguments.rounds, 1)):
            # Only the whole paper has the figure of lattice against theory, so both sides select, or neither.
            old.append(timed(release, *only))
            row(f"baseline: {RELEASE}, {len(ids)} claims", *old[-1][:2])
            new.append(timed(ROOT, *only))
            row(f"verify, the same {len(ids)} claims", *new[-1][:2])
            require_same_work(old[-1][2], new[-1][2])
    clock, processor = (min(run[k] for run in new) / min(run[k] for run in old) for k in (0, 1))
    print(f"share of the baseline's time: {clock:.2f} on the clock (target 0.33), {processor:.2f} of CPU")
    if has_more:
        seconds, processor, outcomes = timed(ROOT)
        row(f"verify, all {len(outcomes)} claims", seconds, processor)
    if arguments.self_test:
        row("verify --self-test", *timed(ROOT, "--self-test")[:2])


if __name__ == "__main__":
    main()
