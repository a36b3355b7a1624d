"""The stored functionals have the weight of the heights, and nothing depends on how they were chosen."""

from fractions import Fraction
from functools import cache
from itertools import product
from math import lcm
from random import Random

import numpy as np
import pytest

import lattice
from lattice.geometry.events import parse_sites
from lattice.geometry.graphs import PLANE
from lattice.heights.distant.derivation import LONE, derive, eliminated
from lattice.heights.distant.equations import UNIT, Equations
from lattice.heights.distant.holes import Hole
from lattice.heights.distant.monomials import symmetric_monomials
from lattice.heights.distant.probability import grove_sum
from lattice.heights.distant.sectors import sums_that_matter
from lattice.heights.distant.table import FLOW, FREE, stored
from lattice.heights.distant.twists import PRODUCTS
from lattice.series.assembly import write_series
from lattice.series.expansion import supplier_for


def series_of(functional, origin=0):
    event = parse_sites("1@0,0 1@x,y", PLANE, symbolic=True)
    scale, _ = supplier_for(event, PLANE, 4)
    return write_series(
        grove_sum(scale, tuple(map(Hole.at_site, event)), functional, origin=origin), scale
    ).text


def at_random_twists(sums, random):
    return Equations([(terms, tuple(random.randint(-99, 99) for _ in "xyz")) for terms in sums])


@cache
def derived():
    return derive([(2, 2), (2, 1), (3, 1)])


@pytest.mark.parametrize(("at_edge", "blocks"), [*product([False], range(9)), *product([True], range(6))])
def test_the_table_has_the_weight_of_every_class_that_matters_at_fresh_twists(at_edge, blocks):
    random, sums = Random(blocks), sums_that_matter(at_edge)[blocks]
    equations = at_random_twists(sums, random)
    probabilities = {lone: equations.three_arms(lone) for lone in LONE}

    def values(terms):
        """A monomial has one block for each column and each K."""
        own = {m: c for m, c in terms.items() if len(m.columns) + str(m).count("K") == blocks}
        common = lcm(*(c.denominator for c in own.values()))
        return (
            sum((equations.monomial(m) * int(c * common) for m, c in own.items()), np.zeros(len(sums)))
            / common
        )

    for heights, functional in stored().items():
        if (heights[1] == FLOW) != at_edge:
            continue
        total = values(functional[FREE])
        for name in PRODUCTS:
            # What multiplies a product of twists is constant on each kind of three arms, and 0 elsewhere.
            rest = values(functional[name])
            for lone, probability in probabilities.items():
                share = rest @ probability / max(probability @ probability, 1)
                total += share * equations.three_arms(lone, name)
                rest -= share * probability
            assert np.abs(rest).max() < 1e-6 * UNIT
        assert np.abs(total - equations.weight(heights)).max() < 1e-6 * UNIT, heights


def test_the_table_is_what_the_derivation_gives():
    assert derived()[2, 2] == stored()[2, 2]
    flows = [(height, FLOW) for height in (2, 3, 4)]
    assert derive(flows) == {pair: stored()[pair] for pair in flows}


@pytest.mark.parametrize("height", [2, 3])
def test_with_a_height_one_the_method_gives_the_series_of_the_grove_theorem(height):
    assert series_of(derived()[height, 1]) == lattice.expand(f"{height}@0,0 1@x,y", 4).text


@pytest.mark.parametrize("blocks", [1, 2])
def test_two_solutions_of_the_linear_system_differ_by_nothing_through_order_four(blocks):
    """The difference is a random combination of all that vanishes on the classes that matter."""
    random, monomials = Random(blocks), symmetric_monomials(blocks)
    equations = at_random_twists(sums_that_matter()[blocks] * 2, random)
    columns = [equations.monomial(monomial) for monomial in monomials]
    difference = {monomial: Fraction(random.randint(1, 999)) for monomial in monomials}
    target = sum(column * int(c) for column, c in zip(columns, difference.values(), strict=True))
    (equivalent,) = eliminated(np.array([*columns, target]).T, monomials)
    difference = {monomial: c - equivalent.get(monomial, 0) for monomial, c in difference.items()}
    assert any(difference.values())
    assert series_of({FREE: difference}) == "0"


@pytest.mark.parametrize("heights", [(2, 2), (3, 3)])
def test_the_divergent_part_of_the_green_function_cancels(heights):
    assert series_of(stored()[heights], origin=7) == series_of(stored()[heights])


def test_without_the_paths_to_the_sink_there_is_no_functional():
    def of_the_grove_theorem(blocks, at_edge):
        return [m for m in symmetric_monomials(blocks, at_edge) if "H" not in str(m)]

    with pytest.raises(lattice.UndecidedError, match="no combination"):
        derive([(2, 2)], of_the_grove_theorem)


def test_without_the_zipper_of_the_edge_the_flow_has_no_functional():
    def around_the_height(blocks, at_edge):
        return [m for m in symmetric_monomials(blocks, at_edge) if not {"Hb", "Kb"} & set(m.factors)]

    with pytest.raises(lattice.UndecidedError, match="no combination"):
        derive([(2, FLOW)], around_the_height)
