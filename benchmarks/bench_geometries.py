"""Corners, strips, sinks and the other lattices from a cold start, and the square lattice beside the release.

The baseline of a row is the same request on the square lattice's plane or half-plane, without the omegas.
"""

import re
import resource
import subprocess
from collections.abc import Callable
from functools import partial
from pathlib import Path

from cold import cold
from release import RELEASE, ROOT, command, unpacked_release

QUADRANTS = {"quadrant-open": "uhp-open", "quadrant-closed": "uhp-closed", "quadrant-mixed": "uhp-open"}

VALUES = [  # geometry, sites, the baseline's geometry, target in seconds
    *((quadrant, "2@30,20 1@90,100", half, 1) for quadrant, half in QUADRANTS.items()),
    ("triangular", "2@0,0 1@115,57", "plane", 5),
    ("honeycomb", "2@0,0 1@69,53", "plane", 5),
    ("strip-100", "2@0,50 1@96,22", "uhp-open", 5),
    ("strip-1008", "1@0,370 1@96,342", "uhp-open", 5),
    ("strip-1008", "2@0,370 1@96,342", "uhp-open", 5),
    ("strip-4998", "2@0,370 1@96,342", "uhp-open", 5),
    ("plane", "2@0,0 1@60,80 omega@-80,60", "plane", 5),
    ("quadrant-closed", "2@30,20 1@90,100 omega@110,80", "uhp-closed", 5),
]
SERIES = [  # geometry, sites, order, the baseline's geometry
    *((quadrant, "2@x1,y1 1@x2,y2", 4, half) for quadrant, half in QUADRANTS.items()),
    *(("triangular", "6@0,0 1@x,y", order, "plane") for order in (4, 8)),
    *(("honeycomb", "3@0,0 1@x,y", order, "plane") for order in (4, 8)),
    *(("plane", "2@0,0 1@x,y omega@u,v", order, "plane") for order in (4, 6)),
]
SERIES_TARGET = 60

SQUARE_CALLS = [
    "probability('2@0,0 1@60,80', digits=30)",
    "probability('2@0,0 1@600,800', digits=30)",
    "probability('2@0,0 1@600,800', exact=True).exact",
    "correlator('3@0,501 1@3,700', 'uhp-open', digits=30)",
    "expand('4@0,0 1@x,y', 12, correlator=True).text",
    "expand('4@0,0 1@x2,y2 1@x3,y3', 6, correlator=True).text",
    "expand('4@0,y1 1@x,y2', 4, 'uhp-closed', correlator=True).text",
]
SQUARE_COMMANDS = [
    ["prob", "2@0,0"],
    ["check", "1@0,0 1@r,0", "--correlator", "--order=4", "--formula=-P1^2/(2 r^4)"],
]
ROUNDS = 5


def row(call: str, geometry: str, sites: str, baseline: str) -> str:
    """Return the cost of the call, and its time on the square lattice, where the heights end at 4."""
    plain = re.sub(r" omega@\S+", "", re.sub(r"[56]@", "4@", sites))
    cost, beside = cold(call.format(sites, geometry)), cold(call.format(plain, baseline))
    return f"{cost} | {beside.seconds:.2g} s on {baseline}"


def values() -> None:
    print("| value, to 30 digits | time | peak memory | baseline | target |\n|---|---|---|---|---|")
    for geometry, sites, baseline, target in VALUES:
        cells = row("lattice.probability({!r}, {!r}, digits=30)", geometry, sites, baseline)
        print(f"| {geometry} `{sites}` | {cells} | {target} s |", flush=True)


def series() -> None:
    print("\n| correlator | order | time | peak memory | baseline | target |\n|---|---|---|---|---|---|")
    for geometry, sites, order, baseline in SERIES:
        cells = row(
            f"lattice.expand({{!r}}, {order}, {{!r}}, correlator=True).text", geometry, sites, baseline
        )
        print(f"| {geometry} `{sites}` | {order} | {cells} | {SERIES_TARGET} s |", flush=True)


def call_seconds(call: str, tree: Path) -> float:
    return cold(f"lattice.{call}", tree=tree).seconds


def command_seconds(words: list[str], tree: Path) -> float:
    """Return the processor time of the whole process, with its workers."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([*command(tree), *words], check=True, capture_output=True, cwd=tree)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - sum(before[:2])


def square(release: Path) -> None:
    print(f"\n| on the square lattice | time | at {RELEASE} |\n|---|---|---|")
    timers: dict[str, Callable[[Path], float]] = {call: partial(call_seconds, call) for call in SQUARE_CALLS}
    timers |= {" ".join(words): partial(command_seconds, words) for words in SQUARE_COMMANDS}
    for name, timer in timers.items():
        now, then = map(min, zip(*((timer(ROOT), timer(release)) for _ in range(ROUNDS)), strict=True))
        print(f"| `{name}` | {now:.2g} s | {then:.2g} s |", flush=True)


if __name__ == "__main__":
    with unpacked_release() as folder:
        values()
        series()
        square(folder)
