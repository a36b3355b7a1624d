"""Observables of the spanning tree against every tree of a small grid, listed with no determinant."""

import random
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from math import prod

import pytest
import sympy
from sympy.utilities.iterables import multiset_partitions

import lattice

STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))
GRIDS = [(3, 2, ()), (2, 3, ((2, 2),)), (3, 2, ((1, 1), (3, 2))), (3, 3, ((1, 1), (3, 1), (1, 3)))]


def neighbours(site):
    return [(site[0] + x, site[1] + y) for x, y in STEPS]


@cache
def trees(columns, rows, sinks):
    """Each is the arrow of every site. Whatever has no arrow is the sink."""
    sites = [site for site in product(range(1, columns + 1), range(1, rows + 1)) if site not in sinks]
    choices = (dict(zip(sites, ends, strict=True)) for ends in product(*map(neighbours, sites)))
    return [tree for tree in choices if all(len(path(tree, site)) <= len(sites) + 1 for site in sites)]


def path(tree, site):
    sites = [site]
    while sites[-1] in tree and len(sites) <= len(tree) + 1:
        sites.append(tree[sites[-1]])
    return sites


def holds(tree, u, v):
    return tree.get(u) == v or tree.get(v) == u


def degree(tree, site):
    return sum(holds(tree, site, end) for end in neighbours(site))


def curl(tree, site):
    x, y = site
    corners = [(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1), (x, y)]
    return sum((tree.get(u) == v) - (tree.get(v) == u) for u, v in pairwise(corners))


def chance_of_heights(tree, heights):
    """(2.9) for the lowest height. A height 1 is then taken out, and its neighbours have one grain less."""
    tree, heights, gone = dict(tree), dict(heights), set()
    chance = Fraction(1)
    while heights:
        site = min(heights, key=heights.get)
        ends = [end for end in neighbours(site) if end not in gone]
        predecessors = sum(site in path(tree, end) for end in ends)
        if heights.pop(site) <= predecessors:
            return 0
        chance /= len(ends) - predecessors
        gone.add(site)
        heights = {other: height - (other in ends) for other, height in heights.items()}
    return chance


def drawn(generator, columns, rows, sinks, kinds):
    """Return an observable as it is typed, and as a function of the tree."""
    u = generator.choice(list(trees(columns, rows, sinks)[0]))
    v, k = generator.choice(neighbours(u)), generator.randint(1, 4)
    at, to = "{},{}".format(*u), "{},{}".format(*v)
    observables = {
        "arrow": (f"arrow@{at}:{to}", lambda tree: tree[u] == v),
        "edge": (f"edge@{to}:{at}", lambda tree: holds(tree, u, v)),
        "event": (f"degree{k}@{at}", lambda tree: degree(tree, u) == k),
        "degree": (f"degree@{at}", lambda tree: degree(tree, u)),
        "div": (f"div@{at}", lambda tree: 1 - sum(tree.get(end) == u for end in neighbours(u))),
        "curl": ("curl@1,1", lambda tree: curl(tree, (1, 1))),
    }
    return observables[generator.choice([kind for kind in kinds if kind != "curl" or (1, 1) not in sinks])]


def mean(grid, functions):
    return sum(prod(f(tree) for f in functions) for tree in trees(*grid)) / Fraction(len(trees(*grid)))


def typed(grid, words):
    return " ".join([*words, *(f"omega@{x},{y}" for x, y in grid[2])]), f"grid-{grid[0]}x{grid[1]}"


def assert_gives(compute, grid, words, listed):
    assert compute(*typed(grid, words), exact=True).to_sympy() == sympy.Rational(listed), words
    assert float(compute(*typed(grid, words))) == pytest.approx(float(listed), rel=1e-13, abs=0), words


@pytest.mark.parametrize("grid", GRIDS)
def test_arrows_edges_and_degrees_with_heights_one_have_the_mean_over_all_trees(grid):
    generator, zeros = random.Random(1), 0
    for _ in range(25):
        kinds = ["arrow", "arrow", "edge", "edge", "event", "event", "degree", "div", "curl"]
        words, functions = zip(
            *(drawn(generator, *grid, kinds) for _ in range(generator.randint(1, 3))), strict=True
        )
        heights = dict.fromkeys(generator.sample(list(trees(*grid)[0]), generator.randint(0, 2)), 1)
        listed = mean(grid, [*functions, lambda tree, heights=heights: chance_of_heights(tree, heights)])
        zeros += not listed
        assert_gives(lattice.probability, grid, [*words, *(f"1@{x},{y}" for x, y in heights)], listed)
    assert 0 < zeros < 20


