"""Sample σ₂₂ on the square-octagon lattice, and divide it by the r⁻² term that `cft` predicts.

One pair of sites is too noisy, so all pairs in a ring of distances are fitted together by least squares.
Usage: python heights_that_hold_rho.py [SAMPLES]. A sample takes about 30 ms.
"""

import sys
from itertools import product

import numpy as np
import sympy

import lattice
import lcft
from lattice.domains.table import parse_geometry
from lattice.sampling.experiment import first_network
from lattice.sampling.supplied import CellBox
from verification.quantities.inputs import filled

SPACE = parse_geometry("square-octagon")
NAMES = SPACE.naming.names
#: In cells: the side of the box, that of the middle part which is read, and the rings.
BOX, READ, RINGS = 256, 192, ((1.5, 3), (3, 6), (6, 12), (12, 24))
PADDED = READ + 24


def weights():
    """For each ring and pair of names, the Fourier transform of each offset's weight in the fit."""
    offsets = np.fft.fftfreq(PADDED, 1 / PADDED)
    x, y = np.meshgrid(offsets, offsets)
    theory = np.zeros((len(RINGS), len(NAMES), len(NAMES), PADDED, PADDED))
    cell, period = SPACE.lattice.cell, SPACE.lattice.cell.periods[0][0].rough
    for (j, first), (k, second) in product(enumerate(NAMES), repeat=2):
        found = lcft.correlator(f"2@0,0,{first} 2@x,y,{second}", SPACE.name)
        formula = sympy.lambdify(sympy.symbols("x y"), filled(found.expression, SPACE.name, found))
        distance = np.hypot(*(a - b for a, b in zip(cell.point(x, y, k), cell.point(0, 0, j), strict=True)))
        for ring, (near, far) in enumerate(RINGS):
            inside = (near < distance / period + 1e-9) & (distance / period + 1e-9 < far)
            theory[ring, j, k][inside] = formula(x[inside], y[inside])
    norms = (theory**2 * (READ - abs(x)) * (READ - abs(y))).sum(axis=(1, 2, 3, 4), keepdims=True)
    return np.fft.ifft2(theory / norms).reshape(len(RINGS), -1)


def ratios(samples):
    """For each sample, the fitted multiple of the theory in each ring."""
    box, fits = CellBox(SPACE.name, BOX, BOX), weights()
    mean = float(lattice.probability("2@0,0,a", SPACE.name))
    for seed in range(samples):
        heights = first_network(box, seed).heights.reshape(-1, box.row // len(NAMES), len(NAMES))
        margin = (len(heights) - READ) // 2
        middle = heights[margin : margin + READ, margin : margin + READ].transpose(2, 0, 1)
        waves = np.fft.fft2((middle == 2) - mean, (PADDED, PADDED))
        yield (fits @ (waves.conj()[:, None] * waves).ravel()).real


if __name__ == "__main__":
    found = np.array([*ratios(int(sys.argv[1]) if sys.argv[1:] else 2500)])
    for (near, far), ring in zip(RINGS, found.T, strict=True):
        error = ring.std(ddof=1) / np.sqrt(len(ring))
        print(f"{near} to {far} cells: sampled / predicted = {ring.mean():.3f} ± {error:.3f}")
