"""A lattice's file: what is read, and what is refused."""

import pickle
from pathlib import Path

import pytest
import sympy

from lattice.domains.table import parse_geometry
from sandpile_lcft import unit_cell
from sandpile_lcft.errors import InputError
from sandpile_lcft.typed_numbers import TypedNumber
from tests.lattice.periodic.drawings import KING, LAYERS, ODD, SQUARE, UNIT, shipped, typed

KAGOME = Path(unit_cell.__file__).with_name("lattices").joinpath("kagome.toml").read_text()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_is_read_as_an_editor_on_windows_saves_it(tmp_path, encoding):
    path = tmp_path / "Mine.TOML"
    path.write_bytes(KAGOME.replace("\n", "\r\n").encode(encoding))
    for given in (path, str(path)):
        assert parse_geometry(given).name.definition == parse_geometry("Kagome").name.definition


def test_a_name_rebuilds_its_lattice_with_no_file(tmp_path):
    (path := tmp_path / "mine.toml").write_text(KAGOME + 'dissipation = { b = "1/3" }')
    geometry = parse_geometry(path)
    path.unlink()
    assert parse_geometry(pickle.loads(pickle.dumps(geometry.name))) == geometry
    assert (
        parse_geometry(geometry.name.definition).lattice.cell.dissipation == geometry.lattice.cell.dissipation
    )


@pytest.mark.parametrize(
    ("name", "degrees"), [("kagome", [4, 4, 4]), ("dice", [6, 3, 3]), ("square-octagon", [3, 3, 3, 3])]
)
def test_a_shipped_lattice_is_drawn_with_edges_of_length_1_that_do_not_cross(name, degrees):
    geometry = parse_geometry(name)
    sites, point = [(k, 0) for k in range(len(degrees))], lambda at: sympy.Matrix(geometry.lattice.point(at))
    assert [*map(geometry.degree, sites)] == degrees
    edges = [point(end) - point(site) for site in sites for end in geometry.neighbours(site)]
    assert {sympy.expand(edge.dot(edge)) for edge in edges} == {1}
    assert geometry.lattice.crossing is None


@pytest.mark.parametrize(
    ("drawing", "crosses"),
    [
        (ODD, False),
        (KING, True),
        (LAYERS, True),
        (typed(UNIT, {"a": [0, 0]}, "aa 1 0, aa 0 1, aa 2 0"), True),
        (typed(UNIT, {"a": [0, 0]}, "aa 1 0, aa -1 0, aa 7 1"), False),
        (typed(UNIT, {"a": [0, 0], "b": [0.5, 0]}, "aa 1 0, aa 0 1, ba 0 1"), True),
        (typed(UNIT, {"a": [0, 0], "b": [0, 0]}, "ab 0 0, ba 1 0, ba 0 1"), True),
    ],
)
def test_edges_cross_if_they_meet_elsewhere_than_at_a_common_site(drawing, crosses):
    assert bool(parse_geometry(drawing).lattice.crossing) == crosses


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("−√3/2", "-sqrt(3)/2"),
        ("2 cos(pi/6)", "sqrt(3)"),
        ("3^(1/2)", "sqrt(3)"),
        (1e-3, "1/1000"),
        ("0.5", "1/2"),
    ],
)
def test_a_number_is_exact(text, number):
    assert TypedNumber.of(text).exact == sympy.sympify(number)


@pytest.mark.parametrize(
    "text", ["x", "1/0", "sqrt(-1)", "(-1)^0.5", "9**9**9", "1e99999", "print(1)", "", True, None]
)
def test_what_is_no_real_number_is_refused(text):
    with pytest.raises(InputError, match="is not a real number"):
        TypedNumber.of(text)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"period": UNIT}, "unknown key 'period'"),
        ({"periods": [[1, "sqrt(3)"], ["sqrt(3)", 3]]}, "periods: the two are parallel"),
        ({"periods": [[1, 0]]}, "periods: expected a list"),
        ({"sites": {"a": [0, 0], "b": [0.5, 0.5]}}, "not connected: no path leads from a to b"),
        ({"sites": {"a": [0, "y"]}}, "site 'a': 'y' is not a real number"),
        ({"sites": {"a,b": [0, 0]}}, "a name is made of"),
        ({"sites": {f"s{k}": [k, 0] for k in range(25)}}, "from 1 to 24"),
        ({"edges": [["a", "a", 1, 0], ["a", "z", 0, 1]]}, r"edge 2, \['a', 'z', 0, 1\]: unknown site 'z'"),
        ({"edges": [["a", "a", 0, 0]]}, "edge 1, .* a loop"),
        ({"edges": [["a", "a", 0.5, 0]]}, "in integers"),
        ({"edges": [["a", "a", 9, 0]]}, "limit of 8 cells"),
        ({"edges": [["a", "a", 1, 0]]}, "not connected: it falls into parallel chains"),
        ({"edges": [["a", "a", 1, 1], ["a", "a", 1, -1]]}, "not connected: .* one cell of every 2"),
        ({"dissipation": {"b": 1}}, "dissipation of 'b': unknown site"),
        ({"dissipation": {"a": -1}}, "dissipation of 'a': -1 is not"),
        ({"dissipation": 1}, "dissipation: expected a table"),
    ],
)
def test_a_bad_entry_is_named_with_its_cause(change, message):
    with pytest.raises(InputError, match=message):
        parse_geometry(SQUARE | change)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (None, "the lattice file cannot be read: No such file"),
        ("periods = [[1/2, 0]]", "this is not TOML: .*line 1.*in quotes"),
        ("", "periods is missing"),
        (KAGOME.replace('"c", 1, -1', '"d", 1, -1'), "edge 6, .*unknown site 'd': the sites are a, b, c"),
    ],
)
def test_a_refusal_names_the_file(tmp_path, text, message):
    if text is not None:
        (tmp_path / "mine.toml").write_text(text)
    with pytest.raises(InputError, match=rf"mine\.toml: {message}"):
        parse_geometry(str(tmp_path / "mine.toml"))


def test_a_mapping_is_the_lattice_of_its_file():
    assert parse_geometry(shipped("dice")).lattice.steps == parse_geometry("dice").lattice.steps
