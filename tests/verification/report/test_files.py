import json

import pytest
import sympy

import verification
from verification.report import files


def test_markdown_is_the_same_on_any_number_of_workers_and_json_records_the_run(tmp_path):
    for workers in (1, 2):
        verification.verify(["4.1", "A.24"], out=tmp_path / str(workers), workers=workers, seed=5)
    assert (tmp_path / "1/report.md").read_bytes() == (tmp_path / "2/report.md").read_bytes()
    report = json.loads((tmp_path / "1/report.json").read_text(encoding="utf-8"))
    assert (report["schema"], report["seed"], report["versions"]["sympy"]) == (1, 5, sympy.__version__)
    claim = report["claims"][0]
    assert (claim["equations"], claim["verdict"], claim["evidence"]) == (["4.1"], "pass", "exact")
    assert sympy.cancel(sympy.sympify(claim["derived"]) - sympy.sympify(claim["claimed"])) == 0
    assert claim["command"] == "sandpile-lcft verify --only=4.1-P1 --seed=5"


def test_an_interrupted_write_leaves_the_previous_report_whole(tmp_path, monkeypatch):
    verification.verify("4.1", out=tmp_path)
    before = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    report = verification.verify("4.2")
    calls = iter([None])

    def interrupt_the_second_file(descriptor):
        if next(calls, "stop"):
            raise KeyboardInterrupt

    monkeypatch.setattr(files.os, "fsync", interrupt_the_second_file)
    with pytest.raises(KeyboardInterrupt):
        files.write_report(report, tmp_path)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_users_text_stays_text_in_markdown(tmp_path):
    claim = (
        '[[claim]]\nid = "<b>|x"\ntitle = "[a](b) *c*"\nprobability = "1@0,0"\nformula = "P1"\nnote = "```"'
    )
    (tmp_path / "c.toml").write_text(claim)
    verification.check(tmp_path / "c.toml", out=tmp_path)
    text = (tmp_path / "report.md").read_text(encoding="utf-8")
    assert r"| &lt;b&gt;\|x |  | \[a\](b) \*c\* | pass | exact |" in text
    assert "\n````text\n" in text
