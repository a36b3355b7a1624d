"""Maps of 40 × 40 positions, with the theory and the picture: the CPU time of the whole command."""

import resource
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from release import COMMAND, ROOT, unpacked_release

MAPS = (
    "2@x,y 1@0,0 --correlator --range -20..19",
    "2@x,y --geometry quadrant-open --range 1..40",
    "4@x,y --geometry quadrant-mixed --range 1..40",
    "2@x,y 1@0,6 --geometry uhp-closed --correlator --range x=-20..19 --range y=1..40",
    "2@x,y 1@0,20 --geometry strip-40 --correlator --range 1..40",
    "2@x,y 1@0,0 --geometry triangular --correlator --range 1..40",
    "2@x,y omega@0,0 --correlator --range 1..40",
    "3@x,y --geometry grid-40x40 --range 1..40",
)


def seconds(tree: Path, request: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    with TemporaryDirectory() as folder:
        line = [*COMMAND, "prob", *request.split(), "--map", f"{folder}/map.png"]
        subprocess.run(line, cwd=tree, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    print("| `prob ... --map map.png` | time | the last release |\n|---|---|---|")
    with unpacked_release() as baseline:
        for request in MAPS:
            print(f"| `{request}` | {seconds(ROOT, request):.1f} s | {seconds(baseline, request):.1f} s |")


if __name__ == "__main__":
    main()
