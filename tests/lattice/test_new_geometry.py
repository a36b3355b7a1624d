"""A new geometry takes its own definition and one entry in the table. These two exist in this file alone."""

import ast
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from flint import fmpq_mat
from typer.testing import CliRunner

import lattice
from lattice.domains import table
from lattice.domains.family import Family
from lattice.domains.sectors import CLOSED_FLOOR, OPEN_SIDE, HalfPlane
from lattice.geometry.graphs import Geometry, Wall
from lattice.green.zipper import UP
from lattice.model.graph import Graph
from verification.api.selection import from_keys
from verification.cli.app import app
from verification.judge.finding import Options
from verification.judge.verdict import judge


@dataclass(frozen=True, kw_only=True)
class Triangle(Geometry):
    """Half of a square, closed along the bottom and open on the other two sides."""

    side: int

    noun = "triangle"
    has_images = False

    @staticmethod
    def of(side):
        slope = Wall(f"x + y <= {side + 1}", True, lambda x, y: side + 2 - x - y, mirror=None)
        return Triangle(f"triangle-{side}", (OPEN_SIDE, CLOSED_FLOOR, slope), side=side)

    @property
    def columns(self):
        return self.side

    rows = columns

    def own_green(self, ring):
        return GreenOnTriangle(self, ring)


class GreenOnTriangle:
    direction = UP

    def __init__(self, triangle, ring):
        self.geometry, self.ring = triangle, ring
        graph = Graph({site: tuple(triangle.neighbours(site)) for site in triangle.sites()})
        self._edges = [(start, end) for start, ends in graph.ends.items() for end in ends]
        inverse = fmpq_mat(graph.toppling_matrix()).inv().entries()
        self._values = dict(zip(product(graph.sites, repeat=2), inverse, strict=True))

    def value(self, u, v):
        return self.ring.rational(self._values.get((u, v), 0))

    def derivative(self, u, v, zipper):
        terms = (self.value(u, b) * self.value(v, a) * zipper.crossing(a, b) for a, b in self._edges)
        return sum(terms, self.ring.rational(0))


def read_triangle(text):
    side = re.fullmatch(r"triangle-(\d+)", text)
    return side and Triangle.of(int(side[1]))


TRIANGLES = Family(
    "triangle-N", Triangle.of(4), read_triangle, r"triangle-\d+", "triangle", "triangle-N, such as triangle-4"
)


@pytest.fixture(autouse=True)
def entered_in_the_table(monkeypatch):
    monkeypatch.setattr(table, "FAMILIES", [*table.FAMILIES, TRIANGLES])
    monkeypatch.setitem(table.NAMED_GEOMETRIES, "right-half", HalfPlane("right-half", (OPEN_SIDE,)))


@cache
def recurrent_heights(side):
    """Return the heights of each site in all recurrent configurations, by Dhar's burning test alone."""
    sites = [(x, y) for x in range(1, side + 1) for y in range(1, side + 2 - x)]
    adjacent = np.array([[abs(x - u) + abs(y - v) == 1 for u, v in sites] for x, y in sites], np.float32)
    heights = 1 + np.indices([3 if y == 1 else 4 for _, y in sites], np.int8).reshape(len(sites), -1)
    unburnt = np.ones(heights.shape, bool)
    for _ in sites:
        unburnt &= heights <= adjacent @ unburnt
    return dict(zip(sites, heights[:, ~unburnt.any(axis=0)], strict=True))


def listed(side, event):
    heights = recurrent_heights(side)
    holds = np.all([heights[site] == height for site, height in event.items()], axis=0)
    return Fraction(int(holds.sum()), len(holds))


def verdict(**keys):
    (claim,) = from_keys(keys).claims
    return judge(claim, Options()).verdict


EVENTS = [{(2, 2): 3}, {(1, 1): 2}, {(2, 1): 2, (1, 3): 1}, {(1, 2): 1, (3, 1): 1}, {(1, 2): 2, (2, 2): 4}]


@pytest.mark.parametrize("side", [3, 4])
@pytest.mark.parametrize("event", EVENTS)
def test_a_new_finite_geometry_has_the_probabilities_of_its_listed_configurations(event, side):
    name, expected = f"triangle-{side}", listed(side, event)
    assert Fraction(lattice.probability(event, name, exact=True).exact) == expected
    assert float(lattice.probability(event, name)) == pytest.approx(float(expected), rel=1e-14)


def test_a_new_finite_geometry_is_sampled_as_it_is():
    event = {(2, 1): 2, (1, 3): 4}
    estimate = lattice.sample(event, "triangle-4", samples=100_000, seed=1)
    assert abs(estimate.value - listed(4, event)) < 4 * estimate.error < 0.005
    assert (estimate.box, estimate.bias) == (None, 0)


