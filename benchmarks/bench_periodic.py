"""A supplied periodic lattice from a cold start, and P1 beside mpmath's double quadrature."""

from cold import cold

REQUESTS = [
    ["1@0,0,a"],
    [f"{height}@0,0,a" for height in range(1, 5)],
    ["2@0,0,a 1@100,0,b"],
    ["2@0,0,a 1@100,100,b"],
]

#: P1 on kagome, as a determinant in three edges of the site a, from the inverse of the matrix of waves.
#: The singular point is at a corner of both parts of the region, and the integrals share their nodes.
_BASELINE = """
mp.dps = 8
@cache
def responses(s, t):
    z, w = expj(s), expj(t)
    ab, ac, bc = -1 - 1 / z, -1 - 1 / w, -1 - z / w
    with workdps(3 * mp.dps):
        inverse = matrix([[4, ab, ac], [conj(ab), 4, bc], [conj(ac), conj(bc), 4]]) ** -1
        edges = matrix([[1, -1, 0], [1, 0, -1], [1, -1 / z, 0]])
        return edges * inverse * edges.H
def mean(i, j):
    return quad(lambda s, t: responses(s, t)[i, j].real, [0, pi], [-pi, 0, pi], maxdegree=2) / (2 * pi**2)
found = det(eye(3) - matrix([[mean(i, j) for j in range(3)] for i in range(3)]))
s = sqrt(3) / pi
assert abs(found / ((5 + 3 * s) * (17 - 6 * s) / 1296) - 1) < 1e-4, found
"""

if __name__ == "__main__":
    print("| on kagome, to 30 digits | time | peak memory |\n|---|---|---|")
    for request in REQUESTS:
        cost = cold(f"for sites in {request}: lattice.probability(sites, 'kagome', digits=30)")
        print(f"| {', '.join(f'`{sites}`' for sites in request)} | {cost} |", flush=True)
    baseline = cold(_BASELINE, "from functools import cache\nfrom mpmath import *")
    print(f"| `1@0,0,a` by mpmath's double quadrature, to 4 digits | {baseline} |")
