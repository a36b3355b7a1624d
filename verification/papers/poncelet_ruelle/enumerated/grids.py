"""Sections 2 to 2.2 on small open grids: the chain, recurrence, burning, and one site's probabilities."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache

from flint import fmpq

from lattice.geometry.graphs import Site
from lattice.model import burning, dynamics
from lattice.model.graph import Configuration, Graph, grid
from lattice.model.recurrence import forbidden_subconfigurations
from lattice.model.trees import Tree, predecessor_count, spanning_trees
from sandpile_lcft.errors import InputError

MAX_SITES = 6

#: The grid on which one site's probabilities are listed.
WIDTH, HEIGHT = 3, 2


def stable_outcomes(w: int, h: int) -> int:
    """Return the most stable configurations that one seeding can end in, over all orders of toppling."""
    graph = _grid(w, h)

    @cache
    def outcomes(state: tuple[int, ...]) -> frozenset[tuple[int, ...]]:
        heights = dict(zip(graph.sites, state, strict=True))
        following = [dynamics.topple(graph, heights, i) for i in dynamics.unstable_sites(graph, heights)]
        return frozenset().union(*(outcomes(tuple(c.values())) for c in following)) or frozenset([state])

    seeded = (dynamics.seed(heights, site) for heights in _stable(w, h) for site in graph.sites)
    return max(len(outcomes(tuple(heights.values()))) for heights in seeded)


def invariant_measures(w: int, h: int) -> int:
    return len(_invariant_measures(w, h))


def stationary_measure(w: int, h: int, n: int) -> fmpq:
    """Return the weight of the n-th stable configuration in the chain's invariant measure."""
    return _invariant_measures(w, h)[0][_index(w, h, n)]


def has_no_fsc(w: int, h: int, n: int) -> int:
    """Return 1 if the n-th stable configuration has no forbidden subconfiguration, and 0 if it has one."""
    return int(not any(forbidden_subconfigurations(_grid(w, h), _stable(w, h)[_index(w, h, n)])))


def burning_finds_fsc(w: int, h: int) -> int:
    """Count the stable configurations whose unburnt sites are the union of the forbidden sets."""
    graph = _grid(w, h)
    return sum(
        heights.keys() - burning.burning_times(graph, heights).keys()
        == set().union(*forbidden_subconfigurations(graph, heights))
        for heights in _stable(w, h)
    )


def within_burning_bounds(w: int, h: int) -> int:
    """Count the pairs of a recurrent configuration and a site that obey (2.5). U₋₁ holds the sink too."""
    graph, count = _grid(w, h), 0
    for heights in _recurrent(w, h):
        times = burning.burning_times(graph, heights)
        for j, t in times.items():
            around = [times.get(end, 0) for end in graph.ends[j]]
            before, earlier = (sum(time > moment for time in around) for moment in (t - 1, t - 2))
            count += before + 1 <= heights[j] <= earlier == before + around.count(t - 1)
    return count


def recurrent_count(w: int, h: int) -> int:
    return len(_recurrent(w, h))


def tree_count(w: int, h: int) -> int:
    return len(_trees(w, h))


def toppling_determinant(w: int, h: int) -> int:
    return int(_grid(w, h).toppling_matrix().det())


def burning_round_trips(w: int, h: int) -> int:
    """Count the spanning trees that come back when their configuration is burnt."""
    graph = _grid(w, h)
    return sum(burning.tree_of(graph, burning.configuration_of(graph, tree)) == tree for tree in _trees(w, h))


def site_probability(x: int, y: int, a: int) -> fmpq:
    """Return the fraction of recurrent configurations with the height a at the site."""
    site, listed = _site(x, y), _recurrent(WIDTH, HEIGHT)
    return fmpq(sum(heights[site] == a for heights in listed), len(listed))


def threshold_fraction(x: int, y: int, k: int) -> fmpq:
    """Return |R_k|/|R| for (2.7): the configurations that are recurrent just when the height is k or more."""
    site, listed = _site(x, y), _recurrent(WIDTH, HEIGHT)
    allowed: dict[tuple[int, ...], set[int]] = {}
    for heights in listed:
        allowed.setdefault(tuple((heights | {site: 0}).values()), set()).add(heights[site])
    return fmpq(sum(len(found) for found in allowed.values() if found == set(range(k, 5))), len(listed))


def tree_fraction(x: int, y: int, k: int) -> fmpq:
    """Return X_k, the fraction of trees in which k of the site's neighbours are its predecessors."""
    counts = _predecessor_counts(_site(x, y))
    return fmpq(counts[k], counts.total())


def instances(calls: Sequence[Mapping[str, int]]) -> list[str]:
    sizes = sorted({(call.get("w", WIDTH), call.get("h", HEIGHT)) for call in calls})
    return [f"the open grid{'s' if len(sizes) > 1 else ''} " + ", ".join(f"{w}×{h}" for w, h in sizes)]


@cache
def _grid(w: int, h: int) -> Graph:
    if min(w, h) < 1 or w * h > MAX_SITES:
        raise InputError(f"grids of 1 to {MAX_SITES} sites are listed, not {w} by {h}")
    return grid(w, h)


def _site(x: int, y: int) -> Site:
    if (x, y) not in _grid(WIDTH, HEIGHT).ends:
        raise InputError(f"the site {x},{y} is outside the {WIDTH} by {HEIGHT} grid")
    return x, y


def _index(w: int, h: int, n: int) -> int:
    if not 1 <= n <= len(_stable(w, h)):
        raise InputError(f"the stable configurations are numbered from 1 to {len(_stable(w, h))}")
    return n - 1


@cache
def _stable(w: int, h: int) -> list[Configuration]:
    return list(dynamics.stable_configurations(_grid(w, h)))


@cache
def _recurrent(w: int, h: int) -> list[Configuration]:
    return list(burning.recurrent_configurations(_grid(w, h)))


@cache
def _trees(w: int, h: int) -> list[Tree]:
    return list(spanning_trees(_grid(w, h)))


@cache
def _invariant_measures(w: int, h: int) -> list[list[fmpq]]:
    return dynamics.invariant_measures(_grid(w, h))


@cache
def _predecessor_counts(site: Site) -> Counter[int]:
    return Counter(predecessor_count(_grid(WIDTH, HEIGHT), tree, site) for tree in _trees(WIDTH, HEIGHT))


NUMBERING = {"w": "grid", "h": "grid", "n": "configuration", "x": "site", "y": "site"}
NUMBERING |= {"a": "height", "k": "number of predecessors"}
