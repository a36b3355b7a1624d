"""The examples of figures 1, 3 and 5.

A picture of a 4 by 4 grid is a number of 16 digits, read by rows from the top. In that of a tree, the digits
1, 2, 3 and 4 point north, east, south and west to each site's parent.
"""

from collections.abc import Mapping, Sequence
from itertools import product

from lattice.geometry.graphs import Site
from lattice.model import burning, dynamics
from lattice.model.graph import Configuration, from_rows, grid
from sandpile_lcft.errors import InputError
from verification.papers.poncelet_ruelle.enumerated import grids

MAX_SIDE = 20

_GRID = grid(4, 4)
_PAIRS = list(product(range(1, 5), repeat=2))


def after_topplings(picture: int, x: int, y: int, count: int) -> int:
    """Return the heights after a grain is dropped at the site, and at most so many sites have toppled."""
    if (x, y) not in _GRID.ends:
        raise InputError(f"the site {x},{y} is outside the 4 by 4 grid")
    heights = dynamics.seed(_read(picture), (x, y))
    for _ in range(count):
        for site in dynamics.unstable_sites(_GRID, heights)[:1]:
            heights = dynamics.topple(_GRID, heights, site)
    return _written(heights)


def burning_times(picture: int) -> int:
    times = burning.burning_times(_GRID, _read(picture))
    if len(times) < len(_GRID.ends) or max(times.values()) > 9:
        raise InputError("the configuration must burn completely within 9 steps")
    return _written(times)


def burning_tree(picture: int) -> int:
    tree = burning.tree_of(_GRID, _read(picture))
    return _written({site: _GRID.ends[site].index(parent) + 1 for site, parent in tree.items()})


def heights_of_tree(picture: int) -> int:
    tree = {site: _GRID.ends[site][digit - 1] for site, digit in _read(picture).items()}
    return _written(burning.configuration_of(_GRID, tree))


def corners_recurrent(w: int, h: int, a: int, b: int) -> int:
    """Return 1 if figure 5 on a w by h grid is recurrent with the heights a and b in its marked corners."""
    if not 2 <= min(w, h) <= max(w, h) <= MAX_SIDE:
        raise InputError(f"the sides of the grid are from 2 to {MAX_SIDE}")
    graph = grid(w, h)
    heights = {site: sum(end in graph.ends for end in ends) for site, ends in graph.ends.items()}
    return int(burning.is_recurrent(graph, heights | {(1, h): a, (w, 1): b}))


def corners_in_class(w: int, h: int, k: int, ell: int) -> int:
    """Return 1 if figure 5 belongs to R_{k,l} of (2.10), and 0 if not."""
    return int(all(corners_recurrent(w, h, a, b) == (a >= k and b >= ell) for a, b in _PAIRS))


def corners_in_wider_class(w: int, h: int, k: int, ell: int) -> int:
    """Return 1 if figure 5 belongs to the class of (2.11), and 0 if not. No height 0 ever burns."""
    is_least = not corners_recurrent(w, h, k - 1, ell) and not corners_recurrent(w, h, k, ell - 1)
    return corners_recurrent(w, h, k, ell) if is_least else 0


def instances(calls: Sequence[Mapping[str, int]]) -> list[str]:
    """Name the grids that figure 5 was tried on. Each other figure is a single case, so none is named."""
    return grids.instances(calls) if "w" in calls[0] else []


def _read(picture: int) -> Configuration:
    digits = str(picture)
    if len(digits) != 16 or not set(digits) <= set("1234"):
        raise InputError("a picture has 16 digits, each from 1 to 4")
    return from_rows([digits[start : start + 4] for start in range(0, 16, 4)])


def _written(digits: Mapping[Site, int]) -> int:
    return int("".join(str(digits[x, y]) for y in range(4, 0, -1) for x in range(1, 5)))


NUMBERING = {"w": "grid", "h": "grid", "a": "height", "b": "height"}
NUMBERING |= dict.fromkeys(("k", "ell"), "choice of indices")
