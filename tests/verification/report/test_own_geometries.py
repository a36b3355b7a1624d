"""A claim file finds its lattice beside itself, and the commands of its report outlive that file."""

import json
import shlex
from pathlib import Path

import pytest
from typer.testing import CliRunner

import verification
from verification.cli.app import app
from verification.report import geometries

SQUARE = 'periods = [[1, 0], [0, 1]]\nsites = { a = [0, 0] }\nedges = [["a", "a", 1, 0], ["a", "a", 0, 1]]\n'
TRIANGULAR = SQUARE.replace("edges = [", 'edges = [["a", "a", 1, 1], ')
CLAIMS = """
[[claim]]
id = "right"
geometry = "my cell.toml"
probability = "1@0,0"
formula = "2/pi^2 - 4/pi^3"

[[claim]]
id = "two lattices"
geometry = "my cell.toml"
probability = "1@0,0"
formula = "probability(1@0,0; ../my cell.toml)"
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working directory holds another lattice under the same name."""
    (inner := tmp_path / "my claims").mkdir()
    (inner / "claims.toml").write_text(CLAIMS)
    (inner / "my cell.toml").write_text(SQUARE)
    (tmp_path / "my cell.toml").write_text(TRIANGULAR)
    monkeypatch.chdir(tmp_path)
    return Path(inner.name)


def run(command):
    return CliRunner().invoke(app, shlex.split(command)[1:], catch_exceptions=False)


@pytest.mark.parametrize("longest", [1500, 10], ids=["in the command", "as a copy"])
def test_the_commands_of_a_report_outlive_the_files(folder, monkeypatch, longest):
    monkeypatch.setattr(geometries, "_LONGEST_IN_A_COMMAND", longest)
    verification.check(folder / "claims.toml", out="the report")
    report = json.loads(Path("the report/report.json").read_text())
    right, wrong = report["claims"]
    assert (right["verdict"], wrong["verdict"]) == ("pass", "fail")
    assert [
        (one["names"], one["claims"], len(one["definition"]["edges"])) for one in report["geometries"]
    ] == [
        (["my cell.toml"], ["right", "two lattices"], 2),
        (["../my cell.toml"], ["two lattices"], 3),
    ]
    assert len([*Path("the report").glob("geometry-*.json")]) == (2 if longest == 10 else 0)
    (folder / "my cell.toml").write_text(TRIANGULAR)
    Path("my cell.toml").unlink()
    assert [run(one["command"]).exit_code for one in (right, wrong, report)] == [0, 1, 1]
    assert "0.0736" in run(wrong["witness"]["command"]).stdout


def test_a_mapping_is_recorded_and_every_format_shows_the_names_of_sites(tmp_path):
    cell = {
        "periods": [[2, 0], [0, 1]],
        "sites": {"left": [0, 0], "right": [1, 0]},
        "edges": [
            ["left", "right", 0, 0],
            ["right", "left", 1, 0],
            *([n, n, 0, 1] for n in ("left", "right")),
        ],
    }
    sites = "1@0,0,left 1@n,0,right"
    result = verification.check(sites, f"cft({sites})", correlator=True, order=4, geometry=cell, out=tmp_path)
    assert result
    for suffix in ("json", "html", "md", "csv"):
        assert sites in (tmp_path / f"report.{suffix}").read_text(encoding="utf-8")
    assert (tmp_path / "report-residuals.svg").exists()
    assert run(result.command).exit_code == 0


def test_a_missing_lattice_is_named_with_the_line_that_asks_for_it(folder):
    (folder / "my cell.toml").unlink()
    with pytest.raises(verification.InputError, match=r"claims.toml:4: geometry: my claims/my cell.toml"):
        verification.check(folder / "claims.toml")


def test_a_map_on_a_lattice_with_named_sites_has_the_values_of_each_cell(tmp_path):
    command = "sandpile-lcft prob 1@x,y,b 1@0,0,a --geometry kagome --correlator --range 7..8 --json --map"
    points = json.loads(run(f"{command} {shlex.quote(str(tmp_path / 'map.png'))}").stdout)["points"]
    assert len({point["value"] for point in points}) == 4
    assert [float(p["value"]) / float(p["theory"]) for p in points] == pytest.approx([1] * 4, rel=0.02)
