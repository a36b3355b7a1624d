import json
import shlex

import pytest
from typer.testing import CliRunner

from verification.cli.app import app

SIGMA11 = "check 1@0,0 1@r,0 --correlator"


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(line):
    return CliRunner().invoke(app, shlex.split(line.removeprefix("sandpile-lcft ")), catch_exceptions=False)


@pytest.mark.parametrize(
    ("line", "status", "verdict"),
    [
        (f"{SIGMA11} --formula '-P1^2/(2 r^4)' --order 4", 0, "pass"),
        (f"{SIGMA11} --formula '-P1^2/r^4 + O(r^-5)'", 1, "fail"),
        (
            f"{SIGMA11} --formula 'A/s' --define 's = r^4' --unknown A --condition 'r > 2' --order 4",
            0,
            "pass",
        ),
        (f"{SIGMA11} --formula 0 --order 24 --time-limit 0.001", 3, "undecided"),
        ("check 'G(p, p)' --formula 'G(-p, p)' --range p=-2..2", 0, "pass"),
        ("check 1@0,y --cft --geometry uhp-open --formula 'P1/(4 y^2)'", 0, "pass"),
        ("check -s --define s=2 --formula -2", 0, "pass"),
        ("check --formula 1/12 -1/12", 1, "fail"),
        ("check '-G(1,0)' --formula '-G(0,1)'", 0, "pass"),
        ("verify --only A.24-first-order", 0, "erratum"),
    ],
)
def test_the_status_follows_the_verdict_and_the_stated_command_repeats_it(line, status, verdict, tmp_path):
    result = run(f"{line} --json")
    (claim,) = json.loads(result.stdout)["claims"]
    assert (result.exit_code, claim["verdict"]) == (status, verdict)
    (again,) = json.loads(run(claim["command"] + " --json").stdout)["claims"]
    assert again | {"seconds": 0} == claim | {"seconds": 0}
    assert list(tmp_path.iterdir()) == []


def test_a_failure_outranks_an_undecided_claim_and_all_claims_are_judged(tmp_path):
    claims = [("1@x,0", "P1"), ("1@0,0", "1"), ("1@0,0", "P1")]
    tables = (
        f'[[claim]]\nid = {n}\nprobability = "{s}"\nformula = "{f}"\n' for n, (s, f) in enumerate(claims)
    )
    (tmp_path / "c.toml").write_text("".join(tables))
    result = run("check c.toml --out r")
    report = json.loads((tmp_path / "r/report.json").read_text(encoding="utf-8"))
    assert (result.exit_code, [c["verdict"] for c in report["claims"]]) == (1, ["undecided", "fail", "pass"])
    assert "3 claims: 1 pass, 0 erratum, 1 fail, 1 undecided" in result.stdout
    assert run(report["claims"][2]["command"]).exit_code == 0


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("verify --only 9.99", "no claim's id or equation matches '9.99'"),
        ("verify --only 4.1 --out taken", "it is a file"),
        ("check missing.toml", "cannot read the file"),
        ("check taken --order 4", "such options need a formula"),
        (SIGMA11, "--formula"),
        ("check -1/12", "--formula"),
        ("check 1@0,0 --formula P1 -h", "No such option"),
        ("check -json --formula P1", "No such option"),
        ("check 1@0,0 -formula P1", "No such option"),
        ("check -s --formula P1 --ordr 4", "--order"),
        (f"{SIGMA11} --formula 1/2r", "1/2r"),
        (f"{SIGMA11} --formula 1 --define s", "NAME=VALUE"),
        (f"{SIGMA11} --formula 1 --range r=5", "FIRST..LAST"),
        (f"{SIGMA11} --formula 1 --plot p.doc", ".png"),
        ("check 1@0,0 --formula P1 --plot p.png", "no distance"),
    ],
)
def test_bad_input_is_one_message_and_status_2(line, message, tmp_path):
    (tmp_path / "taken").touch()
    result = run(line)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_the_plot_shows_the_residual_beside_the_expected_slope(tmp_path):
    assert run(f"{SIGMA11} --formula '-P1^2/r^4' --order 4 --plot p.svg").exit_code == 1
    assert "slope -5" in (tmp_path / "p.svg").read_text(encoding="utf-8")
