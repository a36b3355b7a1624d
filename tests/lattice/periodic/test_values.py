"""Values on supplied lattices, against closed forms, the exact suppliers and matrices that are inverted."""

from itertools import product

import numpy as np
import pytest
from flint import arb, ctx

import lattice
from lattice.domains.table import parse_geometry
from lattice.green.plane import ExactPlane
from lattice.numbers.rings import Balls
from sandpile_lcft.errors import InputError
from tests.lattice.periodic.drawings import (
    DOUBLED,
    HONEYCOMB,
    KING,
    LAYERS,
    ODD,
    SHEARED,
    SQUARE,
    TRIANGULAR,
    enlarged,
    shipped,
    turned,
)


@pytest.fixture(autouse=True)
def _precision():
    with ctx.workprec(1024):
        yield


def ball(sites, geometry, compute=lattice.probability, digits=30):
    return compute(sites, geometry, digits=digits).ball


def assert_same(one, other):
    assert one.overlaps(other)
    assert (one - other).rad() < 1e-35 * abs(one)


@pytest.mark.parametrize("digits", [5, 30, 200])
def test_the_height_1_on_kagome_has_its_published_form_within_the_stated_error(digits):
    s = arb(3).sqrt() / arb.pi()
    value, known = lattice.probability("1@4,-2,c", "kagome", digits=digits), (5 + 3 * s) * (17 - 6 * s) / 1296
    assert value.ball.contains(known)
    assert abs(arb(value.value) - known) < arb(value.error) < arb(10) ** -digits
    assert (value.method, value.rigorous) == ("quadrature", False)


def test_the_mean_height_on_kagome_is_19_sixths():
    assert_same(sum(height * ball(f"{height}@0,0,b", "kagome") for height in range(1, 5)), arb(19) / 6)


def test_a_site_of_degree_3_on_dice_has_the_height_1_in_3_of_16_cases_and_never_4():
    assert_same(ball("1@0,0,b", "dice"), arb(3) / 16)
    assert lattice.probability("4@0,0,b", "dice").value == "0"


@pytest.mark.parametrize(
    ("geometry", "names"),
    [("dice", "ab"), ("square-octagon", "ad"), (ODD, "abcd")],
    ids=["dice", "48", "odd"],
)
def test_the_heights_of_a_site_sum_to_1(geometry, names):
    space = parse_geometry(geometry)
    for name in names:
        heights = range(1, space.degree(space.naming.site(f"0,0,{name}")) + 1)
        assert_same(sum(ball(f"{height}@0,0,{name}", geometry) for height in heights), arb(1))


@pytest.mark.parametrize(
    ("geometry", "sites", "exact", "same"),
    [
        *(
            (geometry, sites, "plane", sites)
            for geometry in (SQUARE, SHEARED)
            for sites in (
                "3@0,0 1@40,-27",
                "2@1,1 1@0,1 1@-4,2 omega@3,7",
                "4@0,0 edge@2,0:2,1 omega@0,1",
                "degree2@0,0 arrow@3,1:3,2 omega@1,1 omega@5,5",
            )
        ),
        (DOUBLED, "2@0,0,b 1@9,-2,a omega@-3,1,b", "plane", "2@1,0 1@7,11 omega@-1,-4"),
        (DOUBLED, "curl@0,0,b arrow@-3,1,b:-3,1,a", "plane", "curl@1,0 arrow@-1,-4:-2,-4"),
        (enlarged(SQUARE, 3, 2), "3@0,0,a_1_1 1@2,-3,a_2_0", "plane", "3@1,1 1@8,-6"),
        (TRIANGULAR, "5@0,0 1@-11,20", "triangular", "5@0,0 1@-11,20"),
        (TRIANGULAR, "2@0,0 1@3,1 omega@-2,4", "triangular", "2@0,0 1@3,1 omega@-2,4"),
        (HONEYCOMB, "2@0,0,a 1@5,9,b", "honeycomb", "2@0,0 1@20,9"),
        (HONEYCOMB, "3@0,0,b 1@2,1,a omega@-3,0,b", "honeycomb", "3@1,0 1@5,1 omega@-5,0"),
    ],
)
def test_the_built_in_lattices_typed_out_give_the_digits_of_their_exact_suppliers(
    geometry, sites, exact, same
):
    for compute in (lattice.probability, lattice.correlator):
        assert_same(ball(sites, geometry, compute), ball(same, exact, compute))


