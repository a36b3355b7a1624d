"""Lattices as a user would type them, and other ways of typing the same one."""

import json
from itertools import product

from sandpile_lcft.unit_cell import shipped_cell


def typed(periods, sites, edges, **more):
    """An edge is written as "ab 1 0"."""
    listed = [[*names, int(x), int(y)] for names, x, y in map(str.split, edges.split(","))]
    return {"periods": periods, "sites": sites, "edges": listed, **more}


UNIT = [[1, 0], [0, 1]]
SQUARE = typed(UNIT, {"a": [0, 0]}, "aa 1 0, aa 0 1")
SHEARED = typed([[1, 0], [2.5, "-1/3"]], {"a": [7, "pi"]}, "aa 1 0, aa 0 1")
DOUBLED = typed([[1, 1], [1, -1]], {"a": [0, 0], "b": [1, 0]}, "ab 0 0, ba 1 0, ba 0 1, ba 1 1")
TRIANGULAR = typed([[1, 0], ["-1/2", "sqrt(3)/2"]], {"a": [0, 0]}, "aa 1 0, aa 0 1, aa 1 1")
HONEYCOMB = typed(
    [["sqrt(3)", 0], ["sqrt(3)/2", "3/2"]],
    {"a": [0, 0], "b": ["sqrt(3)/2", "-1/2"]},
    "ab 0 0, ba 1 0, ab -1 1",
)
KING = typed(UNIT, {"a": [0, 0]}, "aa 1 0, aa 0 1, aa 1 1, aa 1 -1")
#: It has no symmetry, two repeated edges, and a site d that hangs on one edge.
ODD = typed(
    UNIT,
    {"a": [0, 0], "b": [0.5, 0.1], "c": [0.2, 0.5], "d": [0.6, 0.6]},
    "ab 0 0, ab 0 0, ac 0 0, bc 0 0, ba 1 0, ca 0 1, ca 0 1, cd 0 0",
)
#: Three square lattices, each site joined to the other two: the determinant has a repeated factor.
LAYERS = typed(
    UNIT,
    {name: [0, 0] for name in "abc"},
    "aa 1 0, aa 0 1, bb 1 0, bb 0 1, cc 1 0, cc 0 1, ab 0 0, bc 0 0, ca 0 0",
)


def shipped(name):
    return json.loads(shipped_cell(name).name.definition)


def enlarged(lattice, across, up):
    """The cell is so many cells. The site a of its part (i, j) is named a_i_j."""
    (p, q), (r, s) = lattice["periods"]
    parts = list(product(range(across), range(up)))
    return {
        "periods": [[f"{across}*({p})", f"{across}*({q})"], [f"{up}*({r})", f"{up}*({s})"]],
        "sites": {
            f"{name}_{i}_{j}": [f"{x} + {i}*({p}) + {j}*({r})", f"{y} + {i}*({q}) + {j}*({s})"]
            for name, (x, y) in lattice["sites"].items()
            for i, j in parts
        },
        "edges": [
            [f"{a}_{i}_{j}", f"{b}_{(i + x) % across}_{(j + y) % up}", (i + x) // across, (j + y) // up]
            for a, b, x, y in lattice["edges"]
            for i, j in parts
        ],
    }


def turned(lattice):
    """The periods change places, and the drawing is mirrored. So the zipper takes another way."""
    return {
        "periods": [[y, x] for x, y in lattice["periods"][::-1]],
        "sites": {name: [y, x] for name, (x, y) in lattice["sites"].items()},
        "edges": [[a, b, y, x] for a, b, x, y in lattice["edges"]],
    }
