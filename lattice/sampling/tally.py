"""The compiled loops that draw samples and add up their scores, a row of placements at a time.

The loops over columns run on vectors, and round alike on every processor.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy import int16, uint16, uint32, uint64

from lattice.sampling.compiled import compiled
from lattice.sampling.network import TO_SINK, Network, grow_network, number_network, unburn_network
from lattice.sampling.predecessors import number_branches
from lattice.sampling.scores import IS_IN_BRANCH, POINTS_TO, Probe, Reading, Scoring, Sum
from lattice.sampling.wilson import IN_TREE, Pile, draw, grow_tree
from lattice.sampling.windows import WINDOW, Patch

#: Columns of the totals: whether the event occurred in the window, and the sum of its absolute values there.
OCCURRED, MAGNITUDE = 2, 3

#: Up to this many scores, and from this length of a row, one pass for each score beats looking each site up.
_FEW_SCORES = 16
_LONG_ROW = 64


class _Readings(NamedTuple):
    #: By patch: its zone, rows, step and columns.
    shapes: np.ndarray
    #: By patch and probe: its question, its first cell, the answer or cell that it looks for, and its weight.
    probes: np.ndarray
    #: By reading: where its probes begin and end, and its start.
    spans: np.ndarray
    tables: np.ndarray
    #: Where the first table is not 0.
    scored: np.ndarray
    #: Room for a row of the box: one, and one for each result.
    matches: np.ndarray
    sums: np.ndarray


class _Products(NamedTuple):
    #: By term: the part to which it adds, and where its operands begin and end.
    terms: np.ndarray
    coefficients: np.ndarray
    operands: np.ndarray
    #: By result: its part, and its column of the totals.
    results: np.ndarray
    #: Room for a row of each part, and of one term.
    values: np.ndarray


def tally(
    pile: Pile | Network,
    generator: np.random.Generator,
    scoring: Scoring,
    patches: Sequence[Patch],
    columns: Sequence[int] | np.ndarray,
    totals: np.ndarray,
) -> None:
    """Draw a sample for each row of ``totals``. A score is summed in its column plus the zone."""
    parts, sites = scoring.parts(), scoring.sites
    readings = [part for part in parts if isinstance(part, Reading)]
    probes = [probe for reading in readings for probe in reading.probes]
    placed = [_placed(probes, dict(zip(sites, patch.cells, strict=True)), pile) for patch in patches]
    longest = max(len(reading.table) for reading in readings)
    tables = np.array([(*one.table, *[0.0] * (longest - len(one.table))) for one in readings])
    spans = zip(_spans([one.probes for one in readings]), readings, strict=True)
    arrays = _Readings(
        np.array([(patch.zone, patch.rows, patch.step, patch.columns) for patch in patches]),
        np.array(placed, np.int64).reshape(len(patches), len(probes), 4),
        np.array([(*span, one.start) for span, one in spans]),
        tables,
        np.flatnonzero(tables[0]).astype(int16),
        np.empty(pile.row, int16),
        np.empty((len(scoring.results()), pile.row)),
    )
    draw_and_add: Any = _draw_and_add if isinstance(pile, Pile) else _draw_on_table_and_add
    if len(parts) == 1:
        draw_and_add(pile, generator, arrays, None, None, totals)
        return
    number = {part: k for k, part in enumerate(parts)}
    terms = [(number[part], *term) for part in parts if isinstance(part, Sum) for term in part.terms]
    targets, coefficients, operands = zip(*terms, strict=True)
    products = _Products(
        np.column_stack([targets, _spans(operands)]),
        np.array(coefficients, float),
        np.array([number[part] for some in operands for part in some], np.int64),
        np.column_stack([[number[part] for part in scoring.results()], [*columns, MAGNITUDE]]),
        np.empty((len(parts) + 1, pile.row)),
    )
    has_branches = any(probe.question == IS_IN_BRANCH for probe in probes)
    sizes = np.empty(pile.cells.size * has_branches, pile.depths.dtype) if scoring.is_of_tree else None
    draw_and_add(pile, generator, arrays, products, sizes, totals)


def _spans(lists: Sequence[Sequence[object]]) -> list[tuple[int, int]]:
    return [(end - len(one), end) for one, end in zip(lists, accumulate(map(len, lists)), strict=True)]


def _placed(
    probes: Sequence[Probe], cells: dict[tuple[int, int], int], pile: Pile | Network
) -> list[tuple[int, ...]]:
    """A patch may be a rotated or mirrored image, so an arrow is told by the cells of its two ends."""

    def wanted(question: int, cell: int, other: int | tuple[int, int]) -> int:
        if isinstance(other, int):
            return other
        if question != POINTS_TO:
            return cells[other]
        if isinstance(pile, Network):
            return max(cells[other] - cell, TO_SINK)
        return IN_TREE | pile.edges[cell % len(pile.edges)].index(cells[other] - cell)

    return [(kind, cells[at], wanted(kind, cells[at], other), weight) for kind, at, other, weight in probes]


@compiled
def _draw_and_add(
    pile: Pile,
    generator: np.random.Generator,
    readings: _Readings,
    products: _Products | None,
    sizes: np.ndarray | None,
    totals: np.ndarray,
) -> None:
    """With ``sizes`` the tree is read, and not its heights. They are empty if no branch is needed."""
    stride = len(pile.edges)
    for sample in range(len(totals)):
        if sizes is None:
            draw(pile, generator)
        else:
            edges, steps, cells, path = pile.edges, pile.steps, pile.cells, pile.path
            grown = grow_tree(
                edges, steps, pile.starts, cells, pile.depths, pile.heights, path, generator, True
            )
            if len(sizes):
                number_branches(steps, cells, path[:grown], pile.depths, sizes)
        if products is None:
            _add_reading(pile.heights, stride, readings, totals[sample])
        elif sizes is None:
            _add_products(pile.heights, pile.depths, pile.depths, stride, readings, products, totals[sample])
        else:
            _add_products(pile.cells, pile.depths, sizes, stride, readings, products, totals[sample])


@compiled
def _draw_on_table_and_add(
    network: Network,
    generator: np.random.Generator,
    readings: _Readings,
    products: _Products | None,
    sizes: np.ndarray | None,
    totals: np.ndarray,
) -> None:
    stride, heights = network.stride, network.heights
    for sample in range(len(totals)):
        grow_network(network, generator)
        if sizes is None:
            unburn_network(network)
        elif len(sizes):
            number_network(network, sizes)
        if products is None:
            _add_reading(heights, stride, readings, totals[sample])
        elif sizes is None:
            _add_products(heights, heights, heights, stride, readings, products, totals[sample])
        else:
            _add_products(network.arrows, heights, sizes, stride, readings, products, totals[sample])


@compiled
def _add_reading(heights: np.ndarray, stride: int, readings: _Readings, totals: np.ndarray) -> None:
    """Add up a score that is one reading, whose last entry is the event."""
    shapes, probes, _, tables, scored, matches, sums = readings
    for patch in range(len(shapes)):
        zone, rows, step, columns = shapes[patch, 0], shapes[patch, 1], shapes[patch, 2], shapes[patch, 3]
        for column in range(columns):
            sums[0, column] = 0
        for row in range(rows):
            for column in range(columns):
                matches[column] = 0
            for probe in range(probes.shape[1]):
                first, wanted = probes[patch, probe, 1] + row * step, probes[patch, probe, 2]
                _match(heights, first, stride, columns, wanted, probes[patch, probe, 3], matches)
            if zone == WINDOW and not totals[OCCURRED]:
                totals[OCCURRED] = _count(matches, columns, int16(tables.shape[1] - 1)) > 0
            if len(scored) <= _FEW_SCORES and columns >= _LONG_ROW:
                for index in range(len(scored)):
                    sums[0, index] += _count(matches, columns, scored[index]) * tables[0, scored[index]]
            else:
                for column in range(columns):
                    sums[0, column] += tables[0, uint16(matches[column])]
        for column in range(columns):
            totals[zone] += sums[0, column]


@compiled
def _add_products(
    states: np.ndarray,
    numbers: np.ndarray,
    sizes: np.ndarray,
    stride: int,
    readings: _Readings,
    products: _Products,
    totals: np.ndarray,
) -> None:
    """Add up sums of products. ``states`` are the heights or the arrows, and the next two the branches."""
    shapes, probes, spans, tables, _, matches, sums = readings
    terms, coefficients, operands, results, values = products
    spare, event = len(values) - 1, len(results) - 1
    for patch in range(len(shapes)):
        zone, rows, step, columns = shapes[patch, 0], shapes[patch, 1], shapes[patch, 2], shapes[patch, 3]
        _clear(sums, 0, columns)
        for row in range(rows):
            for reading in range(len(spans)):
                for column in range(columns):
                    matches[column] = spans[reading, 2]
                for probe in range(spans[reading, 0], spans[reading, 1]):
                    first, wanted = probes[patch, probe, 1] + row * step, probes[patch, probe, 2]
                    if probes[patch, probe, 0] == IS_IN_BRANCH:
                        _match_branch(numbers, sizes, first, stride, columns, wanted + row * step, matches)
                    else:
                        _match(states, first, stride, columns, wanted, probes[patch, probe, 3], matches)
                for column in range(columns):
                    values[reading, column] = tables[reading, uint16(matches[column])]
            _clear(values, len(spans), columns)
            for term in range(len(terms)):
                target, coefficient = uint64(terms[term, 0]), coefficients[term]
                for column in range(columns):
                    values[spare, column] = coefficient
                for index in range(terms[term, 1], terms[term, 2]):
                    operand = uint64(operands[index])
                    for column in range(columns):
                        values[spare, column] *= values[operand, column]
                for column in range(columns):
                    values[target, column] += values[spare, column]
            for result in range(len(results)):
                part = uint64(results[result, 0])
                for column in range(columns):
                    sums[result, column] += (
                        abs(values[part, column]) if result == event else values[part, column]
                    )
        for result in range(event + (zone == WINDOW)):
            for column in range(columns):
                totals[results[result, 1] + zone] += sums[result, column]


@compiled
def _clear(rows: np.ndarray, first: int, columns: int) -> None:
    for row in range(first, len(rows)):
        for column in range(columns):
            rows[row, column] = 0


@compiled
def _match(
    states: np.ndarray, first: int, stride: int, columns: int, wanted: int, weight: int, matches: np.ndarray
) -> None:
    state, gain = states.dtype.type(wanted), int16(weight)
    for column in range(columns):
        matches[column] += gain * (states[uint64(first + column * stride)] == state)


@compiled
def _match_branch(
    numbers: np.ndarray,
    sizes: np.ndarray,
    first: int,
    stride: int,
    columns: int,
    root: int,
    matches: np.ndarray,
) -> None:
    for column in range(columns):
        site, top = uint64(first + column * stride), uint64(root + column * stride)
        matches[column] += int16(uint32(numbers[site] - numbers[top]) < uint32(sizes[top]))


@compiled
def _count(matches: np.ndarray, columns: int, wanted: int16) -> uint16:
    count = uint16(0)  # a row is shorter than 2¹⁶, and a vector holds the more of a narrower type
    for column in range(columns):
        count = uint16(count + (matches[column] == wanted))
    return count