@pytest.mark.parametrize("bits", [64, 256])
@pytest.mark.parametrize(("geometry", "exact"), [(SQUARE, "plane"), (TRIANGULAR, "triangular")])
def test_the_estimated_error_of_g_holds_near_and_far(geometry, exact, bits):
    offsets = [*product((-128, -17, 0, 1, 16, 77), (0, 3, 64, 128)), (300, 0), (-211, 300)]
    plane = ExactPlane(Balls(), 0, parse_geometry(exact).lattice)
    true = [plane.value(offset) for offset in offsets]
    with ctx.workprec(bits):
        green = parse_geometry(geometry).own_green(Balls())
        values = [green.value((0, 0), offset) for offset in offsets]
    assert all(
        value.contains(one) and value.rad() < 2.0 ** (8 - bits)
        for value, one in zip(values, true, strict=True)
    )


@pytest.mark.parametrize("geometry", [ODD, shipped("square-octagon")], ids=["odd", "48"])
def test_a_height_depends_neither_on_the_cell_nor_on_the_way_of_the_zipper(geometry):
    value = ball("3@0,0,b 1@3,-2,a omega@-1,4,c", geometry)
    assert_same(value, ball("3@0,0,b 1@-2,3,a omega@4,-1,c", turned(geometry)))
    assert_same(value, ball("3@0,0,b_0_0 1@1,-2,a_1_0 omega@-1,4,c_1_0", enlarged(geometry, 2, 1)))


def test_a_correlator_subtracts_the_mean_of_each_kind_of_site():
    first, second = "2@0,0,a", "1@2,1,b"
    apart = ball(first, "dice") * ball(second, "dice")
    for compute in (lattice.correlator, lattice.cumulant):
        assert_same(ball(f"{first} {second}", "dice", compute), ball(f"{first} {second}", "dice") - apart)


