"""A finite graph that a user supplies. Its sink is the sites that are marked ``omega``, merged into one."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from flint import arb, ctx, fmpq

from lattice.domains.graph_files import edges_of
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.lattices import Lattice
from lattice.geometry.limits import MAX_HEIGHT_DEGREE
from lattice.green.sparse import SparseInverse
from lattice.green.zipper import UP
from lattice.numbers.rings import Balls, Number, Ring
from sandpile_lcft.errors import InputError
from sandpile_lcft.naming import Naming, SuppliedName
from sandpile_lcft.sites import SINK


@dataclass(frozen=True, eq=False)
class _Vertices(Lattice):
    """It has a list of ``steps`` for each site, and no positions."""

    has_alike_sites = False
    has_rational_steps = False

    @cached_property
    def degree(self) -> int:
        return max(map(len, self.steps))

    @property
    def periods(self) -> Lattice:
        return self

    def kind(self, site: Site) -> int:
        return int(site[0]) - 1


@dataclass(frozen=True)
class FiniteGraph(Geometry):
    noun = "graph"
    has_images = False
    green_holds_sinks = True

    @staticmethod
    @lru_cache(maxsize=8)
    def of(name: SuppliedName) -> "FiniteGraph":
        edges = edges_of(name)
        index = {end: k for k, end in enumerate(dict.fromkeys(end for edge in edges for end in edge))}
        steps: list[list[Site]] = [[] for _ in index]
        for one, other in ((index[a], index[b]) for a, b in edges):
            steps[one].append((other - one, 0))
            steps[other].append((one - other, 0))
        lattice = _Vertices(str(name), tuple(tuple(sorted(own)) for own in steps), 1, lambda x, y, *_: (x, y))
        return FiniteGraph(name, lattice=lattice, tag=str(name), naming=Naming(tuple(index), has_cells=False))

    @property
    def plane(self) -> Geometry:
        """It has no larger lattice, so a correlator subtracts its own means."""
        return self

    @property
    def columns(self) -> int:
        return self.lattice.kinds

    @property
    def rows(self) -> int:
        return 1

    def largest_pocket(self, walls: int) -> int:
        return self.columns

    def require_sink(self) -> None:
        if not self.sinks:
            example = self.naming.written((self.columns, 1))
            raise InputError(f"{self.name} has no sink: choose one among the sites, as in {SINK}@{example}")

    def own_green(self, ring: Ring) -> "GreenOnGraph":
        self.require_sink()
        return GreenOnGraph(self, ring)

    def zipper_at(self, site: Site) -> "GraphZipper":
        return _zipper(self, site)

    def why_height_is_sampled(self, site: Site) -> str | None:
        if self.degree(site) > MAX_HEIGHT_DEGREE:
            return f"its site has {self.degree(site)} edges, past the limit of {MAX_HEIGHT_DEGREE}"
        if _embedding(self) is None:
            return f"{self.name} is not planar{' once its sinks are merged' if self.sinks[1:] else ''}"
        return None

    def merged(self, site: Site) -> Site:
        """Return the first sink for any sink, and any other site as it is."""
        return site if self.contains(site) else self.sinks[0]

    def latex(self, formula: Callable[[str], str]) -> str:
        return r"\text{" + "".join(c if c.isascii() and c.isalnum() else "-" for c in self.tag) + "}"


@dataclass(frozen=True, eq=False)
class GraphZipper:
    """A shortest path of faces from a site to the sink, which so crosses no edge of either."""

    #: How many copies it crosses of each edge, from its right to its left.
    edges: Mapping[tuple[Site, Site], int]
    #: The place of each of the site's neighbours, counterclockwise from it.
    order: Mapping[Site, int] = field(repr=False)

    def crossing(self, start: Site, end: Site) -> int:
        return ((start, end) in self.edges) - ((end, start) in self.edges)

    def in_order(self, site: Site, neighbours: list[Site]) -> list[Site]:
        return sorted(neighbours, key=self.order.__getitem__)


@lru_cache(maxsize=4)
def _embedding(graph: FiniteGraph) -> Any:
    import networkx

    edges = ((site, graph.merged(end)) for site in graph.sites() for end in graph.neighbours(site))
    return networkx.check_planarity(networkx.Graph(edges))[1]


@lru_cache(maxsize=64)
def _zipper(graph: FiniteGraph, site: Site) -> GraphZipper:
    """A face is known by a half-edge that has it on its right."""
    embedding, seen = _embedding(graph), set[tuple[Site, Site]]()
    around = [*embedding.neighbors_cw_order(site)][::-1]
    queue: list[tuple[int, tuple[Site, Site], Any]] = [(k, (site, end), None) for k, end in enumerate(around)]
    for first, half_edge, path in queue:
        if half_edge in seen:
            continue
        face = embedding.traverse_face(*half_edge, mark_half_edges=seen)
        if graph.sinks[0] in face:
            break
        sides = zip(face, [*face[1:], face[0]], strict=True)
        queue += [(first, (end, start), ((end, start), path)) for start, end in sides]
    edges: dict[tuple[Site, Site], int] = {}
    while path:
        (start, end), path = path
        edges[start, end] = Counter(graph.neighbours(start))[end]
    places = {end: (k - first) % len(around) for k, end in enumerate(around)}
    return GraphZipper(edges, {end: places[graph.merged(end)] for end in graph.neighbours(site)})


@lru_cache(maxsize=2)
def _inverse(graph: FiniteGraph) -> tuple[SparseInverse, dict[Site, int]]:
    index = {site: k for k, site in enumerate(graph.sites())}
    return SparseInverse([[index.get(end, len(index)) for end in graph.neighbours(u)] for u in index]), index


class GreenOnGraph:
    direction = UP

    def __init__(self, graph: FiniteGraph, ring: Ring) -> None:
        self.geometry: Geometry = graph
        self.ring = ring
        self._inverse, self._index = _inverse(graph)

    def value(self, u: Site, v: Site) -> Number:
        """It takes the column of u."""
        if u not in self._index or v not in self._index:
            return self.ring.rational(0)
        source, row = self._index[u], self._index[v]
        if isinstance(self.ring, Balls):
            column, power = self._inverse.column(source, ctx.prec)
            return arb((column[row], -power), (1, -ctx.prec))
        column, denominator = self._inverse.exact_column(source)
        return self.ring.rational(fmpq(column[row], denominator))

    def derivative(self, u: Site, v: Site, zipper: GraphZipper) -> Number:
        green = self.value
        terms = (
            (green(u, end) * green(v, start) - green(u, start) * green(v, end)) * copies  # (A.4)
            for (start, end), copies in zipper.edges.items()
        )
        return sum(terms, self.ring.rational(0))
