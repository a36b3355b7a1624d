"""The sampler beside DPPy and a plain Numba walk; the cost of counting; start-up; two workers; memory.

DPPy is used if it is installed (`pip install dppy networkx`). The two workers need two idle cores.
"""

import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from functools import partial
from tempfile import TemporaryDirectory

import numpy as np
from cold import cold
from numba import njit

import lattice
from lattice.geometry.events import Moment, read_request
from lattice.geometry.graphs import PLANE
from lattice.sampling.averaged_pairs import AveragedPairCount
from lattice.sampling.box import Box
from lattice.sampling.request import event_count
from lattice.sampling.wilson import draw, empty_pile

SIDE = 1024
REQUEST = "2@0,0 3@5,2"
STEPS = ((0, 1), (1, 0), (0, -1), (-1, 0))


@njit
def split_mix(counter: np.uint64) -> np.uint64:
    """The output function of SplitMix64 (Steele, Lea and Flood, 2014)."""
    for shift, factor in ((30, 0xBF58476D1CE4E5B9 - 2**64), (27, 0x94D049BB133111EB - 2**64)):
        counter = (counter ^ counter >> np.uint64(shift)) * np.uint64(factor)
    return counter ^ counter >> np.uint64(31)


@njit
def plain_heights(side: int, seed: int) -> np.ndarray:
    """The baseline: Wilson's algorithm on a flat array, with an inline generator, and heights from depths."""
    row = side + 2
    moves = np.array([row, 1, -row, -1])
    depths, path = np.zeros(row * row, np.int32), np.empty(row * row, np.int32)
    depths.reshape(row, row)[1:-1, 1:-1] = -1  # not yet in the tree
    exits, heights = np.zeros(row * row, np.uint8), np.zeros(row * row, np.uint8)
    counter, word, unused = split_mix(np.uint64(seed)), np.uint64(0), 0
    for first in range(row * row):
        end = first
        while depths[end] < 0:
            if not unused:
                counter += np.uint64(0x9E3779B97F4A7C15)
                word, unused = split_mix(counter), 32
            arrow = word & np.uint64(3)
            word >>= np.uint64(2)
            unused -= 1
            exits[end] = arrow
            end += moves[arrow]
        site, length = first, 0
        while site != end:
            path[length] = site
            length += 1
            site += moves[exits[site]]
        for place in range(length):
            depths[path[place]] = depths[end] + length - place
    for site in range(row, row * row - row):
        height = 0
        for arrow in range(4):
            height += depths[site + moves[arrow]] >= depths[site] - (arrow <= exits[site])
        heights[site] = height
    return heights.reshape(row, row)[1:-1, 1:-1]


def plain_correlator(seed: int, means: tuple[float, float]) -> float:
    """The baseline's correlator of REQUEST, in one orientation (`sample` counts eight)."""
    window = plain_heights(SIDE, seed)[SIDE // 8 : -SIDE // 8, SIDE // 8 : -SIDE // 8]
    first, second = window[:-2, :-5] == 2, window[2:, 5:] == 3
    both, p, q = (np.count_nonzero(found) / first.size for found in (first & second, first, second))
    return both - p * means[1] - means[0] * q + means[0] * means[1]


def in_turns(works: Sequence[Callable[[int], object]], rounds: int) -> np.ndarray:
    """Return each work's mean CPU time. They take turns, so that a busy machine slows them alike."""
    seconds = np.zeros((rounds + 1, len(works)))
    for turn, index in np.ndindex(seconds.shape):
        start = time.process_time()
        works[index](turn)
        seconds[turn, index] = time.process_time() - start
    return seconds[1:].mean(axis=0)  # the first round compiles


def drawing(side: int, samples: int) -> Callable[[int], object]:
    pile = empty_pile(Box("plane", side, side).cells())
    return lambda seed: [draw(pile, stream) for stream in [np.random.default_rng(seed)] * samples]


def beside_dppy(side: int = 128) -> None:
    ours = in_turns([drawing(side, 100)], 10)[0] / 100
    try:
        from dppy.exotic_dpps_core import ust_sampler_wilson
    except ImportError:
        print(f"{side}×{side}: {ours * 1e3:.2f} ms a configuration; DPPy is not installed")
        return
    index = {(x, y): x * side + y for x in range(side) for y in range(side)}
    sink = len(index)
    neighbours = [[index.get((x + i, y + j), sink) for i, j in STEPS] for x, y in index]
    neighbours.append([site for site, ends in enumerate(neighbours) for end in ends if end == sink])
    (peer,) = in_turns([lambda seed: ust_sampler_wilson(neighbours, sink, np.random.RandomState(seed))], 3)
    print(f"{side}×{side}: {ours * 1e3:.2f} ms a configuration; DPPy {peer:.2f} s a tree: {peer / ours:.0f}×")


def beside_plain_numba(samples: int = 20) -> None:
    """Time whole calls of `sample`, with their set-up, counting and statistics."""
    assert abs(plain_heights(SIDE, 0).mean() - 25 / 8) < 0.01
    means = float(lattice.probability("2@0,0")), float(lattice.probability("3@0,0"))
    ours = partial(lattice.sample, box=SIDE, samples=samples)
    works = {
        "`sample` of 1@0,0": lambda seed: ours("1@0,0", seed=seed),
        "plain Numba, the heights alone": lambda seed: [
            plain_heights(SIDE, seed * samples + k)[0, 0] for k in range(samples)
        ],
        f"`sample` of the correlator of {REQUEST}": lambda seed: ours(REQUEST, correlator=True, seed=seed),
        "plain Numba, counted by NumPy": lambda seed: [
            plain_correlator(seed * samples + k, means) for k in range(samples)
        ],
    }
    names, rates = list(works), samples * SIDE**2 / in_turns(list(works.values()), 8) / 1e6
    for k in (0, 2):
        print(
            f"{SIDE}×{SIDE}, million sites a second: {names[k]} {rates[k]:.0f}; "
            f"{names[k + 1]} {rates[k + 1]:.0f}: {rates[k] / rates[k + 1]:.2f}×"
        )


def counting() -> None:
    """Time the same configurations with and without counting."""
    box, samples = Box("plane", SIDE, SIDE), 4
    many = {(x, x * x % 7): 4 for x in range(10)}
    experiments = {
        f"the correlator of {REQUEST}": event_count(read_request(REQUEST, PLANE, Moment.CORRELATOR), SIDE),
        "a correlator of 10 sites": event_count(read_request(many, PLANE, Moment.CORRELATOR), SIDE),
        "all pairs of heights within 12 steps, given the tree": AveragedPairCount(box, 12, (0.1, 0.2, 0.3)),
    }
    pile = empty_pile(box.cells())
    measuring = [
        lambda seed, experiment=experiment: experiment.measure(pile, np.random.default_rng(seed), samples)
        for experiment in experiments.values()
    ]
    alone, *counted = in_turns([drawing(SIDE, samples), *measuring], 8)
    for name, seconds in zip(experiments, counted, strict=True):
        print(f"counting {name}: {seconds / alone - 1:.0%} of the sampling")


def start_up() -> None:
    """Time a fresh process up to its first samples: what each worker pays once."""
    with TemporaryDirectory() as cache:
        setup = f"import os; os.environ['NUMBA_CACHE_DIR'] = {cache!r}"
        statement = "import lattice; lattice.sample('1@0,0', box=32, samples=2)"
        first, later = (cold(statement, setup).seconds for _ in range(2))
    print(f"start-up: {later:.2f} s; {first:.1f} s the first time, which compiles")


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
    for part in (beside_dppy, beside_plain_numba, counting, start_up, two_workers, memory):
        part()
