"""The fields of the spanning tree's observables give the dominant term of the lattice's series."""

import pytest
import sympy

import lattice
import lcft
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.sites import read_sites
from verification.quantities.conformal import Conformal
from verification.quantities.heights import KEYS
from verification.quantities.inputs import filled, inputs

FAR = 10**30
POINT = dict(zip(sympy.symbols("x y v"), (4 * FAR, 10 * FAR, 22 * FAR), strict=True))


def assert_dominant(terms, sites, geometry, order):
    """Far away, where the offsets of sites no longer count."""
    theory = Conformal.read(sites, geometry).closed_form()
    *lower, last, predicted = (sympy.N(term.xreplace(POINT) * FAR**order, 30) for term in (*terms, theory))
    assert not any(lower)
    assert last != 0
    assert abs(last - predicted) < 1e-20 * abs(last)


@pytest.mark.parametrize(
    ("geometry", "order", "sites"),
    [
        ("plane", 1, "arrowbar@x,y omega@0,0"),
        ("plane", 2, "arrow@0,0:0,1 arrow@x,y:x-1,y"),
        ("plane", 3, "curl@0,0 arrow@x,y"),
        ("plane", 3, "div@0,0 arrowbar@x,y"),
        ("plane", 4, "edge@0,0:0,1 edge@x,y:x+1,y"),
        ("plane", 4, "degree1@0,0 degree3@x,y"),
        ("plane", 4, "degree4@0,0 2@x,y"),
        ("plane", 5, "curl@0,0 arrow@x,y 1@2*x,0"),
        ("uhp-open", 3, "curl@0,y arrow@x,v:x,v-1"),
        ("uhp-closed", 2, "arrow@0,y:0,y+1 arrowbar@x,v"),
        ("uhp-closed", 2, "edge@0,y:1,y omega@x,v"),
        ("duhp-open", 3, "edge@0,y:1,y arrow@x,v"),
        ("duhp-closed", 1, "arrow@0,y:1,y"),
        ("quadrant-open", 2, "edge@x,y:x,y+1"),
        ("quadrant-closed", 1, "arrow@x,y"),
        ("quadrant-mixed", 2, "edge@x,y:x+1,y"),
        ("quadrant-mixed", 2, "degree@x,y"),
        ("triangular", 3, "curl@0,0 arrow@x,y:x+1,y+1"),
        ("triangular", 4, "edge@0,0:1,1 edge@x,y:x,y-1"),
        ("triangular", 4, "degree6@0,0 1@x,y"),
        ("honeycomb", 3, "curl@0,0 arrow@2*x+1,2*y:2*x+2,2*y"),
        ("honeycomb", 3, "edge@1,0:2,0 arrow@2*x,2*y"),
        ("honeycomb", 4, "degree3@0,0 edge@2*x,2*y:2*x,2*y+1"),
        # In the first row. Each constant is read on a half-plane, with a height 1 above the site.
        ("uhp-open", 4, "edge@0,0:0,1 edge@x,y:x+1,y"),
        ("uhp-closed", 4, "degree2@0,1 degree1@x,1"),
        ("duhp-open", 3, "arrow@0,1:1,1 arrow@x,v"),
        ("quadrant-open", 3, "arrow@1,v:2,v arrow@x,y"),
        ("quadrant-mixed", 4, "edge@1,v:1,v+1 1@x,y"),
    ],
)
def test_the_theory_gives_the_dominant_term_of_the_lattice(geometry, order, sites):
    terms = KEYS["correlator"](sites, geometry).series(order).terms
    assert_dominant([terms[n] for n in sorted(terms)], sites, geometry, order)


