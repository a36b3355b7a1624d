"""Values of the lattice engine from a cold start, beside the same formula with G from quadrature."""

import random
import subprocess
import sys
import time
from functools import cache
from pathlib import Path

import mpmath
from cold import cold
from flint import arb, ctx

import lattice
from lattice.geometry.events import read_request
from lattice.geometry.graphs import PLANE
from lattice.green.plane import ExactPlane
from lattice.heights.evaluation import evaluate
from lattice.numbers.rings import Balls

BASELINE_SITES = "2@0,0 1@60,80"
ARROWS = "arrow@0,0:1,0 arrow@100,0:100,1 arrow@0,100:-1,100 arrow@100,100:100,99"


@cache
def by_quadrature(p: int, q: int) -> arb:
    """Return G − G₀₀ from the single integral of (A.2), for p <= q."""

    def integrand(alpha):
        beta = 2 * mpmath.asinh(mpmath.sin(alpha / 2))
        return (mpmath.exp(-q * beta) * mpmath.cos(p * alpha) - 1) / mpmath.sinh(beta)

    with mpmath.workdps(36):
        integral = mpmath.quad(integrand, [0, 0.25, 1, mpmath.pi], method="gauss-legendre")
        return arb(str(integral / (2 * mpmath.pi)))


class QuadraturePlane(ExactPlane):
    def value(self, offset):
        return by_quadrature(*sorted(map(abs, offset)))

    def line(self, row, start, count):
        return [self.value((start + step, row)) for step in range(count)]


def baseline(sites: str) -> float:
    by_quadrature.cache_clear()
    start = time.process_time()
    with ctx.workprec(150):
        value, _ = evaluate(QuadraturePlane(Balls()), read_request(sites, PLANE))
        seconds = time.process_time() - start
        assert abs(value / lattice.probability(sites, digits=30).ball - 1) < 1e-30
    return seconds


def crowd() -> str:
    cells = [(x, y) for x in range(1, 51) for y in range(1, 51) if (x + y) % 2 == 0]
    sites = random.Random(0).sample(cells, 21)
    return " ".join(f"{1 if index else 3}@{x},{y}" for index, (x, y) in enumerate(sites))


def main() -> None:
    rows = {
        f"`{BASELINE_SITES}`, 30 digits": f"probability('{BASELINE_SITES}', digits=30)",
        "four arrows on a square of side 100, 30 digits": f"probability('{ARROWS}', digits=30)",
        "`2@0,0 1@600,800`, 30 digits": "probability('2@0,0 1@600,800', digits=30)",
        "`2@0,0 1@600,800`, exactly": "probability('2@0,0 1@600,800', exact=True).exact",
        "a height 3 and 20 heights 1 in a 50×50 box, 30 digits": f"probability('{crowd()}', digits=30)",
        "correlator of `3@0,0 1@1001,0`, 30 digits": "correlator('3@0,0 1@1001,0', digits=30)",
        "correlator of `3@0,0 1@1000000000,7`": "correlator('3@0,0 1@1000000000,7', digits=30)",
        "`uhp-open`, `3@0,501 1@3,700`": "correlator('3@0,501 1@3,700', 'uhp-open', digits=30)",
    }
    print("| request | time | peak memory |\n|---|---|---|")
    for name, call in rows.items():
        print(f"| {name} | {cold(f'lattice.{call}')} |")
    start = time.perf_counter()
    command = [Path(sys.executable).with_name("sandpile-lcft"), "prob", "2@0,0"]
    subprocess.run(command, check=True, capture_output=True)
    print(f"| `sandpile-lcft prob 2@0,0`, whole process | {time.perf_counter() - start:.2f} s | |")
    print(
        f"\nThe first two rows by quadrature: {baseline(BASELINE_SITES):.3g} s and {baseline(ARROWS):.3g} s."
    )


if __name__ == "__main__":
    main()
