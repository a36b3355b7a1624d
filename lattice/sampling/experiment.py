"""What a run measures, and the random numbers that each batch of it gets."""

from typing import Any, Protocol

import numpy as np

from lattice.sampling.box import Box
from lattice.sampling.network import Network, grow_network, unburn_network
from lattice.sampling.wilson import ARROW, Pile, draw
from sandpile_lcft.errors import InputError

#: Raise this whenever a seed would give other numbers: stored runs and remote workers are checked by it.
VERSION = 1

BATCH_SITES = 1 << 22
MAX_BATCH_SAMPLES = 1 << 14


class Experiment(Protocol):
    """Numbers read off each configuration. It is sent to workers, so it holds plain data."""

    @property
    def box(self) -> Box: ...

    @property
    def size(self) -> int:
        """How many numbers each configuration gives."""

    @property
    def identity(self) -> dict[str, Any]:
        """What, besides the box and the seed, tells this experiment from another."""

    def measure(self, pile: Pile, generator: np.random.Generator, samples: int) -> np.ndarray:
        """Draw so many configurations, and return a row for each."""


def batch_size(box: Box) -> int:
    """Return the number of samples in a batch: a tenth of a second's worth, whoever computes it."""
    return min(max(BATCH_SITES // box.work, 1), MAX_BATCH_SAMPLES)


def measure_batch(experiment: Experiment, seed: int, batch: int, samples: int, version: int) -> np.ndarray:
    """Return the rows of the first samples of a batch, which depend on nothing but these arguments."""
    if version != VERSION:
        raise InputError("a worker has another version of the sampler: install the same release everywhere")
    return experiment.measure(experiment.box.pile(), _stream(seed, batch), samples)


def first_configuration(box: Box, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the heights and the arrows of the seed's first sample, indexed [y, x]. Height 0 is no site."""
    pile = box.pile()
    if pile.starts is not None:  # the same walks come first, and then the rest of the tree is grown
        pile = pile._replace(starts=np.concatenate([pile.starts, np.arange(pile.cells.size)]))
    draw(pile, _stream(seed, 0))
    return pile.heights.reshape(-1, box.row), pile.cells.reshape(-1, box.row) & ARROW


def first_network(box: Box, seed: int) -> Network:
    """Return the seed's first sample in a box whose edges are a table, with all its sites drawn."""
    network = box.pile()
    starts = np.concatenate([network.starts, np.flatnonzero(network.cells == 0)], dtype=np.int32)
    network = network._replace(starts=starts, read=len(starts))
    grow_network(network, _stream(seed, 0))
    unburn_network(network)
    return network


def _stream(seed: int, batch: int) -> np.random.Generator:
    return np.random.Generator(np.random.PCG64DXSM(np.random.SeedSequence(seed, spawn_key=(batch,))))
