"""The classes of groves on the plane without two sites: which nodes are joined, and how the paths wind.

The missing sites leave two holes, A to the west of B, with four neighbours each: the nodes. A class is put
together from a *fan* at each hole, which gathers its nodes into arms, and a *core*, which joins the arms.
B may be a missing edge instead. Each of its two ends then stands for two nodes.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from lattice.groves.partitions import Blocks, noncrossing

#: Angles are whole numbers of these parts of a turn.
TURN = 24
NODES = 4
SINK = 0


class Node(NamedTuple):
    """A node's block, and the angles that the path to it sweeps around A and around B.

    The path starts at the sink, or in another block at its first node. Seen from one hole, the other is
    a point.
    """

    block: int
    angles: tuple[int, int]

    def turned(self, hole: int, angle: int) -> "Node":
        around_a, around_b = self.angles
        return Node(self.block, (around_a, around_b + angle) if hole else (around_a + angle, around_b))


#: The nodes of one hole, counterclockwise.
Hole = tuple[Node, ...]
Class = tuple[Hole, Hole]

#: For each node its arm, or a negative number for a block that stays at the hole, and its angle from there.
Fan = tuple[tuple[int, int], ...]


@cache
def cores(at_a: int, at_b: int) -> list[Class]:
    """Return every class, up to twists and shifts, with so many nodes at the holes and each node an arm.

    A grove has no cycle, so a line from A to B avoids it, and so does a line from there to infinity.
    Cut along both, the plane is a disc, in which the grove joins the nodes and the sink without crossings.
    """
    around = [(_angle(k, at_a), TURN // 2) for k in range(at_a)]
    around += [(TURN, TURN // 2 + _angle(k, at_b)) for k in range(at_b)]
    size, found = len(around), []
    for partition in noncrossing(0, size + 1):
        blocks = _labels(partition[::-1], size)  # the sink is the last point, so its block has the label 0
        for cut in range(size):
            nodes = [
                Node(blocks[(k - cut) % size], (a + TURN * (k < cut), b + TURN * (k < cut)))
                for k, (a, b) in enumerate(around)
            ]
            found.append(_normal(nodes[:at_a], nodes[at_a:]))
    return [core for core in dict.fromkeys(found) if _has_all_arms(core)]


@cache
def fans(arms: int, ends: int = NODES) -> list[Fan]:
    """Return every way to gather the ends of a hole's edges into so many arms, up to rotations."""
    found: dict[Fan, Fan] = {}
    for partition in noncrossing(0, ends):
        labels = _labels(partition, ends)
        exposed = [n for n, b in enumerate(partition) if not any(c & -c < b < c for c in partition)]
        for chosen in combinations(exposed, arms):
            arm_of = {label: arm for arm, label in enumerate(chosen)}
            fan = tuple(
                (arm_of[n], _angle(k, ends) - _angle(arm_of[n], arms))
                if n in arm_of
                else (-1 - n, _angle(k, ends))
                for k, n in enumerate(labels)
            )
            found.setdefault(min(_shape(fan[k:] + fan[:k]) for k in range(ends)), fan)
    return [tuple(node for node in fan for _ in range(NODES // ends)) for fan in found.values()]


def joined(core: Class, at_a: Fan, at_b: Fan) -> Class:
    def nodes(hole: int, fan: Fan) -> Iterator[Node]:
        for arm, angle in fan:
            yield (core[hole][arm] if arm >= 0 else Node(arm - NODES * hole, (0, 0))).turned(hole, angle)

    return _normal(list(nodes(0, at_a)), list(nodes(1, at_b)))


def shifted(core: Class, at_a: int, at_b: int) -> Class:
    """Return the class in which each arm starts so many nodes further clockwise, with the same angles."""
    a, b = core
    return a[at_a:] + a[:at_a], b[at_b:] + b[:at_b]


def _angle(node: int, count: int) -> int:
    return (2 * node + 1) * TURN // (2 * count)


def _labels(partition: Blocks, size: int) -> list[int]:
    return [next(n for n, block in enumerate(partition) if block >> k & 1) for k in range(size)]


def _normal(at_a: Sequence[Node], at_b: Sequence[Node]) -> Class:
    """Number the blocks as they come, and measure the angles of each from its first node."""
    starts = {SINK: Node(SINK, (0, 0))}

    def renamed(node: Node) -> Node:
        name, (a, b) = starts.setdefault(node.block, Node(len(starts), node.angles))
        return Node(name, (node.angles[0] - a, node.angles[1] - b))

    return tuple(map(renamed, at_a)), tuple(map(renamed, at_b))


def _shape(fan: Fan) -> Fan:
    starts: dict[int, tuple[int, int]] = {}
    for arm, angle in fan:
        starts.setdefault(arm, (len(starts) if arm >= 0 else -1 - len(starts), angle))
    return tuple((starts[arm][0], angle - starts[arm][1]) for arm, angle in fan)


def _has_all_arms(core: Class) -> bool:
    """Tell whether every node starts an arm, which is a path that leaves its hole.

    A node starts none if it is a block by itself, or is joined to the next node along the hole. A hole with a
    single node is exempt.
    """
    blocks = [node.block for hole in core for node in hole]
    return not any(
        node.turned(hole, TURN // len(nodes)) == following
        or (node.block != SINK and blocks.count(node.block) == 1)
        for hole, nodes in enumerate(core)
        if len(nodes) > 1
        for node, following in zip(nodes, nodes[1:] + nodes[:1], strict=True)
    )
