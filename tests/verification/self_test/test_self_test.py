import json
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from verification.api import selection
from verification.cli.app import app
from verification.formulas.algebra.normal_form import Decision
from verification.judge.finding import Finding, Options
from verification.judge.routes import comparison
from verification.judge.run import Run
from verification.report.formats.junit import junit
from verification.self_test import trial
from verification.self_test.changes import changes_of
from verification.self_test.plan import Plan

P1 = {"probability": "1@0,0", "formula": "2 s/pi^3", "define": {"s": "pi - 2"}}
SIGMA11 = {"correlator": "1@0,0 1@r,0", "order": 4}


def self_tested(keys, time_limit=60):
    chosen = selection.from_keys(keys)
    plan = replace(Plan.drawn(chosen.claims, None, 0), junk=None)
    return chosen.judged(Run(Options(), time_limit, 1), plan=plan)


def changed_texts(keys):
    (claim,) = selection.from_keys(keys).claims
    return [edit.place.altered(edit.text) for edit in changes_of(claim)[:-2]]


def counts(report):
    return {fate: count for fate, count in report.self_test.totals.items() if count}


def test_a_seeded_sample_of_the_papers_changes_leaves_no_survivor(paper_report):
    test = paper_report["self_test"]
    assert [change for change in test["exceptions"] if change["fate"] in ("survived", "undecided")] == []
    assert test["tried"] == 300 < test["possible"]
    assert test["totals"]["refuted"] > 270
    junk = test["junk"]
    assert junk["tried"] == 20 < junk["possible"]
    assert [junk["totals"][fate] for fate in ("survived", "mislabelled", "undecided")] == [0, 0, 0]


def test_each_number_and_sign_is_changed_in_definitions_too():
    assert changed_texts(P1) == ["3 s/pi^3", "2 s/pi^4", "pi + 2", "pi - 3"]
    report = self_tested(P1)
    assert (counts(report), report.exit_status) == ({"refuted": 6}, 0)


def test_an_erratum_is_changed_in_its_corrected_form():
    misprinted = P1 | {"formula": "7 s/pi^3", "correction": {"replace": "7", "with": "2"}}
    assert changed_texts(misprinted) == changed_texts(P1)
    assert counts(self_tested(misprinted)) == {"refuted": 6}


def test_the_arguments_of_a_quantity_and_the_remainder_are_no_coefficients():
    keys = {"quantity": "4 G(-1, (2))", "formula": "log(5 r) G_{(0,0),(1,-2)} + O(r^-3)", "symbols": ["r"]}
    assert changed_texts(keys) == ["log(6 r) G_{(0,0),(1,-2)} + O(r^-3)", "5 G(-1, (2))"]


def test_a_term_that_the_claim_does_not_judge_survives_and_fails_the_run():
    report = self_tested(SIGMA11 | {"formula": "-P1^2/(2 r^4) + 7/r^9"})
    assert (report[0].verdict, report.exit_status, bool(report)) == ("pass", 1, False)
    assert counts(report) == {"refuted": 6, "survived": 3}
    assert "⟦7 → 8⟧" in repr(report)
    assert 'failures="1"' in junit(report)


def test_a_change_that_leaves_the_formula_the_same_is_counted_apart():
    report = self_tested({"probability": "1@0,0", "formula": "P1 - 0"})
    assert (counts(report), report.exit_status) == ({"refuted": 3, "equivalent": 1}, 0)
    (listed,) = report.to_dict()["self_test"]["exceptions"]
    assert "P1 ⟦- → +⟧ 0" in listed["change"]


def test_a_judge_that_passes_everything_is_caught(monkeypatch):
    monkeypatch.setattr(comparison, "decide", lambda *_, **__: Decision(True))
    monkeypatch.setattr(Run, "outcomes", lambda _, jobs, progress: [job.work() for job in jobs])
    report = self_tested(P1)
    assert (counts(report), report.exit_status) == ({"survived": 6}, 1)


