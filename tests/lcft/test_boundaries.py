import ast
from pathlib import Path

import pytest
import sympy

import lcft
from lcft.constants import H1_T
from lcft.equations import boundaries
from lcft.equations.boundaries import OPEN, Boundary, Change, Mixed
from lcft.functions.gaussian import IMAGINARY
from lcft.functions.rational import ONE, variable
from lcft.geometries import CHART, GEOMETRIES, Geometry, Lattice, Wall

X, Y, P1 = sympy.symbols("x y P1")
Z = variable(CHART)
ROW = ({"T": H1_T},)
FLOOR, SIDE = Wall(lambda x, y: y, (0, 1), ONE, ROW), Wall(lambda x, y: x, (1, 0), -ONE, ROW)


def test_a_new_geometry_is_one_entry_of_the_table(monkeypatch):
    slope = Wall(lambda x, y: x - y, (1, 0), IMAGINARY, ROW)
    monkeypatch.setitem(GEOMETRIES, "wedge", Geometry(OPEN, Z**4, "0 < y < x", (FLOOR, slope)))
    # φ is primary and has P1/4y² on the half-plane, so P1 |w′|²/4(Im w)² in a wedge, where w = z⁴.
    expected = P1 * 16 * (X**2 + Y**2) ** 3 / (4 * (4 * X * Y * (X**2 - Y**2)) ** 2)
    assert sympy.cancel(lcft.correlator("1@x,y", "wedge").expression - expected) == 0
    with pytest.raises(lcft.InputError, match="outside wedge, which has 0 < y < x"):
        lcft.correlator("1@2,3", "wedge")


class ClosedThenOpen(Mixed):
    change = Change(Mixed.change.weight, open_side=-1)


@pytest.mark.parametrize("sites", ["1@{0},{1}", "2@{0},{1}", "omega@{0},{1}", "1@{0},{1} omega@5,5"])
def test_a_new_boundary_condition_is_one_definition(monkeypatch, sites):
    corner = Geometry(ClosedThenOpen("flipped"), Z, "x > 0 and y > 0", (FLOOR, SIDE))
    monkeypatch.setitem(GEOMETRIES, "flipped", corner)
    found = lcft.correlator(sites.format("x", "y"), "flipped")
    mirrored = lcft.correlator(sites.format("y", "x"), "quadrant-mixed")
    assert sympy.cancel(found.expression - mirrored.expression) == 0
    assert found.assumptions == mirrored.assumptions
    assert found.expression != lcft.correlator(sites.format("x", "y"), "quadrant-mixed").expression


def questions_of_kind(source):
    """Return the lines that compare with a boundary, lattice or geometry, by object, class or name."""
    known = {**vars(boundaries), **vars(lcft.geometries)}
    kinds = (Boundary, Lattice, Geometry)
    names = {name for name, one in known.items() if isinstance(one, kinds)}
    names |= {name for name, one in known.items() if isinstance(one, type) and issubclass(one, kinds)}
    words = {*GEOMETRIES, "strip-", *(one.name for one in known.values() if isinstance(one, Boundary))}

    def asked(node):
        match node:
            case ast.Compare() | ast.MatchValue() | ast.MatchClass():
                return [node]
            case ast.Dict(keys=keys):
                return [key for key in keys if isinstance(key, ast.Name | ast.Constant)]
            case ast.Call(func=ast.Name(id="isinstance") | ast.Attribute(attr="startswith" | "endswith")):
                return node.args
        return []

    return [
        part.lineno
        for node in ast.walk(ast.parse(source))
        for question in asked(node)
        for part in ast.walk(question)
        if getattr(part, "id", None) in names or (isinstance(part, ast.Constant) and part.value in words)
    ]


@pytest.mark.parametrize(
    "line",
    [
        "b == MIXED",
        "b in (OPEN, other)",
        "lattice is not SQUARE",
        "isinstance(b, Closed)",
        "b.name == 'open'",
        "name.startswith('strip-')",
        "{PLANE: 0}[b]",
    ],
)
def test_a_question_of_kind_is_recognised(line):
    assert questions_of_kind(line) == [1]


def test_nothing_outside_the_definitions_asks_for_a_kind():
    sources = {*Path(lcft.__file__).parent.rglob("*.py")} - {Path(lcft.geometries.__file__)}
    assert len(sources) > 30
    assert {path.name: lines for path in sources if (lines := questions_of_kind(path.read_text()))} == {}
