"""Three sites of the open 3 by 3 grid: the centre, and two opposite corners of height 1 (section 2.3).

In the modified graph each corner keeps its edge e, where 1, 2, 3 and 4 are north, east, south and west.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache

from flint import fmpq

from lattice.model.graph import Graph, grid
from lattice.model.recurrence import event_count
from lattice.model.trees import predecessor_count, spanning_trees
from sandpile_lcft.errors import InputError

_GRID = grid(3, 3)
_CENTRE = (2, 2)
_LEAVES = {(1, 1): 1, (3, 3): 1}


def triple_probability(a: int) -> fmpq:
    """Return P_{a,1,1} by counting recurrent configurations."""
    return fmpq(event_count(_GRID, {_CENTRE: a} | _LEAVES), _recurrent_count(0))


def triple_trees(k: int) -> fmpq:
    """Return X_{k,0,0}, among all the trees of the grid."""
    return fmpq(_with_both_leaves()[k], triple_determinant(0))


def triple_determinant(e: int) -> int:
    """Return det Δ of the modified graph, or of the grid itself for e = 0."""
    return int((_modified(e) if e else _GRID).toppling_matrix().det())


def modified_probability(e: int, a: int) -> fmpq:
    """Return the centre's P_a on the modified graph, by counting its recurrent configurations."""
    return fmpq(event_count(_modified(e), {_CENTRE: a}), _recurrent_count(e))


def modified_trees(e: int, k: int) -> fmpq:
    """Return the centre's X_k on the modified graph."""
    return fmpq(_on_modified(e)[k], _on_modified(e).total())


def instances(calls: Sequence[Mapping[str, int]]) -> list[str]:
    return ["the open 3×3 grid, with heights 1 in two opposite corners and the other height in the centre"]


def _modified(e: int) -> Graph:
    if not 1 <= e <= 4:
        raise InputError(f"the edge that is kept is 1, 2, 3 or 4, not {e}")
    return _GRID.without(
        (leaf, end) for leaf in _LEAVES for place, end in enumerate(_GRID.ends[leaf], 1) if place != e
    )


@cache
def _recurrent_count(e: int) -> int:
    return event_count(_modified(e) if e else _GRID, {})


@cache
def _on_modified(e: int) -> Counter[int]:
    graph = _modified(e)
    return Counter(predecessor_count(graph, tree, _CENTRE) for tree in spanning_trees(graph))


@cache
def _with_both_leaves() -> Counter[int]:
    trees = (tree for tree in spanning_trees(_GRID) if _LEAVES.keys().isdisjoint(tree.values()))
    return Counter(predecessor_count(_GRID, tree, _CENTRE) for tree in trees)


NUMBERING = {"a": "height", "k": "number of predecessors", "e": "choice of the edge kept"}