@pytest.mark.parametrize(
    ("keys", "time_limit"), [(P1 | {"formula": "s"}, 60), (SIGMA11 | {"formula": "0", "order": 24}, 1e-3)]
)
def test_the_changes_of_a_claim_that_does_not_hold_count_for_nothing(keys, time_limit):
    report = self_tested(keys, time_limit)
    assert (set(counts(report)), report.exit_status) == ({"undecided"}, 1)


def test_a_change_that_cannot_be_read_is_not_a_refutation():
    report = self_tested({"probability": "1@0,0", "formula": "P1/(2 - 1)"})
    assert (counts(report), report.exit_status) == ({"refuted": 4, "undecided": 1}, 1)


@pytest.mark.parametrize(("samples", "fate"), [(100, "enlarged"), (None, "survived")])
def test_only_a_statistical_claim_gets_a_larger_change(monkeypatch, samples, fate):
    def within_a_tenth(claim, options):
        return Finding("sampling", "pass" if abs(claim.formula - 100) < 10 else "fail", "statistical", "")

    monkeypatch.setattr(trial, "weigh", within_a_tenth)
    keys = {"probability": "1@0,0", "formula": "100"} | ({"samples": samples} if samples else {})
    (claim,) = selection.from_keys(keys).claims
    assert trial.try_change(claim, changes_of(claim)[0], Options()).fate == fate


def test_the_seed_fixes_the_sample():
    claims = selection.from_catalogue(["5.9"]).claims
    first, again, other = (
        [str(c) for r in Plan.drawn(claims, 9, seed).rounds for c in r.changes] for seed in (1, 1, 2)
    )
    assert first == again != other
    assert len(set(first)) == 9


def test_the_command_states_the_count_and_how_to_repeat_it():
    arguments = ["verify", "--only=4.1-P1", "--self-test", "--changes=3"]
    result = CliRunner().invoke(app, arguments)
    assert result.exit_code == 0
    assert "a sample of 3 of the" in result.stdout
    assert (
        json.loads(CliRunner().invoke(app, [*arguments, "--json"]).stdout)["command"].split()[1:] == arguments
    )


@pytest.mark.parametrize(
    ("options", "cause"), [("--changes=3", "add --self-test"), ("--self-test --changes=0", "at least 1")]
)
def test_a_bad_number_of_changes_is_refused(options, cause):
    result = CliRunner().invoke(app, ["verify", "--only=4.1", *options.split()])
    assert (result.exit_code, cause in result.stderr) == (2, True)


@pytest.mark.parametrize(("span", "survivors"), [([-2, 2], 0), ([0, 0], 3)])
def test_the_same_on_all_integers_is_equivalent_but_the_same_on_a_short_range_survives(span, survivors):
    keys = {"quantity": "2 sign(p + abs(p)) - 1", "formula": "sign(p - 1/2)", "ranges": {"p": span}}
    totals = self_tested(keys).self_test.totals
    assert (totals["equivalent"], totals["survived"]) == (1, survivors)


@pytest.mark.parametrize(
    ("extra", "unknowns", "verdict"),
    [("1/r^(7/2)", [], "fail"), ("1/r^(9/2)", [], "pass"), ("A/r^(7/2)", ["A"], "pass")],
)
def test_a_change_of_a_root_is_refuted_by_its_term_of_fractional_degree(extra, unknowns, verdict):
    keys = SIGMA11 | {"formula": f"-P1^2/(2 r^4) + {extra}", "unknowns": unknowns}
    (claim,) = selection.from_keys(keys).claims
    assert trial.weigh(claim, Options()).outcome == verdict


def test_a_reflection_that_the_formula_itself_has_is_equivalent():
    keys = {"quantity": "(x^2 - y^2)/(x^2 + y^2)", "formula": "cos(2 atan2(y, -x))", "symbols": ["x", "y"]}
    assert counts(self_tested(keys)) == {"refuted": 9, "equivalent": 1}
