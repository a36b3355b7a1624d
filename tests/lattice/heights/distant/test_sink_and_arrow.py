"""Two distant heights with the sink at a site, and a height with a distant arrow."""

from functools import cache
from itertools import permutations

import pytest
import sympy

import lattice
from lattice.geometry.graphs import PLANE, minus
from lattice.green.far import FarPlane
from lattice.heights.distant.derivation import derive
from lattice.heights.distant.holes import Hole
from lattice.heights.distant.probability import grove_sum
from lattice.heights.distant.table import FLOW, stored
from lattice.series.assembly import write_series
from lattice.series.scale import SeriesScale
from lattice.series.separations import separations_among
from sandpile_lcft.linear import Linear

R = Linear.symbol("r")
A, B, SINK = CORNERS = (0, 0), (3 * R, 0), (R, R)
ARROWS = ["arrow@3*r,r:3*r+1,r", "arrow@3*r,r:3*r,r+1", "arrow@3*r,r:3*r-1,r", "arrow@3*r,r:3*r,r-1"]


@cache
def series(sites, order=4, moment="correlator"):
    return lattice.expand(sites, order, **({moment: True} if moment else {})).to_sympy()


def at(expression, **values):
    return sympy.N(expression.subs(values or {"r": 7}), 50, chop=1e-60)


def vanishes(expression):
    return abs(at(expression + 1) - 1) < 1e-45


class ScaleWithAngles(SeriesScale):
    """The direction of each side of the triangle, either way, and its dilogarithm are free generators."""

    def __init__(self):
        self.sides = [minus(end, start) for start, end in permutations(CORNERS, 2)]
        self.free = ["dilogarithm", *(f"angle{k}" for k in range(6))]
        super().__init__(separations_among(CORNERS), 4, self.free)

    def angle(self, large):
        """G alone asks for mirrored sides, and holds no angle."""
        return self.generator(f"angle{self.sides.index(large)}") if large in self.sides else self.rational(0)

    def dilogarithm(self, u, v):
        """D(u/v) has the sign of the triangle's orientation."""
        (a, b), (c, d) = ([sympy.sympify(str(axis)).subs("r", 1) for axis in side] for side in (u, v))
        own = self.generator("dilogarithm") * int(sympy.sign(b * c - a * d))
        return self.point(minus(u, v)).log.real * (self.angle(u) - self.angle(v)) + own


@cache
def scale_with_angles():
    return ScaleWithAngles()


def left_in(total):
    return {name for name in scale_with_angles().free for n in range(5) if total.term(n).derivative(name)}


@pytest.mark.parametrize("pair", list(stored()))
def test_every_angle_and_the_dilogarithm_cancel(pair):
    scale = scale_with_angles()
    holes = Hole.at_site(A), Hole.at_edge(B, (3 * R, 1)) if pair[1] == FLOW else Hole.at_site(B)
    assert left_in(FarPlane(scale).derivative(B, SINK)) == {"dilogarithm", "angle0", "angle1"}
    assert left_in(grove_sum(scale, holes, stored()[pair], PLANE.with_sinks(SINK))) == set()


@pytest.mark.parametrize(
    ("second", "sink"),
    [
        ((1, 0), (2, 0)),
        ((2, 0), (1, 0)),
        ((0, -1), (0, -2)),
        ((0, -2), (0, -1)),
        ((0, 1), (0, 3)),
        ((-1, -1), (1, 1)),
    ],
)
def test_a_sink_in_line_with_the_heights_has_the_term_of_general_positions(second, sink):
    """The zippers point down, so in a column they run through the other hole and the sink."""
    x, y, u, v = (f"{n}*r" for n in (*second, *sink))
    general = series("2@0,0 2@x,y omega@u,v").subs(
        dict(zip("xyuv", sympy.sympify([x, y, u, v]), strict=True))
    )
    assert vanishes(series(f"omega@{u},{v} 2@{x},{y} 2@0,0") - general)


