import json
import math
import re
import shlex
from dataclasses import asdict

import pytest
from matplotlib.image import imread
from typer.testing import CliRunner

import lattice
from lattice.sampling.box import Box
from lattice.sampling.experiment import first_configuration
from verification.cli import output
from verification.cli.app import app
from verification.report.figures.picture import picture


def run(line, *more):
    return CliRunner().invoke(app, [*line.split(), *map(str, more)], catch_exceptions=False)


def test_sample_prints_as_json_what_the_library_returns():
    printed = run(
        "sample 2@1,1 3@2,3 --geometry grid-3x3 --correlator --samples 900 --seed 4 --workers 2 --json"
    )
    found = lattice.sample("2@1,1 3@2,3", "grid-3x3", correlator=True, samples=900, seed=4)
    assert json.loads(printed.stdout) == asdict(found)


def test_sample_states_the_bias_apart_and_warns_when_it_dominates():
    result = run("sample 2@0,0 --box 20 --samples 5000")
    assert re.fullmatch(r"value: .*\nerror: .*\nbias: .*box of side 20\)\nsamples: 5000 .*\n", result.stdout)
    assert "bias exceeds the error" in result.stderr
    assert "bias" not in run("sample 2@1,1 --geometry grid-2x2 --samples 5000").output


def test_sample_warns_of_an_event_that_it_seldom_saw():
    assert "too few samples" in run("sample 1@1,1 --geometry grid-2x2 --samples 40").stderr


def test_a_long_run_logs_its_progress_where_there_is_no_terminal(monkeypatch):
    monkeypatch.setattr(output, "SECONDS_BETWEEN_LOG_LINES", (0, 0))
    assert "sampling: 16384/20000\n" in run("sample 1@1,1 --geometry grid-1x1 --samples 20000").stderr


def test_an_interruption_says_how_to_go_on(monkeypatch, tmp_path):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(lattice, "sample", interrupted)
    result = run("sample 2@0,0 --run", tmp_path)
    assert (result.exit_code, result.stderr) == (
        130,
        f"interrupted: the same command resumes from {tmp_path}\n",
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("sample 5@0,0", "height"),
        ("sample 7@0,0 --geometry triangular", "5 and 6"),
        ("sample 4@0,0 --geometry honeycomb", "2 and 3"),
        ("sample 2@0,1 --geometry quadrant-mixed", "outside"),
        ("sample 2@0,1 omega@0,6 --geometry strip-5", "outside"),
        ("sample 2@0,1 --geometry strip-W", "a number for its width"),
        ("sample 2@0,1 --geometry strip-3000", "choose the box"),
        ("sample 2@0,1 --geometry strip-20000 --box 20", "past the limit"),
        ("sample 2@1,20000 --geometry quadrant-open", "past the limit"),
        ("sample 2@0,0 omega@9000,0", "past the limit"),
        ("sample 2@0,0 omega@10,0 --box 30", "from 37"),
        ("sample omega@0,0", "only sinks"),
        ("sample 2@0,0 --samples 0", "number of samples"),
        ("sample 2@0,0 --samples 1000000000 --picture pile.txt", ".png"),
        ("sample 2@0,0 --samples 1000000000 --picture no/such/pile.png", "no directory"),
        ("sample-pairs --samples 10", "from 780"),
        ("sample-pairs --reach 100", "from 8 to 16"),
        ("sample-pairs --box 64", "from 128"),
        ("sample-pairs --samples 1000000000 --plot fit", ".png"),
    ],
)
def test_bad_input_gets_one_line_before_any_sampling(line, cause):
    result = run(line)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr


def test_the_picture_shows_the_first_sample_with_an_edge_for_each_site():
    heights, tree = picture("2@2,2", "grid-5x3", None, 6).axes[:2]
    expected = first_configuration(Box("grid-5x3", 5, 3), 6)[0][1:-1, 1:-1]
    assert heights.collections[0].get_array().tolist() == expected.ravel().tolist()
    parents = {tuple(start): tuple(end) for start, end in tree.collections[0].get_segments()}
    assert len(parents) == 15
    for site in parents:
        for _ in range(15):
            site = parents.get(site, site)
        assert site[0] in (0, 6) or site[1] in (0, 4)


def test_the_picture_of_a_half_plane_is_in_the_coordinates_of_the_sites():
    tree = picture("2@100,103", "duhp-closed", None, 0).axes[1]
    edges = tree.collections[0].get_segments()
    assert {min(y - x for x, y in edge) for edge in edges} >= {1, 2, 3}
    assert all(y > x for edge in edges for x, y in edge)
    assert (100, 103) in {tuple(start) for start, _ in edges}


@pytest.mark.parametrize("geometry", ["triangular", "honeycomb"])
def test_the_picture_of_another_lattice_has_edges_of_length_one_that_lead_to_omega(geometry):
    edges = picture("2@1,0 omega@0,0", geometry, 20, 0).axes[1].collections[0].get_segments()
    assert [math.dist(*edge) for edge in edges] == pytest.approx([1] * 399)
    starts, ends = ({tuple(edge[k].round(6)) for edge in edges} for k in (0, 1))
    assert ends - starts == {(0, 0)}


def test_sample_writes_the_picture(tmp_path):
    assert run("sample 2@0,0 --box 20 --samples 60 --picture", tmp_path / "pile.PNG").exit_code == 0
    assert imread(tmp_path / "pile.PNG").std() > 0.1


def test_sample_pairs_agrees_with_the_exact_values_and_with_sample(tmp_path):
    line = "sample-pairs --box 192 --reach 8 --samples 1500 --run"
    fields = json.loads(run(line, tmp_path, "--json", "--plot", tmp_path / "fit.png").stdout)
    assert min(fields["control"]["p_value"], fields["fits"][0]["p_value"]) > 0.001
    (row,) = (r for r in fields["correlators"] if (r["heights"], r["displacement"]) == ([2, 2], [2, 1]))
    other = lattice.sample("2@0,0 2@2,1", correlator=True, box=192, samples=1000, seed=1)
    assert abs(row["value"] - other.value) < 3 * (row["error"] ** 2 + other.error**2) ** 0.5 < 1e-4
    assert imread(tmp_path / "fit.png").std() > 0.1
    assert f"C_psipsi: {fields['value']:.6f} ± {fields['error']:.6f}" in run(line, tmp_path).stdout


def test_check_samples_on_request_and_its_command_says_so():
    line = "check 2@0,0 3@30,0 --formula 1/20 --json"
    assert run(line).exit_code == 3
    result = run(line, "--samples", 60)
    (claim,) = json.loads(result.stdout)["claims"]
    assert (result.exit_code, claim["verdict"], claim["evidence"]) == (1, "fail", "statistical")
    assert "--samples=60" in shlex.split(claim["command"])
