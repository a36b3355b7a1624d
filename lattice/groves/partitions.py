"""Any partition of the nodes, by reduction to partial pairings as in (3.19)."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import combinations

from lattice.groves.minors import Combination, combine
from lattice.groves.pairings import pairing_fraction

Block = frozenset[int]


def grove_fraction(with_sink: Iterable[int], others: Iterable[Iterable[int]]) -> Combination:
    """Return Z[σ]/Z, where σ joins ``with_sink`` (not empty) to the sink and has the other blocks.

    Nodes that σ does not name are ordinary vertices. A partition that cannot be drawn gives no terms.

    >>> grove_fraction([1], [[0]]) == {((0,), (0,), 0): 1, ((0,), (1,), 0): -1}  # G₀₀ − G₀₁
    True
    """
    rooted = frozenset(with_sink)
    blocks = frozenset(map(frozenset, others))
    return _reduce(min(rooted), rooted, blocks) if _can_be_drawn(min(rooted), [rooted, *blocks]) else {}


def set_partitions(nodes: Sequence[int]) -> Iterator[list[list[int]]]:
    """Yield every way to split the nodes into blocks."""
    if not nodes:
        yield []
        return
    for blocks in set_partitions(nodes[1:]):
        yield [[nodes[0]], *blocks]
        for index, block in enumerate(blocks):
            yield [*blocks[:index], [nodes[0], *block], *blocks[index + 1 :]]


@cache
def _reduce(start: int, rooted: Block, blocks: frozenset[Block]) -> Combination:
    """Forget a node from the middle of a block, and subtract the groves in which it lies elsewhere.

    It can only move to a block nested more deeply, so this ends.
    """
    crowded = [block for block in blocks if len(block) > 2]
    if len(rooted) == 1 and not crowded:
        pairs = [(min(block), max(block)) for block in blocks if len(block) == 2]
        return pairing_fraction(start, pairs, sorted(min(block) for block in blocks if len(block) == 1))
    home = rooted if len(rooted) > 1 else min(crowded, key=min)
    node = _in_line(start, home)[1]
    rooted, rest = rooted - {node}, frozenset(block - {node} for block in blocks)
    terms = [(1, _reduce(start, rooted, rest))]
    for block in blocks - {home}:
        moved = rest - {block} | {block | {node}}
        if _can_be_drawn(start, [rooted, *moved]):
            terms.append((-1, _reduce(start, rooted, moved)))
    return combine(terms)


def _in_line(start: int, nodes: Iterable[int]) -> list[int]:
    """Return the nodes in their order on the annulus cut open along the path from ``start`` to the sink."""
    return sorted(nodes, key=lambda node: (node < start, node))


def _can_be_drawn(start: int, blocks: Sequence[Block]) -> bool:
    for first, second in combinations(blocks, 2):
        sides = [node in first for node in _in_line(start, first | second)]
        if sum(side != sides[index - 1] for index, side in enumerate(sides)) > 2:
            return False
    return True