@pytest.mark.parametrize(
    ("heights", "word", "function"),
    [
        ({(1, 1): 2, (2, 1): 1}, "arrow@2,1:1,1", lambda tree: tree[2, 1] == (1, 1)),
        ({(1, 1): 2, (2, 1): 1}, "degree2@1,1", lambda tree: degree(tree, (1, 1)) == 2),
        ({(1, 1): 3}, "edge@2,1:2,2", lambda tree: holds(tree, (2, 1), (2, 2))),
        ({(1, 2): 2}, "degree2@2,1", lambda tree: degree(tree, (2, 1)) == 2),
        ({(2, 2): 4}, "degree@1,1", lambda tree: degree(tree, (1, 1))),
        ({(2, 1): 3, (3, 1): 1}, "degree3@3,2", lambda tree: degree(tree, (3, 2)) == 3),
    ],
)
def test_a_height_above_one_is_joined_to_the_tree_by_its_predecessors(heights, word, function):
    listed = mean(GRIDS[0], [function, lambda tree: chance_of_heights(tree, heights)])
    assert listed
    assert_gives(
        lattice.probability, GRIDS[0], [word, *(f"{h}@{x},{y}" for (x, y), h in heights.items())], listed
    )


@pytest.mark.parametrize("grid", GRIDS)
def test_a_cumulant_is_the_sum_over_partitions_of_the_means_over_all_trees(grid):
    generator = random.Random(2)
    for size in (1, 2, 3, 4):
        observables = [drawn(generator, *grid, ["arrow", "edge", "event"]) for _ in range(size)]
        listed = sum(
            prod(range(-1, -len(blocks), -1))
            * prod(mean(grid, [observables[k][1] for k in b]) for b in blocks)
            for blocks in multiset_partitions(size)
        )
        assert_gives(lattice.cumulant, grid, [word for word, _ in observables], listed)


@pytest.mark.parametrize(
    ("grid", "heights", "word", "function"),
    [
        (GRIDS[0], {(1, 1): 2}, "arrow@2,1:2,2", lambda tree: tree[2, 1] == (2, 2)),
        (GRIDS[0], {(2, 1): 2}, "arrow@1,1:2,1", lambda tree: tree[1, 1] == (2, 1)),
        (GRIDS[0], {(2, 1): 3, (3, 1): 1}, "curl@1,1", lambda tree: curl(tree, (1, 1))),
        (GRIDS[0], {(2, 1): 4, (3, 1): 2, (3, 2): 1}, "degree2@2,1", lambda tree: degree(tree, (2, 1)) == 2),
        (GRIDS[1], {(1, 2): 3}, "arrow@1,1:1,2", lambda tree: tree[1, 1] == (1, 2)),
    ],
)
def test_the_sampler_joins_a_height_above_one_with_an_arrow_as_the_list_of_trees_does(
    grid, heights, word, function
):
    listed = mean(grid, [function, lambda tree: chance_of_heights(tree, heights)])
    words = [word, *(f"{h}@{x},{y}" for (x, y), h in heights.items())]
    found = lattice.sample(*typed(grid, words), samples=200_000)
    assert abs(found.value - listed) < 3.5 * found.error < 0.4 * abs(listed)


@pytest.mark.parametrize("grid", GRIDS[:2])
def test_the_sampler_calls_impossible_just_what_no_tree_holds(grid):
    generator, verdicts = random.Random(3), []
    for _ in range(40):
        words, functions = zip(
            *(drawn(generator, *grid, ["arrow", "edge", "event"]) for _ in range(3)), strict=True
        )
        (x, y), height = generator.choice(list(trees(*grid)[0])), generator.randint(1, 3)
        holding = (tree for tree in trees(*grid) if all(function(tree) for function in functions))
        verdicts.append(any(chance_of_heights(tree, {(x, y): height}) for tree in holding))
        assert (
            bool(lattice.sample(*typed(grid, [*words, f"{height}@{x},{y}"]), samples=2).error) == verdicts[-1]
        )
    assert 5 < sum(verdicts) < 35
