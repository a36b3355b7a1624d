import csv
import json
import math
import os

import pytest
from typer.testing import CliRunner

import lattice
from verification.cli.app import app
from verification.cli.ranges import read_ranges


def run(line, path):
    return CliRunner().invoke(app, ["prob", *line.split(), "--map", str(path)], catch_exceptions=False)


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")])
def test_the_suffix_chooses_the_format(suffix, start, tmp_path):
    result = run("1@x,y 1@0,2 --geometry uhp-closed --range x=-1..1 --range y=0..2", tmp_path / f"m.{suffix}")
    assert result.stdout.startswith("positions: 5 of 9\n")
    assert (tmp_path / f"m.{suffix}").read_bytes().startswith(start)


def test_json_and_csv_hold_the_same_numbers_and_no_position_where_sites_coincide(tmp_path):
    result = run("2@0,0 1@a,b --range a=0..1 b=0..0 --digits 12 --json", tmp_path / "m.csv")
    (point,) = json.loads(result.stdout)["points"]
    assert (point["at"], point["value"]) == ([1, 0], "0.0103411071242")
    (row,) = csv.DictReader((tmp_path / "m.csv").read_text().splitlines())
    assert row == {"a": "1", "b": "0"} | {key: text for key, text in point.items() if key != "at"}


def test_without_a_theory_the_lattice_is_drawn_and_the_reason_is_given(tmp_path):
    result = run("4@x,y --geometry grid-1x1 --range 0..2", tmp_path / "m.svg")
    assert "greatest:  0.25 at x = 1, y = 1" in result.stdout
    assert "note: no theory: cft has no correlators on a grid" in result.stderr
    assert "cft has no correlators on a grid" in (tmp_path / "m.svg").read_text()


@pytest.mark.parametrize(
    "typed",
    [
        ["x=-2..3", "y=-2..3"],
        ["x=−2…3, y = -2 ... +3"],
        ["x,y=-2:3"],
        ["x in [-2, 3]; y=-2 to 3"],
        ["x=-2,3 y=-2..3"],
    ],
)
def test_ranges_are_read_as_people_type_them(typed):
    assert read_ranges(typed) == {"x": range(-2, 4), "y": range(-2, 4)}


@pytest.mark.parametrize(
    ("line", "name", "cause"),
    [
        ("2@x,y", "m.png", "a range for x and for y"),
        ("2@x,y --range x=1..3", "m.png", "a range for y,"),
        ("2@x,y --range x=3..1 --range y=1..3", "m.png", "is empty"),
        ("2@x,y --range x=1.5..3", "m.png", "NAME=FIRST..LAST"),
        ("2@x,y --range x=1..3 --range x=1..4", "m.png", "x twice"),
        ("2@x,y --range x=1..3 --range z=1..3", "m.png", "names z"),
        ("2@1,1 --range 1..3", "m.png", "these hold none"),
        ("2@x,1 --range y=1..3", "m.png", "symbol is x"),
        ("2@x,y 2@0,0 --range 10..40", "m.csv", "too spread out"),
        ("2@x,y 1@z,0 --range 1..3", "m.png", "these hold 3"),
        ("2@x,y --range 1..999999999999999999", "m.png", "past the limit of 50000"),
        ("2@x,y --range 1..3 --exact", "m.png", "--exact is for one position"),
        ("2@x,y --range 1..3 --digits 0", "m.png", "number of digits"),
        ("2@x,y --range 1..3 --correlator --cumulant", "m.png", "choose either"),
        ("edge@x,y:x+2,y --range 1..3", "m.png", "are not neighbours"),
        ("degree5@x,y --range 1..3", "m.png", "is impossible"),
        ("arrow@x,y --range 1..3", "m.png", "is a complex number"),
        ("5@x,y --range 1..3", "m.png", "the height '5'"),
        ("2@x,y --range -3..0 --geometry uhp-open", "m.png", "is outside uhp-open"),
        ("2@x,y 1@x,y --range 1..3", "m.png", "is repeated"),
        ("2@x,y --range 1..3 --geometry strip-W", "m.png", "needs a number"),
        ("2@x,y --range 1..3", "m.jpg", "end it with .png, .svg, .pdf, .csv"),
        ("2@x,y --range 1..3", "nowhere/m.png", "there is no directory"),
        ("2@x,y --range 1..3", "m" * 300 + ".png", "too long"),
    ],
)
def test_bad_input_is_refused_before_anything_is_computed(line, name, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(lattice, "probability", None, raising=False)
    (tmp_path / "m.png").write_text("old")
    result = run(line, tmp_path / name)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_range_without_a_map_is_refused():
    result = CliRunner().invoke(app, ["prob", "2@x,y", "--range", "1..3"])
    assert result.exit_code == 2
    assert "add --map FILE" in result.stderr


def test_a_full_disk_leaves_the_old_file_and_the_numbers(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "m.csv").write_text("old")
    monkeypatch.setattr(os, "fsync", full)
    result = run("1@x,y --range 1..1 --json", tmp_path / "m.csv")
    assert (result.exit_code, (tmp_path / "m.csv").read_text()) == (2, "old")
    assert len(json.loads(result.stdout)["points"]) == 1


def test_a_map_of_a_cumulant_holds_cumulants(tmp_path):
    result = run("edge@0,y:1,y edge@0,0:1,0 --cumulant --range 0..1 --json", tmp_path / "m.svg")
    found = json.loads(result.stdout)
    assert found["quantity"] == "cumulant"
    values = [float(point["value"]) for point in found["points"]]
    assert values == pytest.approx([1 / 4, -((2 / math.pi - 1 / 2) ** 2)])


def test_fixed_observables_of_the_tree_are_marked_and_a_product_of_numbers_is_a_mean(tmp_path):
    run("degree@x,y arrow@1,1:1,2 curl@2,2 degree2@3,1 --geometry grid-3x3 --range 1..2", tmp_path / "m.svg")
    picture = (tmp_path / "m.svg").read_text()
    assert all(text in picture for text in ("The mean of", "fixed arrow", "fixed curl", "fixed degree2"))
