"""The theory on a user's lattice, before any constant is read."""

from fractions import Fraction

import pytest
import sympy

import lcft
from lcft.geometries import periodic_geometry
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.naming import SuppliedName

R, X, Y = sympy.symbols("r x y")


def lattice(sites, *edges, **more):
    places = {name: [f"{k}/{len(sites)}", 0] for k, name in enumerate(sites)}
    return {"periods": [[1, 0], [0, 1]], "sites": places, "edges": [*edges], **more}


SHEARED = lattice("a", ["a", "a", 1, 0], ["a", "a", 1, 1])
DOUBLE_CELL = lattice("ab", ["a", "b", 0, 0], ["b", "a", 1, 0], ["a", "a", 0, 1], ["b", "b", 0, 1])
#: The triangular lattice with the conductances 1, 2 and 3.
CHIRAL = lattice("a", ["a", "a", 1, 0], *[["a", "a", 0, 1]] * 2, *[["a", "a", 1, 1]] * 3)


@pytest.mark.parametrize(
    ("geometry", "rotations", "has_mirror"),
    [
        ("kagome", 2, True),
        ("dice", 3, True),
        ("square-octagon", 1, True),
        (SHEARED, 4, True),
        (DOUBLE_CELL, 4, True),
        (CHIRAL, 2, False),
    ],
)
def test_a_site_has_the_symmetry_of_the_graph_however_it_is_drawn(geometry, rotations, has_mirror):
    walk = periodic_geometry(geometry).walk
    assert (walk.rotations(0), walk.has_mirror(0)) == (rotations, has_mirror)


def test_a_site_divides_a_chain_as_the_resistances_do():
    chain = lattice("ab", *[["a", "b", 0, 0]] * 2, ["b", "a", 1, 0], ["a", "a", 0, 1])
    assert periodic_geometry(chain).walk.places[1] == (Fraction(1, 3), 0)


def test_two_edges_on_a_sheared_square_lattice_have_the_square_of_the_transfer_current():
    found = lcft.correlator("edge@0,0:1,0 edge@x+y,y:x+y+1,y", SHEARED)
    current = (X**2 - Y**2) / (2 * sympy.pi * (X**2 + Y**2) ** 2)
    assert sympy.simplify(found.expression + current**2) == 0
    assert "is not isotropic: the map (x, y) -> (x - y, y)" in found.remarks[0]


def test_a_regular_drawing_is_said_to_be_isotropic():
    assert "isotropic already" in lcft.correlator("1@0,0,a 1@r,0,a", "kagome").remarks[0]


@pytest.mark.parametrize(("other", "power"), [("omega", 1), ("1", 3), ("2", 2)])
def test_a_height_at_a_site_with_a_direction_gives_its_dominant_term_alone(other, power):
    expression = lcft.correlator(f"2@0,0,a {other}@r,0,a", "square-octagon").expression
    assert expression != 0
    assert not sympy.expand(expression * R**power).has(R)


def test_only_a_site_without_a_mirror_holds_chi():
    assert "h2_chi" in lcft.correlator("2@0,0 chi@r,0", CHIRAL).constants
    assert "h2_chi" not in lcft.correlator("2@0,0 1@r,0", CHIRAL).constants
    assert "h2_a_chi" not in lcft.correlator("2@0,0,a chi@r,0,a", "kagome").constants


@pytest.mark.parametrize(
    ("sites", "geometry", "error", "reason"),
    [
        ("1@0,0 1@r,0", SHEARED | {"dissipation": {"a": 1}}, InputError, "fall exponentially"),
        ("1@a 1@b", SuppliedName("edge", '{"edges": [["a", "b"]]}'), InputError, "a finite graph has no"),
        ("4@0,0,b 1@r,0,a", "dice", InputError, "4@0,0,b is impossible on dice: that site has 3 edges"),
        ("edge@0,0,a:1,0,a 1@r,0,a", "kagome", InputError, "the edges of 0,0,a lead to 0,0,b and"),
        ("1@0,0,a omega@r,0,a omega@0,r,a", "kagome", UndecidedError, "takes one omega"),
        ("{2@0,0,a 1@0,0,b} 1@r,0,a", "kagome", UndecidedError, "is a cluster"),
        ("curl@0,0,a curl@r,0,a", "kagome", UndecidedError, "has no field"),
    ],
)
def test_what_has_no_correlator_is_refused_with_the_reason(sites, geometry, error, reason):
    with pytest.raises(error, match=reason):
        lcft.correlator(sites, geometry)