@pytest.mark.parametrize(
    ("places", "value"),
    [((256, 0, 512, 0), -0.13852436), ((512, 0, 256, 256), -0.19615896), ((512, 256, 256, 512), -0.19248010)],
)
def test_the_term_is_near_the_values_of_a_separate_program(places, value):
    """It put exact values of G and G′, and the true angles, into the same functional. These are r⁴σ₂₂."""
    x, y, u, v = places
    term = at(series("2@0,0 2@x,y omega@u,v"), x=x, y=y, u=u, v=v)
    assert float(term * (x**2 + y**2) ** 2) == pytest.approx(value, abs=3e-6)


def test_with_a_sink_the_four_heights_sum_to_nothing():
    assert vanishes(sum(series(f"3@0,0 {other}@3*r,0 omega@r,r") for other in (1, 2, 3, 4)))


def test_the_cumulant_is_the_probability_less_the_product_of_the_means():
    joint, one, other = (
        series(f"{sites} omega@r+1,r", moment=None) for sites in ("2@0,0 3@3*r,2", "2@0,0", "3@3*r,2")
    )
    rest = sympy.expand(joint - one * other - series("2@0,0 3@3*r,2 omega@r+1,r", moment="cumulant"))
    assert all(vanishes(rest.coeff(sympy.Symbol("r"), -n)) for n in range(5))


@pytest.mark.parametrize("sink", ["", "omega@0,2*r"])
@pytest.mark.parametrize("height", [2, 3, 4])
def test_a_site_has_just_one_arrow(height, sink):
    """So the divergence of the flow's r⁻³ term is the degree's r⁻⁴ term, which the grove theorem gives."""
    assert vanishes(sum(series(f"{height}@0,0 {arrow} {sink}") for arrow in ARROWS))


@pytest.mark.parametrize("arrow", ARROWS)
def test_with_an_arrow_the_four_heights_sum_to_nothing(arrow):
    terms = [series(f"{height}@0,0 {arrow}") for height in (1, 2, 3, 4)]
    assert vanishes(sum(terms))
    assert not any(map(vanishes, terms))


def test_with_a_height_one_the_method_gives_the_exact_flow():
    scale, north = SeriesScale(separations_among(CORNERS), 4), (3 * R, 1)
    holes, (functional,) = (Hole.at_site(A), Hole.at_edge(B, north)), derive([(1, FLOW)]).values()
    flow = write_series(grove_sum(scale, holes, functional, PLANE.with_sinks(SINK)), scale).to_sympy()
    up, down = (
        series(f"1@0,0 arrow@{ends} omega@r,r", moment=None) for ends in ("3*r,0:3*r,1", "3*r,1:3*r,0")
    )
    assert vanishes(flow - up + down)


@pytest.mark.parametrize(
    ("sites", "order", "message"),
    [
        ("2@0,0 2@r,0 omega@2,3", 4, "omega@2,3 stays at a fixed distance"),
        ("2@0,0 3@x,y omega@x+1,y", 4, "stays at a fixed distance"),
        ("2@0,0 arrow@r,0:r+1,0 omega@r,5", 3, "stays at a fixed distance"),
        ("2@0,0 2@r,0 omega@0,r", 5, "-19/4 on; ask for order 4"),
        ("2@0,0 arrow@r,0:r+1,0", 5, "-37/9 on; ask for order 4"),
        ("2@0,0 2@r,0 omega@0,r omega@r,r", 4, "one sink"),
        ("2@0,0 2@1,0 omega@0,r", 4, "one sink"),
        ("2@0,0 arrow@3,0:4,0 omega@r,0", 3, "heights 1 only"),
        ("2@0,0 arrow@r,0:r+1,0 1@0,r", 3, "heights 1 only"),
    ],
)
def test_what_the_method_does_not_reach_is_refused_with_the_reason(sites, order, message):
    with pytest.raises(lattice.InputError, match=message):
        lattice.expand(sites, order, correlator=True)
