"""Time a cold `verify`, report included, beside the last release on the claims that both have.

    python benchmarks/bench_verify.py [--rounds N] [--every N] [--self-test]

The release is taken from git's history. Each run starts with no cache of Numba or matplotlib.
"""

import argparse
import glob
import json
import os
import resource
import subprocess
import sys
import time
import tomllib
from pathlib import Path
from tempfile import TemporaryDirectory

from release import COMMAND, ROOT, unpacked_release

CORES = 2


def claim_ids(tree):
    paths = tree.glob("verification/**/*.toml")
    tables = (tomllib.loads(path.read_text(encoding="utf-8")) for path in paths)
    return {claim["id"] for table in tables for claim in table.get("claim", ())}


def timed(tree, *options):
    """Return the seconds on the clock and on the processors, and each claim's verdict with its routes."""

    def confine():
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])

    with TemporaryDirectory() as scratch:
        places = {"NUMBA_CACHE_DIR": f"{scratch}/numba", "MPLCONFIGDIR": f"{scratch}/matplotlib"}
        environment = os.environ | places | {"PYTHONPATH": str(tree)}
        words = [*COMMAND, "verify", "--out=report", f"--workers={CORES}", *options]
        before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        subprocess.run(
            words, check=True, stdout=subprocess.DEVNULL, cwd=scratch, env=environment, preexec_fn=confine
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
            sys.exit(f"{name} was {old[name]} in the release, but is now {new.get(name, 'missing')}")


def only(ids):
    return [f"--only={glob.escape(name)}" for name in sorted(ids)]


def beside_release(release, rounds, every):
    ids, old, new = sorted(claim_ids(release))[::every], [], []
    for _ in range(rounds):
        # Only the whole paper has the figure of lattice against theory, so both sides select.
        old.append(timed(release, *only(ids)))
        row(f"baseline: the last release, {len(ids)} claims", *old[-1][:2])
        new.append(timed(ROOT, *only(ids)))
        row(f"verify, the same {len(ids)} claims", *new[-1][:2])
        require_same_work(old[-1][2], new[-1][2])
    clock, processor = (min(run[k] for run in new) / min(run[k] for run in old) for k in (0, 1))
    print(f"share of the baseline's time: {clock:.2f} on the clock, {processor:.2f} of CPU")
    if every == 1:
        seconds, processor, outcomes = timed(ROOT)
        row(f"verify, all {len(outcomes)} claims", seconds, processor)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=1, help="alternate so many times, and compare the best")
    parser.add_argument("--every", type=int, default=1, help="compare on every Nth claim only")
    parser.add_argument("--self-test", action="store_true", help="also time the whole self-test")
    arguments = parser.parse_args()
    with unpacked_release() as release:
        beside_release(release, max(arguments.rounds, 1), max(arguments.every, 1))
    if arguments.self_test:
        row("verify --self-test", *timed(ROOT, "--self-test")[:2])


if __name__ == "__main__":
    main()
