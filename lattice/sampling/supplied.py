"""What is sampled of a geometry that names its sites: a box of a lattice's cells, or a whole graph."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import acosh, sqrt

import numpy as np

from lattice.domains.table import parse_geometry
from lattice.geometry.graphs import Geometry, Site
from lattice.sampling.box import Box, Symmetry
from lattice.sampling.network import TO_SINK, Network, Table, empty_network, grow_network
from lattice.sampling.wilson import ABSENT, SINK
from sandpile_lcft.errors import InputError

#: The trial that tells what a sample costs ends after so many steps, or so many samples.
_TRIAL_STEPS = 1 << 18
_TRIAL_DRAWS = 64


def conductance_of(geometry: Geometry, site: Site, ends: Iterable[Site]) -> float:
    return float(sum(geometry.conductance(site, end) for end in ends))


def has_fractions(geometry: Geometry) -> bool:
    """Tell whether a lattice dissipates through a conductance that is no whole number of edges."""
    sites = [(k, 0) for k in range(len(geometry.naming.names))] if geometry.naming.has_cells else []
    return any(geometry.conductance(site, end) != 1 for site in sites for end in geometry.neighbours(site))


@dataclass(frozen=True)
class GraphBox(Box):
    """A finite graph: one row of cells, in which each site is of its own kind."""

    @property
    def row(self) -> int:
        return self.width + 1

    @cached_property
    def work(self) -> int:
        """It is counted in a trial with a fixed seed, since a walk on a thin graph may be very long."""
        network, generator, walked, draws = self.pile(), np.random.default_rng(0), 0, 0
        while walked < _TRIAL_STEPS and draws < _TRIAL_DRAWS:
            walked, draws = walked + grow_network(network, generator), draws + 1
        return walked // draws + len(network.starts)

    def index(self, site: Site) -> int:
        """An end that is no site at all stands for dissipation, and gets a step to the sink instead."""
        return self._cell(site) if self._bare.contains(site) else TO_SINK

    def pile(self) -> Network:
        cells = self.cells()
        cells.flat[[0, *map(self._cell, self.sinks)]] = SINK
        network = empty_network(cells, self._kinds(), self._table)
        if not self.watched:
            return network
        geometry = self.geometry
        read = [*dict.fromkeys(filter(geometry.contains, self.watched))]
        if network.cells[[*map(self._cell, read)]].any():
            advice = "add an omega that they reach" if geometry.is_finite else "enlarge the box"
            raise InputError(f"no path leads from the sites to a sink in {self.name}: {advice}")
        around = filter(geometry.contains, (end for site in read for end in geometry.neighbours(site)))
        starts = np.array([*map(self._cell, dict.fromkeys([*read, *around]))], np.int32)
        return network._replace(starts=starts, read=len(read))

    def cells(self) -> np.ndarray:
        return np.array(
            [[SINK, *(0 if self._bare.contains(site) else SINK for site in self._sites)]], np.uint8
        )

    def wall_distances(self, x: np.ndarray, y: np.ndarray) -> list[np.ndarray]:
        return []

    def symmetries(self) -> list[Symmetry]:
        return [lambda site: site]

    @property
    def decay_rate(self) -> float:
        return 0

    @property
    def _bare(self) -> Geometry:
        return parse_geometry(self.name)

    @property
    def _sites(self) -> list[Site]:
        """One site of each kind."""
        return [(x, 1) for x in range(1, self.width + 1)]

    def _cell(self, site: Site) -> int:
        return int(site[0])

    def _kinds(self) -> np.ndarray:
        return np.maximum(np.arange(self.row) - 1, 0)

    @cached_property
    def _table(self) -> Table:
        bare, steps, firsts, conductances = self._bare, [], [0], []
        for site in self._sites:
            ends = bare.neighbours(site)
            steps += [self._cell(end) - self._cell(site) if bare.contains(end) else TO_SINK for end in ends]
            firsts.append(len(steps))
            conductances.append(conductance_of(bare, site, ends))
        return Table(np.array(firsts), np.array(conductances), np.array(steps, np.int64))


@dataclass(frozen=True)
class CellBox(GraphBox):
    """The cells in 1..width by 1..height of a periodic lattice, in a frame as thick as its longest edge."""

    @cached_property
    def walk(self) -> "Walk":
        return walk_on(self.name)

    @property
    def stride(self) -> int:
        return len(self._bare.naming.names)

    @cached_property
    def row(self) -> int:
        return (self.width + 2 * self.walk.reach) * self.stride

    @property
    def spacings(self) -> tuple[float, float]:
        return self.walk.spacings

    @property
    def decay_rate(self) -> float:
        return self.walk.decay_rate

    def cells(self) -> np.ndarray:
        reach, is_open = self.walk.reach, self._bare.is_open or not self.sinks
        cells = np.full((self.height + 2 * reach, self.row), SINK if is_open else ABSENT, np.uint8)
        cells[reach:-reach, reach * self.stride : -reach * self.stride] = 0
        # No edge of the box leads to this row, which keeps cell 0 apart.
        return np.vstack([cells[:1], cells])

    def wall_distances(self, x: np.ndarray, y: np.ndarray) -> list[np.ndarray]:
        x, (across, up) = x // self.stride, self.spacings
        sides = across * x, across * (self.width + 1 - x), up * y, up * (self.height + 1 - y)
        return [np.maximum(distance, 1) for distance in sides]

    @property
    def _sites(self) -> list[Site]:
        return [(k, 0) for k in range(self.stride)]

    def _cell(self, site: Site) -> int:
        reach = self.walk.reach
        return int((site[1] + reach) * self.row + site[0] + (reach - 1) * self.stride)

    def _kinds(self) -> np.ndarray:
        return np.arange(self.row) % self.stride


@dataclass(frozen=True)
class Walk:
    """The random walk on a periodic lattice. Its lengths do not depend on how the lattice is drawn."""

    #: The most cells that an edge crosses, in either direction.
    reach: int
    #: The distances between the lines of cells, where the walk is isotropic with steps of mean square 1.
    spacings: tuple[float, float]
    #: A low estimate of how fast G falls in that unit.
    decay_rate: float


@lru_cache(maxsize=16)
def walk_on(name: str) -> Walk:
    """The steps are measured with each site moved to the mean of its neighbours, so that they add up."""
    geometry = parse_geometry(name)
    count = len(geometry.naming.names)
    ends = [geometry.neighbours((k, 0)) for k in range(count)]
    edges = [
        (k, *geometry.naming.cell_of(end)) for k in range(count) for end in ends[k] if geometry.contains(end)
    ]
    table = np.array(edges)
    tails, jumps, heads = table[:, 0], table[:, 1:3], table[:, 3]
    incidence = np.eye(count)[heads] - np.eye(count)[tails]
    steps = jumps - incidence @ np.linalg.lstsq(incidence, jumps, rcond=None)[0]
    across, up = (1 / sqrt(2 * variance) for variance in (steps**2).mean(axis=0))
    degrees = np.array([conductance_of(geometry, (k, 0), ends[k]) for k in range(count)])
    losses = degrees - np.bincount(tails, minlength=count)
    laplacian = incidence.T @ incidence / 2 + np.diag(losses)
    killing = max(np.linalg.eigvalsh(laplacian / np.sqrt(np.outer(degrees, degrees)))[0], 1e-15)
    return Walk(int(np.abs(jumps).max()), (across, up), acosh(1 + 2 * killing) / 2 if geometry.is_open else 0)
