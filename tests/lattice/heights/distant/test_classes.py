"""The list of classes is held against forests that are drawn on the lattice."""

import cmath
from functools import cache
from itertools import product
from random import Random

from lattice.geometry.graphs import STEPS, plus
from lattice.heights.distant.classes import SINK, TURN, cores, fans, joined, shifted

HOLES = (2, 3), (6, 3)
NODES = [plus(hole, step) for hole in HOLES for step in STEPS]
SITES = {site for site in product(range(9), range(7)) if site not in HOLES}
CORNER = (0, 6)


def up_to_twists(blocks, angles):
    """Undo the twist at each hole and at infinity, then measure each block from its first node."""
    angles = [list(pair) for pair in angles]
    shared = next((block for block in blocks[:4] if block in blocks[4:]), None)
    for hole in (0, 1):
        here, twist = range(4 * hole, 4 * hole + 4), 0
        if shared is not None:
            ends = blocks.index(shared), blocks.index(shared, 4)
            twist = angles[ends[hole]][hole] - angles[ends[1 - hole]][hole]
        elif rooted := [u for u in here if blocks[u] == SINK]:
            twist = angles[rooted[0]][hole] - angles[rooted[0]][1 - hole]
        for u in here:
            angles[u][hole] -= twist
    starts = [angles[blocks.index(block)] for block in blocks]
    return tuple(
        (-1, a - start[0], b - start[0])
        if block == SINK
        else (blocks.index(block), a - start[0], b - start[1])
        for block, (a, b), start in zip(blocks, angles, starts, strict=True)
    )


def rotated(blocks, angles):
    for i, j in product(range(4), repeat=2):
        order = [(u + i) % 4 for u in range(4)] + [4 + (u + j) % 4 for u in range(4)]
        yield up_to_twists([blocks[u] for u in order], [angles[u] for u in order])


@cache
def listed():
    return {
        up_to_twists(*zip(*sum(joined(shifted(core, i, j), at_a, at_b), ()), strict=True))
        for a, b in product(range(1, 5), repeat=2)
        for core, i, j, at_a, at_b in product(cores(a, b), range(a), range(b), fans(a), fans(b))
    }


def random_grove(random):
    """Grow trees from the sink and from some nodes, one random edge at a time, keeping the angles."""

    def angle(site, hole):
        return cmath.phase(complex(site[0] - hole[0], site[1] - hole[1]))

    roots = [CORNER, *random.sample(NODES, random.randrange(5))]
    reached = {root: (block, [angle(root, hole) for hole in HOLES]) for block, root in enumerate(roots)}
    frontier = [(root, plus(root, step)) for root in roots for step in STEPS]
    while frontier:
        # Taking the latest edges makes long paths, which wind.
        u, v = frontier.pop(-1 - random.randrange(min(len(frontier), 4)) if random.random() < 0.97 else 0)
        if v in SITES and v not in reached:
            block, before = reached[u]
            steps = (cmath.phase(cmath.rect(1, angle(v, hole) - angle(u, hole))) for hole in HOLES)
            reached[v] = block, [old + step for old, step in zip(before, steps, strict=True)]
            frontier += [(v, plus(v, step)) for step in STEPS]
    # Rounding to quarter turns makes the other hole a point.
    angles = [[round(2 * a / cmath.pi) * TURN // 4 for a in reached[node][1]] for node in NODES]
    return [reached[node][0] for node in NODES], angles


def test_every_grove_on_the_lattice_is_in_a_listed_class():
    random = Random(1)
    orbits = {frozenset(rotated(*random_grove(random))) for _ in range(800)}
    assert len(orbits) > 250
    assert all(orbit & listed() for orbit in orbits)


def test_the_fans_are_the_link_states_of_eight_strands():
    """With 2k strands passing through there are C(8, 4 − k) of them, in orbits of four rotations or fewer."""
    assert [len(fans(arms)) for arms in (1, 2, 3, 4)] == [56 // 4, 24 // 4 + 4 // 2, 8 // 4, 1]


def test_there_are_as_many_orbits_as_a_separate_program_found_from_the_paths_homotopy():
    def orbit(nodes):
        return min(rotated([first + 1 for first, _, _ in nodes], [(a, b) for _, a, b in nodes]))

    assert len(set(map(orbit, listed()))) == 4775