def leaves_on_torus(geometry, side, leaves):
    """The determinant of the toppling matrix in which each of these sites keeps one edge, over the whole one.

    With no dissipation, the first site of the middle cell is the sink.
    """
    cells = product(range(side), range(side), geometry["sites"])
    index = {site: k for k, site in enumerate(cells)}
    matrix = np.diag([float(geometry.get("dissipation", {}).get(name, 0)) for _, _, name in index])
    for (a, b, across, up), x, y in product(geometry["edges"], range(side), range(side)):
        ends = [index[x, y, a], index[(x + across) % side, (y + up) % side, b]]
        matrix[np.ix_(ends, ends)] += [[1, -1], [-1, 1]]
    if "dissipation" not in geometry:
        middle = index[side // 2, side // 2, "a"]
        matrix[middle, middle] += 1
    cut = matrix.copy()
    for leaf in map(index.get, leaves):
        cut[np.diag_indices_from(cut)] += cut[leaf]
        cut[leaf], cut[:, leaf] = 0, 0
        cut[leaf, leaf] = 1
    return np.exp(np.linalg.slogdet(cut)[1] - np.linalg.slogdet(matrix)[1])


@pytest.mark.parametrize(
    ("geometry", "side"),
    [
        ({**SQUARE, "dissipation": {"a": 0.5}}, 30),
        ({**KING, "dissipation": {"a": 3}}, 26),
        ({**ODD, "dissipation": {"a": 2, "b": 1.5, "d": 1}}, 14),
        ({**LAYERS, "dissipation": dict.fromkeys("abc", 2)}, 16),
    ],
    ids=["square", "king", "odd", "layers"],
)
def test_heights_1_with_dissipation_are_those_of_a_torus(geometry, side):
    last = [*geometry["sites"]][-1]
    value = lattice.probability(f"1@0,0,a 1@2,1,{last}", geometry)
    assert float(value) == pytest.approx(
        leaves_on_torus(geometry, side, [(0, 0, "a"), (2, 1, last)]), rel=1e-8
    )


@pytest.mark.parametrize("geometry", [KING, LAYERS], ids=["king", "layers"])
def test_heights_1_where_edges_cross_are_the_limit_of_tori(geometry):
    sides = np.array([10, 12, 14, 16, 18])
    values = [leaves_on_torus(geometry, side, [(0, 0, "a"), (2, 1, "a")]) for side in sides]
    limit = np.polyfit(100 / sides**2, values, 4)[-1]
    assert float(lattice.probability("1@0,0,a 1@2,1,a", geometry)) == pytest.approx(limit, rel=1e-6)


def test_a_massive_correlator_keeps_its_digits_as_it_falls_exponentially():
    massive = {**SQUARE, "dissipation": {"a": "1/2"}}
    near, far = (ball(f"1@0,0 1@{r},0", massive, lattice.correlator, 10) for r in (100, 101))
    assert float(far / near) == pytest.approx(
        100 / 101 / 4, rel=1e-3
    )  # G falls as 2^-r/√r, since 2 + 1/2 = 2 cosh


def test_a_small_mass_changes_the_height_1_little():
    change = ball("1@0,0", {**SQUARE, "dissipation": {"a": 1e-10}}) - ball("1@0,0", "plane")
    assert 1e-12 < abs(change) < 1e-9


def test_a_mean_that_vanishes_is_0_within_its_error():
    value = lattice.correlator("1@0,0,d 1@1,1,a", ODD, digits=5)  # d always has the height 1
    assert float(value) == 0
    assert float(value.error) < 1e-50


@pytest.mark.parametrize(
    ("sites", "geometry", "options", "message"),
    [
        ("2@0,0", KING, {}, r"2@0,0 is a height above 1, and the edges .* cross .*`sample`"),
        ("curl@0,0", KING, {}, "needs a face"),
        (
            "2@0,0,b",
            {**ODD, "dissipation": {"a": 1}},
            {},
            "2@0,0,b is a height above 1, .*dissipation.*`sample`",
        ),
        ("2@0,0 1@1,0", {**SQUARE, "dissipation": {"a": 0.5}}, {}, "fraction, which defines heights 1 only"),
        (
            "2@0,0,a 2@1,0,a",
            "kagome",
            {},
            "2@0,0,a 2@1,0,a are 2 heights above 1: the kagome lattice takes one",
        ),
        ("5@0,0,a", "kagome", {}, "heights are 1, 2, 3 and 4 on the kagome"),
        (
            "edge@0,0,a:1,0,a",
            "kagome",
            {},
            "the edges of 0,0,a lead to 0,0,b and 0,0,c and -1,0,b and 0,-1,c",
        ),
        ("1@0,0,a", "kagome", {"exact": True}, "no exact values.*ask for digits"),
        ("1@0,0,a 1@2001,0,a", "kagome", {}, "2001 cells between the sites are past the limit of 2000"),
        ("1@0,0,a", "kagome", {"digits": 1001}, "past the limit of 1000"),
    ],
)
def test_what_has_no_value_is_refused_with_its_cause(sites, geometry, options, message):
    with pytest.raises(InputError, match=message):
        lattice.probability(sites, geometry, **options)


def test_a_series_is_refused_with_a_way_on():
    with pytest.raises(InputError, match=r"no series is derived in kagome.*by extrapolation"):
        lattice.expand("1@0,0,a 1@r,0,a", 4, "kagome")
