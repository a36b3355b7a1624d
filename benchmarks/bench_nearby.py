"""Several heights above 1 from a cold start, beside listing the configurations and beside sampling."""

import time

from cold import cold

import lattice

#: Two heights 4 have the most terms.
REQUESTS = [
    ("probability", "4@0,0 4@1,0", "plane", True),
    ("probability", "4@0,0 4@2,0", "plane", True),
    ("correlator", "4@0,2 4@2,2 1@1,1 1@9,4", "uhp-closed", True),
    ("probability", "4@0,0 4@2,0 1@100,7", "plane", True),
    ("probability", "4@0,0 4@2,0 1@1000,7", "plane", True),
    ("probability", "4@0,0 4@2,0 1@1000,7", "plane", False),
    ("probability", "4@0,0 4@2,1", "plane", True),
    ("probability", "4@0,0 4@3,0", "plane", True),
    ("probability", "2@0,0 2@2,2", "plane", True),
    ("probability", "2@0,0 2@4,0", "plane", False),
    ("probability", "4@1,1 2@3,4 3@2,2 4@1,4", "grid-3x4", True),
]

LISTING = """
from lattice.model.burning import recurrent_configurations
from lattice.model.graph import grid
sum(c[1, 1] == 4 and c[3, 3] == 2 for c in recurrent_configurations(grid(3, 3)))
"""


def main() -> None:
    print("| request | kind | time | memory |\n|---|---|---|---|")
    for verb, sites, geometry, exact in REQUESTS:
        cost = cold(f"lattice.{verb}({sites!r}, {geometry!r}, exact={exact})")
        kind = "exact" if exact else "15 digits"
        print(f"| {verb} `{sites}`, {geometry} | {kind} | {cost} |", flush=True)
    counting = cold("lattice.probability('4@1,1 2@3,3', 'grid-3x3', exact=True)")
    print(f"\n3×3 grid: {counting.seconds:.2g} s by counting, {cold(LISTING).seconds:.2g} s by listing")
    lattice.sample("4@0,0 4@2,0", samples=16, box=128)  # compile first
    start = time.process_time()
    estimate = lattice.sample("4@0,0 4@2,0", samples=4000, box=128)
    print(f"sampling `4@0,0 4@2,0`: an error of {estimate.error:.1e} in {time.process_time() - start:.2g} s")


if __name__ == "__main__":
    main()
