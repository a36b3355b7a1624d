"""Values on a large finite graph from a cold start, beside the dense exact inverse of its Laplacian."""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx
from cold import cold
from flint import fmpz_mat

SITES = "2@20,20 1@23,24 omega@0,0"


def dense_inverse(graph) -> float:
    sites = list(graph)[1:]
    matrix = fmpz_mat([[graph.degree(u) if u == v else -graph.has_edge(u, v) for v in sites] for u in sites])
    start = time.process_time()
    matrix.inv()
    return time.process_time() - start


def main() -> None:
    print("| sites | request | time | peak memory |\n|---|---|---|---|")
    with TemporaryDirectory() as folder:
        for sides, option in (((40, 50), "digits=30"), ((40, 50), "exact=True"), ((100, 100), "digits=30")):
            networkx.write_edgelist(networkx.grid_2d_graph(*sides), path := Path(folder, "grid.edges"))
            cost = cold(f"lattice.probability({SITES!r}, {str(path)!r}, {option})")
            print(f"| {sides[0] * sides[1]} | {option} | {cost} |", flush=True)
    for side in (10, 15, 20):
        seconds = dense_inverse(networkx.grid_2d_graph(side, side))
        print(f"baseline: FLINT's dense exact inverse of {side**2} sites takes {seconds:.3g} s", flush=True)


if __name__ == "__main__":
    main()
