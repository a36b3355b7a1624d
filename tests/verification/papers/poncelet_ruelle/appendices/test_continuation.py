"""Predecessor diagrams on the half-planes: they add up, they differ, and a wrong symmetry is refuted."""

from itertools import product
from math import prod

import pytest
import sympy

import lattice
from lattice.domains.table import NAMED_GEOMETRIES
from sandpile_lcft.errors import InputError
from verification.claims.keys import Entry
from verification.claims.reading import read_claim
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.papers.poncelet_ruelle import PAPER
from verification.papers.poncelet_ruelle.appendices import diagrams
from verification.papers.poncelet_ruelle.appendices.continuation import diagram_fraction, exactly, to_sympy


def in_order_of_appearance(labels):
    seen = [label for label in dict.fromkeys(labels) if label]
    return seen == list(range(1, len(seen) + 1))


DIAGRAMS = [
    labels for labels in product(range(4), repeat=4) if 0 in labels and in_order_of_appearance(labels)
]


def judged(quantity, formula, **keys):
    entry = Entry.validated(
        {"id": "claim", "quantity": quantity, "formula": formula, **keys}, PAPER.vocabulary
    )
    return judge(read_claim(entry), Options())


def test_there_are_37_diagrams_and_the_catalogue_numbers_all_but_the_two_that_no_tree_has():
    # Σ C(4, k) Bell(k) for k < 4.
    assert len(DIAGRAMS) == 1 + 4 * 1 + 6 * 2 + 4 * 5
    assert sorted([*diagrams.DIAGRAMS, (1, 0, 1, 0), (0, 1, 0, 1)]) == DIAGRAMS


@pytest.mark.parametrize(
    ("name", "order"),
    [("uhp-open", "ESWN"), ("uhp-closed", "ESWN"), ("duhp-open", "NESW"), ("duhp-closed", "NESW")],
)
def test_a_mirror_image_exchanges_the_neighbours_that_the_boundary_does(name, order):
    assert "".join(diagrams.mirror_image("ENWS", NAMED_GEOMETRIES[name])) == order


def test_drawn_positions_are_counted_apart_from_diagrams_and_refute_a_missing_mirror():
    keys = {"ranges": {"D": [1, 35]}, "random": {"y": [2, 9]}, "draws": 2}
    result = judged("XDop(D, 0,-y)", "XMop(D, 0,y)", **keys)
    assert (result.verdict, result.scope) == ("pass", "instances")
    assert "35 diagrams, 2 positions" in result.scope_detail
    assert judged("XDop(D, 0,-y)", "XDop(D, 0,y)", **keys).verdict == "fail"


@pytest.mark.parametrize("name", ["uhp-open", "uhp-closed", "duhp-open", "duhp-closed"])
@pytest.mark.parametrize("leaves", [[], [(-3, 5)]])
def test_the_diagrams_count_every_tree_once(name, leaves):
    geometry = NAMED_GEOMETRIES[name]
    fractions = {d: diagram_fraction(geometry, exactly(geometry), d, [(0, 4), *leaves]) for d in DIAGRAMS}
    total = sum(prod(map(d.count, set(d) - {0})) * fraction for d, fraction in fractions.items())
    expected = lattice.probability("1@-3,5", name, exact=True).to_sympy() if leaves else 1
    assert sympy.expand(to_sympy(total) - expected) == 0
    # Two opposite neighbours in one block would cut one of the others off from the sink.
    assert {d for d, fraction in fractions.items() if fraction == 0} == {(1, 0, 1, 0), (0, 1, 0, 1)}


@pytest.mark.parametrize("diagram", DIAGRAMS)
def test_the_series_of_every_diagram_is_that_of_its_mirror_image_at_minus_y(diagram):
    east, north, west, south = diagram
    y = sympy.Symbol("y")
    sides = f"Xop({east},{north},{west},{south}, 0,-y)", f"Xop({east},{south},{west},{north}, 0,y)"
    keys = {"id": "claim", "quantity": sides[0], "formula": sides[1], "order": 5, "symbols": ["y"]}
    claim = read_claim(Entry.validated(keys, PAPER.vocabulary))
    first, second = (sympy.Add(*one.series(5).terms.values()) for one in claim.quantities.values())
    assert (first - second).subs(y, sympy.Symbol("y", positive=True)).expand() == 0


def test_the_series_of_figure_21_with_a_leaf_is_that_of_its_mirror_image():
    sides = "Xop(0,1,2,2, 0,-y1, 0,y2)", "Xop(0,2,2,1, 0,y1, 0,y2)"
    result = judged(*sides, order=5, symbols=["y1", "y2"], conditions=["y1 > y2"])
    assert [route.verdict for route in result.routes] == ["pass", "pass"]


@pytest.mark.parametrize(
    ("quantity", "formula"),
    [
        ("Xop(0,1,0,0, 0,-y)", "Xop(0,1,0,0, 0,y)"),  # not mirrored
        ("Xcl(0,1,0,0, 0,-y)", "Xcl(0,0,0,1, 0,y)"),  # the wrong axis
        ("Pdcl(2, 0,-y)", "Pdcl(2, 0,y)"),
    ],
)
def test_a_wrong_symmetry_is_refuted_exactly_and_as_a_series(quantity, formula):
    assert judged(quantity, formula, ranges={"y": [4, 5]}).verdict == "fail"
    result = judged(quantity, formula, order=3, symbols=["y"])
    assert [route.verdict for route in result.routes] == ["fail", "fail"]


@pytest.mark.parametrize(
    "quantity",
    [
        "Xop(1,1,1,1, 0,4)",  # no way to the sink
        "Xop(0,1,0,0, 0,1)",  # on the boundary
        "Pop(5, 0,4)",
        "XDop(36, 0,4)",
        "Pop(2, 0,-4, 0,5)",  # beside the image of the leaf
        "Pop(2, 0,-4, 5,4)",  # the zipper runs into the image of the leaf
        "Pop(2, 0)",
    ],
)
def test_a_position_where_the_continuation_does_not_apply_is_bad_input(quantity):
    with pytest.raises(InputError):
        judged(quantity, "0")