def test_claims_are_judged_in_a_new_finite_geometry():
    share = listed(4, {(2, 2): 3, (4, 1): 1})
    claim = {"probability": "3@2,2 1@4,1", "geometry": "triangle-4"}
    assert verdict(**claim, formula=str(share)) == "pass"
    assert verdict(**claim, formula=f"{share} + 10^-30") == "fail"


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda: lattice.probability("1@3,3", "triangle-4"), r"outside triangle-4, .* x \+ y <= 5"),
        (lambda: lattice.probability("1@1,1", "triangle"), "did you mean triangle-N.*grid-MxN, triangle-N"),
        (lambda: lattice.expand("1@1,r", 2, "triangle-4"), "triangle-4 is finite"),
        (lambda: lattice.sample("1@1,1", "triangle-4", box=20), "triangle-4 is sampled as it is"),
    ],
)
def test_a_new_geometry_is_refused_in_its_own_terms(ask, cause):
    with pytest.raises(lattice.InputError, match=cause):
        ask()


@pytest.mark.parametrize("exact", [False, True])
def test_a_new_half_plane_has_the_values_of_its_mirror_image(exact):
    turned = lattice.correlator("2@3,-1 1@1,2", "right-half", exact=exact)
    assert turned.value == lattice.correlator("2@-1,3 1@2,1", "uhp-open").value


def test_a_new_half_plane_is_sampled_along_its_wall():
    estimate = lattice.sample("2@1,500 1@2,501", "right-half", samples=4000, box=40, seed=1)
    expected = float(lattice.probability("2@0,1 1@1,2", "uhp-open"))
    assert abs(estimate.value - expected) < 4 * estimate.error < 0.002


def test_a_series_is_judged_in_a_new_half_plane():
    """Brankov, Ivashkevich and Priezzhev's law for a height 1 near an open wall, and that of a closed one."""
    claim = {"probability": "1@x,0", "geometry": "right-half", "order": 2}
    assert verdict(**claim, formula="P1 (1 + 1/(4 x^2))") == "pass"
    assert verdict(**claim, formula="P1 (1 - 1/(4 x^2))") == "fail"


ROOT = Path(lattice.__file__).parents[1]
#: The geometries' own modules with their table, and the papers, which speak of particular geometries.
MAY_ASK = (
    "lattice/domains/",
    "lattice/geometry/graphs.py",
    "lattice/geometry/lattices.py",
    "verification/papers/",
)


def questions_of_kind(source):
    """Return the lines that import a particular geometry, or compare something with one or with its name.

    The name "plane" is let through: it is the default argument, which labels and commands leave out.
    """
    names = [*table.NAMED_GEOMETRIES, "square", *(one.spelling.split("-")[0] for one in table.FAMILIES)]
    is_a_name = re.compile(rf"(?!plane)({'|'.join(names)})(-\S*)?").fullmatch

    def is_particular(node):
        if isinstance(node, ast.Constant):
            return isinstance(node.value, str) and is_a_name(node.value)
        return getattr(node, "id", None) in ("PLANE", "SQUARE", "TRIANGULAR", "HONEYCOMB")

    def asks(node):
        if isinstance(node, ast.ImportFrom):
            return node.module.startswith("lattice.domains") and node.module != table.__name__
        is_prefix_test = isinstance(node, ast.Call) and getattr(node.func, "attr", "").endswith("startswith")
        return (is_prefix_test or isinstance(node, ast.Compare)) and any(map(is_particular, ast.walk(node)))

    return [node.lineno for node in ast.walk(ast.parse(source)) if asks(node)]


@pytest.mark.parametrize(
    "line",
    [
        "from lattice.domains.strip import Strip",
        "space.lattice is not SQUARE",
        "geometry == PLANE",
        "name.startswith('strip-')",
        "space.name in ('uhp-open', 'plane')",
    ],
)
def test_each_way_to_ask_for_a_kind_is_noticed(line):
    assert questions_of_kind(line) == [1]


def test_no_other_source_asks_what_kind_a_geometry_is():
    paths = [path for package in ("lattice", "verification") for path in (ROOT / package).rglob("*.py")]
    others = [path for path in paths if not path.relative_to(ROOT).as_posix().startswith(MAY_ASK)]
    assert len(others) > 200
    found = {str(path): questions_of_kind(path.read_text(encoding="utf-8")) for path in others}
    assert {path: lines for path, lines in found.items() if lines} == {}


def test_the_help_names_the_new_geometries():
    for command in ("prob", "expand", "sample"):
        words = CliRunner().invoke(app, [command, "--help"]).output.replace(",", " ").split()
        assert {"uhp-open", "right-half", "triangle-N"} <= set(words)