@pytest.mark.parametrize(
    ("geometry", "order", "cluster", "other"),
    [
        ("plane", 4, "2@0,0 1@1,0", "edge@x,y:x+1,y"),
        ("plane", 4, "1@0,0 1@1,1", "edge@x,y:x+1,y"),
        ("plane", 4, "1@0,0 2@1,0 2@1,1", "2@x,y"),
        ("plane", 4, "edge@0,0:1,0 degree2@0,0 1@0,1", "edge@x,y:x,y+1"),
        ("plane", 2, "arrow@0,0:1,0 1@1,1", "arrow@x,y:x,y+1"),
        ("honeycomb", 4, "2@1,0 1@2,0", "edge@2*x,2*y:2*x+1,2*y"),
        ("uhp-open", 4, "1@0,2 edge@0,0:0,1", "1@x,y"),
        ("quadrant-mixed", 4, "1@1,v 2@2,v", "1@x,y"),
    ],
)
def test_a_cluster_gives_the_dominant_term_of_its_covariance(geometry, order, cluster, other):
    both, first, second = (
        KEYS["probability"](sites, geometry).series(order).terms
        for sites in (f"{cluster} {other}", cluster, other)
    )
    terms = [both[n] - sum(first[k] * second[n - k] for k in range(n + 1)) for n in range(order + 1)]
    assert_dominant([*map(sympy.simplify, terms[:-1]), terms[-1]], f"{{{cluster}}} {other}", geometry, order)


@pytest.mark.parametrize(
    "sites",
    [
        "arrow@0,y:0,y+1",
        "edge@0,y:1,y",
        "arrow@0,y:1,y degree2@y,2*y",
        "arrow@0,3*y:0,3*y-1 1@y,2*y",
    ],
)
def test_the_values_in_a_wide_strip_approach_the_theory(sites):
    theory = Conformal.read(sites, "strip-3*y").closed_form()
    errors = []
    for y in (20, 80):
        value = lattice.correlator(read_sites(sites).at({"y": y}), f"strip-{3 * y}").to_mpmath()
        errors.append(abs(value / sympy.N(theory.subs("y", y)) - 1))
    assert errors[1] < min(errors[0] / 3, 0.05)


@pytest.mark.parametrize("geometry", ["plane", "triangular", "honeycomb"])
def test_the_constants_have_the_values_of_free_fermions(geometry):
    """G is g times that of the continuum, and a site has z edges."""
    g, z = {"plane": (1, 4), "triangular": (1 / sympy.sqrt(3), 6), "honeycomb": (sympy.sqrt(3), 3)}[geometry]
    p1, arrow, edge = (one.value for one in inputs(["P1", "arrow_rho", "edge_T"], geometry))
    assert sympy.simplify(arrow * sympy.pi * p1 + g * z) == 0
    assert sympy.simplify(4 * sympy.pi * edge - g) == 0


def test_only_the_arrows_constant_enters_the_divergence_and_the_curl():
    assert [*lcft.correlator("div@0,0 curl@x,y arrow@v,0").constants] == ["P1", "arrow_rho"]


def test_equal_clusters_share_their_constants():
    found = lcft.correlator("{2@0,0 1@1,0} {2@x,y 1@x+1,y}")
    assert {name.split("_")[0] for name in found.constants} == {"P1", "cluster1"}


def test_neighbours_without_braces_stay_two_fields_and_say_so():
    found = lcft.correlator("2@0,0 1@1,0 1@r,0")
    assert found.expression == lcft.correlator("psi@0,0 phi@1,0 phi@r,0").expression
    assert "braces" in found.remarks[0]
    assert not lcft.correlator("2@0,0 1@2,0").remarks


def test_a_cluster_is_written_as_it_is_read_and_moves_as_one():
    sites = read_sites("{2@r,0, edge@r+1,0:r+1,1}, 1@0,0 {1@5,5}")
    assert str(sites.at({"r": 3})) == "{2@3,0 edge@4,0:4,1} 1@0,0 1@5,5"


