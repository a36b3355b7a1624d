"""The sampler beside DPPy and a plain Numba walk; the cost of counting; two workers; memory.

DPPy is used if it is installed (`pip install dppy networkx`). The two workers need two idle cores.
"""

import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numba import njit

import lattice
from lattice.geometry import PLANE
from lattice.sampling.box import Box
from lattice.sampling.request import event_count
from lattice.sampling.two_site import PairCount
from lattice.sampling.wilson import draw, empty_pile
from lattice.sites import parse_sites

SIDE = 1024
REQUEST = "2@0,0 3@5,2"
STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))


@njit
def plain_heights(side: int) -> np.ndarray:
    """Wilson's algorithm as one would first write it, with the heights from the depths in the tree."""
    depth = np.zeros((side + 2, side + 2), np.int32)
    depth[1:-1, 1:-1] = -1
    arrow, heights = np.zeros(depth.shape, np.int8), np.zeros(depth.shape, np.int8)
    dx, dy = np.array(STEPS).T
    bits = left = 0
    for i in range(1, side + 1):
        for j in range(1, side + 1):
            x, y = i, j
            while depth[x, y] < 0:
                if not left:
                    bits, left = np.random.randint(0, 1 << 62), 31
                step, bits, left = bits & 3, bits >> 2, left - 1
                arrow[x, y] = step
                x, y = x + dx[step], y + dy[step]
            x, y, length = i, j, 0
            while depth[x, y] < 0:
                x, y, length = x + dx[arrow[x, y]], y + dy[arrow[x, y]], length + 1
            x, y, length = i, j, length + depth[x, y]
            while depth[x, y] < 0:
                depth[x, y] = length
                x, y, length = x + dx[arrow[x, y]], y + dy[arrow[x, y]], length - 1
    for x in range(1, side + 1):
        for y in range(1, side + 1):
            for step in range(4):
                heights[x, y] += depth[x + dx[step], y + dy[step]] >= depth[x, y] - (step <= arrow[x, y])
    return heights


def cpu_seconds(work: Callable[[], object], repeats: int) -> float:
    """Return the mean time of a call, after one that compiles."""
    work()
    start = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - start) / repeats


def drawing(side: int) -> Callable[[], None]:
    return partial(draw, empty_pile(Box("plane", side, side).cells()), np.random.default_rng(0))


def beside_dppy(side: int = 128) -> None:
    ours = cpu_seconds(drawing(side), 1000)
    try:
        from dppy.exotic_dpps_core import ust_sampler_wilson
    except ImportError:
        print(f"{side}×{side}: {ours * 1e3:.2f} ms a configuration; DPPy is not installed")
        return
    index = {(x, y): x * side + y for x in range(side) for y in range(side)}
    sink = len(index)
    neighbours = [[index.get((x + i, y + j), sink) for i, j in STEPS] for x, y in index]
    neighbours.append([site for site, ends in enumerate(neighbours) for end in ends if end == sink])
    peer = cpu_seconds(partial(ust_sampler_wilson, neighbours, sink, np.random.RandomState(0)), 3)
    print(f"{side}×{side}: {ours * 1e3:.2f} ms a configuration; DPPy {peer:.2f} s a tree: {peer / ours:.0f}×")


def beside_plain_numba() -> None:
    assert abs(plain_heights(SIDE)[1:-1, 1:-1].mean() - 25 / 8) < 0.01
    ours, plain = (
        SIDE**2 / cpu_seconds(work, 40) / 1e6 for work in (drawing(SIDE), partial(plain_heights, SIDE))
    )
    print(f"{SIDE}×{SIDE}: {ours:.0f} million sites a second; plain Numba {plain:.0f}: {ours / plain:.1f}×")


def counting() -> None:
    """Time the same configurations with and without counting."""
    box, samples = Box("plane", SIDE, SIDE), 30
    many = {(x, x * x % 7): 4 for x in range(10)}
    experiments = {
        f"the correlator of {REQUEST}": event_count(
            parse_sites(REQUEST, PLANE), PLANE, SIDE, correlator=True
        ),
        "a correlator of 10 sites": event_count(many, PLANE, SIDE, correlator=True),
        "all pairs of heights within 12 steps": PairCount(box, 12, (0.1, 0.2, 0.3)),
    }
    pile, alone = empty_pile(box.cells()), cpu_seconds(drawing(SIDE), samples)
    for name, experiment in experiments.items():
        experiment.measure(pile, np.random.default_rng(0), 1)
        start = time.process_time()
        experiment.measure(pile, np.random.default_rng(0), samples)
        print(f"counting {name}: {(time.process_time() - start) / samples / alone - 1:.0%} of the sampling")


def two_workers() -> None:
    seconds = []
    for workers in (1, 2):
        start = time.perf_counter()
        lattice.sample(REQUEST, box=SIDE, samples=400, workers=workers)
        seconds.append(time.perf_counter() - start)
    one, two = seconds
    print(f"wall time: {one:.1f} s on one worker, {two:.1f} s on two: {one / two:.2f}×")


def memory(side: int = 4096) -> None:
    script = f"""
import lattice
def peak():  # unlike ru_maxrss, this is not inherited from the parent
    return next(int(line.split()[1]) * 1024 for line in open("/proc/self/status") if "VmHWM" in line)
lattice.sample("{REQUEST}", box=32, samples=2)
before = peak()
lattice.sample("{REQUEST}", box={side}, samples=2)
print(before, peak())
"""
    if sys.platform == "linux":
        before, after = (
            int(n) / side**2 for n in subprocess.check_output([sys.executable, "-c", script]).split()
        )
        print(f"{side}×{side}: {after - before:.1f} bytes a site, {after:.1f} with Python and Numba")


if __name__ == "__main__":
    for part in (beside_dppy, beside_plain_numba, counting, two_workers, memory):
        part()
