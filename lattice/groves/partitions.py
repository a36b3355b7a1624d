"""Any partition of the nodes, by reduction to partial pairings as in (3.16)."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations

from lattice.groves.minors import Combination, bits, combine
from lattice.groves.pairings import Word, pairing_sum
from sandpile_lcft.errors import InputError

#: Sets of nodes, in increasing order as integers.
Blocks = tuple[int, ...]

#: The nodes that are joined to the sink, and the other blocks.
Partition = tuple[int, Blocks]


def grove_fraction(with_sink: Iterable[int], others: Iterable[Iterable[int]]) -> Combination:
    """Return Z[σ]/Z, where σ joins ``with_sink`` (perhaps no node) to the sink and has the other blocks.

    Nodes that σ does not name are ordinary vertices. A partition that cannot be drawn gives no terms.

    >>> from lattice.groves.minors import green_entry
    >>> grove_fraction([1], [[0]]) == combine([(1, green_entry(0, 0, 0)), (-1, green_entry(0, 1, 0))])
    True
    """
    named = [list(with_sink), *map(list, others)]
    nodes = [node for block in named for node in block]
    if len(set(nodes)) < len(nodes) or min(nodes, default=0) < 0 or not all(named[1:]):
        raise InputError(f"{named} is no partition of nodes 0, 1, ...: blocks are disjoint and not empty")
    rooted, *blocks = (sum(1 << node for node in block) for block in named)
    if any(_cross(first, second) for first, second in combinations([rooted, *blocks], 2)):
        return {}
    return grove_sum({(rooted, tuple(blocks)): 1}, max(nodes, default=0) + 1)


def grove_sum(weights: Mapping[Partition, int], size: int) -> Combination:
    """Return Σ weight × Z[σ]/Z over partitions, without crossings, of some of ``size`` nodes."""
    return combine((1, part) for part in grove_sum_in_parts(weights, size))


def grove_sum_in_parts(weights: Mapping[Partition, int], size: int) -> Iterator[Combination]:
    """Yield the terms in which the sink is alone, then those of each first node that is joined to it."""
    alone = {blocks: weight for (rooted, blocks), weight in weights.items() if not rooted}
    pairings, escaped = _to_pairings((_line(0, blocks, size), weight) for blocks, weight in alone.items())
    joined = [item for item in weights.items() if item[0][0]]
    joined += [((node >> 1, tuple(b >> 1 for b in line[:-1])), weight) for node, line, weight in escaped]
    lines: dict[int, list[tuple[Blocks, int]]] = defaultdict(list)
    for (rooted, blocks), weight in joined:
        lines[_first(rooted)].append((_line(rooted, blocks, size), weight))
    yield pairing_sum(pairings, None, size)
    for first, line in lines.items():
        yield pairing_sum(_to_pairings(line)[0], first, size)


def annular_partitions(size: int) -> Iterator[Partition]:
    """Yield every partition of all the nodes that a grove can have."""
    for blocks in noncrossing(0, size):
        yield 0, blocks
        for index, block in enumerate(blocks):
            yield block, blocks[:index] + blocks[index + 1 :]


def set_partitions(nodes: Sequence[int]) -> Iterator[list[list[int]]]:
    """Yield every way to split the nodes into blocks."""
    if not nodes:
        yield []
        return
    for blocks in set_partitions(nodes[1:]):
        yield [[nodes[0]], *blocks]
        for index, block in enumerate(blocks):
            yield [*blocks[:index], [nodes[0], *block], *blocks[index + 1 :]]


def _line(rooted: int, blocks: Blocks, size: int) -> Blocks:
    """Cut the annulus from the first rooted node to the sink, whose block then holds both ends of the line.

    That node becomes bit 0. If the sink is alone, node 0 becomes bit 1.
    """
    first = _first(rooted)
    sink, *others = (
        (block | block << size) >> first & ((1 << size) - 1) if rooted else block << 1
        for block in (rooted, *blocks)
    )
    return (*sorted(others), sink | 1 | 2 << size)


def _to_pairings(
    lines: Iterable[tuple[Blocks, int]],
) -> tuple[dict[Word, int], list[tuple[int, Blocks, int]]]:
    """Forget a node from the middle of a block, and subtract the groves in which it lies elsewhere.

    It can only move to a block just below it, which it widens. So the partitions are taken by increasing
    width and decreasing number of nodes, and each is met once, with all of its weight. With the pairings
    come the terms in which a node moves to the sink, which only a sink that is alone can reach.
    """
    pending: dict[tuple[int, int], dict[Blocks, int]] = defaultdict(lambda: defaultdict(int))
    for blocks, weight in lines:
        pending[sum(map(_width, blocks)), -sum(blocks).bit_count()][blocks] += weight
    pairings, escaped = {}, []
    while pending:
        width, count = min(pending)
        for blocks, weight in pending.pop((width, count)).items():
            if not weight:
                continue
            home = next((block for block in blocks if block.bit_count() > 2), 0)
            if not home:
                pairings[_word(blocks[:-1])] = weight
                continue
            left, node, right, *_ = bits(home)
            rest = tuple(block & ~node for block in blocks)
            pending[width, count + 1][rest] += weight
            escaped.append((node, rest, -weight))
            for block in reversed(rest):
                if left < block < right:
                    moved = tuple(sorted(other | node if other == block else other for other in rest))
                    pending[width + _width(block | node) - _width(block), count][moved] -= weight
                    right = block & -block
    return pairings, escaped


def _word(blocks: Blocks) -> Word:
    alone = sum(block for block in blocks if block.bit_count() == 1)
    opening = sum(block & -block for block in blocks) ^ alone
    return opening, sum(blocks) ^ opening ^ alone, alone


def _width(block: int) -> int:
    return block.bit_length() - _first(block)


def _first(block: int) -> int:
    return (block & -block).bit_length() - 1


def _cross(first: int, second: int) -> bool:
    sides = [bool(node & first) for node in bits(first | second)]
    return sum(side != sides[index - 1] for index, side in enumerate(sides)) > 2


@cache
def noncrossing(start: int, stop: int) -> list[Blocks]:
    """Return the partitions without crossings of the nodes from ``start`` to ``stop`` − 1."""
    if start == stop:
        return [()]
    last = 1 << (stop - 1)
    return [(*blocks, last) for blocks in noncrossing(start, stop - 1)] + [
        (*before[:-1], *under, before[-1] | last)
        for previous in range(start + 1, stop)
        for before in noncrossing(start, previous)
        for under in noncrossing(previous, stop - 1)
    ]
