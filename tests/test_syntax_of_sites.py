import pickle

import pytest
import sympy

import lattice
import lcft
from lattice.geometry.events import Moment
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Linear
from sandpile_lcft.naming import Naming, SuppliedName
from sandpile_lcft.sites import read_sites
from verification.quantities.conformal import Conformal
from verification.quantities.heights import Heights

P1, R = sympy.symbols("P1 r")


@pytest.mark.parametrize(
    "sites",
    [
        "1@0,0 1@r*2,0",
        "1@(0,0) 1@(2r,0)",
        " 1 @ [ 0 , 0 ]; 1@–2 r, 0",
        "1@0,0,1@3*r − r,0",
        ["1@0,", "0", "1@+2*r,0"],
        read_sites("1@0,0 1@2*r,0"),
    ],
)
def test_both_sides_read_every_spelling_of_sites(sites):
    assert lcft.correlator(sites).expression == -(P1**2) / (32 * R**4)
    assert str(lattice.expand(sites, 4)) == str(lattice.expand("1@0,0 1@2*r,0", 4))


def test_the_theory_reads_a_mapping_of_heights_and_fields():
    assert lcft.correlator({(0, 0): 1, (0, 2): "phi"}).expression == -(P1**2) / 32
    assert lcft.correlator({(0, 0): 2, (3, 4): "ω"}) == lcft.correlator("2@0,0 omega@3,4")


@pytest.mark.parametrize(
    ("typed", "name"),
    [("Strip 7", "strip-7"), ("strip–(3 + 4)", "strip-7"), ("strip7", "strip-7"), ("UHP_Open", "uhp-open")],
)
def test_both_sides_read_every_spelling_of_a_geometry(typed, name):
    assert lcft.correlator("1@0,3", typed) == lcft.correlator("1@0,3", name)
    assert lattice.probability("1@0,3", typed).value == lattice.probability("1@0,3", name).value


@pytest.mark.parametrize("side", [lcft.correlator, lambda sites: lattice.expand(sites, 4)])
@pytest.mark.parametrize(
    ("sites", "cause"),
    [
        ("1@0,0 1@pi,0", "taken by a constant"),
        ("1@0,r²", "neither an integer"),
        ({(0, 10**18): 1}, "limit of 18 digits"),
        ({(0, 0): "1@5,5 1"}, "mapping of integers"),
        (7, "sites are text"),
    ],
)
def test_both_sides_refuse_alike(side, sites, cause):
    with pytest.raises(InputError, match=cause):
        side(sites)


def test_values_are_put_in_within_the_limit_of_typed_coordinates():
    sites = read_sites("2@10*x,y-x")
    assert str(sites.at({"x": 2, "y": Linear.symbol("u")})) == "2@20,u-2"
    with pytest.raises(InputError, match="limit of 18 digits"):
        sites.at({"x": 10**17, "y": 0})


def test_a_quantity_does_not_read_its_sites_again_for_a_value(monkeypatch):
    heights, theory = (
        Heights.read("1@0,0 1@r,0", "plane", Moment.PROBABILITY),
        Conformal.read("1@0,0 1@r,0", "plane"),
    )
    expected = theory.closed_form().subs(R, 3)
    monkeypatch.delattr("sandpile_lcft.naming.parse_coordinate")
    assert heights.exact({R: sympy.Integer(1)}) == 0  # two heights 1 are never neighbours
    assert str(heights.substituted({R: 2 * R + 1}).sites) == "1@0,0 1@2*r+1,0"
    assert sympy.cancel(theory.exact({R: sympy.Integer(3)}) - expected) == 0


@pytest.mark.parametrize(
    ("naming", "typed", "shown"),
    [
        (Naming(("a", "b", "c")), "2@(-1, 0, c) arrow@r,1,b:r+1,1,a", "2@-1,0,c arrow@r,1,b:r+1,1,a"),
        (Naming(("a", "b")), {(-3, 4, "b"): 2}, "2@-3,4,b"),
        (Naming(("o",)), "1@0,0 2@3,4,o", "1@0,0 2@3,4"),
        (Naming(("p", "(0, 1)"), has_cells=False), "edge@p:(0,1) omega@0,1", "edge@p:0,1 omega@0,1"),
        (Naming(("7", "(0, 1)"), has_cells=False), {7: 1, (0, 1): "omega"}, "1@7 omega@0,1"),
    ],
)
def test_named_sites_are_shown_as_they_can_be_typed(naming, typed, shown):
    sites = read_sites(typed, naming=naming)
    assert str(sites) == str(pickle.loads(pickle.dumps(sites))) == shown
    assert read_sites(shown, naming=naming) == sites


def test_two_geometries_of_one_name_differ():
    one, other = SuppliedName("mine.toml", "1"), SuppliedName("mine.toml", "2")
    assert one != other
    assert pickle.loads(pickle.dumps(one)) == one
    assert f"{one}" == "mine.toml"
