"""Which groves make up given heights at several sites: (2.13), for any number of sites.

Hold the sites back while the rest burns, then release one that can burn, and so on. This maps the recurrent
configurations with the given heights one to one onto the forests, rooted at the sites and the sink, in which
the sites can burn in turn: each has more grains than neighbours in the trees of those still unburnt.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product

from lattice.groves.minors import Combination
from lattice.groves.partitions import Blocks, Partition, annular_partitions, grove_sum


@dataclass(frozen=True)
class Root:
    """A site with its height, the set of its neighbours among the nodes, and that among the roots."""

    height: int
    nodes: int
    roots: int


@lru_cache(maxsize=64)
def height_fraction(size: int, roots: tuple[Root, ...], cuts: tuple[int, ...]) -> Combination:
    """Return the probability of the heights, from groves of the graph without the roots and the cut edges.

    A cut is the set of its two nodes, or of one if the edge leads to the sink.
    """
    attached = 0
    for root in roots:
        attached |= root.nodes
    forests = hangings(roots)
    weights: dict[Partition, int] = {}
    for partition in annular_partitions(size):
        restored = _restored(partition[1], cuts)
        weights[partition] = sum(forests(tuple(sorted(b & attached for b in blocks))) for blocks in restored)
    return grove_sum(weights, size)


def hangings(roots: tuple[Root, ...]) -> Callable[[Blocks], int]:
    """Return the weight of a grove, as a function of its blocks without the sink."""

    @cache
    def can_burn(trees: tuple[int, ...]) -> bool:
        unburnt, nodes = (1 << len(roots)) - 1, sum(trees)
        for _ in roots:
            for index, root in enumerate(roots):
                if root.height > (root.nodes & nodes).bit_count() + (root.roots & unburnt).bit_count():
                    unburnt, nodes = unburnt & ~(1 << index), nodes & ~trees[index]
        return not unburnt

    @cache
    def forests(blocks: Blocks) -> int:
        """Count the ways to hang each block on a root, by one edge, such that the roots can burn."""
        edges = [
            [(index, count) for index, root in enumerate(roots) if (count := (root.nodes & b).bit_count())]
            for b in blocks
        ]
        total = 0
        for choice in product(*edges):
            trees, ways = [0] * len(roots), 1
            for block, (index, count) in zip(blocks, choice, strict=True):
                trees[index] |= block
                ways *= count
            total += ways * can_burn(tuple(trees))
        return total

    return forests


def _restored(blocks: Blocks, cuts: tuple[int, ...]) -> Iterator[Blocks]:
    """Yield the blocks without the sink, for each set of cut edges that can be put back with no cycle."""
    if not cuts:
        yield blocks
        return
    cut, rest = cuts[0], cuts[1:]
    yield from _restored(blocks, rest)
    touched = [block for block in blocks if block & cut]
    others = tuple(block for block in blocks if not block & cut)
    if len(touched) == 2:
        yield from _restored((*others, sum(touched)), rest)
    elif len(touched) == 1 and (touched[0] & cut).bit_count() == 1:
        yield from _restored(others, rest)
