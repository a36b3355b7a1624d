"""Which groves make up given heights at several sites: (2.13), for any number of sites.

Hold the sites back while the rest burns, then release one that can burn, and so on. This maps the recurrent
configurations with the given heights one to one onto the forests, rooted at the sites and the sink, in which
the sites can burn in turn: each has more grains than neighbours in the trees of those still unburnt.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, lru_cache, reduce
from itertools import combinations, product
from operator import or_

from lattice.groves.minors import Combination, bits, combine
from lattice.groves.partitions import Blocks, Partition, grove_sum_in_parts, noncrossing
from sandpile_lcft.progress import report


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
    choices = [kept for count in range(len(cuts) + 1) for kept in combinations(cuts, count)]
    steps = len(choices) + size + 2  # the last is the caller's, who evaluates the result
    weights: dict[Partition, int] = defaultdict(int)
    for done, kept in enumerate(choices):
        report(done, steps)
        for partition, weight in _groves_with(kept, size, roots):
            weights[partition] += weight
    parts = []
    for part in grove_sum_in_parts(weights, size):
        parts.append((1, part))
        report(len(choices) + len(parts), steps)
    return combine(parts)


def most_blocks(roots: tuple[Root, ...]) -> int:
    """Return a bound on the blocks without the sink: each uses up a grain of the root on which it hangs."""
    return sum(root.height - 1 for root in roots)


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


def _groves_with(
    kept: tuple[int, ...], size: int, roots: tuple[Root, ...]
) -> Iterator[tuple[Partition, int]]:
    """Yield the groves that count when just these cut edges are put back, with their weights.

    The ends of the other cuts need not be nodes. The edges are put back before the sink is given a block,
    so that most partitions are dismissed once for all their blocks.
    """
    attached = reduce(or_, (root.nodes for root in roots))
    nodes = list(bits(reduce(or_, kept, attached)))
    spread = [0]
    for node in nodes:
        spread += [block | node for block in spread]
    sink = 1 << size
    edges = [cut if cut.bit_count() == 2 else cut | sink for cut in kept]
    forests, most = hangings(roots), most_blocks(roots) + len(kept) + 1
    for packed in noncrossing(0, len(nodes)):
        if len(packed) > most:
            continue
        blocks = tuple(map(spread.__getitem__, packed))
        trees = _joined([*blocks, sink], edges)
        loose = [tree for tree in trees if not tree & sink]
        for tree in [0, *loose] if trees else ():
            if weight := forests(tuple(sorted(other & attached for other in loose if other != tree))):
                for rooted in [block for block in blocks if block & tree] or [0]:
                    yield (rooted, tuple(block for block in blocks if block != rooted)), weight


def _joined(trees: list[int], edges: list[int]) -> list[int]:
    """Return the trees once the edges are added; none if that makes a cycle."""
    for edge in edges:
        touched = [tree for tree in trees if tree & edge]
        if len(touched) < 2:
            return []
        trees = [*(tree for tree in trees if not tree & edge), sum(touched)]
    return trees