def test_a_constant_of_the_tree_takes_its_name_only_where_it_stands():
    assert Conformal.read("1@0,0 1@edge_T,0", "plane").closed_form().free_symbols == {sympy.Symbol("edge_T")}
    for sites in ("edge@0,0:1,0 1@edge_T,0", "{2@0,0 1@1,0} 1@cluster1_T,0"):
        with pytest.raises(InputError, match="taken by a constant"):
            lcft.correlator(sites)


def test_a_symbolic_cluster_is_in_the_bulk_only_if_all_its_sites_are():
    cluster, y = Conformal.read("{2@0,y 1@0,y-1}", "uhp-open"), sympy.Symbol("y")
    assert [cluster.admits({y: sympy.Integer(row)}) for row in (2, 3)] == [False, True]


def test_the_lattice_refuses_braces():
    with pytest.raises(InputError, match="only `cft` takes a cluster"):
        lattice.correlator("{2@0,0 1@1,0} 1@5,5")


@pytest.mark.parametrize(
    ("sites", "geometry", "message"),
    [
        ("edge@0,0:2,0", "plane", "not neighbours"),
        ("arrow@0,0:1,1", "plane", "not neighbours"),
        ("edge@0,0:0,-1", "honeycomb", "not neighbours"),
        ("edge@0,1:0,0", "uhp-closed", "not neighbours"),
        ("edge@x,y:x,y+1", "honeycomb", "for one parity"),
        ("arrow@0,0:0,1", "uhp-open", "outside"),
        ("degree5@0,0", "plane", "from 1 to 4 edges"),
        ("degree0@0,0", "triangular", "from 1 to 6 edges"),
        ("degree4@0,1", "uhp-closed", "from 1 to 3 edges"),
    ],
)
def test_what_the_lattice_refuses_the_theory_refuses_too(sites, geometry, message):
    for side in (lcft.correlator, KEYS["correlator"]):
        with pytest.raises(InputError, match=message):
            side(sites, geometry)


@pytest.mark.parametrize(
    ("sites", "geometry", "error", "message"),
    [
        ("{2@0,0 1@r,0}", "plane", InputError, "must differ by integers"),
        ("{2@0,0 omega@1,0}", "plane", InputError, "holds heights and events"),
        ("{2@0,0 1@0,0}", "plane", InputError, "repeated"),
        ("{2@0,0 1@1,0", "plane", InputError, "braces"),
        ("{2@0,0 5@1,0}", "plane", InputError, "unknown height"),
        ("{2@0,0 2@1,0} 1@x,y", "plane", UndecidedError, "no determinant"),
        ("{2@0,0 1@1,1} 1@x,y", "plane", UndecidedError, "no determinant"),
        ("1@0,0 edge@0,0:1,0", "plane", UndecidedError, "share a site"),
        ("edge@x,y:x+1,y", "honeycomb", UndecidedError, "depends on the parity"),
        ("edge@0,1:0,2", "uhp-open", UndecidedError, "leads into the bulk"),
        ("arrow@0,1:1,1", "uhp-closed", UndecidedError, "Beside a closed wall"),
        ("curl@0,1", "uhp-open", UndecidedError, "first row"),
        ("degree@1,1", "quadrant-open", UndecidedError, "two walls"),
    ],
)
def test_an_observable_without_a_field_gets_its_reason(sites, geometry, error, message):
    with pytest.raises(error, match=message):
        lcft.correlator(sites, geometry)


def test_a_cumulant_keeps_the_constants_of_two_clusters_apart():
    first, second = "{2@0,y 1@1,y}", "{1@x,v 1@x+1,v+1}"
    both, one, other = (
        Conformal.read(sites, "uhp-open").closed_form() for sites in (f"{first} {second}", first, second)
    )
    found = lcft.correlator(f"{first} {second}", "uhp-open", cumulant=True)
    cumulant = filled(found.expression, "uhp-open", found)
    assert abs(sympy.N(((both - one * other) / cumulant).xreplace(POINT), 30) - 1) < 1e-20
